"""The operation `approximant`: the matrix Δ^(k) of Theorem 15, and optionally a bound for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from nawrotzki.conformance.cases.instances import Instance, diagonal
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.base import Judgement, matrix_in, number_in
from nawrotzki.conformance.operations.bounds import PrefixOperation
from nawrotzki.conformance.operations.continuations import continuations_of
from nawrotzki.conformance.options import Options
from nawrotzki.engines import certified, checking
from nawrotzki.engines.improving import rank
from nawrotzki.protocol.messages import Reply, Request, UncheckedReply
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.keys import is_unused
from nawrotzki.support import limits
from nawrotzki.support.text import compact
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, distance, magnitude

# Released vectors hold the requests for these k, so they come first and must not change.
_SMALL_K = (1, 2, 3, 5, 8)
# At these k, k·3^k passes 2³¹, 2³², 2⁵³, 2⁶³ and 2⁶⁴, and at the last 3^k alone passes 2⁶⁴.
_LARGE_K = (17, 18, 31, 37, 38, 41)
_MOST_POINTS_FOR_LARGE_K = 12
_MOST_POINTS_TO_TRY_EACH_CUT = 40
_PAIRS_SHOWN = 12


class ApproximantOperation(PrefixOperation):
    """The matrix must be Δ^(k) with the least N_k. A bound, if there is one, must be true."""

    reply_keys = ("matrix", "bound")
    most_points = 40

    def trials(self, instance: Instance) -> Iterator[Trial]:
        """Ask for small k, for each k at which N_k is a close call, and for large k.

        A prefix holds the cut, and mostly two more points, so that a late cut shows.
        """
        asked = [(k, 2 if k % 2 else 0) for k in _SMALL_K]
        asked += [(k, 2) for k in _close_calls(instance)]
        if instance.size <= _MOST_POINTS_FOR_LARGE_K:
            asked += [(k, 2) for k in _LARGE_K]
        for k, extra_points in dict.fromkeys(asked):
            yield _trial(instance, k, extra_points)

    def large_trials(self, instance: Instance) -> Iterator[Trial]:
        """Ask for the least k whose steps move all the mass, if `serve` could answer that."""
        if instance.size > limits.COUNTABLE_POINTS:
            return
        (whole,) = continuations_of(instance, instance.size, "any")
        moves = [(n, m) for n, m in whole.limit.support if n != m]
        pairs = instance.enumerated_pairs(instance.size - 1)
        k = pairs.index(max(moves, key=rank)) + 1 if moves else 1
        if k <= limits.COUNTABLE_K:
            yield _trial(instance, k, extra_points=2)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        k, tolerance = trial.request["k"], options.tolerance
        given = matrix_in(reply, trial)
        right = _CutRun(instance, _least_cut(instance, _threshold(k)), k)
        judgement = Judgement()
        if not right.gives(given, tolerance):
            judgement = _judge_another_matrix(right, given, trial.points_shown, tolerance)
        if judgement.faults or is_unused(reply.get("bound")):
            return judgement
        of_the_bound = self.judge_bound(trial, given, number_in(reply, "bound"), options)
        return replace(of_the_bound, forgiven=judgement.forgiven)

    def expected_reply(self, trial: Trial) -> Reply:
        """Return only the matrix. A bound is optional, and no one value of it is the right one."""
        return {"matrix": super().expected_reply(trial)["matrix"]}


def _threshold(k: int) -> Fraction:
    return Fraction(1, k * 3**k)


def _epsilons(instance: Instance) -> list[Fraction]:
    """List ε_N for each N. The last is 0, since the instance is finite."""
    unit = instance.unit
    seen = accumulate(a + b for a, b in zip(instance.mu, instance.nu, strict=True))
    return [Fraction(2 * (2 * unit - count), unit) for count in seen]


def _least_cut(instance: Instance, threshold: Mass) -> int:
    """Return the least N whose ε_N is at most the threshold, which must not be negative."""
    return next(N for N, epsilon in enumerate(_epsilons(instance)) if epsilon <= threshold)


def _close_calls(instance: Instance) -> Iterator[int]:
    """Give each k for which some ε_N is 1/(k·3^k), or within a fifth of it."""
    k = 1
    for epsilon in _epsilons(instance):
        if epsilon == 0:
            return
        while epsilon < _threshold(k) * 4 / 5:
            k += 1
        if epsilon <= _threshold(k) * 6 / 5 and k <= limits.COUNTABLE_K:
            yield k


def _trial(instance: Instance, k: int, extra_points: int) -> Trial:
    points = min(instance.size, _least_cut(instance, _threshold(k)) + 1 + extra_points)
    request: Request = {"op": "approximant", "instance": instance.message(points), "k": k}
    return Trial(request, instance, precision=_threshold(k))


@dataclass(frozen=True)
class _CutRun:
    """The first k steps on the paper's cut of an instance at N. All masses are counts."""

    instance: Instance
    N: int
    k: int

    @cached_property
    def order(self) -> FiniteOrder:
        return FiniteOrder(self.N + 1, self.instance.pairs_among(range(self.N + 1)))

    @cached_property
    def mu(self) -> Measure:
        return Measure([*self.instance.mu[: self.N], sum(self.instance.mu[self.N :])])

    @cached_property
    def nu(self) -> Measure:
        return Measure([*self.instance.nu[: self.N], sum(self.instance.nu[self.N :])])

    @cached_property
    def pairs(self) -> list[Pair]:
        return self.instance.enumerated_pairs(self.N)[: self.k]

    @cached_property
    def matrix(self) -> Matrix:
        return certified.after_steps(self.order, self.mu, self.nu, self.pairs)

    def in_counts(self, given: GivenMatrix) -> Matrix:
        """Express a given matrix in the unit of the instance."""
        factor = Fraction(self.instance.unit, given.unit)
        entries = {pair: mass * factor for pair, mass in given.matrix.entries.items()}
        return Matrix(given.matrix.size, entries)

    def gives(self, given: GivenMatrix, tolerance: Mass) -> bool:
        """Say whether the run ends in this matrix, to within the tolerance in ℓ¹."""
        return distance(self.in_counts(given), self.matrix) <= tolerance * self.instance.unit


