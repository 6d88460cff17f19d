"""Keep a command able to stop while native code runs that never returns to Python for a signal."""

import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import TypeVar

from nawrotzki.errors import InternalError
from nawrotzki.support import stopping

T = TypeVar("T")


def stoppable(work: Callable[[], T]) -> T:
    """Under the command line, do the work in a copy of this process, which can be killed.

    A thread would not do: OR-Tools keeps the interpreter's lock.
    """
    if sys.platform == "win32" or not stopping.is_watching():
        return work()
    reading, writing = os.pipe()
    with ExitStack() as stack:
        pipe = stack.enter_context(open(reading, "rb"))
        with stopping.held():
            if child := _fork(work, reading, writing):
                stack.callback(_end, child)
        if not child:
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


def _fork(work: Callable[[], object], reading: int, writing: int) -> int | None:
    try:
        # The warning is about other threads' locks, and the copy takes none.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            child = os.fork()
        if not child:
            _serve(work, reading, writing)
        return child
    except OSError:
        return None
    finally:
        os.close(writing)


def _serve(work: Callable[[], object], reading: int, writing: int) -> None:
    try:
        for stream in {0, 1, 2, reading} - {writing}:  # Whoever reads our output must not wait.
            os.closerange(stream, stream + 1)
        try:
            result = work()
        except Exception as error:
            result = error
        with open(writing, "wb") as pipe:
            pickle.dump(result, pipe, protocol=5)
    finally:
        os._exit(0)


def _end(child: int) -> None:
    with stopping.held(), suppress(ChildProcessError, ProcessLookupError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
