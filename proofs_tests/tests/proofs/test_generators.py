"""Hypothesis gives each parameter its whole range, and still meets the usual hypotheses."""

from fractions import Fraction

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import nawrotzki_contracts as contracts
from audited import finding
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure
from nawrotzki_proofs import Kernel, Map, assume, claim, conclude
from nawrotzki_proofs.claims import CLAIMS, routines
from nawrotzki_proofs.claims.examples import examples_for
from nawrotzki_proofs.generators import cases, problems
from nawrotzki_proofs.language.claiming import CheckedRoutine, Claim
from nawrotzki_proofs.language.sampling import Sampler
from nawrotzki_proofs.methods import hypothesis_search
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.planning import tasks
from nawrotzki_reference import alpha, slack, strict_pairs, terms


def by_hypothesis(body):
    return finding(claim("mine")(body), 80, ["hypothesis"])


@pytest.fixture
def unshrunk(monkeypatch):
    monkeypatch.setattr(hypothesis_search, "_shrunk", lambda variant, batch, failure: failure)


def distributions(unit, *each):
    return all(contracts.is_distribution(x, unit) for x in each)


def couples(order, mu, nu, x, unit):
    return contracts.is_coupling(order, mu, nu, x, unit)


ON_MEASURES = {
    "dominated": lambda order, mu, nu, unit: (
        not distributions(unit, mu, nu) or contracts.dominated(order, mu, nu)
    ),
    "comparable": lambda order, mu, nu, unit: (
        not distributions(unit, mu, nu)
        or contracts.dominated(order, mu, nu)
        or contracts.dominated(order, nu, mu)
    ),
    "nonnegative": lambda order, mu, nu, unit: (
        contracts.nonnegative(mu) or contracts.nonnegative(nu)
    ),
    "one total": lambda order, mu, nu, unit: min(0, *mu, *nu) < 0 or sum(mu) == sum(nu),
    "signed with total 1": lambda order, mu, nu, unit: sum(nu) != unit or contracts.nonnegative(nu),
    "positive total": lambda order, mu, nu, unit: not mu or sum(mu) >= 0,
    "bounded": lambda order, mu, nu, unit: all(x <= 1000 * unit for x in mu),
    "not tiny": lambda order, mu, nu, unit: all(x <= 0 or 10**6 * x >= unit for x in mu),
    "nonempty": lambda order, mu, nu, unit: order.size > 0,
    "sorted successors": lambda order, *_: all([*x] == sorted(x) for x in order.successors),
}
ON_MATRICES = {
    "a coupling": lambda order, mu, nu, x, unit: (
        not (order.size and distributions(unit, x)) or contracts.moves_upwards(order, x)
    ),
    "the largest diagonal": lambda order, mu, nu, x, unit: (
        not couples(order, mu, nu, x, unit)
        or all(x[n, n] == min(mu[n], nu[n]) for n in order.points)
    ),
    "the marginals suffice": lambda order, mu, nu, x, unit: (
        not (distributions(unit, x) and x.row_sums == mu and x.column_sums == nu)
        or contracts.moves_upwards(order, x)
    ),
    "nonnegative": lambda order, mu, nu, x, unit: contracts.nonnegative(x),
    "the rest of a coupling gives the signs": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu, nu) and x.row_sums == mu and x.column_sums == nu)
        or not contracts.moves_upwards(order, x)
        or contracts.nonnegative(x)
    ),
    "the rows give the signs": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu) and x.row_sums == mu) or contracts.nonnegative(x)
    ),
    "the columns give the rows": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu, nu, x) and x.column_sums == nu)
        or not (contracts.dominated(order, mu, nu) and contracts.moves_upwards(order, x))
        or x.row_sums == mu
    ),
    "sparse": lambda order, mu, nu, x, unit: order.size < 3 or len(x.support) < order.size**2,
    "diagonal first": lambda order, mu, nu, x, unit: all(n == m for n, m in [*x.entries][:1]),
}
ON_THE_REST = {
    "closed": lambda order, R, pairs, n, m, k: contracts.is_upward_closed(order, R),
    "covering": lambda order, R, pairs, n, m, k: set(pairs) >= set(strict_pairs(order)),
    "few repeats": lambda order, R, pairs, n, m, k: len(pairs) <= len(set(pairs)) + 3,
    "never downwards": lambda order, R, pairs, n, m, k: not order.less(m, n),
    "small": lambda order, R, pairs, n, m, k: k < 100,
}


