"""Exact numbers and users' labels as text that is safe to print."""

import unicodedata
from collections.abc import Iterable, Sequence
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from difflib import get_close_matches
from fractions import Fraction
from itertools import islice

# These are the controls, lone surrogates and line separators, and the marks that reorder a line.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_UNSAFE_CHARACTERS = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")
_ZERO_WIDTH_CATEGORIES = {"Mn", "Me", "Cf"}

_LONGEST_EXACT_BOUND = 12  # characters
_WIDEST_COLUMN = 60
_SEARCHED_FOR_A_SUGGESTION = 2000


# Numbers.


def exact(value: int | Fraction) -> str:
    """Write a number in lowest terms. `str` would refuse integers of over 4,300 digits."""
    numerator = str(Decimal(int(value.numerator)))
    if value.denominator == 1:
        return numerator
    return f"{numerator}/{Decimal(int(value.denominator))}"


def rounded(value: int | Fraction, digits: int = 4, rounding: str = ROUND_HALF_EVEN) -> str:
    """Write a number with a few significant digits, for reading only."""
    context = Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def compact(value: int | Fraction, width: int = 24) -> str:
    """Write a number exactly if that fits the width, and otherwise rounded and marked with ≈."""
    text = exact(value)
    return text if len(text) <= width else f"≈{rounded(value)}"


def upper_bound(value: int | Fraction) -> str:
    """Write a bound exactly if that is short, and otherwise rounded up so that it stays true."""
    return _exact_or_rounded(value, 6, ROUND_CEILING)


def enclosure_text(low: Fraction, high: Fraction, most_digits: int | None = None) -> str:
    """Say "is x" or "lies in [low, high]". Long ends are rounded outwards.

    They get enough digits to show how far apart they are, but no more than `most_digits`.
    """
    if low == high:
        return f"is {exact(low)}"
    digits = max(6, len(exact(high // (high - low))) + 2)
    if most_digits is not None:
        digits = min(digits, most_digits)
    shown_low = _exact_or_rounded(low, digits, ROUND_FLOOR)
    shown_high = _exact_or_rounded(high, digits, ROUND_CEILING)
    return f"lies in [{shown_low}, {shown_high}]"


def _exact_or_rounded(value: int | Fraction, digits: int, rounding: str) -> str:
    text = exact(value)
    if len(text.lstrip("-")) <= _LONGEST_EXACT_BOUND:
        return text
    return rounded(value, digits, rounding)


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, as in "1 point" and "2,000 points"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


# Users' text.


def printable(text: str) -> str:
    """Put text on one line, with an escape for each character that could steer a terminal."""
    if text.isprintable():
        return text
    return "".join(_escaped(char) if _is_unsafe(char) else char for char in text)


def _is_unsafe(char: str) -> bool:
    return char in _UNSAFE_CHARACTERS or unicodedata.category(char) in _UNSAFE_CATEGORIES


def _escaped(char: str) -> str:
    return char.encode("unicode_escape").decode("ascii")


def printable_lines(text: str) -> str:
    """Make text safe as `printable` does, but keep its line breaks."""
    return "\n".join(map(printable, text.split("\n")))


def label(point: object) -> str:
    """Write a point as a table shows it, without quotes."""
    if type(point) is int or type(point) is Fraction:
        return exact(point)
    try:
        return printable(str(point))
    except ValueError:  # It holds an integer of over 4,300 digits.
        return f"({', '.join(map(label, point))})" if isinstance(point, tuple) else "…"


def quoted(value: object, width: int = 80) -> str:
    """Write a user's value for a message. A string gets quotes, and a long value is shortened."""
    if value is None or isinstance(value, bool):
        return str(value)
    if isinstance(value, list | dict) and not hasattr(value, "shape") and value:
        return "a list" if isinstance(value, list) else "an object"
    text = shortened(label(value), width)
    return f'"{text}"' if isinstance(value, str) else text


def shortened(text: str, width: int) -> str:
    """Cut text to the width, with an ellipsis in place of its end."""
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(points: Sequence[object], most: int = 12) -> str:
    """Write a set of points in braces. Beyond the first `most`, only their number is given."""
    shown = ", ".join(map(quoted, points[:most]))
    if len(points) > most:
        shown += f", … ({len(points):,} in all)"
    return "{" + shown + "}"


def suggestion(word: object, known: Iterable[object]) -> str:
    """Return " Did you mean ...?" with the nearest known spelling, or "" if none is near."""
    candidates = islice(known, _SEARCHED_FOR_A_SUGGESTION)
    by_spelling = {label(name)[:80].lower(): name for name in candidates}
    nearest = get_close_matches(label(word)[:80].lower().strip(), by_spelling, n=1, cutoff=0.5)
    return f" Did you mean {quoted(by_spelling[nearest[0]])}?" if nearest else ""


# Tables.


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Write a table whose columns are aligned on a terminal."""
    all_rows = [header, *rows]
    columns = zip(*all_rows, strict=True)
    widths = [min(_WIDEST_COLUMN, max(map(width_of, column))) for column in columns]
    return "\n".join("  ".join(map(_padded, row, widths)).rstrip() for row in all_rows)


def _padded(cell: str, width: int) -> str:
    return cell + " " * (width - width_of(cell))


def width_of(text: str) -> int:
    """Return the number of a terminal's columns that the text takes."""
    if text.isascii():
        return len(text)
    width = 0
    for char in text:
        if unicodedata.category(char) not in _ZERO_WIDTH_CATEGORIES:
            is_wide = unicodedata.east_asian_width(char) in ("W", "F")
            width += 2 if is_wide else 1
    return width
