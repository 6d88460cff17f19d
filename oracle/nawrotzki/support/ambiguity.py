"""Warn of input that has two readings, at the line of the user's program that gave it."""

import warnings
from inspect import currentframe
from types import FrameType

from nawrotzki.errors import abridged

# The frames of these packages lie between the user's line and the warning.
_OUR_PACKAGES = ("nawrotzki", "contextlib")


def warn(message: str) -> None:
    """Give a `UserWarning`. The message should name the reading taken, and how to be plain."""
    frame = currentframe()
    level = 1
    while frame is not None and _package_of(frame) in _OUR_PACKAGES:
        frame = frame.f_back
        level += 1
    warnings.warn(abridged(message), UserWarning, stacklevel=level)


def _package_of(frame: FrameType) -> str:
    module: str = frame.f_globals.get("__name__", "")
    return module.partition(".")[0]
