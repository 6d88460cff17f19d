"""The files that ask Coq whether a proof has the type of its statement, and what it rests on.

They import nothing and give each name in full, so no proof can change what is asked.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nawrotzki_proofs.coq.kernel import Failure
from nawrotzki_proofs.coq.theorems import CONTRACTS, Theorem, home
from nawrotzki_proofs.coq.translator.program import Program


class Question(NamedTuple):
    """`statement` is for the report. A `Failure` says why there is nothing to ask."""

    theorem: Theorem
    statement: str
    text: str | Failure

    @property
    def file(self) -> str:
        return f"Check/{self.theorem.layer.folder}_{self.theorem.name}.v"


def about(theorem: Theorem, program: Program | None) -> Question:
    """One of our theorems, and its example."""
    name, layer = theorem.name, theorem.layer
    if theorem == CONTRACTS:
        module, each = "Generated", program.obligations if program else []
        statement = "\n\n".join(f"(* {x.function}: {x.description} *)\n{x.statement}" for x in each)
        proofs = {x.name: (f"{x.name}'holds", home(x.name, "Code")) for x in each}
        firsts = [x for x in each if x.name.endswith("'ensures_1")]
        examples = {f"{x.function}'example": f"{x.name}'holds" for x in firsts}
    else:
        module, statement = f"Statements.{layer.statements}", theorem.statement
        proofs = {name: (name, f"{layer.folder}.{layer.proofs}")}
        examples = {f"{name}_example": name}
    asked = {x: (f"Nawrotzki.{module}.{goal}", proof) for x, (goal, proof) in proofs.items()}
    shape = "ltac:(Nawrotzki.Statements.Instances.for_each_part Nawrotzki.{}.{})"
    for x, goal in examples.items():
        asked[x] = shape.format(module, goal), home(x, layer.folder, "Code")
    return Question(theorem, statement, text(theorem, ["Statements.Instances", module], asked))


def text(theorem: Theorem, stating: Sequence[str], asked: Mapping[str, tuple[str, str]]) -> str:
    """`asked` gives each name its type and its module. The types are fixed before those load."""
    libraries = sorted({axiom.split(".")[0] for axiom in theorem.layer.allowed})
    return "\n".join(
        [
            *(f"Require Nawrotzki.{module}." for module in stating),
            *(f"Definition {x}'type : Prop := {goal}." for x, (goal, _) in asked.items()),
            *dict.fromkeys(f"Require Nawrotzki.{module}." for _, module in asked.values()),
            # These come last, so that the short name of an allowed axiom can only mean Coq's own.
            *(f"From Coq Require {library}." for library in libraries),
            *(f"Definition {x} : {x}'type := @Nawrotzki.{m}.{x}." for x, (_, m) in asked.items()),
            f"Definition all'asked := ({', '.join(['tt', *asked])}).",
            "Set Printing Depth 50. Set Printing Width 78.",
            "Print Assumptions all'asked.\n",
        ]
    )
