"""Show that a coupling is not the canonical one, without trusting our own matrix to be that.

By A and B of docs/bounds.md, the canonical coupling has the largest possible diagonal, and none of
its entries can be raised at the cost of later pairs alone. So it is enough to show a smaller
diagonal, or a cycle that raises an entry in that way. Our matrix only suggests where to look.
"""

from collections import defaultdict
from fractions import Fraction
from math import lcm

from nawrotzki.engines.checking import check_answer, in_unit, scaled_matrix
from nawrotzki.errors import InternalError
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.support.text import exact, listed, quoted
from nawrotzki_contracts import Matrix, Pair
from nawrotzki_contracts.masses import stored

_OUR_FAULT = "This program's canonical coupling differs from the answer, but is no better."


def rank(pair: Pair) -> int:
    """Return the pair's place in the paper's enumeration, counting from 0."""
    n, m = pair
    N = max(n, m)
    place_of_corner = N * N + N  # the place of (N, N)
    return place_of_corner + (n - m if N % 2 == 1 else m - n)


def why_not_canonical(problem: Problem, answer: GivenMatrix, ours: Matrix) -> Report:
    """Explain why a valid coupling that differs from `ours` is not the canonical one."""
    unit = lcm(problem.unit, answer.unit)
    theirs = GivenMatrix(in_unit(answer, unit), unit)
    if too_small := _small_diagonal_entries(problem, theirs):
        return Report(tuple(too_small))
    return Report((_improvable_entry(problem, theirs, scaled_matrix(ours, unit // problem.unit)),))


def _small_diagonal_entries(problem: Problem, theirs: GivenMatrix) -> list[Violation]:
    factor = theirs.unit // problem.unit
    violations = []
    for n, largest in enumerate(map(min, problem.mu, problem.nu)):
        if theirs.matrix[n, n] != largest * factor:
            expected = problem.value(largest)
            reason = f"the canonical coupling has {exact(expected)}"
            violations.append(_violation(problem, theirs, (n, n), expected, reason))
    return violations


def _improvable_entry(problem: Problem, theirs: GivenMatrix, ours: Matrix) -> Violation:
    """Build a valid coupling that is larger at the first pair where it differs from theirs."""
    matrix = theirs.matrix
    raised, lowered = _shortest_cycle(matrix, ours)
    amount = min(matrix[pair] for pair in lowered)
    changes = {pair: matrix[pair] + amount for pair in raised}
    changes |= {pair: matrix[pair] - amount for pair in lowered}
    better = GivenMatrix(Matrix(matrix.size, {**matrix.entries, **changes}), theirs.unit)
    first = min(changes, key=rank)
    keeps_diagonal = all(n != m for n, m in changes)
    if not (keeps_diagonal and changes[first] > matrix[first] and check_answer(problem, better)):
        raise InternalError(_OUR_FAULT)

    def in_words(pairs: list[Pair]) -> str:
        points = problem.order.points
        return listed([(points[n], points[m]) for n, m in pairs])

    reason = (
        "it can grow at the cost of later pairs alone, as no entry of the canonical coupling can: "
        f"add {exact(Fraction(amount, theirs.unit))} at {in_words(raised)}, "
        f"and take it from {in_words(lowered)}"
    )
    return _violation(problem, theirs, first, None, reason)


def _violation(
    problem: Problem, theirs: GivenMatrix, pair: Pair, expected: Fraction | None, reason: str
) -> Violation:
    lower, upper = (problem.order.points[n] for n in pair)
    actual = Fraction(theirs.matrix[pair], theirs.unit)
    message = f"the entry from {quoted(lower)} to {quoted(upper)} is {exact(actual)}, but {reason}"
    return Violation("canonical", (lower, upper), actual, expected, message)


def _shortest_cycle(theirs: Matrix, ours: Matrix) -> tuple[list[Pair], list[Pair]]:
    """Return the pairs to raise and the pairs to lower, on a cycle through the first difference.

    The cycle goes up along pairs where our entry is larger, and down where theirs is.
    """
    differing = [pair for pair in stored(theirs, ours) if theirs[pair] != ours[pair]]
    first_giver, first_taker = min(differing, key=rank)
    next_points = defaultdict(list)
    for n, m in differing:
        if ours[n, m] > theirs[n, m]:
            next_points[n].append(m)
        else:
            next_points[m].append(n)

    # Search breadth first for a way from the first pair's taker back to its giver.
    came_from = {first_taker: first_giver}
    queue = [first_taker]
    for point in queue:
        for neighbour in next_points[point]:
            if neighbour not in came_from:
                came_from[neighbour] = point
                queue.append(neighbour)
    if first_giver not in came_from:
        raise InternalError(_OUR_FAULT)

    backwards = [first_giver]
    while backwards[-1] != first_taker:
        backwards.append(came_from[backwards[-1]])
    givers, takers = backwards[::2], backwards[1::2]
    raised = list(zip(givers, [first_taker, *takers], strict=False))
    lowered = list(zip(givers, takers, strict=False))
    return raised, lowered
