"""Each contract of the reference is tripped: by a wrong result, or by arguments that break it."""

import inspect
from fractions import Fraction as F
from operator import le

import pytest
from icontract import ViolationError
from icontract._checkers import find_checker

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Matrix
from nawrotzki_reference import step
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


def steps(mu, nu, pairs=((0, 1),)):
    return TWO, measure(*mu), measure(*nu), pairs, 4


# function, part of the description, arguments
PRECONDITIONS = [
    (paper.R_nm, "n ≺ m", (TWO, 1, 0)),
    (paper.phi, "no mass of ν is negative", (TWO, measure(-1, 2), dense([1, 0], [0, 0]), 0, 1)),
    (paper.phi, "no entry is negative before", (TWO, HIGH, dense([5, 0], [0, -1]), 0, 1, 4)),
    (paper.phi, "sum to 1 before", (TWO, HIGH, START, 0, 1)),
    (paper.phi, "diagonal before", (TWO, HIGH, dense([1, 0], [3, 0]), 0, 1, 4)),
    (paper.nawrotzki, "no mass of μ", steps([5, -1], HIGH)),
    (paper.nawrotzki, "no mass of ν", steps(LOW, [-1, 5])),
    (paper.nawrotzki, "μ sums to 1", steps([3, 0], HIGH)),
    (paper.nawrotzki, "ν sums to 1", steps(LOW, [0, 5])),
    (paper.nawrotzki, "ν dominates μ", steps(HIGH, LOW)),
    (paper.nawrotzki, "covers ≺", steps(LOW, HIGH, [(1, 0)])),
    (paper.violating_set, "(2) fails", (TWO, LOW, HIGH)),
    (paper.iterate, "first step", (TWO, measure(-1, 5), START, [(0, 1)], 4)),
    (paper.iterate, "first step", (TWO, HIGH, START, [(0, 1)])),
    (paper.iterate, "first step", (TWO, HIGH, dense([1, 0], [3, 0]), [(0, 1), (0, 1)], 4)),
    (paper.restriction, "each point once", (le, [3, 3])),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, Matrix(0, {}))),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, Matrix(-1, {}))),
    (paper.lower_matrix, "has a diagonal", (PROBLEM, dense([F(-1, 2), 0], [0, 1]))),
    (paper.R_L, "are in L", (le, frozenset({0}), 0, 1)),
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
]


def contracts(function):
    checker = find_checker(function)
    if checker is None:
        return [], []
    return [c for group in checker.__preconditions__ for c in group], checker.__postconditions__


def named(listed, words):
    (contract,) = [c for c in listed if words in c.description]
    return contract


def name(value):
    return value if isinstance(value, str) else getattr(value, "__name__", "")


@pytest.mark.parametrize(("function", "words", "arguments"), PRECONDITIONS, ids=name)
def test_bad_arguments_trip_the_precondition(function, words, arguments):
    with pytest.raises(ViolationError) as caught:
        function(*arguments)
    assert named(contracts(function)[0], words).description in str(caught.value)


@pytest.mark.parametrize(("function", "words", "arguments", "wrong"), POSTCONDITIONS, ids=name)
def test_a_wrong_body_trips_the_postcondition(monkeypatch, function, words, arguments, wrong):
    """The contract stands alone here, because several are implied by those checked before them."""
    contract, checker = named(contracts(function)[1], words), find_checker(function)
    body = inspect.unwrap(function)
    monkeypatch.setattr(checker, "__postconditions__", [contract])
    monkeypatch.setitem(body.__globals__, "WRONG", wrong)
    monkeypatch.setattr(body, "__code__", (lambda *_, **__: WRONG).__code__)  # noqa: F821
    with pytest.raises(ViolationError) as caught:
        checker(*arguments)
    assert contract.description in str(caught.value)


def test_the_start_is_diagonal_by_value():
    contract = named(contracts(paper.diagonal)[1], "is diagonal")
    assert contract.condition(result=Matrix(301, {(300, int("300")): 1}))


def test_no_contract_is_left_out():
    tripped = {id(named(contracts(row[0])[0], row[1])) for row in PRECONDITIONS}
    tripped |= {id(named(contracts(row[0])[1], row[1])) for row in POSTCONDITIONS}
    functions = [x for x in vars(paper).values() if callable(x) and not isinstance(x, type)]
    every = [c for function in functions for group in contracts(function) for c in group]
    assert [c.description for c in every if id(c) not in tripped] == []
    assert len(every) == len(tripped)


def test_a_greedy_alpha_is_stopped_in_a_real_run(monkeypatch):
    terms = step.terms
    monkeypatch.setattr(step, "terms", lambda *arguments: terms(*arguments)[:2])
    monkeypatch.setattr(step, "S", inspect.unwrap(step.S))  # The cache must not keep wrong values.
    order, start = FiniteOrder(4, [(0, 2), (0, 3), (1, 3)]), Matrix(4, {(0, 0): 1, (1, 1): 1})
    with pytest.raises(ViolationError, match=r"\(12\) dominance"):
        paper.phi(order, measure(0, 0, 1, 1), start, 0, 3, 2)
