"""Give each point its mass, from whatever container holds the masses."""

from collections.abc import Iterable, Mapping, Set
from itertools import product
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.model import axes
from nawrotzki.model.axes import Axis, Names
from nawrotzki.model.containers import (
    Columns,
    array_items,
    as_array,
    as_list,
    as_values,
    columns_of,
    has_items,
    is_array,
    is_row,
    is_sparse,
    nested,
    scalar,
)
from nawrotzki.model.grids import grid_axes
from nawrotzki.model.order import Labels
from nawrotzki.model.rationals import read_number
from nawrotzki.support import ambiguity
from nawrotzki.support.text import counted, label, quoted


def by_number(labels: Labels, masses: Any, name: str) -> list[object]:
    """One value for each point. docs/inputs.md lists the containers."""
    if isinstance(masses, Set):
        raise InvalidInput(f"{name} must be a flat list of masses, or a mapping by point.")
    if (frame := columns_of(masses, name)) is not None:
        return _from_frame(labels, masses, frame, name)
    if has_items(masses) and getattr(masses, "ndim", 1) == 1:
        return _by_label(labels, _items(labels, masses, name), name)
    if not is_array(masses) and not is_sparse(masses):
        listing = as_list(masses, name)
        if listing and is_row(listing[0]) and all(map(is_row, listing)):
            return _from_array(labels, nested(listing, name), name)
        return _by_position(labels, listing, name)
    if found := axes.labelled(masses, name):
        return _from_labelled(labels, *found, name)
    array = as_array(masses, name)
    if array.ndim > 1 and array.size == len(labels.points) and _lists_its_cells(masses):
        array = array.ravel()
    return _from_array(labels, array, name)


def labels_in(masses: Any, name: str) -> list[Any] | None:
    """The labels that a vector of masses brings with it, if any."""
    if found := axes.labelled(masses, name):
        given, array = found
        return given[array.shape.index(array.size)].labels if _is_vector(array) else None
    keyed = has_items(masses) and getattr(masses, "ndim", 1) == 1
    return [point for point, _ in masses.items()] if keyed else None


def as_vector(masses: Any, name: str) -> list[Any]:
    """The masses in a list, a row or a column that has no labels."""
    array = as_array(masses, name) if is_array(masses) else nested(as_list(masses, name), name)
    if not _is_vector(array):
        raise InvalidInput(f"{name} must be one row or column, but has the shape {array.shape}.")
    return _unboxed(array_items(array.ravel(), name))


def _is_vector(array: Any) -> bool:
    return array.size in array.shape


def require_same_axes(labels: Labels, mu: Any, nu: Any) -> None:
    """If the order does not name its coordinates, μ and ν can still contradict each other."""
    first, second = _axis_names(labels, mu), _axis_names(labels, nu)
    if axes.conflict(first, second) and not _are_named(labels, first, second):
        if all(has_items(side) and getattr(side, "ndim", 1) == 1 for side in (mu, nu)):
            axes.warn_of_levels("nu", second, "mu", first)
        else:
            raise InvalidInput(
                f"The axes of mu are {axes.spelt(first)}, but those of nu are "
                f"{axes.spelt(second)}. Reorder one, so that both follow the points' coordinates."
            )


def _are_named(labels: Labels, first: Names, second: Names) -> bool:
    return bool(labels.names) and set(labels.names) <= set(first) & set(second)


def _axis_names(labels: Labels, masses: Any) -> Names:
    if (frame := columns_of(masses, "The masses")) and _is_long(labels, masses, frame):
        return tuple(title for title, _ in frame)
    if axes.has_index(masses):
        wide = len(getattr(masses, "columns", ())) > 1
        return axes.names_of(masses.index) + (axes.names_of(masses.columns) if wide else ())
    if hasattr(masses, "dims") and (found := axes.labelled(masses, "The masses")):
        return tuple(name for axis in found[0] for name in axis.names)
    return ()


def _lists_its_cells(matrix: Any) -> bool:
    """A matrix of computer algebra is also the flat list of its cells."""
    listable = isinstance(matrix, Iterable) or hasattr(matrix, "__getitem__")
    return listable and not hasattr(matrix, "ndim") and not is_row(next(iter(matrix)))


def _items(labels: Labels, masses: Any, name: str) -> Iterable[tuple[Any, Any]]:
    if isinstance(masses, Mapping) or not axes.has_index(masses):
        return list(masses.items())
    axes.warn_of_levels(name, axes.names_of(masses.index), "the order", labels.names)
    # `Series.items` would widen a float32, and so change its shortest decimal.
    values = as_values(masses, name) if is_array(masses) else [x for _, x in masses.items()]
    return zip(masses.index, values, strict=True)


