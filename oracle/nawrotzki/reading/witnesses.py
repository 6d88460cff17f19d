"""Read a witness, which is a set of points, a list of points or a mask.

An answer does not say whether it is a witness or a coupling, so its form must tell.
"""

from collections.abc import Iterable, Mapping, Set
from itertools import chain, pairwise
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.labels import Labels, as_point, labels_in_answer, truth_values_in
from nawrotzki.reading.masses import masses_by_point
from nawrotzki.reading.numbers import is_truth_value, truth_value
from nawrotzki.reading.rationals import is_zero_or_one, number_or_none
from nawrotzki.reading.values import Column, DenseArray, PlainValue, Table, items_of, titles_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Points


def read_point_set(labels: Labels, cells: Iterable[object], name: str) -> Points:
    """Return the numbers of the points that these labels name. None may be listed twice."""
    numbers: set[int] = set()
    for point in labels_in_answer(labels, [as_point(cell, name) for cell in cells], name):
        n = labels.number(point, name)
        if n in numbers:
            raise InvalidInput(f"{name} lists the point {quoted(point)} twice.")
        numbers.add(n)
    return frozenset(numbers)


def witness_in(labels: Labels, answer: PlainValue) -> list[Any] | None:
    """Return the labels that a set, a list or a mask stands for, or None for any other form."""
    if isinstance(answer, DenseArray):
        return _witness_in_array(labels, answer)
    if isinstance(answer, Table):
        return _witness_in_table(labels, answer)
    if isinstance(answer, Column):
        return _witness_in_column(labels, answer)
    return None  # A sparse array is always a coupling.


def _witness_in_array(labels: Labels, answer: DenseArray) -> list[Any] | None:
    array, size = answer.cells, len(labels.points)
    if array.size == 0:
        return None
    if all(map(is_truth_value, array.flat)):
        return _points_in_mask(labels, answer)
    if array.ndim > 2 or array.shape == (size, size):
        return None
    return _witness_in_items(labels, answer)


def _witness_in_table(labels: Labels, answer: Table) -> list[Any] | None:
    cells = [cell for column in answer.columns for cell in column.cells]
    if cells and all(map(is_truth_value, cells)):
        return _points_in_mask(labels, answer)
    if _some_key_is_a_point(labels, answer.titles):
        return None  # It is a labelled matrix.
    if len(answer.columns) == 1:
        return _witness_in_column(labels, Column(cells, answer.index))
    return _witness_in_items(labels, answer)


def _witness_in_column(labels: Labels, answer: Column) -> list[Any] | None:
    if answer.is_set:
        return answer.cells
    keys = answer.axis.labels or []
    if answer.cells and all(map(is_truth_value, answer.cells)):
        has_text_keys = answer.kind == "mapping" and isinstance(keys[0], str)
        if "dominated" in keys or (has_text_keys and not _some_key_is_a_point(labels, keys)):
            return None  # It is an answer document.
        return _points_in_mask(labels, answer)
    if answer.kind == "mapping" or any(isinstance(key, tuple) for key in keys):
        return None  # It holds masses by (from, to), or it is an answer document.
    labelled_by_point = bool(keys) and None not in map(labels.find, keys)
    return _witness_in_items(labels, answer, labelled_by_point)


def _some_key_is_a_point(labels: Labels, keys: list[Any]) -> bool:
    return any(labels.find_key(key) is not None for key in keys)


def _witness_in_items(
    labels: Labels, answer: PlainValue, labelled_by_point: bool = False
) -> list[Any] | None:
    items = items_of(answer, "The answer")
    if not items or isinstance(items[0], Mapping | Column):
        return None
    if isinstance(items[0], list | tuple):
        return _witness_in_rows(labels, answer, items)
    if isinstance(items[0], Set) and labels.find(items[0]) is None:
        return None
    return _witness_in_flat_list(labels, answer, items, labelled_by_point)


def _witness_in_flat_list(
    labels: Labels, answer: PlainValue, items: list[Any], labelled_by_point: bool
) -> list[Any]:
    size = len(labels.points)
    could_be_mask = (len(items) == size or labelled_by_point) and all(map(is_zero_or_one, items))
    if could_be_mask:
        numbers = set(map(labels.find, items))
        if None not in numbers and len(numbers) == len(items):
            raise _list_or_mask()
        return _points_in_mask(labels, answer)
    if len(items) > size:
        raise InvalidInput(
            f"The answer is a flat list of {len(items):,} values, too many for a witness. "
            f"Give a coupling as triples, or in the shape ({size}, {size})."
        )
    return items


def _witness_in_rows(labels: Labels, answer: PlainValue, rows: list[Any]) -> list[Any] | None:
    """Read rows as points that are tuples, if they can be neither triples nor a square matrix."""
    width = len(rows[0])
    is_square = len(rows) == width == len(labels.points)
    starts_like_a_triple = width == 3 and labels.find(rows[0][0]) is not None
    if is_square or (starts_like_a_triple and len(rows) > 1):
        return None
    if not all(isinstance(row, list | tuple) for row in rows):
        return None
    holds_booleans = width > 0 and all(map(is_truth_value, chain.from_iterable(rows)))
    if holds_booleans and not truth_values_in(labels.points):
        return _points_in_mask(labels, answer)
    titles = titles_of(answer)
    if titles and set(titles) == set(labels.names):
        rows = [[row[titles.index(coordinate)] for coordinate in labels.names] for row in rows]
    points = list(map(tuple, rows))
    are_points = [labels.find(point) is not None for point in points]
    if _looks_like_result_of_nonzero(labels, answer, points):
        fault = "The answer looks like what nonzero gives. Give the witness as a mask or a set."
        if not all(are_points):
            raise InvalidInput(fault)
        ambiguity.warn(f"{fault} Each of its arrays is read as one point.")
    # Rows as long as the points count as points even if some is wrong, so that the error names it.
    shaped_like_points = width == len(labels.grid) and (width != 3 or any(are_points))
    if starts_like_a_triple or not (all(are_points) or shaped_like_points):
        return None
    has_grid_shape = (len(rows), width) == labels.grid_shape
    if has_grid_shape and all(map(is_zero_or_one, chain.from_iterable(rows))):
        raise _list_or_mask()
    return points


def _looks_like_result_of_nonzero(
    labels: Labels, answer: PlainValue, rows: list[tuple[Any, ...]]
) -> bool:
    """Whether the rows are one array of ascending indices for each axis, as from `np.nonzero`."""
    if not (isinstance(answer, Column) and answer.kind == "arrays"):
        return False
    if len(rows) != max(len(labels.grid), 1):
        return False
    if not all(type(index) is int and index >= 0 for index in chain.from_iterable(rows)):
        return False
    places = list(zip(*rows, strict=False))
    return places != rows and all(earlier < later for earlier, later in pairwise(places))


def _points_in_mask(labels: Labels, mask: PlainValue) -> list[Any]:
    """Return the points at which a mask holds true or 1."""
    is_labelled = isinstance(mask, Column) and bool(mask.axis.labels)
    if not is_labelled and any(map(is_truth_value, labels.points)):
        raise _list_or_mask()
    cells = masses_by_point(labels, mask, "The mask")
    return [
        point
        for point, cell in zip(labels.points, cells, strict=True)
        if truth_value(cell) or number_or_none(cell) == 1
    ]


def _list_or_mask() -> InvalidInput:
    return InvalidInput(
        "The answer could be a list of points or a mask. Give the witness as a set of points."
    )
