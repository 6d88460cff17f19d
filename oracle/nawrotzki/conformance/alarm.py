"""Interrupt a function of the user's that takes too long, where Python can."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_AGAIN_SECONDS = 0.5  # A bare `except` may swallow the exception.


class Overdue(BaseException):
    """No `Exception`, so that the function's own handlers let it pass."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Raises `Overdue` if the block takes longer: at once in the main thread, else at its end."""
    start, rung = time.monotonic(), []

    def ring(*_: object) -> None:
        rung.append(True)
        raise Overdue

    main = threading.current_thread() is threading.main_thread()
    if sys.platform == "win32" or not main or signal.getsignal(signal.SIGALRM) is None:
        yield
    else:
        handler = signal.signal(signal.SIGALRM, ring)
        left, interval = signal.setitimer(signal.ITIMER_REAL, seconds, _AGAIN_SECONDS)
        try:
            yield
        except Exception:
            if not rung:  # Otherwise it is what the function made of the interruption.
                raise
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            if left:  # a test runner's own time-out
                left = max(left - (time.monotonic() - start), 1e-3)
                signal.setitimer(signal.ITIMER_REAL, left, interval)
    if rung or time.monotonic() - start > seconds:
        raise Overdue
