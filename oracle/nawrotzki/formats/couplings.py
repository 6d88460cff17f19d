"""Read a coupling from whatever container a solver returns. docs/inputs.md lists them."""

from collections.abc import Mapping, Set
from operator import eq
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats import entries
from nawrotzki.formats.fields import as_labels, point_of_key
from nawrotzki.model import axes
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.containers import (
    Columns,
    array_items,
    as_array,
    as_list,
    as_values,
    columns_of,
    has_items,
    is_array,
    is_sparse,
    on_host,
    reading,
)
from nawrotzki.model.grids import grid_axes
from nawrotzki.model.masses import by_number
from nawrotzki.model.order import Labels, as_pair
from nawrotzki.support import ambiguity
from nawrotzki.support.text import label, quoted

_MASS = {"mass", "flow", "weight", "value", "data", "amount", "p", "prob", "probability"}


def read_matrix(labels: Labels, given: Any, name: str = "coupling") -> GivenMatrix:
    if (frame := columns_of(given, name)) is not None:
        return _from_frame(labels, given, frame, name)
    if hasattr(given, "to_scipy"):
        with reading(name):
            given = given.to_scipy()
    if is_sparse(given):
        return _from_sparse(labels, given, name)
    if has_items(given):
        return _from_mapping(labels, given, name)
    if is_array(given):
        found = axes.labelled(given, name)
        return _from_labelled(labels, *found, name) if found else _from_array(labels, given, name)
    # A matrix of computer algebra iterates over its cells, not its rows.
    rows = as_list(given.tolist() if hasattr(type(given), "tolist") else given, name)
    if _are_columns(rows):
        lower, upper, masses = (as_values(row, name) for row in rows)
        return entries.from_columns(labels, lower, upper, masses, name)
    if not set(map(type, rows)) <= {list, tuple}:
        for i, row in enumerate(rows):
            if isinstance(row, Mapping | Set):
                raise InvalidInput(f"{name}[{i}] must be a list, [from, to, mass].")
        rows = [as_values(row, f"{name}[{i}]") for i, row in enumerate(rows)]
    return entries.from_rows(labels, rows, name)


def _are_columns(rows: list[Any]) -> bool:
    """Whether these are three arrays: of rows, of columns and of values."""
    if len(rows) != 3 or not all(map(is_array, rows)):
        return False
    lower, upper, masses = (as_array(row, "The answer") for row in rows)
    indices = {lower.dtype.kind, upper.dtype.kind} <= {"i", "u"}
    alike = lower.ndim == 1 and lower.shape == upper.shape == masses.shape
    return indices and alike and (len(masses) != 3 or masses.dtype.kind == "f")


def is_nested(mapping: Any) -> bool:
    """Whether a mapping has a mapping for each row."""
    return bool(len(mapping)) and all(has_items(row) for _, row in mapping.items())


def _items(mapping: Any, name: str) -> tuple[list[Any], list[Any]]:
    if axes.has_index(mapping) and is_array(mapping):  # `items` would widen a float32.
        return list(mapping.index), as_values(mapping, name)
    items = list(mapping.items())
    return [key for key, _ in items], [value for _, value in items]


def _from_mapping(labels: Labels, given: Any, name: str) -> GivenMatrix:
    keys, values = _items(given, name)
    if values and all(has_items(row) for row in values):
        cells = [
            (point_of_key(labels, a), point_of_key(labels, b), mass)
            for a, row in zip(keys, values, strict=True)
            for b, mass in zip(*_items(row, name), strict=True)
        ]
        return entries.from_triples(labels, cells, name)
    if axes.has_index(given) and axes.reversed_ends(names := axes.names_of(given.index)):
        _warn_of_ends(names, name)
    if set(map(type, keys)) != {tuple} or set(map(len, keys)) != {2}:
        keys = [as_pair(pair, f"Each key of {name}") for pair in keys]
    return entries.from_columns(labels, [a for a, _ in keys], [b for _, b in keys], values, name)


