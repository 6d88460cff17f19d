"""Find the first step of a logged run that the algorithm would not take."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import floor, lcm

from nawrotzki.engines import certified, checking, solving
from nawrotzki.engines.improving import rank
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.reading.given import GivenMatrix, GivenRun
from nawrotzki.stepping.steps import StepCheck
from nawrotzki.support.text import compact, quoted
from nawrotzki_contracts import Mass, Matrix, Measure, Pair, magnitude


def check_run(problem: Problem, run: GivenRun, canonical: bool, tolerance: Mass) -> Report:
    """Replay a run exactly, along the logged pairs, and compare the log with it.

    After each step, the logged matrix must be within the tolerance of the exact one, in ℓ¹. After
    the last step, it must be a coupling.
    """
    replayed = _with_rounding_mended(problem, tolerance)
    replay = _Replay(problem, lcm(problem.unit, run.unit), tolerance)
    our_factor, their_factor = replay.unit // problem.unit, replay.unit // run.unit
    papers_moves = _PapersMoves(replayed, our_factor, replay) if canonical else None
    alphas = certified.alphas(replayed.core, replayed.mu, replayed.nu, run.pairs)
    steps = zip(run.pairs, run.masses, alphas, strict=True)
    for number, (pair, mass, alpha) in enumerate(steps, 1):
        moved, due = mass * their_factor, alpha * our_factor
        violations = replay.compare_step(pair, moved, due)
        if papers_moves and min(moved, due) > replay.forgiven:
            violations += papers_moves.skipped_before(pair)
        if violations:
            return Report(tuple(_at_step(number, violation) for violation in violations))
        replay.exact.move(pair, due)

    last_matrix = replay.logged_matrix()
    report = checking.check_answer(problem, last_matrix, tolerance)
    if report and canonical and tolerance:
        # Steps that are smaller than the tolerance were not held to the enumeration.
        return solving.check_canonical(replayed, last_matrix, tolerance, certify=True)
    return report


def _at_step(number: int, violation: Violation) -> Violation:
    return replace(violation, message=f"step {number:,}: {violation.message}", step=number)


def _with_rounding_mended(problem: Problem, tolerance: Mass) -> Problem:
    """Return a dominated problem next to this one, if only rounding keeps it from being dominated.

    Floats often turn a tie into a tiny gap. A run on such a problem has no certificate, so each of
    its steps would take a maximum flow. A gap counts as rounding if the tolerance could forgive it
    at every point at once. It is mended by adding as much mass to μ and to ν, where a maximum flow
    leaves deficits and excesses over. Any other problem is returned as it is.
    """
    if not tolerance:
        return problem
    excesses = [given - wanted for given, wanted in zip(problem.mu, problem.nu, strict=True)]
    left_over = certified.heaviest(problem.core, excesses).left_over
    gap = sum(rest for rest in left_over if rest > 0)
    if gap == 0 or gap * len(problem.order) > tolerance * problem.unit:
        return problem
    mu = Measure(mass + max(0, -rest) for mass, rest in zip(problem.mu, left_over, strict=True))
    nu = Measure(mass + max(0, rest) for mass, rest in zip(problem.nu, left_over, strict=True))
    return Problem(problem.order, mu, nu, problem.unit + int(gap))


class _RunningMatrix:
    """A matrix that steps change in place. It keeps its ℓ¹ norm up to date."""

    def __init__(self, entries: dict[Pair, Mass]) -> None:
        self.entries: dict[Pair, Mass] = defaultdict(int, entries)
        self.norm = sum(map(magnitude, entries.values()))

    def move(self, pair: Pair, mass: Mass) -> None:
        """Move mass from the diagonal entry (n, n) to the pair (n, m)."""
        if mass:
            n, _ = pair
            self._add((n, n), -mass)
            self._add(pair, mass)

    def _add(self, place: Pair, change: Mass) -> None:
        old = self.entries[place]
        self.entries[place] = old + change
        self.norm += magnitude(old + change) - magnitude(old)


class _Replay:
    """The matrix of the exact run, and how far the logged run has drifted from it."""

    def __init__(self, problem: Problem, unit: int, tolerance: Mass) -> None:
        self.unit, self._problem, self._tolerance = unit, problem, tolerance
        # All masses are whole numbers of the unit, so rounding down changes no comparison.
        self.forgiven = floor(tolerance * unit)
        factor = unit // problem.unit
        self.exact = _RunningMatrix({(n, n): mass * factor for n, mass in enumerate(problem.mu)})
        self._drift = _RunningMatrix({})  # the logged matrix minus the exact one

    def compare_step(self, pair: Pair, moved: int, due: Mass) -> list[Violation]:
        """Add a step's error to the drift, and explain the step if the drift is now too large."""
        self._drift.move(pair, moved - due)
        n, m = pair
        moved_onto_itself = n == m and magnitude(moved) > self.forgiven  # No matrix shows this.
        if self._drift.norm <= self.forgiven and not moved_onto_itself:
            return []
        check = StepCheck(self._problem, self._frozen(self.exact.entries), pair, self._tolerance)
        *broken_invariants, wrong_step = check.explain_wrong_amount(moved).violations
        own_error = 2 * magnitude(moved - due)  # It shows in two entries.
        if self._tolerance and own_error <= self.forgiven:
            message = f"{wrong_step}. With the errors of earlier steps, that passes the tolerance"
            wrong_step = replace(wrong_step, message=message)
        return [*broken_invariants, wrong_step]

    def logged_matrix(self) -> GivenMatrix:
        """Return the matrix that the logged steps have led to."""
        entries = dict(self.exact.entries)
        for place, error in self._drift.entries.items():
            entries[place] = entries.get(place, 0) + error
        return self._frozen(entries)

    def _frozen(self, entries: dict[Pair, Mass]) -> GivenMatrix:
        nonzero = {pair: mass for pair, mass in entries.items() if mass}
        return GivenMatrix(Matrix(len(self._problem.order), nonzero), self.unit)


