"""Warn of input that has two readings, at the line of the user's program that gave it."""

import warnings
from inspect import currentframe

from nawrotzki.errors import abridged


def warn(message: str) -> None:
    """The message says which reading was taken, and how to state the one that was meant."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _BETWEEN:
        frame, level = frame.f_back, level + 1
    warnings.warn(abridged(message), UserWarning, stacklevel=level)


_BETWEEN = ("nawrotzki", "contextlib")
