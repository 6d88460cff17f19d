"""Read a cell as a label, and find the point that a label names.

A label is whatever a user writes to name a point, such as "low", 3 or (0, 1). Everything past the
door works with the point's number instead, which is its position among the points.
"""

import ast
import json
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from numbers import Number, Rational
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.foreign import is_row, to_list, unboxed
from nawrotzki.reading.numbers import fraction_or_decimal, is_truth_value, truth_value
from nawrotzki.reading.rationals import Numeral, integer_if_whole
from nawrotzki.reading.values import Names
from nawrotzki.support import ambiguity, limits
from nawrotzki.support.text import listed, quoted, suggestion

# For each coordinate, its values from lowest to highest, or None if they have their own order.
Levels = tuple[tuple[Any, ...] | None, ...]

_SIMPLE_TYPES = {int, str, float}
_MISSING_TYPES = ("NAType", "NaTType", "NaN")  # of pandas and SymPy
_NUMBER_OR_TUPLE = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?|\[.*\]|\(.*\)", re.DOTALL)
_NUMPY_REPR = re.compile(r"np\.\w+\(([^()]*)\)")  # as in np.int64(3)
_LONGEST_PYTHON_KEY = 1000
_SEARCHED_FOR_A_HINT = 2000


class Labels:
    """The distinct points of an order. The position of a point is its number in the paper.

    Stored pickles hold these attributes by name.
    """

    names: Names = ()  # of the coordinates, if the points are tuples that came with titles
    levels: Levels = ()
    shuffled = False  # The points are numbers, and they stand in an order that nobody chose.
    counting = False  # The points are 0, 1, 2, ..., so each point is its own number.

    def __init__(self, points: Sequence[Any], names: Names = ()) -> None:
        limits.at_most(len(points), limits.POINTS, "The number of points")
        self.names = names
        self.points: Sequence[Any]
        if type(points) is range and points.start == 0 and points.step == 1:
            self.points = points  # It stays a range, to save memory, until `Order.points` is read.
            self.counting = True
            return
        self.points = tuple(points)
        types = set(map(type, self.points))
        self.counting = types == {int} and self.points == tuple(range(len(self.points)))
        if self.counting:
            return
        if not _are_their_own_keys(self.points, types) or len(self._numbers) < len(self.points):
            self._read_one_by_one()

    def _read_one_by_one(self) -> None:
        """Bring each point into its standard form, and refuse a missing or repeated point."""
        self.points = tuple(as_point(cell, f"points[{n}]") for n, cell in enumerate(self.points))
        self._numbers = {}
        for n, point in enumerate(self.points):
            first = self._numbers.setdefault(lookup_key(point), n)
            if first != n:
                raise InvalidInput(
                    f"The point {quoted(point)} is listed twice: points[{first}] and points[{n}]."
                )

    @cached_property
    def _numbers(self) -> dict[object, int]:
        return dict(zip(self.points, range(len(self.points)), strict=True))

    @cached_property
    def grid(self) -> list[list[Any]]:
        """The values of each coordinate, ascending. It is empty unless the points are tuples."""
        points = self.points
        if not all(isinstance(point, tuple) for point in points):
            return []
        if len(set(map(len, points))) != 1:
            return []
        levels = self.levels or [None] * len(points[0])
        coordinates = zip(*points, strict=True)
        return list(map(ascending_values, coordinates, levels))

    @property
    def grid_shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.grid))

    def find(self, label: object) -> int | None:
        """Return the number of the point that a label names, or None if it names no point."""
        try:
            return self._numbers[label]
        except (KeyError, TypeError):
            pass  # It may be the same point in another form, such as a list for a tuple.
        try:
            return self._numbers.get(lookup_key(as_label(label)))
        except TypeError:
            return None  # What cannot be hashed is no point.

    def find_key(self, key: object) -> int | None:
        """Find a point as `find` does. A key may also spell its point as text, as "3" spells 3."""
        n = self.find(key)
        return self.find(parsed_key(key)) if n is None else n

    def label_of_key(self, key: object) -> Any:
        """Return the point that a key spells, if only that is a point. Otherwise return the key."""
        if self.find(key) is not None:
            return key
        parsed = parsed_key(key)
        return key if self.find(parsed) is None else parsed

    def find_pairs(self, rows: list[Any]) -> list[tuple[int, int]] | None:
        """Number many pairs quickly. Return None unless each holds two points exactly as listed."""
        if not set(map(type, rows)) <= {list, tuple}:
            return None
        if self.counting and set(map(len, rows)) == {2} and types_inside(rows) == {int}:
            ends = list(chain.from_iterable(rows))
            if min(ends) >= 0 and max(ends) < len(self.points):
                return list(map(tuple, rows))
        numbers = self._numbers
        try:
            return [(numbers[lower], numbers[upper]) for lower, upper in rows]
        except (KeyError, TypeError, ValueError):
            return None

    def number(self, label: object, place: str) -> int:
        """Return the number of the point that a label names. An error names the `place`."""
        n = self.find(label)
        if n is None:
            label = as_label(label)
            hint = self.hint_for(label)
            raise InvalidInput(f"{place} names {quoted(label)}, which is not a point.{hint}")
        return n

    def hint_for(self, label: object) -> str:
        """Return a sentence on why a label may have missed its point, or an empty string."""
        if is_missing(label):
            return " It is a missing value."
        parsed = parsed_key(label)
        candidates = self.points[:_SEARCHED_FOR_A_HINT] if self.find(parsed) is None else [parsed]
        for point in candidates:
            if type(point) in (int, float, str, tuple) and parsed_key(point) == parsed:
                return f" Did you mean {quoted(point)}? Text and numbers are different labels."
        if not isinstance(label, str):
            return ""
        nearest = suggestion(label, self.points)
        if parsed is not label or str not in map(type, self.points):
            return f" It is text.{nearest}"
        return nearest

    def warn_if_shuffled(self, name: str) -> None:
        """Warn that `name` is read by position, if the points stand in an order nobody chose."""
        if self.shuffled:
            ambiguity.warn(
                f"{name} is read in the order in which the points were met, {listed(self.points)}, "
                "which is not ascending. Give a mapping by point, or state the order with "
                "Order.from_pairs(pairs, points=...)."
            )


