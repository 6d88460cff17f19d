"""A single cell as a truth value or as a label. rationals.py reads it as a number."""

import ast
import json
import re
import unicodedata
from collections.abc import Hashable, Iterable
from contextlib import suppress
from fractions import Fraction
from numbers import Number, Rational
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.arrays import is_row, listing, unboxed
from nawrotzki.reading.numbers import exact_or_decimal, truth
from nawrotzki.reading.rationals import Numeral, read_number, whole
from nawrotzki.support import limits
from nawrotzki.support.text import quoted

_SPELT = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?|\[.*\]|\(.*\)", re.DOTALL)


def are_truths(cells: Iterable[object]) -> bool:
    return all(truth(x) is not None for x in cells)


def number_or_none(cell: object) -> int | Fraction | None:
    try:
        return read_number(cell, "It")
    except InvalidInput:
        return None


def is_bit(cell: object) -> bool:
    return not isinstance(cell, str) and number_or_none(cell) in (0, 1)


def as_label(cell: Any, depth: int = 0) -> Any:
    """A label after a trip through JSON or an array library, which have no tuples."""
    kind = type(cell)
    if kind in (int, str, float) or (kind is tuple and set(map(type, cell)) <= {int, str, float}):
        return cell
    if kind is Numeral:  # A float would round one that is only nearly whole.
        number = whole(cell)
        return (
            number if isinstance(number, int) or float(cell.text).is_integer() else float(cell.text)
        )
    if kind in (list, tuple) or (not isinstance(cell, Hashable) and is_row(cell)):
        limits.at_most(depth + 1, limits.NESTING, "The nesting of a label")
        return tuple(as_label(part, depth + 1) for part in listing(cell, "A label"))
    cell = unboxed(cell)
    if type(cell).__module__ == "numpy" and cell.dtype.kind in "iubUf" and not cell.ndim:
        return cell.item()
    return exact_or_decimal(cell) if kind is Fraction else cell


def as_point(cell: Any, place: str) -> Any:
    """A label that can be a point."""
    if type(cell) in (int, str):
        return cell
    if is_missing(point := as_label(cell)):
        raise InvalidInput(
            f"{place} holds {quoted(point)}. A missing value (None, NaN, NA) is no point: "
            "fill it in, or drop its row."
        )
    try:
        hash(point)
    except TypeError:
        raise InvalidInput(f"{place} holds {quoted(cell)}, which is no label.") from None
    return point


def is_missing(cell: Any) -> bool:
    """Inside a tuple None is allowed, since it equals itself."""
    if isinstance(cell, tuple):
        return any(part is not None and is_missing(part) for part in cell)
    if cell is None or type(cell).__name__ in ("NAType", "NaTType", "NaN"):
        return True
    return (isinstance(cell, Number) or type(cell).__module__ == "numpy") and cell != cell


def key_of(point: Any, inside: bool = False) -> Any:
    """What tells labels apart: not the spelling of an accent, nor the library of a number."""
    if isinstance(point, str):
        return point if inside or point.isascii() else unicodedata.normalize("NFC", point)
    if type(point) in (int, float):
        return point
    if isinstance(point, tuple):
        return tuple(key_of(part, True) for part in point)
    if isinstance(point, Rational):
        return found if (found := exact_or_decimal(point)) is not None else point
    return (
        said
        if type(point).__name__.startswith("Bool") and (said := truth(point)) is not None
        else point
    )


def spelt_by(key: Any) -> Any:
    """Keys become text in JSON and CSV: "3" spells 3, and "[0, 1]" and "(0, 1)" spell (0, 1)."""
    if type(key) is tuple:
        return tuple(map(spelt_by, key))
    if isinstance(key, str) and _SPELT.fullmatch(key):
        with suppress(ValueError, RecursionError):
            return as_point(json.loads(key, parse_float=Numeral), "A key")
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", key[:1000])  # NumPy's `repr` in a tuple
            return as_point(ast.literal_eval(text), "A key")
    return key
