"""Match the masses that a user gives with the points of the order.

On the points (0, 0), (0, 1), (1, 0) and (1, 1), these four inputs mean the same:

- By position: `[1, 2, 3, 4]`.
- By label: `{(0, 0): 1, (0, 1): 2, (1, 0): 3, (1, 1): 4}`.
- As a *histogram*, which has one axis for each coordinate: `[[1, 2], [3, 4]]`. A data frame of this
  form is a *cross table*.
- As a *long table*, which has one row for each point: a data frame with the columns x, y and mass,
  whose first row is (0, 0, 1).

The masses stay *unread* here: each cell is passed on as it came, and becomes a number later. In
every function, `labels` holds the order's points, and `name` is what messages call the input, such
as "mu". `labels.grid` lists the values of each coordinate, and is empty unless the points are
tuples.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import recognise
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.rationals import number_or_none, read_number
from nawrotzki.reading.titles import (
    ColumnRole,
    in_parentheses,
    names_conflict,
    role_of,
    warn_if_levels_conflict,
)
from nawrotzki.reading.values import (
    NO_LABELS,
    Axis,
    Column,
    DenseArray,
    Names,
    NumPyArray,
    PlainValue,
    SparseArray,
    Table,
    cells_of,
)
from nawrotzki.support import ambiguity
from nawrotzki.support.text import counted, label, listed, quoted


class KeyedMasses(NamedTuple):
    """Unread masses, each with the label of its point. With no `keys`, they go by position."""

    keys: list[Any] | None
    cells: list[Any]
    # A histogram has a cell for every combination of coordinates, and some of them are no points.
    from_histogram: bool = False


def masses_by_point(labels: Labels, masses: object, name: str) -> list[object]:
    """Return one unread mass for each point, in the order of the points, from any container."""
    return assign_to_points(labels, with_keys(labels, recognise(masses, name), name), name)


def assign_to_points(labels: Labels, masses: KeyedMasses, name: str) -> list[object]:
    """Return one cell for each point. A point that has no key gets the mass 0."""
    size = len(labels.points)
    if masses.keys is None:
        if len(masses.cells) != size:
            raise InvalidInput(
                f"{name} has length {len(masses.cells):,}, but the order has "
                f"{counted(size, 'point')}. Give one mass for each point."
            )
        labels.warn_if_shuffled(name)
        return masses.cells
    by_number: dict[int, object] = {}
    for key, mass in zip(masses.keys, masses.cells, strict=True):
        n = labels.find_key(key)
        if n is None:
            if masses.from_histogram and read_number(mass, f"A cell of {name}") == 0:
                continue
            n = labels.number(key, name)  # This raises the error that names the key.
        if n in by_number:
            raise InvalidInput(f"{name} gives the point {quoted(labels.points[n])} a mass twice.")
        by_number[n] = mass
    return [by_number.get(n, 0) for n in range(size)]


def with_keys(
    labels: Labels, masses: PlainValue, name: str, *, more_points: bool = False
) -> KeyedMasses:
    """Find the label that each mass belongs to.

    `more_points` is for `nz.lift`, where `labels` holds only the points that occur in the relation,
    so the masses may name further points. An axis of a histogram that has no labels then gets the
    labels 0, 1, 2, ...
    """
    if isinstance(masses, Column):
        if masses.is_set:
            raise InvalidInput(f"{name} must be a flat list of masses, or a mapping by point.")
        cells = masses.cells
        holds_rows = bool(cells) and all(isinstance(cell, list | tuple) for cell in cells)
        if masses.axis.labels or not holds_rows:
            warn_if_levels_conflict(name, masses.axis.names, "the order", labels.names)
            axis = axis_of_points(labels, masses.axis, name, more_points=more_points)
            return KeyedMasses(axis.labels, cells)
        # A list of rows is read further down, as a table or as an array.
        masses = masses.as_table() if masses.row_titles else DenseArray.from_lists(cells, name)
    if isinstance(masses, Table):
        if _is_long_table(labels, masses):
            return _from_long_table(labels, masses, name)
        if len(masses.columns) == 1 and masses.index.labels is None:
            return KeyedMasses(None, masses.columns[0].cells)
        masses = masses.as_array()
    if isinstance(masses, SparseArray):
        masses = masses.as_dense(name)
    return _from_array(labels, masses, name, more_points)


def axis_of_points(labels: Labels, axis: Axis, name: str, *, more_points: bool = False) -> Axis:
    """Choose, among an axis and its alternatives, the one whose labels name the points.

    For example, the fields of a named tuple are an alternative to its positions. The axis itself is
    preferred. An alternative is chosen only if all the alternatives that name points have the same
    labels. If there is no such choice, the axis is returned as it is.
    """
    if not axis.alternatives:
        return axis
    for known in _points_and_coordinates(labels):
        fitting = [
            candidate
            for candidate in (axis, *axis.alternatives)
            if _are_distinct_points(known, candidate.labels, candidate.names, more_points)
        ]
        if not fitting:
            continue
        if fitting[0] is axis or all(other.labels == fitting[0].labels for other in fitting):
            return fitting[0]
    if axis.labels is None:
        unused = listed(axis.alternatives[0].labels or ())
        ambiguity.warn(
            f"{name} is read by position: its labels {unused} are not the points, or are not the "
            "only ones that are. Give a mapping by point, or a list."
        )
    return axis


def _points_and_coordinates(labels: Labels) -> list[Labels]:
    """List what the labels of an axis may name: whole points, or the values of one coordinate."""
    return [labels, *(Labels(values) for values in labels.grid if None not in values)]


def _are_distinct_points(
    labels: Labels, keys: list[Any] | None, names: Names = (), more_points: bool = False
) -> bool:
    """Whether the keys name distinct points. With `more_points`, some keys may name none."""
    if not keys:
        return False
    if len(names) > 1 and set(names) == set(labels.names):
        # Keys named ("y", "x") are rearranged to fit points whose coordinates are ("x", "y").
        positions = [names.index(coordinate) for coordinate in labels.names]
        keys = [tuple(key[i] for i in positions) for key in keys]
    found = [n for n in map(labels.find_key, keys) if n is not None]
    if not found or len(set(found)) < len(found):
        return False
    return more_points or len(found) == len(keys)


# The names of the axes.


def require_same_axes(labels: Labels, mu: PlainValue, nu: PlainValue) -> None:
    """Refuse μ and ν whose axes have the same names in different orders, as (x, y) and (y, x).

    That is allowed if the points' coordinates have those names too, because the axes are then
    matched by name. Two series with such index levels get only a warning.
    """
    mu_names, nu_names = _axis_names(labels, mu), _axis_names(labels, nu)
    if not names_conflict(mu_names, nu_names):
        return
    if _name_every_coordinate(labels, set(mu_names) & set(nu_names)):
        return
    both_are_series = all(isinstance(side, Column) and not side.row_titles for side in (mu, nu))
    if not both_are_series:
        raise InvalidInput(
            f"The axes of mu are {in_parentheses(mu_names)}, but those of nu are "
            f"{in_parentheses(nu_names)}. Reorder one, so that both follow the points' coordinates."
        )
    warn_if_levels_conflict("nu", nu_names, "mu", mu_names)


def _name_every_coordinate(labels: Labels, names: Iterable[Hashable]) -> bool:
    """Whether the points' coordinates all have names, and each of those is among `names`."""
    return bool(labels.names) and None not in labels.names and set(labels.names) <= set(names)


