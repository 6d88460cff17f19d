"""Standard output, standard error and the exit codes."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr
from typing import Any, TextIO, cast

from nawrotzki.formats.jsontext import dumps
from nawrotzki.support import stopping
from nawrotzki.support.text import printable_lines

YES = 0
NO = 1
BAD_INPUT = 2
FAULT = 3


class Unwritable(Exception):
    """Standard output is closed or full."""


def say(text: str) -> None:
    """Print a result on standard output."""
    stopping.require_running()
    try:
        print(text, flush=True)
    except OSError as error:
        raise Unwritable(error.strerror) from error


def say_json(document: object) -> None:
    say(dumps(document))


def note(text: str) -> None:
    """Print an error or a piece of advice on standard error."""
    print(printable_lines(text), file=sys.stderr, flush=True)


def discard_from_now_on(stream: TextIO) -> None:
    """Point a broken stream at the null device. Python flushes it again at exit, and would fail."""
    try:
        descriptor = stream.fileno()
    except io.UnsupportedOperation:
        return  # It is no file, but a stand-in from the caller, which Python does not flush.
    null = os.open(os.devnull, os.O_WRONLY)
    os.dup2(null, descriptor)
    os.close(null)


@contextmanager
def forgiving_standard_error() -> Iterator[None]:
    """Let no failure to write to standard error change how the command ends.

    Only messages go there, and the exit code must tell the verdict even if they are lost.
    """
    with ExitStack() as stack:
        was_closed = sys.stderr is None
        stream = stack.enter_context(_null_device()) if was_closed else sys.stderr
        forgiving = _ForgivingStream(stream)
        stack.enter_context(redirect_stderr(cast("TextIO", forgiving)))
        stack.callback(forgiving.flush)
        yield


def _null_device() -> TextIO:
    return open(os.devnull, "w", errors="backslashreplace")


class _ForgivingStream:
    """A text stream that drops what it cannot write, and is otherwise the stream that it wraps."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError:
            discard_from_now_on(self._stream)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError:
            discard_from_now_on(self._stream)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
