"""Read a witness: a set of points, a list of them, or a mask."""

from collections.abc import Iterable, Mapping, Set
from itertools import compress
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import are_booleans, as_labels
from nawrotzki.model import axes
from nawrotzki.model.answers import GivenRefusal
from nawrotzki.model.containers import (
    as_array,
    as_list,
    as_values,
    columns_of,
    has_items,
    is_array,
    is_row,
    is_sparse,
    scalar,
)
from nawrotzki.model.grids import grid_axes
from nawrotzki.model.masses import by_number
from nawrotzki.model.order import Labels
from nawrotzki.model.rationals import read_number
from nawrotzki.support.text import quoted

_NAME = "The answer"


def read_refusal(labels: Labels, upset: Iterable[Any], gap: object) -> GivenRefusal:
    points: set[int] = set()
    for point in as_labels(labels, list(upset), "upset"):
        n = labels.number(point, "upset")
        if n in points:
            raise InvalidInput(f"upset lists the point {quoted(point)} twice.")
        points.add(n)
    return GivenRefusal(frozenset(points), None if gap is None else read_number(gap, "gap"))


def witness_in(labels: Labels, answer: Any) -> list[Any] | None:
    """The points that a list or a mask stands for. None if the answer has another form."""
    if is_sparse(answer):
        return None
    if (frame := columns_of(answer, _NAME)) is not None:
        cells = (x for _, column in frame for x in as_values(column, _NAME))
        mask = bool(frame and as_values(frame[0][1], _NAME)) and are_booleans(cells)
        return _masked(labels, answer) if mask else None
    if isinstance(answer, Mapping):
        mask = (
            bool(answer)
            and are_booleans(answer.values())
            and labels.find(next(iter(answer))) is not None
        )
        return _masked(labels, answer) if mask and "dominated" not in answer else None
    if is_array(answer):
        array = as_array(answer, _NAME)
        if array.size and array.ndim and are_booleans(array.flat):
            return _masked(labels, answer)
        if axes.has_index(answer) and len(axes.names_of(answer.index)) > 1:
            return None  # masses by (from, to)
        if axes.has_index(answer) and any(map(is_row, answer.index)):
            return None
        if array.ndim != 1 and not (array.ndim == 2 and len(array) and _is_point(labels, array[0])):
            return None
    elif not isinstance(answer, list | tuple | range):
        return None
    items = as_list(answer, _NAME)
    if not items or isinstance(items[0], Mapping | Set):
        return None
    return _rows(labels, items) if is_row(items[0]) else _flat(labels, answer, items)


def _is_point(labels: Labels, row: Any) -> bool:
    return labels.find(tuple(as_list(row, _NAME))) is not None


def _masked(labels: Labels, mask: Any) -> list[Any]:
    if not has_items(mask) and any(are_booleans([point]) for point in labels.points):
        raise _two_readings()
    return list(compress(labels.points, map(scalar, by_number(labels, mask, "The mask"))))


def _flat(labels: Labels, answer: Any, items: list[Any]) -> list[Any]:
    items, size = list(map(scalar, items)), len(labels.points)
    if are_booleans(items):
        return _masked(labels, items)
    found = set(map(labels.find, items))
    distinct_points = None not in found and len(found) == len(items)
    if (len(items) == size or _by_point(labels, answer)) and _are_bits(items):
        if distinct_points:
            raise _two_readings()
        return _masked(labels, answer)
    if len(items) > size:
        raise InvalidInput(
            f"The answer is a flat list of {len(items):,} values, too many for a witness. "
            f"Give a coupling as triples, or in the shape ({size}, {size})."
        )
    return items


def _by_point(labels: Labels, series: Any) -> bool:
    return axes.has_index(series) and all(labels.find(x) is not None for x in series.index)


def _rows(labels: Labels, rows: list[Any]) -> list[Any] | None:
    """Rows are points only if they can be neither triples nor a square matrix."""
    if not all(is_row(row) and _is_point(labels, row) for row in rows):
        return None
    points = [tuple(as_list(row, _NAME)) for row in rows]
    square = len(points) == len(points[0]) == len(labels.points)
    if square or (len(points[0]) == 3 and labels.find(points[0][0]) is not None):
        return None
    shape = (len(points), len(points[0]))
    if shape == tuple(map(len, grid_axes(labels))) and all(map(_are_bits, points)):
        raise _two_readings()
    return points


def _are_bits(values: Iterable[Any]) -> bool:
    return all(map(_is_bit, values))


def _is_bit(value: Any) -> bool:
    try:
        return not isinstance(value, str) and read_number(value, "It") in (0, 1)
    except InvalidInput:
        return False


def _two_readings() -> InvalidInput:
    return InvalidInput(
        "The answer could be a list of points or a mask. Give the witness as a set of points."
    )
