"""Checks on the values in a JSON document, which all formats share."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.keys import is_unused
from nawrotzki.reading.labels import as_label, cannot_be_a_point, innermost_parts
from nawrotzki.reading.rationals import integer_if_whole
from nawrotzki.support.text import quoted

VERSION = 1


def require_version(document: object, what: str) -> None:
    """Refuse all but an object of our version. Call this first, since a newer file has new keys."""
    if not isinstance(document, Mapping):
        raise InvalidInput(f"{what} must be a JSON object, not {quoted(document)}.")
    if is_unused(document.get("version")):
        return
    version = integer_if_whole(document["version"])
    if type(version) is not int or version < 1:
        raise InvalidInput(f'"version" must be the integer {VERSION}, not {quoted(version)}.')
    if version > VERSION:
        raise InvalidInput(
            f"{what} has format version {quoted(version)}, but this program reads version "
            f"{VERSION}. Upgrade nawrotzki."
        )


def require_list(value: object, name: str) -> list[Any]:
    if not isinstance(value, list):
        raise InvalidInput(f'"{name}" must be a list, not {quoted(value)}.')
    return value


def require_labels(points: list[Any], name: str) -> list[Any]:
    """Return a file's points, with 1.0 as an integer and each array as a tuple."""
    if set(map(type, points)) <= {str, int}:
        return points
    labels = list(map(as_label, points))
    for label in labels:
        if isinstance(label, float):
            raise cannot_be_a_point(label, name)
        for part in innermost_parts(label):
            is_finite_float = type(part) is float and isfinite(part)
            if type(part) not in (str, int) and not is_finite_float:
                raise cannot_be_a_point(part, name)
    return labels


def require_pairs(value: object, name: str) -> list[Any]:
    """Return a file's list of pairs, with each end as `require_labels` returns it."""
    pairs = list(require_list(value, name))
    for i, pair in enumerate(pairs):
        if not (isinstance(pair, list) and len(pair) == 2):
            raise InvalidInput(f"{name}[{i}] must be a pair of two points, [lower, upper].")
        if type(pair[0]) not in (str, int) or type(pair[1]) not in (str, int):
            pairs[i] = require_labels(pair, f"{name}[{i}]")
    return pairs
