"""Write the files that ask Coq whether a proof has the type of its statement, and read the answer.

Such a file imports none of the proofs and gives each name in full, so no proof can change what is
asked. It ends with `Print Assumptions`, which lists all that the proof rests on.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nawrotzki_proofs.coq.failures import CoqFailure
from nawrotzki_proofs.coq.theorems import CONTRACTS, Theorem, home
from nawrotzki_proofs.coq.translator.program import Program

_NO_ASSUMPTIONS = "Closed under the global context"


class CoqQuestion(NamedTuple):
    """The file that asks for one theorem."""

    theorem: Theorem
    statement: str  # as the report shows it
    text: str | CoqFailure  # the file's source, or the reason why there is nothing to ask

    @property
    def file(self) -> str:
        """The path of the file in the workspace."""
        return f"Check/{self.theorem.layer.folder}_{self.theorem.name}.v"


class WantedProof(NamedTuple):
    """The module `module` must have a proof called `name`, whose type is `proposition`."""

    name: str
    proposition: str
    module: str


def about(theorem: Theorem, program: Program | None) -> CoqQuestion:
    """Ask for one of our theorems and for its example. `program` is the translated core."""
    if theorem == CONTRACTS:
        return _about_contracts(program)
    name, layer = theorem.name, theorem.layer
    stated_in = f"Statements.{layer.statements}"
    proposition = f"Nawrotzki.{stated_in}.{name}"
    wanted = [
        WantedProof(name, proposition, f"{layer.folder}.{layer.proofs}"),
        _example(f"{name}_example", proposition, layer.folder),
    ]
    text = source(theorem, ["Statements.Instances", stated_in], wanted)
    return CoqQuestion(theorem, theorem.statement, text)


def _about_contracts(program: Program | None) -> CoqQuestion:
    """Ask for each theorem that the translator states, and for one example of each function."""
    # Without a program, the question fails with the reason why Generated.v is missing.
    obligations = program.obligations if program else []
    statements, proofs, examples = [], [], []
    for obligation in obligations:
        name, function = obligation.name, obligation.function
        proposition = f"Nawrotzki.Generated.{name}'holds"
        statements.append(f"(* {function}: {obligation.description} *)\n{obligation.statement}")
        proofs.append(WantedProof(name, proposition, home(name, "Code")))
        if name == f"{function}'ensures_1":
            examples.append(_example(f"{function}'example", proposition, CONTRACTS.layer.folder))
    text = source(CONTRACTS, ["Statements.Instances", "Generated"], proofs + examples)
    return CoqQuestion(CONTRACTS, "\n\n".join(statements), text)


def _example(name: str, proposition: str, folder: str) -> WantedProof:
    """Ask for data that meet the hypotheses of a proposition. Coq computes the type from it."""
    example_type = f"ltac:(Nawrotzki.Statements.Instances.for_each_part {proposition})"
    return WantedProof(name, example_type, home(name, folder, "Code"))


def source(theorem: Theorem, stated_in: Sequence[str], wanted: Sequence[WantedProof]) -> str:
    """Write the file that asks for the wanted proofs, whose types the modules `stated_in` give."""
    # The types are fixed before any module of proofs is loaded.
    lines = [f"Require Nawrotzki.{module}." for module in stated_in]
    for proof in wanted:
        lines.append(f"Definition {proof.name}'type : Prop := {proof.proposition}.")
    for module in dict.fromkeys(proof.module for proof in wanted):
        lines.append(f"Require Nawrotzki.{module}.")
    for name, _, module in wanted:
        lines.append(f"Definition {name} : {name}'type := @Nawrotzki.{module}.{name}.")
    names = ", ".join(["tt", *(proof.name for proof in wanted)])
    lines.append(f"Definition all'asked := ({names}).")

    # Only the libraries of the allowed axioms are imported, and they come last. So Coq prints
    # these axioms without a module's name, and any namesake of theirs with one.
    for library in sorted({axiom.partition(".")[0] for axiom in theorem.layer.allowed}):
        lines.append(f"From Coq Require Import {library}.")
    lines.append("Set Printing Depth 50. Set Printing Width 78.")
    lines.append("Print Assumptions all'asked.")
    return "\n".join(lines) + "\n"


def assumptions(output: str) -> list[str] | None:
    """Return the names that `Print Assumptions` lists, or None if the output is anything else.

    It lists axioms, open proofs, and definitions for which a check of the kernel was switched off.
    """
    heading, *lines = output.strip().splitlines() or [""]
    # An indented line goes on with the type of the name above it.
    names = sorted(line.split()[0] for line in lines if line[:1].strip())
    expected_heading = "Axioms:" if names else _NO_ASSUMPTIONS
    return names if heading == expected_heading else None


def allowed_axioms(theorem: Theorem) -> Mapping[str, str]:
    """Map the name by which the answer lists each allowed axiom to its name in the report."""
    return {axiom.partition(".")[2]: axiom for axiom in theorem.layer.allowed}
