"""Which Coq or Rocq is installed, and whether the proofs are made for it."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

_FIRST, _BEYOND = (8, 16), (10, 0)
_NEEDED = "The method coq needs Coq 8.16 to 8.20 or Rocq 9, with the standard library"
_INSTALL = "On Debian 12 or later, install it with: apt-get install coq libcoq-stdlib"
_SECONDS = 120

# The commands that compile a file, and that list what it requires.
_COMMANDS = [(("coqc",), ("coqdep",)), (("rocq", "compile"), ("rocq", "dep"))]


class NoCoq(Exception):
    """No version that can check the proofs is installed."""


@dataclass(frozen=True)
class Prover:
    name: str  # such as "Coq 8.16.1"
    compile: tuple[str, ...]
    depend: tuple[str, ...]


def installed() -> Prover:
    """The first on the PATH that serves."""
    faults = []
    for folder in os.get_exec_path():
        for (compiler, *compiling), (lister, *listing) in _COMMANDS:
            first, second = shutil.which(compiler, path=folder), shutil.which(lister, path=folder)
            if first and (second := second or shutil.which(lister)):
                compile = (os.path.abspath(first), *compiling)
                try:
                    return Prover(_tried(compile), compile, (os.path.abspath(second), *listing))
                except (NoCoq, OSError, subprocess.TimeoutExpired) as fault:
                    faults.append(f"{first}: {fault}")
            elif first:
                faults.append(f"{first} has no {lister} beside it")
    cause = faults[0] if faults else "Neither coqc nor rocq is on the PATH"
    raise NoCoq(f"{_NEEDED}. {cause}. {_INSTALL}")


def _tried(compile: tuple[str, ...]) -> str:
    with TemporaryDirectory(prefix="nawrotzki-coq-") as folder:

        def run(*words: str) -> subprocess.CompletedProcess[str]:
            return subprocess.run(
                [*compile, *words],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_SECONDS,
            )

        found = re.search(r"version ((\d+)\.(\d+)[\w.+~-]*)", run("--version").stdout, re.ASCII)
        if not found:
            raise NoCoq("it does not tell its version")
        version = int(found[2]), int(found[3])
        name = f"{'Coq' if version < (9, 0) else 'Rocq'} {found[1]}"
        if not _FIRST <= version < _BEYOND:
            raise NoCoq(f"{name} is not supported")
        # From Rocq 9 on, the library is a package of its own.
        Path(folder, "Library.v").write_text("From Coq Require Bool.\n", "utf-8")
        if run("-q", "Library.v").returncode:
            raise NoCoq(f"{name} cannot load its standard library")
    return name