def _axis_names(labels: Labels, masses: PlainValue) -> Names:
    """Return the names of the masses' axes, to compare those of μ with those of ν.

    For a long table with several columns of coordinates, these are all of its titles.
    """
    if isinstance(masses, Column):
        if not masses.row_titles:
            return masses.axis.names
        masses = masses.as_table()
    if isinstance(masses, Table):
        if _is_long_table(labels, masses):
            return tuple(masses.titles) if len(masses.columns) > 2 else ()
        if len(masses.columns) > 1:
            return masses.index.names + masses.title_names
        return masses.index.names
    if isinstance(masses, DenseArray):
        return _names_along(masses.axes)
    return ()


def _names_along(axes: Sequence[Axis]) -> Names:
    """Join the names of all the axes. An axis with a multi-level index has several names."""
    return tuple(name for axis in axes for name in axis.names)


def _coordinates_named(labels: Labels, names: Names, name: str) -> list[int]:
    """Return, for each of these names of axes, the coordinate of the points that it stands for.

    If the coordinates are ("x", "y"), the names ("y", "x") give [1, 0]. Names that do not
    contradict those of the coordinates go by position, and give [0, 1].
    """
    if not names_conflict(names, labels.names):
        return list(range(len(names)))
    if len(set(names)) != len(labels.names) or set(names) != set(labels.names):
        raise InvalidInput(
            f"The axes of {name} are {in_parentheses(names)}, but the coordinates of the points "
            f"are {in_parentheses(labels.names)}. Give them the same names."
        )
    return [labels.names.index(axis_name) for axis_name in names]


