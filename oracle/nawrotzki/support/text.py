"""Exact numbers and users' labels as text that is safe to print."""

import unicodedata
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from difflib import get_close_matches
from fractions import Fraction
from itertools import islice

# Controls, lone surrogates and line separators, and the marks that reorder a line.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_UNSAFE = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


def exact(value: int | Fraction) -> str:
    """The value in lowest terms. `str` would refuse integers of over 4,300 digits."""
    numerator = str(Decimal(int(value.numerator)))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(int(value.denominator))}"


def rounded(value: int | Fraction, digits: int = 4, rounding: str = ROUND_HALF_EVEN) -> str:
    """A few significant digits, for reading only."""
    context = Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def compact(value: int | Fraction, width: int = 24) -> str:
    """The exact value if it is short, else a rounded one that is marked as such."""
    text = exact(value)
    return text if len(text) <= width else f"≈{rounded(value)}"


def upper_bound(value: int | Fraction) -> str:
    """The exact value if it is short, else one rounded upwards, so that a bound stays true."""
    text = exact(value)
    return text if len(text.lstrip("-")) <= 12 else rounded(value, 6, ROUND_CEILING)


def printable(text: str) -> str:
    """The text on one line, with anything that could steer a terminal spelt out."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1]
        if char in _UNSAFE or unicodedata.category(char) in _UNSAFE_CATEGORIES
        else char
        for char in text
    )


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def label(point: object) -> str:
    if type(point) is int or type(point) is Fraction:
        return exact(point)
    try:
        return printable(str(point))
    except ValueError:  # It holds an integer of over 4,300 digits.
        return f"({', '.join(map(label, point))})" if isinstance(point, tuple) else "…"


def quoted(value: object, width: int = 80) -> str:
    """A user's value inside a message: strings in quotes, and long ones shortened."""
    if value is None or isinstance(value, bool):
        return str(value)
    if isinstance(value, list | dict) and not hasattr(value, "shape") and value:
        return "a list" if isinstance(value, list) else "an object"
    text = shortened(label(value), width)
    return f'"{text}"' if isinstance(value, str) else text


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(points: Sequence[object], most: int = 12) -> str:
    """A set of points in braces."""
    more = f", … ({len(points):,} in all)" if len(points) > most else ""
    return "{" + ", ".join(map(quoted, points[:most])) + more + "}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(word: object, known: Iterable[object]) -> str:
    """A sentence that proposes the nearest known spelling, if there is one."""
    spellings = {label(name)[:80].lower(): name for name in islice(known, 2000)}
    nearest = get_close_matches(label(word)[:80].lower().strip(), spellings, n=1, cutoff=0.5)
    return f" Did you mean {quoted(spellings[nearest[0]])}?" if nearest else ""


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns aligned by their width on a terminal."""
    lines = [header, *rows]
    widths = [min(60, max(map(width_of, column))) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell + " " * (width - width_of(cell)) for cell, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in lines
    )


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
        if unicodedata.category(char) not in ("Mn", "Me", "Cf")
    )
