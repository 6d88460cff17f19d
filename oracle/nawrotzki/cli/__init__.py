"""The command line: dispatch, and the exit code for each way in which a command can end."""

import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from nawrotzki.cli.arguments import parse
from nawrotzki.cli.output import BAD_INPUT, FAULT, NO, YES, Unwritable, note
from nawrotzki.cli.stale import void_reports
from nawrotzki.errors import InvalidInput
from nawrotzki.support import progress, stopping

_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    words = sys.argv[1:] if argv is None else argv
    code = _run(words)
    if code not in (YES, NO, _PIPE_CLOSED):  # It may have written one report before it ended.
        void_reports(words)
    return code


def _run(words: Sequence[str]) -> int:
    try:
        with stopping.on_signals(), progress.shown():
            void_reports(words)  # First of all, since a killed process could not do it.
            arguments = parse(words)
            command = import_module(f"nawrotzki.cli.{arguments.subcommand}")
            return int(command.run(arguments))
    except InvalidInput as error:
        note(f"nawrotzki: {error}")
        return BAD_INPUT
    except KeyboardInterrupt as stop:
        with suppress(OSError):  # After a hang-up there is no terminal.
            note("nawrotzki: interrupted.")
        return 128 + stop.number if isinstance(stop, stopping.Stopped) else 130
    except Unwritable as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Python would flush again at exit.
        if isinstance(error.__cause__, BrokenPipeError):
            return _PIPE_CLOSED
        note(f"nawrotzki: Cannot write to standard output: {error}.")
        return BAD_INPUT
    except Exception:
        note(traceback.format_exc())
        note("nawrotzki: this is a fault in nawrotzki, not a verdict on your input.")
        return FAULT
