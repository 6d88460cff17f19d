"""Does a default run of `conform` catch each faulty routine of the tests, on each seed?

A capped routine meets only the family of its dimension. The families do not depend on each other
or on the other stages, so what one of them catches, the whole run catches.
"""

import argparse
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import nawrotzki as nz

TESTS = Path(__file__).parents[1] / "proofs_tests/tests/oracle/conformance"


def fails(function: Any, **options: Any) -> bool:
    try:
        nz.conform(function, **options)
    except AssertionError:
        return True
    return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds = range(parser.parse_args().seeds)
    sys.path.append(str(TESTS))
    routines = import_module("capped")
    missed = []
    for seed in seeds:
        lost = [str(x) for x in routines.CAPPED if x.climbed(seed).outcome != "failed"]
        lost += [x.__name__ for shape, x in routines.SHAPED if not fails(x, shape=shape, seed=seed)]
        total = len(routines.CAPPED) + len(routines.SHAPED)
        print(f"seed {seed}: {total - len(lost)} of {total} caught", *lost, flush=True)
        missed += lost
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