def _are_their_own_keys(points: Sequence[Any], types: set[type]) -> bool:
    """Whether `as_point` and `lookup_key` would leave all of these points as they are."""
    if types == {int}:
        return True
    if types == {str}:
        return all(map(str.isascii, points))
    if types != {tuple}:
        return False
    part_types = types_inside(points)
    if not part_types <= _SIMPLE_TYPES:
        return False
    has_nan = float in part_types and any(part != part for part in chain.from_iterable(points))
    return not has_nan


def types_inside(rows: Iterable[Iterable[object]]) -> set[type]:
    """Return the types of the parts of all these rows."""
    return set(map(type, chain.from_iterable(rows)))


def ascending_values(values: Sequence[Any], levels: Sequence[Any] | None) -> list[Any]:
    """Return the distinct values of a coordinate: by their levels, or else in their own order."""
    distinct = dict.fromkeys(values)
    try:
        if levels is None:
            return sorted(distinct)
        return [level for level in levels if level in distinct]
    except TypeError:
        # They have no order, so they stay as they were met. A caller that needs one refuses them.
        return list(distinct)


# One cell as a label.


def as_label(cell: Any, depth: int = 0) -> Any:
    """Return a label in its standard form. JSON and arrays have no tuples, so a row becomes one."""
    cell_type = type(cell)
    if cell_type in _SIMPLE_TYPES:
        return cell
    if cell_type is tuple and set(map(type, cell)) <= _SIMPLE_TYPES:
        return cell
    if cell_type is Numeral:
        return _json_number_as_label(cell)
    if cell_type in (list, tuple) or (not isinstance(cell, Hashable) and is_row(cell)):
        limits.at_most(depth + 1, limits.NESTING, "The nesting of a label")
        return tuple(as_label(part, depth + 1) for part in to_list(cell, "A label"))
    if cell_type is Fraction:
        return fraction_or_decimal(cell)  # Its parts may be NumPy's integers.
    cell = unboxed(cell)
    if type(cell).__module__ == "numpy" and cell.dtype.kind in "iubUf" and cell.ndim == 0:
        return cell.item()
    return cell


