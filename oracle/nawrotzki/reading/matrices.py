"""Read a matrix, such as a coupling: from triples, a mapping, or a dense or sparse array.

On the points "a" and "b", these inputs all move the mass 1 from "a" to "b":

- Triples (from, to, mass): `[("a", "b", 1)]`.
- A mapping by pair, `{("a", "b"): 1}`, or a mapping of rows, `{"a": {"b": 1}}`.
- A dense matrix, `[[0, 1], [0, 0]]`. It is *bare* if its rows and columns have no labels, and they
  then follow the order of the points.

In every function, `labels` holds the order's points, and `name` is what messages call the input.
The *number* of a point is its position among the points.
"""

import re
from collections.abc import Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import as_row, recognise
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.labels import Labels, labels_in_answer, parsed_key
from nawrotzki.reading.masses import axis_of_points, masses_by_point
from nawrotzki.reading.numbers import is_float
from nawrotzki.reading.pairs import as_pair, number_columns
from nawrotzki.reading.rationals import number_or_none, read_numbers
from nawrotzki.reading.titles import (
    in_parentheses,
    say_to_before_from,
    triple_columns,
    warn_if_levels_conflict,
)
from nawrotzki.reading.values import (
    Axis,
    Column,
    DenseArray,
    Names,
    NumPyArray,
    PlainValue,
    SparseArray,
    Table,
    cells_of,
    items_of,
    object_array,
    titles_of,
)
from nawrotzki.support import ambiguity, limits
from nawrotzki.support.text import counted, listed, quoted
from nawrotzki_contracts import Matrix, Pair

Rows = Sequence[Sequence[Any]]

# NumPy's codes for the kind of an array's cells.
_OBJECT_OR_TEXT_KINDS = "OU"
_INTEGER_OR_FLOAT_KINDS = "iuf"


def read_matrix(labels: Labels, given: object, name: str = "coupling") -> GivenMatrix:
    """Read a matrix on these points from any container. Messages call it `name`."""
    value = recognise(given, name)
    if isinstance(value, Table):
        return _from_table(labels, value, name)
    if isinstance(value, SparseArray):
        return _from_sparse(labels, value, name)
    if isinstance(value, DenseArray):
        return _from_array(labels, value, name)
    if value.axis.labels is not None:
        return _from_mapping(labels, value, name)
    return _from_list(labels, value, name)


def read_matrix_on_natural_numbers(given: object, name: str) -> GivenMatrix:
    """Read a finite matrix whose points are 0, 1, 2, ..., with no order that says how many."""
    value = recognise(given, name)
    all_points = Labels(range(limits.POINTS))
    size = _size_if_dense(all_points, value, name)
    return read_matrix(all_points if size is None else Labels(range(size)), value, name)


def _size_if_dense(labels: Labels, value: PlainValue, name: str) -> int | None:
    """Return the number of rows of a square matrix that goes by position, or else None."""
    if isinstance(value, SparseArray):
        return value.shape[0]
    if isinstance(value, Column) and (value.axis.labels is not None or _holds_three_columns(value)):
        return None
    if triple_columns(titles_of(value)) is not None:
        return None
    rows = items_of(value, name)
    if not rows or not all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows):
        return None
    is_numeric = (
        isinstance(value, DenseArray) and value.cells.dtype.kind not in _OBJECT_OR_TEXT_KINDS
    )
    if len(rows) == 3 and are_triples(labels, rows, name, from_numeric_array=is_numeric):
        return None
    return len(rows)


def is_mapping_of_rows(mapping: Column) -> bool:
    """Whether a mapping holds a mapping for each row, as a dict of dicts does."""
    return bool(mapping.cells) and isinstance(mapping.cells[0], Column)


# One function for each kind of plain value.


def _from_list(labels: Labels, value: Column, name: str) -> GivenMatrix:
    if _holds_three_columns(value):
        lower, upper, masses = value.cells
        return _from_columns(labels, lower, upper, masses, name)
    if value.row_titles:
        return _from_table(labels, value.as_table(), name)
    rows = value.cells
    if not set(map(type, rows)) <= {list, tuple}:
        wanted = "a list, [from, to, mass]"
        rows = [as_row(row, f"{name}[{i}]", wanted) for i, row in enumerate(rows)]
    return _from_rows(labels, rows, name, from_numeric_array=False)


