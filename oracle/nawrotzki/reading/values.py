"""The four plain values that every container becomes. The later stages see only these."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from math import prod
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeAlias

from nawrotzki.errors import InvalidInput
from nawrotzki.support import limits

if TYPE_CHECKING:  # NumPy is imported on first need, so that reading JSON does not wait for it.
    from numpy.typing import NDArray

NumPyArray: TypeAlias = "NDArray[Any]"

# The names of the coordinates of some labels. None stands for a coordinate without a name.
Names = tuple[Hashable, ...]

ColumnKind = Literal[
    "list",  # any sequence, and a series
    "arrays",  # a sequence in which every cell was an array
    "mapping",  # a mapping, whose keys are the labels of the axis
    "set",  # a set, whose order means nothing
    "ordered set",  # a set that keeps its order, such as the keys of a dict
    "nodes",  # a graph, or its nodes
]

_MOST_AXES = 32


class Axis(NamedTuple):
    """The labels along one axis of a container, if it has any.

    `alternatives` are further labels that the axis carries, such as the fields of a named tuple.
    They may name the points, or they may be unrelated data.
    """

    names: Names = (None,)
    labels: list[Any] | None = None
    alternatives: Sequence["Axis"] = ()


NO_LABELS = Axis()


@dataclass(frozen=True)
class Column:
    """Cells in a line. A cell may be a row, and then it is a list or a tuple."""

    cells: list[Any]
    axis: Axis = NO_LABELS
    kind: ColumnKind = "list"
    title: Hashable = None
    levels: list[Any] | None = None  # its ordered categories, from lowest to highest
    row_titles: list[Any] | None = None  # the title of each part, if the cells are labelled rows

    @property
    def is_set(self) -> bool:
        """Whether the cells are distinct members, as opposed to values at positions."""
        return self.kind in ("set", "ordered set", "nodes")

    def as_table(self) -> "Table":
        """Split a column of labelled rows into one column for each title."""
        parts = zip(*self.cells, strict=True)
        titled_parts = zip(parts, self.row_titles or (), strict=True)
        return Table([Column(list(cells), title=title) for cells, title in titled_parts])


@dataclass(frozen=True)
class Table:
    """Columns of one length with their titles, as in a data frame."""

    columns: list[Column]
    index: Axis = NO_LABELS
    title_names: Names = (None,)  # the name of the axis along which the titles run

    @property
    def titles(self) -> list[Any]:
        return [column.title for column in self.columns]

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    def as_array(self) -> "DenseArray":
        """Return the same cells as an array whose axes are the index and the titles."""
        rows = self.rows
        cells = [cell for row in rows for cell in row]
        array = object_array(cells, (len(rows), len(self.columns)))
        return DenseArray(array, [self.index, Axis(self.title_names, self.titles)])


@dataclass(frozen=True)
class DenseArray:
    """A NumPy array, with the names and labels of its axes if it came with any."""

    cells: NumPyArray
    axes: Sequence[Axis] = ()
    # A matrix of computer algebra is also the flat list of its cells, row by row.
    iterates_over_cells: bool = False

    @classmethod
    def from_lists(cls, nested: object, name: str) -> Self:
        """Turn lists within lists into an array that holds the very same objects."""
        shape: list[int] = []
        cells: list[Any] = [nested]
        while cells and all(isinstance(cell, list | tuple) for cell in cells):
            if len(set(map(len, cells))) > 1:
                raise InvalidInput(f"The rows of {name} differ in length.")
            if len(shape) == _MOST_AXES:
                raise InvalidInput(f"{name} is nested too deeply to be an array.")
            shape.append(len(cells[0]))
            cells = [cell for row in cells for cell in row]
        return cls(object_array(cells, shape))

    @property
    def holds_bare_integers(self) -> bool:
        """Whether the cells are machine integers, with no names or labels to attend to."""
        return self.cells.dtype.kind in "iu" and not self.axes


@dataclass(frozen=True)
class SparseArray:
    """An array that lists some of its cells by their place. All other cells hold `fill`."""

    shape: tuple[int, ...]
    cells: dict[tuple[int, ...], Any]
    fill: object
    is_also_mapping: bool  # as SciPy's dictionary of keys is

    def as_dense(self, name: str) -> DenseArray:
        limits.at_most(prod(self.shape), limits.PAIRS, f"The cells of {name}")
        cells = object_array([self.fill] * prod(self.shape), self.shape)
        for place, cell in self.cells.items():
            cells[place] = cell
        return DenseArray(cells)


PlainValue = Column | Table | DenseArray | SparseArray


def items_of(value: PlainValue, name: str) -> list[Any]:
    """Return what iterating over the value gives: its cells, its rows or the keys of a mapping."""
    if isinstance(value, Column):
        if value.kind == "mapping":
            return value.axis.labels or []
        return value.cells
    if isinstance(value, Table):
        return value.rows
    if isinstance(value, SparseArray):
        raise InvalidInput(f"{name} must be a list, not a sparse matrix.")
    return cells_of(value.cells)


def titles_of(value: PlainValue) -> list[Any]:
    """Return the title of each part of the value's rows, or an empty list if they have none."""
    if isinstance(value, Table):
        return value.titles
    if isinstance(value, Column):
        return value.row_titles or []
    if isinstance(value, DenseArray) and len(value.axes) > 1:
        return value.axes[1].labels or []
    return []


def cells_of(array: NumPyArray) -> list[Any]:
    """Turn a NumPy array into lists within lists, with each float kept at its own width."""
    if array.dtype.kind in "iuUbO" or array.dtype == float:
        return list(array.tolist())
    # `tolist` would widen a float32, and so change its shortest decimal.
    if array.ndim > 1:
        return [cells_of(row) for row in array]
    return list(array)


def object_array(cells: list[Any], shape: Sequence[int]) -> NumPyArray:
    """Build an array of Python objects. NumPy would turn an integer beside a float into a float."""
    import numpy as np

    return np.fromiter(cells, object, len(cells)).reshape(shape)