def _by_label(
    labels: Labels, items: Iterable[tuple[Any, Any]], name: str, table: bool = False
) -> list[object]:
    """A `table` has a cell for each combination, so one that is no point may hold 0."""
    given: dict[int, object] = {}
    for point, mass in items:
        if table and labels.find(point) is None and not read_number(mass, f"A cell of {name}"):
            continue
        n = labels.number(point, name)
        if n in given:
            raise InvalidInput(f"{name} gives the point {quoted(point)} a mass twice.")
        given[n] = mass
    return _unboxed([given.get(n, 0) for n in range(len(labels.points))])


def _by_position(labels: Labels, listing: list[Any], name: str) -> list[object]:
    if len(listing) != len(labels.points):
        raise InvalidInput(
            f"{name} has length {len(listing):,}, but the order has "
            f"{counted(len(labels.points), 'point')}. Give one mass for each point."
        )
    labels.warn_of_positions(name)
    return _unboxed(listing)


def _unboxed(values: list[Any]) -> list[object]:
    boxes = any(
        hasattr(kind, "__array__") and hasattr(kind, "__iter__") for kind in set(map(type, values))
    )
    return list(map(scalar, values)) if boxes else values


def _from_array(labels: Labels, array: Any, name: str) -> list[object]:
    if array.ndim <= 1:
        return _by_position(labels, array_items(array, name), name)
    grid = grid_axes(labels)
    vector = array.size > 0 and _is_vector(array)
    if len(grid) == array.ndim and not vector:
        _warn_of_meshgrid(labels, grid, array.shape, name)
        return _from_labelled(labels, [Axis((None,), None)] * array.ndim, array, name)
    if not vector:
        raise InvalidInput(
            f"{name} has the shape {array.shape}, but the points are not tuples of {array.ndim} "
            "coordinates. Give a flat list of masses, or a mapping by point."
        )
    if array.shape == tuple(map(len, grid)) and list(product(*grid)) != list(labels.points):
        ambiguity.warn(
            f"{name} is read as a vector, in the order of the points, though it also has the shape "
            "of their grid. Flatten it, or give a mapping by point."
        )
    return _by_position(labels, array_items(array.ravel(), name), name)


def _warn_of_meshgrid(
    labels: Labels, grid: list[list[Any]], shape: tuple[int, ...], name: str
) -> None:
    if shape[0] == shape[1] > 1:
        swapped = ((x, y, *rest) for y, x, *rest in product(grid[1], grid[0], *grid[2:]))
        if all(a == b for a, b in zip(labels.points, swapped, strict=False)):
            ambiguity.warn(
                f"The first axis of {name} is read as the first coordinate, though the points are "
                'listed as by meshgrid with indexing="xy". List them with the last coordinate '
                "changing fastest, or flatten the masses in the order of the points."
            )


def _from_labelled(labels: Labels, given: list[Axis], array: Any, name: str) -> list[object]:
    """Each cell belongs to the point that its labels on all the axes spell."""
    grid = grid_axes(labels)
    if sum(len(axis.names) for axis in given) != len(grid) or len(given) == 1:
        # A row or a column: its other axes have one place, and say nothing.
        long = [axis for axis, length in zip(given, array.shape, strict=True) if length != 1]
        given = long or given[:1]
        array = array.reshape([length for length in array.shape if length != 1] or [1])
    names = tuple(x for axis in given for x in axis.names)
    if len(given) == 1 and given[0].labels is None:
        return _by_position(labels, array_items(array, name), name)
    if len(given) != 1 and len(names) != len(grid):
        raise InvalidInput(
            f"{name} has the shape {array.shape}, but the points are not tuples of {len(names)} "
            "coordinates. Give one column of masses, or a mapping by point."
        )
    places = _places(labels, names, name)
    ticks, first = [], 0
    for axis, length in zip(given, array.shape, strict=True):
        own = (
            axis.labels
            if axis.labels is not None
            else _ticks(labels, grid, places[first], length, name)
        )
        if len(own) != length:
            raise InvalidInput(f"An axis of {name} has not one label for each of its places.")
        ticks.append(own if len(axis.names) > 1 else [(x,) for x in own])
        first += len(axis.names)
    back = sorted(range(len(places)), key=places.__getitem__)
    spelt: Iterable[tuple[Any, ...]] = (sum(parts, ()) for parts in product(*ticks))
    bare = len(names) == 1 and (len(grid) != 1 or any(isinstance(x, tuple) for (x,) in ticks[0]))
    points = (point[0] if bare else tuple(point[i] for i in back) for point in spelt)
    cells = zip(points, array_items(array.ravel(), name), strict=True)
    return _by_label(labels, cells, name, table=len(given) > 1)


