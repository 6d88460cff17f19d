"""A finite partial order on the user's own labels."""

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain
from numbers import Integral, Real
from typing import Any, Self, overload

from nawrotzki.errors import InvalidInput
from nawrotzki.model import axes
from nawrotzki.model.containers import as_list, columns_of, is_integer_array, is_row, scalar
from nawrotzki.model.rationals import Numeral, whole
from nawrotzki.model.relations import Levels, coordinate_ranks, core_from, predicate_covers
from nawrotzki.support import ambiguity, collector, limits
from nawrotzki.support.text import counted, listed, quoted, suggestion
from nawrotzki_contracts import Cycle, FiniteOrder, Pair

Predicate = Callable[[Any, Any], object]


def key_of(point: Hashable) -> Hashable:
    """Composed and decomposed accents spell the same label."""
    if isinstance(point, str) and not point.isascii():
        return unicodedata.normalize("NFC", point)
    return point


def plain_label(point: Any, depth: int = 0) -> Any:
    """A label after a trip through JSON or an array library, which have no tuples."""
    if type(point) in (int, str, float):
        return point
    if isinstance(point, Numeral):
        return whole(point)
    if type(point) is tuple and set(map(type, point)) <= {int, str, float}:
        return point
    if type(point) in (list, tuple) or (not isinstance(point, Hashable) and is_row(point)):
        limits.at_most(depth + 1, limits.NESTING, "The nesting of a label")
        return tuple(plain_label(part, depth + 1) for part in as_list(point, "A label"))
    return scalar(point)


