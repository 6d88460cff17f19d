"""Hold one step to Φ, and explain a wrong step by the invariants that it breaks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import floor, lcm

from nawrotzki.engines.checking import after_moves, in_unit
from nawrotzki.errors import InvalidInput
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem, scaled
from nawrotzki.model.results import Report, Violation
from nawrotzki.reading.containers import as_row
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.stepping.states import MatrixState
from nawrotzki.support.text import compact, listed, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, Points, distance, magnitude

_ROUNDING = Fraction(1, 10**9)  # An error below this probably comes from floats.


@dataclass(frozen=True)
class StepCheck:
    """The check of a step from one matrix at one pair. It uses the problem's order and ν."""

    problem: Problem
    before: GivenMatrix
    pair: Pair
    tolerance: Mass

    @classmethod
    def read(
        cls, order: Order, nu: object, before: object, pair: object, tolerance: Mass
    ) -> "StepCheck":
        """Read a user's values. Raise `InvalidInput` if the matrix breaks (10) or (11)."""
        problem = Problem.of_one(order, nu, "nu", tolerance)
        ends = as_row(pair, "pair", "two points, (from, to)", 2)
        n, m = (problem.labels.number(point, "pair") for point in ends)
        matrix = read_matrix(problem.labels, before, "before")
        invariants = _Invariants(problem, lcm(problem.unit, matrix.unit), tolerance)
        broken = next(invariants.of_one_matrix(invariants.state_of(matrix), thorough=True), None)
        if broken:
            raise InvalidInput(f"The matrix before the step breaks {broken.message}.")
        return cls(problem, matrix, (n, m), tolerance)

    def judge(self, after: GivenMatrix) -> Report:
        """Compare the next matrix with Φ.

        By Proposition 10 a right step keeps every invariant, so only a wrong one is examined.
        """
        step = _TakenStep(self, after)
        if step.error <= step.forgiven:
            return Report(())
        return Report(tuple(step.violations()))

    def examine(self, after: GivenMatrix) -> list[Violation]:
        """Check every invariant of the next matrix, without relying on Proposition 10."""
        step = _TakenStep(self, after)
        if step.error <= step.forgiven:
            return list(step.broken_invariants())
        return list(step.violations())

    def explain_wrong_amount(self, moved: int) -> Report:
        """Explain a logged step that is known to be wrong. `moved` is in the unit of `before`."""
        matrix, unit = self.before.matrix, self.before.unit
        after = GivenMatrix(after_moves(matrix, {self.pair: moved}), unit)
        return Report(tuple(_TakenStep(self, after).violations(logged=Fraction(moved, unit))))