# Arrays: a vector, or a histogram.


def _from_array(labels: Labels, masses: DenseArray, name: str, more_points: bool) -> KeyedMasses:
    """Read an array as a vector with one mass for each point, or else as a histogram."""
    array = masses.cells
    axes = [axis_of_points(labels, axis, name, more_points=more_points) for axis in masses.axes]
    one_axis_holds_all_cells = array.size in array.shape  # as in the shapes (1, 4) and (4, 1)
    is_vector = array.ndim == 1 or one_axis_holds_all_cells
    if not axes:
        is_flat_list = masses.iterates_over_cells and array.size == len(labels.points)
        # If some points of the grid may be unknown, the number of cells says nothing.
        may_cover_larger_grid = more_points and bool(labels.grid)
        if is_flat_list and not may_cover_larger_grid:
            return KeyedMasses(None, cells_of(array.ravel()))
        if is_vector:
            if array.ndim > 1:
                _warn_if_vector_has_grid_shape(labels, array.shape, name)
            return KeyedMasses(None, cells_of(array.ravel()))
        if not more_points:
            _warn_if_points_follow_meshgrid(labels, array.shape, name)
        axes = [NO_LABELS] * array.ndim
    if more_points and not is_vector:
        axes = [
            Axis(axis.names, axis.labels or list(range(length)))
            for axis, length in zip(axes, array.shape, strict=True)
        ]
    return _from_histogram(labels, axes, array, name)


def _warn_if_vector_has_grid_shape(labels: Labels, shape: tuple[int, ...], name: str) -> None:
    """Warn if a row or column could also be a histogram, which would give other masses."""
    if shape == labels.grid_shape and list(product(*labels.grid)) != list(labels.points):
        ambiguity.warn(
            f"{name} is read as a vector, in the order of the points, though it also has the shape "
            "of their grid. Flatten it, or give a mapping by point."
        )


def _warn_if_points_follow_meshgrid(labels: Labels, shape: tuple[int, ...], name: str) -> None:
    """Warn of a square histogram that its author probably indexed as h[y, x].

    NumPy's `meshgrid` lists the points with x changing faster than y: (0, 0), (1, 0), (0, 1), (1,
    1). Only a square histogram can be transposed without the shape giving it away.
    """
    grid = labels.grid
    if len(grid) != len(shape):
        return
    is_square = shape[0] == shape[1] and shape[0] > 1
    if not is_square:
        return
    meshgrid_points = ((x, y, *rest) for y, x, *rest in product(grid[1], grid[0], *grid[2:]))
    if all(a == b for a, b in zip(labels.points, meshgrid_points, strict=False)):
        ambiguity.warn(
            f"The first axis of {name} is read as the first coordinate, though the points are "
            'listed as by meshgrid with indexing="xy". List them with the last coordinate '
            "changing fastest, or flatten the masses in the order of the points."
        )


