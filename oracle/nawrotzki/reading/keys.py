"""Checks on the keys of an object, which every JSON format shares."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.support.text import quoted, suggestion


def is_unused(value: object) -> bool:
    """Whether the value is null, "" or [], which a struct writes for a field it does not use."""
    return value is None or (isinstance(value, str | list) and not value)


def require_keys(
    document: Mapping[Any, Any], what: str, known: Sequence[str], required: Iterable[str]
) -> None:
    """Refuse an object that has a value under an unknown key, or that lacks a required key."""
    for key, value in document.items():
        # "$schema" is addressed to editors, and an unused field claims nothing.
        if key in known or key == "$schema" or is_unused(value):
            continue
        absent = [name for name in known if name not in document]
        hint = suggestion(key, absent) or f" The keys are {', '.join(known)}."
        raise InvalidInput(f"{what} has the unknown key {quoted(key)}.{hint}")
    for key in required:
        if key not in document:
            raise InvalidInput(f'{what} lacks the key "{key}".')
