"""A file of a user's claims: their goals, and the proofs in the file beside it."""

import re
from collections.abc import Sequence
from pathlib import Path
from textwrap import indent

from nawrotzki_proofs.coq import questions
from nawrotzki_proofs.coq.kernel import Failure
from nawrotzki_proofs.coq.questions import Question
from nawrotzki_proofs.coq.theorems import USERS, Theorem
from nawrotzki_proofs.coq.translator.expressions import coq_name
from nawrotzki_proofs.coq.translator.goals import Goals
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.terms import Refused
from nawrotzki_proofs.language.claiming import Claim

GOALS, PROOFS = "Goals.v", "Proofs.v"

_IMPORTS = "From Nawrotzki Require Import Library Goals.\n"
_LEAVES_OUT = "Whether any case meets the hypotheses, which the searches test."
# `Print Assumptions` lists a switched-off check only if the theorem used it. These need no use.
_SWITCH = re.compile(r"\bUnset\s+(Guard|Positivity|Universe)\s+Checking|\bbypass_check\b")


def beside(file: str) -> Path:
    return Path(file).with_suffix(".v")


class Conjectures:
    """With `skeleton`, a claim that has no proof gets an admitted one."""

    def __init__(
        self, file: str, claims: Sequence[Claim], core: Program, skeleton: bool = False
    ) -> None:
        self._file, self._skeleton, self._goals = file, skeleton, Goals(core)
        self.path = beside(file)
        exists = self.path.exists()
        self._proofs = self.path.read_text("utf-8-sig", "replace") if exists else _IMPORTS
        self.questions: dict[Claim, Question] = {}
        for claim in claims:
            self.questions[claim] = self._question(claim)
        self.files = {GOALS: self._goals.text, PROOFS: self._proofs}

    def _name(self, claim: Claim) -> str:
        """That of the claim's function, as far as Coq and the other claims allow."""
        name = re.sub(r"\W", "_", getattr(claim.body, "__name__", "_"), flags=re.ASCII)
        taken = {"_", *(question.theorem.name for question in self.questions.values())}
        while name in taken or coq_name(name) != name:
            name += "_"
        return name

    def _question(self, claim: Claim) -> Question:
        name = self._name(claim)
        theorem = Theorem(USERS, name, f"{claim.leaves_out} {_LEAVES_OUT}".strip())
        try:
            goal = self._goals.add(name, claim)
        except Refused as refusal:
            refusal.where = refusal.where or self._file
            return Question(theorem, "", Failure("", str(refusal)))
        if not re.search(rf"(?<![\w']){name}(?![\w'])", self._proofs):
            start = f"\nTheorem {name} : {name}'goal.\nProof.\n  unfold {name}'goal.\nAdmitted.\n"
            if not self._skeleton:
                return Question(theorem, goal, Failure("", self._how_to_start(goal, start)))
            self._proofs += start
        if not self._skeleton and (switch := _SWITCH.search(self._proofs)):
            off = f"{self.path} switches off a check of the kernel: {switch[0]}"
            return Question(theorem, goal, Failure("", off))
        asked = {name: (f"Nawrotzki.Goals.{name}'goal", "Proofs")}
        return Question(theorem, goal, questions.text(theorem, ["Goals"], asked))

    def _how_to_start(self, goal: str, start: str) -> str:
        return (
            f"there is no proof in {self.path}. The goal is\n\n{indent(goal, '    ')}\n\n"
            f"  Start with\n\n{indent(_IMPORTS + start, '    ')}\n"
            f"  To work on it in an editor: nawrotzki audit {self._file} --export DIR"
        )
