"""The first stage: look at a container once, and turn it into a plain value."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from enum import EnumType
from numbers import Number
from operator import le
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading import foreign
from nawrotzki.reading.values import (
    Axis,
    Column,
    ColumnKind,
    DenseArray,
    PlainValue,
    Table,
    cells_of,
    items_of,
)
from nawrotzki.support import ambiguity


def is_container(given: object) -> bool:
    """Whether `recognise` takes the object for a container, and not for a single value."""
    return isinstance(given, PlainValue) or foreign.is_container(given)


def recognise(given: Any, name: str, *, convert_rows: bool = True) -> PlainValue:
    """Return the plain value of any container. Messages call the container `name`.

    Rows inside a list become plain lists too, unless `convert_rows` is false. That is for a list
    of points, whose cells must stay as they were given.
    """
    if isinstance(given, PlainValue):
        return given
    value: PlainValue | None
    if type(given) in (list, tuple) or isinstance(given, EnumType):
        value = Column(list(given))
    elif type(given) is dict:
        value = Column(list(given.values()), Axis(labels=list(given)), "mapping")
    else:
        value = foreign.convert(given, name)
    if value is None:
        value = Column(list(given))  # Whatever the user's own iterator raises is theirs to see.
    if convert_rows and isinstance(value, Column):
        return _with_plain_rows(value, name)
    return value


def as_list(given: object, name: str) -> list[Any]:
    """Return the items of any container as a list."""
    return items_of(recognise(given, name, convert_rows=False), name)


def as_row(given: Any, place: str, wanted: str, length: int | None = None) -> Sequence[Any]:
    """Return the parts of one row, such as a pair. The error says "`place` must be `wanted`"."""
    row: Sequence[Any]
    if type(given) in (list, tuple):
        row = given
    elif is_container(given) and not isinstance(given, Mapping | Set):
        row = as_list(given, place)
    else:
        raise InvalidInput(f"{place} must be {wanted}.")
    if length is not None and len(row) != length:
        raise InvalidInput(f"{place} must be {wanted}.")
    return row


def points_as_given(points: Any, value: PlainValue) -> list[Any]:
    """Return the points as a user's predicate expects them: an array's rows are still arrays.

    `value` is what `recognise` made of `points`.
    """
    is_matrix = isinstance(value, DenseArray) and value.cells.ndim > 1
    if is_matrix or foreign.is_record(points):
        yields_cells = isinstance(value, DenseArray) and value.iterates_over_cells
        if isinstance(points, Iterable) and not yields_cells:
            return list(points)
        return list(foreign.to_numpy(points, "points"))
    if isinstance(value, Table) and len(value.columns) > 1:
        return [_FrameRow(row) for row in value.rows]
    return [foreign.unboxed(point) for point in items_of(value, "points")]


class _FrameRow(tuple[Any, ...]):
    """A row of a frame. It warns a predicate that compares it as if it were an array."""

    def __le__(self, other: tuple[Any, ...]) -> bool:
        lexicographically_below = tuple(self) <= tuple(other)
        if lexicographically_below and not all(map(le, self, other)):
            ambiguity.warn("A frame's rows are tuples, so <= is lexicographic. Give an array.")
        return lexicographically_below

    def __ge__(self, other: tuple[Any, ...]) -> bool:
        return _FrameRow(other).__le__(self)


def _with_plain_rows(column: Column, name: str) -> Column:
    """Convert the cells that are containers: rows become lists, and inner mappings columns."""
    cells = column.cells
    types = set(map(type, cells))
    if all(issubclass(cell_type, Number | str) for cell_type in types):
        return column
    if column.axis.labels is not None and all(map(foreign.is_mapping_like, cells)):
        return replace(column, cells=[recognise(cell, name, convert_rows=False) for cell in cells])
    other_types = types - foreign.BUILT_IN_TYPES
    if column.kind != "list" or all(issubclass(other, Number | str) for other in other_types):
        return column
    if all(issubclass(cell_type, tuple | list) for cell_type in types):
        fields = foreign.field_names(cells[0]) if len(types) == 1 else None
        return replace(column, row_titles=fields)
    if all(map(foreign.is_bare_numpy_array, cells)):
        return replace(column, cells=[cells_of(row) for row in cells], kind="arrays")
    return _with_foreign_rows(column, name)


def _with_foreign_rows(column: Column, name: str) -> Column:
    """Convert rows such as tensors or series. Labelled rows are aligned with the first row."""
    rows: list[Any] = []
    titles_by_row: list[list[Any]] = []
    for cell in column.cells:
        if foreign.is_row(cell):
            row = recognise(cell, name, convert_rows=False)
            rows.append(items_of(row, name))
            titles_by_row.append(_labels_of_row(row))
        else:
            rows.append(cell)
            titles_by_row.append([])
    titles = titles_by_row[0]
    if any(own != titles for own in titles_by_row):
        rows = [
            _in_order_of(titles, row, own, name)
            for row, own in zip(rows, titles_by_row, strict=True)
        ]
    kind: ColumnKind = "arrays" if all(map(foreign.is_array, column.cells)) else "list"
    return replace(column, cells=rows, kind=kind, row_titles=titles)


def _in_order_of(titles: list[Any], row: Any, own_titles: list[Any], name: str) -> list[Any]:
    """Reorder the parts of a row, which are labelled `own_titles`, to follow `titles`."""
    if set(own_titles) != set(titles) or len(own_titles) != len(set(titles)):
        raise InvalidInput(f"The rows of {name} have different labels.")
    return [row[own_titles.index(title)] for title in titles]


def _labels_of_row(row: PlainValue) -> list[Any]:
    """Return the labels of a row's parts. The labels 0, 1, 2, ... only count, and are left out."""
    if isinstance(row, Column):
        axis = row.axis
    elif isinstance(row, DenseArray) and row.axes:
        axis = row.axes[0]
    else:
        return []
    for candidate in (axis, *axis.alternatives):
        if candidate.labels:
            only_count = candidate.labels == list(range(len(candidate.labels)))
            return [] if only_count else candidate.labels
    return []
