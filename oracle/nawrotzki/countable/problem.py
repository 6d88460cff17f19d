"""`Countable`: what a user can ask of a countable problem, and the cut that each request needs."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Literal

from nawrotzki.countable.approximation import Approximation, Interval
from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.laws import Promise
from nawrotzki.countable.prefix import Prefix
from nawrotzki.countable.search import beyond_budget, first_cut, is_spent, over_budget, too_fine
from nawrotzki.engines.solving import require_engine
from nawrotzki.errors import InvalidInput
from nawrotzki.reading.rationals import read_number
from nawrotzki.support import limits
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, quoted, upper_bound
from nawrotzki_contracts import Mass

_integer = partial(read_integer, bounded=True)

_GLANCE = 64  # points searched for bad input or a refutation when no cut is needed, or affordable


class Countable:
    """A partial order and two distributions on 0, 1, 2, ..., as functions.

    The masses are exact, unless `relative_error` = r promises that each value is within r·x of the
    true mass x. Then they may be floats, and every result is about the true masses.

    A request inspects at most `budget` points, and raises `LimitExceeded` if it needs more, or
    `NotDominated` if they refute dominance. Every bound assumes dominance and total mass 1.
    """

    def __init__(
        self,
        leq: Callable[[int, int], object],
        mu: Callable[[int], object],
        nu: Callable[[int], object],
        *,
        budget: int = limits.COUNTABLE_POINTS,
        relative_error: object = None,
    ) -> None:
        for name, function in (("leq", leq), ("mu", mu), ("nu", nu)):
            if not callable(function):
                raise InvalidInput(f"{name} must be a function, not {quoted(function)}.")
        promise = None if relative_error is None else Promise(relative_error)
        self._prefix = Prefix(leq, mu, nu, promise)
        self._default_budget = self._budget(_integer(budget, "The budget", 1))

    def approximant(
        self, k: int, *, engine: Literal["flow", "literal"] = "flow", budget: int | None = None
    ) -> Approximation:
        """The paper's Δ^(k) for k ≥ 1, with a bound on its ℓ¹ distance to the limit."""
        k = _integer(k, "k", 1)
        limits.at_most(k, limits.COUNTABLE_K, "k")
        require_engine(engine)
        if self._prefix.promise:
            raise InvalidInput(
                "An approximant needs exact masses, and this problem has a relative_error. "
                "Use within or entry (--within) instead."
            )
        tau = Fraction(1, 2 * k * 3**k)  # N_k has ε_N ≤ 1/(k·3^k), and ε_N is twice the tails.
        N = self._cut_for(tau, 1, self._budget(budget), f"Approximant {k}")
        return Cut(self._prefix, N).approximant(k, engine)

    def entry(self, n: int, m: int, within: object, *, budget: int | None = None) -> Interval:
        """An interval (low, high) that contains the limit's entry, with high − low ≤ `within`."""
        n, m = _integer(n, "n", 0), _integer(m, "m", 0)
        width, budget, prefix = _positive(within), self._budget(budget), self._prefix
        request = f"The entry ({n}, {m}) to within {compact(width)}"
        if max(n, m) >= budget:
            raise beyond_budget(f"{request} needs at least {max(n, m) + 1:,} points", budget)
        if prefix.may_move(n, m):
            N = self._cut_for(width, 2, budget, request)
        else:  # A glance looks for a refutation. Only a rounded diagonal needs the tails.
            N = min(_GLANCE, budget) - 1
            if n == m and prefix.promise:
                N = max(N, self._cut_for(width, 1, budget, request))
        low, high = result = Cut(prefix, max(n, m, N)).interval(n, m)
        if prefix.promise and high - low > width:
            raise too_fine(request, prefix.promise, high - low)
        return result

    def within(self, eps: object, *, budget: int | None = None) -> Approximation:
        """A finite matrix whose ℓ¹ distance to the limit is at most its `bound` ≤ `eps`."""
        wanted, budget, prefix = _positive(eps), self._budget(budget), self._prefix
        request = f"An l1 error of {compact(wanted)}"
        # No bound is below the larger of the two tails, which is at least half of their sum.
        N = self._cut_for(wanted, Fraction(1, 2), budget, request, exactly=False)
        while (result := Cut(prefix, N).nearest()).bound > wanted:
            if prefix.promise and is_spent(prefix, N):
                raise too_fine(request, prefix.promise, result.bound)
            if budget - 1 == N:
                reached = f"reach only {upper_bound(result.bound)}"
                raise beyond_budget(f"{request} needs more points: {budget:,} {reached}", budget)
            N = min(N + N // 2 + 2, budget - 1)
        return result

    def _cut_for(
        self, error: Mass, factor: Mass, budget: int, request: str, exactly: bool = True
    ) -> int:
        """The least cut with `factor`·τ ≤ `error`, unless the masses are spent before it."""
        prefix, tau = self._prefix, Fraction(error, factor)
        N = first_cut(prefix, tau, range(budget))
        if N is None:
            Cut(prefix, min(_GLANCE, budget) - 1)
            if prefix.promise and tau < prefix.promise.toll:
                raise too_fine(request, prefix.promise, factor * prefix.promise.toll, budget)
            raise over_budget(prefix, tau, budget, request, exactly)
        return N

    def _budget(self, budget: object) -> int:
        if budget is None:
            return self._default_budget
        points = _integer(budget, "The budget", 1)
        limits.at_most(points, limits.PREDICATE_POINTS, "The budget")
        return points


def prefix_of(problem: Countable) -> Prefix:
    """For the other parts."""
    return problem._prefix  # noqa: SLF001  (A method would be public.)


def _positive(value: object) -> Mass:
    error = read_number(value, "The error")
    if error <= 0:
        raise InvalidInput(f"The error to guarantee must be above 0, not {quoted(value)}.")
    return error