def _holds_three_columns(value: Column) -> bool:
    """Whether the value is three parallel arrays: row numbers, column numbers and masses."""
    if value.kind != "arrays" or len(value.cells) != 3 or set(map(type, value.cells)) != {list}:
        return False
    lower, upper, masses = value.cells
    if not len(lower) == len(upper) == len(masses):
        return False
    ends_are_integers = set(map(type, lower + upper)) <= {int}
    if not ends_are_integers:
        return False
    # Three arrays of three could also be three rows, unless only the last one holds floats.
    return len(masses) != 3 or all(map(is_float, masses))


def _from_mapping(labels: Labels, mapping: Column, name: str) -> GivenMatrix:
    keys = mapping.axis.labels or []
    if is_mapping_of_rows(mapping):
        triples = [
            (labels.label_of_key(lower), labels.label_of_key(upper), mass)
            for lower, row in zip(keys, mapping.cells, strict=True)
            for upper, mass in zip(row.axis.labels, row.cells, strict=True)
        ]
        return _from_triples(labels, triples, name)
    _warn_if_axes_are_reversed(mapping.axis.names, name)
    keys_are_pairs = set(map(type, keys)) == {tuple} and set(map(len, keys)) == {2}
    if not keys_are_pairs:  # A key may spell its pair as text, such as "(0, 1)".
        parsed = [parsed_key(key) if isinstance(key, str) else key for key in keys]
        keys = [as_pair(key, f"Each key of {name}") for key in parsed]
    lower_ends = [lower for lower, _ in keys]
    upper_ends = [upper for _, upper in keys]
    return _from_columns(labels, lower_ends, upper_ends, mapping.cells, name)


def _warn_if_axes_are_reversed(names: Names, name: str) -> None:
    if say_to_before_from(names):
        ambiguity.warn(
            f"The axes of {name} are named {in_parentheses(names)}, but mass is read as moving "
            "from the first to the second. Swap them, or rename them."
        )


def _from_array(labels: Labels, given: DenseArray, name: str) -> GivenMatrix:
    """Read an array as a labelled matrix, as triples, or as a bare matrix.

    On a grid, an array may also have the grid's axes twice: `a[i, j, k, l]` is then the mass from
    the point (i, j) to the point (k, l).
    """
    array, size = given.cells, len(labels.points)
    if given.axes:
        axes = [axis_of_points(labels, axis, name) for axis in given.axes]
        if len(axes) != 2:
            raise InvalidInput(f"{name} must have two axes, from and to, but has {len(axes)}.")
        if say_to_before_from([axis.names[0] for axis in given.axes]):
            axes, array = axes[::-1], array.T
        if any(axis.labels is not None for axis in axes):
            return _from_labelled_array(labels, axes, array, name)
    grid_shape = labels.grid_shape if array.ndim > 2 else ()
    has_grid_axes_twice = array.shape == grid_shape + grid_shape and array.size == size * size
    if has_grid_axes_twice:
        numbers = _points_of_grid_cells(labels, grid_shape, name)
        return _from_cells(labels, array.reshape(size, size), numbers, numbers, name)
    if array.ndim < 2 and array.size == 0:
        return _from_triples(labels, [], name)
    has_rows_of_three = array.ndim == 2 and array.shape[1] == 3
    if has_rows_of_three:
        is_numeric = array.dtype.kind not in _OBJECT_OR_TEXT_KINDS
        return _from_rows(labels, cells_of(array), name, from_numeric_array=is_numeric)
    return _from_dense(labels, array, name)


def _points_of_grid_cells(labels: Labels, shape: tuple[int, ...], name: str) -> list[int]:
    """Return the number of the point in each cell of a histogram, row by row."""
    size = len(labels.points)
    # The cells must be matched with the points just as those of μ are. So we fill a histogram
    # with 0, 1, 2, ... and read it as masses. Each point's "mass" is then the position of its cell.
    positions = DenseArray(object_array(list(range(size)), shape))
    position_of_point: list[Any] = masses_by_point(labels, positions, name)
    return sorted(range(size), key=position_of_point.__getitem__)


