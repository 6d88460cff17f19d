"""Holds the generated text against Statements/: what each function promises, and each name.

`python -m nawrotzki_proofs.coq.signatures MODULE...` writes Statements/Signatures/MODULE.v anew.
"""

import re
import sys
from pathlib import PurePosixPath

from nawrotzki_proofs.coq import sources
from nawrotzki_proofs.coq.kernel import Failure
from nawrotzki_proofs.coq.theorems import THEORIES
from nawrotzki_proofs.coq.translator.functions import Signature, comment, laid_out
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.terms import atom

FILES = NAMES, AS_STATED = "Check/Names.v", "Check/Signatures.v"

_FOLDER = THEORIES / "Statements/Signatures"
_HEAD = """From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.
"""


def files(program: Program) -> dict[str, str | Failure]:
    return {AS_STATED: _as_stated(program), NAMES: _names(program)}


def doubt(failure: Failure, program: Program) -> str:
    """What a failure in one of `files` means, or nothing for any other failure."""
    name = failure.item.partition("'")[0]
    if failure.file not in (AS_STATED, NAMES) or name not in program.signatures:
        return ""
    signature = program.signatures[name]
    if failure.file == NAMES:
        return f"`{name}` of {signature.file} would capture a name of the statements. Rename it"
    return (
        f"the header, the contracts or the parts of the result of `{name}` of {signature.file} are "
        f"not those of Statements/Signatures/{_module(signature)}.v. If the change is meant, run "
        f"`python -m nawrotzki_proofs.coq.signatures {_module(signature)}` and read the difference"
    )


def draft(program: Program, module: str) -> str:
    own = {name: x for name, x in program.signatures.items() if _module(x) == module}
    if not own:
        raise ValueError(f"no translated module is called {module}")
    places = " and ".join(dict.fromkeys(x.file for x in own.values()))
    parts = [f"(** * What {places} promises, in the words of Clauses.v *)\n\n{_HEAD}"]
    for name, x in own.items():
        clauses = [
            f"{comment(c.description)}\n" * bool(c.description) + f"{c.word} {atom(c.text)}"
            for c in x.clauses
        ]
        parts.append(
            laid_out(f"Definition {name}'signature{x.binders} := {_listed(x, clauses)}.\n")
        )
    return parts[0] + "".join(f"\n{part}\n" for part in parts[1:])


def _module(signature: Signature) -> str:
    return PurePosixPath(signature.file).stem


def _listed(signature: Signature, clauses: list[str]) -> str:
    header = signature.header.replace('"', '""')
    return "[\n" + ";\n".join([f'def "{header}"', *clauses]) + "]"


def _as_stated(program: Program) -> str | Failure:
    """The other side of each equation is made of the names that the theorems are about."""
    paths = sorted(_FOLDER.glob("*.v"))
    lines = [_HEAD, *(f"Require Nawrotzki.Statements.Signatures.{x.stem}." for x in paths)]
    for path in paths:
        for name in re.findall(r"^Definition (\w+)'signature", path.read_text("utf-8"), re.M):
            if name not in program.signatures:
                return Failure("", f"Statements/Signatures/{path.name} has `{name}`, which is gone")
    for name, x in program.signatures.items():
        stated = f"Nawrotzki.Statements.Signatures.{_module(x)}.{name}'signature"
        found = _listed(x, [f"{c.word} ({c.name})" for c in x.clauses])
        found = f"fun{x.binders} => {found}" if x.binders else found
        lines.append(f"\nDefinition {name}'as_stated : {stated} =\n({found}) := eq_refl.")
    return "\n".join(lines) + "\n"


def _names(program: Program) -> str | Failure:
    """No generated name means anything yet, in all that a statement imports before Generated.v."""
    modules = {"Generated", *(path.stem for path in THEORIES.rglob("*.v"))}
    for name in program.records.keys() & modules:
        return Failure(NAMES, "", item=name)
    imports: dict[str, None] = {}
    for path in sorted(THEORIES.glob("Statements/**/*.v")):
        head = re.sub(r"\(\*.*?\*\)", "", path.read_text("utf-8"), flags=re.DOTALL)
        if before := re.search(r"\A(.*?(?:Import|Export)[\w. ]*) Generated\b", head, re.DOTALL):
            imports |= dict.fromkeys(re.split(r"(?<=\.)\s+", f"{before[1].strip()}."))
    asks = {name: f"Check @{x.name}" for name, x in program.functions.items()}
    asks |= {name: f"Print Module {name}" for name in program.records}
    asked = [f"Definition {name}'is_new := tt. Fail {ask}." for name, ask in asks.items()]
    return "\n".join([*imports, "", *asked, ""])


if __name__ == "__main__":
    for module in sys.argv[1:] or sys.exit(__doc__):
        text = draft(sources.core(), module)
        (_FOLDER / f"{module}.v").write_text(text, "utf-8")
