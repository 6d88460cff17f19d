"""The part of a countable problem that has been inspected, validated as it grows."""

from collections.abc import Callable
from math import lcm

from nawrotzki.countable.laws import Law, Promise, call_user_function
from nawrotzki.errors import InvalidInput
from nawrotzki.reading.numbers import truth_value
from nawrotzki.reading.orders import covers_of_predicate
from nawrotzki.reading.rationals import is_zero_or_one, number_or_none
from nawrotzki.support.text import quoted
from nawrotzki_contracts import FiniteOrder, Mass
from nawrotzki_reference import CountableProblem


class Prefix:
    """The user's three functions, with the masses that have been read from them so far."""

    def __init__(
        self,
        leq: Callable[[int, int], object],
        mu: Callable[[int], object],
        nu: Callable[[int], object],
        promise: Promise | None,
    ) -> None:
        self._leq = leq
        self.promise = promise
        self.mu = Law(mu, "mu", promise)
        self.nu = self.mu if nu is mu else Law(nu, "nu", promise)
        self.laws = (self.mu, self.nu)

    def leq(self, n: int, m: int) -> bool:
        """Ask the user's order. Its answer must be a Boolean of any library, or 0 or 1."""
        answer = call_user_function(self._leq, "leq", n, m)
        if isinstance(answer, bool):
            return answer
        holds = truth_value(answer)
        if holds is not None:
            return holds
        if not is_zero_or_one(answer):
            raise InvalidInput(f"leq({n}, {m}) is {quoted(answer)}. Return True or False.")
        return number_or_none(answer) == 1

    def may_move(self, n: int, m: int) -> bool:
        """Whether mass may move from n to m. By consequence A, only excess moves, to a deficit."""
        if self.promise is None:  # Lower bounds cannot rule out an excess or a deficit.
            has_excess = self.mu.mass(n) > self.nu.mass(n)
            if not (has_excess and self.mu.mass(m) < self.nu.mass(m)):
                return False
        return n != m and self.leq(n, m)

    def tau(self, N: int) -> Mass:
        """Return τ: the mass that μ and ν together do not have on the points 0..N."""
        return self.mu.tail(N) + self.nu.tail(N)

    def order(self, N: int) -> FiniteOrder:
        """Return the order on 0..N, after checking that it is a partial order there."""
        return FiniteOrder(N + 1, covers_of_predicate(self.leq, range(N + 1)))

    def in_integers(self, N: int) -> CountableProblem:
        """Return the problem up to N, with its masses as integers over a common unit."""
        self.tau(N)  # This refuses a total above 1.
        mu = [self.mu.mass(n) for n in range(N + 1)]
        nu = [self.nu.mass(n) for n in range(N + 1)]
        unit = lcm(*(mass.denominator for mass in mu + nu))
        mu_integers = [mass.numerator * (unit // mass.denominator) for mass in mu]
        nu_integers = [mass.numerator * (unit // mass.denominator) for mass in nu]
        return CountableProblem(self.leq, mu_integers.__getitem__, nu_integers.__getitem__, unit)
