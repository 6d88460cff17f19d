"""No method says yes to something false, vacuous or unfinished."""

import subprocess
import sys
from fractions import Fraction

import pytest
from icontract import ViolationError

import nawrotzki_reference as paper
from nawrotzki.auditing.reports import values
from nawrotzki_contracts import FiniteOrder, dominated, is_distribution
from nawrotzki_proofs import assume, claim, conclude, orders, tasks, twin, verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.evidence import Evidence
from nawrotzki_proofs.methods import axioms, paths, reals, testing
from nawrotzki_proofs.questions import Question
from nawrotzki_proofs.rebinding import BARE
from nawrotzki_proofs.tasks import Depth
from nawrotzki_reference import phi
from support import chain, dense, measure

DEPTH = Depth(0, 60, 30)


def statuses(statement):
    found = {t: tasks.perform(statement, t, DEPTH) for t in tasks.main_tasks(statement, DEPTH)}
    finding = verdicts.judge(statement, DEPTH, found)
    return [finding.status, *(result.status for result in finding.results)]


small = claim("small", crosshair=(2, 2), z3=(2, 2))


def test_the_numbers_of_orders():
    assert [len(orders.up_to_isomorphism(n)) for n in range(1, 7)] == [1, 2, 5, 16, 63, 318]
    assert [len(orders.labelled(n)) for n in range(1, 6)] == [1, 3, 19, 219, 4231]
    assert len({order.above for order in orders.labelled(4)}) == 219


def test_a_true_claim():
    @small
    def true(mu, unit):
        assume("a distribution", is_distribution(mu, unit))
        conclude("at most 1", mu[0] <= unit)

    assert statuses(true) == ["proved", "tested", "proved", "proved"]


def test_a_contract_of_a_callee_hides_no_counterexample():
    """Run naively, CrossHair confirms this: it discards the paths on which Φ's contract fails."""

    @small
    def hidden(order, nu, Lambda, n, m, unit):
        assume("(10)", is_distribution(Lambda, unit))
        assume("(11)", all(x == 0 for (a, b), x in Lambda.entries.items() if a != b))
        conclude("(10)", is_distribution(phi(order, nu, Lambda, n, m, unit), unit))

    assert statuses(hidden)[2:] == ["refuted", "refuted"]


def test_rebinding_leaves_the_contracts_on_for_everyone_else():
    arguments = chain(2), measure(-1, 2), dense([1, 0], [0, 0]), 0, 1
    assert BARE(paper.phi)(*arguments)[0, 0] == -1
    with pytest.raises(ViolationError):
        paper.phi(*arguments)


