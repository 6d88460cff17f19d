"""The plain values that every container becomes. The rules of docs/inputs.md see only these."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any, Literal, NamedTuple, Self

from nawrotzki.errors import InvalidInput
from nawrotzki.support import limits

Names = tuple[Any, ...]


class Axis(NamedTuple):
    """One name for each coordinate of its labels. `others` may label it too, or may be data."""

    names: Names = (None,)
    labels: list[Any] | None = None
    others: Sequence["Axis"] = ()


@dataclass(frozen=True)
class Column:
    """Cells in a line. A "view" is a set that keeps its order, and "arrays" had those as cells.

    A cell that is a row is a list or a tuple, and `titles` names its parts.
    """

    cells: list[Any]
    axis: Axis = Axis()  # noqa: RUF009  (It is a tuple.)
    kind: Literal["list", "arrays", "mapping", "set", "view", "nodes"] = "list"
    title: Any = None
    levels: list[Any] | None = None  # its ordered categories, from lowest to highest
    titles: list[Any] | None = None

    def table(self) -> "Table":
        parts = zip(zip(*self.cells, strict=True), self.titles or (), strict=True)
        return Table([Column(list(cells), title=title) for cells, title in parts])


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    index: Axis = Axis()  # noqa: RUF009
    names: Names = (None,)  # of the titles

    @property
    def titles(self) -> list[Any]:
        return [column.title for column in self.columns]

    def array(self) -> "Array":
        """Of objects, since integers beside floats would become floats."""
        cells = [x for row in items_of(self, "") for x in row]
        shape = len(cells) // (len(self.columns) or 1), len(self.columns)
        return Array(_objects(cells, shape), [self.index, Axis(self.names, self.titles)])


@dataclass(frozen=True)
class Array:
    """A NumPy array with its axes. A `flat` one is also the list of its cells, row by row."""

    cells: Any
    axes: Sequence[Axis] = ()
    flat: bool = False

    @classmethod
    def of(cls, cells: Any, name: str) -> Self:
        """Lists within lists as an array of the very same objects."""
        shape, cells = list[int](), [cells]
        while cells and all(isinstance(cell, list | tuple) for cell in cells):
            if len(set(map(len, cells))) > 1:
                raise InvalidInput(f"The rows of {name} differ in length.")
            if len(shape) == 32:
                raise InvalidInput(f"{name} is nested too deeply to be an array.")
            shape.append(len(cells[0]))
            cells = [x for row in cells for x in row]
        return cls(_objects(cells, shape))

    @property
    def counts(self) -> Any:
        """The cells, if they are machine integers with no names or labels to attend to."""
        return self.cells if self.cells.dtype.kind in "iu" and not self.axes else None


@dataclass(frozen=True)
class Sparse:
    """An array that lists some of its cells, by place. A `keyed` one is also a mapping."""

    shape: tuple[int, ...]
    cells: dict[tuple[int, ...], Any]
    fill: Any
    keyed: bool

    def array(self, name: str) -> Array:
        limits.at_most(prod(self.shape), limits.PAIRS, f"The cells of {name}")
        cells = _objects([self.fill] * prod(self.shape), self.shape)
        for place, cell in self.cells.items():
            cells[place] = cell
        return Array(cells)


Value = Column | Table | Array | Sparse


def items_of(value: Value, name: str) -> list[Any]:
    """What a value lists: its cells, its rows or its keys."""
    if isinstance(value, Column):
        return value.axis.labels or [] if value.kind == "mapping" else value.cells
    if isinstance(value, Table):
        return list(zip(*(column.cells for column in value.columns), strict=True))
    if isinstance(value, Sparse):
        raise InvalidInput(f"{name} must be a list, not a sparse matrix.")
    return cells_of(value.cells)


def cells_of(array: Any) -> list[Any]:
    """A NumPy array as lists. `tolist` would widen a float32, and so change its decimal."""
    if array.dtype.kind in "iuUbO" or array.dtype == float:
        return list(array.tolist())
    return list(map(cells_of, array) if array.ndim > 1 else array)


def _objects(cells: list[Any], shape: Sequence[int]) -> Any:
    import numpy as np

    return np.fromiter(cells, object, len(cells)).reshape(shape)
