"""What labelled data says of itself: its axes' names and labels, and ordered categories."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from nawrotzki.model.containers import (
    Columns,
    as_array,
    as_list,
    as_values,
    columns_of,
    is_array,
    reading,
)
from nawrotzki.support import ambiguity
from nawrotzki.support.text import quoted

Names = tuple[Any, ...]

_FROM = {"from", "source", "src", "origin", "lower", "tail", "row", "i", "u", "mu"}
_TO = {"to", "target", "dst", "dest", "destination", "upper", "head", "col", "j", "v", "nu"}


class Axis(NamedTuple):
    """An axis has one name for each coordinate of its labels. It may have no labels."""

    names: Names
    labels: list[Any] | None


def names_of(index: Any) -> Names:
    names = getattr(index, "names", None)
    return tuple(names) if isinstance(names, Sequence) else ()


def has_index(given: object) -> bool:
    """A list's `index` is a method; that of a series or a frame labels its rows."""
    return hasattr(given, "index") and not callable(given.index)


def labelled(given: Any, name: str) -> tuple[list[Axis], Any] | None:
    """The axes and the values of a frame with an index, or of an array with named dimensions."""
    import numpy as np

    with reading(name):
        if hasattr(given, "dims") and hasattr(given, "coords") and hasattr(given, "ndim"):
            return [_dimension(given, dim, name) for dim in given.dims], as_array(given, name)
        if not has_index(given) or (frame := columns_of(given, name)) is None:
            return None
        # Column by column, since one array for all would turn integers beside floats into floats.
        values = np.empty((len(given.index), len(frame)), object)
        for i, (_, column) in enumerate(frame):
            values[:, i] = np.fromiter(as_values(column, name), object)
        return [Axis(names_of(x), as_list(x, name)) for x in (given.index, given.columns)], values


def _dimension(array: Any, dim: Any, name: str) -> Axis:
    if dim not in array.coords:
        return Axis((dim,), None)
    indexes = getattr(array, "indexes", {})
    index = indexes[dim] if dim in indexes else array.coords[dim]
    return Axis(names_of(index) if len(names_of(index)) > 1 else (dim,), as_list(index, name))


def coordinate_columns(points: Any) -> Columns:
    """Each coordinate's name and values, if the points come as a frame or an index with levels."""
    if hasattr(points, "get_level_values") and len(names := names_of(points)) > 1:
        return [(name, points.get_level_values(i)) for i, name in enumerate(names)]
    if hasattr(points, "levels") and len(names := names_of(points)) == len(points.levels):
        return list(zip(names, points.levels, strict=True))
    return columns_of(points, "points") or []


def categories_of(column: Any) -> list[Any] | None:
    """The categories of a column from lowest to highest, if it declares them as ordered."""
    with reading("points"):
        dtype: Any = getattr(column, "dtype", None)
        if hasattr(dtype, "pyarrow_dtype"):
            column = column.array.__arrow_array__()
        if getattr(getattr(column, "type", None), "ordered", False):
            whole = column.combine_chunks() if hasattr(column, "combine_chunks") else column
            return as_list(whole.dictionary, "points")
        categories = getattr(dtype, "categories", None)
        # An enumeration lists its categories and has no flag: it is always ordered.
        if is_array(categories) and getattr(dtype, "ordered", True):
            return as_list(categories, "points")
        return None


def conflict(names: Names, others: Names) -> bool:
    """Whether some name stands at different places in the two."""
    return any(
        name is not None and name in others and others[i : i + 1] != (name,)
        for i, name in enumerate(names)
    )


def spelt(names: Names) -> str:
    return f"({', '.join(map(quoted, names))})"


def warn_of_levels(name: str, names: Names, other: str, others: Names) -> None:
    if conflict(names, others):
        ambiguity.warn(
            f"The index levels of {name} are {spelt(names)}, but those of {other} are "
            f"{spelt(others)}. They are read by position, not by name. Put them in one order, "
            "as with reorder_levels."
        )


def end_named(title: object) -> int | None:
    """0 if a title says where mass comes from, 1 if it says where it goes."""
    word = title.strip().lower() if isinstance(title, str) else ""
    return 0 if word in _FROM else 1 if word in _TO else None


def reversed_ends(titles: Sequence[object]) -> bool:
    return list(map(end_named, titles)) == [1, 0]
