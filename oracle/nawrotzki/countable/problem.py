"""`Countable`: what a user can ask of a countable problem, and the cut that each request needs."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Literal

from nawrotzki.countable.approximation import Approximation
from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.prefix import Prefix, beyond_budget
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
    """A partial order and two distributions on 0, 1, 2, ..., as functions with exact values.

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
    ) -> None:
        for name, function in (("leq", leq), ("mu", mu), ("nu", nu)):
            if not callable(function):
                raise InvalidInput(f"{name} must be a function, not {quoted(function)}.")
        self._prefix = Prefix(leq, mu, nu)
        self._default_budget = self._budget(_integer(budget, "The budget", 1))

    def approximant(
        self, k: int, *, engine: Literal["flow", "literal"] = "flow", budget: int | None = None
    ) -> Approximation:
        """The paper's Δ^(k) for k ≥ 1, with a bound on its ℓ¹ distance to the limit."""
        k = _integer(k, "k", 1)
        limits.at_most(k, limits.COUNTABLE_K, "k")
        require_engine(engine)
        tau = Fraction(1, 2 * k * 3**k)  # N_k has ε_N ≤ 1/(k·3^k), and ε_N is twice the tails.
        N = self._cut_for(tau, self._budget(budget), f"Approximant {k}")
        return Cut(self._prefix, N).approximant(k, engine)

    def entry(
        self, n: int, m: int, within: object, *, budget: int | None = None
    ) -> tuple[Fraction, Fraction]:
        """An interval (low, high) that contains the limit's entry, with high − low ≤ `within`."""
        return self._interval(n, m, within, budget)[:2]

    def within(self, eps: object, *, budget: int | None = None) -> Approximation:
        """A finite matrix whose ℓ¹ distance to the limit is at most its `bound` ≤ `eps`."""
        wanted, budget = _positive(eps), self._budget(budget)
        request = f"An l1 error of {compact(wanted)}"
        # No bound is below the larger of the two tails, which is at least half of their sum.
        N = self._cut_for(2 * wanted, budget, request, exactly=False)
        while (result := Cut(self._prefix, N).nearest()).bound > wanted:
            if budget - 1 == N:
                reached = f"reach only {upper_bound(result.bound)}"
                raise beyond_budget(f"{request} needs more points: {budget:,} {reached}", budget)
            N = min(N + N // 2 + 2, budget - 1)
        return result

    def _interval(
        self, n: int, m: int, within: object, budget: int | None
    ) -> tuple[Fraction, Fraction, int]:
        n, m = _integer(n, "n", 0), _integer(m, "m", 0)
        width, budget, prefix = _positive(within), self._budget(budget), self._prefix
        request = f"The entry ({n}, {m}) to within {compact(width)}"
        if max(n, m) >= budget:
            raise beyond_budget(f"{request} needs at least {max(n, m) + 1:,} points", budget)
        mu, nu = prefix.mu.mass, prefix.nu.mass
        if mu(n) > nu(n) and mu(m) < nu(m) and prefix.leq(n, m):
            N = max(n, m, self._cut_for(Fraction(width, 2), budget, request))
        else:  # Consequence A gives this entry exactly. The cut only looks for a refutation.
            N = max(n, m, min(_GLANCE, budget) - 1)
        return *Cut(prefix, N).interval(n, m), N

    def _cut_for(self, tau: Mass, budget: int, request: str, exactly: bool = True) -> int:
        N = self._prefix.cut_within(tau, budget)
        if N is None:
            Cut(self._prefix, min(_GLANCE, budget) - 1)
            raise self._prefix.over_budget(tau, budget, request, exactly)
        return N

    def _budget(self, budget: object) -> int:
        if budget is None:
            return self._default_budget
        points = _integer(budget, "The budget", 1)
        limits.at_most(points, limits.PREDICATE_POINTS, "The budget")
        return points


# For the other parts. These are functions, to keep `Countable`'s surface small.


def prefix_of(problem: Countable) -> Prefix:
    return problem._prefix  # noqa: SLF001  (A method would be public.)


def entry_with_cut(
    problem: Countable, n: int, m: int, within: object, budget: int | None
) -> tuple[Fraction, Fraction, int]:
    return problem._interval(n, m, within, budget)  # noqa: SLF001  (A method would be public.)


def _positive(value: object) -> Mass:
    error = read_number(value, "The error")
    if error <= 0:
        raise InvalidInput(f"The error to guarantee must be above 0, not {quoted(value)}.")
    return error
