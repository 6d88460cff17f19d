"""`nawrotzki serve`: answer requests of the protocol on standard input."""

import sys
from argparse import Namespace

from nawrotzki.cli.output import FAULT, YES, say_json
from nawrotzki.protocol.server import replies


def run(arguments: Namespace) -> int:
    """Answer each line until the input ends. The exit code says whether we had a fault."""
    code = YES
    for reply in replies(sys.stdin.buffer):
        say_json(dict(reply))
        if "fault" in reply:
            code = FAULT
    return code
