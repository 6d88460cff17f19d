"""The part of a countable problem that has been inspected, validated as it grows."""

from collections.abc import Callable
from math import lcm

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.model.relations import predicate_covers
from nawrotzki.reading.numbers import is_float, truth
from nawrotzki.reading.rationals import read_number, require_small_unit
from nawrotzki.reading.scalars import is_bit, number_or_none
from nawrotzki.support import limits
from nawrotzki.support.text import compact, quoted, upper_bound
from nawrotzki_contracts import FiniteOrder, Mass
from nawrotzki_reference import CountableProblem


class Law:
    """One of the user's distributions. Each mass is asked for once."""

    def __init__(self, function: Callable[[int], object], name: str) -> None:
        self._function, self._name = function, name
        self.masses: list[Mass] = []
        self._tails: list[Mass] = []
        self._unit = 1

    def mass(self, n: int) -> Mass:
        """The mass of n alone, with no look at the points before it."""
        if n < len(self.masses):
            return self.masses[n]
        place = f"{self._name}({n})"
        value = _call(self._function, self._name, n)
        if is_float(value):
            raise InvalidInput(
                f"{place} is the float {quoted(value)}. Return a Fraction or an integer: the "
                "bounds need exact tails. Write Fraction(1, 2**n), not 1 / 2**n or 2**-n."
            )
        mass = read_number(value, place)
        if not 0 <= mass <= 1:
            fault = "be negative" if mass < 0 else "be above 1"
            raise InvalidInput(f"{place} is {compact(mass)}: a mass cannot {fault}.")
        return mass

    def tail(self, N: int) -> Mass:
        """1 minus the mass of 0..N."""
        for n in range(len(self.masses), N + 1):
            mass = self.mass(n)
            tail = (self._tails[-1] if n else 1) - mass
            if tail < 0:
                raise InvalidInput(
                    f"{self._name}(0) to {self._name}({n}) sum to {compact(1 - tail)}, which is "
                    f"more than 1 by {compact(-tail)}."
                )
            unit = lcm(self._unit, mass.denominator)
            try:
                require_small_unit(unit, n + 1)
            except LimitExceeded as error:
                raise LimitExceeded(f"{self._name}(0) to {self._name}({n}): {error}") from None
            self._unit = unit
            self.masses.append(mass)
            self._tails.append(tail)
        return self._tails[N]


class Prefix:
    def __init__(
        self,
        leq: Callable[[int, int], object],
        mu: Callable[[int], object],
        nu: Callable[[int], object],
    ) -> None:
        self._leq = leq
        self.mu, self.nu = Law(mu, "mu"), Law(nu, "nu")

    def leq(self, n: int, m: int) -> bool:
        holds = _call(self._leq, "leq", n, m)
        if holds is not True and holds is not False and truth(holds) is None and not is_bit(holds):
            raise InvalidInput(f"leq({n}, {m}) is {quoted(holds)}. Return True or False.")
        return holds is True or (holds is not False and bool(truth(holds) or number_or_none(holds)))

    def tau(self, N: int) -> Mass:
        return self.mu.tail(N) + self.nu.tail(N)

    def order(self, N: int) -> FiniteOrder:
        return FiniteOrder(N + 1, predicate_covers(self.leq, range(N + 1)))

    def in_integers(self, N: int) -> CountableProblem:
        """The problem up to N, with its masses as integers over a common unit."""
        self.tau(N)
        sides = self.mu.masses[: N + 1], self.nu.masses[: N + 1]
        unit = lcm(*(mass.denominator for side in sides for mass in side))
        mu, nu = ([x.numerator * (unit // x.denominator) for x in side] for side in sides)
        return CountableProblem(self.leq, mu.__getitem__, nu.__getitem__, unit)

    def cut_within(self, tau: Mass, budget: int) -> int | None:
        """The least N whose tails sum to at most `tau`, among the first `budget` points."""
        return next((N for N in range(budget) if self.tau(N) <= tau), None)

    def over_budget(self, tau: Mass, budget: int, request: str, exactly: bool) -> LimitExceeded:
        """The refusal of a request whose cut is beyond the budget. A short look may size it."""
        horizon = min(2 * budget + 1000, limits.PREDICATE_POINTS)
        try:
            N = self.cut_within(tau, horizon)
        except InvalidInput:
            N, horizon = None, budget
        if N is not None:
            size = f"{N + 1:,}" if exactly else f"at least {N + 1:,}"
            return beyond_budget(f"{request} needs {size} points", budget)
        return beyond_budget(
            f"{request} needs more than {horizon:,} points: beyond those, mu and nu still have "
            f"{upper_bound(self.tau(horizon - 1))} together, and it needs {compact(tau)} "
            "(no cut is enough if the masses sum to less than 1)",
            budget,
        )


def beyond_budget(need: str, budget: int) -> LimitExceeded:
    return LimitExceeded(
        f"{need}. The budget is {budget:,}. Ask for less, or raise it with --budget "
        f"(budget= in Python), up to {limits.PREDICATE_POINTS:,}."
    )


def _call(function: Callable[..., object], name: str, *points: int) -> object:
    try:
        return function(*points)
    except (Exception, SystemExit) as error:
        call = f"{name}({', '.join(map(str, points))})"
        raise InvalidInput(f"{call} raised {type(error).__name__}: {error}") from error