def _from_histogram(labels: Labels, axes: list[Axis], array: NumPyArray, name: str) -> KeyedMasses:
    """Give each cell of an array to the point whose coordinates are the cell's labels.

    For example, the cell in the row "low" and the column 3 belongs to the point ("low", 3).
    """
    if not _has_one_axis_per_coordinate(labels, axes):
        axes, array = _without_axes_of_length_one(axes, array)
    if len(axes) == 1 and axes[0].labels is None:
        return KeyedMasses(None, cells_of(array))
    names = _names_along(axes)
    if len(axes) != 1 and len(names) != len(labels.grid):
        raise InvalidInput(
            f"{name} has the shape {array.shape}, but the points are not tuples of {len(names)} "
            "coordinates. Give a flat list of masses, or a mapping by point."
        )
    coordinates = _coordinates_named(labels, names, name)
    # An axis may stand for several coordinates, so each of its labels is held as a tuple.
    parts_by_axis: list[list[tuple[Any, ...]]] = []
    names_so_far = 0
    for axis, length in zip(axes, array.shape, strict=True):
        axis_labels = axis.labels
        if axis_labels is None:
            axis_labels = _labels_of_bare_axis(labels, coordinates[names_so_far], length, name)
        if len(axis_labels) != length:
            raise InvalidInput(f"An axis of {name} does not have one label for each of its places.")
        if len(axis.names) > 1:
            parts_by_axis.append(axis_labels)
        else:
            parts_by_axis.append([(part,) for part in axis_labels])
        names_so_far += len(axis.names)
    keys = _keys_of_cells(labels, parts_by_axis, coordinates)
    return KeyedMasses(keys, cells_of(array.ravel()), from_histogram=len(axes) > 1)


def _has_one_axis_per_coordinate(labels: Labels, axes: list[Axis]) -> bool:
    """Whether this is a true histogram, and not a row or a column of masses by point."""
    names_whole_points = any(
        labels.find_key(key) is not None for axis in axes for key in axis.labels or ()
    )
    return not names_whole_points and len(axes) != 1 and len(_names_along(axes)) == len(labels.grid)


def _without_axes_of_length_one(axes: list[Axis], array: NumPyArray) -> tuple[list[Axis], Any]:
    """Drop the axes that have one place, and so tell no cells apart. At least one axis stays."""
    long_axes = [axis for axis, length in zip(axes, array.shape, strict=True) if length != 1]
    if not long_axes:
        return axes[:1], array.reshape(1)
    return long_axes, array.squeeze()


def _keys_of_cells(
    labels: Labels, parts_by_axis: list[list[tuple[Any, ...]]], coordinates: list[int]
) -> list[Any]:
    """Return the label of the point in each cell of a histogram, row by row.

    `parts_by_axis` has the labels of each axis, each as a tuple. Joining one tuple from each axis
    gives the parts of a point, and the i-th part is its coordinate `coordinates[i]`. For example,
    `[[("a",), ("b",)], [(7,)]]` with the coordinates [1, 0] gives (7, "a") and (7, "b").
    """
    if len(coordinates) == 1:
        keys = [key for (key,) in parts_by_axis[0]]
        points_are_one_tuples = len(labels.grid) == 1
        if not points_are_one_tuples or any(isinstance(key, tuple) for key in keys):
            return keys
    # This is the inverse of the permutation `coordinates`.
    part_of_coordinate = sorted(range(len(coordinates)), key=coordinates.__getitem__)
    keys = []
    for labels_of_cell in product(*parts_by_axis):
        parts = sum(labels_of_cell, start=())  # This joins the tuples into one.
        keys.append(tuple(parts[i] for i in part_of_coordinate))
    return keys


def _labels_of_bare_axis(labels: Labels, coordinate: int, length: int, name: str) -> list[Any]:
    """Return the values of a coordinate, for an axis that stands for it and has no labels."""
    values = labels.grid[coordinate]
    levels = labels.levels[coordinate] if labels.levels else None
    if levels is not None and len(levels) == length:
        return list(levels)
    if len(values) != length:
        raise InvalidInput(
            f"{name} has an axis of length {length:,} for coordinate {coordinate}, but the points "
            f"lie on a grid of the shape {labels.grid_shape}. Give one axis to each coordinate."
        )
    as_listed = list(dict.fromkeys(point[coordinate] for point in labels.points))
    direction_is_clear = levels is not None or values == as_listed or values == list(range(length))
    if not direction_is_clear:
        raise InvalidInput(
            f"{name} has the shape of the grid, but the points do not list coordinate "
            f"{coordinate} in ascending order, so its axis could run either way. State that order "
            "with levels= in Order.coordinatewise, or give a flat list or a mapping by point."
        )
    return values