class _PapersMoves:
    """Follows the paper's enumeration beside a replay, and adds up the mass that the log skips."""

    def __init__(self, problem: Problem, factor: int, replay: _Replay) -> None:
        """`factor` turns the problem's masses into the replay's unit."""
        self._problem, self._factor, self._replay = problem, factor, replay
        self._moves = _moves_of_the_enumeration(problem)
        self._next_move = next(self._moves, None)
        self._skipped: list[tuple[Pair, Mass]] = []
        self._skipped_mass: Mass = 0

    def skipped_before(self, pair: Pair) -> list[Violation]:
        """Report a move that the enumeration makes before this pair, and the log has not made."""
        replay = self._replay
        while self._next_move and rank(self._next_move[0]) < rank(pair):
            earlier, mass = self._next_move
            missing = mass * self._factor - replay.exact.entries.get(earlier, 0)
            if missing > 0:
                self._skipped.append((earlier, missing))
                self._skipped_mass += missing
            self._next_move = next(self._moves, None)
        if self._skipped_mass <= replay.forgiven:
            return []
        large = [(earlier, mass) for earlier, mass in self._skipped if mass > replay.forgiven]
        earlier, missing = large[0] if large else self._skipped[0]
        return [self._violation(earlier, Fraction(missing, replay.unit), pair)]

    def _violation(self, earlier: Pair, missing: Fraction, pair: Pair) -> Violation:
        points = self._problem.order.points
        lower, upper = points[earlier[0]], points[earlier[1]]
        message = (
            f"(14) the paper's enumeration moves {compact(missing, 60)} from {quoted(lower)} to "
            f"{quoted(upper)} first, and only then comes to the pair from "
            f"{quoted(points[pair[0]])} to {quoted(points[pair[1]])}"
        )
        return Violation("canonical", (lower, upper), Fraction(0), missing, message)


def _moves_of_the_enumeration(problem: Problem) -> Iterator[tuple[Pair, Mass]]:
    """Yield each step of the paper's enumeration that moves mass, with that mass."""
    order, mu, nu = problem.core, problem.mu, problem.nu
    matrix = certified.paper_coupling(order, mu, nu)
    if isinstance(matrix, Matrix):
        for pair in sorted(((n, m) for n, m in matrix.support if n != m), key=rank):
            yield pair, matrix[pair]
        return
    givers = [n for n in order.points if mu[n] > nu[n]]
    takers = [m for m in order.points if mu[m] < nu[m]]
    pairs = sorted(product(givers, takers), key=rank)
    for pair, alpha in zip(pairs, certified.alphas(order, mu, nu, pairs), strict=True):
        if alpha:
            yield pair, alpha
