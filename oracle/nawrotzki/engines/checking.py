"""Put an answer to the independent checker, and word what it finds."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from operator import index
from typing import Any, cast

from nawrotzki.model.answers import Answer, GivenMatrix
from nawrotzki.model.problem import Problem
from nawrotzki.model.problem import scaled as scaled
from nawrotzki.model.results import Report, Violation
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import (
    Finding,
    FiniteOrder,
    Mass,
    Matrix,
    Pair,
    check_coupling,
    check_flow,
    check_refusal,
)

_WORDING = {
    "nonnegative": "(3) the entry from {0} to {1} is negative: {actual}",
    "total": "(3) the entries sum to {actual}, not 1",
    "support": "(4) mass {actual} moves from {0} to {1}, but {0} is not below {1}",
    "row": "(5) row {0} sums to {actual}, but mu there is {expected}",
    "column": "(6) column {0} sums to {actual}, but nu there is {expected}",
    "upward-closed": "(2) the set is not upward closed: it holds {0} but not {1}, which is above",
    "gap": "(2) the set has no positive gap: mu gives it {actual} and nu gives it {expected}",
    "stated-gap": "(2) the stated gap is {actual}, but mu minus nu on the set is {expected}",
}


def check_answer(problem: Problem, answer: Answer, tolerance: Mass = 0) -> Report:
    order, forgiven = problem.core, []
    if type(order) is not FiniteOrder:  # A small order needs no help, and no NumPy.
        from nawrotzki.engines import related

        order = related.Guided(cast("Any", order))
    if isinstance(answer, GivenMatrix):
        unit = lcm(problem.unit, answer.unit)
        mu, nu = (scaled(side, unit // problem.unit) for side in (problem.mu, problem.nu))
        matrix = scaled_matrix(answer.matrix, unit // answer.unit)
        findings = check_coupling(order, mu, nu, matrix, unit, tolerance * unit)
    else:
        unit = problem.unit
        gap = None if answer.gap is None else answer.gap * unit
        findings = check_refusal(order, problem.mu, problem.nu, answer.upset, gap, tolerance * unit)
        if tolerance and not findings:
            forgiven = check_refusal(order, problem.mu, problem.nu, answer.upset)
    worded = (tuple(_violation(problem, x, unit) for x in xs) for xs in (findings, forgiven))
    return Report(next(worded), next(worded))


def flow_findings(problem: Problem, arcs: Any, amounts: Any) -> list[Finding]:
    """Check a flow in Python's integers. It names its pairs by place, so they are the order's."""
    from nawrotzki.model.packed import arcs_of

    pairs = _Zipped(*(ends[arcs].data for ends in arcs_of(problem.core)))
    return check_flow(pairs, problem.mu, problem.nu, list(map(index, amounts.tolist())))


class _Zipped(Sequence[Pair]):
    """Two columns as a list of pairs, without a tuple in memory for each."""

    def __init__(self, lower: Sequence[int], upper: Sequence[int]) -> None:
        self._lower, self._upper = lower, upper

    def __len__(self) -> int:
        return len(self._lower)

    def __getitem__(self, i: Any) -> Any:
        return self._lower[i], self._upper[i]

    def __iter__(self) -> Iterator[Pair]:
        return zip(self._lower, self._upper, strict=True)


def differences(
    problem: Problem, given: GivenMatrix, right: GivenMatrix, tolerance: Mass, name: str
) -> Report:
    """Each entry at which two matrices differ, unless they are within the tolerance in ℓ¹."""
    unit = lcm(given.unit, right.unit)
    ours, theirs = (scaled_matrix(x.matrix, unit // x.unit) for x in (right, given))
    places = sorted(p for p in {*ours.entries, *theirs.entries} if ours[p] != theirs[p])
    if sum(max(ours[p] - theirs[p], theirs[p] - ours[p]) for p in places) <= tolerance * unit:
        return Report(())
    violations = []
    for n, m in places:
        a, b = problem.order.points[n], problem.order.points[m]
        actual, expected = Fraction(theirs[n, m], unit), Fraction(ours[n, m], unit)
        message = (
            f"the entry from {quoted(a)} to {quoted(b)} is {exact(actual)}, "
            f"but {name} has {exact(expected)}"
        )
        violations.append(Violation("canonical", (a, b), actual, expected, message))
    return Report(tuple(violations))


def scaled_matrix(matrix: Matrix, factor: int) -> Matrix:
    if factor == 1:
        return matrix
    return Matrix(matrix.size, {pair: mass * factor for pair, mass in matrix.entries.items()})


def after_moves(matrix: Matrix, moves: dict[Pair, Mass]) -> Matrix:
    """The matrix after each mass has gone from (n, n) to its pair (n, m). No zero is stored."""
    entries = dict(matrix.entries)
    for (n, m), mass in moves.items():
        entries[n, n] = entries.get((n, n), 0) - mass
        entries[n, m] = entries.get((n, m), 0) + mass
    return Matrix(matrix.size, {pair: mass for pair, mass in entries.items() if mass})


def _violation(problem: Problem, finding: Finding, unit: int) -> Violation:
    place = tuple(problem.order.points[n] for n in finding.place)
    actual, expected = Fraction(finding.actual, unit), Fraction(finding.expected, unit)
    message = _WORDING[finding.clause].format(
        *map(quoted, place), actual=exact(actual), expected=exact(expected)
    )
    if finding.clause == "upward-closed":
        return Violation(finding.clause, place, None, None, message)
    return Violation(finding.clause, place, actual, expected, message)
