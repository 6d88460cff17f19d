"""Check that `conform` passes each right program of the tests, and catches each faulty one.

All programs run in this process, and a run stops at its first failure. The stages `vectors` and
`small` do not depend on the seed, so a program meets them once, and the other two on each seed.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path

from nawrotzki.conformance.cases.shapes import Shape
from nawrotzki.conformance.function import FunctionUnderTest
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.runner import Runner
from nawrotzki.protocol.implementation import Implementation
from nawrotzki.protocol.messages import OPS, Op

TESTS = Path(__file__).parents[1] / "proofs_tests/tests/oracle/conformance"
# The right programs here are plain Python. `serve` and the example adapters take the full sizes.
MOST_POINTS_FOR_RIGHT_PROGRAMS = 160


@dataclass(frozen=True)
class Candidate:
    """A program, and a function that says whether `conform` fails it on a seed."""

    name: str
    op: Op
    is_right: bool
    fails: Callable[[int], bool]


def candidate(
    name: str,
    op: Op,
    make: Callable[[Options], Implementation],
    is_right: bool = False,
    shape: Shape = "any",
    canonical: bool = False,
) -> Candidate:
    """Describe a program that meets all the stages. `make` builds it for the options of a run."""
    max_points = MOST_POINTS_FOR_RIGHT_PROGRAMS if is_right else None

    @cache
    def fails_in(stage: str, seed: int) -> bool:
        options = Options(canonical, seed=seed, shape=shape, max_points=max_points, timeout=600)
        entries = Runner(make(options), options).entries_of(stage)
        return any(entry.outcome == "failed" for entry in entries)

    def fails(seed: int) -> bool:
        runs = [("vectors", 0), ("small", 0), ("scale", seed), ("search", seed)]
        return any(fails_in(stage, its_seed) for stage, its_seed in runs)

    return Candidate(f"{op}: {name}", op, is_right, fails)


def candidates() -> Iterator[Candidate]:
    """Give the right programs and the faulty ones, for every operation."""
    sys.path.append(str(TESTS))
    capped, faulty = import_module("capped"), import_module("faulty")
    paper, verdicts = import_module("paper_programs"), import_module("verdict_programs")

    def of_requests(answer: object, op: Op) -> Callable[[Options], Implementation]:
        return lambda options: paper.InProcess(answer, op)

    def of_function(function: Callable[..., object]) -> Callable[[Options], Implementation]:
        return partial(FunctionUnderTest, function)

    yield candidate("right", "couple", of_function(faulty.right), is_right=True)
    for function in faulty.LOGICAL + faulty.NUMERIC + faulty.LARGE:
        yield candidate(function.__name__, "couple", of_function(function))

    yield candidate("right", "decide", of_function(capped.flow), is_right=True)
    for shape, function in capped.SHAPED:
        yield candidate(function.__name__, "decide", of_function(function), shape=shape)
    for routine in capped.CAPPED:
        yield Candidate(f"decide: {routine}", "decide", False, routine.fails_its_family)

    yield candidate("right", "validate", of_requests(verdicts.validate, "validate"), is_right=True)
    for fault in verdicts.VALIDATION_FAULTS:
        answer = partial(verdicts.validate, fault=fault)
        yield candidate(fault, "validate", of_requests(answer, "validate"))

    for op in paper.ALGORITHM_OPS:
        yield candidate("right", op, of_requests(paper.RightProgram(), op), is_right=True)
    ops_with_two_routes: list[Op] = ["entry", "within"]
    for op in ops_with_two_routes:
        yield candidate(
            "the paper's route", op, of_requests(paper.PapersRoute(), op), is_right=True
        )
    for found in paper.FAULTY:
        for op in found.ops:
            make = of_requests(found.program, op)
            yield candidate(str(found), op, make, canonical=found.canonical)


def main() -> None:
    """Try each program on each seed, and exit with 1 if any gets the wrong verdict."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--ops", nargs="+", choices=OPS, default=OPS)
    arguments = parser.parse_args()
    programs = [program for program in candidates() if program.op in arguments.ops]
    counts = Counter((program.op, program.is_right) for program in programs)
    for op in arguments.ops:
        print(f"{op}: {counts[op, True]} right, {counts[op, False]} faulty")
    any_misjudged = False
    for seed in range(arguments.seeds):
        misjudged = [x.name for x in programs if x.fails(seed) == x.is_right]
        judged_rightly = len(programs) - len(misjudged)
        print(f"seed {seed}: {judged_rightly} of {len(programs)} judged rightly", flush=True)
        for name in misjudged:
            print(f"  misjudged: {name}", flush=True)
            any_misjudged = True
    sys.exit(1 if any_misjudged else 0)


if __name__ == "__main__":
    main()
