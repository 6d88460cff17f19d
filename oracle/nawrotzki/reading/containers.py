"""The door: look at a container once, and turn it into a plain value."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from enum import EnumType
from numbers import Number
from operator import le
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading import arrays
from nawrotzki.reading.arrays import BUILT_IN, as_array, called, guarded, has, is_array, listing
from nawrotzki.reading.values import Array, Axis, Column, Sparse, Table, Value, cells_of, items_of
from nawrotzki.support import ambiguity
from nawrotzki.support.text import quoted


def is_container(given: Any) -> bool:
    if isinstance(given, str | bytes | type) or getattr(given, "ndim", 1) == 0:
        return arrays.is_record(given)
    known = is_array(given) or arrays.is_sparse(given) or _is_keyed(given)
    return known or isinstance(given, Iterable | Value) or has(given, "to_scipy")


def container(given: Any, name: str, rows: bool = True) -> Value:
    """Without `rows`, the cells of a column stay as they were given: they may be points."""
    if isinstance(given, Value):
        return given
    if type(given) in (list, tuple) or isinstance(given, EnumType):
        value: Value = Column(list(given))
    else:
        with guarded(name):
            found = _foreign(given, name) if is_container(given) else _not_a_list(given, name)
        # What the user's own iterator raises is theirs to see.
        value = found or Column(list(given))
    return _with_rows(value, name) if rows and isinstance(value, Column) else value


def as_list(given: Any, name: str) -> list[Any]:
    return items_of(container(given, name, rows=False), name)


def as_given(points: Any, value: Value) -> list[Any]:
    """The items that `value` lists, with each row of an array as the user's library has it."""
    if arrays.is_record(points) or (isinstance(value, Array) and value.cells.ndim > 1):
        own = isinstance(points, Iterable) and not (isinstance(value, Array) and value.flat)
        return list(points if own else as_array(points, "points"))
    if isinstance(value, Table) and len(value.columns) > 1:
        return list(map(_Row, items_of(value, "points")))
    return list(map(arrays.unboxed, items_of(value, "points")))


class _Row(tuple[Any, ...]):
    """A frame has no rows of its own. Ours are tuples, which a predicate may take for arrays."""

    def __le__(self, other: tuple[Any, ...]) -> bool:
        if (below := tuple(self) <= tuple(other)) and not all(map(le, self, other)):
            ambiguity.warn("A frame's rows are tuples, so <= is lexicographic. Give an array.")
        return below

    def __ge__(self, other: tuple[Any, ...]) -> bool:
        return _Row(other).__le__(self)


def graph(given: Any) -> tuple[Any, Any]:
    """The edges and the nodes of a directed graph."""
    if not (has(given, "is_directed") and given.is_directed()):
        raise InvalidInput("The graph must be directed, with each edge from lower to upper.")
    return list(given.edges()), list(given.nodes)


def _not_a_list(given: Any, name: str) -> Value:
    raise InvalidInput(f"{name} must be a list, not {quoted(given)}.")


def _foreign(given: Any, name: str) -> Value | None:
    """A series and a frame come first, since their labels pass for attributes."""
    if type(given).__name__ == "ndarray" and given.ndim and not arrays.is_record(given):
        return Array(given)
    if _is_keyed(given) and _has_index(given):
        return replace(_column(given, name), axis=_axis(given.index, name))
    if (table := _table(given, name)) is not None:
        return table
    given = called(given, "to_scipy")
    if not _is_keyed(given) and arrays.is_sparse(given) and (sparse := _sparse(given, name)):
        return sparse
    if has(given, "nodes", "edges") or (isinstance(given, Set) and "Node" in type(given).__name__):
        return Column(list(given), kind="nodes")
    if isinstance(given, Set):
        return Column(list(given), kind="set" if isinstance(given, set | frozenset) else "view")
    if _is_keyed(given):
        keys, cells = list(zip(*given.items(), strict=True)) or ((), ())
        return Column(list(cells), Axis(labels=list(keys)), "mapping")
    if fields := _fields(given):
        return Column(list(given), Axis(others=[Axis(labels=fields)]))
    if has(given, "to_list") or has(given, "to_pylist"):
        return _column(given, name)
    if not is_array(given) and not has(given, "tolist"):
        return None
    if not (cells := as_array(given, name)).ndim:
        return _not_a_list(cells[()], name)
    if has(given, "dims", "coords", "ndim"):
        return Array(cells, [_dimension(given, dim, name) for dim in given.dims])
    # A matrix of computer algebra iterates over its cells, not its rows.
    lists = not has(given, "ndim") and (has(given, "__iter__") or has(given, "__getitem__"))
    flat = lists and cells.ndim > 1 and cells.size > 0 and not arrays.is_row(next(iter(given)))
    return Array(cells, flat=flat)


def _is_keyed(given: Any) -> bool:
    return callable(getattr(given, "items", None)) and getattr(given, "ndim", 1) == 1


def _has_index(given: Any) -> bool:
    """A list's `index` is a method; that of a series or a frame labels its rows."""
    return has(given, "index") and not callable(given.index) and not isinstance(given, Mapping)


def _fields(row: Any) -> list[Any]:
    """Those of a named tuple, or of a record array or one of its rows."""
    return list(row.dtype.names if arrays.is_record(row) else getattr(row, "_fields", ()))


def _names(index: Any) -> tuple[Any, ...]:
    names = getattr(index, "names", None)
    return tuple(names) if isinstance(names, Sequence) else (None,)


def _axis(index: Any, name: str) -> Axis:
    return Axis(_names(index), listing(index, name))


