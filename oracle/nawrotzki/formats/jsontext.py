"""From bytes to JSON values and back, with no silent loss.

A number with a fraction or an exponent stays text, as a `Numeral`, so that no float rounds it.
"""

import codecs
import json
import re
from itertools import accumulate
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.rationals import SAFE_DIGITS, Numeral
from nawrotzki.support import limits
from nawrotzki.support.text import printable, quoted

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# This matches strings, and all else that is not a bracket. It never backtracks.
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.?)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_CHANGE_OF_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}
_WHITESPACE = re.compile(r"[ \t\r\n]*")


class ValueAtLine(NamedTuple):
    """A JSON value, with the line of the file on which it begins."""

    line: int
    value: Any


def parse(data: bytes) -> Any:
    """Return the one JSON value in the data."""
    text = _checked_text(data)
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise _not_json(error) from None


def parse_sequence(data: bytes) -> list[ValueAtLine]:
    """Return the one or more JSON values that follow each other in the data, as in JSON Lines."""
    text = _checked_text(data)
    values = []
    line, previous_start = 1, 0
    start = _after_whitespace(text, 0)
    while start < len(text):
        try:
            value, end = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise _not_json(error) from None
        line += text.count("\n", previous_start, start)
        values.append(ValueAtLine(line, value))
        previous_start, start = start, _after_whitespace(text, end)
    return values


def dumps(document: object) -> str:
    """Write a document as one line of pure ASCII, which no terminal or code page can damage."""
    return json.dumps(document, allow_nan=False)


def decode(data: bytes) -> str:
    """Turn UTF-8, UTF-16 or UTF-32 into text, without its byte-order mark."""
    encoding = _encoding_of(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInput(
            f"Line {line} is not {encoding.upper()} text (byte 0x{data[error.start]:02x} at offset "
            f"{error.start}). Save the file as UTF-8."
        ) from None


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # JSON begins with an ASCII character, which has a zero byte in UTF-16.
    if data[:1] == b"\0":
        return "utf-16-be"
    if data[1:2] == b"\0":
        return "utf-16-le"
    return "utf-8"


def _checked_text(data: bytes) -> str:
    """Decode the data, and refuse it if it is empty or nested too deeply for the parser."""
    text = decode(data)
    if not text.strip():
        raise InvalidInput("It is empty, where JSON was expected.")
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    depths = accumulate(map(_CHANGE_OF_DEPTH.__getitem__, brackets))
    if max(depths, default=0) > limits.NESTING:
        raise LimitExceeded(f"Its nesting is deeper than the limit of {limits.NESTING} levels.")
    return text


def _after_whitespace(text: str, position: int) -> int:
    match = _WHITESPACE.match(text, position)
    return position if match is None else match.end()


def _not_json(error: json.JSONDecodeError) -> InvalidInput:
    text, position = error.doc, error.pos
    near = printable(text[max(0, position - 20) : position + 20])
    message = (
        f"It is not JSON: {error.msg.removesuffix(' at')} at line {error.lineno}, column "
        f"{error.colno}, near: {near}"
    )
    if re.search(r"[0-9],[0-9]", text[max(0, position - 2) : position + 2]):
        message += " (a decimal comma? Write a point.)"
    return InvalidInput(message)


def _object_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InvalidInput(f"The key {quoted(key)} appears twice in one object. Keep one.")
        members[key] = value
    return members


def _integer(digits: str) -> int | Numeral:
    return int(digits) if len(digits) < SAFE_DIGITS else Numeral(digits)


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object_without_repeats,
    parse_float=Numeral,
    parse_constant=Numeral,  # NaN and Infinity are refused where they are read, with their place.
    parse_int=_integer,
)
