"""Arrays and boxed scalars of other libraries, known only by the protocols that they follow.

NumPy is imported on first need, so that a command that reads only JSON does not wait for it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from math import prod
from numbers import Number
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.values import Array, cells_of
from nawrotzki.support import limits
from nawrotzki.support.text import printable, shortened

BUILT_IN = {int, float, str, bool, list, tuple, dict, type(None)}


@contextmanager
def guarded(name: str) -> Iterator[None]:
    """Another library's failure to hand its data over is bad input."""
    try:
        yield
    except InvalidInput:
        raise
    except Exception as error:
        cause = shortened(printable(f"{type(error).__name__}: {error}"), 300)
        raise InvalidInput(f"{name} cannot be read. {cause}") from error


def has(given: object, *attributes: str) -> bool:
    return all(map(hasattr, repeat(given), attributes))


def is_array(given: object) -> bool:
    if type(given) in BUILT_IN or isinstance(given, type):
        return False
    protocols = ("__array__", "__array_interface__", "__dlpack__", "toarray")
    return any(map(hasattr, repeat(given), protocols)) or has(given, "shape", "tolist")


def is_sparse(given: Any) -> bool:
    """SciPy's formats and their like, or a tensor with a sparse layout."""
    counts_entries = has(given, "nnz") and not callable(given.nnz)
    return counts_entries or "sparse" in str(getattr(given, "layout", ""))


def called(given: Any, *methods: str) -> Any:
    """The result of the first of these methods that it has, or else itself."""
    found = (getattr(given, x) for x in methods if callable(getattr(given, x, None)))
    return next(found, lambda: given)()


def on_host(tensor: Any) -> Any:
    """A tensor without its gradient, in main memory."""
    return called(called(tensor, "detach"), "cpu")


def as_array(given: Any, name: str) -> Any:
    """A plain NumPy array with the same values, each float at its own width."""
    import numpy as np

    if type(given) is np.ndarray:
        return given
    with guarded(name):
        if np.ma.isMaskedArray(given) and np.ma.is_masked(given):  # type: ignore[no-untyped-call, unused-ignore]
            raise InvalidInput(f"{name} has masked entries. Fill in what is missing: .filled(0).")
        given = on_host(given)
        if is_sparse(given) or has(given, "toarray"):
            limits.at_most(prod(getattr(given, "shape", ())), limits.PAIRS, f"The cells of {name}")
            given = called(given, "toarray", "todense", "to_dense")
        try:
            if has(given, "__array__") or has(given, "__array_interface__"):
                return np.asarray(given)
            if has(given, "__dlpack__"):
                return np.from_dlpack(given)
        except TypeError:  # a kind of number that NumPy lacks
            if not has(given, "tolist"):
                raise
        return Array.of(given.tolist(), name).cells if has(given, "tolist") else np.asarray(given)


def listing(given: Any, name: str) -> list[Any]:
    """The cells of a column or of an array with one axis; the rows of one with more."""
    if not is_array(given):
        return list(given)
    # Through NumPy, a column's wide integers and decimals could become floats.
    cells = called(given, "to_pylist", "to_list")
    if cells is not given and set(map(type, cells)) != {float}:
        return list(cells)
    return cells_of(as_array(given, name))


def is_row(item: object) -> bool:
    if isinstance(item, list | tuple):
        return True
    return is_array(item := unboxed(item)) and bool(getattr(item, "ndim", 1) or is_record(item))


def is_record(item: Any) -> bool:
    return bool(getattr(getattr(item, "dtype", None), "names", None))


def unboxed(value: Any) -> Any:
    """What a tensor without axes or a column's boxed cell holds. Anything else is left as it is."""
    if type(value) in BUILT_IN or isinstance(value, Number | str):
        return value
    if hasattr(value, "as_py"):
        return value.as_py()
    if is_array(value) and not getattr(value, "ndim", 0) and not is_sparse(value):
        array = as_array(value, "A tensor")
        return value if array.ndim else array[()]
    return value