def _judge_another_matrix(
    right: _CutRun, given: GivenMatrix, points: int, tolerance: Mass
) -> Judgement:
    """Judge a matrix that is not Δ^(k). A tolerance forgives the other cut at a tie."""
    instance, k = right.instance, right.k
    if tolerance:
        earliest = _least_cut(instance, _threshold(k) + tolerance)
        latest = _least_cut(instance, max(Fraction(0), _threshold(k) - tolerance))
        for N in range(earliest, min(latest + 1, points)):
            if replace(right, N=N).gives(given, tolerance):
                reason = f"it cut at {N}, not at N_k = {right.N}, where ε_N ties with 1/(k·3^k)"
                return Judgement(forgiven=[reason])
    wanted = GivenMatrix(right.matrix, instance.unit)
    report = checking.differences(instance.problem, given, wanted, tolerance, f"Δ^({k})")
    part, finding = _Diagnosis(right, given, points, tolerance).first_difference()
    faults = [violation.message for violation in report.violations]
    return Judgement(faults, frozenset([part]), diagnosis=[*_right_parts(right), finding])


def _right_parts(right: _CutRun) -> list[str]:
    """Describe the right cut and the right pairs."""
    epsilons, N, k = _epsilons(right.instance), right.N, right.k
    cut = (
        f"For k = {k}, the cut is at N_k = {N}. There ε_N = {compact(epsilons[N])}, which is at "
        f"most 1/(k·3^k) = {compact(_threshold(k))}."
    )
    if N > 0:
        cut += f" At {N - 1} it is {compact(epsilons[N - 1])}."
    return [cut, f"The steps are at these pairs, in turn: {_listed(right.pairs)}."]


def _listed(pairs: Sequence[Pair]) -> str:
    texts = [str(pair) for pair in pairs[:_PAIRS_SHOWN]]
    if len(pairs) > _PAIRS_SHOWN:
        texts.append(f"… ({len(pairs):,} in all)")
    return ", ".join(texts) or "none"


