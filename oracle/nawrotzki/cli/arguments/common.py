"""The flags and the kinds of value that several subcommands share."""

import argparse
import math
import re
from collections.abc import Callable


def add_strictness(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how strictly an answer is judged."""
    parser.add_argument(
        "--canonical",
        action="store_true",
        help="accept only the coupling that the paper's algorithm builds",
    )
    parser.add_argument(
        "--tolerance",
        default="0",
        metavar="T",
        help="the total error that each condition forgives, such as 1e-9 (default 0)",
    )


def add_junit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--junit", metavar="FILE", help="write a JUnit XML report")


def integer_from(least: int) -> Callable[[str], int]:
    """Return an argparse type for an integer that is at least `least`."""

    def read(text: str) -> int:
        if re.fullmatch(r"[0-9]{1,18}", text) and int(text) >= least:
            return int(text)
        raise argparse.ArgumentTypeError(f"{text!r} is not an integer from {least} to 10^18")

    return read


def seconds_above_zero(text: str) -> float:
    """Read a time limit, as an argparse type."""
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan  # This fails the test below, and so gets the same message.
    if not 0 < seconds <= 10**6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0, up to 10^6")
    return seconds
