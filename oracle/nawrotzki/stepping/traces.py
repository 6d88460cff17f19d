"""Check the details of a trace, such as each step's terms and minimiser, on the reference."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

import nawrotzki_reference as paper
from nawrotzki.engines import literal
from nawrotzki.errors import LimitExceeded
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Violation
from nawrotzki.reading.given import (
    TERM_NAMES,
    GivenRun,
    StepDetails,
    TermName,
)
from nawrotzki.support.text import compact, listed, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, Points, magnitude


def wrong_details(problem: Problem, run: GivenRun, tolerance: Mass) -> list[Violation]:
    """Replay a trace on the reference, and return what is wrong in its first wrong step."""
    try:
        literal.prepare(problem.core, len(run.pairs))
    except LimitExceeded:
        raise LimitExceeded(
            "This trace is too large for the literal engine, which checks its details. Keep only "
            '"pair" and "alpha" in each step, or give [from, to, mass].'
        ) from None
    start = paper.diagonal(problem.mu)
    matrices = paper.iterate(problem.core, problem.nu, start, run.pairs, problem.unit)
    for i, (before, after) in enumerate(pairwise(matrices)):
        if i in run.details:
            step = _ReplayedStep(problem, i + 1, run.pairs[i], before, after, tolerance)
            violations = step.compare_with(run.details[i])
            if violations:
                return violations
    return []


class _ReplayedStep:
    """One step as the reference takes it, to compare with what a trace says about that step."""

    def __init__(
        self,
        problem: Problem,
        number: int,
        pair: Pair,
        before: Matrix,
        after: Matrix,
        tolerance: Mass,
    ) -> None:
        self._problem = problem
        self._number = number
        self._pair = pair
        self._before = before
        self._after = after
        self._allowed = tolerance * problem.unit
        n, m = pair
        self._is_strict = problem.core.less(n, m)
        columns = before.column_sums
        self._terms: dict[TermName, Mass] = {
            "excess": columns[n] - problem.nu[n],
            "deficit": problem.nu[m] - columns[m],
        }
        if self._is_strict:  # At any other pair there is no infimum.
            _, _, self._terms["infimum"] = paper.terms(problem.core, problem.nu, before, n, m)

    def compare_with(self, details: StepDetails) -> list[Violation]:
        violations: list[Violation] = []
        for name, stated in details.terms.items():
            violations += self._check_term(name, stated)
        if details.binding is not None:
            violations += self._check_binding(details.binding)
        if details.minimiser is not None:
            violations += self._check_minimiser(details.minimiser)
        if details.left_S is not None:
            violations += self._check_left_S(details.left_S)
        return violations

    def _check_term(self, name: TermName, stated: Mass) -> Iterator[Violation]:
        claim = f'"{name}" is {compact(stated, 60)}'
        if name not in self._terms:
            reason = "there is none, since the first point is not strictly below the second"
            yield self._violation(f"{claim}, but {reason}", Fraction(stated))
        elif magnitude(stated * self._problem.unit - self._terms[name]) > self._allowed:
            true = self._problem.value(self._terms[name])
            message = f"{claim}, but Definition 7 gives {compact(true, 60)}"
            yield self._violation(message, Fraction(stated), true)

    def _check_binding(self, stated: frozenset[TermName]) -> Iterator[Violation]:
        """The binding terms are the least ones. Under a tolerance, rounding may break their tie."""
        least: list[TermName] = []
        if self._is_strict:
            ceiling = min(self._terms.values()) + self._allowed
            least = [name for name in TERM_NAMES if self._terms[name] <= ceiling]
        names_part_of_a_tie = self._allowed > 0 and bool(stated) and stated <= set(least)
        if stated != set(least) and not names_part_of_a_tie:
            named = [name for name in TERM_NAMES if name in stated]
            yield self._violation(
                f'"binding" is {listed(named)}, but the least terms are {listed(least)}'
            )

    def _check_minimiser(self, stated: Points) -> Iterator[Violation]:
        """Any set of 𝓡(n, m) that attains the infimum is right, not only the smallest."""
        problem = self._problem
        claim = f'"minimiser" is {listed(problem.named(stated))}'
        if not self._is_strict:
            if stated:
                yield self._violation(f"{claim}, but this step has no infimum")
            return
        if stated not in paper.R_nm(problem.core, *self._pair):
            yield self._violation(
                f"{claim}, which is not an upward closed set that holds the second point and not "
                "the first"
            )
            return
        slack = paper.slack(problem.nu, self._before, stated)
        if slack - self._terms["infimum"] > self._allowed:
            actual, infimum = problem.value(slack), problem.value(self._terms["infimum"])
            message = (
                f"{claim}, which has the slack {compact(actual, 60)}, but the infimum is "
                f"{compact(infimum, 60)}"
            )
            yield self._violation(message, actual, infimum)

    def _check_left_S(self, stated: frozenset[Pair]) -> Iterator[Violation]:
        left = self._S(self._before) - self._S(self._after)
        if stated != left:
            yield self._violation(
                f'"left_S" is {self._pairs(stated)}, but the pairs that left S are '
                f"{self._pairs(left)}"
            )

    def _S(self, matrix: Matrix) -> frozenset[Pair]:
        """Return S. Under a tolerance, a pair counts only if its α is above the tolerance."""
        order, nu = self._problem.core, self._problem.nu
        pairs = paper.S(order, nu, matrix)
        if self._allowed == 0:
            return pairs
        return frozenset(
            (n, m) for n, m in pairs if paper.alpha(order, nu, matrix, n, m) > self._allowed
        )

    def _pairs(self, pairs: Iterable[Pair]) -> str:
        points = self._problem.order.points
        shown = [f"({quoted(points[n])}, {quoted(points[m])})" for n, m in sorted(pairs)]
        return "{" + ", ".join(shown) + "}"

    def _violation(
        self, message: str, actual: Fraction | None = None, expected: Fraction | None = None
    ) -> Violation:
        place = tuple(self._problem.order.points[n] for n in self._pair)
        numbered = f"step {self._number:,}: {message}"
        return Violation("trace", place, actual, expected, numbered, step=self._number)
