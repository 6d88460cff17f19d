"""Which theorem proves which claim, and which axioms it may rest on."""

import re
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from textwrap import dedent
from typing import Literal

from nawrotzki_proofs.claims import CLAIMS

THEORIES = Path(__file__).with_name("theories")
_STATEMENT = re.compile(
    r"^(?: *\(\*\*(?:(?!\*\)).)*\*\)\n)? *Definition (?P<name>\w+) : Prop :=(?P<body>.*?)\.$",
    re.DOTALL | re.MULTILINE,
)

# Those of Coq's own real numbers, excluded middle, extensionality and indefinite description.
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
    """`folder`/`proofs`.v proves what Statements/`statements`.v states."""

    folder: str
    orders: Literal["finite", "countable"]
    scope: str
    allowed: frozenset[str] = frozenset()
    statements: str = "Finite"
    proofs: str = "Theorems"


def statements(name: str) -> str:
    return (THEORIES / "Statements" / f"{name}.v").read_text("utf-8")


def home(name: str, *folders: str) -> str:
    """The module in these folders that declares the name. With none, Coq will miss it in one."""
    paths = [path for folder in folders for path in sorted(THEORIES.glob(f"{folder}/*.v"))]
    declared = re.compile(rf"^(Theorem|Example) {name}(?![\w'])", re.MULTILINE)
    path = next((x for x in paths if declared.search(x.read_text("utf-8"))), paths[0])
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
USERS = Layer("Proofs", "finite", FINITE.scope, CLASSICAL)


@dataclass(frozen=True)
class Theorem:
    """In its layer's folder stands `name`_example, which meets its hypotheses."""

    layer: Layer
    name: str
    leaves_out: str = ""

    def __str__(self) -> str:
        return f"{self.layer.folder}.{self.name}"

    @property
    def statement(self) -> str:
        """As it stands in its file, after the named statements that it is made of."""
        found = _STATEMENT.finditer(statements(self.layer.statements))
        words, parts = {self.name}, list[str]()
        for part in reversed(list(found)):
            if part["name"] in words:
                words.update(re.findall(r"\w+", part["body"]))
                parts.insert(0, dedent(part[0]))
        return "\n\n".join(parts)


@dataclass(frozen=True)
class Checked:
    """The theorem is proved if and only if there is no doubt."""

    theorem: Theorem
    statement: str
    doubt: str = ""
    axioms: tuple[str, ...] = ()
    seconds: float = 0  # for all the files that it needs
    prover: str = ""  # with its version


# The translator states this one, and the files of Code/ prove it.
CONTRACTS = Theorem(FINITE, "contracts")


# A statement that bears a claim's id, with _ for -, is a theorem of that claim. These are too.
_ALSO = {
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


def _by_claim() -> dict[str, list[Theorem]]:
    """A file of statements says where its proofs are "gathered in", and that gives their layer."""
    found = {"contracts": [CONTRACTS]}
    texts = {path.stem: statements(path.stem) for path in sorted(THEORIES.glob("Statements/*.v"))}
    for layer, (file, text) in product((FINITE, CONSTRUCTIVE, REAL, BRIDGE, BOUNDS), texts.items()):
        if proofs := re.search(rf"gathered\s+in\s+{layer.folder}/(\w+)\.v", text):
            own = replace(layer, statements=file, proofs=proofs[1])
            for name in (part["name"] for part in _STATEMENT.finditer(text)):
                for id in {name.replace("_", "-")} & CLAIMS.keys() | {*_ALSO.get(name, ())}:
                    found.setdefault(id, []).append(Theorem(own, name, _LEAVES_OUT.get(name, "")))
    return found


THEOREMS = _by_claim()