def _places(labels: Labels, names: Names, name: str) -> list[int]:
    """The coordinate that each axis stands for."""
    if not axes.conflict(names, labels.names):
        return list(range(len(names)))
    if len(set(names)) != len(labels.names) or set(names) != set(labels.names):
        raise InvalidInput(
            f"The axes of {name} are {axes.spelt(names)}, but the coordinates of the points are "
            f"{axes.spelt(labels.names)}. Give them the same names."
        )
    return [labels.names.index(x) for x in names]


def _ticks(labels: Labels, grid: list[list[Any]], k: int, length: int, name: str) -> list[Any]:
    """The values of coordinate k along an axis that has no labels."""
    stated = labels.levels[k] if labels.levels else None
    if stated is not None and len(stated) == length:
        return list(stated)
    if len(grid[k]) != length:
        raise InvalidInput(
            f"{name} has an axis of length {length:,} for coordinate {k}, but the points lie on a "
            f"grid of the shape {tuple(map(len, grid))}. Give one axis to each coordinate."
        )
    met = list(dict.fromkeys(point[k] for point in labels.points))
    if stated is None and grid[k] not in (met, list(range(length))):
        raise InvalidInput(
            f"{name} has the shape of the grid, but the points do not list coordinate {k} in "
            "ascending order, so its axis could run either way. State that order with levels= in "
            "Order.coordinatewise, or give a flat list or a mapping by point."
        )
    return grid[k]


def _from_frame(labels: Labels, given: Any, frame: Columns, name: str) -> list[object]:
    if _is_long(labels, given, frame):
        return _from_long(labels, frame, name)
    if found := axes.labelled(given, name):
        return _from_labelled(labels, *found, name)
    if len(frame) == 1:
        return _by_position(labels, as_values(frame[0][1], name), name)
    raise _no_mass_column(frame, name)


def _is_long(labels: Labels, given: Any, frame: Columns) -> bool:
    """Whether a frame has a column for each coordinate and one for the masses."""
    titles, grid = tuple(title for title, _ in frame), grid_axes(labels)
    if len(titles) != (len(grid) or 1) + 1:
        return False
    if _has_columns_named(labels, titles):
        return True
    if not all(isinstance(title, str) for title in titles):
        return False
    if axes.has_index(given) and axes.names_of(given.index) != (None,):
        return False
    values = {label(x) for x in (grid[-1] if grid else labels.points)}
    wide = (len(as_list(frame[0][1], "A column")), len(frame)) == tuple(map(len, grid))
    return not wide and values.isdisjoint(titles)


def _has_columns_named(labels: Labels, titles: Iterable[Any]) -> bool:
    return bool(labels.names) and set(labels.names) <= {x for x in titles if isinstance(x, str)}


def _from_long(labels: Labels, frame: Columns, name: str) -> list[object]:
    """Unless names tell, the masses are the one column without which the rows are points."""
    titles, columns = [title for title, _ in frame], [as_list(x, name) for _, x in frame]
    places, tuples = range(len(frame)), bool(grid_axes(labels))
    if _has_columns_named(labels, titles):
        choices = [[titles.index(title) for title in labels.names]]
    else:
        choices = [[i for i in places if i != mass] for mass in places]
    readings = []
    for keys in choices:
        points = list(zip(*(columns[i] for i in keys), strict=True)) if tuples else columns[keys[0]]
        found = set(map(labels.find, points))
        if len(choices) == 1 or (None not in found and len(found) == len(points)):
            _places(labels, tuple(titles[i] for i in keys), name)
            readings.append((points, next(i for i in places if i not in keys)))
    if len(readings) != 1:
        raise _no_mass_column(frame, name)
    ((points, mass),) = readings
    return _by_label(labels, zip(points, as_values(frame[mass][1], name), strict=True), name)


def _no_mass_column(frame: Columns, name: str) -> InvalidInput:
    titles = axes.spelt(tuple(title for title, _ in frame[:12]))
    return InvalidInput(
        f"{name} has the columns {titles}, and it is not plain which name distinct points and "
        "which holds masses. Give a mapping by point, or the masses in the order of the points."
    )
