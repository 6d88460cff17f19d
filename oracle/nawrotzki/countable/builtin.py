"""The built-in countable problems. Each docstring says why ν dominates μ."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial, isqrt
from operator import le

from nawrotzki.countable.problem import Countable

_ZERO = Fraction(0)


def _halving(n: int) -> Fraction:
    """Return the n-th of the masses 1/2, 1/4, 1/8, ..."""
    return Fraction(1, 2 ** (n + 1))


def geometric() -> Countable:
    """Build two geometric laws on the chain. From n on, μ has 2^−n and ν has (2/3)^n."""
    return Countable(le, _halving, lambda n: Fraction(2**n, 3 ** (n + 1)))


def heavy_tailed() -> Countable:
    """Build two laws with heavy tails on the chain. From n on, μ has 1/(n+1) and ν has 2/(n+2)."""
    return Countable(
        le, lambda n: Fraction(1, (n + 1) * (n + 2)), lambda n: Fraction(2, (n + 2) * (n + 3))
    )


def divisibility() -> Countable:
    """Order the positive integers by divisibility. The point n stands for the integer n + 1.

    ν arises from μ when each integer is kept, doubled or tripled, each with the chance 1/3.
    """

    def divides(n: int, m: int) -> bool:
        return (m + 1) % (n + 1) == 0

    def nu(n: int) -> Fraction:
        origins = [(n + 1) // factor for factor in (1, 2, 3) if (n + 1) % factor == 0]
        return sum((_halving(integer - 1) for integer in origins), _ZERO) / 3

    return Countable(divides, _halving, nu)


def quadrant() -> Countable:
    """Build two laws on ℕ², whose points are numbered along its diagonals.

    Each has two independent geometric coordinates, and ν's ratio is the larger.
    """

    def coordinates(n: int) -> tuple[int, int]:
        diagonal = (isqrt(8 * n + 1) - 1) // 2
        y = n - diagonal * (diagonal + 1) // 2
        return diagonal - y, y

    def leq(n: int, m: int) -> bool:
        return all(map(le, coordinates(n), coordinates(m)))

    def law(ratio: Fraction) -> Callable[[int], Fraction]:
        return lambda n: (1 - ratio) ** 2 * ratio ** sum(coordinates(n))

    return Countable(leq, law(Fraction(1, 8)), law(Fraction(1, 4)))


def zigzag() -> Countable:
    """Build the order 0 ≺ 1 ≻ 2 ≺ 3 ≻ 4 ..., with μ on its even points and ν on its odd points.

    They are the sums of a coupling that has 2^−(i+1) between the neighbours i and i + 1.
    """

    def leq(n: int, m: int) -> bool:
        return n == m or (n % 2 == 0 and abs(n - m) == 1)

    def shared_with_neighbours(n: int) -> Fraction:
        return _halving(0) if n == 0 else _halving(n - 1) + _halving(n)

    def mu(n: int) -> Fraction:
        return shared_with_neighbours(n) if n % 2 == 0 else _ZERO

    def nu(n: int) -> Fraction:
        return shared_with_neighbours(n) if n % 2 == 1 else _ZERO

    return Countable(leq, mu, nu)


def undominated_cuts() -> Countable:
    """Relate only n ≺ n + 3 for even n. ν arises when each even point sends all its mass there.

    The paper's cut at any N strands the mass of a point whose target is beyond N.
    """

    def leq(n: int, m: int) -> bool:
        return n == m or (n % 2 == 0 and m == n + 3)

    def mu(n: int) -> Fraction:
        return _halving(n // 2) if n % 2 == 0 else _ZERO

    def nu(n: int) -> Fraction:
        return mu(n - 3) if n >= 3 else _ZERO

    return Countable(leq, mu, nu)


def poisson() -> Countable:
    """Build the Poisson laws with the means 1 and 2 on the chain.

    The second is the law of the first plus an independent copy of it.
    """

    def law(mean: int) -> Callable[[int], Fraction]:
        # The series of e^mean. What follows these terms is below 2·2^100/100! < 10^−127.
        series = sum(Fraction(mean**k, factorial(k)) for k in range(100))
        return lambda n: Fraction(mean**n, factorial(n)) / series

    return Countable(le, law(1), law(2), relative_error=Fraction(1, 10**120))


PROBLEMS: dict[str, Callable[[], Countable]] = {
    "geometric": geometric,
    "heavy-tailed": heavy_tailed,
    "divisibility": divisibility,
    "quadrant": quadrant,
    "zigzag": zigzag,
    "undominated-cuts": undominated_cuts,
    "poisson": poisson,
}
