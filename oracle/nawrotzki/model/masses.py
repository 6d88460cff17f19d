"""Give each point its mass, from the plain value that holds the masses."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput
from nawrotzki.model import titles
from nawrotzki.model.order import Labels
from nawrotzki.reading.containers import container
from nawrotzki.reading.rationals import read_number
from nawrotzki.reading.scalars import number_or_none, spelt_by
from nawrotzki.reading.values import Array, Axis, Column, Names, Sparse, Table, Value, cells_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import counted, label, listed, quoted


class Keyed(NamedTuple):
    """With no keys, masses go by position. A `table` may have a 0 at a key that is no point."""

    keys: list[Any] | None
    cells: list[Any]
    table: bool = False


def by_number(labels: Labels, masses: Any, name: str) -> list[object]:
    """One value for each point."""
    return assigned(labels, keyed(labels, container(masses, name), name), name)


def assigned(labels: Labels, masses: Keyed, name: str) -> list[object]:
    if masses.keys is None:
        if len(masses.cells) != len(labels.points):
            raise InvalidInput(
                f"{name} has length {len(masses.cells):,}, but the order has "
                f"{counted(len(labels.points), 'point')}. Give one mass for each point."
            )
        labels.warn_of_positions(name)
        return masses.cells
    given: dict[int, object] = {}
    for key, mass in zip(masses.keys, masses.cells, strict=True):
        if (n := labels.find(key)) is None and (n := labels.find(spelt_by(key))) is None:
            if masses.table and not read_number(mass, f"A cell of {name}"):
                continue
            n = labels.number(key, name)
        if n in given:
            raise InvalidInput(f"{name} gives the point {quoted(labels.points[n])} a mass twice.")
        given[n] = mass
    return [given.get(n, 0) for n in range(len(labels.points))]


def keyed(labels: Labels, masses: Value, name: str, counting: bool = False) -> Keyed:
    """If `counting`, the labels are only some of the points, and a bare axis counts from 0."""
    if isinstance(masses, Column):
        if masses.kind in ("set", "view", "nodes"):
            raise InvalidInput(f"{name} must be a flat list of masses, or a mapping by point.")
        cells = masses.cells
        if masses.axis.labels or not cells or not all(isinstance(x, list | tuple) for x in cells):
            titles.warn_of_levels(name, masses.axis.names, "the order", labels.names)
            return Keyed(labelling(labels, masses.axis, name, counting).labels, cells)
        masses = masses.table() if masses.titles else Array.of(cells, name)
    if isinstance(masses, Table):
        if _is_long(labels, masses):
            return _from_long(labels, masses, name)
        if len(masses.columns) == 1 and masses.index.labels is None:
            return Keyed(None, masses.columns[0].cells)
        masses = masses.array()
    if isinstance(masses, Sparse):
        masses = masses.array(name)
    array, axes = masses.cells, [labelling(labels, axis, name, counting) for axis in masses.axes]
    vector = array.ndim == 1 or array.size in array.shape
    flat = masses.flat and array.size == len(labels.points) and not (counting and labels.grid)
    if not axes and (vector or flat):
        if array.ndim > 1 and not flat:
            _warn_of_vector(labels, array.shape, name)
        return Keyed(None, cells_of(array.ravel()))
    if not axes and not counting:
        _warn_of_meshgrid(labels, array.shape, name)
    axes = axes or [Axis()] * array.ndim
    if counting and not vector:
        both = zip(axes, array.shape, strict=True)
        axes = [Axis(axis.names, axis.labels or list(range(n))) for axis, n in both]
    return _from_labelled(labels, axes, array, name)


def labelling(labels: Labels, axis: Axis, name: str, some: bool = False) -> Axis:
    """An axis with its own labels, unless only others that it carries name the points."""
    if not axis.others:
        return axis
    for known in (labels, *(Labels(x) for x in labels.grid if None not in x)):
        fit = [x for x in (axis, *axis.others) if _are_points(known, x.labels, x.names, some)]
        if fit and (fit[0] is axis or all(x.labels == fit[0].labels for x in fit)):
            return fit[0]
    if axis.labels is None:
        ambiguity.warn(
            f"{name} is read by position: its labels {listed(axis.others[0].labels or ())} are not "
            "the points, or are not the only ones that are. Give a mapping by point, or a list."
        )
    return axis


def _are_points(labels: Labels, keys: Any, names: Names = (), some: bool = False) -> bool:
    """Whether the keys, or `some`, are distinct points, with their parts matched by name."""
    if keys and len(names) > 1 and set(names) == set(labels.names):
        keys = [tuple(key[names.index(x)] for x in labels.names) for key in keys]
    found = [n for key in keys or () if (n := labels.find(labels.meant(key))) is not None]
    return bool(found) and len(set(found)) == len(found if some else keys)


def require_same_axes(labels: Labels, mu: Value, nu: Value) -> None:
    """If the order does not name its coordinates, μ and ν can still contradict each other."""
    first, second = _axis_names(labels, mu), _axis_names(labels, nu)
    if titles.conflict(first, second) and not _has_names(labels, set(first) & set(second)):
        if not all(isinstance(side, Column) and not side.titles for side in (mu, nu)):
            raise InvalidInput(
                f"The axes of mu are {titles.spelt(first)}, but those of nu are "
                f"{titles.spelt(second)}. Reorder one, so that both follow the points' coordinates."
            )
        titles.warn_of_levels("nu", second, "mu", first)


def _has_names(labels: Labels, names: Iterable[Any]) -> bool:
    return bool(labels.names) and None not in labels.names and set(labels.names) <= set(names)


def _axis_names(labels: Labels, masses: Value) -> Names:
    if isinstance(masses, Column):
        return _axis_names(labels, masses.table()) if masses.titles else masses.axis.names
    if isinstance(masses, Table):
        if _is_long(labels, masses):
            return tuple(masses.titles) if len(masses.columns) > 2 else ()
        return masses.index.names + (masses.names if len(masses.columns) > 1 else ())
    return tuple(x for axis in masses.axes for x in axis.names) if isinstance(masses, Array) else ()


def _warn_of_vector(labels: Labels, shape: tuple[int, ...], name: str) -> None:
    if shape == tuple(map(len, labels.grid)) and list(product(*labels.grid)) != list(labels.points):
        ambiguity.warn(
            f"{name} is read as a vector, in the order of the points, though it also has the shape "
            "of their grid. Flatten it, or give a mapping by point."
        )


def _warn_of_meshgrid(labels: Labels, shape: tuple[int, ...], name: str) -> None:
    if len(grid := labels.grid) == len(shape) and shape[0] == shape[1] > 1:
        swapped = ((x, y, *rest) for y, x, *rest in product(grid[1], grid[0], *grid[2:]))
        if all(a == b for a, b in zip(labels.points, swapped, strict=False)):
            ambiguity.warn(
                f"The first axis of {name} is read as the first coordinate, though the points are "
                'listed as by meshgrid with indexing="xy". List them with the last coordinate '
                "changing fastest, or flatten the masses in the order of the points."
            )


def _from_labelled(labels: Labels, given: Sequence[Axis], array: Any, name: str) -> Keyed:
    """Each cell belongs to the point that its labels on all the axes spell."""
    grid = labels.grid
    whole = any(labels.find(labels.meant(x)) is not None for y in given for x in y.labels or ())
    if whole or sum(len(axis.names) for axis in given) != len(grid) or len(given) == 1:
        # A row or a column: its other axes have one place, and say nothing.
        long = [axis for axis, length in zip(given, array.shape, strict=True) if length != 1]
        given = long or given[:1]
        array = array.reshape([length for length in array.shape if length != 1] or [1])
    names = tuple(x for axis in given for x in axis.names)
    if len(given) == 1 and given[0].labels is None:
        return Keyed(None, cells_of(array))
    if len(given) != 1 and len(names) != len(grid):
        raise InvalidInput(
            f"{name} has the shape {array.shape}, but the points are not tuples of {len(names)} "
            "coordinates. Give a flat list of masses, or a mapping by point."
        )
    places = _places(labels, names, name)
    ticks, first = [], 0
    for axis, length in zip(given, array.shape, strict=True):
        if (own := axis.labels) is None:
            own = _ticks(labels, places[first], length, name)
        if len(own) != length:
            raise InvalidInput(f"An axis of {name} has not one label for each of its places.")
        ticks.append(own if len(axis.names) > 1 else [(x,) for x in own])
        first += len(axis.names)
    back = sorted(range(len(places)), key=places.__getitem__)
    spelt: Iterable[tuple[Any, ...]] = (sum(parts, ()) for parts in product(*ticks))
    bare = len(names) == 1 and (len(grid) != 1 or any(isinstance(x, tuple) for (x,) in ticks[0]))
    points = [point[0] if bare else tuple(point[i] for i in back) for point in spelt]
    return Keyed(points, cells_of(array.ravel()), len(given) > 1)


def _places(labels: Labels, names: Names, name: str) -> list[int]:
    """The coordinate that each axis stands for."""
    if not titles.conflict(names, labels.names):
        return list(range(len(names)))
    if len(set(names)) != len(labels.names) or set(names) != set(labels.names):
        raise InvalidInput(
            f"The axes of {name} are {titles.spelt(names)}, but the coordinates of the points are "
            f"{titles.spelt(labels.names)}. Give them the same names."
        )
    return [labels.names.index(x) for x in names]


def _ticks(labels: Labels, k: int, length: int, name: str) -> list[Any]:
    """The values of coordinate k along an axis that has no labels."""
    grid, stated = labels.grid, labels.levels[k] if labels.levels else None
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


def _has_tuples(table: Table) -> bool:
    return any(isinstance(x, tuple) for column in table.columns for x in column.cells[:1])


def _is_long(labels: Labels, table: Table) -> bool:
    """Whether a table has a column of masses, and one of points or one for each coordinate."""
    heads, grid, tuples = table.titles, labels.grid, _has_tuples(table)
    if len(heads) != (2 if tuples or not grid else len(grid) + 1):
        return False
    if _has_names(labels, (x for x in heads if isinstance(x, str))):
        return True
    if not all(isinstance(x, str) for x in heads) or table.index.names != (None,):
        return False
    wide = (len(table.columns[0].cells), len(heads)) == tuple(map(len, grid)) and not tuples
    return not wide and {label(x) for x in (grid[-1] if grid else labels.points)}.isdisjoint(heads)


def _from_long(labels: Labels, table: Table, name: str) -> Keyed:
    """Unless names tell, the masses are the one column without which the rows are points."""
    heads, columns = table.titles, [column.cells for column in table.columns]
    named = _has_names(labels, heads) and len(labels.names) == len(heads) - 1
    keys = [heads.index(x) for x in labels.names] if named else range(len(heads))
    rest = {i: [k for k in keys if k != i] for i in range(len(heads)) if not named or i not in keys}
    points = {i: list(zip(*(columns[k] for k in rest[i]), strict=True)) for i in rest}
    if len(heads) == 2 and (len(labels.grid) != 1 or _has_tuples(table)):
        points = {i: columns[1 - i] for i in rest}
    titled = [i for i in rest if titles.role(heads[i]) == 2]
    fit = [i for i in rest if named or _are_points(labels, points[i])]
    fit = fit or [i for i in rest if None not in map(number_or_none, columns[i])]
    if len(fit := [i for i in fit if i in titled] or fit) != 1:
        raise InvalidInput(
            f"{name} has the columns {titles.spelt(heads)}, and it is not plain which name "
            "distinct points and which holds masses. Give a mapping by point, or a flat list."
        )
    if fit != titled and "mass" in heads and not named:
        ambiguity.warn(f'The column "mass" of {name} is read as points: no other names them.')
    _places(labels, tuple(heads[k] for k in rest[fit[0]]), name)
    return Keyed(points[fit[0]], columns[fit[0]])
