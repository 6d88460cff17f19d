"""Put an answer to the independent checker, and turn what it finds into messages."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from operator import index
from typing import TYPE_CHECKING, NamedTuple, cast, overload

from nawrotzki.model.problem import Problem, scaled
from nawrotzki.model.results import Report, Violation
from nawrotzki.reading.given import Answer, GivenMatrix, GivenRefusal
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import (
    Finding,
    FiniteOrder,
    Mass,
    Matrix,
    Pair,
    Points,
    check_coupling,
    check_flow,
    check_refusal,
    distance,
)
from nawrotzki_contracts.masses import stored

if TYPE_CHECKING:  # These load NumPy, which a small problem does not need.
    from nawrotzki.engines.flow.maxflow import Flow
    from nawrotzki.model.packed import PackedOrder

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


class Terms(NamedTuple):
    """α at a pair (n, m), with the terms of Definition 7. Unless n ≺ m, there is no infimum."""

    alpha: Mass
    excess: Mass
    deficit: Mass
    infimum: Mass | None
    minimiser: Points  # a set in 𝓡(n, m) whose slack is the infimum

    def binding(self) -> list[str]:
        """Name the terms that are least."""
        if self.infimum is None:
            return []
        by_name = {"excess": self.excess, "deficit": self.deficit, "infimum": self.infimum}
        return [name for name, term in by_name.items() if term == min(by_name.values())]


def check_answer(problem: Problem, answer: Answer, tolerance: Mass = 0) -> Report:
    """Check that an answer is a coupling, or a witness, for the problem."""
    order = _order_for_the_checker(problem)
    if isinstance(answer, GivenMatrix):
        return _check_matrix(problem, order, answer, tolerance)
    return _check_witness(problem, order, answer, tolerance)


def _order_for_the_checker(problem: Problem) -> FiniteOrder:
    if type(problem.core) is FiniteOrder:
        return problem.core
    from nawrotzki.engines.related import GuidedOrder

    return GuidedOrder(cast("PackedOrder", problem.core))


def _check_matrix(
    problem: Problem, order: FiniteOrder, answer: GivenMatrix, tolerance: Mass
) -> Report:
    unit = lcm(problem.unit, answer.unit)
    mu = scaled(problem.mu, unit // problem.unit)
    nu = scaled(problem.nu, unit // problem.unit)
    findings = check_coupling(order, mu, nu, in_unit(answer, unit), unit, tolerance * unit)
    return Report(_violations(problem, findings, unit))


def _check_witness(
    problem: Problem, order: FiniteOrder, answer: GivenRefusal, tolerance: Mass
) -> Report:
    mu, nu, unit = problem.mu, problem.nu, problem.unit
    stated_gap = None if answer.gap is None else answer.gap * unit
    findings = check_refusal(order, mu, nu, answer.upset, stated_gap, tolerance * unit)
    forgiven = []
    if tolerance and not findings:
        forgiven = check_refusal(order, mu, nu, answer.upset)
    return Report(_violations(problem, findings, unit), _violations(problem, forgiven, unit))


def _violations(problem: Problem, findings: list[Finding], unit: int) -> tuple[Violation, ...]:
    """Restate the checker's findings with the user's labels, and with masses as fractions."""
    violations = []
    for finding in findings:
        place = tuple(problem.order.points[n] for n in finding.place)
        actual, expected = Fraction(finding.actual, unit), Fraction(finding.expected, unit)
        message = _WORDING[finding.clause].format(
            *map(quoted, place), actual=exact(actual), expected=exact(expected)
        )
        if finding.clause == "upward-closed":  # This clause is not about masses.
            violations.append(Violation(finding.clause, place, None, None, message))
        else:
            violations.append(Violation(finding.clause, place, actual, expected, message))
    return tuple(violations)


def flow_findings(problem: Problem, flow: "Flow") -> list[Finding]:
    """Check that a flow turns μ into ν, in Python's integers, which cannot overflow.

    The flow names its pairs by their places in the order's own list, so it cannot invent a pair.
    """
    from nawrotzki.model.packed import arcs_of

    lower, upper = arcs_of(problem.core)
    pairs = _PairsFromColumns(lower[flow.arcs].data, upper[flow.arcs].data)
    amounts = list(map(index, flow.amounts.tolist()))  # `index` refuses a float.
    return check_flow(pairs, problem.mu, problem.nu, amounts)


class _PairsFromColumns(Sequence[Pair]):
    """Presents two columns as a list of pairs, without keeping a tuple in memory for each."""

    def __init__(self, lower: Sequence[int], upper: Sequence[int]) -> None:
        self._lower, self._upper = lower, upper

    def __len__(self) -> int:
        return len(self._lower)

    @overload
    def __getitem__(self, place: int) -> Pair: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Pair]: ...
    def __getitem__(self, place: int | slice) -> Pair | Sequence[Pair]:
        if isinstance(place, slice):
            return _PairsFromColumns(self._lower[place], self._upper[place])
        return self._lower[place], self._upper[place]

    def __iter__(self) -> Iterator[Pair]:
        return zip(self._lower, self._upper, strict=True)


def differences(
    problem: Problem, given: GivenMatrix, right: GivenMatrix, tolerance: Mass, name: str
) -> Report:
    """Report each entry at which two matrices differ, unless they are within the tolerance in ℓ¹.

    `name` is what the messages call the right matrix.
    """
    unit = lcm(given.unit, right.unit)
    ours, theirs = in_unit(right, unit), in_unit(given, unit)
    if distance(ours, theirs) <= tolerance * unit:
        return Report(())
    violations = []
    for n, m in stored(ours, theirs):
        if ours[n, m] == theirs[n, m]:
            continue
        lower, upper = problem.order.points[n], problem.order.points[m]
        actual, expected = Fraction(theirs[n, m], unit), Fraction(ours[n, m], unit)
        message = (
            f"the entry from {quoted(lower)} to {quoted(upper)} is {exact(actual)}, "
            f"but {name} has {exact(expected)}"
        )
        violations.append(Violation("canonical", (lower, upper), actual, expected, message))
    return Report(tuple(violations))


def in_unit(given: GivenMatrix, unit: int) -> Matrix:
    """Express a matrix in another unit, which is a multiple of its own."""
    return scaled_matrix(given.matrix, unit // given.unit)


def scaled_matrix(matrix: Matrix, factor: int) -> Matrix:
    """Multiply every entry by the factor."""
    if factor == 1:
        return matrix
    return Matrix(matrix.size, {pair: mass * factor for pair, mass in matrix.entries.items()})


def after_moves(matrix: Matrix, moves: Mapping[Pair, Mass]) -> Matrix:
    """Move each mass from the entry (n, n) to its pair (n, m). The result stores no zero."""
    entries = dict(matrix.entries)
    for (n, m), mass in moves.items():
        entries[n, n] = entries.get((n, n), 0) - mass
        entries[n, m] = entries.get((n, m), 0) + mass
    return Matrix(matrix.size, {pair: mass for pair, mass in entries.items() if mass})
