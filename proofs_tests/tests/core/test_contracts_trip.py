"""Each contract of the reference is tripped: by a wrong result, or by arguments that break it."""

import inspect
from fractions import Fraction as F
from operator import ge, le

import pytest
from icontract import ViolationError
from icontract._checkers import find_checker

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Matrix
from nawrotzki_reference import algorithm, bounds, countable, step
from nawrotzki_reference.bounds import from_below, interval
from support import chain, dense, measure

TWO, THREE, APART = chain(2), chain(3), FiniteOrder(2, [])
LOW, HIGH = measure(4, 0), measure(0, 4)
START = dense([4, 0], [0, 0])
STEP = (TWO, measure(1, 3), START, 0, 1, 4)
WIDE_STEP = (THREE, measure(1, 3, 0), dense([4, 0, 0], [0, 0, 0], [0, 0, 0]), 0, 1, 4)
RUN = (TWO, measure(3, 1), measure(1, 3), [(0, 1)], 4)
PROBLEM = paper.CountableProblem(le, [108, 107, 1, 0].__getitem__, [1, 213, 2, 0].__getitem__, 216)
LATE = paper.CountableProblem(le, lambda n: int(n == 2), lambda n: int(n == 2))
EDGE = paper.CountableProblem(le, [153, 9, 0].__getitem__, [153, 8, 1].__getitem__, 162)
FRAME = chain(3)

# Beyond the point 2, these counts have τ = 27 and ε = 54.
MU, NU = [50, 30, 13, 7], [20, 33, 27, 20]
COUNTS = paper.CountableProblem(le, MU.__getitem__, NU.__getitem__, 100)
DESCENDING = paper.CountableProblem(ge, MU.__getitem__, NU.__getitem__, 100)
TWO_STEPS = dense([47, 3, 0], [0, 30, 0], [0, 0, 20])  # Its columns are 54 away from ν.
INNER = dense([20, 3, 9], [0, 30, 0], [0, 0, 13])  # It lacks the mass 25.

# Arguments of `interval`. On the diagonal, the two points are equal but are not one object.
UPWARDS = (COUNTS, Matrix(3, {(0, 2): 40}), 0, 2, 99)
DOWNWARDS = (DESCENDING, Matrix(3, {(2, 0): 40}), 2, 0, 99)
SMALL_ENTRY = (COUNTS, Matrix(3, {(0, 2): 5}), 0, 2, 0)  # At most 14 can move.
UNIFORM = paper.CountableProblem(le, lambda n: 9, lambda n: 9, 9 * 301)
ON_DIAGONAL = (UNIFORM, Matrix(301, {(300, 300): 9}), 300, int("300"), 3)


def run_arguments(mu, nu, pairs=((0, 1),)):
    return TWO, measure(*mu), measure(*nu), pairs, 4


