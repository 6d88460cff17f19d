"""Compile an inner loop with Numba, once a job is large enough to repay the second that it takes.

The loops are plain Python over lists or arrays of integers, and run as they are until then.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

Loop = Callable[..., Any]


def is_loaded() -> bool:
    """Whether that second has been spent."""
    return compiled.cache_info().currsize > 0 and sys.modules.get("numba") is not None


@cache
def compiled(loop: Loop) -> Loop | None:
    """None without Numba."""
    try:
        numba = import_module("numba")
    except (ImportError, OSError):
        _advise()
        return None
    uncached: Loop = numba.njit(loop)
    try:
        fast = numba.njit(cache=True)(loop)
    except (RuntimeError, OSError):  # There is no folder to keep the machine code in.
        return uncached

    def run(*arguments: Any) -> Any:
        nonlocal fast
        try:
            return fast(*arguments)
        except Exception:  # The cache is read and written before the loop starts.
            if fast is uncached:
                raise
            with suppress(Exception):
                fast.recompile()  # This empties a damaged cache, for the next process.
            fast = uncached
            return fast(*arguments)

    return run


@cache
def _advise() -> None:
    # A log and not a warning, which a test suite may turn into an error.
    import_module("logging").getLogger("nawrotzki").warning(
        "nawrotzki: Numba would speed this job up. It comes with the extra nawrotzki[fast]."
    )
