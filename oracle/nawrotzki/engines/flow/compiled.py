"""Compile an inner loop with Numba, once a job is large enough to repay the second that it takes.

The loops are plain Python over lists or arrays of integers, and run as they are until then.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

Loop = Callable[..., Any]


def is_loaded() -> bool:
    """Whether that second has been spent."""
    return compiled.cache_info().currsize > 0


@cache
def compiled(loop: Loop) -> Loop | None:
    """None on a platform without Numba."""
    try:
        njit = import_module("numba").njit
    except ImportError:
        return None
    try:
        fast: Loop = njit(cache=True)(loop)
    except RuntimeError:  # There is no folder to keep the machine code in.
        fast = njit(loop)
    return fast