# function, part of the description, arguments
PRECONDITIONS = [
    (paper.R_nm, "n ≺ m", (TWO, 1, 0)),
    (paper.phi, "no mass of ν is negative", (TWO, measure(-1, 2), dense([1, 0], [0, 0]), 0, 1)),
    (paper.phi, "no entry is negative before", (TWO, HIGH, dense([5, 0], [0, -1]), 0, 1, 4)),
    (paper.phi, "sum to 1 before", (TWO, HIGH, START, 0, 1)),
    (paper.phi, "diagonal before", (TWO, HIGH, dense([1, 0], [3, 0]), 0, 1, 4)),
    (paper.nawrotzki, "no mass of μ", run_arguments([5, -1], HIGH)),
    (paper.nawrotzki, "no mass of ν", run_arguments(LOW, [-1, 5])),
    (paper.nawrotzki, "μ sums to 1", run_arguments([3, 0], HIGH)),
    (paper.nawrotzki, "ν sums to 1", run_arguments(LOW, [0, 5])),
    (paper.nawrotzki, "ν dominates μ", run_arguments(HIGH, LOW)),
    (paper.nawrotzki, "covers ≺", run_arguments(LOW, HIGH, [(1, 0)])),
    (paper.violating_set, "(2) fails", (TWO, LOW, HIGH)),
    (paper.iterate, "first step", (TWO, measure(-1, 5), START, [(0, 1)], 4)),
    (paper.iterate, "first step", (TWO, HIGH, START, [(0, 1)])),
    (paper.iterate, "first step", (TWO, HIGH, dense([1, 0], [3, 0]), [(0, 1), (0, 1)], 4)),
    (paper.restriction, "each point once", (le, [3, 3])),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, Matrix(0, {}))),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, Matrix(-1, {}))),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, dense([F(-1, 2), 0], [0, 1]))),
    (paper.R_L, "are in L", (le, frozenset({0}), 0, 1)),
    (paper.R_L, "n ≺ m", (le, frozenset({0, 1}), 1, 0)),
    (paper.R_L, "n ≺ m", (le, frozenset({300}), 300, int("300"))),
    (paper.approximant, "starts at k = 1", (PROBLEM, 0, 4)),
    (paper.l1_bound, "not negative", (COUNTS, -1, TWO_STEPS)),
    (paper.l1_bound, "at least one point", (COUNTS, 1, Matrix(0, {}))),
    (paper.l1_bound, "at least one point", (COUNTS, 1, Matrix(-1, {}))),
    (paper.inner_bound, "at least one point", (COUNTS, Matrix(0, {}))),
    (paper.inner_bound, "at least one point", (COUNTS, Matrix(-1, {}))),
    (from_below, "not negative", (1, F(-1, 2))),
    (interval, "points of the inner matrix", (COUNTS, INNER, 0, 3, 0)),
    (interval, "points of the inner matrix", (COUNTS, INNER, 4, 0, 0)),
    (interval, "doubt is not negative", (COUNTS, INNER, 0, 0, F(-1, 2))),
    (interval, "entry is not negative", (COUNTS, Matrix(2, {(0, 1): F(-1, 2)}), 0, 1, 0)),
    (interval, "than can move", (COUNTS, Matrix(3, {(0, 2): 15}), 0, 2, 0)),
    (interval, "than can move", (COUNTS, Matrix(3, {(2, 0): 1}), 2, 0, 99)),
    (paper.N_k, "starts at k = 1", (PROBLEM, 0, 4)),
    (paper.truncated, "not negative", (PROBLEM, 1, -1)),
    (paper.k_0, "n ≺ m", (le, 300, int("300"), F(1))),
    (paper.k_0, "n ≺ m", (le, 1, 0, F(1))),
    (paper.k_0, "ε is positive", (le, 0, 1, F(0))),
    (paper.k_0, "ε is positive", (le, 0, 1, F(-1, 2))),
]

