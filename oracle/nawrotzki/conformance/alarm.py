"""Interrupt a user's function that takes too long, where Python allows that."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_REPEAT_SECONDS = 0.5  # The alarm rings again and again, because a bare `except` may swallow it.
_AT_ONCE_SECONDS = 1e-3  # A timer of 0 seconds would be switched off.


class Overdue(BaseException):
    """The time is up. This is not an `Exception`, so the function's own handlers let it pass."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Raise `Overdue` if the block takes longer than this.

    In the main thread on Unix the block is interrupted. Elsewhere it runs to its end first.
    """
    start = time.monotonic()
    if _can_interrupt():
        with _interrupted_after(seconds):
            yield
    else:
        yield
    if time.monotonic() - start > seconds:
        raise Overdue


def _can_interrupt() -> bool:
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        return False
    # A handler that was not set from Python is given as None, and could not be put back.
    return signal.getsignal(signal.SIGALRM) is not None


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    """Borrow the process's one timer, which a test runner may be using for its own time-out."""
    start, has_rung = time.monotonic(), False

    def ring(*_: object) -> None:
        nonlocal has_rung
        has_rung = True
        raise Overdue

    old_handler = signal.signal(signal.SIGALRM, ring)
    old_delay, old_interval = signal.setitimer(signal.ITIMER_REAL, seconds, _REPEAT_SECONDS)
    try:
        yield
    except Exception:
        # After the alarm, an exception is only what the function has made of the interruption.
        if not has_rung:
            raise
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, old_handler)
        if old_delay:
            delay = max(old_delay - (time.monotonic() - start), _AT_ONCE_SECONDS)
            signal.setitimer(signal.ITIMER_REAL, delay, old_interval)
    if has_rung:
        raise Overdue
