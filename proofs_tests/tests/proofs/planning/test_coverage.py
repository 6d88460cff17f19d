"""A solver covers the scope that it prints: the empty order, and each way to hold an input."""

import pytest

from audited import finding, small
from nawrotzki.auditing import page, reports
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points, dominated
from nawrotzki_contracts.certificates import check_certificate
from nawrotzki_contracts.kinds import Point
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.planning import coverage
from nawrotzki_reference import R_nm, strict_pairs
from support import EXAMPLES, chain, fits


def by_z3(body, points=4):
    return finding(claim("mine", z3=(points, points))(body), methods=["z3"])


def sorted_successors(order):
    conclude("sorted", all([*uppers] == sorted(uppers) for uppers in order.successors))


def covers_or_all(order):
    covers = [p for p in strict_pairs(order) if len(order.above[p[0]] - order.above[p[1]]) == 1]
    assume("a chain", len(strict_pairs(order)) == 6)
    conclude("no mixture", len(order.generators) in (len(covers), 6))


def ascending_by_number(order):
    assume("0 is the least", order.size == 3 and sorted(strict_pairs(order)) == [(0, 1), (0, 2)])
    conclude("by number", order.ascending == (0, 1, 2))


def the_sets_come_in_one_order(order):
    assume("0 is the least", order.size == 3 and sorted(strict_pairs(order)) == [(0, 1), (0, 2)])
    conclude("{2} first", order.upsets[1] == {2})


def the_family_comes_in_one_order(order):
    assume("a star", order.size == 4 and sorted(strict_pairs(order)) == [(0, 1), (0, 2), (0, 3)])
    conclude("{1, 3} second", R_nm(order, 0, 1)[1] == {1, 3})


def equal_when_rebuilt(order):
    assume("two levels", all(len(order.above[m]) == 1 for _, m in strict_pairs(order)))
    conclude("equal", order == FiniteOrder(order.size, sorted(strict_pairs(order))))


def one_storage(Lambda):
    conclude("not this one", [*Lambda.entries] != [(1, 0), (0, 0), (1, 1)])


def values_row_by_row(Lambda):
    assume("full", Lambda.size == 3 and len([*Lambda.values()]) == 9)
    conclude("the first", next(iter(Lambda.values())) == Lambda[0, 0])


def the_checker_names_the_given_pairs(order):
    zero, line = Measure([0] * order.size), order.points[::-1]
    found = check_certificate(order, zero, zero, Matrix(order.size, {}), line, None, 0)
    conclude("not these", [x.place for x in found] != [(0, 1), (0, 2), (1, 2)])


def the_checker_follows_the_stored_entries(order, Lambda):
    assume("negative", order.size == 2 and all(Lambda[n, m] == -1 for n in (0, 1) for m in (0, 1)))
    zero = Measure([0] * Lambda.size)
    found = check_certificate(order, zero, zero, Lambda, (0, 1))
    conclude("not these", [x.place for x in found[:4]] != [(0, 1), (0, 0), (1, 1), (1, 0)])


def all_or_nothing(order, pairs):
    conclude(
        "no part",
        len(set(pairs) & set(strict_pairs(order))) != 2
        or order.size != 3
        or len(strict_pairs(order)) == 2,
    )


def one_enumeration(pairs):
    conclude("not this one", list(pairs) != [(1, 2), (0, 3), (2, 3), (0, 1), (1, 3), (0, 2)])


def ascending_pairs(order, pairs):
    conclude("upwards", all(order.leq(*pair) for pair in pairs))


def one_numbering(order):
    conclude("not this one", sorted(strict_pairs(order)) != [(1, 2), (3, 0), (3, 2)])


def a_maximal_point(order):
    conclude("there is one", any(len(R) == 1 for R in order.above))


def two_masses_with_one_name(p: Measure, p_0: Mass, q: Matrix, q_0: Measure):
    assume("a point", len(p) > 0)
    conclude("one is shared", p[0] == p_0 or q[0, 0] == q_0[0])


ON_FOUR = covers_or_all, the_family_comes_in_one_order, one_enumeration, one_numbering


