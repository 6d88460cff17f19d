"""Measures and sparse matrices with exact masses.

A mass is a `Fraction`, or an `int` that counts parts of a common `unit`: with unit 6, the mass 2
means 1/3. The mathematics only adds, subtracts and compares, so one body of code serves both.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Self, cast

from nawrotzki_contracts.order import Pair

Mass = int | Fraction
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
        sums: list[Mass] = [0] * self.size
        for (n, _), mass in self.entries.items():
            sums[n] += mass
        return Measure(sums)

    @cached_property
    def column_sums(self) -> Measure:
        """The sums λ_{*,m}."""
        sums: list[Mass] = [0] * self.size
        for (_, m), mass in self.entries.items():
            sums[m] += mass
        return Measure(sums)


def stored(first: Matrix, second: Matrix) -> list[Pair]:
    """The places where either matrix may be nonzero."""
    return sorted({*first.entries, *second.entries})


def net_outflow(size: int, pairs: Sequence[Pair], flow: Sequence[Mass]) -> Measure:
    """What leaves each point minus what enters it, when `flow[i]` moves along `pairs[i]`."""
    net: list[Mass] = [0] * size
    for (n, m), mass in zip(pairs, flow, strict=True):
        if not (0 <= n < size and 0 <= m < size):
            raise IndexError(n, m)
        net[n] += mass
        net[m] -= mass
    return Measure(net)


def magnitude(mass: Mass) -> Mass:
    """`abs`, with the type that mypy cannot infer for a union."""
    return cast("Mass", abs(mass))


def distance(first: Measure | Matrix, second: Measure | Matrix) -> Mass:
    """The ℓ¹ distance of two matrices or of two measures, each continued with zeros."""
    a, b = _by_place(first), _by_place(second)
    return sum(magnitude(a.get(place, 0) - b.get(place, 0)) for place in {**a, **b})


def _by_place(masses: Measure | Matrix) -> dict[object, Mass]:
    return dict(masses.entries.items() if isinstance(masses, Matrix) else enumerate(masses))
