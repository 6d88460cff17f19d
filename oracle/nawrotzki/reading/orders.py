"""Read an order: from its pairs, from a graph, from a predicate, or from its coordinates."""

from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from itertools import compress, pairwise
from numbers import Integral, Real
from operator import itemgetter
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import as_list, points_as_given, recognise
from nawrotzki.reading.foreign import edges_and_nodes
from nawrotzki.reading.given import GivenOrder, Ranks
from nawrotzki.reading.labels import (
    Labels,
    Levels,
    as_label,
    as_point,
    ascending_values,
    lookup_key,
    missing_point,
    types_inside,
)
from nawrotzki.reading.pairs import (
    as_pair,
    distinct_integers,
    number_integer_array,
    number_rows,
    rows_of_pairs,
)
from nawrotzki.reading.values import (
    Column,
    DenseArray,
    Names,
    NumPyArray,
    PlainValue,
    Table,
    items_of,
    titles_of,
)
from nawrotzki.support import ambiguity, limits
from nawrotzki.support.progress import with_progress_bar
from nawrotzki.support.text import listed, quoted, suggestion
from nawrotzki_contracts import Pair

Predicate = Callable[[Any, Any], object]

_SHOWN_VALUES = 6
_LONGEST_NUMERAL = 98


def read_points(points: object) -> Labels:
    """Read a list of distinct points from any container."""
    if type(points) is range:
        return Labels(points)
    return Labels(*_points_and_names(recognise(points, "points", convert_rows=False)))


def _points_and_names(value: PlainValue) -> tuple[list[Any], Names]:
    """Return the points that a value lists, and the names of their coordinates."""
    if isinstance(value, Column) and value.kind == "set":
        raise InvalidInput(
            "points must be a list, not a set: a point's position is its number, and decides "
            "which mass of a list it gets. Pass sorted(points) or list(points)."
        )
    if isinstance(value, Table):
        for column in value.columns:
            if any(cell is None for cell in column.cells):
                raise missing_point(None, f"The column {quoted(column.title)} of points")
    names = tuple(titles_of(value))
    if not names and isinstance(value, Column) and value.title is not None:
        names = (value.title,)
    return items_of(value, "points"), names


# From pairs.


def order_from_pairs(pairs: object, points: object) -> GivenOrder:
    """Read (lower, upper) pairs. If `points` is None, the points are the labels in the pairs."""
    value = recognise(pairs, "order")
    labels = None if points is None else read_points(points)
    if isinstance(value, DenseArray) and value.holds_bare_integers:
        order = _order_from_integer_array(value.cells, labels)
        if order is not None:
            return order
    rows = rows_of_pairs(value, "order", None if labels is None else labels.points)
    if labels is None:
        # The order of a set of strings changes from run to run, and the points' order must not.
        is_set = isinstance(value, Column) and value.kind == "set"
        found = points_in_pairs(sorted(rows, key=repr) if is_set else rows)
        if all(isinstance(point, Integral) for point in found):
            found = sorted(found)
        labels = Labels(found)
        labels.shuffled = _are_shuffled_numbers(labels.points)
    return GivenOrder(labels, number_rows(labels, rows, "order"))


def order_from_graph(graph: object) -> GivenOrder:
    """Read a directed graph whose edges lead upwards."""
    edges, nodes = edges_and_nodes(graph)
    order = order_from_pairs(edges, nodes)
    order.labels.shuffled = _are_shuffled_numbers(order.labels.points)
    return order


def points_in_pairs(rows: list[Any]) -> list[Any]:
    """Return the distinct labels in some pairs, in the order of their first appearance."""
    points: dict[object, Hashable] = {}
    for i, row in enumerate(rows):
        place = f"order[{i}]"
        for end in as_pair(row, place):
            point = as_point(end, place)
            points.setdefault(lookup_key(point), point)
    return list(points.values())


def _are_shuffled_numbers(points: Sequence[Any]) -> bool:
    """Whether the points are numbers, numerals or tuples of numbers, and do not ascend."""
    types = set(map(type, points))
    if types == {str}:
        if not all(point.isdecimal() and len(point) <= _LONGEST_NUMERAL for point in points):
            return False
        numbers = list(map(int, points))
        return numbers != sorted(numbers)
    if types == {tuple}:
        types = types_inside(points)
    if not all(issubclass(point_type, Real) for point_type in types):
        return False
    return list(points) != sorted(points)