def _from_labelled_array(
    labels: Labels, axes: Sequence[Axis], array: NumPyArray, name: str
) -> GivenMatrix:
    rows, columns = axes
    warn_if_levels_conflict(f"the rows of {name}", rows.names, "the order", labels.names)
    if labels.names:
        warn_if_levels_conflict(f"the columns of {name}", columns.names, "the order", labels.names)
    else:
        warn_if_levels_conflict(f"the columns of {name}", columns.names, "its rows", rows.names)
    row_numbers = _numbers_along(labels, rows, array.shape[0], name)
    column_numbers = _numbers_along(labels, columns, array.shape[1], name)
    return _from_cells(labels, array, row_numbers, column_numbers, name)


def _numbers_along(labels: Labels, axis: Axis, length: int, name: str) -> Sequence[int]:
    """Return the number of the point at each place of an axis."""
    if axis.labels is None:
        if length != len(labels.points):
            raise _not_square(labels, name)
        labels.warn_if_shuffled(name)
        return range(length)
    numbers = [
        labels.number(labels.label_of_key(key), f"A label of {name}")
        for key in labels_in_answer(labels, axis.labels, name)
    ]
    if len(set(numbers)) < length:
        raise InvalidInput(f"An axis of {name} has some point twice. Add the masses up.")
    return numbers


def _from_table(labels: Labels, table: Table, name: str) -> GivenMatrix:
    """Read a frame, which may be a labelled matrix, triples, a series or a bare matrix."""
    titles, index, rows = table.titles, table.index.labels, table.rows
    has_default_index = index is None or index == list(range(len(index)))
    titles_are_points = all(labels.find_key(title) is not None for title in titles)
    if index is not None and titles_are_points:
        # The labels that a frame of triples gets by default can be points by accident.
        has_default_labels = has_default_index and titles in ([0, 1, 2], ["0", "1", "2"])
        if has_default_labels and rows and are_triples(labels, rows, name, from_numeric_array=True):
            return _from_triples(labels, rows, name)
        return _from_labelled_table(labels, table, name)
    if index is not None and len(titles) == 1:
        return _from_mapping(labels, Column(table.columns[0].cells, table.index), name)
    positions = triple_columns(titles)
    if positions is not None:
        lower, upper, masses = (table.columns[i].cells for i in positions)
        return _from_columns(labels, lower, upper, masses, name)
    if index is None or len(titles) == 3:
        if not _are_dense(labels, rows, name, from_numeric_array=False):
            return _from_triples(labels, rows, name)
        if has_default_index:
            _check_titles_of_bare_matrix(labels, table, name)
            return _from_dense(labels, table.as_array().cells, name)
    return _from_labelled_table(labels, table, name)


def _from_labelled_table(labels: Labels, table: Table, name: str) -> GivenMatrix:
    _warn_if_axes_are_reversed(table.index.names + table.title_names, name)
    array = table.as_array()
    return _from_labelled_array(labels, array.axes, array.cells, name)


def _check_titles_of_bare_matrix(labels: Labels, table: Table, name: str) -> None:
    """Refuse or warn if a frame that is read by position has titles that say something else."""
    numbers = [labels.find_key(title) for title in table.titles]
    if None not in numbers:
        if numbers != list(range(len(labels.points))):
            raise InvalidInput(
                f"The columns of {name} name the points in another order, and its rows have no "
                "labels. Put rows and columns in the order of the points."
            )
    elif not _are_placeholder_titles(labels, table):
        ambiguity.warn(
            f"{name} is read by position, since its titles {listed(table.titles)} are not the "
            "points. Label its rows and columns by the points, or give a bare array."
        )


def _are_placeholder_titles(labels: Labels, table: Table) -> bool:
    """Whether the titles seem to be filler, such as column_0 and column_1, and not labels.

    Other text counts as filler too, if no point is text and the rows have no labels.
    """
    titles = table.titles
    # `parsed_key` returns its argument itself, unless that spells a number or a tuple, as "3" does.
    if not all(isinstance(title, str) and parsed_key(title) is title for title in titles):
        return False
    # Remove each column's position from the end of its title, if something stands before it.
    without_position = {re.sub(f"(?<=.){i}$", "", title) for i, title in enumerate(titles)}
    if len(without_position) == 1:  # as with column_0, column_1, ...
        return True
    some_point_is_text = str in map(type, labels.points)
    return not some_point_is_text and not table.index.labels


