"""Show that a coupling is not the canonical one, without trusting ours to be.

By A and B of docs/bounds.md the canonical coupling has the largest diagonal, and no cycle can raise
one of its entries at the cost of later pairs alone. Our matrix only suggests where to look.
"""

from collections import defaultdict
from fractions import Fraction
from math import lcm

from nawrotzki.engines.checking import check_answer, scaled_matrix
from nawrotzki.errors import InternalError
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.support.text import exact, listed, quoted
from nawrotzki_contracts import Matrix, Pair
from nawrotzki_contracts.masses import stored

_FAULT = "This program's canonical coupling differs from the answer, but is no better."


def rank(pair: Pair) -> int:
    """The pair's place in the paper's enumeration."""
    (n, m), N = pair, max(pair)
    return N * N + N + (n - m if N % 2 else m - n)


def improvement(problem: Problem, answer: GivenMatrix, ours: Matrix) -> Report:
    """Why a valid coupling that differs from `ours` is not canonical."""
    unit = lcm(problem.unit, answer.unit)
    theirs, factor = scaled_matrix(answer.matrix, unit // answer.unit), unit // problem.unit

    def violation(pair: Pair, expected: Fraction | None, why: str) -> Violation:
        a, b = (problem.order.points[n] for n in pair)
        actual = Fraction(theirs[pair], unit)
        message = f"the entry from {quoted(a)} to {quoted(b)} is {exact(actual)}, but {why}"
        return Violation("canonical", (a, b), actual, expected, message)

    if lowered := [
        violation((n, n), x := problem.value(most), f"the canonical coupling has {exact(x)}")
        for n, most in enumerate(map(min, problem.mu, problem.nu))
        if theirs[n, n] != most * factor
    ]:
        return Report(tuple(lowered))
    raised, cut = _cycle(theirs, scaled_matrix(ours, factor))
    amount = min(theirs[pair] for pair in cut)
    changes = {p: theirs[p] + amount for p in raised} | {p: theirs[p] - amount for p in cut}
    better = GivenMatrix(Matrix(theirs.size, {**theirs.entries, **changes}), unit)
    first = min(changes, key=rank)
    valid = all(n != m for n, m in changes) and check_answer(problem, better)
    if not (valid and changes[first] > theirs[first]):
        raise InternalError(_FAULT)
    points = problem.order.points
    up, down = (listed([(points[n], points[m]) for n, m in side]) for side in (raised, cut))
    why = (
        f"it can grow at the cost of later pairs alone, as no entry of the canonical coupling can: "
        f"add {exact(Fraction(amount, unit))} at {up}, and take it from {down}"
    )
    return Report((violation(first, None, why),))


def _cycle(theirs: Matrix, ours: Matrix) -> tuple[list[Pair], list[Pair]]:
    """The pairs to raise and to lower on a shortest cycle through the first that differs."""
    differing = [pair for pair in stored(theirs, ours) if theirs[pair] != ours[pair]]
    start, end = min(differing, key=rank)
    onwards = defaultdict(list)
    for n, m in differing:
        a, b = (n, m) if ours[n, m] > theirs[n, m] else (m, n)
        onwards[a].append(b)
    before, queue = {end: start}, [end]
    for a in queue:
        fresh = [b for b in onwards[a] if b not in before]
        before.update(dict.fromkeys(fresh, a))
        queue += fresh
    if start not in before:
        raise InternalError(_FAULT)
    walk = [start]
    while walk[-1] != end:
        walk.append(before[walk[-1]])
    givers, takers = walk[::2], walk[1::2]
    return list(zip(givers, [end, *takers], strict=False)), list(zip(givers, takers, strict=False))
