"""A finite partial order on the user's own labels."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from numbers import Integral, Real
from typing import Any, Self, overload

from nawrotzki.errors import InvalidInput
from nawrotzki.model.listings import as_pair, first_appearances, levels_in, pairs_in, points_in
from nawrotzki.model.relations import (
    Levels,
    ascending,
    coordinate_ranks,
    core_from,
    covers_as_given,
)
from nawrotzki.reading import containers
from nawrotzki.reading.containers import as_list, container
from nawrotzki.reading.scalars import as_label, as_point, is_missing, key_of, spelt_by
from nawrotzki.reading.values import Array, Column, Names, Table
from nawrotzki.support import ambiguity, collector, limits
from nawrotzki.support.text import counted, listed, quoted, suggestion
from nawrotzki_contracts import Cycle, FiniteOrder, Pair

Predicate = Callable[[Any, Any], object]


class Labels:
    """Distinct points, each with its position: its number in the paper."""

    names: Names = ()  # of the coordinates
    levels: Levels = ()
    shuffled = False  # The points are numbers, in an order that nobody chose.
    counting = False  # The points are 0, 1, 2, ..., so each is its own number.

    def __init__(self, points: Any) -> None:
        self.counting = type(points) is range and (points.start, points.step) == (0, 1)
        # Such a range stays one until `Order.points` is read.
        self.points: Sequence[Any] = points if self.counting else ()
        if not self.counting:
            self.points, self.names = points_in(container(points, "points", rows=False))
        limits.at_most(len(self.points), limits.POINTS, "The number of points")
        if self.counting:
            return
        kinds = set(map(type, self.points))
        self.counting = kinds == {int} and self.points == tuple(range(len(self.points)))
        parts = _kinds_in(self.points) if kinds == {tuple} else {object}
        text = kinds == {str} and all(map(str.isascii, self.points))
        plain = text or kinds == {int} or parts <= {int, str, float}
        if plain and float in parts:  # NaN does not equal itself.
            plain = all(x == x for x in chain.from_iterable(self.points))
        if self.counting or (plain and len(self._numbers) == len(self.points)):
            return
        self._numbers = {}
        self.points = tuple(as_point(x, f"points[{n}]") for n, x in enumerate(self.points))
        for n, point in enumerate(self.points):
            first = self._numbers.setdefault(key_of(point), n)
            if first != n:
                raise InvalidInput(
                    f"The point {quoted(point)} is listed twice: points[{first}] and points[{n}]."
                )

    @cached_property
    def _numbers(self) -> dict[object, int]:
        return dict(zip(self.points, range(len(self.points)), strict=True))

    @cached_property
    def grid(self) -> list[list[Any]]:
        """If the points are tuples of one length, the values of each coordinate, ascending."""
        points = self.points
        if not all(isinstance(x, tuple) for x in points) or len(set(map(len, points))) != 1:
            return []
        stated = self.levels or [None] * len(points[0])
        return list(map(ascending, zip(*points, strict=True), stated))

    def find(self, point: Any) -> int | None:
        try:
            return self._numbers[point]
        except (KeyError, TypeError):
            try:
                return self._numbers.get(key_of(as_label(point)))
            except TypeError:
                return None

    def meant(self, key: Any) -> Any:
        """A key that became text stands for the point that it spells."""
        return key if self.find(key) is not None or self.find(x := spelt_by(key)) is None else x

    def warn_of_positions(self, name: str) -> None:
        """To be called when `name` is read by position."""
        if self.shuffled:
            ambiguity.warn(
                f"{name} is read in the order in which the points were met, {listed(self.points)}, "
                "which is not ascending. Give a mapping by point, or state the order with "
                "Order.from_pairs(pairs, points=...)."
            )

    def number(self, point: object, place: str) -> int:
        n = self.find(point)
        if n is None:
            point = as_label(point)
            raise InvalidInput(
                f"{place} names {quoted(point)}, which is not a point.{self.hint(point)}"
            )
        return n

    def hint(self, stranger: Any) -> str:
        """Why a label may have missed its point."""
        if is_missing(stranger):
            return " It is a missing value."
        spelt = spelt_by(stranger)
        for point in self.points[:2000] if self.find(spelt) is None else [spelt]:
            if type(point) in (int, float, str, tuple) and spelt_by(point) == spelt:
                return f" Did you mean {quoted(point)}? Text and numbers are different labels."
        if not isinstance(stranger, str):
            return ""
        text = spelt is not stranger or str not in map(type, self.points)
        return " It is text." * text + suggestion(stranger, self.points)

    def pairs(self, pairs: Any, name: str) -> list[Pair]:
        """The pairs of labels as pairs of numbers."""
        return self.numbered(pairs_in(container(pairs, name), name, self.points), name)

    def numbered(self, given: list[Any], name: str) -> list[Pair]:
        limits.at_most(len(given), limits.PAIRS, f"The number of pairs in {name}")
        if set(map(type, given)) <= {list, tuple}:
            if self.counting and set(map(len, given)) == {2} and _kinds_in(given) == {int}:
                ends = list(chain.from_iterable(given))
                if min(ends) >= 0 and max(ends) < len(self.points):
                    return list(map(tuple, given))
            numbers = self._numbers
            try:
                return [(numbers[a], numbers[b]) for a, b in given]
            except (KeyError, TypeError, ValueError):
                pass  # The slower loop normalises labels, and names the place of a fault.
        numbered = []
        for i, pair in enumerate(given):
            a, b = as_pair(pair, f"{name}[{i}]")
            numbered.append((self.number(a, f"{name}[{i}]"), self.number(b, f"{name}[{i}]")))
        return numbered


class Order:
    """An immutable finite partial order. Build one with a `from_` method or `coordinatewise`.

    The position of a point in `points` is its number in the paper, and so decides which
    coupling is the canonical one.
    """

    __slots__ = ("_core", "_labels")

    def __init__(self, _labels: Labels, _pairs: Any, _ranks: Any = None, /) -> None:
        self._labels = _labels
        try:
            self._core = core_from(len(_labels.points), _pairs, _ranks)
        except Cycle as cycle:
            steps = [quoted(_labels.points[n]) for n in cycle.points]
            if len(steps) > 13:
                steps[8:-3] = [f"… ({len(steps) - 1:,} points in all)"]
            raise InvalidInput(
                f"The order has a cycle: {' < '.join(steps)}. For a preorder or any other "
                "relation, give all its related pairs to nz.lift, which takes no closure."
            ) from None

    @classmethod
    @collector.paused()
    def from_pairs(
        cls, pairs: Iterable[Iterable[Hashable]], points: Iterable[Hashable] | None = None
    ) -> Self:
        """The reflexive, transitive closure of (lower, upper) pairs.

        Without `points`, the points are the labels: ascending if all are integers, so that a list
        of masses means what it seems to, and otherwise in order of first appearance.
        """
        value, labels = container(pairs, "order"), None if points is None else Labels(points)
        if isinstance(value, Array) and (order := cls._from_array(value.counts, labels)):
            return order
        given = pairs_in(value, "order", labels.points if labels else None)
        if labels is None:
            # The order of a set of strings changes from run to run.
            unordered = isinstance(value, Column) and value.kind == "set"
            found = first_appearances(sorted(given, key=repr) if unordered else given)
            labels = Labels(sorted(found) if all(isinstance(x, Integral) for x in found) else found)
            labels.shuffled = _are_shuffled_numbers(labels.points)
        return cls(labels, labels.numbered(given, "order"))

    @classmethod
    def _from_array(cls, pairs: Any, labels: Labels | None) -> Self | None:
        """Integer pairs stay an array. Whatever is unusual or wrong is left to the general way."""
        from nawrotzki.model import packed

        if pairs is None or pairs.shape[1:] != (2,) or not 2 < len(pairs) <= limits.PAIRS:
            return None
        labels = labels or Labels(packed.distinct(pairs))
        numbers = packed.numbers_of(pairs, labels.points, labels.counting)
        return None if numbers is None else cls(labels, numbers)

    @overload
    @classmethod
    def from_predicate(cls, leq: Predicate, points: Iterable[Hashable]) -> Self: ...
    @overload
    @classmethod
    def from_predicate(cls, points: Iterable[Hashable], leq: Predicate, /) -> Self: ...
    @classmethod
    def from_predicate(cls, leq: Any, points: Any) -> Self:
        """The order in which a ≼ b when `leq(a, b)`, which must be a partial order.

        `leq` gets the points as they were given, so the rows of an array compare as arrays.
        """
        if callable(points) and not callable(leq):
            leq, points = points, leq
        if not callable(leq):
            raise InvalidInput(f"leq must be a function of two points, not {quoted(leq)}.")
        labels = Labels(value := container(points, "points", rows=False))
        limits.at_most(len(labels.points), limits.PREDICATE_POINTS, "The points of a predicate")
        return cls(labels, covers_as_given(leq, containers.as_given(points, value), labels.points))

    @classmethod
    @collector.paused()
    def coordinatewise(
        cls, points: Iterable[Iterable[Any]], levels: Iterable[Iterable[Any] | None] | None = None
    ) -> Self:
        """Tuples of one length, or the rows of a frame, with a ≼ b when a[i] ≤ b[i] for each i.

        `levels` has, for each coordinate, its values from lowest to highest, or None for their own
        order. Ordered categories bring their levels with them.
        """
        value = container(points, "points")
        if isinstance(value, Column) and value.levels is not None:
            rows = [(point,) for point in value.cells]
            return cls(Labels(value), None, coordinate_ranks(rows, levels_in(levels, [value])))
        if isinstance(value, Column) and value.titles:
            value = value.table()
        given, names = points_in(value)
        if not set(map(type, given)) <= {list, tuple}:
            given = tuple(as_list(point, f"points[{n}]") for n, point in enumerate(given))
        labels = Labels(list(map(tuple, given)))
        columns = value.columns if isinstance(value, Table) else []
        labels.names, labels.levels = names if columns else (), levels_in(levels, columns)
        return cls(labels, None, coordinate_ranks(labels.points, labels.levels))

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """A directed acyclic graph whose edges lead upwards. The points are `list(graph.nodes)`."""
        order = cls.from_pairs(*containers.graph(graph))
        labels_of(order).shuffled = _are_shuffled_numbers(order.points)
        return order

    @property
    def points(self) -> tuple[Any, ...]:
        self._labels.points = points = tuple(self._labels.points)
        return points

    @property
    def pairs(self) -> list[tuple[Any, Any]]:
        """(lower, upper) pairs that generate the order."""
        points = self.points
        return [(points[n], points[m]) for n, m in self._core.generators]

    def leq(self, lower: Hashable, upper: Hashable) -> bool:
        """Whether lower ≼ upper. Each call searches the order."""
        n, m = self._labels.number(lower, "lower"), self._labels.number(upper, "upper")
        return not self._core.unrelated([(n, m)])

    def __len__(self) -> int:
        return len(self._labels.points)

    def __repr__(self) -> str:
        if len(self) <= 20:
            return f"Order.from_pairs({self.pairs!r}, points={list(self.points)!r})"
        return f"<Order of {counted(len(self), 'point')}>"


# The other parts work on an order's numbers. These are functions, to keep `Order`'s surface small.


def labels_of(order: Order) -> Labels:
    return order._labels  # noqa: SLF001  (A method would be public.)


def core_of(order: Order) -> FiniteOrder:
    return order._core  # noqa: SLF001  (A method would be public.)


def _kinds_in(rows: Iterable[Iterable[object]]) -> set[type]:
    return set(map(type, chain.from_iterable(rows)))


def _are_shuffled_numbers(points: Sequence[Any]) -> bool:
    """Whether the points are numbers, numerals or tuples of numbers, and do not ascend."""
    keys: list[Any] = list(points)
    kinds = set(map(type, points))
    if kinds == {str} and all(x.isdecimal() and len(x) < 99 for x in points):
        keys = list(map(int, points))
    elif kinds == {tuple}:
        kinds = _kinds_in(points)
    if keys == list(points) and not all(issubclass(kind, Real) for kind in kinds):
        return False
    return keys != sorted(keys)
