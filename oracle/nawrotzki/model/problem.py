"""A validated finite problem, with its masses as integers over one common unit."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Any, TypeGuard

from nawrotzki.errors import InvalidInput, LimitExceeded, NotDominated
from nawrotzki.model.masses import by_number, require_same_axes
from nawrotzki.model.order import Labels, Order, core_of, labels_of
from nawrotzki.reading.containers import container
from nawrotzki.reading.rationals import read_numbers, require_small_unit, rounding_scale
from nawrotzki.reading.values import Array, Value
from nawrotzki.support.text import exact, label, listed, quoted, rounded
from nawrotzki_contracts import FiniteOrder, Mass, Measure, Points


@dataclass(frozen=True)
class Problem:
    """An order with μ and ν that satisfy (1). The mass of the point n under μ is mu[n] / unit."""

    order: Order
    mu: Measure
    nu: Measure
    unit: int
    rounding: Fraction = Fraction(0)  # a gap below this may come from the user's floats
    # For the solver alone, if the masses came as arrays and 64 bits hold them: mu − nu.
    balance: Any = field(default=None, compare=False, repr=False)

    @classmethod
    def read(
        cls, order: Order, mu: object, nu: object, normalize: bool = False, tolerance: Mass = 0
    ) -> "Problem":
        """A side whose total is within `tolerance` of 1 is divided by it, as by `normalize`."""
        _require_points(order)
        mu, nu = container(mu, "mu"), container(nu, "nu")
        if normalize and _are_counts(mu, len(order)) and _are_counts(nu, len(order)):
            return cls._from_counts(order, mu.cells, nu.cells)
        require_same_axes(labels_of(order), mu, nu)
        mu_values = by_number(labels_of(order), mu, "mu")
        nu_values = by_number(labels_of(order), nu, "nu")
        mu_parts, mu_unit = _distribution(order, mu_values, "mu", normalize, tolerance)
        nu_parts, nu_unit = _distribution(order, nu_values, "nu", normalize, tolerance)
        unit = lcm(mu_unit, nu_unit)
        try:
            require_small_unit(unit, len(order))
        except LimitExceeded as error:
            raise LimitExceeded(f"mu and nu: {error}") from None
        return cls(
            order,
            scaled(mu_parts, unit // mu_unit),
            scaled(nu_parts, unit // nu_unit),
            unit,
            rounding_scale(mu_values + nu_values),
        )

    @classmethod
    def of_one(cls, order: Order, masses: object, name: str, tolerance: Mass) -> "Problem":
        """One distribution on both sides."""
        _require_points(order)
        values = by_number(labels_of(order), masses, name)
        parts, unit = _distribution(order, values, name, False, tolerance, "divide by the total")
        return cls(order, Measure(parts), Measure(parts), unit)

    @classmethod
    def _from_counts(cls, order: Order, mu: Any, nu: Any) -> "Problem":
        """Arrays of integers need no look at each item, and cannot pass the limits on digits."""
        for name in ("mu", "nu"):
            labels_of(order).warn_of_positions(name)
        mu_parts, nu_parts = _integers(mu), _integers(nu)
        mu_unit, nu_unit = sum(mu_parts), sum(nu_parts)
        unit, balance = lcm(mu_unit, nu_unit), None
        mu_factor, nu_factor = unit // mu_unit, unit // nu_unit
        if unit < 2**63:
            balance = mu.astype("int64") * mu_factor - nu.astype("int64") * nu_factor
        sides = scaled(mu_parts, mu_factor), scaled(nu_parts, nu_factor)
        return cls(order, *sides, unit, balance=balance)

    @property
    def core(self) -> FiniteOrder:
        return core_of(self.order)

    @property
    def labels(self) -> Labels:
        return labels_of(self.order)

    def value(self, mass: Mass) -> Fraction:
        return Fraction(mass, self.unit)

    def named(self, points: Iterable[int]) -> list[Any]:
        labels = self.order.points
        return [labels[n] for n in sorted(points)]

    def refusal(self, upset: Points) -> NotDominated:
        mu_mass, nu_mass = self.value(self.mu.of(upset)), self.value(self.nu.of(upset))
        points = self.named(upset)
        message = (
            f"mu is not dominated by nu: the upward closed set {listed(points)} has "
            f"mu = {exact(mu_mass)} but nu = {exact(nu_mass)}, a gap of {exact(mu_mass - nu_mass)}."
        )
        if advice := self.rounding_advice(mu_mass - nu_mass):
            message += f" {advice}"
        return NotDominated(message, frozenset(points), mu_mass, nu_mass)

    def rounding_advice(self, gap: Fraction) -> str:
        if gap >= self.rounding:
            return ""
        return (
            f"The gap, about {rounded(gap, 2)}, is as small as a rounding error. If the masses "
            "were computed with floats, this may be a tie that rounding broke. Give exact "
            "fractions, or the counts from before the division, with normalize."
        )


def scaled(masses: Iterable[Mass], factor: int) -> Measure:
    return Measure(masses if factor == 1 else [mass * factor for mass in masses])


def _require_points(order: object) -> None:
    if not isinstance(order, Order):
        raise InvalidInput("order must be an Order, such as Order.from_pairs([(0, 1)]).")
    if not len(order):
        raise InvalidInput("There are no points. A distribution needs at least one.")


def _are_counts(masses: Value, size: int) -> TypeGuard[Array]:
    counts = masses.counts if isinstance(masses, Array) else None
    return counts is not None and counts.shape == (size,) and counts.min() >= 0 < counts.max()


def _integers(counts: Any) -> list[int]:
    """Small counts repeat, so each value gets one `int` object, which saves most of the memory."""
    import numpy as np

    if (most := int(counts.max())) < len(counts) // 4:
        counts = np.arange(most + 1).astype(object)[counts]
    return list(counts.tolist())


def _distribution(
    order: Order,
    values: list[object],
    name: str,
    normalize: bool,
    tolerance: Mass,
    option: str = "pass --normalize (normalize=True in Python)",
) -> tuple[list[int], int]:
    def place(n: int) -> str:
        return f"{name} at the point {quoted(order.points[n])}"

    parts, unit = read_numbers(values, place)
    if min(parts) < 0:
        n = next(n for n, part in enumerate(parts) if part < 0)
        mass = Fraction(parts[n], unit)
        tiny = " It looks like a rounding error: clip it to 0." * (-mass < rounding_scale(values))
        shown = exact(mass) if isinstance(values[n], int | Fraction) else label(values[n])
        raise InvalidInput(f"{place(n)} is {shown}: a mass cannot be negative.{tiny}")
    total = sum(parts)
    if total == 0:
        raise InvalidInput(f"{name} sums to 0, not 1. At least one mass must be positive.")
    if abs(total - unit) > tolerance * unit and not normalize:
        raise InvalidInput(
            _wrong_total(name, Fraction(total, unit), rounding_scale(values), option)
        )
    return parts, total


def _wrong_total(name: str, total: Fraction, rounding: Fraction, option: str) -> str:
    if abs(total - 1) < rounding:
        return (
            f"{name} sums to {exact(total)}, not 1. It is off by {rounded(abs(total - 1), 2)}, "
            "which looks like a floating-point rounding error. Give exact fractions such as "
            f'"1/3", or counts, and {option}. Dividing floats does not '
            "undo their rounding, so it can turn a tie into a refusal. To check an answer, a "
            "tolerance is enough."
        )
    return f"{name} sums to {exact(total)}, not 1. If these are counts or weights, {option}."
