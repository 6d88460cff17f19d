"""Which theorem proves which claim, and which axioms it may rest on."""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent
from typing import Literal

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
    """`folder`/Theorems.v proves what Statements/`statements`.v states."""

    folder: str
    statements: str
    orders: Literal["finite", "countable"]
    scope: str
    allowed: frozenset[str] = frozenset()


def statements(name: str) -> str:
    return (THEORIES / "Statements" / f"{name}.v").read_text("utf-8")


_CODE = "about the code generated from the Python"
FINITE = Layer("Finite", "Finite", "finite", f"every finite order and all rational masses, {_CODE}")
CONSTRUCTIVE = Layer(
    "Constructive",
    "Constructive",
    "countable",
    f"every decidable countable order and all rational masses, {_CODE}",
)
REAL = Layer(
    "Real", "Countable", "countable", "every countable order and all real masses", CLASSICAL
)
BRIDGE = Layer(
    "Bridge",
    "Bridge",
    "countable",
    "every decidable countable order and all rational masses: the definitions over the reals equal "
    "the code generated from the Python",
    CLASSICAL,
)
BOUNDS = Layer(
    "Bounds",
    "Bounds",
    "countable",
    "every countable order; all real masses, and all rational ones for the code generated from the "
    "Python",
    CLASSICAL,
)


@dataclass(frozen=True)
class Theorem:
    """Beside it stands `name`_example, which meets its hypotheses."""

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


# The translator states this one, and Code/Contracts.v proves it.
CONTRACTS = Theorem(FINITE, "contracts")


def _each(layer: Layer, claims: str) -> list[tuple[str, Theorem]]:
    return [(claim, Theorem(layer, claim.replace("-", "_"))) for claim in claims.split()]


_BOTH = "theorem-2 proposition-5 lemma-6 remark-8 proposition-10 "
_BOTH += "lemma-16 corollary-17 lemma-19 corollary-20"
_PAIRS = [
    ("contracts", CONTRACTS),
    *_each(FINITE, f"{_BOTH} checker-flow"),
    ("checker-coupling", Theorem(FINITE, "checker_coupling", "A tolerance.")),
    ("checker-refusal", Theorem(FINITE, "checker_refusal", "A tolerance.")),
    ("violating-set", Theorem(FINITE, "witness")),
    ("conditions-on-measures", Theorem(FINITE, "predicates")),
    ("conditions-on-matrices", Theorem(FINITE, "predicates")),
    ("definitions-of-section-2", Theorem(FINITE, "definitions")),
    *_each(CONSTRUCTIVE, "theorem-15"),
    *_each(REAL, f"{_BOTH} lemma-11 corollary-12 lemma-13 remark-14"),
    *_each(REAL, "theorem-15 theorem-15-estimate"),
    ("definitions-of-section-2", Theorem(BRIDGE, "bridge")),
    ("definitions-of-section-2", Theorem(REAL, "sums_are_series")),
    ("definitions-of-section-2", Theorem(REAL, "infima_exist")),
    ("definitions-of-section-3", Theorem(BRIDGE, "bridge")),
    ("consequence-c-bound", Theorem(BOUNDS, "consequence_c")),
    *_each(BOUNDS, "consequence-a consequence-b consequence-c consequence-d consequence-e"),
]
THEOREMS = {claim: [t for c, t in _PAIRS if c == claim] for claim, _ in _PAIRS}
