"""The points, pairs and levels that a plain value lists."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.model.relations import Levels
from nawrotzki.model.titles import reversed_ends, role
from nawrotzki.reading.containers import as_list, is_container
from nawrotzki.reading.scalars import are_truths, as_label, as_point, is_bit, key_of, number_or_none
from nawrotzki.reading.values import Array, Column, Names, Table, Value, items_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import quoted


def points_in(value: Value) -> tuple[tuple[Any, ...], Names]:
    """The points, and the names of their coordinates."""
    if isinstance(value, Column) and value.kind == "set":
        raise InvalidInput(
            "points must be a list, not a set: a point's position is its number, and decides "
            "which mass of a list it gets. Pass sorted(points) or list(points)."
        )
    for column in value.columns if isinstance(value, Table) else ():
        if any(x is None for x in column.cells):
            as_point(None, f"The column {quoted(column.title)} of points")
    titled = [value.title] if isinstance(value, Column) and value.title is not None else []
    return tuple(items_of(value, "points")), tuple(titles_of(value) or titled)


def titles_of(value: Value) -> list[Any]:
    """Those of the parts of each row."""
    if isinstance(value, Array):
        return value.axes[1].labels or [] if len(value.axes) > 1 else []
    return value.titles or [] if isinstance(value, Column | Table) else []


def pairs_in(value: Value, name: str, points: Sequence[Any] | None) -> list[Any]:
    """Rows that are still to be read by `as_pair`. `points` are those that are known so far."""
    rows = items_of(value, name)
    if isinstance(value, Column) and value.kind == "nodes":
        raise InvalidInput(
            f"{name} must be a list of pairs, not a graph or its nodes. Give its edges."
        )
    if isinstance(value, Column) and value.kind == "mapping":
        fault = f"{name} must be a list of pairs, not a mapping."
        if not all(x is None or (type(x) is not str and number_or_none(x)) for x in value.cells):
            raise InvalidInput(f"{fault} List each key with each point that it is related to.")
        if rows:
            ambiguity.warn(
                f"{fault} Its keys are read as the pairs; to say so, pass list(mapping)."
            )
    listing = (type(x) is tuple and list(map(type, x)).count(list) == 1 for x in rows)
    if rows and points is None and all(listing):
        ambiguity.warn(f"Each list in {name} is read as one point, not as a list of successors.")
    heads, square = titles_of(value), len(rows) == 2
    if rows and all(isinstance(row, list | tuple) and are_truths(row) for row in rows):
        tuples = isinstance(value, Column) and isinstance(rows[0], tuple)
        if not (tuples if points is None else any(are_truths([x]) for x in points)):
            raise InvalidInput(
                f"{name} is a table of Booleans, like an adjacency matrix. It must be a list of "
                "pairs of points. If the points are truth values, give them too."
            )
        square = square and points is None
    elif square:
        bare = not isinstance(value, Column) and set(map(role, heads)) != {0, 1}
        square = bare and all(isinstance(x, list | tuple) and all(map(is_bit, x)) for x in rows)
    if square:
        ambiguity.warn(
            f"{name} is read as two pairs, though it could be an adjacency matrix. To be plain, "
            "give a list of tuples, and the points."
        )
    return [row[::-1] for row in rows] if reversed_ends(heads) else rows


def row_of(row: Any, place: str, wanted: str, length: int | None = None) -> Any:
    if type(row) not in (list, tuple):
        ordered = is_container(row) and not isinstance(row, Mapping | Set)
        row = as_list(row, place) if ordered else None
    if row is None or length not in (None, len(row)):
        raise InvalidInput(f"{place} must be {wanted}.")
    return row


def as_pair(pair: object, place: str) -> Any:
    return row_of(pair, place, "a pair of two points, [lower, upper]", 2)


def first_appearances(pairs: list[Any]) -> list[Any]:
    seen: dict[object, object] = {}
    for i, pair in enumerate(pairs):
        for end in as_pair(pair, f"order[{i}]"):
            point = as_point(end, f"order[{i}]")
            seen.setdefault(key_of(point), point)
    return list(seen.values())


def levels_in(stated: Any, columns: list[Column]) -> Levels:
    """The levels that the user states, and otherwise those that the columns declare."""
    if isinstance(stated, Mapping | Set):
        raise InvalidInput("levels must be a list, with a list or None for each coordinate.")
    levels: list[tuple[Any, ...] | None] = []
    for i, own in enumerate([None] * len(columns) if stated is None else as_list(stated, "levels")):
        values = columns[i].levels if own is None and i < len(columns) else own
        if isinstance(values, Mapping | set | frozenset):
            raise InvalidInput(f"levels[{i}] must be a list, from lowest to highest.")
        found = None if values is None else tuple(map(as_label, as_list(values, f"levels[{i}]")))
        first: dict[object, int] = {}
        for n, level in enumerate(found or ()):
            if first.setdefault(key_of(as_point((level,), f"levels[{i}]")), n) != n:
                raise InvalidInput(f"In levels[{i}], the value {quoted(level)} is listed twice.")
        levels.append(found)
    return tuple(levels)