def _order_from_integer_array(pairs: NumPyArray, labels: Labels | None) -> GivenOrder | None:
    """Read an array of integer pairs with no Python object for each pair.

    Return None for whatever is unusual or wrong. The general reader then names the fault.
    """
    could_be_adjacency_matrix = len(pairs) <= 2
    if pairs.shape[1:] != (2,) or could_be_adjacency_matrix or len(pairs) > limits.PAIRS:
        return None
    if labels is None:
        labels = Labels(distinct_integers(pairs).tolist())
    numbers = number_integer_array(labels, pairs)
    return None if numbers is None else GivenOrder(labels, numbers)


# From a predicate.


def order_from_predicate(leq: Any, points: Any) -> GivenOrder:
    """Read the order in which a ≼ b when `leq(a, b)`. The two arguments may come in either turn."""
    if callable(points) and not callable(leq):
        leq, points = points, leq
    if not callable(leq):
        raise InvalidInput(f"leq must be a function of two points, not {quoted(leq)}.")
    value = recognise(points, "points", convert_rows=False)
    labels = read_points(value)
    limits.at_most(len(labels.points), limits.PREDICATE_POINTS, "The points of a predicate")
    as_given = points_as_given(points, value)
    try:
        return GivenOrder(labels, covers_of_predicate(leq, as_given))
    except (TypeError, ValueError) as error:
        nothing_else_to_try = list(map(type, as_given)) == list(map(type, labels.points))
        if isinstance(error, InvalidInput) or nothing_else_to_try:
            raise
    # A predicate such as a look-up in a set cannot take the rows of an array, but takes tuples.
    covers = covers_of_predicate(leq, labels.points)
    ambiguity.warn(
        "leq fails on the points as they were given, so it got their rows as tuples, on which <= "
        "is lexicographic. Give the points as tuples."
    )
    return GivenOrder(labels, covers)


def covers_of_predicate(leq: Predicate, points: Sequence[object]) -> list[Pair]:
    """Check that `leq` is a partial order on the points, and return its covering pairs.

    For each cover n ≺ m, it is enough to check that the points above m are a proper subset of
    the points above n. Antisymmetry and transitivity follow by induction on the size of that set.
    """
    size = len(points)
    related = [
        _as_bytes([leq(lower, upper) for upper in points])
        for lower in with_progress_bar(points, "comparing points")
    ]
    for n in range(size):
        if not related[n][n]:
            point = quoted(points[n])
            raise InvalidInput(
                f"The relation is not reflexive: leq({point}, {point}) is false. Pass ≤, not <."
            )
    # Each row is also held as one integer, so that a union or a subset test is one operation.
    above = [int.from_bytes(row, "little") for row in related]
    lowest_first = [-points_above.bit_count() for points_above in above]
    covers = []
    for n in range(size):
        above_covers = 0
        is_above_a_cover = bytes(size)
        for m in sorted(compress(range(size), related[n]), key=lowest_first.__getitem__):
            if m == n or is_above_a_cover[m]:
                continue
            if related[m][n] or above[m] & ~above[n]:
                raise _not_a_partial_order(points, related, n, m)
            covers.append((n, m))
            above_covers |= above[m]
            is_above_a_cover = above_covers.to_bytes(size, "little")
    return covers


def _as_bytes(answers: list[object]) -> bytes:
    """Pack a predicate's answers into one byte each: 1 for true, and 0 for false."""
    try:
        return bytes(map(bool, answers))
    except (TypeError, ValueError) as error:
        raise InvalidInput(
            f"leq must return True or False, not an array or the like. {error}"
        ) from None


def _not_a_partial_order(
    points: Sequence[object], related: list[bytes], n: int, m: int
) -> InvalidInput:
    a, b = quoted(points[n]), quoted(points[m])
    if related[m][n]:
        return InvalidInput(
            f"The relation is not antisymmetric: leq({a}, {b}) and leq({b}, {a}) both hold."
        )
    k = next(k for k in range(len(points)) if related[m][k] and not related[n][k])
    c = quoted(points[k])
    return InvalidInput(
        f"The relation is not transitive: leq({a}, {b}) and leq({b}, {c}) hold, "
        f"but leq({a}, {c}) does not."
    )


# From coordinates.


