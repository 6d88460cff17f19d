"""The Coq method: translate the Python, check the proofs, and read what each theorem rests on."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from nawrotzki_proofs.coq import agreement, signatures, sources
from nawrotzki_proofs.coq.kernel import Compiled, Failure, Workspace, require_coq
from nawrotzki_proofs.coq.theorems import CLASSICAL, CONTRACTS, Checked, Theorem, home
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.terms import Refused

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
    theorems: Sequence[Theorem], jobs: int, watch: Watch = lambda files, *_: files
) -> dict[Theorem, Checked]:
    require_coq()
    program, generated = translated()
    files = {theorem: f"Check/{theorem.layer.folder}_{theorem.name}.v" for theorem in theorems}
    generated |= {file: _question(theorem, program) for theorem, file in files.items()}
    with TemporaryDirectory(prefix="nawrotzki-coq-") as folder:
        space = Workspace(Path(folder), generated)

        def build(targets: Iterable[str], doing: str) -> None:
            deque(watch(space.compile(needed := space.needs(targets), jobs), doing, len(needed)), 0)

        on_code = [file for file in files.values() if GENERATED in space.needs([file])]
        if program and on_code:
            build(signatures.FILES, "signatures")
            # Proofs about a core that promises something else are not worth their time.
            if failure := space.failure(signatures.FILES):
                space.done |= dict.fromkeys(on_code, Compiled(failure=failure))
        proofs = {f: space.needs([f]) - {f} for f in files.values() if f not in space.done}
        build(set().union(*proofs.values()), "proofs")
        # The model is run beside Python only if some proof about it stands.
        standing = [file for file, needed in proofs.items() if not space.failure(needed)]
        build([*[agreement.FILE] * bool({*standing} & {*on_code}), *proofs], "assumptions")
        return {theorem: _verdict(theorem, space, file, program) for theorem, file in files.items()}


def _question(theorem: Theorem, program: Program | None) -> str:
    """Nothing is imported and each name is in full, so no proof can change what is asked.

    What an example must be is computed before any file of proofs is loaded.
    """
    name, folder = theorem.name, theorem.layer.folder
    if theorem == CONTRACTS:
        stating, obligations = "Generated", program.obligations if program else []
        proved = {x.name: (f"{x.name}'holds", home(x.name, "Code")) for x in obligations}
        firsts = [x for x in obligations if x.name.endswith("'ensures_1")]
        examples = {f"{x.function}'example": f"{x.name}'holds" for x in firsts}
    else:
        stating = f"Statements.{theorem.layer.statements}"
        proved = {name: (name, f"{folder}.{theorem.layer.proofs}")}
        examples = {f"{name}_example": name}
    asked = {x: (f"Nawrotzki.{stating}.{goal}", module) for x, (goal, module) in proved.items()}
    asked |= {x: (f"{x}'type", home(x, folder, "Code")) for x in examples}
    # These come last, so that the short name of an allowed axiom can only mean Coq's own.
    libraries = sorted({axiom.split(".")[0] for axiom in CLASSICAL if theorem.layer.allowed})
    return "\n".join(
        [
            f"Require Nawrotzki.Statements.Instances Nawrotzki.{stating}.",
            *(
                f"Definition {x}'type : Prop :=\n"
                f"  ltac:(Nawrotzki.Statements.Instances.for_each_part Nawrotzki.{stating}.{goal})."
                for x, goal in examples.items()
            ),
            *dict.fromkeys(f"Require Nawrotzki.{module}." for _, module in asked.values()),
            *(f"From Coq Require {library}." for library in libraries),
            *(f"Definition {x} : {t} := Nawrotzki.{m}.{x}." for x, (t, m) in asked.items()),
            f"Definition together := ({', '.join(['tt', *asked])}).",
            "Print Assumptions together.\n",
        ]
    )


def assumptions(output: str) -> list[str] | None:
    """What `Print Assumptions` lists: axioms, and checks that were switched off."""
    first, *others = output.strip().splitlines() or [""]
    names = sorted(line.split()[0] for line in others if line[:1].strip())
    return names if first == ("Axioms:" if names else _CLOSED) else None


def _verdict(theorem: Theorem, space: Workspace, file: str, program: Program | None) -> Checked:
    needed, axioms = space.needs([file]), assumptions(space.done[file].output)
    doubt = ""
    if failure := space.done[file].failure:
        doubt = _broken(failure, program)
    elif axioms is None:
        doubt = "Coq did not say what it rests on"
    elif unexpected := [name for name in axioms if name not in theorem.layer.allowed]:
        about = _about(unexpected[0].split(".")[-1], "", program)
        doubt = f"it rests on {', '.join(unexpected)}{about}, which nothing proves"
    elif program and GENERATED in needed:
        runs = space.done[agreement.FILE]
        failure = runs.failure
        doubt = _broken(failure, program) if failure else agreement.doubt(runs.output, program)
        doubt = doubt or sources.doubt()
    statement = _contracts(program) if theorem == CONTRACTS else theorem.statement
    seconds = sum(space.done[x].seconds for x in needed & space.done.keys())
    return Checked(theorem, statement, doubt and f"{theorem}: {doubt}", (*(axioms or ()),), seconds)


def _broken(failure: Failure, program: Program | None) -> str:
    if not failure.file:
        return failure.message
    if program and (meaning := signatures.doubt(failure, program)):
        return meaning
    place = f"{failure.file}, line {failure.line}" if failure.line else failure.file
    what = f"{failure.item}{_about(failure.item, failure.text, program)} in " * bool(failure.item)
    return f"Coq does not accept {what}{place}: {failure.message}"


def _about(item: str, text: str, program: Program | None) -> str:
    """A lemma about a function starts with its name. Failing that, its text mentions it."""
    places = program.places if program else {}
    starts = [f for f in places if re.match(rf"{f}($|['_])", item)]
    words = set(re.findall(r"\w+", text)) - {"S"}
    names = [max(starts, key=len)] if starts else [f for f in places if f in words]
    listed = ", ".join(f"`{name}` of {places[name]}" for name in names)
    return f" (about {listed})" if listed else ""


def _contracts(program: Program | None) -> str:
    """For each function, its contracts in words and the theorems that the translator stated."""
    return "\n\n".join(
        f"(* {x.function}: {x.description} *)\n{x.statement}"
        for x in (program.obligations if program else [])
    )
