"""An instance as `conform` sends it: points 0 to n − 1, and the pairs just as they were listed."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from random import Random

from nawrotzki.engines import solving
from nawrotzki.engines.improving import rank
from nawrotzki.formats.fields import VERSION
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.protocol.messages import InstanceMessage, Triples
from nawrotzki.support.text import exact
from nawrotzki_contracts import Mass, Matrix, Measure, Pair

Coordinates = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Instance:
    """A finite problem. μ and ν are counts with the same total, which is the unit."""

    pairs: tuple[Pair, ...]
    mu: tuple[int, ...]
    nu: tuple[int, ...]
    coordinates: Coordinates | None = None  # the place of each point, if the order is a grid
    left: int | None = None  # the number of left points, if the order is bipartite

    @classmethod
    def of(
        cls, pairs: Iterable[Pair], mu: Iterable[Mass | str], nu: Iterable[Mass | str]
    ) -> "Instance":
        """Make an instance in lowest terms from any two lists of masses with the same total."""
        mu_masses, nu_masses = _numbers(mu), _numbers(nu)
        denominator = lcm(*(mass.denominator for mass in mu_masses + nu_masses))
        mu_counts = [int(mass * denominator) for mass in mu_masses]
        nu_counts = [int(mass * denominator) for mass in nu_masses]
        factor = gcd(*mu_counts, *nu_counts) or 1
        return cls(
            tuple(pairs),
            tuple(count // factor for count in mu_counts),
            tuple(count // factor for count in nu_counts),
        )

    @property
    def size(self) -> int:
        """The number of points."""
        return len(self.mu)

    @property
    def unit(self) -> int:
        """The count that stands for the mass 1."""
        return sum(self.mu)

    @cached_property
    def problem(self) -> Problem:
        """The same problem in the form that the engines take."""
        order = Order.from_pairs(self.pairs, range(self.size))
        return Problem(order, Measure(self.mu), Measure(self.nu), self.unit)

    @cached_property
    def is_dominated(self) -> bool:
        """Whether ν dominates μ."""
        return bool(solving.fastest(self.problem))

    def tail(self, points: int) -> Fraction:
        """Return τ, the mass that μ and ν together have beyond their first `points` points."""
        return Fraction(sum(self.mu[points:]) + sum(self.nu[points:]), self.unit)

    def enumerated_pairs(self, N: int) -> list[Pair]:
        """List the pairs n ≺ m among the points 0 to N, in the order of the paper's enumeration."""
        above = self.problem.core.above
        pairs = [(n, m) for n in range(N + 1) for m in above[n] if m != n and m <= N]
        return sorted(pairs, key=rank)

    def message(self, points: int | None = None) -> InstanceMessage:
        """Write the instance for a request. With `points`, write only a prefix of that length."""
        size = self.size if points is None else points
        pairs = self.pairs if size == self.size else self.pairs_among(range(size))
        unit = self.unit
        texts = {count: exact(Fraction(count, unit)) for count in {*self.mu, *self.nu}}
        message: InstanceMessage = {
            "version": VERSION,
            "points": list(range(size)),
            "order": [list(pair) for pair in pairs],
            "mu": [texts[count] for count in self.mu[:size]],
            "nu": [texts[count] for count in self.nu[:size]],
        }
        if self.coordinates is not None:
            message["coordinates"] = [list(place) for place in self.coordinates[:size]]
        if self.left is not None:
            message["left"] = min(self.left, size)
        return message

    def triples(self, matrix: Matrix) -> Triples:
        """Write the nonzero entries of a matrix of counts as [from, to, mass], row by row."""
        unit = self.unit
        entries = sorted(matrix.entries.items())
        return [[n, m, exact(Fraction(count, unit))] for (n, m), count in entries if count]

    def with_masses(self, mu: Iterable[Mass], nu: Iterable[Mass]) -> "Instance":
        """Return the instance with the same order and other masses."""
        other = Instance.of(self.pairs, mu, nu)
        return replace(self, mu=other.mu, nu=other.nu)

    def renumbered(self, old_numbers: Sequence[int]) -> "Instance":
        """Return the instance in which the point `old_numbers[n]` has the number n."""
        new_number = {old: new for new, old in enumerate(old_numbers)}
        coordinates = None
        if self.coordinates is not None:
            coordinates = tuple(self.coordinates[old] for old in old_numbers)
        return Instance(
            tuple((new_number[n], new_number[m]) for n, m in self.pairs),
            tuple(self.mu[old] for old in old_numbers),
            tuple(self.nu[old] for old in old_numbers),
            coordinates,
            self.left,
        )

    def shuffled(self, rng: Random) -> "Instance":
        """Return the instance with its points and pairs in random order. Left points stay first."""
        left = self.left or 0
        old_numbers = rng.sample(range(left), left)
        old_numbers += rng.sample(range(left, self.size), self.size - left)
        instance = self.renumbered(old_numbers)
        return replace(instance, pairs=tuple(rng.sample(instance.pairs, len(self.pairs))))

    def restricted(
        self, kept: Sequence[int], pairs: Iterable[Pair], mu: Iterable[Mass], nu: Iterable[Mass]
    ) -> "Instance":
        """Return an instance of the same shape on the `kept` points, which must ascend."""
        instance = Instance.of(pairs, mu, nu)
        if self.coordinates is not None:
            instance = replace(instance, coordinates=ranked([self.coordinates[n] for n in kept]))
        if self.left is not None:
            instance = replace(instance, left=bisect_left(kept, self.left))
        return instance

    def pairs_among(self, kept: Sequence[int]) -> list[Pair]:
        """List pairs that generate the order on the kept points, each renamed to its position."""
        order = self.problem.core
        position = {n: place for place, n in enumerate(kept)}
        first_kept_above: dict[int, set[int]] = {}
        for n in reversed(order.ascending):
            if n in position:
                first_kept_above[n] = {position[n]}
            else:
                first_kept_above[n] = {x for m in order.successors[n] for x in first_kept_above[m]}
        from_kept = [(position[n], m) for n, m in self.pairs if n in position]
        direct = [(lower, position[m]) for lower, m in from_kept if m in position]
        # Two kept points may be related only through points that are dropped.
        bridges = {(lower, upper) for lower, m in from_kept for upper in first_kept_above[m]}
        return direct + sorted(bridges.difference(direct))


def diagonal(mu: Sequence[Mass]) -> Matrix:
    """Return the matrix with which the algorithm starts."""
    return Matrix(len(mu), {(n, n): count for n, count in enumerate(mu) if count})


def ranked(places: Sequence[Sequence[int]]) -> Coordinates:
    """Replace each coordinate by its rank on its axis. That keeps the order, and leaves no gap."""
    ranks = []
    for axis in zip(*places, strict=True):
        ranks.append({value: rank for rank, value in enumerate(sorted(set(axis)))})
    return tuple(
        tuple(rank[value] for rank, value in zip(ranks, place, strict=True)) for place in places
    )


def _numbers(masses: Iterable[Mass | str]) -> list[Mass]:
    return [Fraction(mass) if isinstance(mass, str) else mass for mass in masses]
