"""Turn a signal into an exception, so that a command ends its children and gives no verdict."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_NAMES = ("INT", "TERM", "HUP", "QUIT", "USR1", "USR2", "ALRM", "XCPU", "BREAK")
_AGAIN_SECONDS = 0.2


class Stopped(KeyboardInterrupt):
    """Not a `SystemExit`, which Hypothesis and the guards around users' code take for a failure."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


@dataclass
class _State:
    received: int = 0  # the first signal
    holds: int = 0
    watching: bool = False


_STATE = _State()


@contextmanager
def on_signals() -> Iterator[None]:
    """After a signal the block ends in `Stopped`, whatever became of the first exception."""
    numbers = [getattr(signal, f"SIG{name}") for name in _NAMES if hasattr(signal, f"SIG{name}")]
    defaults = (signal.SIG_DFL, signal.default_int_handler)  # An ignored one stays so, for nohup.
    ours = [n for n in numbers if signal.getsignal(n) in defaults]
    if threading.current_thread() is not threading.main_thread():
        ours = []
    before = {number: signal.signal(number, _receive) for number in ours}
    _STATE.watching |= bool(ours)
    try:
        yield
    finally:
        _STATE.watching &= not ours
        _STATE.holds += 1
        if _STATE.received:
            _repeat(0)
        for number, handler in before.items():
            signal.signal(number, handler)
        received, _STATE.received = _STATE.received, 0
        _STATE.holds -= 1
        if received:
            raise Stopped(received)


@contextmanager
def held() -> Iterator[None]:
    """A short block that a signal must not cut in two, such as starting or ending a child."""
    _STATE.holds += 1
    try:
        yield
    finally:
        _STATE.holds -= 1
        if not _STATE.holds and not _unwinding():
            require_running()


def is_watching() -> bool:
    """Whether a signal would end the work of this thread."""
    return _STATE.watching and threading.current_thread() is threading.main_thread()


def require_running() -> None:
    if _STATE.received:
        raise Stopped(_STATE.received)


def _receive(number: int, _: object) -> None:
    if not _STATE.received:
        _STATE.received = number
        _repeat(_AGAIN_SECONDS)  # A finaliser or a bare `except` may swallow the exception.
    if not _STATE.holds and not _unwinding():
        require_running()


def _repeat(seconds: float) -> None:
    if sys.platform != "win32" and signal.getsignal(signal.SIGALRM) is _receive:
        signal.setitimer(signal.ITIMER_REAL, seconds, seconds)


def _unwinding() -> bool:
    """Whether the clean-up after a signal is under way, which a second one must not cut short."""
    error = sys.exception()
    while error is not None and not isinstance(error, Stopped):
        error = error.__context__
    return error is not None
