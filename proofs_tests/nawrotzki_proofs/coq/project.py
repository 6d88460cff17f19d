"""Gather the sources that an audit checks, as a project for an editor and for `make`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from nawrotzki_proofs.coq import questions, signatures
from nawrotzki_proofs.coq.conjectures import Conjectures
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.kernel import LIBRARY_PATH, USER_FOLDER, USER_PATH, theories
from nawrotzki_proofs.coq.proving import GENERATED, translated
from nawrotzki_proofs.coq.theorems import Theorem
from nawrotzki_proofs.language.claiming import Claim

_NO_WARNINGS = "-arg -w -arg -deprecated,-notation-overridden"


class Untranslatable(Exception):
    """No project can be made, because of a fault in the core or in the user's imports."""


@dataclass(frozen=True)
class Project:
    """The text of each file by its path, and by id the reason why a claim has no goal in them."""

    files: dict[str, str]
    left_out: dict[str, str]


def build(theorems: Sequence[Theorem], file: str | None, claims: Sequence[Claim]) -> Project:
    """Make the project that checks our `theorems`, and the `claims` of the user's `file`."""
    program, generated = translated()
    sources = theories() | _texts({GENERATED: generated[GENERATED]})
    assert program is not None  # Otherwise Generated.v has no text.
    sources |= _texts({name: generated[name] for name in signatures.FILES})
    asked = [questions.about(theorem, program) for theorem in theorems]
    sources |= _texts({question.file: question.text for question in asked})

    left_out = {}
    if file is not None:
        conjectures = Conjectures(file, claims, program)
        if conjectures.proofs.name_clash:
            raise Untranslatable(conjectures.proofs.name_clash)
        sources |= conjectures.project_files()
        left_out = {claim.id: reason for claim, reason in conjectures.left_out.items()}

    makefile = Path(__file__).with_name("project.mk").read_text("utf-8")
    return Project(sources | {"_CoqProject": _coq_project(sources), "Makefile": makefile}, left_out)


def _texts(sources: Mapping[str, str | CoqFailure]) -> dict[str, str]:
    """Return the sources as they are, unless one of them could not be generated."""
    texts = {}
    for name, source in sources.items():
        if isinstance(source, CoqFailure):
            raise Untranslatable(source.message)
        texts[name] = source
    return texts


def _coq_project(source_files: Iterable[str]) -> str:
    """Write the file from which an editor and the Makefile learn the options and the sources."""
    names = sorted(source_files)
    load_path = " ".join(LIBRARY_PATH)
    if any(name.startswith(f"{USER_FOLDER}/") for name in names):
        load_path += " " + " ".join(USER_PATH)
    return "\n".join([load_path, _NO_WARNINGS, *names]) + "\n"
