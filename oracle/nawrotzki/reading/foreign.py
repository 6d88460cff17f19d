"""Turn the containers of other libraries into plain values.

No such library is imported, apart from NumPy. A container is known by the attributes that it has,
so a new library works if it follows the usual protocols.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from dataclasses import replace
from math import prod
from numbers import Number
from typing import Any

from nawrotzki.errors import InvalidInput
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
)
from nawrotzki.support import limits
from nawrotzki.support.text import printable, quoted, shortened

BUILT_IN_TYPES = {int, float, str, bool, list, tuple, dict, type(None)}

_ARRAY_PROTOCOLS = ("__array__", "__array_interface__", "__dlpack__", "toarray")


def convert(given: Any, name: str) -> PlainValue | None:
    """Return the plain value of a container, or None if all that it offers is iteration."""
    with _failures_as_bad_input(name):
        if not is_container(given):
            raise _not_a_list(given, name)
        if is_bare_numpy_array(given):
            return DenseArray(given)
        # A series and a frame come first, because their labels can pass for attributes.
        if is_mapping_like(given) and _has_index(given):
            return replace(_column(given, name), axis=_index_axis(given.index, name))
        table = _table(given, name)
        if table is not None:
            return table
        given = _call_first(given, "to_scipy")
        if _is_sparse(given) and not is_mapping_like(given):
            sparse = _sparse_array(given, name)
            if sparse is not None:
                return sparse
        return _collection(given, name) or _dense_array(given, name)


def edges_and_nodes(graph: Any) -> tuple[list[Any], list[Any]]:
    """Return the edges and the nodes of a directed graph, such as one of networkx."""
    if not (_has(graph, "is_directed") and graph.is_directed()):
        raise InvalidInput("The graph must be directed, with each edge from lower to upper.")
    return list(graph.edges()), list(graph.nodes)


def _not_a_list(given: object, name: str) -> InvalidInput:
    return InvalidInput(f"{name} must be a list, not {quoted(given)}.")


# What kind of object is this?


def is_container(given: object) -> bool:
    """Whether the object holds cells. Text is a single value, and so is a tensor without axes."""
    if isinstance(given, str | bytes | type) or getattr(given, "ndim", 1) == 0:
        return is_record(given)
    if is_array(given) or _is_sparse(given) or is_mapping_like(given):
        return True
    return isinstance(given, Iterable) or _has(given, "to_scipy")


def is_array(given: object) -> bool:
    """Whether the object is an array or a tensor of any library, with any number of axes."""
    if type(given) in BUILT_IN_TYPES or isinstance(given, type):
        return False
    if any(hasattr(given, protocol) for protocol in _ARRAY_PROTOCOLS):
        return True
    return _has(given, "shape", "tolist")


def is_bare_numpy_array(given: Any) -> bool:
    """Whether the object is NumPy's own array, with at least one axis and no named fields."""
    return type(given).__name__ == "ndarray" and given.ndim > 0 and not given.dtype.names


def is_mapping_like(given: object) -> bool:
    """Whether the object lists (key, value) items along one axis, as a dict or a series does."""
    return callable(getattr(given, "items", None)) and getattr(given, "ndim", 1) == 1


def is_record(given: object) -> bool:
    """Whether the object is a NumPy array with named fields, or one row of such an array."""
    return bool(getattr(getattr(given, "dtype", None), "names", None))


def is_row(cell: object) -> bool:
    """Whether a cell holds several values in an order, as a list or an array does."""
    if isinstance(cell, list | tuple):
        return True
    cell = unboxed(cell)
    return is_array(cell) and (getattr(cell, "ndim", 1) != 0 or is_record(cell))


def field_names(row: Any) -> list[str]:
    """Return the fields of a named tuple or a record, and an empty list for anything else."""
    if is_record(row):
        return list(row.dtype.names)
    return list(getattr(row, "_fields", ()))


def _is_sparse(given: Any) -> bool:
    """Whether the object is a sparse matrix like SciPy's, or a tensor with a sparse layout."""
    counts_its_entries = _has(given, "nnz") and not callable(given.nnz)
    return counts_its_entries or "sparse" in str(getattr(given, "layout", ""))


def _has_index(given: Any) -> bool:
    """Whether `index` labels the object's rows. For a list, `index` is a method instead."""
    return _has(given, "index") and not callable(given.index) and not isinstance(given, Mapping)


# Getting the cells out of an array.


def unboxed(cell: Any) -> Any:
    """Return the value inside a tensor without axes or an Arrow scalar, or else the cell itself."""
    if type(cell) in BUILT_IN_TYPES or isinstance(cell, Number | str):
        return cell
    if hasattr(cell, "as_py"):
        return cell.as_py()
    if is_array(cell) and not getattr(cell, "ndim", 0) and not _is_sparse(cell):
        array = to_numpy(cell, "A tensor")
        if array.ndim == 0:
            return array[()]
    return cell