def _from_sparse(labels: Labels, given: SparseArray, name: str) -> GivenMatrix:
    size = len(labels.points)
    pairs: list[Any] = list(given.cells)
    masses = list(given.cells.values())
    if given.is_also_mapping and _keys_are_points_but_not_positions(labels, given):
        ambiguity.warn(
            f"The keys of {name} are read as points, not as positions among the points. "
            "Convert it with tocsr() for positions, or with dict() for points."
        )
        return _from_mapping(labels, Column(masses, Axis(labels=pairs)), name)
    if given.shape != (size, size):
        raise InvalidInput(
            f"{name} has the shape {given.shape}, but needs a row and a column for each point: "
            f"{(size, size)}."
        )
    if given.fill != 0:
        raise InvalidInput(f"{name} must be 0 where it lists nothing, not {quoted(given.fill)}.")
    labels.warn_if_shuffled(name)
    return _from_entries(labels, pairs, masses, name)


def _keys_are_points_but_not_positions(labels: Labels, given: SparseArray) -> bool:
    """Whether the keys of a sparse array are all pairs of points, and positions would differ.

    SciPy's dictionary of keys is both a mapping and a matrix. On the points [1, 0], its key (0, 1)
    could mean "from the point 0 to the point 1", or "row 0, column 1", which is the opposite. The
    two readings also differ if the array does not have a row and a column for each point.
    """
    number_of = {end: labels.find(end) for pair in given.cells for end in pair}
    if None in number_of.values():
        return False
    size = len(labels.points)
    return given.shape != (size, size) or any(end != n for end, n in number_of.items())


# Rows, which are either triples or the rows of a dense matrix.


def _from_rows(labels: Labels, rows: Rows, name: str, *, from_numeric_array: bool) -> GivenMatrix:
    if not _are_dense(labels, rows, name, from_numeric_array=from_numeric_array):
        return _from_triples(labels, rows, name)
    if len(set(map(len, rows))) > 1:
        raise _not_square(labels, name)
    return _from_dense(labels, DenseArray.from_lists(rows, name).cells, name)


def _are_dense(labels: Labels, rows: Rows, name: str, *, from_numeric_array: bool) -> bool:
    """Whether the rows are those of a dense matrix, and not triples (from, to, mass).

    The length of a row decides, except on three points, where both kinds of row have three cells.
    """
    size = len(labels.points)
    if size != 3:
        return bool(rows) and len(rows[0]) == size
    if len(rows) != 3:
        return False
    if any(len(row) != 3 for row in rows):
        return True  # It is a dense matrix with a faulty row, and the error says so.
    return not are_triples(labels, rows, name, from_numeric_array=from_numeric_array)


def are_triples(labels: Labels, rows: Rows, name: str, *, from_numeric_array: bool) -> bool:
    """Decide whether rows of three cells are triples (from, to, mass) or a dense matrix.

    The first two cells of each row, its *start*, decide. Triples start with distinct pairs of
    points. A dense coupling whose starts are all whole numbers has the mass 1 in at most one row,
    so its other two rows both start with (0, 0). On the points 0, 1 and 2:

    - `[[0, 1, 0.5], [1, 2, 0.25], [2, 2, 0.25]]` is triples.
    - `[[0, 0, 0.5], [0, 0, 0.25], [0, 0, 0.25]]` is dense, because a start is repeated.
    - `[[0.5, 0, 0], [0, 0.25, 0], [0, 0, 0.25]]` is dense, because 0.5 is not a point.

    `from_numeric_array` says that all cells have one type, so an integer is no sign of a point.
    """
    starts = [cell for row in rows for cell in row[:2]]
    numbers = [number for number in map(number_or_none, starts) if number is not None]
    non_numbers = [cell for cell in starts if number_or_none(cell) is None]
    numbers_are_whole = all(number.denominator == 1 for number in numbers)
    starts_are_whole = numbers_are_whole and not non_numbers

    # First come the cells that cannot be masses. A wrong point among them is reported later.
    if any(labels.find(cell) is not None for cell in non_numbers):
        return True
    some_start_looks_like_a_label = any(
        isinstance(cell, str | list | tuple) for cell in non_numbers
    )
    if numbers_are_whole and some_start_looks_like_a_label:
        return True
    # Whole numbers above 1 could be counts, but not beside a mass such as 0.5 or "1/2".
    if starts_are_whole and max(numbers) > 1 and any(_is_text_or_fraction(row[2]) for row in rows):
        return True

    pairs = {(labels.find(row[0]), labels.find(row[1])) for row in rows}
    starts_are_distinct = len(pairs) == len(rows)
    starts_are_points = all(None not in pair for pair in pairs)
    if not starts_are_distinct or not starts_are_points:
        return False
    if not from_numeric_array and set(map(type, starts)) <= {int, str}:
        return True

    # The starts are distinct pairs of points, but they may be masses that happen to equal points.
    has_zero_mass = any(number_or_none(row[2]) == 0 for row in rows)
    starts_are_all_zero = not any(numbers)
    is_like_identity = set(numbers) <= {0, 1} and (has_zero_mass or starts_are_all_zero)
    # A coupling's masses sum to 1, so starts that sum to 2 or more are taken to be points.
    starts_with_small_fractions = not starts_are_whole and sum(numbers) < 2
    if not non_numbers and (is_like_identity or starts_with_small_fractions):
        ambiguity.warn(
            f"{name} is read as a dense matrix, though its rows could be [from, to, mass]. "
            "To be plain, give a mapping by (from, to), or triples whose points are integers."
        )
        return False
    return True


