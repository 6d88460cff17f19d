"""Find the cut that a request needs, or say why there is none.

Long exact masses are slow to add. So a search adds them rounded down, and turns to the exact sums
only where the rounded ones cannot tell.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import takewhile
from math import ceil

from nawrotzki.countable.laws import Promise
from nawrotzki.countable.prefix import Prefix
from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.support import limits
from nawrotzki.support.text import compact, rounded, upper_bound
from nawrotzki_contracts import Mass

_QUIET = 32  # points in a row whose lower bounds are 0
_SIZING_BITS = 10_000  # the longest denominator with which a look beyond the budget goes on


def is_spent(prefix: Prefix, N: int) -> bool:
    """The lower bounds have died out, and the promise accounts for all that they lack.

    Values that are all too low double its toll, and the rounding adds a little.
    """
    last = range(N, N - _QUIET, -1)
    return (
        prefix.promise is not None
        and N >= _QUIET
        and not any(law.mass(n) for n in last for law in prefix.laws)
        and 2 * prefix.tau(N) <= 5 * prefix.promise.toll
    )


def first_cut(prefix: Prefix, tau: Mass, points: Iterable[int]) -> int | None:
    """The first of the `points` 0, 1, ... at which τ is at most `tau`, or the masses are spent."""
    bits = _bits(tau)
    goal, mu, nu = ceil(tau * 2**bits), 2**bits, 2**bits
    for N in points:
        mu, nu = mu - prefix.mu.parts(N, bits), nu - prefix.nu.parts(N, bits)
        # Each mass has lost less than one part. The exact sums also refuse a total above 1.
        surely_above = min(mu, nu) >= 0 and mu + nu - 2 * (N + 1) >= goal
        if (not surely_above and prefix.tau(N) <= tau) or is_spent(prefix, N):
            return N
    return None


def over_budget(
    prefix: Prefix, tau: Mass, budget: int, request: str, exactly: bool
) -> InvalidInput:
    """The refusal of a request whose cut is beyond the budget. A short look may size it."""
    furthest = range(min(2 * budget + 1000, limits.PREDICATE_POINTS))

    def affordable(n: int) -> bool:
        lengths = (law.mass(n - 1).denominator.bit_length() for law in prefix.laws)
        return n < budget or max(lengths) <= _SIZING_BITS

    try:
        N = first_cut(prefix, tau, takewhile(affordable, furthest))
    except InvalidInput:
        N, furthest = None, range(budget)
    if N is not None:
        size = f"{N + 1:,}" if exactly else f"at least {N + 1:,}"
        return beyond_budget(f"{request} needs {size} points", budget)
    bits, horizon = _bits(tau), len(list(takewhile(affordable, furthest)))
    seen = sum(law.parts(n, bits) for law in prefix.laws for n in range(horizon))
    return beyond_budget(
        f"{request} needs more than {horizon:,} points: beyond those, mu and nu still have "
        f"{upper_bound(2 - Fraction(seen, 2**bits))} together, and it needs {compact(tau)} "
        "(no cut is enough if the masses sum to less than 1)",
        budget,
    )


def beyond_budget(need: str, budget: int) -> LimitExceeded:
    return LimitExceeded(
        f"{need}. The budget is {budget:,}. Ask for less, or raise it with --budget "
        f"(budget= in Python), up to {limits.PREDICATE_POINTS:,}."
    )


def too_fine(
    request: str, promise: Promise, finest: Mass, budget: int | None = None
) -> InvalidInput:
    """With a `budget`, the masses go on beyond it, and `finest` is only an estimate."""
    best = upper_bound(finest)
    if budget:
        best = f"about {rounded(finest, 2)} at best, with more points than the budget of {budget:,}"
    return InvalidInput(
        f"{request} is finer than the masses allow. With {promise}, the finest that can be had is "
        f"{best}. Ask for less, or give more precise masses and a smaller relative_error."
    )


def _bits(tau: Mass) -> int:
    return (tau.denominator // tau.numerator).bit_length() + 64
