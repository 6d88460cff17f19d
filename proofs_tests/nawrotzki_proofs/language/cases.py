"""The inputs of a claim.

A *case* is one complete input. A *shape* is a case without its masses: an order, with the points,
sets, maps and integers. A solver takes the shapes one by one, and fills each with symbolic masses.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Pair
from nawrotzki_proofs.language.kinds import Parameters, ranges_of
from nawrotzki_proofs.language.values import Value, map_masses, masses_in
from nawrotzki_proofs.orders import all_pairs, by_covers
from nawrotzki_reference import strict_pairs


@dataclass(frozen=True)
class Shape:
    """An order, with the values of some or all of the parameters that hold no masses."""

    order: FiniteOrder
    values: Mapping[str, Value] = field(default_factory=dict)
    # The entries that a matrix stores, in their order. By default it stores all, row by row.
    places: Mapping[str, Sequence[Pair]] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    """One input of a claim. `values` has each parameter other than the order and the unit."""

    order: FiniteOrder
    unit: Mass
    values: Mapping[str, Value]

    def with_values(self, changes: Mapping[str, Value]) -> "Case":
        """Return the same case, with other values for some parameters."""
        return replace(self, values={**self.values, **changes})

    def with_masses(self, change: Callable[[Mass], Mass]) -> "Case":
        """Return the same case, with `change` applied to the unit and to every mass."""
        values = {name: map_masses(change, value) for name, value in self.values.items()}
        return Case(self.order, change(self.unit), values)


def shapes(parameters: Parameters, form: Shape) -> Iterator[Shape]:
    """Complete a shape from `forms` with each choice of the points, sets, maps and integers."""
    choices: dict[str, Sequence[Value]] = {}
    for name, values in ranges_of(parameters).items():
        listed = values.choices(form.order)
        if listed is not None:
            choices[name] = listed
    for chosen in product(*choices.values()):
        yield replace(form, values={**form.values, **dict(zip(choices, chosen, strict=True))})


def filled(parameters: Parameters, shape: Shape, mass: Callable[[str], Any]) -> Case:
    """Make a case from a shape, by calling `mass` with the name of each place, the unit first.

    The places have names like "unit", "mu_2" and "Lambda_0_1". `mass` may return symbolic masses.
    """

    def mass_at(parameter: str, *place: int) -> Any:
        stem = parameter.replace("_", "'")  # Otherwise `p_0` and `p[0]` would share a name.
        return mass("_".join([stem, *map(str, place or [0])]))

    unit = mass("unit")
    values: dict[str, Value] = {}
    for name, values_range in ranges_of(parameters).items():
        places = shape.places.get(name, all_pairs(shape.order))
        with_masses = values_range.fill(shape.order, places, partial(mass_at, name))
        values[name] = shape.values[name] if with_masses is None else with_masses
    return Case(shape.order, unit, values)


def range_conditions(parameters: Parameters, case: Case) -> Iterator[bool]:
    """Yield the conditions under which each value of the case lies in its parameter's range."""
    unit = case.unit if "unit" in parameters else 1
    for name, values_range in ranges_of(parameters).items():
        yield from values_range.conditions(case.values[name], unit)


def scaled(case: Case, factor: Mass) -> Case:
    """Return the same case with the unit and every mass multiplied by `factor`."""
    return case.with_masses(lambda mass: mass * factor)


def normalised(case: Case) -> Case:
    """Return the same case in fractions, with the unit 1."""
    return scaled(case, 1 / Fraction(case.unit))


def held_plainly(case: Case) -> Case:
    """Store the case as a report shows it, with sorted covering pairs and nonzero entries."""
    values = {
        name: _storing(value, sorted(value.support)) if type(value) is Matrix else value
        for name, value in case.values.items()
    }
    return Case(by_covers(case.order), case.unit, values)


def held_otherwise(case: Case) -> Case:
    """Store the case in a way that a solver does not use, to show a claim that depends on the way.

    The order is given by all its pairs, and a matrix by its nonzero entries, both listed backwards.
    The masses are fractions, and the sequences are tuples.
    """
    in_fractions = case.with_masses(Fraction)
    values = dict(in_fractions.values)
    for name, value in in_fractions.values.items():
        if type(value) is Matrix:
            values[name] = _storing(value, sorted(value.support, reverse=True))
        elif isinstance(value, list):
            values[name] = tuple(value)
    order = FiniteOrder(case.order.size, reversed(strict_pairs(case.order)))
    return Case(order, in_fractions.unit, values)


def _storing(matrix: Matrix, places: Sequence[Pair]) -> Matrix:
    return Matrix(matrix.size, {pair: matrix[pair] for pair in places})


def complexity(case: Case) -> tuple[int, int, int, int]:
    """Give a sort key that puts the counterexample first that is easiest to read.

    It prefers fewer points, then fewer related pairs, then masses with smaller numerators and
    denominators, and last matrices whose entries lie early on the diagonal.
    """
    masses = [case.unit]
    spread = 0
    for value in case.values.values():
        masses += masses_in(value)
        if isinstance(value, Matrix):
            spread += sum(n + m if n == m else n + m + 2 for n, m in value.support)
    size_of_masses = sum(abs(mass.numerator) * mass.denominator for mass in masses)
    return case.order.size, len(strict_pairs(case.order)), size_of_masses, spread
