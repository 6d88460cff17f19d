"""The flags of `audit`."""

import argparse
import re

from nawrotzki.auditing import METHODS, SEARCHES
from nawrotzki.cli.arguments.common import add_junit, integer_from


def declare_audit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="an id such as proposition-10, or a .py file of your own claims (default: the paper)",
    )
    parser.add_argument(
        "--methods",
        type=_methods,
        default=SEARCHES,
        metavar="LIST",
        help=f"some of {','.join(METHODS)}, or all (default: the first three)",
    )
    parser.add_argument("--depth", choices=["quick", "deep"], default="quick")
    parser.add_argument(
        "--jobs", type=integer_from(1), metavar="N", help="default: one for each core"
    )
    parser.add_argument("--shard", type=_shard, metavar="I/N", help="the I-th of N parts, from 1")
    parser.add_argument("--list", action="store_true", help="list the claims and stop")
    add_junit(parser)
    parser.add_argument("--html", metavar="FILE", help="write a self-contained report")
    parser.add_argument(
        "--export", metavar="DIR", help="write the proofs as a Coq project and stop"
    )


def _methods(text: str) -> tuple[str, ...]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in (*METHODS, "all"):
            raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(METHODS)} and all")
    return tuple(method for method in METHODS if method in names or "all" in names)


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with 1 <= I <= N, such as 1/4")
    return int(match[1]), int(match[2])
