"""What a single search finds, and when it is inconclusive."""

from fractions import Fraction

import pytest

from audited import finding, small
from nawrotzki.auditing.reports import values
from nawrotzki_contracts import is_distribution
from nawrotzki_proofs import assume, conclude
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.language.cases import Case, Shape
from nawrotzki_proofs.methods import (
    crosshair_explorer,
    crosshair_search,
    hypothesis_search,
    z3_axioms,
    z3_search,
)
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.methods.evidence import Cause, Evidence
from nawrotzki_proofs.notation import TERMS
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
    kept.replay(ClaimVariant(no_unit), Case(chain(2), 7, {"mu": measure(*quarters)}))
    assert values(kept.counterexample)["mu"] == ["1/4", "3/4"]
    dropped.replay(ClaimVariant(constant), Case(chain(1), 2, {"mu": measure(2)}))
    assert dropped.counterexample is None
    assert "compare masses with `unit`" in dropped.inconclusive.reason


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_time_out_is_inconclusive(method):
    shape = Shape(chain(4), {"n": 0, "m": 3})
    evidence = method.search(ClaimVariant(CLAIMS["proposition-10"]), shape, 1e-9)
    assert evidence.inconclusive.cause is Cause.TIMEOUT


def test_a_counterexample_that_does_not_replay_is_inconclusive():
    evidence, one = Evidence(), measure(1)
    case = Case(chain(1), 1, {"mu": one, "nu": one})
    evidence.replay(ClaimVariant(CLAIMS["proposition-5"]), case)
    assert evidence.counterexample is None
    assert "did not replay" in evidence.inconclusive.reason


def test_the_generators_make_each_term_of_alpha_bind():
    evidence = hypothesis_search.search(ClaimVariant(CLAIMS["proposition-10"]), 300)
    assert min(evidence.binding[term] for term in TERMS) >= 3
    assert evidence.met > 100


@pytest.mark.parametrize("needed", ["the sets are upward closed", "each infimum is approached"])
def test_the_derivation_fails_without_an_axiom(monkeypatch, needed):
    every = z3_axioms.axioms
    monkeypatch.setattr(
        z3_axioms, "axioms", lambda s: {k: v for k, v in every(s).items() if k != needed}
    )
    assert "did not derive" in z3_axioms.search(CLAIMS["proposition-10"], 1).inconclusive.reason


def test_contradictory_axioms_prove_nothing(monkeypatch):
    monkeypatch.setattr(z3_axioms, "axioms", lambda s: {"absurd": s.before.total < s.before.total})
    evidence = z3_axioms.search(CLAIMS["proposition-10"], 5)
    assert not evidence.met
    assert "twin" in evidence.inconclusive.reason


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_path_that_plain_python_does_not_take_is_inconclusive(method):
    """The searches are called directly, so that no screening keeps `isinstance` out."""

    @small
    def other_way(mu):
        conclude("real" if isinstance(mu[0], int | Fraction) else "symbolic", True)

    @small
    def other_end(mu):
        conclude("symbolic", not isinstance(mu[0], int | Fraction))

    shape = Shape(chain(1))
    assert (
        "not the one that plain Python takes"
        in method.search(ClaimVariant(other_way), shape, 30).inconclusive.reason
    )
    assert method.search(ClaimVariant(other_end), shape, 30).counterexample.broken == "symbolic"


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_division_by_a_constant_is_exact(method):
    @small
    def tenths(mu):
        conclude("they add up", mu[0] / 10 + 2 * mu[0] / 10 == 3 * mu[0] / 10)

    evidence = method.search(ClaimVariant(tenths), Shape(chain(1)), 30)
    assert (evidence.met, evidence.is_final) == (1, False)


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_only_a_float_that_was_not_rounded_may_meet_a_mass(method):
    @small
    def empty_sum(mu):
        conclude("0 / 2 is the float 0.0", mu.of([]) / 2 + mu[0] == mu[0])

    @small
    def tenth(mu):
        conclude("0.1 is rounded", 0.1 * mu[0] == 0.1 * mu[0])

    assert not method.search(ClaimVariant(empty_sum), Shape(chain(1)), 30).is_final
    evidence = method.search(ClaimVariant(tenth), Shape(chain(1)), 30)
    assert "a mass together with a float" in evidence.inconclusive.reason


def test_z3_follows_a_division_by_a_mass_that_is_not_0():
    @small
    def shares(mu):
        assume("a positive total", sum(mu) > 0)
        conclude("they sum to 1", sum(mass / sum(mu) for mass in mu) == 1)

    found = finding(shares)
    assert found.status == "proved"
    assert [result.status for result in found.results[1:]] == ["not-applicable", "proved"]


def test_a_division_by_a_mass_that_may_be_0_is_no_proof():
    """To Z3 alone, x / 0 is a number like any other, and so equal to itself."""

    @small
    def quotient(mu, unit):
        divisor = 1013 * mu[0] - 1009 * unit
        conclude("equal", unit / divisor == unit / divisor)

    evidence = z3_search.search(ClaimVariant(quotient), Shape(chain(1)), 30)
    assert "ZeroDivisionError" in evidence.inconclusive.reason


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_counterexample_from_a_solver_has_exact_masses(method):
    @small
    def never_two(mu, unit):
        conclude("not twice the unit", mu[0] != 2 * unit)

    case = method.search(ClaimVariant(never_two), Shape(chain(1)), 30).counterexample.case
    assert [type(mass) for mass in (case.unit, *case.values["mu"])] == [Fraction, Fraction]


def test_a_hypothesis_after_a_conclusion_must_be_met_too():
    @small
    def absurd(mu):
        conclude("true", mu[0] == mu[0])
        assume("false", mu[0] < mu[0])

    assert z3_search.search(ClaimVariant(absurd), Shape(chain(1)), 30).met == 0


def lose_the_explorer(*arguments):
    raise TypeError("explore_paths() takes 3 positional arguments")


@pytest.mark.parametrize("changed", [lose_the_explorer, lambda *arguments: []])
def test_a_change_in_crosshairs_private_interface_is_reported(monkeypatch, changed):
    monkeypatch.setattr(crosshair_explorer, "explore_paths", changed)
    uncached = crosshair_search._problem_with_explorer.__wrapped__
    monkeypatch.setattr(crosshair_search, "_problem_with_explorer", uncached)
    evidence = crosshair_search.search(ClaimVariant(CLAIMS["proposition-5"]), Shape(chain(1)), 30)
    assert "has changed the private interface" in evidence.inconclusive.reason


@pytest.mark.parametrize("method", [crosshair_search, z3_search])
def test_a_users_claim_gets_real_booleans(method):
    @small
    def identity(mu):
        conclude("never this ratio", (1013 * mu[0] == 1009 * mu[1] != 0) is not True)

    found = method.search(ClaimVariant(identity), Shape(chain(2)), 30).counterexample
    assert 1013 * found.case.values["mu"][0] == 1009 * found.case.values["mu"][1]