class _Diagnosis:
    """Infers from a wrong matrix whether the cut, the enumeration or a step differs first."""

    def __init__(self, right: _CutRun, given: GivenMatrix, points: int, tolerance: Mass) -> None:
        self._right = right
        self._given = given
        self._points = points
        self._tolerance = tolerance
        self._counts = right.in_counts(given)
        self._noise = tolerance * right.instance.unit
        entries = self._counts.entries
        self._moves = [(n, m) for n, m in entries if n != m and self._differ(entries[n, m], 0)]

    def first_difference(self) -> tuple[str, str]:
        """Return the name of the part that differs first, and a sentence that says how."""
        matching_cut = self._matching_cut()
        if finding := self._of_the_cut(matching_cut):
            return "cut", f"The cut is the first thing that differs: {finding}."
        doubt = ""
        if matching_cut is not None:
            doubt = f" But the cut at {matching_cut} would give this matrix too."
        if finding := self._of_the_enumeration():
            sentence = f"The enumeration is the first thing that differs: {finding}."
            return "enumeration", sentence + doubt
        return "step", f"A step is the first thing that differs: {self._of_a_step()}.{doubt}"

    def _other_cuts(self) -> list[_CutRun]:
        """List the runs on the other cuts of the prefix, with the nearest first."""
        right = self._right
        if self._points > _MOST_POINTS_TO_TRY_EACH_CUT:
            return []
        others = [N for N in range(self._points) if N != right.N]
        return [replace(right, N=N) for N in sorted(others, key=lambda N: abs(N - right.N))]

    def _matching_cut(self) -> int | None:
        """Return another N on whose cut right steps give the matrix, if there is one."""
        matching = (run.N for run in self._other_cuts() if run.gives(self._given, self._tolerance))
        return next(matching, None)

    def _of_the_cut(self, matching_cut: int | None) -> str:
        # Steps keep the row sums, so those are μ of the cut that it started from.
        right, rows = self._right, self._counts.row_sums
        rows_agree = distance(rows, right.mu) <= self._noise
        goes_beyond = any(max(pair) > right.N for pair in self._moves)
        if rows_agree and not goes_beyond:
            return ""
        if matching_cut is not None:
            return f"its matrix is the one that the cut at {matching_cut} gives"
        if goes_beyond:
            return f"it moves mass at points beyond {right.N}"
        for other in self._other_cuts():
            if distance(rows, other.mu) <= self._noise:
                return f"its row sums are μ of the cut at {other.N}"
        earlier_rows_agree = (
            distance(Measure(rows[: right.N]), Measure(right.mu[:-1])) <= self._noise
        )
        if earlier_rows_agree and not any(n == right.N for n, _ in self._moves):
            return f"the point {right.N} does not take exactly the mass of μ from there on"
        return ""

    def _of_the_enumeration(self) -> str:
        right = self._right
        strays = sorted(set(self._moves) - set(right.pairs), key=rank)
        if strays:
            return f"it moves mass at {strays[0]}, which is not among those pairs"
        place = self._first_wrong_step()
        if place is None or right.N >= _MOST_POINTS_TO_TRY_EACH_CUT:
            return ""
        end = self._after_its_moves_as_steps()
        if end is None:
            return ""
        pair = right.pairs[place]
        if certified.alpha(right.order, right.nu, end.column_sums, *pair) > 0:
            return f"it leaves out the pair {pair}, unless its step there wrongly moves nothing"
        return f"its moves are right steps in another order, in which {pair} has another place"

    def _after_its_moves_as_steps(self) -> Matrix | None:
        """Return the matrix after its moves, if there is an order in which each is a right step."""
        right = self._right
        matrix = diagonal(right.mu)
        waiting = sorted(self._moves, key=rank)
        while waiting:
            for pair in waiting:
                alpha = certified.alpha(right.order, right.nu, matrix.column_sums, *pair)
                if not self._differ(alpha, self._counts[pair]):
                    matrix = checking.after_moves(matrix, {pair: alpha})
                    waiting.remove(pair)
                    break
            else:
                return None
        return matrix

    def _of_a_step(self) -> str:
        right, place = self._right, self._first_wrong_step()
        if place is None:
            return "each step moves the right mass, but the diagonal is not μ minus those moves"
        pair, unit = right.pairs[place], right.instance.unit
        alpha = compact(Fraction(right.matrix[pair], unit))
        moved = compact(Fraction(self._counts[pair], unit))
        return f"step {place + 1}, at {pair}, has α = {alpha}, but it moved {moved}"

    def _first_wrong_step(self) -> int | None:
        """Return the place of the first pair whose entry is wrong. One step sets each entry."""
        for place, pair in enumerate(self._right.pairs):
            if self._differ(self._counts[pair], self._right.matrix[pair]):
                return place
        return None

    def _differ(self, first: Mass, second: Mass) -> bool:
        return magnitude(first - second) > self._noise
