"""Running Coq on a copy of the theories, in a folder that nothing else uses."""

import re
import subprocess
import time
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from nawrotzki_proofs.coq.provers import Prover
from nawrotzki_proofs.coq.theorems import THEORIES

SECONDS = 600  # for one file

_ROOT = ("-Q", ".", "Nawrotzki")


@dataclass(frozen=True)
class Failure:
    """`item` is the lemma or definition that holds the line, and `text` is its source."""

    file: str
    message: str
    line: int = 0
    item: str = ""
    text: str = ""


@dataclass(frozen=True)
class Compiled:
    """`failure` may be that of a file that this one needs."""

    output: str = ""
    failure: Failure | None = None
    seconds: float = 0


def theories() -> dict[str, str]:
    paths = THEORIES.rglob("*.v")
    return {path.relative_to(THEORIES).as_posix(): path.read_text("utf-8") for path in paths}


class Workspace:
    """Only sources are copied in, so each verdict comes from the kernel in this run."""

    def __init__(
        self, prover: Prover, folder: Path, generated: Mapping[str, str | Failure]
    ) -> None:
        self.prover, self.folder, self.done = prover, folder, dict[str, Compiled]()
        self._requires: dict[str, list[str]] = {}
        self._running: set[subprocess.Popen[str]] = set()
        self._stopped = False
        self.add({**theories(), **generated})

    def add(self, files: Mapping[str, str | Failure]) -> None:
        """Files that none of the earlier ones requires."""
        for file, text in files.items():
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file).write_text(text if isinstance(text, str) else "", "utf-8")
            if isinstance(text, Failure):
                self.done[file] = Compiled(failure=text)
        code, listed, errors = self._run([*self.prover.depend, *_ROOT, *files])
        if code:
            self.done |= {x: Compiled(failure=self._located(x, errors)) for x in files}
        direct = dict(re.findall(r"^(\S+\.v)o [^:\n]*:(.*)$", listed.replace("./", ""), re.M))
        known = {*self._requires, *files}
        for file in files:
            found = re.findall(r"(\S+\.v)o\b", direct.get(file, ""))
            self._requires[file] = [x for x in found if x in known and x != file]

    def remove(self, files: Iterable[str]) -> None:
        for file in files:
            del self._requires[file]
            self.done.pop(file, None)
            for suffix in (".v", ".vo"):
                (self.folder / file).with_suffix(suffix).unlink(missing_ok=True)

    def needs(self, files: Iterable[str]) -> set[str]:
        """These files, and all that they require."""
        found, waiting = set[str](), list(files)
        while waiting:
            if (file := waiting.pop()) not in found:
                found.add(file)
                waiting += self._requires.get(file, [])
        return found

    def failure(self, files: Iterable[str]) -> Failure | None:
        """The first among these files, which are done."""
        return next(filter(None, (self.done[file].failure for file in files)), None)

    def compile(self, files: Iterable[str], jobs: int) -> Generator[str, None, None]:
        """Yields each file once it is in `done`. With a file, `files` holds all that it needs."""
        graph = {file: self._requires.get(file, []) for file in sorted(files)}
        order, pending = TopologicalSorter(graph), dict[Future[Compiled], str]()
        order.prepare()
        with ThreadPoolExecutor(jobs) as pool:
            try:
                while order.is_active():
                    pending |= {pool.submit(self._one, f, graph[f]): f for f in order.get_ready()}
                    for future in wait(pending, return_when=FIRST_COMPLETED).done:
                        file = pending.pop(future)
                        self.done[file] = future.result()
                        order.done(file)
                        yield file
            except BaseException:
                self._stopped = True
                for process in list(self._running):
                    process.kill()
                raise

    def _one(self, file: str, needs: list[str]) -> Compiled:
        if file in self.done:
            return self.done[file]
        if failure := self.failure(needs):
            return Compiled(failure=failure)
        start = time.monotonic()
        code, output, errors = self._run([*self.prover.compile, "-q", "-noglob", *_ROOT, file])
        failure = self._located(file, errors or f"Coq ended with code {code}") if code else None
        return Compiled(output, failure, time.monotonic() - start)

    def _run(self, command: list[str]) -> tuple[int, str, str]:
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, cwd=self.folder, stdout=pipe, stderr=pipe, encoding="utf-8", errors="replace"
        ) as process:
            self._running.add(process)
            try:
                output, errors = process.communicate(timeout=0 if self._stopped else SECONDS)
            except subprocess.TimeoutExpired:
                return 1, "", f"a time-out after {SECONDS} s"
            finally:
                process.kill()
                self._running.discard(process)
        return process.returncode, output, errors

    def _located(self, file: str, errors: str) -> Failure:
        found = re.search(r'File "[^\n]*", line (\d+)[^\n]*\nError:(.*)', errors, re.DOTALL)
        message = " ".join((found[2] if found else errors).split())
        message = message if len(message) <= 200 else f"… {message[-200:]}"
        if not found:
            return Failure(file, message)
        above = (self.folder / file).read_text("utf-8").splitlines()[: int(found[1])]
        for start in reversed(range(len(above))):
            if item := re.match(r" *(?:Lemma|Theorem|Example|Definition) ([\w']+)", above[start]):
                return Failure(file, message, len(above), item[1], "\n".join(above[start:]))
        return Failure(file, message, len(above))
