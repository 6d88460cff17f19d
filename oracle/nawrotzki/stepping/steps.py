"""Hold one step to Φ, and explain a wrong one by the invariants that it breaks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import lcm
from typing import Any

from nawrotzki.engines.checking import after_moves, scaled_matrix
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.couplings import read_matrix
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.listings import row_of
from nawrotzki.model.problem import Problem, scaled
from nawrotzki.model.results import Report, Violation
from nawrotzki.stepping.states import State
from nawrotzki.support.text import compact, listed, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, distance, magnitude
from nawrotzki_contracts.masses import stored
from nawrotzki_proofs.notation import TERMS


@dataclass(frozen=True)
class Start:
    """What a step starts from. Only the order and ν of the problem count."""

    problem: Problem
    before: GivenMatrix
    pair: Pair
    tolerance: Mass

    @classmethod
    def read(cls, order: Any, nu: object, before: object, pair: object, tolerance: Mass) -> "Start":
        """Raises `InvalidInput` unless the preconditions of Proposition 10 hold."""
        problem = Problem.of_one(order, nu, "nu", tolerance)
        ends = row_of(pair, "pair", "two points, (from, to)", 2)
        n, m = (problem.labels.number(point, "pair") for point in ends)
        start = cls(problem, read_matrix(problem.labels, before, "before"), (n, m), tolerance)
        words = _Words(start, start.before)
        for found in words.preconditions(words.before):
            raise InvalidInput(f"The matrix before the step breaks {found.message}.")
        return start

    def judge(self, after: GivenMatrix) -> Report:
        """By Proposition 10 a right step keeps every invariant, so only a wrong one is searched."""
        words = _Words(self, after)
        return Report(tuple(words.explanation()) if words.error > words.forgiven else ())


def wrong_amount(start: Start, moved: int) -> Report:
    """A logged step that moved `moved` parts of its matrix's unit, and is known to be wrong."""
    after = GivenMatrix(after_moves(start.before.matrix, {start.pair: moved}), start.before.unit)
    return Report(tuple(_Words(start, after).explanation(Fraction(moved, after.unit))))


