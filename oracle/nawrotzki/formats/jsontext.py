"""From bytes to JSON values and back, with no silent loss."""

import codecs
import json
import re
from itertools import accumulate
from typing import Any

from nawrotzki.errors import InvalidInput, LimitExceeded
from nawrotzki.reading.rationals import Numeral
from nawrotzki.support import limits
from nawrotzki.support.text import printable, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_A_BRACKET = re.compile(r'(?:"(?:[^"\\]++|\\.?)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInput(
            f"Line {line} is not {encoding.upper()} text (byte 0x{data[error.start]:02x} at offset "
            f"{error.start}). Save the file as UTF-8."
        ) from None


def parse(data: bytes) -> Any:
    """The JSON value. A number with a fraction or an exponent stays text, as a `Numeral`."""
    text = decode(data)
    if not text.strip():
        raise InvalidInput("It is empty, where JSON was expected.")
    depths = accumulate(map(_DEPTH.__getitem__, _NOT_A_BRACKET.sub("", text)))
    if any(map(limits.NESTING.__lt__, depths)):
        raise LimitExceeded(f"Its nesting is deeper than the limit of {limits.NESTING} levels.")
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=Numeral,
            parse_constant=Numeral,
            parse_int=lambda digits: int(digits) if len(digits) < 600 else Numeral(digits),
        )
    except json.JSONDecodeError as error:
        near = printable(text[max(0, error.pos - 20) : error.pos + 20])
        comma = re.search(r"[0-9],[0-9]", text[max(0, error.pos - 2) : error.pos + 2])
        raise InvalidInput(
            f"It is not JSON: {error.msg.removesuffix(' at')} at line {error.lineno}, column "
            f"{error.colno}, near: {near}" + (" (a decimal comma? Write a point.)" if comma else "")
        ) from None


def dumps(document: object) -> str:
    """One line of pure ASCII, which no terminal or code page can damage."""
    return json.dumps(document, allow_nan=False)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InvalidInput(f"The key {quoted(key)} appears twice in one object. Keep one.")
        members[key] = value
    return members