# function, part of the description, right arguments, a wrong result
POSTCONDITIONS = [
    (paper.R_nm, "above m", (TWO, 0, 1), []),
    (paper.alpha, "not negative", STEP[:5], F(-1, 2)),
    (paper.S, "disjoint", (THREE, *WIDE_STEP[1:3]), frozenset({(0, 1), (1, 2)})),
    (paper.S, "disjoint", (THREE, *WIDE_STEP[1:3]), frozenset({(0, 1), (1, 0)})),
    (paper.phi, "no entry is negative after", STEP, dense([-1, 5], [0, 0])),
    (paper.phi, "sum to 1 after", STEP, dense([1, 0], [0, 0])),
    (paper.phi, "diagonal after", STEP, dense([2, 1], [1, 0])),
    (paper.phi, "(12)", STEP, dense([0, 4], [0, 0])),
    (paper.phi, "gains no pair", (TWO, measure(1, 3), dense([1, 3], [0, 0]), 0, 1, 4), START),
    (
        paper.phi,
        "gains no pair",
        (THREE, measure(1, 1, 2), dense([2, 0, 0], [0, 1, 0], [0, 0, 1]), 0, 2, 4),
        dense([1, 1, 0], [0, 1, 0], [0, 0, 1]),
    ),
    (paper.phi, "loses the current pair", STEP, dense([2, 2], [0, 0])),
    (paper.phi, "Remark 8.1", WIDE_STEP, dense([1, 0, 3], [0, 0, 0], [0, 0, 0])),
    (paper.phi, "Remark 8.1", STEP, dense([1, 3], [0, 1])),
    (paper.phi, "Remark 8.2", STEP, dense([1, 0], [0, 3])),
    (paper.phi, "Remark 8.3", STEP, START),
    (paper.phi, "monotone", STEP, dense([1, 0], [0, 3])),
    (paper.diagonal, "row sums", (LOW,), dense([0, 0], [0, 4])),
    (paper.diagonal, "is diagonal", (LOW,), dense([0, 4], [0, 0])),
    (paper.diagonal, "is diagonal", (HIGH,), dense([0, 0], [4, 0])),
    (paper.iterate, "one matrix", (TWO, HIGH, START, [(0, 1)], 4), [START]),
    (paper.iterate, "one matrix", (TWO, HIGH, START, [(0, 1)], 4), [START] * 3),
    (paper.nawrotzki, "(3) no entry", RUN, dense([2, 1], [-1, 2])),
    (paper.nawrotzki, "(3) the entries sum", RUN, dense([1, 0], [0, 1])),
    (paper.nawrotzki, "(4)", RUN, dense([0, 3], [1, 0])),
    (paper.nawrotzki, "(5)", RUN, dense([1, 0], [0, 3])),
    (paper.nawrotzki, "(6)", RUN, dense([0, 3], [0, 1])),
    (paper.nawrotzki, "S is empty", RUN, dense([3, 0], [0, 1])),
    (paper.violating_set, "upward closed", (TWO, HIGH, LOW), frozenset({0})),
    (paper.violating_set, "more μ than ν", (TWO, HIGH, LOW), frozenset({0, 1})),
    (paper.violating_set, "more μ than ν", (APART, HIGH, LOW), frozenset({0})),
    (paper.restriction, "partial order", (le, [0, 1]), APART),
    (paper.restriction, "partial order", (lambda n, m: n == m, [0, 1]), TWO),
    (paper.cut, "negative", (PROBLEM.mu, 1), measure(2, -1)),
    (paper.cut, "sums to 1", (PROBLEM.mu, 1), measure(1, 1)),
    (paper.epsilon, "not negative", (PROBLEM, 1), F(-1, 2)),
    (paper.N_k, "at most", (PROBLEM, 3, 4), 1),
    (paper.N_k, "at most", (PROBLEM, 1, 4), 0),
    (paper.N_k, "least such", (EDGE, 3, 3), 2),
    (paper.N_k, "least such", (EDGE, 2, 3), 2),
    (paper.N_k, "least such", (EDGE, 1, 3), 2),
    (paper.N_k, "least such", (LATE, 1, 4), 3),
    (
        paper.N_k,
        "least such",
        (paper.CountableProblem(le, lambda n: int(n == 0), lambda n: int(n == 0)), 1, 3),
        1,
    ),
    (paper.truncated, "(3)", (PROBLEM, 1, 1), dense([-1, 109], [0, 108])),
    (paper.truncated, "(4)", (PROBLEM, 1, 1), dense([108, 0], [108, 0])),
    (paper.truncated, "(5)", (PROBLEM, 1, 1), dense([1, 0], [0, 215])),
    (paper.framed, "sum to 1", (PROBLEM, chain(1)), (FRAME, measure(1), measure(216))),
    (paper.framed, "sum to 1", (PROBLEM, chain(1)), (FRAME, measure(216), measure(1))),
    (paper.framed, "negative", (PROBLEM, chain(1)), (FRAME, measure(-1), measure(1))),
    (paper.framed, "negative", (PROBLEM, chain(1)), (FRAME, measure(1), measure(-1))),
    (paper.lower_matrix, "negative", (PROBLEM, START), dense([-1])),
    (paper.approximant, "(3)", (PROBLEM, 1, 4), dense([-1, 109], [0, 108])),
    (paper.approximant, "(3)", (PROBLEM, 1, 4), dense([108, 0], [0, 107])),
    (paper.approximant, "(4)", (PROBLEM, 1, 4), dense([108, 0], [108, 0])),
    (paper.approximant, "(4)", (PROBLEM, 1, 4), dense([108, 0], [-1, 109])),
    (paper.approximant, "(5)", (PROBLEM, 1, 4), dense([1, 0], [0, 215])),
    (paper.approximant, "at most 1/k", (PROBLEM, 3, 4), dense([108, 0], [0, 108])),
    (from_below, "not negative", (0, F(1, 2)), F(-1, 2)),
    (from_below, "may stand for", (0, F(1, 2)), 1),
    (interval, "reaches up by the doubt", ON_DIAGONAL, (9, 13)),
    (interval, "starts at the inner entry", ON_DIAGONAL, (8, 12)),
]

