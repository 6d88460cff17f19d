"""`nawrotzki serve`."""

import sys
from argparse import Namespace

from nawrotzki.cli.output import YES, say_json
from nawrotzki.protocol.server import replies


def run(arguments: Namespace) -> int:
    for reply in replies(sys.stdin.buffer):
        say_json(reply)
    return YES