def _is_text_or_fraction(cell: object) -> bool:
    if isinstance(cell, str):
        return True
    number = number_or_none(cell)
    return number is not None and number.denominator != 1


def _not_square(labels: Labels, name: str) -> InvalidInput:
    return InvalidInput(
        f"As a dense matrix, {name} needs {counted(len(labels.points), 'row')} of that length. "
        "Otherwise list [from, to, mass] for each nonzero entry."
    )


# Every form ends here, as pairs of numbers with a mass for each.


def _from_triples(labels: Labels, rows: Rows, name: str) -> GivenMatrix:
    for i, row in enumerate(rows):
        if len(row) != 3:
            raise InvalidInput(f"{name}[{i}] must be a list of three, [from, to, mass].")
    lower = [row[0] for row in rows]
    upper = [row[1] for row in rows]
    masses = [row[2] for row in rows]
    return _from_columns(labels, lower, upper, masses, name)


def _from_columns(
    labels: Labels, lower: list[Any], upper: list[Any], masses: list[Any], name: str
) -> GivenMatrix:
    return _from_entries(labels, number_columns(labels, lower, upper, name), masses, name)


def _from_dense(labels: Labels, array: NumPyArray, name: str) -> GivenMatrix:
    size = len(labels.points)
    if array.shape != (size, size):
        raise _not_square(labels, name)
    labels.warn_if_shuffled(name)
    return _from_cells(labels, array, range(size), range(size), name)


def _from_cells(
    labels: Labels, array: NumPyArray, rows: Sequence[int], columns: Sequence[int], name: str
) -> GivenMatrix:
    """Read an array whose rows and columns stand for the points with these numbers."""
    import numpy as np

    # Cells that are plainly 0 are skipped. Every other cell is read, and refused if it is no mass.
    if array.dtype.kind in _INTEGER_OR_FLOAT_KINDS:
        kept = array != 0
    else:
        is_zero = (type(cell) in (int, float) and cell == 0 for cell in array.flat)
        kept = ~np.fromiter(is_zero, bool, array.size).reshape(array.shape)
    pairs = [(rows[i], columns[j]) for i, j in np.argwhere(kept).tolist()]
    return _from_entries(labels, pairs, cells_of(array[kept]), name)


def _from_entries(labels: Labels, pairs: list[Pair], masses: list[Any], name: str) -> GivenMatrix:
    """Build the matrix in which `pairs[i]` has the mass `masses[i]`. No pair may be repeated."""

    def place(i: int) -> str:
        n, m = pairs[i]
        return f"The entry of {name} from {quoted(labels.points[n])} to {quoted(labels.points[m])}"

    numerators, unit = read_numbers(masses, place, limits.ANSWER_DIGITS)
    entries = dict(zip(pairs, numerators, strict=True))
    if len(entries) < len(pairs):
        seen = set()
        for i, pair in enumerate(pairs):
            if pair in seen:
                raise InvalidInput(f"{place(i)} is given twice. Add the masses up.")
            seen.add(pair)
    return GivenMatrix(Matrix(len(labels.points), entries), unit)