def _warn_of_ends(names: axes.Names, name: str) -> None:
    ambiguity.warn(
        f"The axes of {name} are named {axes.spelt(names)}, but mass is read as moving from the "
        "first to the second. Swap them, or rename them."
    )


def _from_array(labels: Labels, given: Any, name: str) -> GivenMatrix:
    array, size = as_array(given, name), len(labels.points)
    if array.ndim > 2 and array.shape == 2 * (shape := tuple(map(len, grid_axes(labels)))):
        return _from_grid(labels, array, shape, name)
    if array.ndim < 2 and not array.size:
        return entries.from_triples(labels, [], name)
    may_list = array.ndim == 2 and array.shape[1] == 3 and not hasattr(given, "toarray")
    if array.shape != (size, size) and not may_list:
        raise entries.not_square(labels, name)
    if array.shape != (size, size):
        lower, upper, masses = (array_items(column, name) for column in array.T)
        return entries.from_columns(labels, lower, upper, masses, name)
    if may_list:
        rows = [array_items(row, name) for row in array]
        if entries.are_triples(labels, rows, name, listed=array.dtype.kind in "OU"):
            return entries.from_triples(labels, rows, name)
    labels.warn_of_positions(name)
    return entries.from_array(labels, array, range(size), range(size), name)


def _from_grid(labels: Labels, array: Any, shape: tuple[int, ...], name: str) -> GivenMatrix:
    """The axes of the grid, and then the same again."""
    import numpy as np

    size = len(labels.points)
    if array.size != size * size:
        raise entries.not_square(labels, name)
    cells: Any = by_number(labels, np.arange(size).reshape(shape), name)
    numbers = np.argsort(cells).tolist()
    return entries.from_array(labels, array.reshape(size, size), numbers, numbers, name)


def _from_labelled(labels: Labels, given: list[axes.Axis], array: Any, name: str) -> GivenMatrix:
    if len(given) != 2:
        raise InvalidInput(f"{name} must have two axes, from and to, but has {len(given)}.")
    if axes.reversed_ends([axis.names[0] for axis in given]):
        given, array = given[::-1], array.T
    if all(axis.labels is None for axis in given):
        return _from_array(labels, array, name)
    return entries.from_array(labels, array, *_numbers(labels, given, array.shape, name), name)


def _numbers(
    labels: Labels, given: list[axes.Axis], shape: tuple[int, ...], name: str
) -> tuple[list[int], list[int]]:
    """The points of a matrix's rows, and those of its columns."""
    axes.warn_of_levels(f"the rows of {name}", given[0].names, "the order", labels.names)
    other = ("the order", labels.names) if labels.names else ("its rows", given[0].names)
    axes.warn_of_levels(f"the columns of {name}", given[1].names, *other)
    sides = []
    for axis, length in zip(given, shape, strict=True):
        if axis.labels is None:
            if length != len(labels.points):
                raise entries.not_square(labels, name)
            labels.warn_of_positions(name)
        points = labels.points if axis.labels is None else as_labels(labels, axis.labels, name)
        sides.append([labels.number(point, name) for point in points])
        if len(set(sides[-1])) < length:
            raise InvalidInput(f"An axis of {name} has some point twice. Add the masses up.")
    return sides[0], sides[1]


def _from_frame(labels: Labels, given: Any, frame: Columns, name: str) -> GivenMatrix:
    titles, indexed = [title for title, _ in frame], axes.has_index(given)
    by_point = indexed and all(labels.find(title) is not None for title in titles)
    roles = _roles(titles)
    if len(frame) == 1 and indexed and not by_point:
        return _from_mapping(labels, frame[0][1], name)
    if by_point and titles == [0, 1, 2] and list(given.index) == list(range(len(given.index))):
        # These are the labels that a frame gets by default, so they may mean nothing.
        rows = list(zip(*(as_values(column, name) for _, column in frame), strict=True))
        if rows and entries.are_triples(labels, rows, name, listed=False):
            return entries.from_triples(labels, rows, name)
    if not by_point and roles is not None:
        lower, upper, masses = (frame[i][1] for i in roles)
        ends = as_list(lower, name), as_list(upper, name)
        return entries.from_columns(labels, *ends, as_values(masses, name), name)
    if (by_point or len(frame) != 3) and (found := axes.labelled(given, name)):
        sides, array = found
        if axes.reversed_ends(names := sides[0].names + sides[1].names):
            _warn_of_ends(names, name)
        return entries.from_array(labels, array, *_numbers(labels, sides, array.shape, name), name)
    spelt = list(map(label, labels.points))
    if titles != spelt and len(titles) == len(spelt) and set(titles) == set(spelt):
        raise InvalidInput(
            f"The columns of {name} name the points in another order, and its rows have no "
            "labels. Put rows and columns in the order of the points."
        )
    rows = list(zip(*(as_values(column, name) for _, column in frame), strict=True))
    return entries.from_rows(labels, rows, name)