# Each of these conditions is tried on both sides of its boundary.
# function, part of the description, right arguments, a result that just passes, one that just fails
BOUNDARIES = [
    (paper.approximant, "(4)", (PROBLEM, 1, 4), dense([1, 1], [0, 1]), dense([1, 1], [1, 1])),
    (paper.approximant, "at most 1/k", (EDGE, 3, 3), Matrix(2, {}), Matrix(1, {})),
    (paper.k_0, "at most ε", (le, 0, 1, F(1, 7)), 7, 6),
    (paper.k_0, "at most ε", (le, 0, 1, F(2, 15)), 8, 7),
    (paper.k_0, "has been taken", (le, 1, 5, F(1)), 25, 24),
    (paper.k_0, "least such", (le, 0, 1, F(1, 7)), 7, 8),
    (paper.k_0, "least such", (le, 0, 1, F(2, 15)), 8, 9),
    (paper.k_0, "least such", (le, 1, 50, F(1)), 2500, 2501),
    (paper.k_0, "least such", (le, 1, 50, F(1)), 2500, 2499),
    (paper.l1_bound, "covers the error", (COUNTS, 3, TWO_STEPS), 54, 53),
    (paper.l1_bound, "exceeds the error", (COUNTS, 3, TWO_STEPS), 54 + 55 * 54, 55 + 55 * 54),
    (paper.inner_bound, "covers the mass", (COUNTS, INNER), 25, 24),
    (paper.inner_bound, "exceeds the mass", (COUNTS, INNER), 25 + 6 * 27, 26 + 6 * 27),
    (from_below, "not negative", (F(7, 10), F(2, 5)), 0, F(-1, 100)),
    (from_below, "may stand for", (F(7, 10), F(2, 5)), F(1, 2), F(49, 100)),
    (from_below, "may stand for", (F(7, 10), F(2, 5)), F(7, 6), F(6, 5)),
    (from_below, "every smaller mass", (F(7, 10), F(2, 5)), F(1, 2), F(51, 100)),
    (interval, "no negative number", SMALL_ENTRY, (0, 14), (F(-1, 2), 14)),
    (interval, "contains the inner entry", UPWARDS, (40, 67), (41, 67)),
    (interval, "contains the inner entry", UPWARDS, (13, 40), (13, 39)),
    (interval, "reaches down", UPWARDS, (13, 67), (14, 67)),
    (interval, "reaches down", DOWNWARDS, (13, 67), (14, 67)),
    (interval, "reaches down", SMALL_ENTRY, (0, 14), (1, 14)),
    (interval, "reaches up by τ", UPWARDS, (13, 67), (13, 66)),
    (interval, "reaches up by τ", DOWNWARDS, (13, 67), (13, 66)),
    (interval, "reaches up by τ", SMALL_ENTRY, (0, 14), (0, 13)),
    (interval, "2τ wide", UPWARDS, (13, 67), (13, 68)),
    (interval, "2τ wide", DOWNWARDS, (13, 67), (12, 67)),
    (interval, "reaches up by the doubt", ON_DIAGONAL, (9, 12), (9, 11)),
    (interval, "starts at the inner entry", ON_DIAGONAL, (9, 12), (10, 12)),
]
POSTCONDITIONS += [
    (function, words, given, fails) for function, words, given, _, fails in BOUNDARIES
]

