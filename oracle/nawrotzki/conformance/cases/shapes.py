"""The shapes of order that an implementation may confine itself to, and instances of each."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.model.order import Order, core_of
from nawrotzki_contracts import Mass, Pair

SHAPES = ("any", "chain", "grid", "bipartite")

Masses = Sequence[Mass | str]


def has_shape(instance: Instance, shape: str) -> bool:
    """Whether an adapter for the shape may be sent this instance, as it stands."""
    if shape == "chain":
        return instance.pairs == tuple(pairwise(range(instance.size)))
    if shape == "bipartite":
        left = instance.left
        return left is not None and not any(instance.mu[left:] + instance.nu[:left])
    return shape == "any" or instance.coordinates is not None


def chain(mu: Masses, nu: Masses) -> Instance:
    return Instance.of(pairwise(range(len(mu))), mu, nu)


def grid(places: Sequence[Sequence[int]], mu: Masses, nu: Masses) -> Instance:
    pairs = core_of(Order.coordinatewise(places)).generators
    return replace(Instance.of(sorted(pairs), mu, nu), coordinates=ranked(places))


def bipartite(relation: Iterable[Pair], supply: Masses, demand: Masses) -> Instance:
    """The relation counts the points of each side from 0."""
    left = len(supply)
    pairs = [(n, left + m) for n, m in relation]
    plain = Instance.of(pairs, [*supply, *[0] * len(demand)], [*[0] * left, *demand])
    return replace(plain, left=left)


def recast(line: Instance, shape: str) -> Instance:
    """The question of a chain, in another shape: as a staircase, or between two copies."""
    points = range(line.size)
    if shape == "grid":
        return replace(line, coordinates=tuple((n // 2, (n + 1) // 2) for n in points))
    if shape == "bipartite":
        return bipartite([(n, m) for n in points for m in points[n:]], line.mu, line.nu)
    return line
