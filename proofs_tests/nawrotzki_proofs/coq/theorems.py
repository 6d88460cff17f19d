"""The catalogue of theorems: which one proves which claim, and which axioms it may rest on.

The catalogue is read from the files in theories/Statements/, so a new theorem is usually found
without any change here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import dedent
from typing import Literal

from nawrotzki_proofs.claims import CLAIMS

THEORIES = Path(__file__).with_name("theories")

# A named statement, `Definition name : Prop := body.`, with the comment that may stand above it.
_STATEMENT = re.compile(
    r"^(?: *\(\*\*(?:(?!\*\)).)*\*\)\n)? *Definition (?P<name>\w+) : Prop :=(?P<body>.*?)\.$",
    re.DOTALL | re.MULTILINE,
)

# The classical axioms of Coq's library: the two behind its real numbers, the excluded middle,
# indefinite description and functional extensionality.
CLASSICAL = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "ClassicalEpsilon.constructive_indefinite_description",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)


@dataclass(frozen=True)
class Layer:
    """A group of theorems with one scope and one set of allowed axioms.

    The file `folder`/`proofs`.v proves what Statements/`statements`.v states.
    """

    folder: str
    orders: Literal["finite", "countable"]
    scope: str  # the inputs that its theorems cover, as a report words them
    allowed: frozenset[str] = frozenset()  # the axioms that they may rest on
    statements: str = "Finite"
    proofs: str = "Theorems"


def statements(name: str) -> str:
    """Return the text of the file Statements/`name`.v."""
    return (THEORIES / "Statements" / f"{name}.v").read_text("utf-8")


def home(name: str, *folders: str) -> str:
    """Return the module in these folders that declares the theorem or example of this name."""
    paths = [path for folder in folders for path in sorted(THEORIES.glob(f"{folder}/*.v"))]
    declaration = re.compile(rf"^(Theorem|Example) {name}(?![\w'])", re.MULTILINE)
    declaring = (path for path in paths if declaration.search(path.read_text("utf-8")))
    # If none declares it, any module will do: Coq then reports the name as missing.
    path = next(declaring, paths[0])
    return f"{path.parent.name}.{path.stem}"


_CODE = "about the code generated from the Python"
FINITE = Layer("Finite", "finite", f"every finite order and all rational masses, {_CODE}")
CONSTRUCTIVE = Layer(
    "Constructive",
    "countable",
    f"every decidable countable order and all rational masses, {_CODE}",
)
REAL = Layer("Real", "countable", "every countable order and all real masses", CLASSICAL)
BRIDGE = Layer(
    "Bridge",
    "countable",
    "every decidable countable order and all rational masses: the definitions over the reals equal "
    "the code generated from the Python",
    CLASSICAL,
)
BOUNDS = Layer(
    "Bounds",
    "countable",
    "every countable order; all real masses, and all rational ones for the code generated from the "
    "Python",
    CLASSICAL,
)
# The proofs that users write for their own claims.
USERS = Layer("Proofs", "finite", FINITE.scope, CLASSICAL)


@dataclass(frozen=True)
class Theorem:
    """One theorem of a layer.

    The layer's folder also holds `name`_example, which shows that its hypotheses can be met.
    """

    layer: Layer
    name: str
    leaves_out: str = ""  # what its claim says, but it does not

    def __str__(self) -> str:
        return f"{self.layer.folder}.{self.name}"

    @property
    def statement(self) -> str:
        """The text of its statement, preceded by the named statements that it is made of."""
        definitions = list(_STATEMENT.finditer(statements(self.layer.statements)))
        used_names = {self.name}
        parts: list[str] = []
        # A definition uses only earlier ones, so one pass backwards finds all that are needed.
        for definition in reversed(definitions):
            if definition["name"] in used_names:
                used_names.update(re.findall(r"\w+", definition["body"]))
                parts.insert(0, dedent(definition[0]))
        return "\n\n".join(parts)


@dataclass(frozen=True)
class Checked:
    """The outcome of asking Coq for one theorem. It is proved exactly if `doubt` is empty."""

    theorem: Theorem
    statement: str
    doubt: str = ""  # why it does not count as proved
    axioms: tuple[str, ...] = ()  # those that it was found to rest on
    seconds: float = 0  # spent on all the files that it needs
    prover: str = ""  # its name and its version


# That every contract of the reference holds. The translator states this, and Code/ proves it.
CONTRACTS = Theorem(FINITE, "contracts")


# A statement belongs to the claim whose id is its name, with - for _. These statements also belong
# to the claims that are listed for them.
_FURTHER_CLAIMS = {
    "witness": ["violating-set"],
    "predicates": ["conditions-on-measures", "conditions-on-matrices"],
    "definitions": ["definitions-of-section-2"],
    "bridge": ["definitions-of-section-2", "definitions-of-section-3"],
    "sums_are_series": ["definitions-of-section-2"],
    "infima_exist": ["definitions-of-section-2"],
    "consequence_c": ["consequence-c-bound"],
}
_LEAVES_OUT = dict.fromkeys(
    ["checker_coupling", "checker_refusal"], "A tolerance, which checker-tolerance covers."
)


def _stated_theorems() -> Iterator[Theorem]:
    """Yield every named statement as a theorem of its layer.

    The head of each file of statements says in which file its proofs are "gathered".
    """
    texts = {path.stem: statements(path.stem) for path in sorted(THEORIES.glob("Statements/*.v"))}
    for layer in (FINITE, CONSTRUCTIVE, REAL, BRIDGE, BOUNDS):
        for file, text in texts.items():
            gathered = re.search(rf"gathered\s+in\s+{layer.folder}/(\w+)\.v", text)
            if gathered is None:
                continue
            layer_of_file = replace(layer, statements=file, proofs=gathered[1])
            for definition in _STATEMENT.finditer(text):
                name = definition["name"]
                yield Theorem(layer_of_file, name, _LEAVES_OUT.get(name, ""))


def _theorems_by_claim() -> dict[str, list[Theorem]]:
    """Return the theorems of each claim. A statement that is only part of another has no claim."""
    by_claim = {"contracts": [CONTRACTS]}
    for theorem in _stated_theorems():
        claim_ids = list(_FURTHER_CLAIMS.get(theorem.name, []))
        own_id = theorem.name.replace("_", "-")
        if own_id in CLAIMS:
            claim_ids.append(own_id)
        for claim_id in claim_ids:
            by_claim.setdefault(claim_id, []).append(theorem)
    return by_claim


THEOREMS = _theorems_by_claim()
