"""Make a matrix of entries that are given as triples, or as rows of cells."""

from collections.abc import Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import as_labels
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.model.order import Labels
from nawrotzki.reading.rationals import read_numbers
from nawrotzki.reading.scalars import number_or_none
from nawrotzki.reading.values import Array, cells_of
from nawrotzki.support import ambiguity, limits
from nawrotzki.support.text import counted, quoted
from nawrotzki_contracts import Matrix, Pair


def from_rows(labels: Labels, rows: list[Any], name: str, listed: bool = True) -> GivenMatrix:
    """Triples or a dense matrix, whichever the rows are."""
    if not are_dense(labels, rows, name, listed):
        return from_triples(labels, rows, name)
    if len(set(map(len, rows))) > 1:
        raise not_square(labels, name)
    return from_dense(labels, Array.of(rows, name).cells, name)


def are_dense(labels: Labels, rows: list[Any], name: str, listed: bool = True) -> bool:
    size = len(labels.points)
    if size == len(rows) == 3 and all(len(row) == 3 for row in rows):
        return not are_triples(labels, rows, name, listed)
    return (bool(rows) and len(rows[0]) == size != 3) or len(rows) == size == 3


def from_dense(labels: Labels, array: Any, name: str) -> GivenMatrix:
    if array.shape != (size := len(labels.points), size):
        raise not_square(labels, name)
    labels.warn_of_positions(name)
    return from_array(labels, array, range(size), range(size), name)


def are_triples(labels: Labels, rows: list[Any], name: str, listed: bool) -> bool:
    """For rows of three that could also be rows of a matrix. Unless `listed`, they are an array's.

    A coupling whose first two columns hold only whole numbers repeats the row start (0, 0), which
    a list of triples cannot do.
    """
    value: Any = number_or_none
    starts = [x for row in rows for x in row[:2]]
    numbers, masses = list(map(value, starts)), [value(row[2]) for row in rows]
    others = [start for x, start in zip(numbers, starts, strict=True) if x is None]
    if any(labels.find(x) is not None for x in others):
        return True
    named = any(isinstance(x, str | list | tuple) for x in others)
    if named and not any(x % 1 for x in numbers if x is not None):
        return True  # with a wrong point
    whole = all(x is not None and x.denominator == 1 for x in numbers)
    fractions = any(
        isinstance(row[2], str) or (x or 0) % 1 for row, x in zip(rows, masses, strict=True)
    )
    if whole and max(numbers) > 1 and fractions:
        return True  # perhaps with a wrong point: no mass of a coupling is above 1
    pairs = {(labels.find(row[0]), labels.find(row[1])) for row in rows}
    if len(pairs) < len(rows) or any(None in pair for pair in pairs):
        return False
    if listed and set(map(type, starts)) <= {int, str}:
        return True
    # Points that are fractions look just like masses, and so do those of an identity matrix.
    bits = set(numbers) <= {0, 1}
    if (bits and (0 in masses or not any(numbers))) or (not whole and sum(numbers) < 2):
        ambiguity.warn(
            f"{name} is read as a dense matrix, though its rows could be [from, to, mass]. "
            "To be plain, give a mapping by (from, to), or triples whose points are integers."
        )
        return False
    return True


def not_square(labels: Labels, name: str) -> InvalidInput:
    return InvalidInput(
        f"As a dense matrix, {name} needs {counted(len(labels.points), 'row')} of that length. "
        "Otherwise list [from, to, mass] for each nonzero entry."
    )


def from_triples(labels: Labels, rows: list[Any], name: str) -> GivenMatrix:
    for i, row in enumerate(rows):
        if len(row) != 3:
            raise InvalidInput(f"{name}[{i}] must be a list of three, [from, to, mass].")
    return from_columns(labels, *([row[i] for row in rows] for i in range(3)), name=name)


def from_columns(labels: Labels, *columns: list[Any], name: str) -> GivenMatrix:
    lower, upper, masses = columns
    ends = list(zip(as_labels(labels, lower, name), as_labels(labels, upper, name), strict=True))
    return from_entries(labels, labels.numbered(ends, name), masses, name)


def from_array(
    labels: Labels, array: Any, rows: Sequence[int], columns: Sequence[int], name: str
) -> GivenMatrix:
    """A matrix whose rows and columns stand for the points with these numbers."""
    import numpy as np

    if array.dtype.kind in "iuf":
        kept = array != 0
    else:
        zero = (type(x) in (int, float) and x == 0 for x in array.flat)
        kept = ~np.fromiter(zero, bool, array.size).reshape(array.shape)
    pairs = [(rows[i], columns[j]) for i, j in np.argwhere(kept).tolist()]
    return from_entries(labels, pairs, cells_of(array[kept]), name)


def from_entries(labels: Labels, pairs: list[Pair], masses: list[Any], name: str) -> GivenMatrix:
    def place(i: int) -> str:
        n, m = pairs[i]
        return f"The entry of {name} from {quoted(labels.points[n])} to {quoted(labels.points[m])}"

    # A coupling has a few entries for each point, so it gets a few times an instance's room.
    parts, unit = read_numbers(masses, place, 4 * limits.TOTAL_DIGITS)
    entries = dict(zip(pairs, parts, strict=True))
    if len(entries) < len(pairs):
        first: dict[Pair, int] = {}
        again = next(i for i, pair in enumerate(pairs) if first.setdefault(pair, i) != i)
        raise InvalidInput(f"{place(again)} is given twice. Add the masses up.")
    return GivenMatrix(Matrix(len(labels.points), entries), unit)
