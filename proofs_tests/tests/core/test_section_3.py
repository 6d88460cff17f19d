"""The reference's cuts and bounds, on worked examples."""

from dataclasses import FrozenInstanceError
from fractions import Fraction as F
from operator import eq, ge, le

import pytest

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Matrix, dominated
from nawrotzki_reference.bounds import column_error, entry_cap, from_below, interval
from support import chain, dense, measure

GEOMETRIC = paper.CountableProblem(
    le, lambda n: F(1, 2 ** (n + 1)), lambda n: F(2**n, 3 ** (n + 1))
)


def finite(leq, mu, nu):
    return paper.CountableProblem(leq, mu.__getitem__, nu.__getitem__, sum(mu))


COUNTS = finite(le, [50, 30, 13, 7], [20, 33, 27, 20])


def test_cuts_and_their_errors():
    assert paper.cut(GEOMETRIC.nu, 2) == (F(1, 3), F(2, 9), F(4, 9))
    assert paper.cut(COUNTS.mu, 2, 100) == (50, 30, 20)
    assert paper.epsilon(GEOMETRIC, 1) == 2 * (F(1, 4) + F(4, 9))
    assert [paper.epsilon(COUNTS, N) for N in range(4)] == [260, 134, 54, 0]
    assert [paper.tau(COUNTS, N) for N in range(4)] == [130, 67, 27, 0]
    with pytest.raises(FrozenInstanceError):
        COUNTS.unit = 2


def test_the_least_cut():
    def least(k):
        return next(N for N in range(99) if F(1, 2) ** N + 2 * F(2, 3) ** (N + 1) <= F(1, k * 3**k))

    assert [paper.N_k(GEOMETRIC, k, 99) for k in range(1, 9)] == [least(k) for k in range(1, 9)]
    assert paper.N_k(finite(le, [1], [1]), 3, 1) == 0


@pytest.mark.parametrize(("unit", "N"), [(161, 2), (162, 1), (163, 1)])
def test_a_cut_exactly_on_the_boundary(unit, N):
    problem = finite(le, [unit - 9, 9, 0], [unit - 9, 8, 1])
    assert paper.N_k(problem, 3, 3) == N


def test_the_search_for_a_cut_has_a_budget():
    short = paper.CountableProblem(le, lambda n: F(1, 2 ** (n + 2)), GEOMETRIC.nu)
    with pytest.raises(paper.OverBudget):
        paper.N_k(short, 1, 50)


def test_the_restricted_family():
    def divides(a, b):
        return b % a == 0

    family = paper.R_L(divides, frozenset({2, 3, 4, 12}), 2, 4)
    assert set(family) == {frozenset({4, 12}), frozenset({3, 4, 12})}
    assert paper.R_L(ge, frozenset({1, 5}), 5, 1) == [frozenset({1})]
    assert paper.restriction(divides, [6, 2, 3]).generators == [(1, 0), (2, 0)]


def test_truncated_runs():
    assert paper.truncated(COUNTS, 2, 0) == paper.diagonal(measure(50, 30, 20))
    assert paper.truncated(COUNTS, 2, 2) == dense([47, 3, 0], [0, 30, 0], [0, 0, 20])
    assert paper.truncated(COUNTS, 2, 9) == dense([20, 3, 27], [0, 30, 0], [0, 0, 20])
    assert paper.truncated(COUNTS, 1, 1) == dense([20, 30], [0, 50])
    assert paper.truncated(COUNTS, 3, 4)[0, 3] == 13
    assert paper.approximant(COUNTS, 1, 4) == paper.truncated(COUNTS, 3, 1)


def test_a_run_asks_about_no_point_beyond_its_cut():
    assert paper.truncated(finite(chain(1).leq, [1], [1]), 0, 1) == dense([1])


def test_a_relation_may_answer_with_0_and_1():
    assert paper.restriction(lambda n, m: int(n <= m), [0, 1]) == chain(2)


def test_a_cut_need_not_be_dominated():
    order = FiniteOrder(3, [(0, 2)])
    problem = finite(order.leq, [3, 3, 0], [2, 3, 1])
    cuts = [paper.cut(side, 1, 6) for side in (problem.mu, problem.nu)]
    assert not dominated(paper.restriction(order.leq, range(2)), *cuts)
    assert paper.truncated(problem, 1, 1) == paper.diagonal(cuts[0])


def test_an_order_with_no_pair():
    problem = paper.CountableProblem(eq, GEOMETRIC.mu, GEOMETRIC.mu)
    assert paper.approximant(problem, 2, 99) == paper.diagonal(paper.cut(GEOMETRIC.mu, 6))


def test_k_0():
    assert paper.k_0(le, 1, 5, F(1, 7)) == paper.k_0(lambda n, m: n >= m, 5, 1, F(2)) == 25
    assert paper.k_0(le, 0, 1, F(2, 15)) == 8


