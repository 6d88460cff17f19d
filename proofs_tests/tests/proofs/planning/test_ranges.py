"""Hypothesis gives each parameter its whole range, and still meets the usual hypotheses."""

from collections.abc import Sequence

import pytest

import nawrotzki_contracts as said
from audited import finding
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points
from nawrotzki_contracts.kinds import Point
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods import hypothesis_search
from nawrotzki_proofs.methods.evaluation import ClaimVariant
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.planning import tasks
from nawrotzki_reference import strict_pairs


def by_hypothesis(body):
    return finding(claim("mine")(body), 80, ["hypothesis"])


@pytest.fixture
def unshrunk(monkeypatch):
    monkeypatch.setattr(hypothesis_search, "_shrunk", lambda variant, batch, failure: failure)


def distributions(unit, *each):
    return all(said.is_distribution(x, unit) for x in each)


def couples(order, mu, nu, x, unit):
    return said.is_coupling(order, mu, nu, x, unit)


ON_MEASURES = {
    "dominated": lambda order, mu, nu, unit: (
        not distributions(unit, mu, nu) or said.dominated(order, mu, nu)
    ),
    "comparable": lambda order, mu, nu, unit: (
        not distributions(unit, mu, nu)
        or said.dominated(order, mu, nu)
        or said.dominated(order, nu, mu)
    ),
    "nonnegative": lambda order, mu, nu, unit: said.nonnegative(mu) or said.nonnegative(nu),
    "one total": lambda order, mu, nu, unit: min(0, *mu, *nu) < 0 or sum(mu) == sum(nu),
    "signed with total 1": lambda order, mu, nu, unit: sum(nu) != unit or said.nonnegative(nu),
    "positive total": lambda order, mu, nu, unit: not mu or sum(mu) >= 0,
    "bounded": lambda order, mu, nu, unit: all(x <= 1000 * unit for x in mu),
    "not tiny": lambda order, mu, nu, unit: all(x <= 0 or 10**6 * x >= unit for x in mu),
    "nonempty": lambda order, mu, nu, unit: order.size > 0,
    "sorted successors": lambda order, *_: all([*x] == sorted(x) for x in order.successors),
}
ON_MATRICES = {
    "a coupling": lambda order, mu, nu, x, unit: (
        not (order.size and distributions(unit, x)) or said.moves_upwards(order, x)
    ),
    "the largest diagonal": lambda order, mu, nu, x, unit: (
        not couples(order, mu, nu, x, unit)
        or all(x[n, n] == min(mu[n], nu[n]) for n in order.points)
    ),
    "the marginals suffice": lambda order, mu, nu, x, unit: (
        not (distributions(unit, x) and x.row_sums == mu and x.column_sums == nu)
        or said.moves_upwards(order, x)
    ),
    "nonnegative": lambda order, mu, nu, x, unit: said.nonnegative(x),
    "the rest of a coupling gives the signs": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu, nu) and x.row_sums == mu and x.column_sums == nu)
        or not said.moves_upwards(order, x)
        or said.nonnegative(x)
    ),
    "the rows give the signs": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu) and x.row_sums == mu) or said.nonnegative(x)
    ),
    "the columns give the rows": lambda order, mu, nu, x, unit: (
        not (distributions(unit, mu, nu, x) and x.column_sums == nu)
        or not (said.dominated(order, mu, nu) and said.moves_upwards(order, x))
        or x.row_sums == mu
    ),
    "sparse": lambda order, mu, nu, x, unit: order.size < 3 or len(x.support) < order.size**2,
    "diagonal first": lambda order, mu, nu, x, unit: all(n == m for n, m in [*x.entries][:1]),
}
ON_THE_REST = {
    "closed": lambda order, R, pairs, n, m, k: said.is_upward_closed(order, R),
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
    conclude("ν lives on L", said.supported_in(nu, L))


def near(nu, nu2, unit):
    conclude("near", said.distance(nu, nu2) <= 100 * unit)


def a_signed_mass(t: Mass):
    conclude("not negative", t >= 0)


def a_positive_integer(j: int):
    conclude("positive", j > 0)


@pytest.mark.parametrize("body", [confined, near, a_signed_mass, a_positive_integer])
def test_no_parameter_is_tied_to_another(body, unshrunk):
    assert by_hypothesis(body).status == "refuted"


def one_coupling(order, mu, nu, rival, other: Matrix, unit):
    assume("couplings", all(couples(order, mu, nu, x, unit) for x in (rival, other)))
    conclude("equal", said.distance(rival, other) == 0)


def a_forest(order, p: Measure, q: Measure, r: Measure, unit):
    assume("distributions", distributions(unit, p, q, r))
    assume("below r", said.dominated(order, p, r) and said.dominated(order, q, r))
    conclude("comparable", said.dominated(order, p, q) or said.dominated(order, q, p))


def signs_are_kept(order, mu, nu, unit):
    assume("dominated", distributions(unit, mu) and said.dominated(order, mu, nu))
    conclude("not negative", said.nonnegative(nu))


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


def test_the_range_is_read_from_the_annotation_and_else_from_the_name():
    def free(
        poset: FiniteOrder,
        m: Measure,
        L: "Matrix",
        t: Mass,
        unit: Mass,
        a: Point,
        k: Point,
        n: int,
        j: int,
        step: Pair,
        A: Points,
        walk: Sequence[Pair],
        nu,
    ):
        """Only the parameters matter."""

    kinds = "order measure matrix mass unit point point point natural pair points pairs measure"
    assert list(Claim("free", "", free).parameters.values()) == kinds.split()


def two_orders(order, other: FiniteOrder): ...
def unknown(x: float): ...
def no_unit(unit: Measure): ...


@pytest.mark.parametrize(
    ("body", "words"), [(two_orders, "two orders"), (unknown, "Annotate"), (no_unit, "only the")]
)
def test_parameters_without_a_range_are_refused(body, words):
    with pytest.raises(TypeError, match=words):
        claim("mine")(body)