# Long tables: one row for each point.


def _is_long_table(labels: Labels, table: Table) -> bool:
    """Whether a table has a column of masses, and one of points or one for each coordinate."""
    titles, grid = table.titles, labels.grid
    holds_tuples = _holds_tuples(table)
    key_columns = len(grid) if grid and not holds_tuples else 1
    if len(titles) != key_columns + 1:
        return False
    if _name_every_coordinate(labels, [title for title in titles if isinstance(title, str)]):
        return True
    # Titles that are not text, and an index with a name, are signs of a cross table.
    titles_are_text = all(isinstance(title, str) for title in titles)
    index_is_unnamed = table.index.names == (None,)
    if not titles_are_text or not index_is_unnamed:
        return False
    # A cross table has the shape of the grid, or the values of the last coordinate as its titles.
    shape = (len(table.columns[0].cells), len(titles))
    if shape == labels.grid_shape and not holds_tuples:
        return False
    titles_of_cross_table = set(map(label, grid[-1] if grid else labels.points))
    return titles_of_cross_table.isdisjoint(titles)


def _holds_tuples(table: Table) -> bool:
    """Whether some column starts with a tuple, and so holds whole points and not a coordinate."""
    return any(column.cells and isinstance(column.cells[0], tuple) for column in table.columns)


def _from_long_table(labels: Labels, table: Table, name: str) -> KeyedMasses:
    """Read a long table. Its columns are matched by title if the coordinates have those names."""
    titles = table.titles
    positions = range(len(titles))
    if _name_every_coordinate(labels, titles) and len(labels.names) == len(titles) - 1:
        key_positions = [titles.index(coordinate) for coordinate in labels.names]
        mass_position = _only_candidate(
            [i for i in positions if i not in key_positions], table, name
        )
    else:
        mass_position = _guess_mass_column(labels, table, name)
        key_positions = [i for i in positions if i != mass_position]
    # This refuses titles that name the coordinates in part, or that contradict their names.
    _coordinates_named(labels, tuple(titles[i] for i in key_positions), name)
    keys = _keys_in_columns(labels, table, key_positions)
    return KeyedMasses(keys, table.columns[mass_position].cells)


def _guess_mass_column(labels: Labels, table: Table, name: str) -> int:
    """Return the position of the one column without which the rows are distinct points."""
    positions = range(len(table.columns))
    candidates = []
    for position in positions:
        keys = _keys_in_columns(labels, table, [i for i in positions if i != position])
        if _are_distinct_points(labels, keys):
            candidates.append(position)
    if not candidates:
        # Some row is no point. Take the column of numbers, so that the error can name that row.
        candidates = [
            i for i in positions if None not in map(number_or_none, table.columns[i].cells)
        ]
    titled = [i for i in positions if role_of(table.titles[i]) is ColumnRole.MASS]
    position = _only_candidate(candidates, table, name)
    title_confirms_the_choice = titled == [position]
    if "mass" in table.titles and not title_confirms_the_choice:
        ambiguity.warn(f'The column "mass" of {name} is read as points: no other names them.')
    return position


def _only_candidate(candidates: list[int], table: Table, name: str) -> int:
    """Return the one column that may hold the masses. Among several, a title may decide."""
    titled = [i for i in candidates if role_of(table.titles[i]) is ColumnRole.MASS]
    best = titled or candidates
    if len(best) != 1:
        raise InvalidInput(
            f"{name} has the columns {in_parentheses(table.titles)}, and it is not plain which "
            "name distinct points and which holds masses. Give a mapping by point, or a flat list."
        )
    return best[0]


def _keys_in_columns(labels: Labels, table: Table, positions: list[int]) -> list[Any]:
    """Return the point that each row spells in the columns at these positions."""
    columns = [table.columns[i].cells for i in positions]
    points_are_one_tuples = len(labels.grid) == 1 and not _holds_tuples(table)
    if len(columns) == 1 and not points_are_one_tuples:
        return columns[0]
    return list(zip(*columns, strict=True))