def test_the_computed_bound():
    Delta = paper.truncated(COUNTS, 2, 2)
    assert paper.residual(measure(20, 33, 47), Delta) == 54
    assert paper.l1_bound(COUNTS, 2, Delta) == 54 + 2 * 9 * 54
    assert paper.l1_bound(COUNTS, 3, paper.truncated(COUNTS, 1, 3)) == 2 * 27 * 134


def test_the_bounds_take_one_point_and_no_step():
    assert paper.l1_bound(COUNTS, 0, dense([100])) == 2 * 260
    assert paper.inner_bound(COUNTS, dense([20])) == 80


def test_the_error_of_the_columns_counts_the_mass_beyond_the_matrix():
    assert column_error(COUNTS, dense([20, 30], [0, 50])) == 0 + 47 + 47
    assert column_error(COUNTS, dense([20, 3], [0, 30])) == 0 + 0 + 47


def test_the_framed_cut():
    order, mu, nu = paper.framed(COUNTS, chain(2))
    assert (mu, nu) == ((50, 30, 20, 0), (20, 33, 0, 47))
    assert order.ascending == (2, 0, 1, 3)
    assert paper.framed(COUNTS, chain(1))[1:] == ((50, 50, 0), (20, 0, 80))
    assert paper.framed(COUNTS, chain(3))[0].ascending == (3, 0, 1, 2, 4)


def test_the_inner_and_the_lower_matrix():
    x = Matrix(5, {(0, 0): 1, (0, 1): 40, (0, 2): 5, (2, 1): 30, (3, 1): 7, (0, 3): 2, (1, 4): 9})
    inner = paper.inner_matrix(COUNTS, 2, x)
    assert inner == dense([20, 40, 5], [0, 30, 0], [0, 30, 13])
    assert paper.lower_matrix(COUNTS, inner) == dense([20, 13, 0], [0, 30, 0], [0, 3, 13])
    assert paper.inner_bound(COUNTS, inner) == 100 - 138 + 2 * 2 * 27
    assert paper.inner_bound(COUNTS, dense([20, 3, 9], [0, 30, 0], [0, 0, 13])) == 25 + 2 * 27
    assert paper.inner_bound(COUNTS, dense([20, 0], [9, 30])) == 41 + 2 * 67
    assert paper.inner_matrix(COUNTS, 1, dense([1, 2], [3, 4])) == dense([20, 2], [3, 30])
    assert paper.inner_bound(COUNTS, dense([20, 0], [0, 30])) == 50
    assert paper.lower_matrix(COUNTS, dense([20, 70], [0, 30])) == dense([20, 3], [0, 30])


def test_the_bounds_find_the_diagonal_by_value():
    problem = paper.CountableProblem(le, lambda n: 1, lambda n: 1, 302)
    inner = Matrix(301, {(300, int("300")): 1})
    assert paper.inner_bound(problem, inner) == 301
    assert paper.lower_matrix(problem, inner) == inner
    assert interval(problem, inner, 300, int("300"), 5) == (1, 6)


def test_the_lower_matrix_of_one_point_is_its_diagonal():
    assert paper.lower_matrix(GEOMETRIC, dense([F(1, 3)])) == dense([F(1, 3)])


def test_a_mass_from_below():
    assert from_below(F(7, 10), F(2, 5)) == F(1, 2)
    assert from_below(F(1, 3), F(0)) == F(1, 3)
    assert from_below(0, F(1, 2)) == 0
    assert from_below(F(-1, 2), F(3)) == F(-1, 8)


def test_the_most_that_can_move():
    assert entry_cap(COUNTS, 0, 2, 5) == 14 + 5  # The deficit at 2 is less than the excess at 0.
    assert entry_cap(COUNTS, 1, 2, 7) == -3 + 7  # The excess at 1 is negative.
    assert entry_cap(COUNTS, 1, 2, 0) == 0
    assert entry_cap(COUNTS, 2, 0, 99) == 0


@pytest.mark.parametrize(
    ("n", "m", "x", "doubt", "bounds"),
    [
        (1, 1, 30, 0, (30, 30)),
        (1, 1, 30, 7, (30, 37)),
        (0, 2, 40, 99, (13, 67)),  # τ is 27
        (0, 2, 5, 99, (0, 32)),
        (0, 2, 5, 0, (0, 14)),  # the deficit at 2
        (0, 2, 5, 6, (0, 20)),
        (1, 2, 0, 7, (0, 4)),  # the excess at 1, which may be above 0
        (1, 2, 0, 0, (0, 0)),
        (2, 0, 0, 99, (0, 0)),
    ],
)
def test_the_interval_of_an_entry(n, m, x, doubt, bounds):
    assert interval(COUNTS, Matrix(3, {(n, m): x}), n, m, doubt) == bounds


def test_an_interval_takes_tau_from_the_size_of_the_matrix():
    assert interval(COUNTS, Matrix(2, {(0, 1): 70}), 0, 1, 200) == (3, 137)
    assert interval(COUNTS, Matrix(4, {(0, 1): 3}), 0, 1, 0) == (3, 3)