def order_from_coordinates(points: object, levels: object) -> GivenOrder:
    """Read tuples that are compared in each coordinate, with the `levels` that order each."""
    value = recognise(points, "points")
    if isinstance(value, Column) and value.levels is not None:
        # One column of ordered categories is a chain. Its points stay as they are, not 1-tuples.
        labels = read_points(value)
        rows = [(point,) for point in value.cells]
        return GivenOrder(labels, ranks=_ranks(rows, _read_levels(levels, [value])))
    if isinstance(value, Column) and value.row_titles:
        value = value.as_table()
    rows, names = _points_and_names(value)
    if not set(map(type, rows)) <= {list, tuple}:
        rows = [tuple(as_list(row, f"points[{n}]")) for n, row in enumerate(rows)]
    columns = value.columns if isinstance(value, Table) else []
    labels = Labels(list(map(tuple, rows)), names if columns else ())
    labels.levels = _read_levels(levels, columns)
    return GivenOrder(labels, ranks=_ranks(labels.points, labels.levels))


def _read_levels(stated: object, columns: list[Column]) -> Levels:
    """Return the levels that the user states, and otherwise those that the columns declare."""
    if isinstance(stated, Mapping | Set):
        raise InvalidInput("levels must be a list, with a list or None for each coordinate.")
    by_coordinate = [None] * len(columns) if stated is None else as_list(stated, "levels")
    levels = []
    for i, values in enumerate(by_coordinate):
        if values is None and i < len(columns):
            values = columns[i].levels
        levels.append(None if values is None else _levels_of_coordinate(values, f"levels[{i}]"))
    return tuple(levels)


def _levels_of_coordinate(values: object, place: str) -> tuple[Any, ...]:
    if isinstance(values, Mapping | set | frozenset):
        raise InvalidInput(f"{place} must be a list, from lowest to highest.")
    levels = tuple(map(as_label, as_list(values, place)))
    seen = set()
    for level in levels:
        key = lookup_key(as_point((level,), place))  # Inside a tuple, None is a valid level.
        if key in seen:
            raise InvalidInput(f"In {place}, the value {quoted(level)} is listed twice.")
        seen.add(key)
    return levels


def _ranks(points: Sequence[tuple[Any, ...]], levels: Levels) -> Ranks:
    """Replace each coordinate of each point by its rank among the values of that coordinate."""
    if not points:
        return []
    length = len(points[0])
    for point in points:
        if len(point) != length:
            raise InvalidInput(
                f"The points {quoted(points[0])} and {quoted(point)} differ in length."
            )
    if levels and len(levels) != length:
        raise InvalidInput(
            f"levels has length {len(levels)}, but the points have length {length}. "
            "Give a list from lowest to highest, or None, for each coordinate."
        )
    ranks = []
    for axis in range(length):
        values = _lookup_keys(list(map(itemgetter(axis), points)))
        stated = levels[axis] if levels else None
        rank_of = _rank_of_each_value(
            values, axis, None if stated is None else _lookup_keys(stated)
        )
        ranks.append(list(map(rank_of.__getitem__, values)))
    return ranks


def _lookup_keys(values: Sequence[object]) -> Sequence[object]:
    if set(map(type, values)) <= {int, float, str}:
        return values
    return [lookup_key(value, inside_tuple=True) for value in values]


def _rank_of_each_value(
    values: Sequence[object], axis: int, levels: Sequence[object] | None
) -> dict[object, int]:
    ascending = ascending_values(values, levels)
    rank_of = {value: rank for rank, value in enumerate(ascending)}
    if levels is None:
        _require_chain(ascending, axis)
        return rank_of
    for value in dict.fromkeys(values):
        if value not in rank_of:
            hint = suggestion(value, levels) if isinstance(value, str) else ""
            raise InvalidInput(
                f"Coordinate {axis} has the value {quoted(value)}, which is not among its "
                f"levels {listed(levels)}.{hint}"
            )
    return rank_of


def _require_chain(values: list[Any], axis: int) -> None:
    """Refuse values that do not ascend strictly, and warn if they ascend only as text does."""
    try:
        # A single value has no neighbour, so comparing it with itself shows that it has an order.
        is_chain = all(a < b for a, b in pairwise(values)) and all(a <= a for a in values)
    except TypeError:
        is_chain = False
    if not is_chain:
        raise InvalidInput(
            f"The values in coordinate {axis} cannot all be compared: it has a missing value, "
            "mixed types or a type with no order. State its order with levels= in "
            "Order.coordinatewise."
        )
    if len(values) > 1 and isinstance(values[0], str | bytes):
        chain = " < ".join(map(quoted, values[:_SHOWN_VALUES]))
        if len(values) > _SHOWN_VALUES:
            chain += " < …"
        ambiguity.warn(
            f"Coordinate {axis} is text, and is compared alphabetically: {chain}. State its order "
            "with levels= in Order.coordinatewise, or convert it to numbers or ordered categories."
        )
