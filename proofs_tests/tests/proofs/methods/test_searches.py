"""What a single search finds, and when it doubts."""

from fractions import Fraction

import pytest

from audited import small
from nawrotzki.auditing.reports import values
from nawrotzki_contracts import is_distribution
from nawrotzki_proofs import assume, conclude
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.methods import crosshair_search, hypothesis_search, z3_axioms, z3_search
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.questions import Question
from support import chain, measure


def test_a_counterexample_holds_as_it_is_shown():
    @small
    def no_unit(mu):
        assume("a distribution", is_distribution(mu))
        conclude("0 or 1", mu[0] in (0, 1))

    @small
    def constant(mu, unit):
        assume("a distribution", is_distribution(mu, unit))
        conclude("at most 1", mu[0] <= 1)

    quarters = Fraction(1, 4), Fraction(3, 4)
    kept, dropped = Evidence(), Evidence()
    kept.replay(Question(no_unit), {"order": chain(2), "unit": 7, "mu": measure(*quarters)})
    assert values(kept.counterexample)["mu"] == ["1/4", "3/4"]
    dropped.replay(Question(constant), {"order": chain(1), "unit": 2, "mu": measure(2)})
    assert dropped.counterexample is None
    assert "compare masses with `unit`" in dropped.doubt


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_time_out_is_a_doubt(method):
    shape = {"order": chain(4), "n": 0, "m": 3}
    assert method.search(Question(CLAIMS["proposition-10"]), shape, 1e-9).doubt


def test_a_counterexample_that_does_not_replay_is_a_doubt():
    evidence, one = Evidence(), measure(1)
    case = {"order": chain(1), "mu": one, "nu": one, "unit": 1}
    evidence.replay(Question(CLAIMS["proposition-5"]), case)
    assert evidence.counterexample is None
    assert "did not replay" in evidence.doubt


def test_the_generators_make_each_term_of_alpha_bind():
    evidence = hypothesis_search.search(Question(CLAIMS["proposition-10"]), 300)
    assert min(evidence.binding[term] for term in hypothesis_search.TERMS) >= 3
    assert evidence.met > 100


@pytest.mark.parametrize("needed", ["the sets are upward closed", "each infimum is approached"])
def test_the_derivation_fails_without_an_axiom(monkeypatch, needed):
    every = z3_axioms.axioms
    monkeypatch.setattr(
        z3_axioms, "axioms", lambda s: {k: v for k, v in every(s).items() if k != needed}
    )
    assert "did not derive" in z3_axioms.search(CLAIMS["proposition-10"], 1).doubt


def test_contradictory_axioms_prove_nothing(monkeypatch):
    monkeypatch.setattr(z3_axioms, "axioms", lambda s: {"absurd": s.before.total < s.before.total})
    evidence = z3_axioms.search(CLAIMS["proposition-10"], 5)
    assert not evidence.met
    assert "twin" in evidence.doubt


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_path_that_plain_python_does_not_take_is_a_doubt(method):
    """The searches are called directly, so that no screening keeps `isinstance` out."""

    @small
    def other_way(mu):
        conclude("real" if isinstance(mu[0], int | Fraction) else "symbolic", True)

    @small
    def other_end(mu):
        conclude("symbolic", not isinstance(mu[0], int | Fraction))

    shape = {"order": chain(1)}
    assert (
        "not the one that plain Python takes" in method.search(Question(other_way), shape, 30).doubt
    )
    assert method.search(Question(other_end), shape, 30).counterexample.broken == "symbolic"


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_users_claim_gets_real_booleans(method):
    @small
    def identity(mu):
        conclude("never this ratio", (1013 * mu[0] == 1009 * mu[1] != 0) is not True)

    found = method.search(Question(identity), {"order": chain(2)}, 30).counterexample
    assert 1013 * found.case["mu"][0] == 1009 * found.case["mu"][1]