# These results are not the function's own, but the condition allows them.
# function, part of the description, right arguments, a result that passes
ALLOWED = [
    (from_below, "may stand for", (F(7, 10), F(2, 5)), F(7, 10)),
    (from_below, "every smaller mass", (F(7, 10), F(2, 5)), F(1, 3)),
    (interval, "reaches down", UPWARDS, (12, 67)),
    (interval, "reaches up by τ", UPWARDS, (13, 68)),
    (interval, "reaches up by τ", ON_DIAGONAL, (0, 0)),
    (interval, "reaches up by the doubt", ON_DIAGONAL, (F(9), F(12))),
    (interval, "starts at the inner entry", ON_DIAGONAL, (F(9), F(12))),
    (interval, "starts at the inner entry", DOWNWARDS, (13, 67)),
    (paper.inner_bound, "exceeds the mass", (COUNTS, dense([20, 0], [0, 10])), 70 + 4 * 67),
]
ALLOWED += [(function, words, given, passes) for function, words, given, passes, _ in BOUNDARIES]


def preconditions(function):
    checker = find_checker(function)
    if checker is None:
        return []
    return [contract for group in checker.__preconditions__ for contract in group]


def postconditions(function):
    checker = find_checker(function)
    return [] if checker is None else checker.__postconditions__


def described_as(contracts, words):
    (contract,) = [contract for contract in contracts if words in contract.description]
    return contract


def row_id(value):
    return value if isinstance(value, str) else getattr(value, "__name__", "")


def returning(result, function, contract, monkeypatch):
    """Return the function with a body that gives `result`, and with this postcondition alone.

    The others are taken off because several are implied by those that are checked before them.
    """
    checker, body = find_checker(function), inspect.unwrap(function)
    monkeypatch.setattr(checker, "__postconditions__", [contract])
    monkeypatch.setitem(body.__globals__, "RESULT", result)
    monkeypatch.setattr(body, "__code__", (lambda *_, **__: RESULT).__code__)  # noqa: F821
    return checker


@pytest.mark.parametrize(("function", "words", "arguments"), PRECONDITIONS, ids=row_id)
def test_bad_arguments_trip_the_precondition(function, words, arguments):
    with pytest.raises(ViolationError) as caught:
        function(*arguments)
    contract = described_as(preconditions(function), words)
    # With the place, a callee's precondition of the same wording cannot stand in for this one.
    assert f"{contract.location}:\n{contract.description}" in str(caught.value)


@pytest.mark.parametrize(("function", "words", "arguments", "wrong"), POSTCONDITIONS, ids=row_id)
def test_a_wrong_body_trips_the_postcondition(monkeypatch, function, words, arguments, wrong):
    contract = described_as(postconditions(function), words)
    with pytest.raises(ViolationError) as caught:
        returning(wrong, function, contract, monkeypatch)(*arguments)
    assert contract.description in str(caught.value)


@pytest.mark.parametrize(("function", "words", "arguments", "result"), ALLOWED, ids=row_id)
def test_an_allowed_result_passes(monkeypatch, function, words, arguments, result):
    contract = described_as(postconditions(function), words)
    assert returning(result, function, contract, monkeypatch)(*arguments) == result


def test_the_start_is_diagonal_by_value():
    contract = described_as(postconditions(paper.diagonal), "is diagonal")
    assert contract.condition(result=Matrix(301, {(300, int("300")): 1}))


def test_no_contract_is_left_out():
    tripped = [described_as(preconditions(row[0]), row[1]) for row in PRECONDITIONS]
    tripped += [described_as(postconditions(row[0]), row[1]) for row in POSTCONDITIONS]
    modules = (algorithm, bounds, countable, step)
    functions = {x for module in modules for x in vars(module).values() if inspect.isroutine(x)}
    every = [
        c for function in functions for c in preconditions(function) + postconditions(function)
    ]
    assert [contract.description for contract in every if contract not in tripped] == []
    assert len(every) == len(set(tripped))


def test_a_greedy_alpha_is_stopped_in_a_real_run(monkeypatch):
    terms = step.terms
    monkeypatch.setattr(step, "terms", lambda *arguments: terms(*arguments)[:2])
    monkeypatch.setattr(step, "S", inspect.unwrap(step.S))  # The cache must not keep wrong values.
    order, start = FiniteOrder(4, [(0, 2), (0, 3), (1, 3)]), Matrix(4, {(0, 0): 1, (1, 1): 1})
    with pytest.raises(ViolationError, match=r"\(12\) dominance"):
        paper.phi(order, measure(0, 0, 1, 1), start, 0, 3, 2)
