"""The command line: dispatch, and the exit code for each way in which a command can end."""

import io
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from nawrotzki.cli.arguments import parse
from nawrotzki.cli.output import (
    BAD_INPUT,
    FAULT,
    Unwritable,
    discard_from_now_on,
    forgiving_standard_error,
    note,
)
from nawrotzki.cli.stale import void_reports
from nawrotzki.errors import InvalidInput
from nawrotzki.support import progress, stopping

_SIGNAL_BASE = 128  # By the shell's convention, signal N gives the exit code 128 + N.
_PIPE_CLOSED = _SIGNAL_BASE + 13


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    words = sys.argv[1:] if argv is None else argv
    with forgiving_standard_error():
        try:
            return _run(words)
        except (Exception, KeyboardInterrupt) as error:
            code = _report_failure(error)
            if code != _PIPE_CLOSED:
                void_reports(words)  # The command may have written one report before it failed.
            return code


def _run(words: Sequence[str]) -> int:
    with stopping.on_signals(), progress.shown():
        void_reports(words)  # This comes first, since a killed process could not do it later.
        arguments = parse(words)
        command = import_module(f"nawrotzki.cli.{arguments.subcommand}")
        return int(command.run(arguments))


def _report_failure(error: BaseException) -> int:
    """Say why a command ended without a verdict, and return the exit code for that."""
    if isinstance(error, InvalidInput):
        note(f"nawrotzki: {error}")
        return BAD_INPUT
    if isinstance(error, KeyboardInterrupt):
        note("nawrotzki: interrupted.")
        number = error.number if isinstance(error, stopping.Stopped) else signal.SIGINT
        return _SIGNAL_BASE + number
    if isinstance(error, Unwritable):
        discard_from_now_on(sys.stdout)
        if isinstance(error.__cause__, BrokenPipeError):
            return _PIPE_CLOSED
        note(f"nawrotzki: Cannot write to standard output: {error}.")
        return BAD_INPUT
    note("".join(traceback.format_exception(error)))
    note("nawrotzki: this is a fault in nawrotzki, not a verdict on your input.")
    return FAULT
