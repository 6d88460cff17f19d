"""The flags of `audit`."""

import argparse
import re

from nawrotzki.auditing import METHODS, SEARCHES
from nawrotzki.cli.arguments.common import add_junit, integer_from, seconds_above_zero


def declare_audit(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `nawrotzki audit` to its parser."""
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="an id such as proposition-10, a .py file with your own claims or checked functions, "
        "or FILE.py::ID for one claim of such a file (default: the whole paper)",
    )
    parser.add_argument(
        "--methods",
        type=_read_methods,
        default=SEARCHES,
        metavar="LIST",
        help=f"some of {','.join(METHODS)}, or all (default: the first three)",
    )
    parser.add_argument(
        "--depth",
        choices=["quick", "deep"],
        default="quick",
        help="a deep audit draws more cases and searches larger orders (default: quick)",
    )
    parser.add_argument(
        "--timeout",
        type=seconds_above_zero,
        metavar="SECONDS",
        help="stop the searches of each claim after this long; the claim is then inconclusive",
    )
    parser.add_argument(
        "--jobs",
        type=integer_from(1),
        metavar="N",
        help="the number of processes (default: one for each core)",
    )
    parser.add_argument(
        "--shard",
        type=_read_shard,
        metavar="I/N",
        help="split the claims into N parts, and audit only part I, counted from 1",
    )
    parser.add_argument(
        "--no-cache",
        dest="cache",
        action="store_false",
        help="compile the whole Coq library afresh, and neither read nor write the cache",
    )
    parser.add_argument("--list", action="store_true", help="list the claims and stop")
    add_junit(parser)
    parser.add_argument(
        "--html",
        metavar="FILE",
        help="write one self-contained page that links each statement to its code and results",
    )
    parser.add_argument(
        "--export", metavar="DIR", help="write the proofs as a Coq project and stop"
    )


def _read_methods(text: str) -> tuple[str, ...]:
    """The methods in a comma-separated list, in the order of the report's columns."""
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in (*METHODS, "all"):
            raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(METHODS)} and all")
    if "all" in names:
        return METHODS
    return tuple(method for method in METHODS if method in names)


def _read_shard(text: str) -> tuple[int, int]:
    """The two numbers of I/N."""
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with 1 <= I <= N, such as 1/4")
    return int(match[1]), int(match[2])
