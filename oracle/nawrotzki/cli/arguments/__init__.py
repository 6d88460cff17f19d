"""The flags of every subcommand. This package loads no engine, so that `--help` is quick."""

import argparse
from collections.abc import Sequence

from nawrotzki.cli.arguments.audit import declare_audit
from nawrotzki.cli.arguments.conform import declare_conform, declare_serve, declare_vectors
from nawrotzki.cli.arguments.solving import declare_approximate, declare_check, declare_couple
from nawrotzki.support.version import __version__

_EXIT_CODES = """exit codes:
  0  yes: coupled, valid, conforming, audit as expected
  1  no, with the evidence
  2  bad input or set-up, or a stated limit reached
  3  a fault in this program"""

_SUBCOMMANDS = [
    ("couple", declare_couple, "build the coupling, or show the set that forbids one"),
    ("check", declare_check, "check anyone's answer or run with the independent checker"),
    (
        "approximate",
        declare_approximate,
        "approximate the coupling of a countable problem, with a guaranteed error",
    ),
    (
        "audit",
        declare_audit,
        "report what is proved, tested or false about each statement of the paper",
    ),
    ("conform", declare_conform, "test an implementation in any language, and shrink what fails"),
    ("serve", declare_serve, "answer the conformance protocol on standard input and output"),
    ("vectors", declare_vectors, "export the named test vectors and the JSON Schemas"),
]


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="nawrotzki",
        description="Couple two distributions on a partial order upwards, in exact arithmetic,\n"
        "or show the upward closed set that forbids it.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"nawrotzki {__version__}")
    subcommands = parser.add_subparsers(dest="subcommand", required=True, metavar="SUBCOMMAND")
    for name, declare, summary in _SUBCOMMANDS:
        # An abbreviation that works today would break when a later release adds a flag.
        sub = subcommands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        declare(sub)
        if name != "serve":
            sub.add_argument("--json", action="store_true", help="print one JSON document")
    return parser.parse_args(argv)
