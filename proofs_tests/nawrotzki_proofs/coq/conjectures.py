"""Turn a file of a user's claims into goals, and pair each goal with the user's proof of it."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from textwrap import indent

from nawrotzki_proofs.coq import questions, sources
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.questions import CoqQuestion, WantedProof
from nawrotzki_proofs.coq.theorems import USERS, Theorem
from nawrotzki_proofs.coq.translator.goals import Goals
from nawrotzki_proofs.coq.translator.layout import coq_name
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.syntax import Refused
from nawrotzki_proofs.coq.user_proofs import PROOFS, USUAL_IMPORTS, UserProofs
from nawrotzki_proofs.language.claiming import Claim

GOALS = "Goals.v"

_LEAVES_OUT = "Whether any case meets the hypotheses, which the searches test."


class Conjectures:
    """The claims of one file, with their goals and the user's proofs.

    A claim that cannot be translated gets no goal, and the others do not suffer from it. `rejected`
    has claims that are to be treated in the same way, each with the reason.
    """

    def __init__(
        self,
        file: str,
        claims: Sequence[Claim],
        core: Program,
        rejected: Mapping[Claim, str] | None = None,
    ) -> None:
        self.proofs = UserProofs(file)
        self.left_out = dict(rejected or {})  # why each of these claims has no goal
        self._file = file
        self._goals = Goals(core)
        self._names = _theorem_names(claims)
        self._statements: dict[Claim, str] = {}
        for claim, name in self._names.items():
            if claim not in self.left_out:
                try:
                    self._statements[claim] = self._goals.add(name, claim)
                except Refused as refusal:
                    refusal.where = refusal.where or file
                    self.left_out[claim] = str(refusal)
            if claim in self.left_out:
                self._goals.add_placeholder(name, self.left_out[claim])

    @property
    def goals_source(self) -> str:
        """The text of Goals.v."""
        return self._goals.text

    def claim_at(self, line: int) -> Claim | None:
        """Return the claim whose goal, or one of whose functions, has this line of Goals.v."""
        name = self._goals.name_at(line)
        return next((claim for claim in self._statements if self._names[claim] == name), None)

    def question(self, claim: Claim) -> CoqQuestion:
        """Ask for the user's proof of a claim, or say why there is nothing to ask."""
        if obstacle := self._obstacle(claim):
            statement = self._statements.get(claim, "")
            return CoqQuestion(self._theorem(claim), statement, CoqFailure("", obstacle))
        return self._asking_for(claim)

    def project_files(self) -> dict[str, str]:
        """Return the files for an editor. A goal that has no proof yet gets an admitted one."""
        files = {GOALS: self.goals_source, **self.proofs.sources}
        for claim in self._statements:
            name = self._names[claim]
            if not self.proofs.mentions(name):
                files[PROOFS] += _admitted_proof(name)
            question = self._asking_for(claim)
            assert isinstance(question.text, str)
            files[question.file] = question.text
        return files

    def _theorem(self, claim: Claim) -> Theorem:
        layer = replace(USERS, scope="; ".join([USERS.scope, *_integer_ranges(claim)]))
        return Theorem(layer, self._names[claim], f"{claim.leaves_out} {_LEAVES_OUT}".strip())

    def _asking_for(self, claim: Claim) -> CoqQuestion:
        theorem = self._theorem(claim)
        wanted = WantedProof(theorem.name, f"Nawrotzki.Goals.{theorem.name}'goal", "Proofs")
        text = questions.source(theorem, ["Goals"], [wanted])
        return CoqQuestion(theorem, self._statements[claim], text)

    def _obstacle(self, claim: Claim) -> str:
        """Say why Coq need not be asked about this claim. The text is empty if it must be."""
        if claim in self.left_out:
            return self.left_out[claim]
        if not self.proofs.mentions(self._names[claim]):
            return self._how_to_start(claim)
        return self.proofs.name_clash or self.proofs.switched_off_check()

    def _how_to_start(self, claim: Claim) -> str:
        goal = indent(self._statements[claim], "    ")
        start = indent(USUAL_IMPORTS + _admitted_proof(self._names[claim]), "    ")
        return (
            f"there is no proof in {self.proofs.path}. The goal is\n\n{goal}\n\n"
            f"  Start with\n\n{start}\n"
            f"  To work on it in an editor: nawrotzki audit {self._file} --export DIR"
        )


def goal_texts(claims: Sequence[Claim]) -> dict[Claim, str | Refused]:
    """Return the goal of each claim of one file, or why it has none. This needs no Coq."""
    try:
        goals = Goals(sources.core())
    except Refused as refusal:
        return dict.fromkeys(claims, refusal)
    texts: dict[Claim, str | Refused] = {}
    for claim, name in _theorem_names(claims).items():
        try:
            texts[claim] = goals.add(name, claim)
        except Refused as refusal:
            texts[claim] = refusal
    return texts


def _integer_ranges(claim: Claim) -> list[str]:
    """Say what the goal makes of each parameter of type `int`, since it never takes every int."""
    ranges = []
    for name, parameter in claim.signature.items():
        if parameter.kind == "natural":
            ranges.append(f"{name} from 0")
        elif parameter.kind == "positive":
            ranges.append(f"{name} from 1")
        elif parameter.narrowed:
            ranges.append(f"{name} as every point")
    return ranges


def _theorem_names(claims: Sequence[Claim]) -> dict[Claim, str]:
    """Name each claim's theorem after its function, as far as Coq and the other claims allow."""
    names: dict[Claim, str] = {}
    for claim in claims:
        # A claim that was refused has no function, but its id is most likely that name.
        function_name = getattr(claim.body, "__name__", claim.id)
        name = re.sub(r"\W|^(?=\d)|^$", "_", function_name, flags=re.ASCII)
        while not _is_free(name, names.values()):
            name += "_"
        names[claim] = name
    return names


def _is_free(name: str, taken: Collection[str]) -> bool:
    is_reserved = name == "_" or coq_name(name) != name
    return not is_reserved and name not in taken


def _admitted_proof(name: str) -> str:
    return f"\nTheorem {name} : {name}'goal.\nProof.\n  unfold {name}'goal.\nAdmitted.\n"
