"""Lists, arrays and scalars of other libraries, known only by the protocols that they follow.

NumPy is imported on first need, so that a command that reads only JSON does not wait for it.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from math import prod
from numbers import Number
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.support import limits
from nawrotzki.support.text import printable, quoted, shortened

Columns = list[tuple[Any, Any]]  # each with its title

_BUILT_IN = {int, float, str, bool, list, tuple, dict, type(None)}


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Another library's failure to hand its data over is bad input."""
    try:
        yield
    except InvalidInput:
        raise
    except Exception as error:
        cause = shortened(printable(f"{type(error).__name__}: {error}"), 300)
        raise InvalidInput(f"{name} cannot be read. {cause}") from error


def is_array(given: object) -> bool:
    if type(given) in _BUILT_IN or isinstance(given, type):
        return False
    protocols = ("__array__", "__array_interface__", "__dlpack__", "toarray")
    return any(hasattr(given, x) for x in protocols) or _lists_itself(given)


def is_integer_array(given: Any) -> bool:
    """A plain NumPy array of integers, with no mask, names or labels to attend to."""
    kind = type(given)
    return (kind.__module__, kind.__name__) == ("numpy", "ndarray") and given.dtype.kind in "iu"


def _lists_itself(given: object) -> bool:
    return hasattr(given, "shape") and hasattr(given, "tolist")


def has_items(given: object) -> bool:
    """A mapping or a series."""
    return callable(getattr(given, "items", None)) and not isinstance(given, type)


def is_sparse(given: object) -> bool:
    """SciPy's formats and their like, or a tensor with a sparse layout."""
    counts_entries = hasattr(given, "nnz") and not callable(given.nnz)
    return counts_entries or "sparse" in str(getattr(given, "layout", ""))


def as_array(given: Any, name: str) -> Any:
    """A plain NumPy array with the same values, each float at its own width."""
    import numpy as np

    if type(given) is np.ndarray:
        return given
    with reading(name):
        if np.ma.isMaskedArray(given) and np.ma.is_masked(given):  # type: ignore[no-untyped-call, unused-ignore]
            raise InvalidInput(f"{name} has masked entries. Say what they are: .filled(0).")
        given = on_host(given)
        if is_sparse(given) or hasattr(given, "toarray"):
            limits.at_most(prod(getattr(given, "shape", ())), limits.PAIRS, f"The cells of {name}")
            dense = [x for x in ("toarray", "todense", "to_dense") if hasattr(given, x)]
            given = getattr(given, dense[0])() if dense else given
        if hasattr(given, "to_pylist") or hasattr(given, "to_list"):
            # Through NumPy, a column's wide integers and decimals could become floats.
            values = given.to_pylist() if hasattr(given, "to_pylist") else given.to_list()
            if set(map(type, values)) != {float}:
                return nested(values, name)
        try:
            if hasattr(given, "__array__") or hasattr(given, "__array_interface__"):
                return np.asarray(given)
            if hasattr(given, "__dlpack__"):
                return np.from_dlpack(given)
        except TypeError:  # a kind of number that NumPy lacks
            if not _lists_itself(given):
                raise
        return nested(given.tolist(), name) if _lists_itself(given) else np.asarray(given)


def on_host(tensor: Any) -> Any:
    """A tensor without its gradient, in main memory."""
    for method in ("detach", "cpu"):
        if callable(getattr(tensor, method, None)):
            tensor = getattr(tensor, method)()
    return tensor


def nested(values: Any, name: str) -> Any:
    """Lists within lists as an array of the very same objects."""
    import numpy as np

    shape: list[int] = []
    cells = [values]
    while cells and all(map(is_row, cells)):
        rows = [as_values(cell, name) for cell in cells]
        if len(set(map(len, rows))) > 1:
            raise InvalidInput(f"The rows of {name} differ in length.")
        if len(shape) == 32:
            raise InvalidInput(f"{name} is nested too deeply to be an array.")
        shape.append(len(rows[0]))
        cells = [x for row in rows for x in row]
    return np.fromiter(cells, object, len(cells)).reshape(shape)


