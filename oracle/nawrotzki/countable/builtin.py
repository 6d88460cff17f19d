"""The built-in countable problems. In each, ν dominates μ, for the reason given."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial, isqrt
from operator import le

from nawrotzki.countable.problem import Countable


def _halves(n: int) -> Fraction:
    return Fraction(1, 2 ** (n + 1))


def _thirds(n: int) -> Fraction:
    return Fraction(2**n, 3 ** (n + 1))


def geometric() -> Countable:
    """The chain, with tails 2^−n ≤ (2/3)^n."""
    return Countable(le, _halves, _thirds)


def heavy_tailed() -> Countable:
    """The chain, with tails 1/(n+1) ≤ 2/(n+2)."""
    return Countable(
        le, lambda n: Fraction(1, (n + 1) * (n + 2)), lambda n: Fraction(2, (n + 2) * (n + 3))
    )


def divisibility() -> Countable:
    """The point n is the number n + 1. Each number keeps, doubles or triples with chance 1/3."""

    def nu(n: int) -> Fraction:
        divisors = [(n + 1) // factor for factor in (1, 2, 3) if (n + 1) % factor == 0]
        return sum((_halves(number - 1) for number in divisors), Fraction(0)) / 3

    return Countable(lambda n, m: (m + 1) % (n + 1) == 0, _halves, nu)


def quadrant() -> Countable:
    """ℕ², numbered along its diagonals. Independent coordinates, each dominated on the chain."""

    def place(n: int) -> tuple[int, int]:
        diagonal = (isqrt(8 * n + 1) - 1) // 2
        y = n - diagonal * (diagonal + 1) // 2
        return diagonal - y, y

    def law(ratio: Fraction) -> Callable[[int], Fraction]:
        return lambda n: (1 - ratio) ** 2 * ratio ** sum(place(n))

    return Countable(
        lambda n, m: all(map(le, place(n), place(m))), law(Fraction(1, 8)), law(Fraction(1, 4))
    )


def zigzag() -> Countable:
    """0 ≺ 1 ≻ 2 ≺ 3 ≻ 4 ... The only coupling has 2^−(i+1) between the neighbours i and i + 1."""

    def touching(n: int) -> Fraction:
        return _halves(n) + (_halves(n - 1) if n else 0)

    return Countable(
        lambda n, m: n == m or (n % 2 == 0 and abs(n - m) == 1),
        lambda n: 0 if n % 2 else touching(n),
        lambda n: touching(n) if n % 2 else 0,
    )


def undominated_cuts() -> Countable:
    """Only n ≺ n + 3 for even n, and each even point sends all of its mass there.

    The paper's cut at any N strands the mass of a point whose target is beyond N.
    """
    return Countable(
        lambda n, m: n == m or (n % 2 == 0 and m == n + 3),
        lambda n: 0 if n % 2 else _halves(n // 2),
        lambda n: _halves((n - 3) // 2) if n % 2 and n >= 3 else 0,
    )


def poisson() -> Countable:
    """The chain, with the means 1 and 2: the second is the first plus an independent copy."""

    def law(mean: int) -> Callable[[int], Fraction]:
        # The series of e^mean. What follows these terms is below 2·2^100/100! < 10^−127.
        series = sum(Fraction(mean**k, factorial(k)) for k in range(100))
        return lambda n: Fraction(mean**n, factorial(n)) / series

    return Countable(le, law(1), law(2), relative_error=Fraction(1, 10**120))


PROBLEMS: dict[str, Callable[[], Countable]] = {
    build.__name__.replace("_", "-"): build
    for build in (
        geometric,
        heavy_tailed,
        divisibility,
        quadrant,
        zigzag,
        undominated_cuts,
        poisson,
    )
}
