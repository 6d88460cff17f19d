"""One distribution of a countable problem: exact masses, or lower bounds on rounded ones."""

from collections.abc import Callable
from fractions import Fraction
from math import floor, lcm

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.numbers import is_float, stored_value, underflows
from nawrotzki.reading.rationals import read_number, require_within_digit_limits
from nawrotzki.support.text import compact, exact, quoted, rounded
from nawrotzki_contracts import Mass
from nawrotzki_reference.bounds import from_below


class Promise:
    """Each value is within r·x of the true mass x."""

    def __init__(self, relative_error: object) -> None:
        self._r = r = Fraction(read_number(relative_error, "relative_error"))
        if not 0 <= r < 1:
            raise InvalidInput(
                f"relative_error is {quoted(relative_error)}. It must be at least 0 and below 1, "
                "such as 1e-12."
            )
        # What the lower bounds of μ and ν lack together, if the values are in fact right.
        self.toll = 2 * (1 - from_below(1, r))
        # Rounding down costs at most r/10⁶ a point, and so r/100 on the largest budget.
        self._unit: int | None = 10 ** (len(exact(1 // r)) + 6) if r else None

    def __str__(self) -> str:
        short = Fraction(text := rounded(self._r, 17)) == self._r
        return f"a relative error of at most {text if short else compact(self._r)}"

    def lower_bound(self, value: Mass) -> Mass:
        least = from_below(value, self._r)
        return Fraction(floor(least * self._unit), self._unit) if self._unit else least


class Law:
    """Each mass is asked for once. Under a promise, it is a lower bound on the true mass."""

    def __init__(
        self, function: Callable[[int], object], name: str, promise: Promise | None
    ) -> None:
        self._function, self._name, self._promise = function, name, promise
        self._masses: dict[int, Mass] = {}
        self._sums: list[tuple[int, int]] = []  # not reduced, since a long gcd is slow

    def mass(self, n: int) -> Mass:
        """The mass of n alone, with no look at the points before it."""
        if n not in self._masses:
            mass = self._read(call(self._function, self._name, n), f"{self._name}({n})")
            self._require_short(mass.denominator, n)
            self._masses[n] = mass
        return self._masses[n]

    def parts(self, n: int, bits: int) -> int:
        """The mass of n in parts of 2^bits, rounded down."""
        mass = self.mass(n)
        return (mass.numerator << bits) // mass.denominator

    def tail(self, N: int) -> Mass:
        """1 minus the mass of 0..N."""
        for n in range(len(self._sums), N + 1):
            mass, (total, old) = self.mass(n), self._sums[-1] if n else (0, 1)
            unit = lcm(old, mass.denominator)
            total = total * (unit // old) + mass.numerator * (unit // mass.denominator)
            if total > unit:
                raise self._above_1(n, Fraction(total, unit))
            self._require_short(unit, n)
            self._sums.append((total, unit))
        return 1 - Fraction(*self._sums[N])

    def _read(self, value: object, place: str) -> Mass:
        if self._promise:
            mass = _held(value, place)
        elif is_float(value):
            raise InvalidInput(
                f"{place} is the float {quoted(value)}. If it is rounded, say how far with "
                "relative_error=, such as 1e-12. If it is exact, return a Fraction or an integer: "
                "write Fraction(1, 2**n), not 1 / 2**n or 2**-n."
            )
        else:
            mass = read_number(value, place)
        if mass < 0 or (mass > 1 and not self._promise):
            fault = "be negative" if mass < 0 else "be above 1"
            raise InvalidInput(f"{place} is {compact(mass)}: a mass cannot {fault}.")
        return self._promise.lower_bound(mass) if self._promise else mass

    def _above_1(self, n: int, total: Fraction) -> InvalidInput:
        masses = f"{self._name}(0) to {self._name}({n})"
        excess = f"{compact(total)}, which is more than 1 by {compact(total - 1)}"
        if self._promise:
            return InvalidInput(
                f"The promise of relative_error is false: with {self._promise}, {masses} would "
                f"sum to at least {excess}. Correct the values, or raise relative_error."
            )
        return InvalidInput(f"{masses} sum to {excess}. For rounded values, give relative_error=.")

    def _require_short(self, unit: int, n: int) -> None:
        try:
            require_within_digit_limits(unit, n + 1)
        except LimitExceeded as error:
            raise LimitExceeded(f"{self._name}(0) to {self._name}({n}): {error}") from None


def _held(value: object, place: str) -> Mass:
    """The very number in a value. One that is too small to keep its relative error counts as 0."""
    if underflows(value):
        return 0
    try:
        number = stored_value(value)
    except LimitExceeded as error:
        raise LimitExceeded(f"{place}: {error}") from None
    return read_number(value, place) if number is None else number


def call(function: Callable[..., object], name: str, *points: int) -> object:
    try:
        return function(*points)
    except (Exception, SystemExit) as error:
        place = f"{name}({', '.join(map(str, points))})"
        raise InvalidInput(f"{place} raised {type(error).__name__}: {error}") from error