def _json_number_as_label(numeral: Numeral) -> object:
    number = integer_if_whole(numeral)
    if isinstance(number, int):
        return number
    # A number that is only nearly whole must not be rounded onto an integer point.
    rounded = float(numeral.text)
    return numeral if rounded.is_integer() else rounded


def as_point(cell: object, place: str) -> Any:
    """Return a label that can be a point: one that is not missing, and that can be hashed."""
    if type(cell) in (int, str):
        return cell
    point = as_label(cell)
    if is_missing(point):
        raise missing_point(point, place)
    try:
        hash(point)
    except TypeError:
        raise InvalidInput(f"{place} holds {quoted(cell)}, which is no label.") from None
    return point


def missing_point(cell: object, place: str) -> InvalidInput:
    return InvalidInput(
        f"{place} holds {quoted(cell)}. A missing value (None, NaN, NA) is no point: "
        "fill it in, or drop its row."
    )


def is_missing(cell: object) -> bool:
    """Whether the cell is None, NaN or the like. A tuple may hold None, which equals itself."""
    if isinstance(cell, tuple):
        return any(part is not None and is_missing(part) for part in cell)
    if cell is None or type(cell).__name__ in _MISSING_TYPES:
        return True
    may_be_nan = isinstance(cell, Number) or type(cell).__module__ == "numpy"
    return may_be_nan and bool(cell != cell)


def lookup_key(point: object, inside_tuple: bool = False) -> Any:
    """Return what tells labels apart: not the encoding of an accent, nor a number's library."""
    if isinstance(point, str):
        return point if inside_tuple or point.isascii() else unicodedata.normalize("NFC", point)
    if type(point) in (int, float):
        return point
    if isinstance(point, tuple):
        return tuple(lookup_key(part, inside_tuple=True) for part in point)
    standard: object = None
    if isinstance(point, Rational):
        standard = fraction_or_decimal(point)
    elif type(point).__name__.startswith("Bool"):
        standard = truth_value(point)
    return point if standard is None else standard


def parsed_key(key: object) -> Any:
    """Return the label that a key spells, or the key itself if it spells no other.

    Keys become text in JSON and CSV: "3" spells 3, and both "[0, 1]" and "(0, 1)" spell (0, 1).
    """
    if type(key) is tuple:
        return tuple(map(parsed_key, key))
    if not (isinstance(key, str) and _NUMBER_OR_TUPLE.fullmatch(key)):
        return key
    try:
        return as_point(json.loads(key, parse_float=Numeral), "A key")
    except (ValueError, RecursionError):
        pass  # It is not JSON, but it may be what Python prints for a tuple.
    try:
        python_text = _NUMPY_REPR.sub(r"\1", key[:_LONGEST_PYTHON_KEY])
        return as_point(ast.literal_eval(python_text), "A key")
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return key  # It is ordinary text in brackets.


# The labels inside an answer.


def labels_in_answer(labels: Labels, cells: list[Any], name: str) -> list[Any]:
    """Return the labels that an answer names, in their standard form."""
    types = set(map(type, cells))
    if types <= _SIMPLE_TYPES or (types == {tuple} and types_inside(cells) <= _SIMPLE_TYPES):
        return cells
    named = list(map(as_label, cells))
    # Python takes True for the point 1, which would silently misread a mask as a list of points.
    truth_values = truth_values_in(named)
    if truth_values and not truth_values_in(labels.points):
        raise cannot_be_a_point(truth_values[0], name)
    return named


def truth_values_in(points: Iterable[object]) -> list[object]:
    """Return the Booleans among these points, including those inside tuples."""
    return [part for point in points for part in innermost_parts(point) if is_truth_value(part)]


def innermost_parts(point: object) -> list[object]:
    """Flatten tuples within tuples. A point that is no tuple is its own only part."""
    if not isinstance(point, tuple):
        return [point]
    return [innermost for part in point for innermost in innermost_parts(part)]


def cannot_be_a_point(value: object, name: str) -> InvalidInput:
    return InvalidInput(
        f'"{name}" holds {quoted(value)}, but a point is a string or an integer, or an array of '
        "strings and numbers."
    )