class _Words:
    """Both matrices over one unit, and the violations that they show."""

    def __init__(self, start: Start, after: GivenMatrix) -> None:
        self.problem, self.pair = start.problem, start.pair
        self.unit = unit = lcm(start.problem.unit, start.before.unit, after.unit)
        self.forgiven = start.tolerance * unit
        nu = scaled(start.problem.nu, unit // start.problem.unit)
        self.before, self.after = (
            State(start.problem.core, nu, scaled_matrix(x.matrix, unit // x.unit))
            for x in (start.before, after)
        )

    @cached_property
    def alpha(self) -> Mass:
        return self.before.alpha(*self.pair)

    @cached_property
    def right(self) -> Matrix:
        return after_moves(self.before.matrix, {self.pair: self.alpha})

    @cached_property
    def error(self) -> Mass:
        return distance(self.right, self.after.matrix)

    def explanation(self, logged: Fraction | None = None) -> Iterator[Violation]:
        yield from self.preconditions(self.after)
        yield from self._dominance()
        yield from self._shrinking()
        yield self._step(logged)

    def preconditions(self, state: State) -> Iterator[Violation]:
        """(10) and (11). As in `check`, errors that add up to the tolerance are forgiven."""
        matrix = state.matrix
        negative = {pair: x for pair, x in sorted(matrix.entries.items()) if x < 0}
        for pair, x in negative.items() if -sum(negative.values()) > self.forgiven else ():
            said = f"(10) the entry {self._from_to(pair)} is negative: {self._mass(x)}"
            yield self._found("nonnegative", pair, x, 0, said)
        if magnitude((total := sum(matrix.values())) - self.unit) > self.forgiven:
            said = f"(10) the entries sum to a total of {self._mass(total)}, not 1"
            yield self._found("total", (), total, self.unit, said)
        givers, takers = state.ends(self.forgiven)
        sums = matrix.column_sums
        mixed = [n for n in givers if magnitude(sums[n] - matrix[n, n]) > self.forgiven]
        found = {pair[0]: pair for pair, _ in state.in_S(product(mixed, takers), self.forgiven)}
        for n, pair in found.items():
            said = (
                f"(11) column {self._point(n)} sums to {self._mass(sums[n])}, but its diagonal "
                f"entry is {self._mass(matrix[n, n])}, and S has the pair {self._from_to(pair)}"
            )
            yield self._found("diagonal", pair, sums[n], matrix[n, n], said)

    def _dominance(self) -> Iterator[Violation]:
        gap = self.after.gap(R := self.after.worst_set())
        if gap > self.forgiven >= self.before.gap(self.before.worst_set()):
            wanted = self.after.nu.of(R)
            said = (
                f"(12) dominance is lost: the columns give the upward closed set {self._set(R)} "
                f"{self._mass(wanted + gap)}, but nu gives it {self._mass(wanted)}, a gap of "
                f"{self._mass(gap)}"
            )
            yield self._found("dominance", sorted(R), wanted + gap, wanted, said)

    def _shrinking(self) -> Iterator[Violation]:
        kept = [self.pair] if self.alpha else []
        gained = self.before.outside_S(self.after, self.forgiven)
        for verb, pairs in (("kept", kept), ("gained", gained)):
            for pair, alpha in self.after.in_S(pairs, self.forgiven):
                said = (
                    f"Proposition 10.2: S is not shrinking: it {verb} the pair "
                    f"{self._from_to(pair)}, where α is now {self._mass(alpha)}"
                )
                yield self._found("shrinking", pair, alpha, 0, said)

    def _step(self, logged: Fraction | None) -> Violation:
        (n, m), before, after = self.pair, self.before, self.after.matrix
        why = "since the first point is not strictly below the second"
        if (R := before.least_slack(n, m)) is not None:
            terms = dict(
                zip(TERMS, (before.excess(n), -before.excess(m), -before.gap(R)), strict=True)
            )
            binding = [name for name, x in terms.items() if x == min(terms.values())]
            why = (
                f"from {', '.join(f'{name} {self._mass(x)}' for name, x in terms.items())} at "
                f"{self._set(R)}; binding: {' and '.join(binding)}"
            )
        moved = after[n, m] - before.matrix[n, m] if logged is None else logged * self.unit
        did = f"It moved {self._mass(moved)}"
        if logged is None and 4 * magnitude(moved - self.alpha) <= self.error:
            place = max(
                stored(after, self.right), key=lambda x: magnitude(after[x] - self.right[x])
            )
            did = (
                f"The entry {self._from_to(place)} is {self._mass(after[place])}, but Φ has "
                f"{self._mass(self.right[place])}"
            )
        alpha = f"the step {self._from_to(self.pair)} has α = {self._mass(self.alpha)}"
        said = f"Definition 7: {alpha}, {why}. {did}"
        if 0 < self.error * 10**9 < self.unit and not self.forgiven:
            said += ". That is as small as rounding: if it works in floats, give a tolerance"
        return self._found("step", self.pair, moved, self.alpha, said)

    def _found(
        self, condition: str, place: Iterable[int], actual: Mass, expected: Mass, message: str
    ) -> Violation:
        points = tuple(self.problem.order.points[n] for n in place)
        values = Fraction(actual, self.unit), Fraction(expected, self.unit)
        return Violation(condition, points, *values, message)

    def _mass(self, mass: Mass) -> str:
        return compact(Fraction(mass, self.unit), 60)

    def _point(self, n: int) -> str:
        return quoted(self.problem.order.points[n])

    def _from_to(self, pair: Pair) -> str:
        return f"from {self._point(pair[0])} to {self._point(pair[1])}"

    def _set(self, points: Iterable[int]) -> str:
        return listed(self.problem.named(points))
