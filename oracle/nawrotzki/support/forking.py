"""Keep a command able to stop while native code runs that never returns to Python for a signal."""

import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import NoReturn, TypeVar

from nawrotzki.errors import InternalError
from nawrotzki.support import stopping

T = TypeVar("T")

_STANDARD_STREAMS = {0, 1, 2}


def stoppable(work: Callable[[], T]) -> T:
    """Return `work()`. Under the command line, it runs in a forked child, which can be killed.

    A thread would not do, because OR-Tools keeps the interpreter's lock.
    """
    if sys.platform == "win32" or not stopping.is_watching():
        return work()
    from nawrotzki.support import watchdog  # It loads psutil, which small jobs do not need.

    read_end, write_end = os.pipe()
    with ExitStack() as stack:
        pipe = stack.enter_context(open(read_end, "rb"))
        with stopping.held():
            child = _start_child(work, read_end, write_end)
            if child is not None:
                stack.callback(_kill_child, child)
                stack.enter_context(watchdog.guarding_children([child]))
        if child is None:
            return work()
        try:
            result: T | Exception = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            raise InternalError(
                "The solver's process died. It may have run out of memory."
            ) from None
    if isinstance(result, Exception):
        raise result
    return result


def _start_child(work: Callable[[], object], read_end: int, write_end: int) -> int | None:
    """Fork a child that does the work, and return its id, or None if the system refuses."""
    try:
        # The warning is about other threads' locks, and the child takes none.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            child = os.fork()
        if child == 0:
            _work_in_child(work, read_end, write_end)
        return child
    except OSError:  # The work gives the same result in this process. It only cannot be stopped.
        return None
    finally:
        os.close(write_end)


def _work_in_child(work: Callable[[], object], read_end: int, write_end: int) -> NoReturn:
    """Write the result of the work, or its exception, to the pipe, and exit."""
    try:
        # Whoever reads the command's output must not wait for this process.
        for stream in (_STANDARD_STREAMS | {read_end}) - {write_end}:
            os.closerange(stream, stream + 1)  # Unlike os.close, this accepts a closed stream.
        try:
            result = work()
        except Exception as error:
            result = error
        with open(write_end, "wb") as pipe:
            pickle.dump(result, pipe, protocol=5)
    finally:
        os._exit(0)


def _kill_child(child: int) -> None:
    # Where SIGCHLD is ignored, a child that has finished is already gone.
    with stopping.held(), suppress(ChildProcessError, ProcessLookupError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
