"""`Countable`: what a user can ask of a countable problem, and the cut that each request needs."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from nawrotzki.countable import checking, search
from nawrotzki.countable.approximation import Approximation, Interval
from nawrotzki.countable.checking import BoundCheck
from nawrotzki.countable.cuts import Cut
from nawrotzki.countable.laws import Promise
from nawrotzki.countable.prefix import Prefix
from nawrotzki.engines.solving import require_engine
from nawrotzki.errors import InvalidInput
from nawrotzki.reading.matrices import read_matrix_on_natural_numbers
from nawrotzki.reading.rationals import read_number
from nawrotzki.support import limits
from nawrotzki.support.options import read_integer
from nawrotzki.support.text import compact, quoted, upper_bound
from nawrotzki_contracts import Mass

# So many points are searched for bad input or a refutation, even if no cut is needed or affordable.
_ALWAYS_INSPECTED = 64


class Countable:
    """A partial order and two distributions on the points 0, 1, 2, ..., given as functions.

    On such a problem the algorithm converges to one coupling, the *limit*. It has infinitely many
    entries, so the methods approximate it and guarantee the error.

        problem = Countable(lambda n, m: n <= m, mu, nu)
        low, high = problem.entry(0, 3, within="1e-9")

    Every guarantee assumes that `leq` is a partial order, that ν dominates μ, and that both have
    the total mass 1. No finite number of points can confirm that. If the inspected points refute
    dominance, a method raises `NotDominated`. If they refute the rest, it raises `InvalidInput`.

    Args:
        leq: `leq(n, m)` tells whether the point n is below m or equal to it.
        mu: `mu(n)` is the mass that μ gives the point n.
        nu: `nu(n)` is the mass that ν gives the point n.
        budget: The most points that one request may inspect. Each method can override it. A
            request for an error that needs more points raises `LimitExceeded`.
        relative_error: Without it, the masses must be exact, such as integers or fractions. A
            number r promises that each value is within r·x of the true mass x. The values may
            then be floats, and every result is about the true masses. An r above 0 that is finer
            than the values' own type is refused.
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
        self._default_budget = _read_budget(budget)

    def approximant(
        self, k: int, *, engine: Literal["flow", "literal"] = "flow", budget: int | None = None
    ) -> Approximation:
        """Return the paper's k-th approximant Δ^(k), with a `bound` on its ℓ¹ error.

        It is the matrix after k ≥ 1 steps on a cut that grows with k. The masses must be exact.
        Both engines give the same matrix. "literal" runs the reference under its contracts, and
        is for small k.
        """
        k = read_integer(k, "k", least=1, bounded=True)
        limits.at_most(k, limits.COUNTABLE_K, "k")
        require_engine(engine)
        if self._prefix.promise is not None:
            raise InvalidInput(
                "An approximant needs exact masses, and this problem has a relative_error. "
                "Use within or entry (--within) instead."
            )
        # The paper's N_k is the first cut with ε_N ≤ 1/(k·3^k), and ε_N is 2τ.
        epsilon = Fraction(1, k * 3**k)
        N = self._least_cut(epsilon, 2, self._budget(budget), f"Approximant {k}")
        return Cut(self._prefix, N).approximant(k, engine)

    def entry(self, n: int, m: int, within: object, *, budget: int | None = None) -> Interval:
        """Return a pair (low, high) of fractions around the mass that the limit moves from n to m.

        The two are at most `within` apart. The pair also has the attributes `cut` and `assumes`.
        """
        n, m = _read_point(n, "n"), _read_point(m, "m")
        width = _read_error(within)
        budget = self._budget(budget)
        prefix = self._prefix
        request = f"The entry ({n}, {m}) to within {compact(width)}"
        if max(n, m) >= budget:
            raise search.beyond_budget(f"{request} needs at least {max(n, m) + 1:,} points", budget)
        if prefix.may_move(n, m):
            N = self._least_cut(width, 2, budget, request)  # The interval reaches τ to each side.
        else:
            N = min(_ALWAYS_INSPECTED, budget) - 1
            if n == m and prefix.promise is not None:  # A rounded diagonal is known to within τ.
                N = max(N, self._least_cut(width, 1, budget, request))
        interval = Cut(prefix, max(n, m, N)).interval(n, m)
        low, high = interval
        if prefix.promise is not None and high - low > width:
            raise search.finer_than_promise(request, prefix.promise, high - low)
        return interval

    def within(self, eps: object, *, budget: int | None = None) -> Approximation:
        """Return a finite matrix whose ℓ¹ distance to the limit is at most `eps`.

        Its attribute `bound` is the guaranteed distance, which may be smaller. Its entries may
        sum to less than 1.
        """
        wanted = _read_error(eps)
        budget = self._budget(budget)
        prefix = self._prefix
        request = f"An l1 error of {compact(wanted)}"
        # No bound is below the larger of the two tails, which is at least τ/2.
        N = self._least_cut(wanted, Fraction(1, 2), budget, request, size_is_exact=False)
        while True:
            result = Cut(prefix, N).best_approximation()
            if result.bound <= wanted:
                return result
            if prefix.promise is not None and search.masses_are_exhausted(prefix, N):
                raise search.finer_than_promise(request, prefix.promise, result.bound)
            if budget == N + 1:
                search.require_enough_mass(prefix, Fraction(prefix.tau(N), 2), budget, request)
                reached = f"{budget:,} reach only {upper_bound(result.bound)}"
                raise search.beyond_budget(f"{request} needs more points: {reached}", budget)
            N = min(N + N // 2 + 2, budget - 1)

    def check_entry(
        self, n: int, m: int, low: object, high: object, *, budget: int | None = None
    ) -> BoundCheck:
        """Check the claim that the limit's entry (n, m) lies between `low` and `high`, inclusive.

        The result's `status` is "holds", "broken" or "undecided within the budget", and the
        result is true only for "holds". A claim whose end is the entry itself may stay undecided
        on every budget.
        """
        return checking.check_entry(
            self._prefix,
            _read_point(n, "n"),
            _read_point(m, "m"),
            read_number(low, "low"),
            read_number(high, "high"),
            self._budget(budget),
        )

    def check_within(
        self, matrix: object, bound: object, *, budget: int | None = None
    ) -> BoundCheck:
        """Check the claim that the ℓ¹ distance from `matrix` to the limit is at most `bound`.

        The matrix is a mapping by (from, to), a list of (from, to, mass), or a dense or sparse
        square array. It is 0 wherever it lists nothing. The result's `status` is "holds",
        "broken" or "undecided within the budget", and the result is true only for "holds".
        """
        return checking.check_distance(
            self._prefix,
            read_matrix_on_natural_numbers(matrix, "matrix"),
            read_number(bound, "bound"),
            self._budget(budget),
        )

    def _least_cut(
        self, error: Mass, factor: Mass, budget: int, request: str, size_is_exact: bool = True
    ) -> int:
        """Return the least cut with `factor`·τ ≤ `error`, or else refuse the request.

        If rounded masses are exhausted before that cut, return the cut at which they are.
        """
        prefix = self._prefix
        tau = Fraction(error, factor)
        N = search.first_cut(prefix, tau, range(budget))
        if N is not None:
            return N
        Cut(prefix, min(_ALWAYS_INSPECTED, budget) - 1)  # A refutation tells more than a refusal.
        search.require_enough_mass(prefix, tau, budget, request)
        if prefix.promise is not None and tau < prefix.promise.least_tau:
            finest = factor * prefix.promise.least_tau
            raise search.finer_than_promise(request, prefix.promise, finest, budget)
        raise search.no_cut_within_budget(prefix, tau, budget, request, size_is_exact)

    def _budget(self, budget: object) -> int:
        return self._default_budget if budget is None else _read_budget(budget)


def prefix_of(problem: Countable) -> Prefix:
    """Return what has been read of the problem. A method would be part of the public class."""
    return problem._prefix  # noqa: SLF001


def _read_budget(budget: object) -> int:
    points = read_integer(budget, "The budget", least=1, bounded=True)
    limits.at_most(points, limits.PREDICATE_POINTS, "The budget")
    return points


def _read_point(point: object, name: str) -> int:
    return read_integer(point, name, least=0, bounded=True)


def _read_error(value: object) -> Mass:
    error = read_number(value, "The error")
    if error <= 0:
        raise InvalidInput(f"The error to guarantee must be above 0, not {quoted(value)}.")
    return error