@pytest.mark.parametrize(
    "body",
    [
        sorted_successors,
        covers_or_all,
        ascending_by_number,
        the_sets_come_in_one_order,
        the_family_comes_in_one_order,
        equal_when_rebuilt,
        one_storage,
        values_row_by_row,
        the_checker_names_the_given_pairs,
        the_checker_follows_the_stored_entries,
        all_or_nothing,
        pytest.param(one_enumeration, marks=pytest.mark.slow),
        ascending_pairs,
        one_numbering,
        a_maximal_point,
        two_masses_with_one_name,
    ],
)
def test_refuted(body):
    found = by_z3(body, 4 if body in ON_FOUR else 3)
    assert found.status == "refuted"
    assert fits("audit", reports.document([found], "quick"))
    assert "<figcaption>" in page.page([found], "quick")


def test_a_counterexample_shows_the_listing_that_it_needs():
    assert reports.values(by_z3(sorted_successors, 3).counterexample)["order"] == [[0, 2], [0, 1]]
    stored = reports.values(by_z3(one_storage, 2).counterexample)["Lambda"]
    assert [entry[:2] for entry in stored] == [[1, 0], [0, 0], [1, 1]]


def test_the_scope_ends_where_only_a_sample_was_searched():
    def true(Lambda):
        conclude("one total", sum(Lambda.values()) == sum(Lambda.row_sums))

    proof = by_z3(true, 3).deciding
    assert (proof.status, proof.points) == ("proved", 2)
    assert "from there up to 3 points, only a sample" in proof.scope


def test_a_scope_that_shrinks_to_one_point_is_no_proof():
    def true(Lambda, Lambda2):
        conclude("few entries", len(Lambda.entries) + len(Lambda2.entries) <= 2 * Lambda.size**2)

    alone = by_z3(true, 2)
    assert (alone.status, alone.as_expected) == ("not-applicable", False)
    assert finding(small(true), methods=["hypothesis", "z3"]).status == "tested"


def test_the_papers_scope_ends_where_one_enumeration_was_searched():
    evidence, theorem = Evidence(), CLAIMS["theorem-2"]
    assert len(list(coverage.shapes(ClaimVariant(theorem), chain(4), evidence))) == 2
    scope = coverage.scope(theorem, "all real masses", 5, evidence)
    assert scope.startswith("all orders of up to 3 points")
    assert scope.endswith("from there up to 5 points, only the paper's enumeration")


def test_a_claim_that_is_undefined_on_the_empty_order_is_proved_without_it():
    found = finding(small(lambda mu: conclude("the least", min(mu) <= mu[0])))
    assert [", if nonempty" in result.scope for result in found.results] == [False, True, True]
    assert found.status == "proved"


def test_hypotheses_that_only_the_empty_order_meets_are_vacuous():
    def absurd(mu):
        assume("impossible", all(x < x for x in mu))
        conclude("no points", len(mu) == 0)

    assert "vacuous" in by_z3(absurd, 2).deciding.scope


def test_transitivity_with_free_names():
    def transitive(poset: FiniteOrder, p: Measure, q: Measure, r: Measure):
        assume("p below q", dominated(poset, p, q))
        assume("q below r", dominated(poset, q, r))
        conclude("p below r", dominated(poset, p, r))

    assert [x.status for x in finding(small(transitive)).results] == ["tested", "proved", "proved"]


def test_a_counterexample_has_the_claims_own_names():
    def false(points: Points, a: Point, t: Mass, step: Pair, walk: list[Pair], j: int, unit: Mass):
        conclude(
            "no", not (a in points and 3 * t == -unit and walk == [] and step == (0, 0) and j == 0)
        )

    case = reports.values(finding(small(false), methods=["crosshair"]).counterexample)
    wanted = {"points′": [0], "a": 0, "t": "-1/3", "step": [0, 0], "walk": [], "j": 0}
    assert case == {"points": [0], "order": [], **wanted}


@pytest.mark.slow
def test_the_true_example_is_proved_under_each_numbering(cli):
    ran = cli("audit", EXAMPLES / "conjectures/true.py", "--json")
    assert ran.code == 0
    assert ran.json["claims"][0]["scope"].startswith(
        "all orders of up to 4 points (each numbering)"
    )
