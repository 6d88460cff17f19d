"""A seeded sample of the mutants of the translated files, against the proofs alone."""

import argparse
import os
import pickle
import resource
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from copies import copy_of_core
from mutants import SECONDS, Mutant, mutants
from nawrotzki_proofs.coq import proving, sources
from nawrotzki_proofs.coq.kernel import Compiled, Failure, Workspace, theories
from nawrotzki_proofs.coq.provers import installed

# Not the signatures, which would fail before a proof had to notice anything.
TARGETS = [file for file in theories() if not file.startswith("Statements/Signatures/")]
DEAD, REFUSED = "does not run", "is refused by the translator"
TRANSLATE = """import pickle, sys
from nawrotzki_proofs.coq.proving import translated
pickle.dump(translated()[1], sys.stdout.buffer)"""


def generated(mutant: Mutant) -> dict[str, str | Failure] | None:
    """None if the mutant cannot be imported, or does not end."""
    with copy_of_core() as folder:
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


def first_failure(space: Workspace, jobs: int) -> Failure | None:
    with closing(space.compile(space.needs(TARGETS), jobs)) as files:
        return next((failure for file in files if (failure := space.done[file].failure)), None)


def fate(mutant: Mutant, folder: Path, kept: dict[str, Compiled], jobs: int) -> str:
    files = generated(mutant)
    if files is None:
        return "does not run"
    if isinstance(files[proving.GENERATED], Failure):
        return "is refused by the translator"
    space = Workspace(installed(), folder, files)
    space.done |= kept
    return "breaks a proof" if first_failure(space, jobs) else "SURVIVES"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=50)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    places = set(sources.core().places.values())
    every, fates = [mutant for mutant in mutants("") if mutant.file in places], Counter[str]()
    with TemporaryDirectory() as name:
        space = Workspace(installed(), Path(name), proving.translated()[1])
        if failure := first_failure(space, arguments.jobs):
            print(f"The proofs fail without any mutation: {failure}")
            return 2
        kept = {f: x for f, x in space.done.items() if proving.GENERATED not in space.needs([f])}
        for mutant in Random(0).sample(every, len(every))[: arguments.sample]:
            fates[end := fate(mutant, Path(name), kept, arguments.jobs)] += 1
            print(f"{end}: {mutant.file}: {mutant.change}", flush=True)
    print(f"Of {fates.total()} among {len(every)} mutants: {dict(fates)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
