"""The sources that an audit checks, as a project for an editor and for `make`."""

from collections.abc import Sequence
from pathlib import Path

from nawrotzki_proofs.coq import questions, signatures
from nawrotzki_proofs.coq.conjectures import Conjectures
from nawrotzki_proofs.coq.kernel import Failure, theories
from nawrotzki_proofs.coq.proving import GENERATED, translated
from nawrotzki_proofs.coq.theorems import Theorem
from nawrotzki_proofs.language.claiming import Claim

_OPTIONS = "-Q . Nawrotzki\n-arg -w -arg -deprecated,-notation-overridden\n"


class Untranslatable(Exception):
    """The core or a claim has no model."""


def files(theorems: Sequence[Theorem], file: str | None, claims: Sequence[Claim]) -> dict[str, str]:
    """`claims` are those of the user's `file`."""
    program, generated = translated()
    asked = [questions.about(theorem, program) for theorem in dict.fromkeys(theorems)]
    wanted = {x: generated[x] for x in (GENERATED, *signatures.FILES) if x in generated}
    if file and program:
        own = Conjectures(file, claims, program, skeleton=True)
        asked += own.questions.values()
        wanted |= own.files
    sources = theories()
    for name, text in (wanted | {question.file: question.text for question in asked}).items():
        if isinstance(text, Failure):
            raise Untranslatable(text.message)
        sources[name] = text
    return sources | {
        "_CoqProject": _OPTIONS + "".join(f"{name}\n" for name in sorted(sources)),
        "Makefile": Path(__file__).with_name("project.mk").read_text("utf-8"),
    }