def to_list(given: Any, name: str) -> list[Any]:
    """Return the cells of a column, or the rows of an array that has several axes."""
    if not is_array(given):
        return list(given)
    # On the way through NumPy, a column's wide integers and decimals could become floats. Floats
    # must go that way, because the column's own method would widen them.
    cells = _call_first(given, "to_pylist", "to_list")
    if cells is not given and set(map(type, cells)) != {float}:
        return list(cells)
    return cells_of(to_numpy(given, name))


def to_numpy(given: Any, name: str) -> NumPyArray:
    """Return a NumPy array with the same values, in which each float keeps its own width."""
    import numpy as np

    if type(given) is np.ndarray:
        return given
    with _failures_as_bad_input(name):
        if np.ma.isMaskedArray(given) and np.ma.is_masked(given):  # type: ignore[no-untyped-call, unused-ignore]
            raise InvalidInput(f"{name} has masked entries. Fill in what is missing: .filled(0).")
        given = _in_main_memory(given)
        if _is_sparse(given) or _has(given, "toarray"):
            limits.at_most(prod(getattr(given, "shape", ())), limits.PAIRS, f"The cells of {name}")
            given = _call_first(given, "toarray", "todense", "to_dense")
        try:
            if _has(given, "__array__") or _has(given, "__array_interface__"):
                return np.asarray(given)
            if _has(given, "__dlpack__"):
                return np.from_dlpack(given)
        except TypeError:
            # NumPy lacks this type of number, such as bfloat16. `tolist` gives the same values.
            if not _has(given, "tolist"):
                raise
        if _has(given, "tolist"):
            return DenseArray.from_lists(given.tolist(), name).cells
        return np.asarray(given)


def _in_main_memory(tensor: object) -> Any:
    """Return a tensor without its gradient, and off the graphics card."""
    return _call_first(_call_first(tensor, "detach"), "cpu")


# One function for each family of containers.


def _collection(given: Any, name: str) -> Column | None:
    """Convert a graph, a set, a mapping, a named tuple or a column. Return None for the rest."""
    is_node_view = isinstance(given, Set) and "Node" in type(given).__name__
    if _has(given, "nodes", "edges") or is_node_view:
        return Column(list(given), kind="nodes")
    if isinstance(given, set | frozenset):
        return Column(list(given), kind="set")
    if isinstance(given, Set):
        return Column(list(given), kind="ordered set")
    if is_mapping_like(given):
        items = list(given.items())
        keys = [key for key, _ in items]
        return Column([cell for _, cell in items], Axis(labels=keys), "mapping")
    fields = field_names(given)
    if fields:
        return Column(list(given), Axis(alternatives=[Axis(labels=fields)]))
    if _has(given, "to_list") or _has(given, "to_pylist"):
        return _column(given, name)
    return None


def _column(given: Any, name: str) -> Column:
    """Convert a series, or one column of a frame, without its index."""
    if is_mapping_like(given) and not is_array(given):
        cells = [cell for _, cell in given.items()]
    else:
        cells = to_list(given, name)
    title = getattr(given, "name", None)
    return Column(cells, title=title, levels=_ordered_categories(given, name))


def _ordered_categories(column: Any, name: str) -> list[Any] | None:
    """Return the categories of a column from lowest to highest, if its type orders them."""
    dtype: Any = getattr(column, "dtype", None)
    if _has(dtype, "pyarrow_dtype"):
        column = column.array.__arrow_array__()
    arrow_type = getattr(column, "type", None)
    if getattr(arrow_type, "ordered", False):
        return to_list(_call_first(column, "combine_chunks").dictionary, name)
    categories = getattr(dtype, "categories", None)
    # An enumeration lists its categories and has no flag, because it is always ordered.
    if is_array(categories) and getattr(dtype, "ordered", True):
        return to_list(categories, name)
    return None


def _table(given: Any, name: str) -> Table | None:
    """Convert a frame, a record array or an index with levels. Return None for the rest."""
    titled_columns = _titled_columns(given)
    if titled_columns is None:
        return None
    columns = [replace(_column(column, name), title=title) for title, column in titled_columns]
    if _has_index(given) and _has(given, "columns"):
        return Table(columns, _index_axis(given.index, name), _level_names(given.columns))
    return Table(columns)


