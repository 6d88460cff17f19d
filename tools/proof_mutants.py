"""A seeded sample of the mutants of contracts/ and reference/, against the Coq method alone.

No test runs. order.py and masses.py are modelled and not translated, so their mutants meet only
the run of the model beside Python, and are counted apart. A mutant that never gets as far as
Coq is reported, and another is drawn.
"""

import argparse
import os
import pickle
import resource
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from mutants import PACKAGES, SECONDS, Mutant, mutants
from nawrotzki_proofs.coq import agreement, proving, sources
from nawrotzki_proofs.coq.kernel import Compiled, Failure, Workspace, require_coq
from nawrotzki_proofs.coq.theorems import THEORIES

TARGETS = [
    "Code/Contracts.v",
    *(
        path.relative_to(THEORIES).as_posix()
        for name in ("Theorems", "Examples")
        for path in THEORIES.glob(f"*/{name}.v")
    ),
]
DEAD, REFUSED = "does not run", "is refused by the translator"
TRANSLATE = """import pickle, sys
from nawrotzki_proofs.coq.proving import translated
pickle.dump(translated()[1], sys.stdout.buffer)"""


def generated(mutant: Mutant) -> dict[str, str | Failure] | None:
    """None if the mutant cannot be imported, or does not end."""
    with TemporaryDirectory() as folder:
        for package in PACKAGES:
            ignore = shutil.ignore_patterns("__pycache__")
            shutil.copytree(package, Path(folder, package.name), ignore=ignore)
        Path(folder, mutant.file).write_text(mutant.source)
        try:
            ran = subprocess.run(
                [sys.executable, "-c", TRANSLATE],
                env=os.environ | {"PYTHONPATH": folder},
                capture_output=True,
                timeout=SECONDS,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
            )
        except subprocess.TimeoutExpired:
            return None
    return None if ran.returncode else pickle.loads(ran.stdout)


def first_failure(space: Workspace, targets: list[str], jobs: int) -> Failure | None:
    with closing(space.compile(space.needs(targets), jobs)) as files:
        return next((failure for file in files if (failure := space.done[file].failure)), None)


def fate(mutant: Mutant, modelled: bool, folder: Path, kept: dict[str, Compiled], jobs: int) -> str:
    files = generated(mutant)
    if files is None:
        return DEAD
    if isinstance(files[proving.GENERATED], Failure):
        return REFUSED
    space = Workspace(folder, files)
    space.done |= kept
    if not modelled:
        return "breaks a proof" if first_failure(space, TARGETS, jobs) else "SURVIVES"
    failure = first_failure(space, [agreement.FILE], jobs)
    differs = failure or agreement.doubt(space.done[agreement.FILE].output, sources.core())
    return "differs from the model" if differs else "SURVIVES"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--translated", type=int, default=50, help="mutants of translated files")
    parser.add_argument("--modelled", type=int, default=10, help="of order.py and masses.py")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    require_coq()
    every, places = list(mutants("")), set(sources.core().places.values())
    groups = {
        "translated": [x for x in every if x.file in places],
        "modelled": [x for x in every if Path(x.file).name in ("order.py", "masses.py")],
    }
    with TemporaryDirectory() as name:
        space = Workspace(Path(name), proving.translated()[1])
        if failure := first_failure(space, TARGETS, arguments.jobs):
            print(f"The proofs fail without any mutation: {failure}")
            return 2
        kept = {f: x for f, x in space.done.items() if proving.GENERATED not in space.needs([f])}
        for group, members in groups.items():
            fates = Counter[str]()
            for mutant in Random(0).sample(members, len(members)):
                end = fate(mutant, group == "modelled", Path(name), kept, arguments.jobs)
                fates[end] += 1
                print(f"{end}: {mutant.file}: {mutant.change}", flush=True)
                if fates.total() - fates[DEAD] - fates[REFUSED] >= getattr(arguments, group):
                    break
            print(f"{fates.total()} of {len(members)} mutants of the {group} files: {dict(fates)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
