"""Nothing false, vacuous or unfinished is called proved."""

import subprocess
import sys
from pathlib import Path

import pytest

import audited
from audited import finding, small, statuses
from nawrotzki_contracts import Matrix, Measure, dominated, is_distribution
from nawrotzki_proofs import Kernel, Map, assume, claim, conclude, twin, verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.methods.evidence import Cause, Evidence, Inconclusive
from nawrotzki_proofs.planning import tasks
from nawrotzki_reference import phi, strict_pairs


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
        assume("(11)", all(Lambda[a, b] == 0 for a in order.points for b in order.points if a != b))
        conclude("(10)", is_distribution(phi(order, nu, Lambda, n, m, unit), unit))

    assert statuses(hidden)[2:] == ["refuted", "refuted"]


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


def test_integers_do_not_stand_in_for_fractions_without_the_unit():
    @small
    def only_point_masses(mu):
        assume("a distribution", is_distribution(mu))
        conclude("0 or 1", any([mu[0] == 0, mu[0] == 1]))

    assert statuses(only_point_masses) == ["refuted", "refuted", "inconclusive", "refuted"]


def test_each_twin_must_be_refuted():
    @small
    def half_blind(mu):
        conclude("true", mu[0] == mu[0])
        twin("false", lambda: mu[0] > 0)
        twin("true as well", lambda: mu[0] <= mu[0])

    found = finding(half_blind)
    assert found.status == "inconclusive"
    assert '"true as well" was not refuted' in found.deciding.scope


def test_integers_prove_only_what_is_homogeneous():
    def tiny(mu, unit):
        assume("a distribution", is_distribution(mu, unit))
        conclude("zero or visible", mu[0] == 0 or mu[0] * 10**9 > 1)

    def square(mu, unit):
        conclude("true of integers", mu[0] * mu[0] >= mu[0] or mu[0] * 10**9 > unit)

    for body in (tiny, square):
        found = finding(claim("integers", crosshair=(2, 2), z3=(0, 0))(body), methods=["crosshair"])
        assert found.status == "inconclusive"
        assert "integers do not stand for fractions" in found.deciding.scope


def test_a_claim_that_needs_more_points_says_how_to_search_on():
    @small
    def large(order, mu):
        assume("three points", order.size >= 3)
        conclude("true", mu[0] == mu[0])

    found = finding(large)
    assert found.status == "inconclusive"
    assert "pass z3=(3, 3) or more to @claim" in found.results[2].scope


def test_a_wider_proof_decides_and_may_cover_the_limit():
    finite = verdicts.Result("z3", "proved", "small orders", Evidence(), points=3)
    whole = verdicts.Result("z3-axioms", "proved", "the limit", Evidence(), whole=True)
    assert verdicts.ClaimVerdict(CLAIMS["lemma-11"], [finite]).finite_part
    both = verdicts.ClaimVerdict(CLAIMS["lemma-11"], [finite, whole])
    assert (both.deciding, both.finite_part) == (whole, False)


def test_a_conclusion_without_a_name_is_not_taken_for_true():
    assert statuses(small(lambda mu: conclude(None, False))) == ["inconclusive"] * 4


def test_cases_outside_the_scope_do_not_make_a_proof():
    """No list of strict pairs is a total map. The claim is false for a map that swaps 0 and 1."""

    @small
    def fixed_point(order, pairs):
        f = dict(pairs)
        assume("total", order.size > 0 and all(n in f for n in order.points))
        assume("monotone", all(order.leq(f[n], f[m]) for n, m in strict_pairs(order)))
        conclude("a fixed point", any(f[n] == n for n in order.points))

    for result in finding(fixed_point, methods=["crosshair", "z3"]).results:
        assert result.status == "inconclusive"
        assert result.scope.startswith("vacuous: no case met the hypotheses")


def test_the_same_claim_about_a_map_is_refuted_by_each_method():
    @small
    def fixed_point(order, f: Map):
        assume("nonempty", order.size > 0)
        assume("monotone", all(order.leq(f[n], f[m]) for n, m in strict_pairs(order)))
        conclude("a fixed point", any(f[n] == n for n in order.points))

    assert statuses(fixed_point) == ["refuted"] * 4


def test_a_later_hypothesis_that_only_larger_orders_meet_is_vacuous():
    @small
    def late(order):
        conclude("true", order.size >= 0)
        assume("three points", order.size == 3)
        conclude("true as well", order.size > 0)

    assert finding(late, methods=["z3"]).deciding.scope.startswith("vacuous")


def test_a_proof_without_a_related_pair_is_vacuous_if_the_hypotheses_allow_one():
    @small
    def repeats(order, pairs):
        assume("rare", not strict_pairs(order) or len(set(pairs)) < len(pairs))
        conclude("true", order.size >= 0)

    result = finding(repeats, methods=["z3"]).deciding
    assert result.status == "inconclusive"
    assert "the hypotheses allow an order with a related pair" in result.scope


