"""The flags and the kinds of value that several subcommands share."""

import argparse
import math
import re
from collections.abc import Callable
from contextlib import suppress

from nawrotzki.errors import InvalidInput
from nawrotzki.support.options import read_integer


def add_strictness(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--canonical", action="store_true", help="demand the paper's matrix")
    parser.add_argument(
        "--tolerance",
        default="0",
        metavar="T",
        help="the total error that each condition forgives, such as 1e-9 (default 0)",
    )


def add_junit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--junit", metavar="FILE", help="write a JUnit XML report")


def integer_from(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if re.fullmatch(r"[0-9]{1,18}", text):
            with suppress(InvalidInput):
                return read_integer(int(text), text, least)
        raise argparse.ArgumentTypeError(f"{text!r} is not an integer from {least} to 10^18")

    return read


def seconds_above_zero(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 10**6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0, up to 10^6")
    return seconds
