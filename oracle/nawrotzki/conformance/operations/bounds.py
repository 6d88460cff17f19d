"""The operations `entry` and `within`: an interval for an entry of the limit, and an ℓ¹ bound.

Any true interval or bound passes, wherever it comes from.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import Shape
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.base import Judgement, Operation, matrix_in, number_in
from nawrotzki.conformance.operations.continuations import Continuation, continuations_of
from nawrotzki.conformance.options import Options
from nawrotzki.protocol.messages import Request, UncheckedReply
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.support.text import compact, exact
from nawrotzki_contracts import Mass, Pair

# For this width, the paper's k₀ is small enough to compute with. So a prefix with a tiny tail, or
# with none, is long enough for the paper's own route.
_WIDE = Fraction(1, 4)
_NARROW = Fraction(1, 100)
_MOVES_ASKED_AT_EACH_END = 2


class PrefixOperation(Operation):
    """An operation whose requests show only the first points of an instance."""

    follows_the_algorithm = True

    def continuations(self, trial: Trial, shape: Shape) -> Sequence[Continuation]:
        if trial.instance is None:
            return ()
        return continuations_of(trial.instance, trial.points_shown, shape)

    def judge_bound(
        self, trial: Trial, matrix: GivenMatrix, bound: Mass, options: Options
    ) -> Judgement:
        """Judge the claim that the ℓ¹ distance from a matrix to the limit is at most `bound`."""
        continuations = self.continuations(trial, options.shape)
        farthest = max(continuations, key=lambda continuation: continuation.distance_to(matrix))
        distance = farthest.distance_to(matrix)
        if distance <= bound + options.tolerance:
            return Judgement()
        fault = (
            f"its bound is {_shown(bound)}, but the l1 distance from its matrix to the limit of "
            f"the whole problem below is {_shown(distance)}"
        )
        return Judgement([fault], frozenset(["bound"]), continuation=farthest)


class EntryOperation(PrefixOperation):
    """The limit's entry must lie between `low` and `high`, which are at most `within` apart."""

    reply_keys = ("low", "high")
    most_points = 12

    def trials(self, instance: Instance) -> Iterator[Trial]:
        for points in _prefix_lengths(instance):
            # By D.2 the prefix allows a width of 2τ. We add a little, so that rounding has room.
            widths = _precisions(instance.tail(points) * 5 / 2, useless=1)
            for width in widths:
                for pair in _pairs_to_ask(instance, points):
                    request: Request = {
                        "op": "entry",
                        "instance": instance.message(points),
                        "pair": list(pair),
                        "within": exact(width),
                    }
                    yield Trial(request, instance, precision=width)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        low, high = number_in(reply, "low"), number_in(reply, "high")
        interval = f"[{_shown(low)}, {_shown(high)}]"
        n, m = trial.request["pair"]
        for continuation in self.continuations(trial, options.shape):
            entry = continuation.entry((n, m))
            if not low - options.tolerance <= entry <= high + options.tolerance:
                fault = (
                    f"its interval is {interval}, but the limit of the whole problem below has "
                    f"{_shown(entry)} from {n} to {m}"
                )
                return Judgement([fault], frozenset(["interval"]), continuation=continuation)
        allowed = trial.precision or 0
        if high - low > allowed + options.tolerance:
            fault = (
                f"its interval {interval} has the width {_shown(high - low)}, but the request "
                f"allows only {_shown(allowed)}"
            )
            return Judgement.wrong("within", fault)
        return Judgement()


class WithinOperation(PrefixOperation):
    """The matrix must be within `bound` of the limit, and `bound` must be at most `within`."""

    reply_keys = ("matrix", "bound")
    most_points = 12

    def trials(self, instance: Instance) -> Iterator[Trial]:
        for points in _prefix_lengths(instance):
            givers = sum(instance.mu[n] > instance.nu[n] for n in range(points))
            takers = sum(instance.mu[n] < instance.nu[n] for n in range(points))
            # The bound of D.4 is at most (1 + 2K)·τ. We add τ, so that rounding has room.
            enough = (2 + 2 * min(givers, takers)) * instance.tail(points)
            for error in _precisions(enough, useless=2):
                request: Request = {
                    "op": "within",
                    "instance": instance.message(points),
                    "within": exact(error),
                }
                yield Trial(request, instance, precision=error)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        matrix, bound = matrix_in(reply, trial), number_in(reply, "bound")
        allowed = trial.precision or 0
        if bound > allowed + options.tolerance:
            fault = f"its bound is {_shown(bound)}, but the request allows only {_shown(allowed)}"
            return Judgement.wrong("within", fault)
        return self.judge_bound(trial, matrix, bound, options)


def _prefix_lengths(instance: Instance) -> list[int]:
    """List how many points to show: about half, all but two, all but one, and all."""
    size = instance.size
    return sorted(length for length in {size // 2 + 1, size - 2, size - 1, size} if length >= 1)


def _precisions(finest: Fraction, useless: int) -> list[Fraction]:
    """List the values of `within` for a prefix that allows the `finest`, which is 0 with no tail.

    From the `useless` value on, an answer could be given with no look at the problem.
    """
    if finest >= useless:
        return []
    if finest >= _WIDE:
        return [finest]
    return [finest or _NARROW, _WIDE]


def _pairs_to_ask(instance: Instance, points: int) -> list[Pair]:
    """Choose the first and last pairs along which mass can move, and two along which it cannot."""
    mu, nu = instance.mu, instance.nu
    pairs = instance.enumerated_pairs(points - 1)
    moves = [(n, m) for n, m in pairs if mu[n] > nu[n] and mu[m] < nu[m]]
    if not moves:
        return [(0, 0), *pairs[:1]]
    chosen = moves[:_MOVES_ASKED_AT_EACH_END] + moves[-_MOVES_ASKED_AT_EACH_END:]
    n, m = moves[0]
    return [*dict.fromkeys(chosen), (n, n), (m, n)]


def _shown(number: Mass) -> str:
    return compact(number, 80)
