"""Read a list of pairs, and replace the two labels of each pair by the numbers of their points."""

from collections.abc import Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import as_row, recognise
from nawrotzki.reading.labels import Labels, labels_in_answer
from nawrotzki.reading.numbers import is_truth_value
from nawrotzki.reading.rationals import is_zero_or_one, number_or_none
from nawrotzki.reading.titles import ColumnRole, role_of, say_to_before_from
from nawrotzki.reading.values import Column, NumPyArray, PlainValue, items_of, titles_of
from nawrotzki.support import ambiguity, limits
from nawrotzki_contracts import Pair


def numbered_pairs(labels: Labels, pairs: object, name: str) -> list[Pair]:
    """Read pairs of labels from any container, and return them as pairs of numbers."""
    rows = rows_of_pairs(recognise(pairs, name), name, labels.points)
    return number_rows(labels, rows, name)


def as_pair(row: object, place: str) -> Sequence[Any]:
    return as_row(row, place, "a pair of two points, [lower, upper]", 2)


def rows_of_pairs(value: PlainValue, name: str, points: Sequence[object] | None) -> list[Any]:
    """Return the rows of a list of pairs, and refuse whatever only looks like such a list.

    `points` are the points, if they are known already. The rows are still to be read by `as_pair`.
    """
    rows = items_of(value, name)
    if isinstance(value, Column) and value.kind == "nodes":
        raise InvalidInput(
            f"{name} must be a list of pairs, not a graph or its nodes. Give its edges."
        )
    if isinstance(value, Column) and value.kind == "mapping":
        _require_keys_to_be_pairs(value, name)
    if rows and points is None and all(map(_is_point_with_a_list, rows)):
        ambiguity.warn(f"Each list in {name} is read as one point, not as a list of successors.")
    _guard_against_adjacency_matrix(value, rows, name, points)
    if say_to_before_from(titles_of(value)):
        return [row[::-1] for row in rows]
    return rows


def _require_keys_to_be_pairs(mapping: Column, name: str) -> None:
    """Allow a mapping from pairs to weights, with a warning. Refuse one from points to points."""
    fault = f"{name} must be a list of pairs, not a mapping."
    for weight in mapping.cells:
        is_weight = type(weight) is not str and number_or_none(weight) not in (None, 0)
        if weight is not None and not is_weight:
            raise InvalidInput(f"{fault} List each key with each point that it is related to.")
    if mapping.cells:
        ambiguity.warn(f"{fault} Its keys are read as the pairs; to say so, pass list(mapping).")


def _is_point_with_a_list(row: object) -> bool:
    """Whether the row looks like an item of a mapping from each point to its successors."""
    return type(row) is tuple and list(map(type, row)).count(list) == 1


def _guard_against_adjacency_matrix(
    value: PlainValue, rows: list[Any], name: str, points: Sequence[object] | None
) -> None:
    """Refuse a table of Booleans, and warn of a 2 × 2 table that could be an adjacency matrix."""
    if rows and all(_is_row_of_booleans(row) for row in rows):
        if points is None:
            points_are_booleans = isinstance(value, Column) and isinstance(rows[0], tuple)
        else:
            points_are_booleans = any(map(is_truth_value, points))
        if not points_are_booleans:
            raise InvalidInput(
                f"{name} is a table of Booleans, like an adjacency matrix. It must be a list of "
                "pairs of points. If the points are truth values, give them too."
            )
        has_two_readings = len(rows) == 2 and points is None
    elif len(rows) == 2 and not isinstance(value, Column):
        titled_as_pairs = set(map(role_of, titles_of(value))) == {ColumnRole.FROM, ColumnRole.TO}
        has_two_readings = not titled_as_pairs and all(map(_is_row_of_zeros_and_ones, rows))
    else:
        has_two_readings = False
    if has_two_readings:
        ambiguity.warn(
            f"{name} is read as two pairs, though it could be an adjacency matrix. To be plain, "
            "give a list of tuples, and the points."
        )


def _is_row_of_booleans(row: object) -> bool:
    return isinstance(row, list | tuple) and all(map(is_truth_value, row))


def _is_row_of_zeros_and_ones(row: object) -> bool:
    return isinstance(row, list | tuple) and all(map(is_zero_or_one, row))


def number_rows(labels: Labels, rows: list[Any], name: str) -> list[Pair]:
    """Replace the two labels in each row by the numbers of their points."""
    limits.at_most(len(rows), limits.PAIRS, f"The number of pairs in {name}")
    pairs = labels.find_pairs(rows)
    if pairs is not None:
        return pairs
    # This slower loop brings labels into their standard form, and names the place of a fault.
    pairs = []
    for i, row in enumerate(rows):
        place = f"{name}[{i}]"
        lower, upper = as_pair(row, place)
        pairs.append((labels.number(lower, place), labels.number(upper, place)))
    return pairs


def number_columns(labels: Labels, lower: list[Any], upper: list[Any], name: str) -> list[Pair]:
    """Number the pairs of an answer, which are given as one column for each of their two ends."""
    lower = labels_in_answer(labels, lower, name)
    upper = labels_in_answer(labels, upper, name)
    return number_rows(labels, list(zip(lower, upper, strict=True)), name)


def number_integer_array(labels: Labels, array: NumPyArray) -> "NumPyArray | None":
    """Replace each integer label in an array by its point's number, within NumPy.

    Return None if some label is no point, or if the points are not all integers of 64 bits.
    """
    import numpy as np

    points = labels.points
    least, greatest = int(array.min()), int(array.max())
    if labels.counting:
        return array if least >= 0 and greatest < len(points) else None
    if set(map(type, points)) != {int}:
        return None
    least_point, greatest_point = min(points), max(points)
    if not -(2**63) <= least_point <= least <= greatest <= greatest_point < 2**63:
        return None
    known = np.array(points, np.int64)
    array = array.astype(np.int64)
    numbers: NumPyArray
    if greatest_point - least_point < 4 * len(points):  # The points are close, so use a table.
        number_by_offset = np.zeros(greatest_point - least_point + 1, np.int32)
        number_by_offset[known - least_point] = np.arange(len(points))
        numbers = number_by_offset[array - least_point]
    else:
        ascending = known.argsort()
        numbers = ascending[np.searchsorted(known[ascending], array)]
    return numbers if (known[numbers] == array).all() else None


def distinct_integers(array: NumPyArray) -> NumPyArray:
    """Return an array's distinct values, ascending, several times faster than `numpy.unique`."""
    import numpy as np

    ordered = np.sort(array, axis=None)
    differs_from_previous = ordered[1:] != ordered[:-1]
    return np.append(ordered[:1], ordered[1:][differs_from_previous])
