"""An instance as `conform` sends it: points 0..n−1, and the pairs exactly as they were written."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from random import Random

from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.support.text import exact
from nawrotzki_contracts import Mass, Measure, Pair


@dataclass(frozen=True)
class Instance:
    """μ and ν are counts with one total, the unit."""

    pairs: tuple[Pair, ...]
    mu: tuple[int, ...]
    nu: tuple[int, ...]
    coordinates: tuple[tuple[int, ...], ...] | None = None  # of a grid
    left: int | None = None  # of a bipartite order

    @classmethod
    def of(
        cls, pairs: Iterable[Pair], mu: Iterable[Mass | str], nu: Iterable[Mass | str]
    ) -> "Instance":
        """From masses with equal totals, in lowest terms."""
        sides = [[x if isinstance(x, int) else Fraction(x) for x in side] for side in (mu, nu)]
        unit = lcm(*(x.denominator for side in sides for x in side))
        first, second = ([int(x * unit) for x in side] for side in sides)
        common = gcd(*first, *second) or 1
        lowest = [tuple(x // common for x in side) for side in (first, second)]
        return cls(tuple(pairs), lowest[0], lowest[1])

    @property
    def size(self) -> int:
        return len(self.mu)

    @property
    def unit(self) -> int:
        return sum(self.mu)

    @property
    def exact_in_floats(self) -> bool:
        """Whether all masses are multiples of 1/64, so that floats add them with no error."""
        return 64 % self.unit == 0

    @cached_property
    def problem(self) -> Problem:
        order = Order.from_pairs(self.pairs, range(self.size))
        return Problem(order, Measure(self.mu), Measure(self.nu), self.unit)

    def document(self, points: int | None = None) -> Document:
        """The instance in the file format, or its first points."""
        size, unit = self.size if points is None else points, self.unit
        pairs = self.pairs if size == self.size else self.pairs_within(range(size))
        written = {x: exact(Fraction(x, unit)) for x in {*self.mu, *self.nu}}
        document = {
            "version": VERSION,
            "points": list(range(size)),
            "order": [list(pair) for pair in pairs],
            "mu": [written[x] for x in self.mu[:size]],
            "nu": [written[x] for x in self.nu[:size]],
        }
        if self.coordinates is not None:
            document["coordinates"] = [list(place) for place in self.coordinates[:size]]
        if self.left is not None:
            document["left"] = min(self.left, size)
        return document

    def renumbered(self, old: Sequence[int]) -> "Instance":
        """The point old[n] becomes n."""
        new = {n: position for position, n in enumerate(old)}
        return Instance(
            tuple((new[n], new[m]) for n, m in self.pairs),
            tuple(self.mu[n] for n in old),
            tuple(self.nu[n] for n in old),
            self.coordinates and tuple(self.coordinates[n] for n in old),
            self.left,
        )

    def shuffled(self, rng: Random) -> "Instance":
        """With its points and its pairs in a random order. The left points stay first."""
        sides = range(self.left or 0), range(self.left or 0, self.size)
        instance = self.renumbered([n for side in sides for n in rng.sample(side, len(side))])
        return replace(instance, pairs=tuple(rng.sample(instance.pairs, len(self.pairs))))

    def within(
        self, kept: Sequence[int], pairs: Iterable[Pair], mu: Iterable[Mass], nu: Iterable[Mass]
    ) -> "Instance":
        """New pairs and masses on some of its points, given in ascending order."""
        return replace(
            Instance.of(pairs, mu, nu),
            coordinates=self.coordinates and ranked([self.coordinates[n] for n in kept]),
            left=self.left and bisect_left(kept, self.left),
        )

    def pairs_within(self, kept: Sequence[int]) -> list[Pair]:
        """Pairs that generate the order on the kept points, each renamed to its position."""
        order, new = self.problem.core, {n: position for position, n in enumerate(kept)}
        nearest: dict[int, set[int]] = {}  # the first kept points at or above each point
        for n in reversed(order.ascending):
            uppers = (nearest[m] for m in order.successors[n])
            nearest[n] = {new[n]} if n in new else set[int]().union(*uppers)
        pairs = [(new[n], new[m]) for n, m in self.pairs if n in new and m in new]
        bridges = {(new[n], x) for n, m in self.pairs if n in new for x in nearest[m]}
        return pairs + sorted(bridges.difference(pairs))


def ranked(places: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    """The same order in the smallest box: each axis takes the values 0, 1, 2, ... with no gap."""
    axes = [{x: i for i, x in enumerate(sorted(set(axis)))} for axis in zip(*places, strict=True)]
    return tuple(tuple(axis[x] for axis, x in zip(axes, place, strict=True)) for place in places)
