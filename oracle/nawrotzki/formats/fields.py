"""Checks on the fields of a JSON document that all formats share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from math import isfinite
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.jsontext import parse
from nawrotzki.model.containers import scalar
from nawrotzki.model.order import Labels
from nawrotzki.model.rationals import Numeral, whole
from nawrotzki.support import limits
from nawrotzki.support.text import quoted, suggestion

VERSION = 1

_SPELLS_A_POINT = re.compile(r"(0|-?[1-9][0-9]*)(\.0+)?|\[.*\]", re.DOTALL)


def is_unused(value: object) -> bool:
    """What a struct writes for a field that it does not use."""
    return value is None or (isinstance(value, str | list) and not value)


def require_version(document: object, what: str) -> None:
    """Comes before every other check, so that a newer file is not blamed for its new keys."""
    if not isinstance(document, Mapping):
        raise InvalidInput(f"{what} must be a JSON object, not {quoted(document)}.")
    version = VERSION if is_unused(document.get("version")) else whole(document["version"])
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
    for key, value in document.items():
        if key not in known and key != "$schema" and not is_unused(value):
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


def require_labels(points: list[Any], name: str) -> list[Any]:
    """A file's points, with 1.0 as an integer and each array as a tuple."""
    if set(map(type, points)) <= {str, int}:
        return points
    labels = list(map(_label, points))
    for point in labels:
        if isinstance(point, float):
            raise _no_point(point, name)
        for part in _parts(point):
            if type(part) not in (str, int) and not (type(part) is float and isfinite(part)):
                raise _no_point(part, name)
    return labels


def require_pairs(value: object, name: str) -> list[Any]:
    pairs = list(require_list(value, name))
    for i, pair in enumerate(pairs):
        if not (isinstance(pair, list) and len(pair) == 2):
            raise InvalidInput(f"{name}[{i}] must be a pair of two points, [lower, upper].")
        if type(pair[0]) not in (str, int) or type(pair[1]) not in (str, int):
            pairs[i] = require_labels(pair, f"{name}[{i}]")
    return pairs


def as_labels(labels: Labels, points: list[Any], name: str) -> list[Any]:
    """The points that an answer names, from a file or from Python."""
    kinds = set(map(type, points))
    if kinds <= {str, int, float}:
        return points
    if kinds == {tuple} and {type(x) for point in points for x in point} <= {str, int, float}:
        return points
    points = [point if type(point) is tuple else _label(point) for point in points]
    # Python takes true for the point 1, which would silently misread a mask as a list.
    truth = next((x for point in points for x in _parts(point) if are_booleans([x])), None)
    if truth is not None and not any(
        are_booleans([x]) for point in labels.points for x in _parts(point)
    ):
        raise _no_point(truth, name)
    return points


def are_booleans(values: Iterable[object]) -> bool:
    return all(type(scalar(x)).__name__ in ("bool", "bool_") for x in values)


def spelt_by(key: object) -> Any:
    """JSON's keys are strings, so "3" may name the point 3, and "[0, 1]" the point (0, 1)."""
    if isinstance(key, str) and _SPELLS_A_POINT.fullmatch(key):
        with suppress(InvalidInput):
            return require_labels([parse(key.encode(errors="replace"))], "A key")[0]
    return key


def point_of_key(labels: Labels, key: object) -> Any:
    if labels.find(key) is None and labels.find(point := spelt_by(key)) is not None:
        return point
    return key


def _label(value: object, depth: int = 0) -> Any:
    if isinstance(value, list):
        limits.at_most(depth, limits.NESTING, "The nesting of a label")
        return tuple(_label(part, depth + 1) for part in value)
    if not isinstance(value, Numeral):
        return value
    number = whole(value)
    if isinstance(number, int) or (double := float(value.text)).is_integer():
        return number  # A float would round one that is only nearly whole.
    return double


def _parts(point: object) -> list[object]:
    return [x for part in point for x in _parts(part)] if isinstance(point, tuple) else [point]


def _no_point(value: object, name: str) -> InvalidInput:
    return InvalidInput(
        f'"{name}" holds {quoted(value)}, but a point is a string or an integer, or an array of '
        "strings and numbers."
    )
