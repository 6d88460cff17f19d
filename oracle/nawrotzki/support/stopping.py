"""Turn a signal into an exception, so that a command ends its children and gives no verdict."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_SIGNAL_NAMES = (
    "SIGINT",
    "SIGTERM",
    "SIGHUP",
    "SIGQUIT",
    "SIGUSR1",
    "SIGUSR2",
    "SIGALRM",
    "SIGXCPU",
    "SIGBREAK",
)
_SECONDS_UNTIL_RAISED_AGAIN = 0.2


class Stopped(KeyboardInterrupt):
    """The command received the signal with this `number`.

    It is not a `SystemExit`, which Hypothesis and the guards around users' code take for a failure.
    """

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


@dataclass
class _SignalState:
    first_received: int | None = None
    open_holds: int = 0  # how many `held` blocks are running
    handlers_installed: bool = False


_STATE = _SignalState()


@contextmanager
def on_signals() -> Iterator[None]:
    """Raise `Stopped` inside the block when a signal arrives.

    The block then ends in `Stopped`, even if some code inside it swallowed the first exception.
    """
    earlier_handlers = {number: signal.signal(number, _receive) for number in _unhandled_signals()}
    if earlier_handlers:
        _STATE.handlers_installed = True
    try:
        yield
    finally:
        if earlier_handlers:
            _STATE.handlers_installed = False
        _STATE.open_holds += 1  # A further signal must not cut the next lines short.
        if _STATE.first_received is not None:
            _set_repeating_alarm(0)
        for number, handler in earlier_handlers.items():
            signal.signal(number, handler)
        received = _STATE.first_received
        _STATE.first_received = None
        _STATE.open_holds -= 1
        if received is not None:
            raise Stopped(received)


@contextmanager
def held() -> Iterator[None]:
    """Delay `Stopped` until the end of a short block, such as one that starts or ends a child."""
    _STATE.open_holds += 1
    try:
        yield
    finally:
        _STATE.open_holds -= 1
        _stop_if_it_is_safe()


def is_watching() -> bool:
    """Whether a signal would raise `Stopped` in this thread."""
    return _STATE.handlers_installed and _in_main_thread()


def require_running() -> None:
    """Raise `Stopped` if a signal has arrived."""
    if _STATE.first_received is not None:
        raise Stopped(_STATE.first_received)


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _unhandled_signals() -> list[int]:
    """The signals that still have their default handler. An ignored one stays so, for nohup."""
    if not _in_main_thread():
        return []  # Python lets no other thread set a handler.
    numbers = [getattr(signal, name) for name in _SIGNAL_NAMES if hasattr(signal, name)]
    defaults = (signal.SIG_DFL, signal.default_int_handler)
    return [number for number in numbers if signal.getsignal(number) in defaults]


def _receive(number: int, _frame: object) -> None:
    if _STATE.first_received is None:
        _STATE.first_received = number
        # A finaliser or a bare `except` may swallow the exception, so an alarm raises it again.
        _set_repeating_alarm(_SECONDS_UNTIL_RAISED_AGAIN)
    _stop_if_it_is_safe()


def _stop_if_it_is_safe() -> None:
    if _STATE.open_holds == 0 and not _is_cleaning_up():
        require_running()


def _set_repeating_alarm(seconds: float) -> None:
    """Have SIGALRM arrive at this interval. An interval of 0 turns the alarm off."""
    if sys.platform != "win32" and signal.getsignal(signal.SIGALRM) is _receive:
        signal.setitimer(signal.ITIMER_REAL, seconds, seconds)


def _is_cleaning_up() -> bool:
    """Whether a `Stopped` is being handled. A second one must not cut that clean-up short."""
    error = sys.exception()
    while error is not None and not isinstance(error, Stopped):
        error = error.__context__
    return error is not None
