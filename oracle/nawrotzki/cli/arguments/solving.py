"""The flags of `couple`, `check` and `approximate`."""

import argparse

from nawrotzki.cli.arguments.common import add_junit, add_strictness, integer_from
from nawrotzki.support import limits


def declare_couple(parser: argparse.ArgumentParser) -> None:
    _add_instance(parser)
    parser.add_argument(
        "--engine",
        choices=["literal", "flow"],
        help="flow (the default) is fast; literal runs the reference with every contract on, "
        "and is for small orders",
    )
    parser.add_argument(
        "--any", action="store_true", help="print any exact coupling, which is the fastest"
    )
    parser.add_argument(
        "--along",
        metavar="PAIRS",
        help="take the steps at these pairs, and not along the paper's enumeration: a JSON list of "
        "[lower, upper], or a file that holds one",
    )
    parser.add_argument(
        "--trace", action="store_true", help="show each step, as the literal engine takes it"
    )
    _add_certify(parser)
    parser.add_argument(
        "--run", action="store_true", help="print the steps as JSON, in the form that check reads"
    )
    _add_plot(parser)


def declare_check(parser: argparse.ArgumentParser) -> None:
    _add_instance(parser)
    parser.add_argument(
        "answers",
        nargs="+",
        metavar="ANSWER",
        help="a JSON file of an answer or a run, a log with one step to a line, or - for standard "
        "input; each file gets its own verdict",
    )
    add_strictness(parser)
    _add_certify(parser)
    add_junit(parser)


def declare_approximate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem",
        metavar="PROBLEM",
        help="FILE.py:NAME for a Countable in your own file, or a built-in problem: geometric, "
        "heavy-tailed, divisibility, quadrant, zigzag, undominated-cuts or poisson",
    )
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("-k", type=integer_from(1), help="compute the paper's K-th approximant")
    goal.add_argument("--within", metavar="EPS", help="the error to guarantee, such as 1/100")
    parser.add_argument(
        "--entry",
        nargs=2,
        type=integer_from(0),
        metavar=("N", "M"),
        help="with --within, enclose only the mass that moves from N to M",
    )
    parser.add_argument(
        "--budget",
        type=integer_from(1),
        metavar="POINTS",
        help=f"the most points to inspect (default {limits.COUNTABLE_POINTS})",
    )
    parser.add_argument(
        "--engine",
        choices=["literal", "flow"],
        help="with -k, the engine that takes the steps (default flow)",
    )
    _add_plot(parser)


def _add_instance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "instance",
        metavar="INSTANCE",
        help="a JSON file with the order, mu and nu, or - for standard input",
    )
    parser.add_argument(
        "--normalize", action="store_true", help="divide mu and nu by their totals, for counts"
    )


def _add_certify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--certify",
        action="store_true",
        help="check that the coupling is canonical above 2,000 points too, in quadratic time",
    )


def _add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="draw a picture: FILE.svg or FILE.png")
