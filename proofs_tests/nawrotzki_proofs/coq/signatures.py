"""Check that the core promises what Statements/Signatures/ says that it promises.

A proof cannot notice that a contract was deleted, or that a default was changed. So each function's
header and contracts are also written down in a file that a reader can review, and Coq checks that
the generated text has exactly these. It also checks that no generated name hides a name that the
statements use.

`python -m nawrotzki_proofs.coq.signatures MODULE...` writes Statements/Signatures/MODULE.v anew.
MODULE is the last part of a module's name, such as `step` or `reach`.
"""

import re
import sys
from pathlib import PurePosixPath

from nawrotzki_proofs.coq import sources
from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.theorems import THEORIES
from nawrotzki_proofs.coq.translator.functions import Signature
from nawrotzki_proofs.coq.translator.layout import as_argument, comment, wrap_lines
from nawrotzki_proofs.coq.translator.program import Program

_NAMES_CHECK = "Check/Names.v"
_SIGNATURES_CHECK = "Check/Signatures.v"
FILES = (_NAMES_CHECK, _SIGNATURES_CHECK)

_FOLDER = THEORIES / "Statements/Signatures"
_HEAD = """From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.
"""
_STATED_FUNCTION = re.compile(r"^Definition (\w+)'signature", re.MULTILINE)
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)
# All of a file up to the word "Generated" in the command that imports it.
_BEFORE_GENERATED = re.compile(r"\A(.*?(?:Import|Export)[\w. ]*) Generated\b", re.DOTALL)


def files(program: Program) -> dict[str, str | CoqFailure]:
    """Return the Coq files that make the two checks, by their names."""
    return {_SIGNATURES_CHECK: _signatures_check(program), _NAMES_CHECK: _names_check(program)}


def doubt(failure: CoqFailure, program: Program) -> str:
    """Explain the failure of one of the two checks. Return "" for any other failure."""
    name = failure.item.partition("'")[0]
    if failure.file not in FILES or name not in program.signatures:
        return ""
    signature = program.signatures[name]
    if failure.file == _NAMES_CHECK:
        return f"`{name}` of {signature.file} would capture a name of the statements. Rename it"
    module = _module(signature)
    return (
        f"the header, the contracts or the parts of the result of `{name}` of {signature.file} are "
        f"not those of Statements/Signatures/{module}.v. If the change is meant, run "
        f"`python -m nawrotzki_proofs.coq.signatures {module}` and read the difference"
    )


def draft(program: Program, module: str) -> str:
    """Return the text of Statements/Signatures/`module`.v that matches the present Python."""
    signatures = {
        name: signature
        for name, signature in program.signatures.items()
        if _module(signature) == module
    }
    if not signatures:
        raise ValueError(f"no translated module is called {module}")
    # Two modules of one name, in different packages, share a file.
    places = " and ".join(dict.fromkeys(signature.file for signature in signatures.values()))
    text = f"(** * What {places} promises, in the words of Clauses.v *)\n\n{_HEAD}"
    for name, signature in signatures.items():
        clauses = []
        for clause in signature.clauses:
            written = f"{clause.word} {as_argument(clause.text)}"
            if clause.description:
                written = f"{comment(clause.description)}\n{written}"
            clauses.append(written)
        body = _clause_list(signature, clauses)
        definition = wrap_lines(f"Definition {name}'signature{signature.binders} := {body}.\n")
        text += f"\n{definition}\n"
    return text


def _module(signature: Signature) -> str:
    """Return the last part of the name of the module in which the function stands."""
    return PurePosixPath(signature.file).stem


def _clause_list(signature: Signature, clauses: list[str]) -> str:
    """Write the Gallina list of a function's Python header and these clauses."""
    header = signature.header.replace('"', '""')
    return "[\n" + ";\n".join([f'def "{header}"', *clauses]) + "]"


def _signatures_check(program: Program) -> str | CoqFailure:
    """Write one equation for each function, between its stated and its generated signature.

    The generated side is made of the very names that the theorems are about.
    """
    lines = [_HEAD]
    for path in sorted(_FOLDER.glob("*.v")):
        for name in _STATED_FUNCTION.findall(path.read_text("utf-8")):
            if name not in program.signatures:
                message = f"Statements/Signatures/{path.name} has `{name}`, which is gone"
                return CoqFailure("", message)
        lines.append(f"Require Nawrotzki.Statements.Signatures.{path.stem}.")

    for name, signature in program.signatures.items():
        stated = f"Nawrotzki.Statements.Signatures.{_module(signature)}.{name}'signature"
        clauses = [f"{clause.word} ({clause.name})" for clause in signature.clauses]
        generated = _clause_list(signature, clauses)
        if signature.binders:
            generated = f"fun{signature.binders} => {generated}"
        lines.append(f"\nDefinition {name}'as_stated : {stated} =\n({generated}) := eq_refl.")
    return "\n".join(lines) + "\n"


def _names_check(program: Program) -> str | CoqFailure:
    """Write a file that compiles only if no generated name has a meaning in the statements.

    Otherwise importing Generated.v would silently change what a statement says.
    """
    library_modules = {"Generated", *(path.stem for path in THEORIES.rglob("*.v"))}
    for name in program.records:
        if name in library_modules:  # A record becomes a module of its name.
            return CoqFailure(_NAMES_CHECK, "", item=name)

    lookups = {name: f"Check @{callee.name}" for name, callee in program.functions.items()}
    lookups |= {name: f"Print Module {name}" for name in program.records}
    # A failure is reported under the definition before it, so each lookup gets one of its own.
    checks = [f"Definition {name}'is_new := tt. Fail {lookup}." for name, lookup in lookups.items()]
    return "\n".join([*_commands_before_generated(), "", *checks, ""])


def _commands_before_generated() -> list[str]:
    """Return each command that some file of statements runs before it imports Generated.v."""
    commands = []
    for path in sorted(THEORIES.glob("Statements/**/*.v")):
        text = _COMMENT.sub("", path.read_text("utf-8"))
        if before := _BEFORE_GENERATED.search(text):
            commands += re.split(r"(?<=\.)\s+", f"{before[1].strip()}.")
    return list(dict.fromkeys(commands))


def main(modules: list[str]) -> None:
    """Write the signatures of these modules anew."""
    if not modules:
        sys.exit(__doc__)
    program = sources.core()
    for module in modules:
        (_FOLDER / f"{module}.v").write_text(draft(program, module), "utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
