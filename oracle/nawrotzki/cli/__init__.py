"""The command line: dispatch, and the exit code for each way in which a command can end."""

import io
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from nawrotzki import progress
from nawrotzki.cli.arguments import parse
from nawrotzki.cli.output import BAD_INPUT, FAULT, Unwritable, note
from nawrotzki.errors import InvalidInput


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parse(argv)
    # Leaving by an exception lets a command end its children and remove its drafts.
    terminate = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with progress.shown():
            command = import_module(f"nawrotzki.cli.{arguments.subcommand}")
            return int(command.run(arguments))
    except InvalidInput as error:
        note(f"nawrotzki: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        note("nawrotzki: interrupted.")
        return 130
    except Unwritable as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Python would flush again at exit.
        if isinstance(error.__cause__, BrokenPipeError):
            return 141
        note(f"nawrotzki: Cannot write to standard output: {error}.")
        return BAD_INPUT
    except Exception:
        note(traceback.format_exc())
        note("nawrotzki: this is a fault in nawrotzki, not a verdict on your input.")
        return FAULT
    finally:
        signal.signal(signal.SIGTERM, terminate)
