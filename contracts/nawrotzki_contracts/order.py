"""Finite partial orders on the points 0, 1, ..., size - 1."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from nawrotzki_contracts.kinds import Pair, Point, Points
from nawrotzki_contracts.reach import without_path

PartialOrder = Callable[[int, int], bool]  # reflexive, antisymmetric and transitive on ℕ

# Sources followed in one sweep of `FiniteOrder.unrelated`. A constant keeps its memory linear.
SWEEP = 8192


class Cycle(ValueError):
    """The pairs generate no partial order. `points` ascends and ends where it starts."""

    def __init__(self, points: list[int]) -> None:
        super().__init__(points)
        self.points = points


@dataclass(frozen=True, init=False)
class FiniteOrder:
    """The reflexive, transitive closure ≼ of some (lower, upper) pairs, held as those pairs."""

    size: int
    successors: tuple[tuple[int, ...], ...]
    ascending: tuple[int, ...] = field(repr=False)  # each point, after all the points below it

    def __init__(self, size: int, pairs: Iterable[Pair]) -> None:
        successors: list[list[int]] = [[] for _ in range(size)]
        for n, m in pairs:
            if not (0 <= n < size and 0 <= m < size):
                raise IndexError(n, m)
            if n != m:
                successors[n].append(m)
        object.__setattr__(self, "size", size)
        object.__setattr__(self, "successors", tuple(map(tuple, map(dict.fromkeys, successors))))
        object.__setattr__(self, "ascending", _ascending(self.successors))

    @property
    def points(self) -> range:
        return range(self.size)

    @property
    def generators(self) -> list[Pair]:
        """The generating pairs, without repeats or reflexive pairs."""
        return [(n, m) for n in self.points for m in self.successors[n]]

    @cached_property
    def above(self) -> tuple[Points, ...]:
        """For each n, the set {m | n ≼ m}. Quadratic in size: for small orders only."""
        above: dict[int, Points] = {}
        for n in reversed(self.ascending):
            above[n] = frozenset({n}).union(*(above[m] for m in self.successors[n]))
        return tuple(above[n] for n in self.points)

    @cached_property
    def upsets(self) -> tuple[Points, ...]:
        """Every upward closed set. Exponential in the width: for small orders only."""
        return tuple(upward_closed_sets(self))

    def leq(self, n: Point, m: Point) -> bool:
        """n ≼ m."""
        return m in self.above[n]

    def less(self, n: Point, m: Point) -> bool:
        """n ≺ m."""
        return n != m and self.leq(n, m)

    def unrelated(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Those of the pairs for which n ≼ m fails, found in memory linear in the order."""
        return sorted(without_path(self.successors, self.ascending, list(pairs), SWEEP))


def upward_closed_sets(order: FiniteOrder) -> Iterator[Points]:
    """Each upward closed set once, in time proportional to their number times the size.

    Going down the order, a point joins each set found so far that holds its successors.
    """
    found: list[Points] = [frozenset()]
    yield frozenset()
    for n in reversed(order.ascending):
        for R in [R for R in found if R.issuperset(order.successors[n])]:
            found.append(R | {n})
            yield found[-1]


def _ascending(successors: tuple[tuple[int, ...], ...]) -> tuple[int, ...]:
    # Kahn's algorithm on lists. graphlib is several times slower, so it only names the cycle.
    waiting = [0] * len(successors)
    for uppers in successors:
        for m in uppers:
            waiting[m] += 1
    done = [n for n, count in enumerate(waiting) if not count]
    for n in done:
        for m in successors[n]:
            waiting[m] -= 1
            if not waiting[m]:
                done.append(m)
    if any(waiting):
        try:
            TopologicalSorter(dict(enumerate(successors))).prepare()
        except CycleError as error:
            raise Cycle(error.args[1][::-1]) from None
    return tuple(done)
