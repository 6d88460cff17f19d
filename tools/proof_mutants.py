"""Try a seeded sample of the mutants of the translated files against the Coq proofs alone.

No test is run. A mutant survives if it is translated and every proof still goes through.
"""

import argparse
import os
import pickle
import resource
import subprocess
import sys
from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from copies import copy_of_core
from mutants import MOST_BYTES, MOST_SECONDS, Mutant, mutants
from nawrotzki_proofs.coq import proving, sources
from nawrotzki_proofs.coq.cache import LibraryCache
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.kernel import Workspace, theories
from nawrotzki_proofs.coq.provers import installed

GeneratedFiles = Mapping[str, str | CoqFailure]

# The signatures are left out, because they would fail before a proof had to notice anything.
_PROOFS = [file for file in theories() if not file.startswith("Statements/Signatures/")]
_TRANSLATE = """import pickle, sys
from nawrotzki_proofs.coq.proving import translated
pickle.dump(translated()[1], sys.stdout.buffer)"""


class Fate(StrEnum):
    """What becomes of one mutant."""

    DOES_NOT_RUN = "does not run"
    REFUSED = "is refused by the translator"
    BREAKS_A_PROOF = "breaks a proof"
    SURVIVES = "SURVIVES"


def translate(mutant: Mutant) -> GeneratedFiles | None:
    """Translate the mutant in a new process. Return None if that crashes or does not end."""
    with copy_of_core() as folder:
        Path(folder, mutant.file).write_text(mutant.source, "utf-8")
        try:
            ran = subprocess.run(
                [sys.executable, "-c", _TRANSLATE],
                env=os.environ | {"PYTHONPATH": folder},
                capture_output=True,
                timeout=MOST_SECONDS,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES)),
            )
        except subprocess.TimeoutExpired:
            return None
    if ran.returncode != 0:
        return None
    generated: GeneratedFiles = pickle.loads(ran.stdout)
    return generated


def first_failure(generated: GeneratedFiles, cache: LibraryCache, jobs: int) -> CoqFailure | None:
    """Compile the proofs with these generated files, and stop at the first that fails."""
    with TemporaryDirectory() as folder:
        workspace = Workspace(installed(), Path(folder), generated, cache)
        with closing(workspace.compile(workspace.needs(_PROOFS), jobs)) as compiled:
            for file in compiled:
                if failure := workspace.done[file].failure:
                    return failure
    return None


def fate_of(mutant: Mutant, cache: LibraryCache, jobs: int) -> Fate:
    generated = translate(mutant)
    if generated is None:
        return Fate.DOES_NOT_RUN
    if isinstance(generated[proving.GENERATED], CoqFailure):
        return Fate.REFUSED
    if first_failure(generated, cache, jobs):
        return Fate.BREAKS_A_PROOF
    return Fate.SURVIVES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=50, help="how many mutants to try")
    parser.add_argument("--jobs", type=int, default=2, help="files compiled at once")
    arguments = parser.parse_args()

    translated_files = set(sources.core().places.values())
    every = [mutant for mutant in mutants("") if mutant.file in translated_files]
    Random(0).shuffle(every)
    fates: Counter[Fate] = Counter()
    # With a cache of their own, the mutants share the files that do not depend on the Python.
    with TemporaryDirectory() as cache_folder:
        cache = LibraryCache(installed(), Path(cache_folder))
        _, unchanged = proving.translated()
        if failure := first_failure(unchanged, cache, arguments.jobs):
            print(f"The proofs fail without any mutation: {failure}")
            return 2
        for mutant in every[: arguments.sample]:
            fate = fate_of(mutant, cache, arguments.jobs)
            fates[fate] += 1
            print(f"{fate}: {mutant.file}: {mutant.change}", flush=True)
    counts = ", ".join(f"{fate}: {count}" for fate, count in fates.items())
    print(f"Tried {fates.total()} of {len(every)} mutants. {counts}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