@pytest.mark.parametrize("name", ON_MEASURES)
def test_a_false_claim_about_measures(name, unshrunk):
    def false(order, mu, nu, unit):
        conclude(name, ON_MEASURES[name](order, mu, nu, unit))

    assert by_hypothesis(false).status == "refuted"


@pytest.mark.parametrize("name", ON_MATRICES)
def test_a_false_claim_about_matrices(name, unshrunk):
    def false(order, mu, nu, rival, unit):
        conclude(name, ON_MATRICES[name](order, mu, nu, rival, unit))

    assert by_hypothesis(false).status == "refuted"


@pytest.mark.parametrize("name", ON_THE_REST)
def test_a_false_claim_about_the_rest(name, unshrunk):
    def false(order, R1, pairs, n, m, k):
        conclude(name, ON_THE_REST[name](order, R1, pairs, n, m, k))

    assert by_hypothesis(false).status == "refuted"


def confined(nu, L):
    conclude("ν lives on L", contracts.supported_in(nu, L))


def near(nu, nu2, unit):
    conclude("near", contracts.distance(nu, nu2) <= 100 * unit)


def a_signed_mass(t: Mass):
    conclude("not negative", t >= 0)


def a_positive_integer(j: int):
    conclude("positive", j > 0)


@pytest.mark.parametrize("body", [confined, near, a_signed_mass, a_positive_integer])
def test_no_parameter_is_tied_to_another(body, unshrunk):
    assert by_hypothesis(body).status == "refuted"


def one_coupling(order, mu, nu, rival, other: Matrix, unit):
    assume("couplings", all(couples(order, mu, nu, x, unit) for x in (rival, other)))
    conclude("equal", contracts.distance(rival, other) == 0)


def a_forest(order, p: Measure, q: Measure, r: Measure, unit):
    assume("distributions", distributions(unit, p, q, r))
    assume("below r", contracts.dominated(order, p, r) and contracts.dominated(order, q, r))
    conclude("comparable", contracts.dominated(order, p, q) or contracts.dominated(order, q, p))


def signs_are_kept(order, mu, nu, unit):
    assume("dominated", distributions(unit, mu) and contracts.dominated(order, mu, nu))
    conclude("not negative", contracts.nonnegative(nu))


def test_two_couplings_of_one_problem_differ(unshrunk):
    assert by_hypothesis(one_coupling).status == "refuted"


@pytest.mark.parametrize("body", [a_forest, signs_are_kept])
def test_the_solver_refutes_what_drawing_seldom_meets(body):
    assert finding(claim("mine")(body), 80, ["crosshair"]).status == "refuted"


def test_a_rare_hypothesis_is_no_test_even_after_a_first_conclusion():
    def rare(order, mu, nu, unit):
        conclude("true", True)
        assume("rare", order.size == 6 and min(mu) > 0 > max(nu))
        conclude("true as well", True)

    assert "vacuous" in by_hypothesis(rare).deciding.scope


@pytest.mark.parametrize("term", TERMS)
def test_each_term_of_alpha_binds_alone_by_construction(term, monkeypatch):
    proposition, batches = CLAIMS["proposition-10"], hypothesis_search._batches
    monkeypatch.setattr(
        hypothesis_search, "_batches", lambda *x: [b for b in batches(*x) if b.style == term]
    )
    assert hypothesis_search.search(ClaimVariant(proposition), 160).binding == {term: 10}
    task = tasks.Task(proposition.id, "hypothesis")
    evidence = tasks.perform(proposition, task, tasks.DEPTHS["quick"])
    assert "alone the least term of α" in evidence.inconclusive.reason


ERRATA = [id for id in CLAIMS if CLAIMS[id].false]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(x, marks=pytest.mark.slow) for x in (100, 200))]
)
def test_hypothesis_alone_refutes_each_erratum_with_no_stored_case(seed):
    assert len(ERRATA) == 12
    for id in ERRATA:
        assert examples_for(CLAIMS[id]) == []
        assert hypothesis_search.search(ClaimVariant(CLAIMS[id]), 80, seed).counterexample, id


