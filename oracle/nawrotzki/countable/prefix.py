"""The part of a countable problem that has been inspected, validated as it grows."""

from collections.abc import Callable
from math import lcm

from nawrotzki.countable.laws import Law, Promise, call
from nawrotzki.errors import InvalidInput
from nawrotzki.reading.numbers import truth
from nawrotzki.reading.orders import covers_of_predicate
from nawrotzki.reading.rationals import is_zero_or_one, number_or_none
from nawrotzki.support.text import quoted
from nawrotzki_contracts import FiniteOrder, Mass
from nawrotzki_reference import CountableProblem


class Prefix:
    def __init__(
        self,
        leq: Callable[[int, int], object],
        mu: Callable[[int], object],
        nu: Callable[[int], object],
        promise: Promise | None,
    ) -> None:
        self._leq, self.promise = leq, promise
        self.mu = Law(mu, "mu", promise)
        self.nu = self.mu if nu is mu else Law(nu, "nu", promise)
        self.laws = self.mu, self.nu

    def leq(self, n: int, m: int) -> bool:
        holds = call(self._leq, "leq", n, m)
        if holds is True or holds is False:
            return holds
        if (said := truth(holds)) is None and not is_zero_or_one(holds):
            raise InvalidInput(f"leq({n}, {m}) is {quoted(holds)}. Return True or False.")
        return bool(number_or_none(holds)) if said is None else said

    def may_move(self, n: int, m: int) -> bool:
        """False where consequence A shows that no mass moves from n to m."""
        mu, nu = self.mu.mass, self.nu.mass
        sides = self.promise is not None or (mu(n) > nu(n) and mu(m) < nu(m))
        return sides and n != m and self.leq(n, m)

    def tau(self, N: int) -> Mass:
        return self.mu.tail(N) + self.nu.tail(N)

    def order(self, N: int) -> FiniteOrder:
        return FiniteOrder(N + 1, covers_of_predicate(self.leq, range(N + 1)))

    def in_integers(self, N: int) -> CountableProblem:
        """The problem up to N, with its masses as integers over a common unit."""
        self.tau(N)
        sides = [[law.mass(n) for n in range(N + 1)] for law in self.laws]
        unit = lcm(*(mass.denominator for side in sides for mass in side))
        mu, nu = ([x.numerator * (unit // x.denominator) for x in side] for side in sides)
        return CountableProblem(self.leq, mu.__getitem__, nu.__getitem__, unit)