class Labels:
    """Distinct points, each with its position: its number in the paper."""

    names: axes.Names = ()  # of the coordinates
    levels: Levels = ()
    shuffled = False  # The points are numbers, in an order that nobody chose.
    counting = False  # The points are 0, 1, 2, ..., so each is its own number.

    def __init__(self, points: Iterable[Hashable]) -> None:
        self.counting = type(points) is range and (points.start, points.step) == (0, 1)
        # Such a range stays one until `Order.points` is read.
        self.points: Sequence[Any] = points if self.counting else tuple(_point_list(points))  # type: ignore[assignment]
        limits.at_most(len(self.points), limits.POINTS, "The number of points")
        if self.counting:
            return
        kinds = set(map(type, self.points))
        self.counting = kinds == {int} and self.points == tuple(range(len(self.points)))
        plain = kinds == {int} or (kinds == {tuple} and _kinds_in(self.points) <= {int, str, float})
        if self.counting or (plain and len(self._numbers) == len(self.points)):
            return
        self._numbers = {}
        self.points = tuple(map(plain_label, self.points))
        for n, point in enumerate(self.points):
            try:
                first = self._numbers.setdefault(key_of(point), n)
            except TypeError:
                raise InvalidInput(f"points[{n}] is {quoted(point)}, which is no label.") from None
            if first != n:
                raise InvalidInput(
                    f"The point {quoted(point)} is listed twice: points[{first}] and points[{n}]."
                )

    @cached_property
    def _numbers(self) -> dict[object, int]:
        return dict(zip(self.points, range(len(self.points)), strict=True))

    def find(self, point: Any) -> int | None:
        try:
            return self._numbers[key_of(point)]
        except (KeyError, TypeError):
            try:
                return self._numbers.get(key_of(plain_label(point)))
            except TypeError:
                return None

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
            hint = suggestion(point, self.points) if isinstance(point, str) else ""
            shown = quoted(plain_label(point))
            raise InvalidInput(f"{place} names {shown}, which is not a point.{hint}")
        return n

    def pairs(self, pairs: Iterable[Any], name: str) -> list[Pair]:
        """The pairs of labels as pairs of numbers."""
        given = _pair_list(pairs, name)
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
            path = " < ".join(quoted(_labels.points[n]) for n in cycle.points)
            raise InvalidInput(
                f"The order has a cycle: {path}. For a preorder or any other relation, give all "
                "its related pairs to nz.lift, which takes no closure."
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
        if is_integer_array(pairs) and (found_order := cls._from_array(pairs, points)):
            return found_order
        given, chosen = _pair_list(pairs, "order"), points is not None
        if points is None:
            # The order of a set of strings changes from run to run.
            unordered = isinstance(pairs, set | frozenset)
            found: list[Any] = first_appearances(sorted(given, key=repr) if unordered else given)
            points = sorted(found) if all(isinstance(x, Integral) for x in found) else found
        labels = Labels(points)
        labels.names = axes.names_of(points)
        labels.shuffled = not chosen and _are_shuffled_numbers(labels.points)
        return cls(labels, labels.pairs(given, "order"))

    @classmethod
    def _from_array(cls, pairs: Any, points: Any) -> Self | None:
        """Integer pairs stay an array. Whatever is unusual or wrong is left to the general way."""
        from nawrotzki.model import packed

        plain = points is None or type(points) in (range, list, tuple) or is_integer_array(points)
        if not (plain and pairs.shape[1:] == (2,) and 0 < len(pairs) <= limits.PAIRS):
            return None
        labels = Labels(packed.distinct(pairs) if points is None else points)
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
        """The order in which a ≼ b when `leq(a, b)`, which must be a partial order."""
        if callable(points) and not callable(leq):
            leq, points = points, leq
        if not callable(leq):
            raise InvalidInput(f"leq must be a function of two points, not {quoted(leq)}.")
        labels = Labels(points)
        labels.names = axes.names_of(points)
        limits.at_most(len(labels.points), limits.PREDICATE_POINTS, "The points of a predicate")
        return cls(labels, predicate_covers(leq, labels.points))

    @classmethod
    @collector.paused()
    def coordinatewise(
        cls, points: Iterable[Iterable[Any]], levels: Iterable[Iterable[Any] | None] | None = None
    ) -> Self:
        """Tuples of one length, or the rows of a frame, with a ≼ b when a[i] ≤ b[i] for each i.

        `levels` has, for each coordinate, its values from lowest to highest, or None for their own
        order. Ordered categories bring their levels with them.
        """
        given, columns = _point_list(points), axes.coordinate_columns(points)
        if not columns and (ladder := axes.categories_of(points)) is not None:
            labels, rows = Labels(given), [(point,) for point in given]
            labels.names = axes.names_of(points) or (getattr(points, "name", None),)
            return cls(labels, None, coordinate_ranks(rows, _levels(levels, [ladder])))
        if not set(map(type, given)) <= {list, tuple}:
            given = [as_list(point, f"points[{n}]") for n, point in enumerate(given)]
        labels = Labels(map(tuple, given))
        labels.names = tuple(name for name, _ in columns)
        labels.levels = _levels(levels, [axes.categories_of(column) for _, column in columns])
        return cls(labels, None, coordinate_ranks(labels.points, labels.levels))

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """A directed acyclic graph whose edges lead upwards. The points are `list(graph.nodes)`."""
        if not (hasattr(graph, "is_directed") and graph.is_directed()):
            raise InvalidInput("The graph must be directed, with each edge from lower to upper.")
        order = cls.from_pairs(graph.edges(), points=graph.nodes)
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


def _levels(stated: Any, declared: list[list[Any] | None]) -> Levels:
    """The levels that the user states, and otherwise those that the data declares."""
    if isinstance(stated, Mapping | Set):
        raise InvalidInput("levels must be a list, with a list or None for each coordinate.")
    given = declared if stated is None else as_list(stated, "levels")
    levels: list[tuple[Any, ...] | None] = []
    for i, own in enumerate(given):
        values = declared[i] if own is None and i < len(declared) else own
        if isinstance(values, Mapping | set | frozenset):
            raise InvalidInput(f"levels[{i}] must be a list, from lowest to highest.")
        try:
            levels.append(None if values is None else tuple(Labels(as_list(values, "It")).points))
        except InvalidInput as error:
            raise InvalidInput(f"levels[{i}] must list distinct values. {error}") from None
    return tuple(levels)


def _pair_list(pairs: Any, name: str) -> list[Any]:
    given = as_list(pairs, name)
    if axes.reversed_ends([title for title, _ in columns_of(pairs, name) or ()]):
        return [pair[::-1] for pair in given]
    return given


def _point_list(points: Any) -> list[Any]:
    if isinstance(points, set | frozenset):
        raise InvalidInput(
            "points must be a list, not a set: a point's position is its number, and decides "
            "which mass of a list it gets. Pass sorted(points) or list(points)."
        )
    return as_list(points, "points")


def as_pair(pair: object, place: str) -> list[Any]:
    ordered = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping | Set)
    if not ordered or len(ends := as_list(pair, place)) != 2:
        raise InvalidInput(f"{place} must be a pair of two points, [lower, upper].")
    return ends


def first_appearances(pairs: list[Any]) -> list[Hashable]:
    seen: dict[Hashable, Hashable] = {}
    for i, pair in enumerate(pairs):
        for point in as_pair(pair, f"order[{i}]"):
            label = plain_label(point)
            try:
                seen.setdefault(key_of(label), label)
            except TypeError:
                raise InvalidInput(
                    f"order[{i}] holds {quoted(point)}, which is no label."
                ) from None
    return list(seen.values())