@pytest.mark.parametrize(
    "call",
    [
        "nz.checked(lambda order, mu, nu: {})(order, [1, 0], [0, 1])",
        "step.monotone = lambda *_: False; nz.couple(order, [1, 0], [0, 1], engine='literal')",
    ],
)
def test_a_users_import_of_crosshair_switches_no_contract_off(call):
    script = (
        "import crosshair.core_and_libs, nawrotzki as nz; from nawrotzki_reference import step\n"
        f"order = nz.Order.from_pairs([(0, 1)]); {call}"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "ViolationError" in ran.stderr


def test_a_needle_that_only_a_solver_finds():
    @small
    def needle(mu, unit):
        conclude("never this ratio", not (1009 * mu[0] == 333 * unit))  # noqa: SIM201

    assert statuses(needle) == ["refuted", "tested", "refuted", "refuted"]


def test_a_vacuous_claim_is_inconclusive():
    @small
    def vacuous(mu):
        assume("impossible", mu[0] < mu[0])
        conclude("anything", False)

    @small
    def silent(mu):
        assume("fine", True)

    assert statuses(vacuous) == statuses(silent) == ["inconclusive"] * 4


def test_a_twin_that_is_true_spoils_the_proof():
    @small
    def blind(mu):
        conclude("true", mu[0] == mu[0])
        twin("true as well", lambda: mu[0] <= mu[0])

    assert statuses(blind) == ["inconclusive", "tested", "inconclusive", "inconclusive"]


def test_a_conclusion_that_is_no_bool_is_not_taken_for_true():
    @small
    def forgot_all(mu):
        conclude("a generator", (x < 0 for x in mu))

    assert statuses(forgot_all) == ["inconclusive"] * 4


def test_a_returned_conclusion_is_not_ignored():
    @small
    def returns(mu, unit):
        conclude("true", mu[0] == mu[0])
        return mu[0] == unit

    assert statuses(returns) == ["inconclusive"] * 4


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


def test_integers_do_not_stand_in_for_fractions_without_the_unit():
    @small
    def only_point_masses(mu):
        assume("a distribution", is_distribution(mu))
        conclude("0 or 1", any([mu[0] == 0, mu[0] == 1]))

    assert statuses(only_point_masses) == ["refuted", "refuted", "inconclusive", "refuted"]


def test_a_claim_that_z3_cannot_run_is_left_to_the_others():
    @small
    def converts(mu):
        conclude("a number", isinstance(mu[0] // 1, int | Fraction))

    assert statuses(converts)[3] == "not-applicable"


@pytest.mark.parametrize("method", [paths, reals])
def test_a_time_out_is_a_doubt(method):
    shape = {"order": chain(4), "n": 0, "m": 3}
    assert method.search(Question(CLAIMS["proposition-10"]), shape, 1e-9).doubt


def test_a_counterexample_that_does_not_replay_is_a_doubt():
    evidence, one = Evidence(), measure(1)
    case = {"order": chain(1), "mu": one, "nu": one, "unit": 1}
    evidence.replay(Question(CLAIMS["proposition-5"]), case)
    assert evidence.counterexample is None
    assert "did not replay" in evidence.doubt


@pytest.mark.parametrize("method", [paths, reals])
def test_a_fault_in_the_reference_is_found(monkeypatch, method):
    def greedy(order, nu, Lambda, n, m):
        return Lambda.column_sums[n] - nu[n], nu[m] - Lambda.column_sums[m]

    rebinding = paths.MERGING if method is paths else reals.terms.ON_TERMS
    monkeypatch.setitem(rebinding(paper.alpha).__globals__, "terms", greedy)
    monkeypatch.setitem(BARE(paper.alpha).__globals__, "terms", greedy)
    shape = {"order": FiniteOrder(4, [(0, 2), (0, 3), (1, 3)]), "n": 0, "m": 3}
    found = method.search(Question(CLAIMS["proposition-10"]), shape, 60).counterexample
    assert found.broken == "(12) after the step"
    assert dominated(shape["order"], found.case["Lambda"].column_sums, found.case["nu"])


def test_the_generators_make_each_term_of_alpha_bind():
    evidence = testing.search(Question(CLAIMS["proposition-10"]), 300)
    assert min(evidence.binding[term] for term in testing.TERMS) >= 3
    assert evidence.met > 100


@pytest.mark.parametrize("needed", ["the sets are upward closed", "each infimum is approached"])
def test_the_derivation_fails_without_an_axiom(monkeypatch, needed):
    every = axioms.axioms
    monkeypatch.setattr(
        axioms, "axioms", lambda s: {k: v for k, v in every(s).items() if k != needed}
    )
    assert "did not derive" in axioms.search(CLAIMS["proposition-10"], 1).doubt


def test_contradictory_axioms_prove_nothing(monkeypatch):
    monkeypatch.setattr(axioms, "axioms", lambda s: {"absurd": s.before.total < s.before.total})
    evidence = axioms.search(CLAIMS["proposition-10"], 5)
    assert not evidence.met
    assert "twin" in evidence.doubt


@pytest.mark.parametrize(
    ("target", "code", "verdict", "count"),
    [
        ("harnesses.proposition_10", 0, "Confirmed over all paths", 1),
        ("harnesses.theorem_2", 0, "Confirmed over all paths", 1),
        ("harnesses.proposition_5", 0, "Confirmed over all paths", 1),
        ("false_twins", 1, "error: ", 3),
    ],
)
def test_crosshair_check_on_the_harnesses(target, code, verdict, count):
    words = ["check", f"nawrotzki_proofs.{target}", "--report_all", "--per_condition_timeout=300"]
    ran = subprocess.run(
        [sys.executable, "-m", "crosshair", *words], capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout.count(verdict)) == (code, count)
