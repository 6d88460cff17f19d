"""One distribution of a countable problem: exact masses, or lower bounds on rounded ones."""

from collections.abc import Callable
from decimal import ROUND_CEILING
from fractions import Fraction
from functools import cached_property
from math import floor, lcm

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.numbers import is_float, precision_of, stored_value, underflows
from nawrotzki.reading.rationals import read_number, require_within_digit_limits
from nawrotzki.support.text import compact, exact, quoted, rounded
from nawrotzki_contracts import Mass
from nawrotzki_reference.bounds import from_below


class Promise:
    """The user's promise that each value is within r·x of the true mass x.

    Under a promise, every mass that we work with is a lower bound on the true mass.
    """

    def __init__(self, relative_error: object) -> None:
        r = Fraction(read_number(relative_error, "relative_error"))
        if not 0 <= r < 1:
            raise InvalidInput(
                f"relative_error is {quoted(relative_error)}. It must be at least 0 and below 1, "
                "such as 1e-12."
            )
        self._r = r
        # Lower bounds are rounded down to multiples of 1/_unit, so that their sums stay short.
        # That loses at most r/10⁶ at each point, and so r/100 on the largest budget.
        self._unit: int | None = None
        if r > 0:
            self._unit = 10 ** (len(exact(1 // r)) + 6)

    def __str__(self) -> str:
        decimal = rounded(self._r, 17)
        shown = decimal if Fraction(decimal) == self._r else compact(self._r)
        return f"a relative error of at most {shown}"

    @cached_property
    def least_tau(self) -> Mass:
        """What the lower bounds of μ and ν lack together, if the values are in fact exact."""
        return 2 * (1 - from_below(1, self._r))

    @cached_property
    def largest_shortfall(self) -> Mass:
        """The most that the lower bounds of one distribution can lack while the promise is true.

        Values that are all as low as it allows lack `least_tau`. A quarter more covers rounding.
        """
        return Fraction(5, 4) * self.least_tau

    def lower_bound(self, value: Mass) -> Mass:
        """Return a mass that the true mass behind this value is sure to reach."""
        least = from_below(value, self._r)
        if self._unit is None:
            return least
        return Fraction(floor(least * self._unit), self._unit)

    def require_type_can_keep_it(self, value: object, place: str) -> None:
        """Refuse a float whose own rounding may be larger than the promised error."""
        if self._r == 0:
            return  # The user says that the values are exact as they are stored.
        precision = precision_of(value)
        if precision is not None and self._r < precision.relative_error:
            rounding = rounded(precision.relative_error, 2, ROUND_CEILING)
            raise InvalidInput(
                f"{place} is of the type {precision.type_name}, whose own rounding has a relative "
                f"error of up to {rounding}. So it cannot keep the promise of {self}. Raise "
                "relative_error, or compute the masses in a more precise type. If the values are "
                "exact as they are stored, pass relative_error=0."
            )


class Law:
    """One of the user's two mass functions. Each of its values is asked for only once."""

    def __init__(
        self, function: Callable[[int], object], name: str, promise: Promise | None
    ) -> None:
        self._function = function
        self._name = name
        self._promise = promise
        self._masses: dict[int, Mass] = {}
        # The total of 0..n as (numerator, denominator). It is not reduced, as a long gcd is slow.
        self._sums: list[tuple[int, int]] = []

    @property
    def name(self) -> str:
        return self._name

    def mass(self, n: int) -> Mass:
        """Return the mass of the point n, with no look at the points before it."""
        if n not in self._masses:
            value = call_user_function(self._function, self._name, n)
            mass = self._read(value, f"{self._name}({n})")
            self._require_short_denominator(mass.denominator, n)
            self._masses[n] = mass
        return self._masses[n]

    def fixed_point_mass(self, n: int, bits: int) -> int:
        """Return the mass of the point n in units of 2^−bits, rounded down."""
        mass = self.mass(n)
        return (mass.numerator << bits) // mass.denominator

    def tail(self, N: int) -> Mass:
        """Return 1 minus the mass of the points 0..N. A total above 1 is refused."""
        for n in range(len(self._sums), N + 1):
            total, old_unit = self._sums[-1] if self._sums else (0, 1)
            mass = self.mass(n)
            unit = lcm(old_unit, mass.denominator)
            total = total * (unit // old_unit) + mass.numerator * (unit // mass.denominator)
            if total > unit:
                raise self._total_above_1(n, Fraction(total, unit))
            self._require_short_denominator(unit, n)
            self._sums.append((total, unit))
        return 1 - Fraction(*self._sums[N])

    def _read(self, value: object, place: str) -> Mass:
        mass = _exact_mass(value, place) if self._promise is None else _stored_mass(value, place)
        if mass < 0:
            raise InvalidInput(f"{place} is {compact(mass)}: a mass cannot be negative.")
        if self._promise is None:
            if mass > 1:
                raise InvalidInput(f"{place} is {compact(mass)}: a mass cannot be above 1.")
            return mass
        if mass > 0:  # 0 is a true lower bound, whatever its type is.
            self._promise.require_type_can_keep_it(value, place)
        return self._promise.lower_bound(mass)

    def _total_above_1(self, n: int, total: Fraction) -> InvalidInput:
        masses = f"{self._name}(0) to {self._name}({n})"
        excess = f"{compact(total)}, which is more than 1 by {compact(total - 1)}"
        if self._promise is None:
            return InvalidInput(
                f"{masses} sum to {excess}. For rounded values, give relative_error=."
            )
        return InvalidInput(
            f"The promise of relative_error is false: with {self._promise}, {masses} would "
            f"sum to at least {excess}. Correct the values, or raise relative_error."
        )

    def _require_short_denominator(self, denominator: int, n: int) -> None:
        try:
            require_within_digit_limits(denominator, n + 1)
        except LimitExceeded as error:
            raise LimitExceeded(f"{self._name}(0) to {self._name}({n}): {error}") from None


def _exact_mass(value: object, place: str) -> Mass:
    if is_float(value):
        raise InvalidInput(
            f"{place} is the float {quoted(value)}. If it is rounded, say how far with "
            "relative_error=, such as 1e-12. If it is exact, return a Fraction or an integer: "
            "write Fraction(1, 2**n), not 1 / 2**n or 2**-n."
        )
    return read_number(value, place)


def _stored_mass(value: object, place: str) -> Mass:
    """Return the very number that a value stores, and not the shortest decimal of a float."""
    if underflows(value):
        return 0  # It has lost its relative error, but 0 is still a lower bound.
    try:
        number = stored_value(value)
    except LimitExceeded as error:
        raise LimitExceeded(f"{place}: {error}") from None
    return read_number(value, place) if number is None else number


def call_user_function(function: Callable[..., object], name: str, *points: int) -> object:
    """Call `leq`, `mu` or `nu`. Whatever it raises becomes bad input that names the call."""
    try:
        return function(*points)
    except (Exception, SystemExit) as error:
        call = f"{name}({', '.join(map(str, points))})"
        raise InvalidInput(f"{call} raised {type(error).__name__}: {error}") from error
