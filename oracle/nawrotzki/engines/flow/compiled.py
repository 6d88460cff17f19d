"""Compile an inner loop with Numba, once a job is large enough to repay the second that it takes.

The loops are plain Python over lists or arrays of integers, and run as they are until then. A
compiled loop cannot call a plain Python function, so each loop is one long function.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

# A loop takes lists while it runs as plain Python, and NumPy arrays once it is compiled.
Loop = Callable[..., Any]


def is_loaded() -> bool:
    """Tell whether Numba has been loaded already, so that using it costs no further delay."""
    return compiled.cache_info().currsize > 0 and sys.modules.get("numba") is not None


@cache
def compiled(loop: Loop) -> Loop | None:
    """Return a compiled version of the loop, or None if Numba is not installed.

    The machine code is cached on disk. A cache that is damaged or unwritable costs only time.
    """
    try:
        numba = import_module("numba")
    except (ImportError, OSError):
        _suggest_numba()
        return None
    uncached: Loop = numba.njit(loop)
    try:
        current = numba.njit(cache=True)(loop)
    except (RuntimeError, OSError):  # There is no folder to keep the machine code in.
        return uncached

    def run(*arguments: object) -> object:
        nonlocal current
        try:
            return current(*arguments)
        except Exception:
            # The cache is read and written before the loop starts, so trying again is safe. An
            # error of the loop itself is raised by that second try.
            if current is uncached:
                raise
            # Recompiling only empties a damaged cache for the next process, so it may fail.
            with suppress(Exception):
                current.recompile()
            current = uncached
            return current(*arguments)

    return run


@cache
def _suggest_numba() -> None:
    """Say once that Numba would help. This is no warning, which a test suite may make an error."""
    import logging

    logging.getLogger("nawrotzki").warning(
        "nawrotzki: Numba would speed this job up. It comes with the extra nawrotzki[fast]."
    )