def is_row(item: object) -> bool:
    if isinstance(item, list | tuple):
        return True
    return is_array(item) and bool(getattr(scalar(item), "ndim", is_array(scalar(item))))


def scalar(value: Any) -> Any:
    """What a tensor without axes or a column's boxed cell holds. Anything else is left as it is."""
    if type(value) in _BUILT_IN or isinstance(value, Number | str):
        return value
    if hasattr(value, "as_py"):
        return value.as_py()
    if is_array(value) and not getattr(value, "ndim", 0) and not is_sparse(value):
        array = as_array(value, "A tensor")
        return value if array.ndim else array[()]
    return value


def as_values(items: Any, name: str) -> list[Any]:
    """The items of a list of numbers, or the rows of a matrix of them."""
    if not is_array(items):
        return as_list(items, name)
    return array_items(as_array(items, name), name)


def array_items(array: Any, name: str) -> list[Any]:
    if not array.ndim:
        raise InvalidInput(f"{name} must be a list, not {quoted(array[()])}.")
    # `tolist` would widen a float32, and so change its shortest decimal.
    lossless = array.dtype.kind in "iuUb" or array.dtype == float
    return list(array.tolist() if lossless else array)


def as_list(items: Any, name: str) -> list[Any]:
    """The items of a list, array or other iterable, or the rows of a frame, made plain."""
    if type(items) in (list, tuple):
        return list(items)
    if _is_plain_array(items) and items.ndim:
        return list(items.tolist() if items.dtype.kind in "iuU" else items)
    if (frame := columns_of(items, name)) is not None:
        return list(zip(*(as_list(column, name) for _, column in frame), strict=True))
    if is_sparse(items):
        raise InvalidInput(f"{name} must be a list, not a sparse matrix.")
    if hasattr(items, "to_pylist"):
        return list(items.to_pylist())
    if is_array(items) and _has_boxed_items(items):
        items = as_array(items, name)
    if getattr(items, "ndim", 1) == 0 or isinstance(items, str | bytes):
        raise InvalidInput(f"{name} must be a list, not {quoted(items)}.")
    if getattr(getattr(items, "dtype", None), "kind", "") in ("i", "u", "U"):
        with suppress(AttributeError):
            items = items.tolist()
    if not isinstance(items, Iterable):
        raise InvalidInput(f"{name} must be a list, not {quoted(items)}.")
    return list(items)


def _is_plain_array(given: Any) -> bool:
    kind = type(given)
    return (kind.__module__, kind.__name__) == ("numpy", "ndarray") and not given.dtype.names


def _has_boxed_items(array: Any) -> bool:
    """The items of a tensor are tensors, which are equal only to themselves as keys."""
    try:
        first = next(iter(array), None)
    except Exception:
        return True
    if len(getattr(array, "shape", ())) > 1 and not is_row(first):
        return True  # It lists its cells, not its rows.
    return is_array(first) and type(first).__module__ != "numpy"


def columns_of(frame: Any, name: str) -> Columns | None:
    """The named columns of a data frame, a table or a record array. None for anything else."""
    if type(frame) in _BUILT_IN or isinstance(frame, Mapping):
        return None
    with reading(name):
        if fields := getattr(getattr(frame, "dtype", None), "names", None):
            return [(field, frame[field]) for field in fields] if frame.ndim == 1 else None
        if hasattr(frame, "column_names"):
            return [(title, frame[title]) for title in frame.column_names]
        if not hasattr(frame, "columns") or callable(frame.columns):
            return None
        if hasattr(frame, "iloc"):  # Its titles may repeat.
            return [(title, frame.iloc[:, i]) for i, title in enumerate(frame.columns)]
        return [(title, frame[title]) for title in frame.columns]
