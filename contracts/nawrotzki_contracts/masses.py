"""Measures and sparse matrices with exact masses."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Self

from nawrotzki_contracts.kinds import Mass, Pair
from nawrotzki_contracts.sums import column_totals, row_totals, total_difference

MassFunction = Callable[[int], Mass]  # never negative, and no partial sum exceeds the unit


class Measure(tuple[Mass, ...]):
    """The masses of the points 0, 1, ...: `mu[n]` is μ_n, and `mu.of(R)` is μ(R)."""

    __slots__ = ()

    def of(self, points: Iterable[int]) -> Mass:
        return sum(self[n] for n in points)

    def values(self) -> Iterable[Mass]:
        return self


@dataclass(frozen=True, eq=False)
class Matrix:
    """A square matrix Λ: `Lambda[n, m]` is λ_nm, and an entry that is not stored is 0."""

    size: int
    entries: Mapping[Pair, Mass]

    def __post_init__(self) -> None:
        # Stored zeros are kept: testing a symbolic mass for zero would double a search.
        object.__setattr__(self, "entries", MappingProxyType(dict(self.entries)))
        for n, m in self.entries:
            if not (0 <= n < self.size and 0 <= m < self.size):
                raise IndexError(n, m)

    def __getitem__(self, pair: Pair) -> Mass:
        return self.entries.get(pair, 0)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and self.size == other.size
            and all(self[pair] == other[pair] for pair in stored(self, other))
        )

    def __hash__(self) -> int:
        return hash(self.column_sums)

    def __reduce__(self) -> tuple[type[Self], tuple[int, dict[Pair, Mass]]]:
        return type(self), (self.size, dict(self.entries))

    def values(self) -> Iterable[Mass]:
        return self.entries.values()

    @property
    def support(self) -> frozenset[Pair]:
        return frozenset(pair for pair, mass in self.entries.items() if mass != 0)

    @cached_property
    def row_sums(self) -> Measure:
        """The sums λ_{n,*}."""
        return Measure(row_totals(self.size, iter(self.entries.items())))

    @cached_property
    def column_sums(self) -> Measure:
        """The sums λ_{*,m}."""
        return Measure(column_totals(self.size, iter(self.entries.items())))


def stored(first: Matrix, second: Matrix) -> list[Pair]:
    """The places where either matrix may be nonzero."""
    return sorted({*first.entries, *second.entries})


def distance(first: Measure | Matrix, second: Measure | Matrix) -> Mass:
    """The ℓ¹ distance of two matrices or of two measures, each continued with zeros."""
    return total_difference(_by_place(first), _by_place(second))


def _by_place(masses: Measure | Matrix) -> Mapping[Pair, Mass]:
    if isinstance(masses, Matrix):
        return masses.entries
    return {(0, n): mass for n, mass in enumerate(masses)}
