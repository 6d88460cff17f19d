"""`nawrotzki serve`."""

import sys
from argparse import Namespace

from nawrotzki.cli.output import FAULT, YES, say_json
from nawrotzki.protocol.server import replies


def run(arguments: Namespace) -> int:
    code = YES
    for reply in replies(sys.stdin.buffer):
        say_json(reply)
        code = FAULT if "fault" in reply else code
    return code