class _Invariants:
    """Checks the invariants that speak of one matrix, and words them with the user's labels."""

    def __init__(self, problem: Problem, unit: int, tolerance: Mass) -> None:
        self.problem, self.unit = problem, unit
        self.nu = scaled(problem.nu, unit // problem.unit)
        # All masses are whole numbers of the unit, so rounding down changes no comparison.
        self.forgiven = floor(tolerance * unit)

    def state_of(self, given: GivenMatrix) -> MatrixState:
        return MatrixState(self.problem.core, self.nu, in_unit(given, self.unit))

    def of_one_matrix(self, state: MatrixState, thorough: bool) -> Iterator[Violation]:
        """Yield what breaks (10) and (11). Errors that add up to the tolerance are forgiven."""
        yield from self._negative_entries(state.matrix)
        yield from self._wrong_total(state.matrix)
        yield from self._mixed_columns(state, thorough)

    def _negative_entries(self, matrix: Matrix) -> Iterator[Violation]:
        negative = {pair: mass for pair, mass in matrix.entries.items() if mass < 0}
        if -sum(negative.values()) <= self.forgiven:
            return
        for pair, mass in sorted(negative.items()):
            message = f"(10) the entry {self.from_to(pair)} is negative: {self.mass(mass)}"
            yield self.violation("nonnegative", pair, mass, 0, message)

    def _wrong_total(self, matrix: Matrix) -> Iterator[Violation]:
        total = sum(matrix.values())
        if magnitude(total - self.unit) > self.forgiven:
            message = f"(10) the entries sum to a total of {self.mass(total)}, not 1"
            yield self.violation("total", (), total, self.unit, message)

    def _mixed_columns(self, state: MatrixState, thorough: bool) -> Iterator[Violation]:
        """Yield the columns of π₁(S) that hold mass off the diagonal, which breaks (11)."""
        matrix, sums, forgiven = state.matrix, state.matrix.column_sums, self.forgiven
        mixed = [n for n in state.givers(forgiven) if magnitude(sums[n] - matrix[n, n]) > forgiven]
        if not mixed:
            return
        takers = state.takers(forgiven)
        pair_from: dict[int, Pair] = {}
        if state.is_searched_exhaustively:
            pair_from = {n: (n, m) for n, m in state.all_in_S(product(mixed, takers), forgiven)}
        elif pair := state.find_in_S([(mixed, takers)], forgiven, thorough):
            pair_from = {pair[0]: pair}
        for n, pair in pair_from.items():
            message = (
                f"(11) column {self.point(n)} sums to {self.mass(sums[n])}, but its diagonal "
                f"entry is {self.mass(matrix[n, n])}, and S has the pair {self.from_to(pair)}"
            )
            yield self.violation("diagonal", pair, sums[n], matrix[n, n], message)

    def violation(
        self, condition: str, place: Iterable[int], actual: Mass, expected: Mass, message: str
    ) -> Violation:
        points = tuple(self.problem.order.points[n] for n in place)
        return Violation(
            condition, points, Fraction(actual, self.unit), Fraction(expected, self.unit), message
        )

    def mass(self, mass: Mass) -> str:
        return compact(Fraction(mass, self.unit), 60)

    def point(self, n: int) -> str:
        return quoted(self.problem.order.points[n])

    def from_to(self, pair: Pair) -> str:
        return f"from {self.point(pair[0])} to {self.point(pair[1])}"

    def points(self, points: Points) -> str:
        return listed(self.problem.named(points))


class _TakenStep(_Invariants):
    """A step as the user took it: the matrices before and after, over one unit."""

    def __init__(self, check: StepCheck, after: GivenMatrix) -> None:
        unit = lcm(check.problem.unit, check.before.unit, after.unit)
        super().__init__(check.problem, unit, check.tolerance)
        self.pair, self.has_tolerance = check.pair, check.tolerance > 0
        self.before, self.after = self.state_of(check.before), self.state_of(after)
        self.alpha = self.before.alpha(*self.pair)
        self.right_matrix = after_moves(self.before.matrix, {self.pair: self.alpha})
        self.error = distance(self.right_matrix, self.after.matrix)

    def violations(self, logged: Fraction | None = None) -> Iterator[Violation]:
        """Yield each broken invariant, and last how the step differs from Φ."""
        yield from self.broken_invariants()
        yield self._difference_from_phi(logged)

    def broken_invariants(self) -> Iterator[Violation]:
        if self._column_changes.keys() <= set(self.pair):
            self.after.inherit_terms(self.before, *self.pair)
        yield from self.of_one_matrix(self.after, thorough=False)
        yield from self._lost_dominance()
        yield from self._pairs_that_S_should_not_have()

    @cached_property
    def _column_changes(self) -> dict[int, Mass]:
        """What the step added to each column that it changed."""
        columns = zip(self.before.excesses, self.after.excesses, strict=True)
        return {n: new - old for n, (old, new) in enumerate(columns) if new != old}

    @cached_property
    def _only_moved_mass_up(self) -> bool:
        """Whether the columns changed only by some mass that went from n up to m.

        That is the usual way to go wrong, and it saves flows: the sets in 𝓡(n, m) all lose the
        same slack, and every other upward closed set keeps its slack.
        """
        n, m = self.pair
        moved = self._column_changes.get(m, 0)
        if moved <= 0 or self._column_changes != {n: -moved, m: moved}:
            return False
        return self.before.terms(n, m).infimum is not None

    def _lost_dominance(self) -> Iterator[Violation]:
        if all(change < 0 for change in self._column_changes.values()):
            return  # No set has gained any mass.
        if self._only_moved_mass_up:
            R = self.before.terms(*self.pair).minimiser
        else:
            R = self.after.set_of_largest_gap()
        gap = self.after.gap(R)
        if gap <= self.forgiven:
            return
        if self.before.gap(self.before.set_of_largest_gap()) > self.forgiven:
            return  # There was no dominance to lose.
        wanted = self.nu.of(R)
        message = (
            f"(12) dominance is lost: the columns give the upward closed set {self.points(R)} "
            f"{self.mass(wanted + gap)}, but nu gives it {self.mass(wanted)}, a gap of "
            f"{self.mass(gap)}"
        )
        yield self.violation("dominance", sorted(R), wanted + gap, wanted, message)

    def _pairs_that_S_should_not_have(self) -> Iterator[Violation]:
        """Yield what breaks Proposition 10.2: S must lose the step's pair, and gain no pair."""
        kept = self.alpha > 0 and self.after.alpha(*self.pair) > self.forgiven
        if kept:
            yield self._not_shrinking("kept", self.pair)
        if self.after.is_searched_exhaustively:
            for pair in self._all_gained_pairs():
                if not (kept and pair == self.pair):
                    yield self._not_shrinking("gained", pair)
        elif not kept and (gained := self._one_gained_pair()):
            yield self._not_shrinking("gained", gained)

    def _all_gained_pairs(self) -> Iterator[Pair]:
        """Yield the pairs that S has gained. An α within the tolerance may be a rounded 0."""
        before, after, forgiven = self.before, self.after, self.forgiven
        for pair in product(after.givers(forgiven), after.takers(forgiven)):
            old_alpha = before.alpha(*pair)
            if old_alpha <= forgiven and after.alpha(*pair) > old_alpha + forgiven:
                yield pair

    def _one_gained_pair(self) -> Pair | None:
        """Search two kinds of pair that cannot have been in S before the step."""
        before, after, forgiven = self.before, self.after, self.forgiven
        givers, takers = after.givers(forgiven), after.takers(forgiven)

        # The first kind has a point that has only now become a giver or a taker.
        new_givers = [n for n in givers if before.excesses[n] <= 0]
        new_takers = [m for m in takers if before.excesses[m] >= 0]
        groups = [(new_givers, takers), (givers, new_takers)]
        if pair := after.find_in_S(groups, forgiven, thorough=False):
            return pair

        # The second kind enters a set that had no slack before the step, and has some now.
        if self._only_moved_mass_up or all(change > 0 for change in self._column_changes.values()):
            return None
        R = self._tight_set_that_gained_most_slack()
        if before.gap(R) < 0 or -after.gap(R) <= forgiven:
            return None
        outside, inside = [n for n in givers if n not in R], [m for m in takers if m in R]
        return after.find_in_S([(outside, inside)], forgiven, thorough=False)

    def _tight_set_that_gained_most_slack(self) -> Points:
        """Among the sets of largest gap before the step, find the one that lost the most mass."""
        # The factor makes any difference in the old gaps outweigh all the changes together.
        factor = sum(map(magnitude, self._column_changes.values())) + 1
        weights = [factor * excess for excess in self.before.excesses]
        for n, change in self._column_changes.items():
            weights[n] -= change
        return self.before.heaviest_set(weights)

    def _not_shrinking(self, verb: str, pair: Pair) -> Violation:
        alpha = self.after.alpha(*pair)
        message = (
            f"Proposition 10.2: S is not shrinking: it {verb} the pair {self.from_to(pair)}, "
            f"where α is now {self.mass(alpha)}"
        )
        return self.violation("shrinking", pair, alpha, 0, message)

    def _difference_from_phi(self, logged: Fraction | None) -> Violation:
        if logged is None:
            moved = self.after.matrix[self.pair] - self.before.matrix[self.pair]
        else:
            moved = logged * self.unit
        # A wrong amount shows in two entries. Unless that is over half of the error, something
        # else went wrong, and the amount would mislead.
        amount_explains_error = 4 * magnitude(moved - self.alpha) > self.error
        if logged is not None or amount_explains_error:
            what_it_did = f"It moved {self.mass(moved)}"
        else:
            what_it_did = self._worst_entry()
        message = (
            f"Definition 7: the step {self.from_to(self.pair)} has α = {self.mass(self.alpha)}, "
            f"{self._reason_for_alpha()}. {what_it_did}"
        )
        if not self.has_tolerance and 0 < Fraction(self.error, self.unit) < _ROUNDING:
            message += ". That is as small as rounding: if it works in floats, give a tolerance"
        return self.violation("step", self.pair, moved, self.alpha, message)

    def _reason_for_alpha(self) -> str:
        terms = self.before.terms(*self.pair)
        if terms.infimum is None:
            return "since the first point is not strictly below the second"
        return (
            f"from excess {self.mass(terms.excess)}, deficit {self.mass(terms.deficit)}, "
            f"infimum {self.mass(terms.infimum)} at {self.points(terms.minimiser)}; "
            f"binding: {' and '.join(terms.binding())}"
        )

    def _worst_entry(self) -> str:
        theirs, right = self.after.matrix, self.right_matrix
        differing = {pair for pair, _ in theirs.entries.items() ^ right.entries.items()}
        place = max(sorted(differing), key=lambda pair: magnitude(theirs[pair] - right[pair]))
        return (
            f"The entry {self.from_to(place)} is {self.mass(theirs[place])}, "
            f"but Φ has {self.mass(right[place])}"
        )
