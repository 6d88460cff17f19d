"""The shapes of order to which an implementation may confine itself, and instances of each."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal, get_args

from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.model.order import Order, core_of
from nawrotzki_contracts import Mass, Pair

Shape = Literal["any", "chain", "grid", "bipartite"]
SHAPES: tuple[Shape, ...] = get_args(Shape)

Masses = Sequence[Mass | str]


def has_shape(instance: Instance, shape: Shape) -> bool:
    """Say whether the instance, as it stands, may be sent to an adapter for the shape."""
    if shape == "chain":
        return instance.pairs == tuple(pairwise(range(instance.size)))
    if shape == "grid":
        return instance.coordinates is not None
    if shape == "bipartite":
        left = instance.left
        return left is not None and not any(instance.mu[left:]) and not any(instance.nu[:left])
    return True


def chain(mu: Masses, nu: Masses) -> Instance:
    """Make an instance on the chain 0 ≺ 1 ≺ 2 ≺ …."""
    return Instance.of(pairwise(range(len(mu))), mu, nu)


def grid(places: Sequence[Sequence[int]], mu: Masses, nu: Masses) -> Instance:
    """Make an instance on points with these coordinates."""
    pairs = core_of(Order.coordinatewise(places)).generators
    return replace(Instance.of(sorted(pairs), mu, nu), coordinates=ranked(places))


def uniform_grid(places: Sequence[Sequence[int]]) -> Instance:
    """Make a grid with the same mass everywhere, whose order can be given other masses."""
    ones = [1] * len(places)
    return grid(places, ones, ones)


def bipartite(relation: Iterable[Pair], supply: Masses, demand: Masses) -> Instance:
    """Make an instance from a relation, which numbers the points of each side from 0."""
    left = len(supply)
    pairs = [(n, left + m) for n, m in relation]
    mu = [*supply, *[0] * len(demand)]
    nu = [*[0] * left, *demand]
    return replace(Instance.of(pairs, mu, nu), left=left)


def chain_in_shape(line: Instance, shape: Shape) -> Instance:
    """Ask the question of a chain in another shape.

    In a grid, the chain becomes a staircase. In a bipartite order, μ and ν each get a copy of it.
    """
    points = range(line.size)
    if shape == "grid":
        return replace(line, coordinates=tuple((n // 2, (n + 1) // 2) for n in points))
    if shape == "bipartite":
        return bipartite([(n, m) for n in points for m in points[n:]], line.mu, line.nu)
    return line