def _column(given: Any, name: str) -> Column:
    plain = _is_keyed(given) and not is_array(given)
    cells = [x for _, x in given.items()] if plain else listing(given, name)
    return Column(cells, title=getattr(given, "name", None), levels=_categories(given, name))


def _categories(column: Any, name: str) -> list[Any] | None:
    dtype: Any = getattr(column, "dtype", None)
    if has(dtype, "pyarrow_dtype"):
        column = column.array.__arrow_array__()
    if getattr(getattr(column, "type", None), "ordered", False):
        return listing(called(column, "combine_chunks").dictionary, name)
    categories = getattr(dtype, "categories", None)
    # An enumeration lists its categories and has no flag: it is always ordered.
    ordered = is_array(categories) and getattr(dtype, "ordered", True)
    return listing(categories, name) if ordered else None


def _table(given: Any, name: str) -> Table | None:
    """A frame, a record array or an index with levels."""
    index, names = Axis(), _names(None)
    if has(given, "iloc", "columns"):  # Its titles may repeat.
        found = [(title, given.iloc[:, i]) for i, title in enumerate(given.columns)]
    elif has(given, "get_level_values", "levels"):
        found = [(title, given.get_level_values(i)) for i, title in enumerate(given.names)]
    elif arrays.is_record(given) and given.ndim == 1:
        found = [(title, given[title]) for title in _fields(given)]
    else:
        titles = getattr(given, "column_names", getattr(given, "columns", None))
        if titles is None or callable(titles) or isinstance(given, Mapping | tuple):
            return None
        found = [(title, given[title]) for title in titles]
    if _has_index(given) and has(given, "columns"):
        index, names = _axis(given.index, name), _names(given.columns)
    return Table([replace(_column(x, name), title=title) for title, x in found], index, names)


def _dimension(array: Any, dim: Any, name: str) -> Axis:
    along = {x: c for x, c in array.coords.items() if x != dim and getattr(c, "dims", ()) == (dim,)}
    others = [Axis((x,), listing(c, name)) for x, c in along.items()]
    if len(others) > 1:
        others.append(Axis(tuple(along), list(zip(*(x.labels or () for x in others), strict=True))))
    if dim not in array.coords:
        return Axis((dim,), None, others)
    own = _axis(getattr(array, "indexes", {}).get(dim, array.coords[dim]), name)
    return own if len(own.names) > 1 else Axis((dim,), own.labels, others)


def _sparse(given: Any, name: str) -> Sparse | None:
    """None if it does not list its coordinates. Repeated entries add up."""
    matrix = called(arrays.on_host(given), "to_sparse_coo", "tocoo", "to_coo")
    if has(matrix, "sum_duplicates"):
        matrix = matrix.copy()  # The user's own must stay as it is.
        matrix.sum_duplicates()
    if has(matrix, "coalesce"):
        parts = [*(matrix := matrix.coalesce()).indices(), matrix.values()]
    elif has(matrix, "coords") or has(matrix, "row"):
        axes = matrix.coords if has(matrix, "coords") else (matrix.row, matrix.col)
        parts = [*axes, matrix.data]
    else:
        return None
    *places, masses = (listing(part, name) for part in parts)
    if any(x and not 0 <= min(x) <= max(x) < n for x, n in zip(places, given.shape, strict=True)):
        raise InvalidInput(f"{name} has an entry outside its shape.")
    if len(cells := dict(zip(zip(*places, strict=True), masses, strict=True))) < len(masses):
        raise InvalidInput(f"{name} has an entry that is given twice. Add the masses up.")
    fill = getattr(given, "fill_value", 0)
    return Sparse(tuple(given.shape), cells, fill, isinstance(given, Mapping))


def _with_rows(column: Column, name: str) -> Column:
    """Rows become lists, and mappings in a mapping become columns. Labelled rows give titles."""
    cells, kinds = column.cells, set(map(type, column.cells))
    if column.axis.labels is not None and cells and all(map(_is_keyed, cells)):
        return replace(column, cells=[container(cell, name, rows=False) for cell in cells])
    may_be_row = any(not issubclass(kind, Number | str) for kind in kinds - BUILT_IN)
    if column.kind != "list" or not may_be_row:
        return column
    if all(issubclass(kind, tuple | list) for kind in kinds):
        return replace(column, titles=_fields(cells[0]) if len(kinds) == 1 else None)
    if all(type(x).__name__ == "ndarray" and x.ndim and not x.dtype.names for x in cells):
        return replace(column, cells=list(map(cells_of, cells)), kind="arrays")
    rows = [container(x, name, rows=False) if arrays.is_row(x) else None for x in cells]
    lists = [x if row is None else items_of(row, name) for x, row in zip(cells, rows, strict=True)]
    first, *others = titles = list(map(_titles, rows))
    if any(own != first for own in others):
        if any(not len(own) == len(set(first)) == len({*own, *first}) for own in titles):
            raise InvalidInput(f"The rows of {name} have different labels.")
        lists = [[x[own.index(t)] for t in first] for x, own in zip(lists, titles, strict=True)]
    kind: Any = "arrays" if all(map(is_array, cells)) else "list"
    return replace(column, cells=lists, kind=kind, titles=first)


def _titles(row: Value | None) -> list[Any]:
    axes = [row.axis] if isinstance(row, Column) else row.axes if isinstance(row, Array) else []
    found = next((x.labels for axis in axes[:1] for x in (axis, *axis.others) if x.labels), [])
    return [] if found == list(range(len(found))) else found
