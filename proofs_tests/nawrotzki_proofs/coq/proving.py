"""Run the Coq method: translate the Python, check the proofs, and read what each rests on."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from nawrotzki_proofs.coq import agreement, questions, signatures, sources
from nawrotzki_proofs.coq.cache import users_cache
from nawrotzki_proofs.coq.conjectures import GOALS, Conjectures
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.kernel import SECONDS, Compiled, Workspace
from nawrotzki_proofs.coq.provers import installed
from nawrotzki_proofs.coq.questions import CoqQuestion
from nawrotzki_proofs.coq.theorems import USERS, Checked, Theorem
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.syntax import Refused
from nawrotzki_proofs.coq.user_proofs import PROOFS
from nawrotzki_proofs.language.claiming import Claim

GENERATED = "Generated.v"

# Shows progress. It takes the files as they get done, a title and their number, and yields them.
Watch = Callable[[Iterable[str], str, int], Iterable[str]]


def translated() -> tuple[Program | None, dict[str, str | CoqFailure]]:
    """Translate the installed core, and return it with the files that are generated from it.

    If that fails, there is no program, and the reason stands in the place of Generated.v.
    """
    try:
        program = sources.core()
        files = {GENERATED: program.text, **signatures.files(program), **agreement.files(program)}
    except Refused as refusal:
        return None, {GENERATED: CoqFailure("", str(refusal))}
    except Exception as error:  # Each module of the core is imported, and any of them may raise.
        return None, {GENERATED: CoqFailure("", f"cannot translate the core: {error!r}")}
    return program, files


def _unwatched(files: Iterable[str], title: str, total: int) -> Iterable[str]:
    return files


def check(
    theorems: Sequence[Theorem],
    files: Mapping[str, Sequence[Claim]],
    jobs: int,
    watch: Watch = _unwatched,
    *,
    use_cache: bool = True,
    seconds: float | None = None,
) -> dict[Theorem | Claim, Checked]:
    """Check our `theorems`, and the user's proofs of the claims in each of the `files`.

    With `use_cache`, the compiled library is read from the user's cache and kept there. `seconds`
    limits the time that Coq may spend on each of the user's own files.
    """
    prover = installed()
    program, generated = translated()
    cache = users_cache(prover) if use_cache else None
    results: dict[Theorem | Claim, Checked] = {}
    with TemporaryDirectory(prefix="nawrotzki-coq-") as folder:
        workspace = Workspace(prover, Path(folder), generated, cache)
        checker = _ProofChecker(workspace, program, jobs, watch)
        for checked in checker.check_theorems(theorems):
            results[checked.theorem] = checked
        for file, claims in files.items():
            answers = checker.check_claims(file, claims, SECONDS if seconds is None else seconds)
            results.update(zip(claims, answers, strict=True))
    return results


class _ProofChecker:
    """Puts questions to Coq in one workspace, so that no file of the library is compiled twice."""

    def __init__(
        self, workspace: Workspace, program: Program | None, jobs: int, watch: Watch
    ) -> None:
        self._workspace = workspace
        self._program = program
        self._jobs = jobs
        self._watch = watch
        self._users_paths: Mapping[str, Path] = {}  # of the user's files that are in the workspace

    def check_theorems(self, theorems: Sequence[Theorem]) -> list[Checked]:
        """Check these theorems of ours, each once."""
        unique = dict.fromkeys(theorems)
        return self._answers([questions.about(theorem, self._program) for theorem in unique])

    def check_claims(self, file: str, claims: Sequence[Claim], seconds: float) -> list[Checked]:
        """Check the user's proofs of the claims of one file, and return a result for each."""
        if self._program is None:
            failure = self._workspace.done[GENERATED].failure
            assert failure is not None
            prover = self._workspace.prover.name
            return [Checked(Theorem(USERS, "claim"), "", failure.message, prover=prover)] * len(
                claims
            )

        conjectures = self._add_goals(file, claims, self._program)
        self._users_paths = conjectures.proofs.paths
        self._workspace.add(conjectures.proofs.sources, seconds)
        answers = self._answers([conjectures.question(claim) for claim in claims])
        self._workspace.remove([GOALS, *conjectures.proofs.sources])
        self._users_paths = {}
        return answers

    def _add_goals(self, file: str, claims: Sequence[Claim], program: Program) -> Conjectures:
        """Add Goals.v. A goal that Coq rejects is left out, so that it blocks no other."""
        rejected: dict[Claim, str] = {}
        while True:
            conjectures = Conjectures(file, claims, program, rejected)
            self._workspace.add({GOALS: conjectures.goals_source})
            if not any(isinstance(conjectures.question(claim).text, str) for claim in claims):
                return conjectures  # There is no proof to check, so nothing needs compiling.
            self._build([GOALS], "goals")
            failure = self._workspace.failure([GOALS])
            if failure is None or failure.file != GOALS:
                return conjectures
            culprit = conjectures.claim_at(failure.line)
            if culprit is None:
                return conjectures
            rejected[culprit] = f"Coq does not accept the translated claim: {failure.message}"
            self._workspace.remove([GOALS])

    def _answers(self, asked: Sequence[CoqQuestion]) -> list[Checked]:
        """Compile the questions with all that they need, and judge each answer."""
        if not asked:
            return []
        workspace = self._workspace
        files = [question.file for question in asked]
        workspace.add({question.file: question.text for question in asked})
        self._check_signatures(files)
        still_open = {file for file in files if file not in workspace.done}
        self._build(workspace.needs(still_open) - still_open, "proofs")
        self._build(still_open, "assumptions")
        answers = [self._judge(question) for question in asked]
        workspace.remove(files)
        return answers

    def _check_signatures(self, question_files: Sequence[str]) -> None:
        """Fail each question about the code, if the core does not promise what it is stated to."""
        workspace = self._workspace
        about_code = [file for file in question_files if GENERATED in workspace.needs([file])]
        if self._program is None or not about_code:
            return
        self._build(signatures.FILES, "signatures")
        if failure := workspace.failure(signatures.FILES):
            for file in about_code:
                workspace.done[file] = Compiled(failure=failure)

    def _build(self, targets: Iterable[str], title: str) -> None:
        needed = self._workspace.needs(targets)
        for _ in self._watch(self._workspace.compile(needed, self._jobs), title, len(needed)):
            pass  # The files are compiled as the loop asks for them.

    def _judge(self, question: CoqQuestion) -> Checked:
        """Read the answer to a question that is done."""
        theorem, done = question.theorem, self._workspace.done
        needed = self._workspace.needs([question.file])
        seconds = sum(done[file].seconds for file in needed if file in done)
        listed = questions.assumptions(done[question.file].output)
        doubt = self._doubt(question, listed)
        allowed = questions.allowed_axioms(theorem)
        axioms = sorted(allowed.get(name, name) for name in listed or [])
        return Checked(
            theorem,
            question.statement,
            f"{theorem}: {doubt}" if doubt else "",
            tuple(axioms),
            seconds,
            self._workspace.prover.name,
        )

    def _doubt(self, question: CoqQuestion, listed: Sequence[str] | None) -> str:
        """Say why the theorem does not count as proved. The text is empty if it does count."""
        if failure := self._workspace.done[question.file].failure:
            is_users_theorem = question.theorem.layer.folder == USERS.folder
            if is_users_theorem and failure.file == question.file:
                return self._describe_wrong_theorem(question.theorem.name, failure)
            return self._describe(failure)
        if listed is None:
            return "Coq did not say what it rests on"
        allowed = questions.allowed_axioms(question.theorem)
        if unexpected := [name for name in listed if name not in allowed]:
            about = self._functions_concerned(unexpected[0].rpartition(".")[2], "")
            return f"it rests on {', '.join(unexpected)}{about}, which nothing proves"
        if self._program is not None and GENERATED in self._workspace.needs([question.file]):
            return self._doubt_about_the_model(self._program)
        return ""

    def _doubt_about_the_model(self, program: Program) -> str:
        """Run the model beside Python. This is slow, so it waits until some proof stands."""
        if agreement.FILE not in self._workspace.done:
            self._build([agreement.FILE], "the model beside Python")
        comparison = self._workspace.done[agreement.FILE]
        if comparison.failure is not None:
            return self._describe(comparison.failure)
        return agreement.doubt(comparison.output, program) or sources.doubt()

    def _describe_wrong_theorem(self, name: str, failure: CoqFailure) -> str:
        path = self._users_paths[PROOFS]
        return f"Coq does not accept {name} of {path} as a proof of {name}'goal: {failure.message}"

    def _describe(self, failure: CoqFailure) -> str:
        """Put a failure into words: the lemma, the place, and Coq's complaint."""
        if not failure.file:
            return failure.message
        if self._program is not None and (meaning := signatures.doubt(failure, self._program)):
            return meaning
        if failure.file in self._users_paths:
            place = failure.place(str(self._users_paths[failure.file]))
            about = ""
        else:
            place = failure.place(failure.file)
            about = self._functions_concerned(failure.item, failure.text)
        if failure.item:
            place = f"{failure.item}{about} in {place}"
        return f"Coq does not accept {place}: {failure.message}"

    def _functions_concerned(self, lemma: str, lemma_source: str) -> str:
        """Name the Python functions that a lemma is about, in a remark to follow the lemma's name.

        A lemma about one function starts with the name of that function. Any other lemma is taken
        to be about the functions that it mentions.
        """
        if self._program is None:
            return ""
        places = self._program.places
        prefixes = [function for function in places if re.match(rf"{function}($|['_])", lemma)]
        if prefixes:
            functions = [max(prefixes, key=len)]
        else:
            words = set(re.findall(r"\w+", lemma_source)) - {"S"}  # In Coq, S is the successor.
            functions = [function for function in places if function in words]
        if not functions:
            return ""
        listed = ", ".join(f"`{function}` of {places[function]}" for function in functions)
        return f" (about {listed})"
