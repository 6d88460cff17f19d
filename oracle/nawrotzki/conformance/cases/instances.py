"""An instance as `conform` sends it: points 0..n−1, and the pairs exactly as they were written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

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

    @classmethod
    def of(
        cls, pairs: Iterable[Pair], mu: Iterable[Mass | str], nu: Iterable[Mass | str]
    ) -> "Instance":
        """From masses with equal totals, in lowest terms."""
        sides = [[x if isinstance(x, int) else Fraction(x) for x in side] for side in (mu, nu)]
        unit = lcm(*(x.denominator for side in sides for x in side))
        first, second = ([int(x * unit) for x in side] for side in sides)
        common = gcd(*first, *second) or 1
        return cls(tuple(pairs), *(tuple(x // common for x in side) for side in (first, second)))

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
        return {
            "version": VERSION,
            "points": list(range(size)),
            "order": [list(pair) for pair in pairs],
            "mu": [exact(Fraction(x, unit)) for x in self.mu[:size]],
            "nu": [exact(Fraction(x, unit)) for x in self.nu[:size]],
        }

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
