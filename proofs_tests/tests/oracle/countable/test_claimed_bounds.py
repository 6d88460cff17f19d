"""A `Countable` judges someone else's interval, or matrix with its bound."""

from fractions import Fraction as F
from operator import le

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse, stats

import nawrotzki as nz
from nawrotzki.countable import builtin

UNDECIDED = "undecided within the budget"
ENTRY = F(47, 1296)  # of the geometric problem, at (0, 3)


@pytest.mark.parametrize(
    ("low", "high", "status"),
    [
        (0, 1, "holds"),
        (ENTRY - F(1, 10**15), ENTRY + F(1, 10**15), "holds"),
        (ENTRY + F(1, 10**15), 1, "broken"),
        (0, ENTRY - F(1, 10**15), "broken"),
        (1, 0, "broken"),
        (ENTRY, ENTRY, UNDECIDED),
        (0, ENTRY - F(1, 10**99), UNDECIDED),
    ],
)
def test_an_interval(low, high, status):
    result = builtin.geometric().check_entry(0, 3, low, high, budget=130)
    assert result.status == status
    assert bool(result) == (status == "holds")
    assert result.low <= ENTRY <= result.high
    assert status in result.message and "assumes" in str(result)


def test_the_message_stays_short_on_a_tight_enclosure():
    assert len(builtin.geometric().check_entry(0, 3, ENTRY, ENTRY, budget=300).message) < 250


def test_an_entry_that_is_known_exactly_is_decided_exactly():
    problem = builtin.geometric()
    assert problem.check_entry(0, 0, F(1, 3), F(1, 3))
    assert problem.check_entry(3, 0, 0, 0)
    assert problem.check_entry(0, 0, 0.3333333333333333, 0.3333333333333333).status == "broken"


def test_an_entry_beyond_the_budget_is_bounded_by_the_tails():
    problem = builtin.geometric()
    assert problem.check_entry(500, 500, 0, "1e-3", budget=30)
    assert problem.check_entry(500, 500, 0, 0, budget=30).status == UNDECIDED
    assert problem.check_entry(500, 500, "1e-3", 1, budget=30).status == "broken"


@pytest.mark.parametrize("name", ["geometric", "zigzag", "undominated-cuts", "poisson"])
def test_our_own_results_hold_and_a_bound_of_0_is_broken(name):
    problem = builtin.PROBLEMS[name]()
    matrix = problem.within("1e-4")
    assert problem.check_within(matrix, matrix.bound)
    assert problem.check_within(matrix, 0).status == "broken"
    assert problem.check_entry(0, 3, *problem.entry(0, 3, "1e-4"))


@pytest.mark.parametrize(
    "matrix",
    [
        {(0, 0): 0.25, (0, 1): 0.5, (1, 2): 0.25},
        [(0, 0, 0.25), (0, 1, 0.5), (1, 2, 0.25)],
        [[0.25, 0.5, 0], [0, 0, 0.25], [0, 0, 0]],
        np.array([[0, 0, 0.25], [0, 1, 0.5], [1, 2, 0.25]]),
        np.pad([[0.25, 0.5, 0], [0, 0, 0.25]], [(0, 2), (0, 1)]),
        sparse.csr_array([[0.25, 0.5, 0], [0, 0, 0.25], [0, 0, 0]]),
    ],
)
def test_a_matrix_in_any_container(matrix):
    problem = nz.Countable(le, lambda n: int(n == 0), lambda n: int(n == 1))
    result = problem.check_within(matrix, 1)
    assert (result.status, result.low, result.high) == ("holds", 1, 1)


def test_what_cannot_be_judged_raises():
    problem = builtin.geometric()
    with pytest.raises(nz.InvalidInput, match="-1, which is not a point"):
        problem.check_within({(-1, 0): 1}, 1)
    with pytest.raises(nz.InvalidInput, match="high is nan"):
        problem.check_entry(0, 1, 0, float("nan"))
    downwards = nz.Countable(le, lambda n: int(n == 1), lambda n: int(n == 0))
    with pytest.raises(nz.NotDominated):
        downwards.check_entry(0, 0, 0, 1)


def test_a_claim_finer_than_the_promise_is_undecided_without_using_up_the_budget():
    problem = nz.Countable(le, stats.poisson(1).pmf, stats.poisson(2).pmf, relative_error=1e-6)
    assert problem.check_entry(1, 2, 0.0867, 0.0868)
    result = problem.check_entry(1, 2, 0.0867308, 0.0867309)
    assert (result.status, result.cut) == (UNDECIDED, 63)


@st.composite
def finite_problems(draw):
    """Draw a dominated problem on a chain, its limit, and a budget that may hide some points."""
    size = draw(st.integers(2, 7))
    points = st.integers(0, size - 1)
    moves = draw(st.lists(st.tuples(points, points).map(sorted), min_size=1, max_size=12))
    mu = [F(sum(lower == n for lower, _ in moves), len(moves)) for n in range(size)]
    nu = [F(sum(upper == n for _, upper in moves), len(moves)) for n in range(size)]
    limit = nz.couple(nz.Order.from_predicate(le, range(size)), mu, nu)
    budget = draw(st.integers(1, size))
    return nz.Countable(le, mu.__getitem__, nu.__getitem__, budget=budget), limit, size, budget


@settings(max_examples=80)
@given(finite_problems(), st.data())
def test_a_decided_claim_agrees_with_the_known_limit(case, data):
    problem, limit, size, budget = case
    pairs = st.tuples(st.integers(0, size - 1), st.integers(0, size - 1))
    masses = st.fractions(F(-1, 4), 1, max_denominator=12)
    pair, low, high = data.draw(pairs), data.draw(masses), data.draw(masses)
    matrix = dict(limit) | data.draw(st.dictionaries(pairs, masses, max_size=3))
    distance = sum(abs(mass - limit[place]) for place, mass in matrix.items())
    bound = distance + data.draw(st.sampled_from([0, F(-1, 100), F(1, 2), F(-1, 2)]))
    for result, value, is_true in [
        (problem.check_entry(*pair, low, high), limit[pair], low <= limit[pair] <= high),
        (problem.check_within(matrix, bound), distance, distance <= bound),
    ]:
        assert result.low <= value <= result.high
        if result.status == UNDECIDED:
            assert budget < size
        else:
            assert bool(result) == is_true
