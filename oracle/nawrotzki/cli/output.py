"""Standard output, standard error and the exit codes."""

import sys

from nawrotzki.formats.jsontext import dumps
from nawrotzki.support import stopping
from nawrotzki.support.text import printable_lines

YES, NO, BAD_INPUT, FAULT = range(4)


class Unwritable(Exception):
    """Standard output is closed or full."""


def say(text: str) -> None:
    stopping.require_running()
    try:
        print(text, flush=True)
    except OSError as error:
        raise Unwritable(error.strerror) from error


def say_json(document: object) -> None:
    say(dumps(document))


def note(text: str) -> None:
    print(printable_lines(text), file=sys.stderr, flush=True)
