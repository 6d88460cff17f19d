"""The values that a claim's parameters take, beyond the types of `nawrotzki_contracts`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nawrotzki_contracts import Mass, Matrix, Measure, Pair, Point, Points


class Map(tuple[Point, ...]):
    """A function from the points of an order to its points. `f[n]` is the image of the point n.

    A claim with a parameter of this type speaks of every such function, monotone or not.
    """

    __slots__ = ()


class Kernel(Matrix):
    """A Markov kernel, which is a `Matrix` in which every row is a distribution.

    `K[n, m]` is the mass that goes from n to m. A claim with a parameter of this type speaks of
    every matrix that has no negative entry and whose rows each sum to the claim's `unit`. If the
    claim has no parameter `unit`, the rows sum to 1.
    """


@dataclass(frozen=True)
class SingleMass:
    """The value of a parameter of type `Mass`. A bare `int` could be mistaken for a point."""

    mass: Mass


Value = SingleMass | Measure | Matrix | Map | int | Pair | Points | Sequence[Pair]


def masses_in(value: Value) -> list[Mass]:
    """List the masses that a value stores. A point, a set or a map stores none."""
    if isinstance(value, SingleMass):
        return [value.mass]
    if isinstance(value, Measure | Matrix):
        return list(value.values())
    return []


def map_masses(change: Callable[[Mass], Mass], value: Value) -> Value:
    """Return a value of the same type, with `change` applied to each mass that it stores."""
    if isinstance(value, SingleMass):
        return SingleMass(change(value.mass))
    if isinstance(value, Measure):
        return Measure(change(mass) for mass in value)
    if isinstance(value, Matrix):
        return type(value)(value.size, {pair: change(x) for pair, x in value.entries.items()})
    return value