def _titled_columns(given: Any) -> list[tuple[Any, Any]] | None:
    if _has(given, "iloc", "columns"):  # These are taken by position, as titles may repeat.
        return [(title, given.iloc[:, i]) for i, title in enumerate(given.columns)]
    if _has(given, "get_level_values", "levels"):
        return [(title, given.get_level_values(i)) for i, title in enumerate(given.names)]
    if is_record(given) and given.ndim == 1:
        return [(title, given[title]) for title in field_names(given)]
    titles = getattr(given, "column_names", getattr(given, "columns", None))
    if titles is None or callable(titles) or isinstance(given, Mapping | tuple):
        return None
    return [(title, given[title]) for title in titles]


def _index_axis(index: object, name: str) -> Axis:
    return Axis(_level_names(index), to_list(index, name))


def _level_names(index: object) -> Names:
    names = getattr(index, "names", None)
    return tuple(names) if isinstance(names, Sequence) else (None,)


def _dense_array(given: Any, name: str) -> DenseArray | None:
    """Convert an array or a tensor, with the labels of its axes. Return None for the rest."""
    if not is_array(given) and not _has(given, "tolist"):
        return None
    cells = to_numpy(given, name)
    if cells.ndim == 0:
        raise _not_a_list(cells[()], name)
    if _has(given, "dims", "coords", "ndim"):
        return DenseArray(cells, [_dimension_axis(given, dim, name) for dim in given.dims])
    return DenseArray(cells, iterates_over_cells=_iterates_over_cells(given, cells))


def _iterates_over_cells(given: Any, cells: NumPyArray) -> bool:
    """Whether a matrix yields its cells instead of its rows, as those of computer algebra do."""
    if _has(given, "ndim") or cells.ndim < 2 or cells.size == 0:
        return False
    is_iterable = _has(given, "__iter__") or _has(given, "__getitem__")
    return is_iterable and not is_row(next(iter(given)))


def _dimension_axis(array: Any, dimension: Any, name: str) -> Axis:
    """Return the labels of one dimension of an array with named dimensions, as in xarray."""
    further_labels = {
        title: to_list(coordinate, name)
        for title, coordinate in array.coords.items()
        if title != dimension and getattr(coordinate, "dims", ()) == (dimension,)
    }
    alternatives = [Axis((title,), labels) for title, labels in further_labels.items()]
    if len(further_labels) > 1:  # Together they may be the coordinates of the points.
        together = list(zip(*further_labels.values(), strict=True))
        alternatives.append(Axis(tuple(further_labels), together))
    if dimension not in array.coords:
        return Axis((dimension,), None, alternatives)
    index = getattr(array, "indexes", {}).get(dimension, array.coords[dimension])
    own = _index_axis(index, name)
    if len(own.names) > 1:
        return own
    return Axis((dimension,), own.labels, alternatives)


def _sparse_array(given: Any, name: str) -> SparseArray | None:
    """Convert a sparse array. Return None if it does not list the places of its entries."""
    matrix = _call_first(_in_main_memory(given), "to_sparse_coo", "tocoo", "to_coo")
    # In SciPy and PyTorch, entries at the same place add up.
    if _has(matrix, "sum_duplicates"):
        matrix = matrix.copy()  # The user's own matrix must stay as it is.
        matrix.sum_duplicates()
    if _has(matrix, "coalesce"):
        matrix = matrix.coalesce()
        axes, data = matrix.indices(), matrix.values()
    elif _has(matrix, "coords"):
        axes, data = matrix.coords, matrix.data
    elif _has(matrix, "row"):
        axes, data = (matrix.row, matrix.col), matrix.data
    else:
        return None
    positions_by_axis = [to_list(axis, name) for axis in axes]
    for positions, length in zip(positions_by_axis, given.shape, strict=True):
        if positions and (min(positions) < 0 or max(positions) >= length):
            raise InvalidInput(f"{name} has an entry outside its shape.")
    masses = to_list(data, name)
    cells = dict(zip(zip(*positions_by_axis, strict=True), masses, strict=True))
    if len(cells) < len(masses):
        raise InvalidInput(f"{name} has an entry that is given twice. Add the masses up.")
    fill = getattr(given, "fill_value", 0)
    return SparseArray(tuple(given.shape), cells, fill, isinstance(given, Mapping))


# Probing.


def _has(given: object, *attributes: str) -> bool:
    return all(hasattr(given, attribute) for attribute in attributes)


def _call_first(given: object, *methods: str) -> Any:
    """Call the first of these methods that the object has. With none, return the object."""
    for method_name in methods:
        method = getattr(given, method_name, None)
        if callable(method):
            return method()
    return given


@contextmanager
def _failures_as_bad_input(name: str) -> Iterator[None]:
    """Report it as bad input, with the cause, if another library fails to hand its data over."""
    try:
        yield
    except InvalidInput:
        raise
    except Exception as error:
        cause = shortened(printable(f"{type(error).__name__}: {error}"), 300)
        raise InvalidInput(f"{name} cannot be read. {cause}") from error
