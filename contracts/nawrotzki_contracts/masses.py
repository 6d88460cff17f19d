"""Measures and sparse matrices with exact masses."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Self

from nawrotzki_contracts.kinds import Mass, Pair
from nawrotzki_contracts.sums import column_totals, row_totals, total_difference

MassFunction = Callable[[int], Mass]
"""The mass of each natural number. No mass is negative, and no partial sum exceeds the unit."""


class Measure(tuple[Mass, ...]):
    """A tuple with one mass for each of the points 0, 1, 2 and so on.

    For `mu = Measure([1, 2, 3])`, the mass `mu[0]` of a point is 1, and the mass `mu.of({1, 2})` of
    a set is 5. The masses may be negative, and they need not sum to 1.
    """

    __slots__ = ()

    def of(self, points: Iterable[int]) -> Mass:
        """Return the total mass of these points."""
        return sum(self[n] for n in points)

    def values(self) -> Iterable[Mass]:
        """Return all the masses, so that a measure can be read in the same way as a matrix."""
        return self


@dataclass(frozen=True, eq=False)
class Matrix:
    """An immutable, sparse, square matrix of masses.

    `Lambda = Matrix(2, {(0, 1): 3})` has two rows and two columns. `Lambda[0, 1]` is 3, and every
    entry that was not given is 0. Two matrices are equal if they have the same size and the same
    mass at every pair. A pair outside the matrix makes the constructor raise `IndexError`.
    """

    size: int
    """The number of rows, which is also the number of columns."""

    entries: Mapping[Pair, Mass]
    """The stored masses, by their (row, column) pair. Some of them may be 0."""

    def __post_init__(self) -> None:
        # Stored zeros are kept: testing a symbolic mass for zero would double a search.
        object.__setattr__(self, "entries", MappingProxyType(dict(self.entries)))
        for n, m in self.entries:
            if not (0 <= n < self.size and 0 <= m < self.size):
                raise IndexError(n, m)

    def __getitem__(self, pair: Pair) -> Mass:
        """Return the mass at a (row, column) pair, or 0 if none is stored there."""
        return self.entries.get(pair, 0)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and self.size == other.size
            and all(self[pair] == other[pair] for pair in stored(self, other))
        )

    def __hash__(self) -> int:
        # Equal matrices may store different zeros, but they have the same column sums.
        return hash(self.column_sums)

    def __reduce__(self) -> tuple[type[Self], tuple[int, dict[Pair, Mass]]]:
        # The read-only view of the entries cannot be pickled, so they are copied to a dict.
        return type(self), (self.size, dict(self.entries))

    def values(self) -> Iterable[Mass]:
        """Return the stored masses."""
        return self.entries.values()

    @property
    def support(self) -> frozenset[Pair]:
        """The set of the pairs at which the mass is not 0."""
        return frozenset(pair for pair, mass in self.entries.items() if mass != 0)

    @cached_property
    def row_sums(self) -> Measure:
        """The sum of each row. In a coupling, this is the mass that starts at each point."""
        return Measure(row_totals(self.size, iter(self.entries.items())))

    @cached_property
    def column_sums(self) -> Measure:
        """The sum of each column. In a coupling, this is the mass that ends at each point."""
        return Measure(column_totals(self.size, iter(self.entries.items())))


def stored(first: Matrix, second: Matrix) -> list[Pair]:
    """Return the pairs at which either matrix stores a mass, in sorted order."""
    return sorted({*first.entries, *second.entries})


def distance(first: Measure | Matrix, second: Measure | Matrix) -> Mass:
    """Return the ℓ¹ distance between two matrices, or between two measures.

    That is the sum of the absolute differences of their masses. If their sizes differ, the smaller
    one is continued with zeros.
    """
    return total_difference(_by_place(first), _by_place(second))


def _by_place(masses: Measure | Matrix) -> Mapping[Pair, Mass]:
    """Return the masses by their pair. A measure is read as a matrix with one row."""
    if isinstance(masses, Matrix):
        return masses.entries
    return {(0, n): mass for n, mass in enumerate(masses)}
