"""The flags of `conform`, `serve` and `vectors`."""

import argparse

from nawrotzki.cli.arguments.common import (
    add_junit,
    add_strictness,
    integer_from,
    seconds_above_zero,
)


def declare_conform(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `conform` to its parser."""
    parser.usage = "%(prog)s [OPTION...] -- COMMAND..."
    parser.add_argument("command", nargs="+", metavar="COMMAND", help="the program to test")
    add_strictness(parser)
    _add_shape(parser, "send only orders of this shape")
    parser.add_argument(
        "--depth",
        choices=["quick", "deep"],
        default="quick",
        help="how far the stage scale goes: quick (the default) up to 5,200, or deep up to 70,000",
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        metavar="S",
        help="for the stages search and scale (default 0)",
    )
    parser.add_argument(
        "--timeout",
        type=seconds_above_zero,
        default=10,
        metavar="S",
        help="seconds per reply (default 10)",
    )
    parser.add_argument(
        "--examples",
        type=integer_from(0),
        metavar="N",
        help="instances in the search (default 300)",
    )
    parser.add_argument(
        "--stages",
        type=lambda text: text.split(","),
        metavar="LIST",
        help="some of vectors,small,search,scale (default: all)",
    )
    parser.add_argument(
        "--max-bits",
        type=integer_from(1),
        metavar="N",
        help="leave out requests whose common denominator needs more bits",
    )
    parser.add_argument(
        "--max-points",
        type=integer_from(1),
        metavar="N",
        help="leave out instances with more points",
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
    add_junit(parser)


def declare_serve(parser: argparse.ArgumentParser) -> None:
    """Describe `serve`, which has no flags of its own."""
    parser.epilog = 'One JSON object on each line. Try {"id": 0, "op": "hello", "version": 1}'


def declare_vectors(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `vectors` to its parser."""
    parser.add_argument("folder", metavar="FOLDER", help="created if it does not exist")
    _add_shape(parser, "export the vectors of this shape")


def _add_shape(parser: argparse.ArgumentParser, effect: str) -> None:
    parser.add_argument(
        "--shape",
        choices=["any", "chain", "grid", "bipartite"],
        default="any",
        help=f"{effect} (default any)",
    )
