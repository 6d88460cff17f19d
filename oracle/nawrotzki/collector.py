"""Pause the cycle collector while large, acyclic structures are built.

It would scan them again and again as they grow, for about a fifth of the running time.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
