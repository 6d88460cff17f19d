"""A finite partial order on the user's own labels."""

from collections.abc import Hashable, Iterable
from typing import Any, Self, overload

from nawrotzki.errors import InvalidInput
from nawrotzki.model.relations import numbered_order
from nawrotzki.reading import orders
from nawrotzki.reading.given import GivenOrder
from nawrotzki.reading.labels import Labels as Labels  # Stored pickles look for it here.
from nawrotzki.reading.orders import Predicate
from nawrotzki.support import collector
from nawrotzki.support.text import counted, quoted
from nawrotzki_contracts import Cycle, FiniteOrder

_LONGEST_REPR = 20  # points
_LONGEST_SHOWN_CYCLE = 13


class Order:
    """An immutable finite partial order on points that you name.

    Build one with `from_pairs`, `from_predicate`, `coordinatewise` or `from_networkx`. A point
    may be any hashable value, such as a string, an integer or a tuple.

        order = Order.from_pairs([("low", "mid"), ("mid", "high")])
        order.leq("low", "high")  # True

    The points stand in a fixed sequence, `points`. A list of masses follows that sequence. The
    algorithm also visits the pairs of points by it, so it decides which coupling is canonical.
    `len(order)` is the number of points.
    """

    __slots__ = ("_core", "_labels")

    def __init__(self, _given: GivenOrder, /) -> None:
        self._labels = _given.labels
        try:
            self._core = numbered_order(len(self._labels.points), _given.pairs, _given.ranks)
        except Cycle as cycle:
            raise _cycle_error([self._labels.points[n] for n in cycle.points]) from None

    @classmethod
    @collector.paused()
    def from_pairs(
        cls, pairs: Iterable[Iterable[Hashable]], points: Iterable[Hashable] | None = None
    ) -> Self:
        """Build the smallest partial order that contains the given (lower, upper) pairs.

        Pairs that follow by transitivity need not be listed. A cycle raises `InvalidInput`.

        `points` lists all points in their sequence, including those that are in no pair. Without
        it, the points are the labels in the pairs. They ascend if all are integers, and otherwise
        they stand in the order of their first appearance.
        """
        return cls(orders.order_from_pairs(pairs, points))

    @overload
    @classmethod
    def from_predicate(cls, leq: Predicate, points: Iterable[Hashable]) -> Self: ...
    @overload
    @classmethod
    def from_predicate(cls, points: Iterable[Hashable], leq: Predicate, /) -> Self: ...
    @classmethod
    def from_predicate(cls, leq: Any, points: Any) -> Self:
        """Build the order on `points` in which a is below or equal to b when `leq(a, b)` is true.

        `leq` is called on every pair of points. It gets the points as you gave them, so the rows
        of an array compare as arrays. If it is not reflexive, antisymmetric and transitive,
        `InvalidInput` names the points at which it fails.
        """
        return cls(orders.order_from_predicate(leq, points))

    @classmethod
    @collector.paused()
    def coordinatewise(
        cls, points: Iterable[Iterable[Any]], levels: Iterable[Iterable[Any] | None] | None = None
    ) -> Self:
        """Build the order on tuples in which a is below or equal to b when each a[i] ≤ b[i].

        The points are tuples of one length, or the rows of an array or a frame. They need not
        fill a whole grid.

        `levels` has one item for each coordinate. The item lists that coordinate's values from
        lowest to highest, or is None if the values compare by themselves. A frame's ordered
        categories bring their levels with them.
        """
        return cls(orders.order_from_coordinates(points, levels))

    @classmethod
    @collector.paused()
    def from_networkx(cls, graph: Any) -> Self:
        """Build the order of a directed acyclic graph whose edges lead from lower to upper.

        The points are `list(graph.nodes)`, in that sequence, which need not be ascending.
        """
        return cls(orders.order_from_graph(graph))

    @property
    def points(self) -> tuple[Any, ...]:
        """All points, in the sequence that a list of masses follows."""
        points = tuple(self._labels.points)
        self._labels.points = points  # A range becomes a tuple only once.
        return points

    @property
    def pairs(self) -> list[tuple[Any, Any]]:
        """Some (lower, upper) pairs from which `from_pairs` would build this order again."""
        points = self.points
        return [(points[n], points[m]) for n, m in self._core.generators]

    def leq(self, lower: Hashable, upper: Hashable) -> bool:
        """Return whether `lower` is below or equal to `upper`. Each call searches the order."""
        pair = self._labels.number(lower, "lower"), self._labels.number(upper, "upper")
        return not self._core.unrelated([pair])

    def __len__(self) -> int:
        return len(self._labels.points)

    def __repr__(self) -> str:
        if len(self) <= _LONGEST_REPR:
            return f"Order.from_pairs({self.pairs!r}, points={list(self.points)!r})"
        return f"<Order of {counted(len(self), 'point')}>"


def labels_of(order: Order) -> Labels:
    """Return the order's points with their numbers. A method would be part of the public class."""
    return order._labels  # noqa: SLF001


def core_of(order: Order) -> FiniteOrder:
    """Return the same order on the numbers 0, 1, 2, ..., as the checker and the engines take it."""
    return order._core  # noqa: SLF001


def _cycle_error(cycle: list[Hashable]) -> InvalidInput:
    """Word a cycle whose first point is repeated at its end."""
    shown = list(map(quoted, cycle))
    if len(shown) > _LONGEST_SHOWN_CYCLE:
        shown = [*shown[:8], f"… ({len(cycle) - 1:,} points in all)", *shown[-3:]]
    return InvalidInput(
        f"The order has a cycle: {' < '.join(shown)}. For a preorder or any other "
        "relation, give all its related pairs to nz.lift, which takes no closure."
    )
