"""Finite partial orders on the points 0, 1, ..., size - 1."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from nawrotzki_contracts.kinds import Pair, Point, Points
from nawrotzki_contracts.optimised.reach import without_path
from nawrotzki_contracts.optimised.topological_sort import topological_sort

PartialOrder = Callable[[int, int], bool]
"""A test of n ≼ m on the natural numbers. It is reflexive, antisymmetric and transitive."""

# `FiniteOrder.unrelated` follows this many points at once. A constant keeps its memory linear.
SWEEP = 8192


class Cycle(ValueError):
    """Raised by `FiniteOrder` if its pairs form a cycle, so that they generate no partial order.

    `points` lists one such cycle. Each point in it is given as below the next, and the last point
    is the first again.
    """

    def __init__(self, points: list[int]) -> None:
        super().__init__(points)
        self.points = points


@dataclass(frozen=True, init=False)
class FiniteOrder:
    """An immutable partial order ≼ on the points 0 to size − 1.

    It is given by generating pairs (lower, upper), and it also contains all that follows from them
    by reflexivity and transitivity. So `FiniteOrder(3, [(0, 1), (1, 2)])` is a chain, in which
    `leq(0, 2)` is true. Only the generating pairs are stored, and `==` compares them as they were
    listed.

    The constructor raises `IndexError` for a point out of range, and `Cycle` for a cycle.
    """

    size: int
    """The number of points."""

    successors: tuple[tuple[int, ...], ...]
    """For each point n, the points m for which (n, m) is a generating pair."""

    ascending: tuple[int, ...] = field(repr=False)
    """A linear extension: all the points, each after every point below it."""

    def __init__(self, size: int, pairs: Iterable[Pair]) -> None:
        successors: list[list[int]] = [[] for _ in range(size)]
        for n, m in pairs:
            if not (0 <= n < size and 0 <= m < size):
                raise IndexError(n, m)
            if n != m:
                successors[n].append(m)
        without_repeats = tuple(tuple(dict.fromkeys(uppers)) for uppers in successors)
        ascending = topological_sort(without_repeats)
        if len(ascending) < size:
            _raise_cycle(without_repeats)
        object.__setattr__(self, "size", size)
        object.__setattr__(self, "successors", without_repeats)
        object.__setattr__(self, "ascending", ascending)

    @property
    def points(self) -> range:
        """All the points, from 0 to size − 1."""
        return range(self.size)

    @property
    def generators(self) -> list[Pair]:
        """The generating pairs (lower, upper), without repeats and without any pair (n, n)."""
        return [(n, m) for n in self.points for m in self.successors[n]]

    @cached_property
    def above(self) -> tuple[Points, ...]:
        """For each point n, the set of the points m with n ≼ m.

        This takes quadratic time and memory, so it is meant for small orders.
        """
        above: dict[int, Points] = {}
        for n in reversed(self.ascending):
            above[n] = frozenset({n}).union(*(above[m] for m in self.successors[n]))
        return tuple(above[n] for n in self.points)

    @cached_property
    def upsets(self) -> tuple[Points, ...]:
        """Every upward closed set, the empty set and the whole order included.

        Their number is exponential in the width of the order, so this is meant for small orders.
        """
        return tuple(upward_closed_sets(self))

    def leq(self, n: Point, m: Point) -> bool:
        """Return whether n is below m or equal to it. This computes `above` on its first use."""
        return m in self.above[n]

    def less(self, n: Point, m: Point) -> bool:
        """Return whether n is strictly below m."""
        return n != m and self.leq(n, m)

    def unrelated(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Return those of the pairs (n, m) for which n ≼ m is false, sorted and without repeats.

        Unlike `leq`, this needs only linear memory, so it serves large orders.
        """
        return sorted(without_path(self.successors, self.ascending, list(pairs), SWEEP))


def upward_closed_sets(order: FiniteOrder) -> Iterator[Points]:
    """Yield each upward closed set of the order once.

    A set is upward closed if it contains every point above each of its members. The time is
    proportional to the number of these sets times the size of the order.
    """
    # Going down the order, a point joins each set found so far that contains its successors.
    found: list[Points] = [frozenset()]
    yield frozenset()
    for n in reversed(order.ascending):
        extensible = [R for R in found if R.issuperset(order.successors[n])]
        for R in extensible:
            found.append(R | {n})
            yield found[-1]


def _raise_cycle(successors: tuple[tuple[int, ...], ...]) -> None:
    """Raise `Cycle` with one of the cycles that these successors have."""
    try:
        TopologicalSorter(dict(enumerate(successors))).prepare()
    except CycleError as error:
        # graphlib reads the successors as predecessors, so its cycle runs downwards.
        raise Cycle(error.args[1][::-1]) from None