def test_generated_cases_without_a_related_pair_are_no_test():
    @small
    def needle(order, mu, unit):
        assume("rare", not strict_pairs(order) or 1013 * mu[0] == 1009 * unit)
        conclude("an antichain", not strict_pairs(order))

    result = finding(needle, 60, ["hypothesis"]).deciding
    assert result.status == "inconclusive"
    assert "0 of those had a related pair" in result.scope


def test_a_free_matrix_that_stands_for_a_kernel_does_not_pass():
    @small
    def every_kernel(order, mu, nu, K: Matrix, unit):
        assume("dominance", dominated(order, mu, nu))
        assume("stochastic", all(total == unit for total in K.row_sums))
        mu_after = Measure(sum(mu[n] * K[n, m] for n in order.points) for m in order.points)
        nu_after = Measure(sum(nu[n] * K[n, m] for n in order.points) for m in order.points)
        conclude("dominance after", dominated(order, mu_after, nu_after))

    assert not finding(every_kernel, methods=["hypothesis"]).as_expected


def test_a_claim_about_antichains_passes_and_says_so():
    @small
    def on_antichains(order, mu, nu, unit):
        assume("an antichain", not strict_pairs(order))
        assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
        assume("dominance", dominated(order, mu, nu))
        conclude("equal", mu == nu)

    found = finding(on_antichains, 80)
    assert [result.status for result in found.results] == ["tested", "proved", "proved"]
    assert all("the hypotheses allow no related pair" in x.scope for x in found.results)


def test_the_rows_of_a_kernel_sum_to_the_unit_or_else_to_1():
    @small
    def with_unit(K: Kernel, unit):
        conclude("a distribution", all(x >= 0 for x in K.values()) and K.row_sums[0] == unit)

    @small
    def without_unit(K: Kernel):
        conclude("total 1", K.row_sums[0] == 1)

    assert statuses(with_unit) == ["proved", "tested", "proved", "proved"]
    assert statuses(without_unit) == ["proved", "tested", "not-applicable", "proved"]


def test_optimised_python_passes_no_claim():
    script = """
import audited
from nawrotzki_proofs import conclude
def body(mu):
    assert False
    conclude("true", True)
print(audited.finding(audited.small(body), methods=["hypothesis"]).deciding.scope)
"""
    folder = Path(audited.__file__).parent
    ran = subprocess.run([sys.executable, "-O", "-c", script], cwd=folder, capture_output=True)
    assert ran.stdout.startswith(b"Python runs with -O")


def false_on_two_points(order, j: int):
    conclude("not here", order.size != 2 or j != 3)


@pytest.mark.parametrize("known_false", [False, True])
@pytest.mark.parametrize("method", ["coq", "crosshair"])
def test_a_counterexample_inside_the_scope_of_a_proof_is_a_fault(method, known_false):
    statement = claim("mine", false=known_false, z3=(2, 2))(false_on_two_points)
    verdict = finding(statement, methods=["z3"])
    assert (verdict.contradiction, verdict.as_expected) == ("", known_false)
    verdict.add_results([verdicts.Result(method, "proved", "everything", Evidence(), points=2)])
    assert [result.status for result in verdict.results] == ["refuted", "inconclusive"]
    assert "contradict each other, which is a fault" in verdict.contradiction
    assert not verdict.as_expected


def test_a_counterexample_outside_the_scope_of_a_proof_is_no_fault():
    def large_integer(order, j: int):
        conclude("small", j <= 4)

    def large_order(order):
        conclude("small", order.size <= 2)

    for body in (large_integer, large_order):
        verdict = finding(small(body), methods=["hypothesis", "z3"])
        assert [result.status for result in verdict.results] == ["refuted", "proved"]
        assert verdict.contradiction == ""


def test_a_broken_promise_about_the_numbering_is_named_as_a_cause():
    @claim("mine", numbered=False, z3=(2, 2))
    def ascending(order):
        conclude("not this numbering", order.size != 2 or not order.less(1, 0))

    assert "numbered=False" in finding(ascending, 60, ["hypothesis", "z3"]).contradiction


@pytest.mark.parametrize("is_reported", [True, False])
@pytest.mark.parametrize(
    ("unfinished", "words"),
    [(3, "all orders of up to 2 points"), (2, "all orders of up to 1 point"), (1, "no size")],
)
def test_a_search_that_runs_out_reports_the_largest_size_that_it_finished(
    unfinished, words, is_reported
):
    """One order of the unfinished size is lost. All larger orders are done, and do not count."""
    statement = claim("mine", z3=(3, 3))(lambda order: conclude("true", order.size >= 0))
    depth = tasks.DEPTHS["quick"]
    planned = [task for task in tasks.main_tasks(statement, depth) if task.method == "z3"]
    found = {task: tasks.perform(statement, task, depth) for task in planned}
    lost = tasks.Task("mine", "z3", unfinished, 0)
    del found[lost]
    if is_reported:
        found[lost] = Evidence(inconclusive=Inconclusive("the time ran out", Cause.TIMEOUT))
    result = verdicts.judge(statement, depth, found).deciding
    assert result.status == "inconclusive"
    assert f"it had finished {words}" in result.scope
