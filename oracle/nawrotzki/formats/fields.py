"""Checks on the fields of a JSON document that all formats share."""

from collections.abc import Iterable, Mapping, Sequence
from math import isfinite
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.model.order import Labels
from nawrotzki.reading.numbers import truth
from nawrotzki.reading.rationals import whole
from nawrotzki.reading.scalars import as_label
from nawrotzki.support.text import quoted, suggestion

VERSION = 1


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
    labels = list(map(as_label, points))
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
    points = list(map(as_label, points))
    # Python takes true for the point 1, which would silently misread a mask as a list.
    if (found := truths_in(points)) and not truths_in(labels.points):
        raise _no_point(found[0], name)
    return points


def truths_in(points: Iterable[object]) -> list[object]:
    return [x for point in points for x in _parts(point) if truth(x) is not None]


def _parts(point: object) -> list[object]:
    return [x for part in point for x in _parts(part)] if isinstance(point, tuple) else [point]


def _no_point(value: object, name: str) -> InvalidInput:
    return InvalidInput(
        f'"{name}" holds {quoted(value)}, but a point is a string or an integer, or an array of '
        "strings and numbers."
    )
