"""The Coq method: translate the Python, check the proofs, and read what each theorem rests on."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from nawrotzki_proofs.coq import agreement, questions, signatures, sources
from nawrotzki_proofs.coq.conjectures import PROOFS, Conjectures
from nawrotzki_proofs.coq.kernel import Compiled, Failure, Workspace
from nawrotzki_proofs.coq.provers import installed
from nawrotzki_proofs.coq.questions import Question
from nawrotzki_proofs.coq.theorems import USERS, Checked, Theorem
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.terms import Refused
from nawrotzki_proofs.language.claiming import Claim

GENERATED = "Generated.v"
_CLOSED = "Closed under the global context"

Watch = Callable[[Iterable[str], str, int], Iterable[str]]


def translated() -> tuple[Program | None, dict[str, str | Failure]]:
    """The installed core, and the files that are generated from it."""
    try:
        program = sources.core()
        return program, {GENERATED: program.text} | signatures.files(program) | agreement.files(
            program
        )
    except Refused as refusal:
        return None, {GENERATED: Failure("", str(refusal))}
    except Exception as error:  # Each module of the core is imported, and any may raise.
        return None, {GENERATED: Failure("", f"cannot translate the core: {error!r}")}


def check(
    theorems: Sequence[Theorem],
    files: Mapping[str, Sequence[Claim]],
    jobs: int,
    watch: Watch = lambda files, *_: files,
) -> dict[Theorem | Claim, Checked]:
    """Our theorems, and the claims of each of a user's files."""
    prover, (program, generated) = installed(), translated()
    with TemporaryDirectory(prefix="nawrotzki-coq-") as folder:
        session = _Session(Workspace(prover, Path(folder), generated), program, jobs, watch)
        asked = [questions.about(theorem, program) for theorem in dict.fromkeys(theorems)]
        found: dict[Theorem | Claim, Checked] = {x.theorem: x for x in session.answers(asked)}
        for file, claims in files.items():
            found |= zip(claims, session.users(file, claims), strict=True)
        return found


@dataclass
class _Session:
    space: Workspace
    program: Program | None
    jobs: int
    watch: Watch
    users_proofs: str = PROOFS  # what the user calls that file

    def users(self, file: str, claims: Sequence[Claim]) -> list[Checked]:
        if self.program is None:
            doubt = self._broken(self.space.done[GENERATED].failure)
            unnamed = Theorem(USERS, "claim")
            return [Checked(unnamed, "", doubt, prover=self.space.prover.name)] * len(claims)
        own = Conjectures(file, claims, self.program)
        self.users_proofs = str(own.path)
        for name, text in own.files.items():
            self.space.add({name: text})
        answers = self.answers([*own.questions.values()])
        self.space.remove(own.files)
        return answers

    def answers(self, asked: Sequence[Question]) -> list[Checked]:
        if not asked:
            return []
        space, files = self.space, [question.file for question in asked]
        space.add({question.file: question.text for question in asked})
        on_code = {file for file in files if GENERATED in space.needs([file])}
        if self.program and on_code:
            self._build(signatures.FILES, "signatures")
            # Proofs about a core that promises something else are not worth their time.
            if failure := space.failure(signatures.FILES):
                space.done |= dict.fromkeys(on_code, Compiled(failure=failure))
        proofs = {file: space.needs([file]) - {file} for file in files if file not in space.done}
        self._build(set().union(*proofs.values()), "proofs")
        self._build(proofs, "assumptions")
        answers = [self._verdict(question) for question in asked]
        space.remove(files)
        return answers

    def _build(self, targets: Iterable[str], doing: str) -> None:
        needed = self.space.needs(targets)
        deque(self.watch(self.space.compile(needed, self.jobs), doing, len(needed)), 0)

    def _verdict(self, question: Question) -> Checked:
        theorem, done = question.theorem, self.space.done
        needed, axioms = self.space.needs([question.file]), assumptions(done[question.file].output)
        doubt = ""
        if failure := done[question.file].failure:
            doubt = self._broken(failure)
        elif axioms is None:
            doubt = "Coq did not say what it rests on"
        elif unexpected := [name for name in axioms if name not in theorem.layer.allowed]:
            about = _about(unexpected[0].split(".")[-1], "", self.program)
            doubt = f"it rests on {', '.join(unexpected)}{about}, which nothing proves"
        elif self.program and GENERATED in needed:
            doubt = self._disagreement(self.program)
        return Checked(
            theorem,
            question.statement,
            doubt and f"{theorem}: {doubt}",
            (*(axioms or ()),),
            sum(done[file].seconds for file in needed & done.keys()),
            self.space.prover.name,
        )

    def _disagreement(self, program: Program) -> str:
        """The model is run beside Python only once some proof about it stands."""
        if agreement.FILE not in self.space.done:
            self._build([agreement.FILE], "the model beside Python")
        runs = self.space.done[agreement.FILE]
        if runs.failure:
            return self._broken(runs.failure)
        return agreement.doubt(runs.output, program) or sources.doubt()

    def _broken(self, failure: Failure | None) -> str:
        if failure is None or not failure.file:
            return failure.message if failure else ""
        if self.program and (meaning := signatures.doubt(failure, self.program)):
            return meaning
        file = self.users_proofs if failure.file == PROOFS else failure.file
        place = f"{file}, line {failure.line}" if failure.line else file
        about = _about(failure.item, failure.text, self.program) * (failure.file != PROOFS)
        what = f"{failure.item}{about} in " * bool(failure.item)
        return f"Coq does not accept {what}{place}: {failure.message}"


def assumptions(output: str) -> list[str] | None:
    """What `Print Assumptions` lists: axioms, and checks that were switched off."""
    first, *others = output.strip().splitlines() or [""]
    names = sorted(line.split()[0] for line in others if line[:1].strip())
    return names if first == ("Axioms:" if names else _CLOSED) else None


def _about(item: str, text: str, program: Program | None) -> str:
    """A lemma about a function starts with its name. Failing that, its text mentions it."""
    places = program.places if program else {}
    starts = [f for f in places if re.match(rf"{f}($|['_])", item)]
    words = set(re.findall(r"\w+", text)) - {"S"}
    names = [max(starts, key=len)] if starts else [f for f in places if f in words]
    listed = ", ".join(f"`{name}` of {places[name]}" for name in names)
    return f" (about {listed})" if listed else ""
