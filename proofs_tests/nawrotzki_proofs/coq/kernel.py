"""Run Coq on a copy of the library, in a folder that nothing else uses."""

import re
import subprocess
import time
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from nawrotzki_proofs.coq.cache import CacheEntry, LibraryCache
from nawrotzki_proofs.coq.failures import CoqFailure, compiler_failure, lister_failure
from nawrotzki_proofs.coq.provers import Prover
from nawrotzki_proofs.coq.theorems import THEORIES

SECONDS = 600  # the usual time limit for one file

# The files that a user's proofs import are in this folder. They go by their short names too.
USER_FOLDER = "User"
LIBRARY_PATH = ("-Q", ".", "Nawrotzki")
USER_PATH = ("-R", USER_FOLDER, f"Nawrotzki.{USER_FOLDER}")


@dataclass(frozen=True)
class Compiled:
    """The outcome of compiling one file. `failure` may be that of a file that it requires."""

    output: str = ""
    failure: CoqFailure | None = None
    seconds: float = 0


def theories() -> dict[str, str]:
    """Return the source of each file in `theories/`, by its path there."""
    paths = THEORIES.rglob("*.v")
    return {path.relative_to(THEORIES).as_posix(): path.read_text("utf-8") for path in paths}


class Workspace:
    """A folder of Coq files, with what each requires and the outcome of each that is compiled.

    The library is `theories/` together with the `generated` files. Only these may come from the
    cache. A file that is added later is always compiled. In place of its source a file may have a
    failure, which then counts as its outcome.
    """

    def __init__(
        self,
        prover: Prover,
        folder: Path,
        generated: Mapping[str, str | CoqFailure],
        cache: LibraryCache | None = None,
    ) -> None:
        self.prover = prover
        self.folder = folder
        self.done: dict[str, Compiled] = {}
        self._cache = cache
        self._sources: dict[str, str] = {}
        self._requires: dict[str, list[str]] = {}
        self._time_limits: dict[str, float] = {}
        self._fingerprints: dict[str, str] = {}
        self._running: set[subprocess.Popen[str]] = set()
        self._stopped = False

        (folder / USER_FOLDER).mkdir(exist_ok=True)
        library = {**theories(), **generated}
        self._library = frozenset(library)
        self.add(library)

    def add(self, files: Mapping[str, str | CoqFailure], seconds: float = SECONDS) -> None:
        """Write files that no earlier file requires. Coq gets `seconds` for each of them."""
        for file, source in files.items():
            if isinstance(source, CoqFailure):
                self.done[file] = Compiled(failure=source)
                self._sources[file] = ""
            else:
                self._sources[file] = source
            self._time_limits[file] = seconds
            path = self.folder / file
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(self._sources[file], "utf-8")

        requirements = self._list_requirements(list(files))
        for file in files:
            if isinstance(requirements, CoqFailure):
                self.done[file] = Compiled(failure=requirements)
                self._requires[file] = []
            else:
                self._requires[file] = requirements[file]

    def remove(self, files: Iterable[str]) -> None:
        """Forget these files, so that others can take their names."""
        for file in files:
            del self._sources[file], self._requires[file], self._time_limits[file]
            self.done.pop(file, None)
            for suffix in (".v", ".vo"):
                (self.folder / file).with_suffix(suffix).unlink(missing_ok=True)

    def needs(self, files: Iterable[str]) -> set[str]:
        """Return these files, and all that they require directly or indirectly."""
        found: set[str] = set()
        waiting = list(files)
        while waiting:
            file = waiting.pop()
            if file not in found:
                found.add(file)
                waiting += self._requires.get(file, [])
        return found

    def failure(self, files: Iterable[str]) -> CoqFailure | None:
        """Return the first failure among these files, which must all be done."""
        for file in files:
            if failure := self.done[file].failure:
                return failure
        return None

    def compile(self, files: Iterable[str], jobs: int) -> Generator[str, None, None]:
        """Compile the files, and yield each once it is in `done`.

        `files` must include everything that they require, as the result of `needs` does.
        """
        order = TopologicalSorter({file: self._requires.get(file, []) for file in sorted(files)})
        order.prepare()
        pending: dict[Future[Compiled], str] = {}
        with ThreadPoolExecutor(jobs) as pool:
            try:
                while order.is_active():
                    for file in order.get_ready():
                        pending[pool.submit(self._outcome, file)] = file
                    for future in wait(pending, return_when=FIRST_COMPLETED).done:
                        file = pending.pop(future)
                        self.done[file] = future.result()
                        order.done(file)
                        yield file
            except BaseException:  # An interrupt, or the caller has closed the generator.
                self._stopped = True
                for process in list(self._running):
                    process.kill()
                raise

    def _list_requirements(self, files: list[str]) -> dict[str, list[str]] | CoqFailure:
        """Ask `coqdep` which files of the workspace each of these requires directly."""
        listing = self._run([*self.prover.depend, *LIBRARY_PATH, *USER_PATH, *files], SECONDS)
        if listing.returncode != 0:
            return lister_failure({file: self._sources[file] for file in files}, listing.stderr)

        # The listing has rules for make, such as "A.vo A.glob: A.v B.vo C.vo".
        listed = listing.stdout.replace("./", "")
        rules = dict(re.findall(r"^(\S+\.v)o [^:\n]*:(.*)$", listed, re.MULTILINE))
        requirements = {}
        for file in files:
            required = set(re.findall(r"(\S+\.v)o\b", rules.get(file, ""))) - {file}
            requirements[file] = sorted(required & self._sources.keys())

        try:
            TopologicalSorter(requirements).prepare()
        except CycleError as error:
            circle = error.args[1]
            names = ", ".join(Path(file).name for file in circle[1:])
            return CoqFailure(circle[0], f"these files require each other in a circle: {names}")
        return requirements

    def _outcome(self, file: str) -> Compiled:
        """Compile one file or take it from the cache. The files that it requires are done."""
        if file in self.done:
            return self.done[file]
        if failure := self.failure(self._requires[file]):
            return Compiled(failure=failure)
        if self._cache is not None and file in self._library:
            return self._through_cache(file, self._cache)
        return self._run_compiler(file)

    def _through_cache(self, file: str, cache: LibraryCache) -> Compiled:
        required = [self._fingerprints[other] for other in self._requires[file]]
        key = cache.key(file, self._sources[file], required)
        compiled_file = (self.folder / file).with_suffix(".vo")
        entry = cache.load(key)
        if entry is None:
            outcome = self._run_compiler(file)
            if outcome.failure is not None:
                return outcome
            entry = CacheEntry(key, outcome.output, compiled_file.read_bytes())
            cache.store(entry)
        else:
            outcome = Compiled(entry.output)
            compiled_file.write_bytes(entry.compiled)
        self._fingerprints[file] = entry.fingerprint
        return outcome

    def _run_compiler(self, file: str) -> Compiled:
        command = [*self.prover.compile, "-q", "-noglob", *LIBRARY_PATH, *USER_PATH, file]
        start = time.monotonic()
        ran = self._run(command, self._time_limits[file])
        seconds = time.monotonic() - start
        if ran.returncode == 0:
            return Compiled(ran.stdout, None, seconds)
        errors = ran.stderr or f"Coq ended with code {ran.returncode}"
        return Compiled(ran.stdout, compiler_failure(file, self._sources[file], errors), seconds)

    def _run(self, command: list[str], seconds: float) -> subprocess.CompletedProcess[str]:
        """Run a command in the folder. A time-out is reported like any other error."""
        with subprocess.Popen(
            command,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            self._running.add(process)
            try:
                # A process that starts after an interrupt has missed the kill in `compile`.
                output, errors = process.communicate(timeout=0 if self._stopped else seconds)
            except subprocess.TimeoutExpired:
                return subprocess.CompletedProcess(
                    command, 1, "", f"a time-out after {seconds:g} s"
                )
            finally:
                process.kill()
                self._running.discard(process)
        return subprocess.CompletedProcess(command, process.returncode, output, errors)
