"""Find the installed Coq or Rocq, and check that the proofs are written for its version."""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

_OLDEST_VERSION = (8, 16)
_FIRST_ROCQ_VERSION = (9, 0)
_FIRST_UNKNOWN_VERSION = (10, 0)
_PROBE_SECONDS = 120

_NEEDED = "The method coq needs Coq 8.16 to 8.20 or Rocq 9, with the standard library"
_HOW_TO_INSTALL = "On Debian 12 or later, install it with: apt-get install coq libcoq-stdlib"

# For Coq and for Rocq: the command that compiles a file, and the one that lists what it requires.
_COMMANDS = [
    (("coqc",), ("coqdep",)),
    (("rocq", "compile"), ("rocq", "dep")),
]

# A compiled file records a digest of each library that it loaded. These load most of what the
# proofs use, so the compiled probe changes when the standard library does.
_PROBE = "From Coq Require ClassicalEpsilon Lra Reals String.\n"


class NoCoq(Exception):
    """No version of Coq or Rocq that can check the proofs is installed."""


@dataclass(frozen=True)
class Prover:
    """One installation of Coq or Rocq."""

    name: str  # such as "Coq 8.16.1"
    compile: tuple[str, ...]  # the command that compiles a file
    depend: tuple[str, ...]  # the command that lists what a file requires
    library_digest: str  # tells two builds of the standard library apart


def installed() -> Prover:
    """Return the first prover on the PATH that can check the proofs, or raise `NoCoq`."""
    faults = []
    for folder in os.get_exec_path():
        for compile_words, depend_words in _COMMANDS:
            compiler = shutil.which(compile_words[0], path=folder)
            if compiler is None:
                continue
            lister = shutil.which(depend_words[0], path=folder) or shutil.which(depend_words[0])
            if lister is None:
                faults.append(f"{compiler} has no {depend_words[0]} beside it")
                continue
            compile_command = (os.path.abspath(compiler), *compile_words[1:])
            depend_command = (os.path.abspath(lister), *depend_words[1:])
            try:
                return _probe(compile_command, depend_command)
            except (NoCoq, OSError, subprocess.TimeoutExpired) as fault:
                faults.append(f"{compiler}: {fault}")
    cause = faults[0] if faults else "Neither coqc nor rocq is on the PATH"
    raise NoCoq(f"{_NEEDED}. {cause}. {_HOW_TO_INSTALL}")


def _probe(compile_command: tuple[str, ...], depend_command: tuple[str, ...]) -> Prover:
    """Ask a compiler for its version, and have it load its standard library."""
    with TemporaryDirectory(prefix="nawrotzki-coq-") as folder:
        name = _supported_name(_run([*compile_command, "--version"], folder).stdout)
        # From Rocq 9 on, the standard library is a package of its own, and may be missing.
        Path(folder, "Probe.v").write_text(_PROBE, "utf-8")
        if _run([*compile_command, "-q", "Probe.v"], folder).returncode != 0:
            raise NoCoq(f"{name} cannot load its standard library")
        library_digest = hashlib.sha256(Path(folder, "Probe.vo").read_bytes()).hexdigest()
    return Prover(name, compile_command, depend_command, library_digest)


def _supported_name(version_output: str) -> str:
    """Read a name such as "Coq 8.16.1" from the output of `--version`, if it is supported."""
    found = re.search(r"version ((\d+)\.(\d+)[\w.+~-]*)", version_output, re.ASCII)
    if found is None:
        raise NoCoq("it does not tell its version")
    version = (int(found[2]), int(found[3]))
    product = "Coq" if version < _FIRST_ROCQ_VERSION else "Rocq"
    name = f"{product} {found[1]}"
    if not _OLDEST_VERSION <= version < _FIRST_UNKNOWN_VERSION:
        raise NoCoq(f"{name} is not supported")
    return name


def _run(command: Sequence[str], folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=_PROBE_SECONDS,
    )
