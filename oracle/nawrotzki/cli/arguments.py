"""The flags of every subcommand. This module loads no engine, so that `--help` is quick."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from nawrotzki.auditing import METHODS, SEARCHES
from nawrotzki.errors import InvalidInput
from nawrotzki.support import limits
from nawrotzki.support.options import read_integer
from nawrotzki.support.version import __version__

Parser = argparse.ArgumentParser

_EXIT_CODES = """exit codes:
  0  yes: coupled, valid, conforming, audit as expected
  1  no, with the evidence
  2  bad input or set-up, or a stated limit reached
  3  a fault in this program"""


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = Parser(
        prog="nawrotzki",
        description="Couple two distributions on a partial order upwards, in exact arithmetic,\n"
        "or show the upward closed set that forbids it.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"nawrotzki {__version__}")
    subcommands = parser.add_subparsers(dest="subcommand", required=True, metavar="SUBCOMMAND")
    for declare in (_couple, _check, _approximate, _audit, _conform, _serve, _vectors):
        name, summary = declare.__name__[1:], _SUMMARIES[declare.__name__[1:]]
        # An abbreviation that works today would break when a later release adds a flag.
        sub = subcommands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        declare(sub)
        if name != "serve":
            sub.add_argument("--json", action="store_true", help="print one JSON document")
    return parser.parse_args(argv)


_SUMMARIES = {
    "couple": "build the coupling, or show the set that forbids one",
    "check": "check anyone's answer or run with the independent checker",
    "approximate": "approximate the coupling of a countable problem, with a guaranteed error",
    "audit": "report what is proved, tested or false about each statement of the paper",
    "conform": "test an implementation in any language, and shrink what fails",
    "serve": "answer the conformance protocol on standard input and output",
    "vectors": "export the named test vectors and the JSON Schemas",
}


def _couple(parser: Parser) -> None:
    _instance(parser)
    parser.add_argument(
        "--engine",
        choices=["literal", "flow"],
        help="flow (the default) is fast; literal is the paper under contracts, for small orders",
    )
    parser.add_argument("--any", action="store_true", help="any exact coupling, found fastest")
    parser.add_argument(
        "--along",
        metavar="PAIRS",
        help="a JSON list of [lower, upper] pairs, or a file of one, to follow in place of the "
        "paper's enumeration",
    )
    parser.add_argument("--trace", action="store_true", help="show each step (literal engine)")
    _certify(parser)
    parser.add_argument(
        "--run", action="store_true", help="print the steps as JSON, in the form that check reads"
    )
    _plot(parser)


def _check(parser: Parser) -> None:
    _instance(parser)
    parser.add_argument(
        "answer",
        metavar="ANSWER",
        help="a JSON file of an answer or a run, or - for standard input",
    )
    _strictness(parser)
    _certify(parser)


def _approximate(parser: Parser) -> None:
    parser.add_argument(
        "problem",
        metavar="PROBLEM",
        help="geometric, heavy-tailed, divisibility, quadrant, zigzag, undominated-cuts, "
        "poisson, or FILE.py:NAME",
    )
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("-k", type=_integer(1), help="the paper's K-th approximant")
    goal.add_argument("--within", metavar="EPS", help="the error to guarantee, such as 1/100")
    parser.add_argument(
        "--entry", nargs=2, type=_integer(0), metavar=("N", "M"), help="with --within: one entry"
    )
    parser.add_argument(
        "--budget",
        type=_integer(1),
        metavar="POINTS",
        help=f"the most points to inspect (default {limits.COUNTABLE_POINTS})",
    )
    parser.add_argument("--engine", choices=["literal", "flow"], help="with -k (default flow)")
    _plot(parser)


def _audit(parser: Parser) -> None:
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
    parser.add_argument("--jobs", type=_integer(1), metavar="N", help="default: one for each core")
    parser.add_argument("--shard", type=_shard, metavar="I/N", help="the I-th of N parts, from 1")
    parser.add_argument("--list", action="store_true", help="list the claims and stop")
    _junit(parser)
    parser.add_argument("--html", metavar="FILE", help="write a self-contained report")
    parser.add_argument(
        "--export", metavar="DIR", help="write the proofs as a Coq project and stop"
    )


def _conform(parser: Parser) -> None:
    parser.usage = "%(prog)s [OPTION...] -- COMMAND..."
    parser.add_argument("command", nargs="+", metavar="COMMAND", help="the program to test")
    _strictness(parser)
    _shape(parser, "send only orders of this shape")
    parser.add_argument(
        "--depth",
        choices=["quick", "deep"],
        default="quick",
        help="how far the stage scale goes: to 1,200 or 5,200 (the default), or to 70,000",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="default 0")
    parser.add_argument(
        "--timeout", type=_seconds, default=10, metavar="S", help="seconds per reply (default 10)"
    )
    parser.add_argument(
        "--examples", type=_integer(0), metavar="N", help="instances in the search (default 300)"
    )
    parser.add_argument(
        "--stages",
        type=lambda text: text.split(","),
        metavar="LIST",
        help="some of vectors,small,search,scale (default: all)",
    )
    parser.add_argument(
        "--max-bits",
        type=_integer(1),
        metavar="N",
        help="leave out instances whose common denominator needs more bits",
    )
    parser.add_argument(
        "--max-points", type=_integer(1), metavar="N", help="leave out instances with more points"
    )
    parser.add_argument(
        "--known-failures", metavar="FILE", help='JSON: {"vector name": "reason", ...}'
    )
    parser.add_argument("--replay", metavar="CASE", help="run one instance file or named vector")
    parser.add_argument(
        "--save",
        default="nawrotzki-failures",
        metavar="FOLDER",
        help="where shrunk failures go (default %(default)s)",
    )
    _junit(parser)


def _serve(parser: Parser) -> None:
    parser.epilog = 'One JSON object on each line. Try {"id": 0, "op": "hello", "version": 1}'


def _vectors(parser: Parser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="created if it does not exist")
    _shape(parser, "export the vectors of this shape")


def _shape(parser: Parser, effect: str) -> None:
    parser.add_argument(
        "--shape",
        choices=["any", "chain", "grid", "bipartite"],
        default="any",
        help=f"{effect} (default any)",
    )


def _instance(parser: Parser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="a JSON file, or - for standard input")
    parser.add_argument("--normalize", action="store_true", help="divide each side by its total")


def _strictness(parser: Parser) -> None:
    parser.add_argument("--canonical", action="store_true", help="demand the paper's matrix")
    parser.add_argument(
        "--tolerance",
        default="0",
        metavar="T",
        help="the total error that each condition forgives, such as 1e-9 (default 0)",
    )


def _certify(parser: Parser) -> None:
    parser.add_argument(
        "--certify",
        action="store_true",
        help="check that the coupling is canonical above 2,000 points too, in quadratic time",
    )


def _plot(parser: Parser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="draw a picture: FILE.svg or FILE.png")


def _junit(parser: Parser) -> None:
    parser.add_argument("--junit", metavar="FILE", help="write a JUnit XML report")


def _integer(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if re.fullmatch(r"[0-9]{1,18}", text):
            with suppress(InvalidInput):
                return read_integer(int(text), text, least)
        raise argparse.ArgumentTypeError(f"{text!r} is not an integer from {least} to 10^18")

    return read


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 10**6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0, up to 10^6")
    return seconds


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
