"""Put an answer to the independent checker, and word what it finds."""

from fractions import Fraction
from math import lcm

from nawrotzki.model.answers import Answer, GivenMatrix
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import Finding, Mass, Matrix, Measure, check_coupling, check_refusal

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
    forgiven = []
    if isinstance(answer, GivenMatrix):
        unit = lcm(problem.unit, answer.unit)
        mu, nu = (scaled(side, unit // problem.unit) for side in (problem.mu, problem.nu))
        matrix = scaled_matrix(answer.matrix, unit // answer.unit)
        findings = check_coupling(problem.core, mu, nu, matrix, unit, tolerance * unit)
    else:
        unit = problem.unit
        gap = None if answer.gap is None else answer.gap * unit
        findings = check_refusal(
            problem.core, problem.mu, problem.nu, answer.upset, gap, tolerance * unit
        )
        if tolerance and not findings:
            forgiven = check_refusal(problem.core, problem.mu, problem.nu, answer.upset)
    return Report(*(tuple(_violation(problem, x, unit) for x in xs) for xs in (findings, forgiven)))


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


def scaled(measure: Measure, factor: int) -> Measure:
    return measure if factor == 1 else Measure([mass * factor for mass in measure])


def scaled_matrix(matrix: Matrix, factor: int) -> Matrix:
    if factor == 1:
        return matrix
    return Matrix(matrix.size, {pair: mass * factor for pair, mass in matrix.entries.items()})


def _violation(problem: Problem, finding: Finding, unit: int) -> Violation:
    place = tuple(problem.order.points[n] for n in finding.place)
    actual, expected = Fraction(finding.actual, unit), Fraction(finding.expected, unit)
    message = _WORDING[finding.clause].format(
        *map(quoted, place), actual=exact(actual), expected=exact(expected)
    )
    if finding.clause == "upward-closed":
        return Violation(finding.clause, place, None, None, message)
    return Violation(finding.clause, place, actual, expected, message)
