"""Checks on the fields of a JSON document that all formats share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.model.rationals import Numeral
from nawrotzki.support.text import quoted, suggestion

VERSION = 1


def require_version(document: object, what: str) -> None:
    """Comes before every other check, so that a newer file is not blamed for its new keys."""
    if not isinstance(document, Mapping):
        raise InvalidInput(f"{what} must be a JSON object, not {quoted(document)}.")
    version = document.get("version", VERSION)
    if isinstance(version, float | Numeral) and re.fullmatch(r"[0-9]{1,9}\.0", str(version)):
        version = int(str(version)[:-2])  # Some writers of JSON have only one kind of number.
    if type(version) is int and version > VERSION:
        raise InvalidInput(
            f"{what} has format version {quoted(version)}, but this program reads version "
            f"{VERSION}. Upgrade nawrotzki."
        )
    if type(version) is not int or version < 1:
        raise InvalidInput(f'"version" must be the integer {VERSION}, not {quoted(version)}.')


def require_keys(
    document: Mapping[Any, Any], what: str, known: Sequence[str], required: Iterable[str]
) -> None:
    for key in document:
        if key not in known and key != "$schema":
            unused = [name for name in known if name not in document]
            hint = suggestion(key, unused) or f" The keys are {', '.join(known)}."
            raise InvalidInput(f"{what} has the unknown key {quoted(key)}.{hint}")
    for key in required:
        if key not in document:
            raise InvalidInput(f'{what} lacks the key "{key}".')


def require_list(value: object, name: str) -> list[Any]:
    if not isinstance(value, list):
        raise InvalidInput(f'"{name}" must be a list, not {quoted(value)}.')
    return value


def require_labels(points: Iterable[object], name: str) -> None:
    for point in points:
        if type(point) not in (str, int):
            raise InvalidInput(
                f'"{name}" holds {quoted(point)}, but a point is a string or an integer.'
            )


def require_pairs(value: object, name: str) -> list[Any]:
    pairs = require_list(value, name)
    for i, pair in enumerate(pairs):
        if not (isinstance(pair, list) and len(pair) == 2):
            raise InvalidInput(f"{name}[{i}] must be a pair of two points, [lower, upper].")
        if type(pair[0]) not in (str, int) or type(pair[1]) not in (str, int):
            require_labels(pair, f"{name}[{i}]")
    return pairs
