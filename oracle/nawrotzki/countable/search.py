"""Find the cut that a request needs, or say why there is none.

Long exact masses are slow to add. So a search adds them rounded down, and turns to the exact sums
only where the rounded ones cannot tell.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import ceil

from nawrotzki.countable.laws import Law, Promise
from nawrotzki.countable.prefix import Prefix
from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.support import limits
from nawrotzki.support.text import compact, rounded, upper_bound
from nawrotzki_contracts import Mass

_ZEROS_IN_A_ROW = 32  # After so many lower bounds of 0, a distribution may have died out.
_LOOK_AHEAD_BITS = 10_000  # A look beyond the budget stops at a longer denominator.
_NEGLIGIBLE = Fraction(1, 1000)


def first_cut(prefix: Prefix, tau: Mass, points: Iterable[int]) -> int | None:
    """Return the first of the `points` 0, 1, ... at which τ is at most `tau`, or None.

    The search also ends where the masses are exhausted, since no later cut would be better.
    """
    bits = _bits_to_resolve(tau)
    goal = ceil(tau * 2**bits)
    mu_tail = nu_tail = 2**bits
    for N in points:
        mu_tail -= prefix.mu.fixed_point_mass(N, bits)
        nu_tail -= prefix.nu.fixed_point_mass(N, bits)
        rounding = 2 * (N + 1)  # Each mass was rounded down by less than 1.
        # A negative tail goes to the exact sums too, which refuse a total above 1.
        surely_too_large = min(mu_tail, nu_tail) >= 0 and mu_tail + nu_tail - rounding >= goal
        if not surely_too_large and prefix.tau(N) <= tau:
            return N
        if masses_are_exhausted(prefix, N):
            return N
    return None


def masses_are_exhausted(prefix: Prefix, N: int) -> bool:
    """Whether the lower bounds have died out, and the promise accounts for all that they lack."""
    if prefix.promise is None or N < _ZEROS_IN_A_ROW:
        return False
    latest = range(N, N - _ZEROS_IN_A_ROW, -1)
    if any(law.mass(n) > 0 for n in latest for law in prefix.laws):
        return False
    return prefix.tau(N) <= 2 * prefix.promise.largest_shortfall


def _bits_to_resolve(tau: Mass) -> int:
    """Return a number of binary places at which rounding is negligible beside `tau`."""
    return (tau.denominator // tau.numerator).bit_length() + 64


# The reasons for which a request is refused. Each names the request in its first words.


def no_cut_within_budget(
    prefix: Prefix, tau: Mass, budget: int, request: str, size_is_exact: bool
) -> LimitExceeded:
    """Refuse a request whose τ no cut within the budget reaches. A short look ahead may size it.

    Unless `size_is_exact`, the request may need more points than reaching `tau` does.
    """
    try:
        N = first_cut(prefix, tau, _look_ahead(prefix, budget))
        horizon = _horizon(prefix, budget) if N is None else N
    except InvalidInput:
        N, horizon = None, budget  # We were not asked to look there, so a fault is not reported.
    if N is not None:
        size = f"{N + 1:,}" if size_is_exact else f"at least {N + 1:,}"
        return beyond_budget(f"{request} needs {size} points", budget)
    bits = _bits_to_resolve(tau)
    rest = 2 - sum(_rounded_total(law, range(horizon), bits) for law in prefix.laws)
    return beyond_budget(
        f"{request} needs more than {horizon:,} points: beyond those, mu and nu still have "
        f"{upper_bound(rest)} together, and it needs {compact(tau)} "
        "(no cut is enough if the masses sum to less than 1)",
        budget,
    )


def beyond_budget(need: str, budget: int) -> LimitExceeded:
    """Refuse a request that `need`s more points, and say how to allow them if that is possible."""
    if budget >= limits.PREDICATE_POINTS:
        return LimitExceeded(
            f"{need}. The budget is {budget:,}, the largest allowed. Ask for less."
        )
    return LimitExceeded(
        f"{need}. The budget is {budget:,}. Ask for less, or raise it with --budget "
        f"(budget= in Python), up to {limits.PREDICATE_POINTS:,}."
    )


def finer_than_promise(
    request: str, promise: Promise, finest: Mass, budget: int | None = None
) -> InvalidInput:
    """Refuse a request for a smaller error than the promise allows, and name the `finest` one.

    With a `budget`, the masses go on beyond it, and `finest` is only an estimate.
    """
    if budget is None:
        best = upper_bound(finest)
    else:
        best = f"about {rounded(finest, 2)} at best, with more points than the budget of {budget:,}"
    return InvalidInput(
        f"{request} is finer than the masses allow. With {promise}, the finest that can be had is "
        f"{best}. Ask for less, or give more precise masses and a smaller relative_error."
    )


def require_enough_mass(prefix: Prefix, tau: Mass, budget: int, request: str) -> None:
    """Refuse a request if values that have died out lack more than `tau`. No budget would help."""
    try:
        horizon = _horizon(prefix, budget)
    except InvalidInput:
        horizon = budget  # We were not asked to look there, so a fault is not reported.
    bits = _bits_to_resolve(tau)
    shortfalls = [(law, _final_shortfall(law, horizon, bits)) for law in prefix.laws]
    law, shortfall = max(shortfalls, key=lambda item: item[1])
    explained = 0 if prefix.promise is None else prefix.promise.largest_shortfall
    if sum(lack for _, lack in shortfalls) <= tau or shortfall <= explained:
        return
    if prefix.promise is None:
        cause = "Correct the masses."
    else:
        cause = (
            f"That is more than {prefix.promise} explains, so the values are too low for that "
            "promise. Correct them, or raise relative_error."
        )
    raise LimitExceeded(
        f"{request} cannot be had, because the values of {law.name} sum to less than 1. They have "
        f"all but died out by the point {horizon // 2:,}, and up to the point {horizon - 1:,} they "
        f"still lack about {rounded(shortfall, 2)}. {cause} (If the missing mass lies further "
        "out, number the points so that it comes sooner.)"
    )


def _final_shortfall(law: Law, horizon: int, bits: int) -> Fraction:
    """Return what a distribution lacks if its values have died out, and 0 if they have not.

    They have died out if the later half of the points adds next to nothing, compared both with
    what came before and with what is missing.
    """
    earlier = _rounded_total(law, range(horizon // 2), bits)
    later = _rounded_total(law, range(horizon // 2, horizon), bits)
    shortfall = 1 - earlier - later
    has_died_out = later < _NEGLIGIBLE * min(earlier, shortfall)
    return shortfall if has_died_out else Fraction(0)


def _rounded_total(law: Law, points: range, bits: int) -> Fraction:
    return Fraction(sum(law.fixed_point_mass(n, bits) for n in points), 2**bits)


def _look_ahead(prefix: Prefix, budget: int) -> Iterator[int]:
    """Yield the points within the budget, and then some more while their masses are short."""
    for n in range(min(2 * budget + 1000, limits.PREDICATE_POINTS)):
        if n >= budget:
            longest = max(law.mass(n - 1).denominator.bit_length() for law in prefix.laws)
            if longest > _LOOK_AHEAD_BITS:
                return
        yield n


def _horizon(prefix: Prefix, budget: int) -> int:
    """Read the masses as far as a look ahead goes, and return the number of those points."""
    points = 0
    for n in _look_ahead(prefix, budget):
        for law in prefix.laws:
            law.mass(n)
        points += 1
    return points
