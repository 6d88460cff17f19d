"""Find the first step of a logged run that the algorithm would not take."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import lcm

from nawrotzki.engines import certified, checking, solving
from nawrotzki.engines.improving import rank
from nawrotzki.formats.runs import GivenRun
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.stepping.steps import Start, wrong_amount
from nawrotzki.support.text import compact, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, magnitude


def check_run(problem: Problem, run: GivenRun, canonical: bool, tolerance: Mass) -> Report:
    """After each step, the logged matrix must be within the tolerance of the exact run's, in ℓ¹."""
    unit = lcm(problem.unit, run.unit)
    ours, theirs, forgiven = unit // problem.unit, unit // run.unit, tolerance * unit
    exact, ahead = _Tally(problem, ours), _Tally(problem, 0)  # ahead: the logged minus the exact
    papers = _PapersMoves(problem, ours) if canonical else None
    alphas = certified.alphas(problem.core, problem.mu, problem.nu, run.pairs)
    for number, (pair, mass, alpha) in enumerate(
        zip(run.pairs, run.masses, alphas, strict=True), 1
    ):
        moved, due, found = mass * theirs, alpha * ours, list[Violation]()
        ahead.move(pair, moved - due)
        # No matrix shows what is logged from a point to itself.
        if ahead.norm > forgiven or (pair[0] == pair[1] and magnitude(moved) > forgiven):
            start = Start(problem, GivenMatrix(exact.matrix(), unit), pair, tolerance)
            found += wrong_amount(start, moved).violations
            if tolerance and 2 * magnitude(moved - due) <= forgiven:
                said = f"{found[-1]}. With the errors of earlier steps, that passes the tolerance"
                found[-1] = replace(found[-1], message=said)
        if papers and min(moved, due) > forgiven:
            found += papers.skipped(pair, exact, forgiven, unit)
        if found:
            return Report(
                tuple(replace(x, message=f"step {number:,}: {x}", step=number) for x in found)
            )
        exact.move(pair, due)
    for place, error in ahead.entries.items():
        exact.entries[place] += error
    end = GivenMatrix(exact.matrix(), unit)
    if canonical and tolerance:  # Without one, the steps have shown it.
        return solving.check_canonical(problem, end, tolerance, certify=True)
    return checking.check_answer(problem, end, tolerance)


class _Tally:
    """A matrix that starts as a multiple of the diagonal μ, and its ℓ¹ norm."""

    def __init__(self, problem: Problem, factor: int) -> None:
        self._size, self.norm = len(problem.order), factor * sum(problem.mu)
        self.entries: dict[Pair, Mass] = defaultdict(int)
        self.entries.update({(n, n): x * factor for n, x in enumerate(problem.mu) if x * factor})

    def move(self, pair: Pair, mass: Mass) -> None:
        for place, change in (((pair[0], pair[0]), -mass), (pair, mass)) if mass else ():
            self.norm += magnitude(self.entries[place] + change) - magnitude(self.entries[place])
            self.entries[place] += change

    def matrix(self) -> Matrix:
        return Matrix(self._size, {pair: x for pair, x in self.entries.items() if x})


class _PapersMoves:
    """The steps of the paper's enumeration that move mass, and how much of it a run has skipped."""

    def __init__(self, problem: Problem, factor: int) -> None:
        self._problem, self._factor, self._missed = problem, factor, list[tuple[Pair, Mass]]()
        self._moves = _papers_moves(problem)
        self._next = next(self._moves, None)

    def skipped(self, pair: Pair, done: _Tally, forgiven: Mass, unit: int) -> Iterator[Violation]:
        while self._next and rank(self._next[0]) < rank(pair):
            earlier, mass = self._next
            if (missing := mass * self._factor - done.entries.get(earlier, 0)) > 0:
                self._missed.append((earlier, missing))
            self._next = next(self._moves, None)
        if sum(missing for _, missing in self._missed) > forgiven:
            earlier, missing = max(self._missed, key=lambda x: x[1] > forgiven)
            a, b, c, d = (self._problem.order.points[n] for n in (*earlier, *pair))
            said = (
                f"(14) the paper's enumeration moves {compact(Fraction(missing, unit), 60)} from "
                f"{quoted(a)} to {quoted(b)} first, and only then comes to the pair from "
                f"{quoted(c)} to {quoted(d)}"
            )
            yield Violation("canonical", (a, b), Fraction(0), Fraction(missing, unit), said)


def _papers_moves(problem: Problem) -> Iterator[tuple[Pair, Mass]]:
    order, mu, nu = problem.core, problem.mu, problem.nu
    if isinstance(matrix := certified.paper_coupling(order, mu, nu), Matrix):
        pairs = sorted((pair for pair in matrix.support if pair[0] != pair[1]), key=rank)
        return ((pair, matrix[pair]) for pair in pairs)
    givers, takers = ([n for n in order.points if x[n] > y[n]] for x, y in ((mu, nu), (nu, mu)))
    pairs = sorted(product(givers, takers), key=rank)
    return (x for x in zip(pairs, certified.alphas(order, mu, nu, pairs), strict=True) if x[1])