@settings(max_examples=30)
@given(problems.undominated_problems(), problems.signed_problems())
def test_a_style_breaks_its_own_hypothesis_and_no_other(undominated, signed):
    def conditions(problem):
        mu, nu = problem.coupling.row_sums, problem.coupling.column_sums
        return contracts.dominated(problem.order, mu, nu), min(*mu, *nu) >= 0

    assert conditions(undominated) == (False, True)
    assert conditions(signed) == (True, False)


def status_of_routine(body):
    routine = Claim("routine", "", body, routine=CheckedRoutine(len, len))
    return finding(routine, 80, ["hypothesis"]).status


def status_of_step(is_wrong):
    """Audit a step that is wrong exactly where `is_wrong` says so."""

    def fault(order, nu, Lambda, n, m):
        moved = alpha(order, nu, Lambda, n, m)
        return "wrong" if order.less(n, m) and is_wrong(order, nu, Lambda, n, m, moved) else ""

    return status_of_routine(routines.step(fault))


@pytest.mark.parametrize("digits", [2, 9, 12, 18, 100, 300])
def test_a_step_that_skips_small_moves_is_refuted(digits, unshrunk):
    def skips(order, nu, Lambda, n, m, moved):
        return 0 < moved < Fraction(1, 10**digits)

    assert status_of_step(skips) == "refuted"


def test_a_step_that_takes_nearly_equal_terms_for_equal_is_refuted(unshrunk):
    def confuses(order, nu, Lambda, n, m, moved):
        gaps = [term - moved for term in terms(order, nu, Lambda, n, m)]
        return moved > Fraction(1, 1000) and any(0 < gap < Fraction(1, 10**12) for gap in gaps)

    assert status_of_step(confuses) == "refuted"


def test_a_step_whose_infimum_sees_only_the_sets_above_one_point_is_refuted(unshrunk):
    def differs(order, nu, Lambda, n, m, moved):
        excess, deficit, _ = terms(order, nu, Lambda, n, m)
        slacks = [slack(nu, Lambda, R) for R in order.above if m in R and n not in R]
        return moved != max(0, min(excess, deficit, *slacks))

    assert status_of_step(differs) == "refuted"


def test_a_step_that_is_never_wrong_is_tested():
    assert status_of_step(lambda *_: False) == "tested"


@pytest.mark.parametrize("digits", [9, 18, 300])
def test_a_coupling_that_overlooks_small_gaps_or_small_masses_is_refuted(digits, unshrunk):
    def is_small(mass):
        return 0 < mass < Fraction(1, 10**digits)

    def overlooks_a_gap(order, mu, nu):
        return "wrong" if is_small(max(mu.of(R) - nu.of(R) for R in order.upsets)) else ""

    def drops_a_mass(order, mu, nu):
        return "wrong" if contracts.dominated(order, mu, nu) and any(map(is_small, mu)) else ""

    assert status_of_routine(routines.coupling(overlooks_a_gap)) == "refuted"
    assert status_of_routine(routines.coupling(drops_a_mass)) == "refuted"


@st.composite
def monotone_values(draw):
    order, coupling, _ = draw(problems.dominated_problems())
    sampler = Sampler(draw, order, coupling)
    return order, sampler.monotone_map(), sampler.monotone_kernel(), sampler.increasing_function()


@settings(max_examples=50)
@given(monotone_values())
def test_the_monotone_values_are_monotone(drawn):
    order, f, K, heights = drawn
    rows = [Measure(K[n, m] for m in order.points) for n in order.points]
    for n, m in strict_pairs(order):
        assert order.leq(f[n], f[m])
        assert contracts.dominated(order, rows[n], rows[m])
        assert heights[n] <= heights[m]


def test_a_monotone_map_can_move_every_point():
    crown = FiniteOrder(4, [(0, 2), (0, 3), (1, 2), (1, 3)])

    @st.composite
    def maps(draw):
        return Sampler(draw, crown, Matrix(4, {(0, 0): 1})).monotone_map()

    assert find(maps(), lambda f: all(f[n] != n for n in crown.points)) == (1, 0, 3, 2)


@settings(max_examples=30)
@given(cases({"f": "map", "K": "kernel", "unit": "unit"}))
def test_maps_and_kernels_lie_in_their_ranges(case):
    f, K = case.values["f"], case.values["K"]
    assert (type(f), type(K)) == (Map, Kernel)
    assert len(f) == case.order.size and set(f) <= set(case.order.points)
    assert contracts.nonnegative(K) and set(K.row_sums) == {case.unit}