def _roles(titles: list[Any]) -> list[int] | None:
    """The places of the columns for from, to and mass, if their titles tell."""
    places = range(len(titles))
    ends = [[i for i in places if axes.end_named(titles[i]) == end] for end in (0, 1)]
    masses = [i for i in places if isinstance(titles[i], str) and titles[i].lower() in _MASS]
    if len(ends[0]) == len(ends[1]) == 1:
        rest = [i for i in places if i not in ends[0] + ends[1]]
        masses = rest if len(rest) == 1 else masses
        return [*ends[0], *ends[1], *masses] if len(masses) == 1 else None
    if len(titles) == 3 and len(masses) == 1:
        return [i for i in places if i not in masses] + masses
    return None


def _from_sparse(labels: Labels, given: Any, name: str) -> GivenMatrix:
    size = len(labels.points)
    if isinstance(given, Mapping) and _keys_are_other_points(labels, given, name):
        ambiguity.warn(
            f"The keys of {name} are read as points, not as positions among the points. "
            "Convert it with tocsr() for positions, or with dict() for points."
        )
        return _from_mapping(labels, given, name)
    with reading(name):
        if tuple(given.shape) != (size, size):
            raise InvalidInput(
                f"{name} has the shape {tuple(given.shape)}, but needs a row and a column for each "
                f"point: ({size}, {size})."
            )
        if (fill := getattr(given, "fill_value", 0)) != 0:
            raise InvalidInput(f"{name} must be 0 where it lists nothing, not {quoted(fill)}.")
        if (listed := _coordinates(on_host(given))) is None:
            return _from_array(labels, given, name)
        lower, upper, masses = (as_values(x, name) for x in listed)
        pairs = list(zip(lower, upper, strict=True))
        if not all(0 <= n < size and 0 <= m < size for n, m in pairs):
            raise InvalidInput(f"{name} has an entry outside its shape.")
    labels.warn_of_positions(name)
    return entries.from_entries(labels, pairs, masses, name)


def _keys_are_other_points(labels: Labels, matrix: Any, name: str) -> bool:
    """A sparse dictionary of keys is also a mapping by (from, to), and the two may differ."""
    ends = {int(x) for key, _ in matrix.items() for x in as_pair(key, f"Each key of {name}")}
    numbers = {x: labels.find(x) for x in ends}
    square = tuple(matrix.shape) == (len(labels.points),) * 2
    return None not in numbers.values() and not (square and all(map(eq, numbers, numbers.values())))


def _coordinates(matrix: Any) -> tuple[Any, ...] | None:
    """The rows, columns and values of the stored entries, with repeats added up."""
    if hasattr(matrix, "to_sparse_coo"):
        matrix = matrix.to_sparse_coo().coalesce()
        return (*matrix.indices(), matrix.values())
    for method in ("tocoo", "to_coo"):
        if hasattr(matrix, method):
            matrix = getattr(matrix, method)()
            break
    if hasattr(matrix, "sum_duplicates"):
        matrix = matrix.copy()  # The user's own must stay as it is.
        matrix.sum_duplicates()
    if hasattr(matrix, "coords"):
        return (*matrix.coords, matrix.data)
    return (matrix.row, matrix.col, matrix.data) if hasattr(matrix, "row") else None
