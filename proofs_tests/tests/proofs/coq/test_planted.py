"""Faults planted in a copy of the packages: the Coq method fails on each, and names it."""

import inspect
import json
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from nawrotzki_contracts import check_refusal
from support import PROGRAM, fits

pytestmark = pytest.mark.coq

ALGORITHM = "nawrotzki_reference/algorithm.py"
BOUNDS = "nawrotzki_reference/bounds.py"
CHECKER = "nawrotzki_contracts/checker.py"
COUNTABLE = "nawrotzki_reference/countable.py"
STEP = "nawrotzki_reference/step.py"
THEORIES = "nawrotzki_proofs/coq/theories"
ALPHA = "    return max(0, min(terms(order, nu, Lambda, n, m)))"
PROOF = "Proof. unfold alpha. destruct (negb _); [easy | apply Q.le_max_l]. Qed."
EXAMPLE = "Example lemma_11_example : example_of Countable.lemma_11."

# Each fault has a claim, a file, a text in it, what replaces each occurrence of that text, and all
# that the report must name.
PLANTED = {
    "α is wrong from 1,000 points on": (
        "contracts",
        STEP,
        ALPHA,
        f"    if order.size >= 1000:\n        return 0\n{ALPHA}",
        ["Finite.contracts", "`alpha` of nawrotzki_reference/step.py"],
    ),
    "a wrong index": (
        "contracts",
        STEP,
        "nu[m] - Lambda.column_sums[m]",
        "nu[m] - Lambda.column_sums[n]",
        ["Finite.contracts", "`alpha`"],
    ),
    "a false contract": (
        "contracts",
        STEP,
        "lambda result: result >= 0",
        "lambda result: result > 0",
        ["Finite.contracts", "`alpha`"],
    ),
    "a new contract without a proof": (
        "contracts",
        STEP,
        "def slack(",
        '@ensure(lambda result: result >= 0, "no")\ndef slack(',
        ["Finite.contracts", "`terms`"],
    ),
    "a contract that no proof reaches": (
        "contracts",
        BOUNDS,
        "def tau(",
        '@ensure(lambda result: result >= 0, "no")\n'
        "def new(x: Mass) -> Mass:\n    return x\ndef tau(",
        ["new'is_safe", "`new` of nawrotzki_reference/bounds.py"],
    ),
    "an emptied predicate": (
        "contracts",
        "nawrotzki_contracts/conditions.py",
        "all(Lambda[n, m] == 0 for",
        "all(True for",
        ["`moves_upwards` of nawrotzki_contracts/conditions.py"],
    ),
    "a checker that forgives": (
        "checker-flow",
        CHECKER,
        "in arcs if x < 0",
        "in arcs if x + 1 < 0",
        ["Finite.checker_flow", "`check_flow`"],
    ),
    "Python outside the subset": (
        "contracts",
        STEP,
        ALPHA,
        f"    assert n != m\n{ALPHA}",
        ["nawrotzki_reference/step.py:", "cannot translate `assert n != m`"],
    ),
    "a primitive that is not its model": (
        "checker-flow",
        "nawrotzki_contracts/masses.py",
        "sum(self[n] for n in points)",
        "sum(abs(self[n]) for n in points)",
        ["Python and its model differ"],
    ),
    "a primitive that is wrong from 1,000 points on": (
        "checker-flow",
        "nawrotzki_contracts/masses.py",
        "sum(self[n] for n in points)",
        "sum(self[n % 1000] for n in points)",
        ["nawrotzki_contracts/masses.py has changed"],
    ),
    "a checker that forgives by default": (
        "checker-coupling",
        CHECKER,
        "tolerance: Mass = 0",
        "tolerance: Mass = 1",
        ["does not accept checker_coupling"],
    ),
    "a proof left open": (
        "contracts",
        f"{THEORIES}/Code/Step.v",
        PROOF,
        "Proof. Admitted.",
        ["rests on", "alpha_not_negative", "`alpha`"],
    ),
    "an axiom under a name of Coq's": (
        "lemma-11",
        f"{THEORIES}/Real/Theorems.v",
        "Theorem lemma_11 : Countable.lemma_11.",
        "Module Classical_Prop. Axiom classic : Countable.lemma_11. End Classical_Prop.\n"
        "Definition lemma_11 := Classical_Prop.classic.\nGoal Countable.lemma_11.",
        ["Real.lemma_11", "rests on", "Theorems.Classical_Prop.classic"],
    ),
    "a theorem of another statement": (
        "lemma-13",
        f"{THEORIES}/Real/Theorems.v",
        "Theorem lemma_13 : Countable.lemma_13.",
        "Definition lemma_13 := I.\nGoal Countable.lemma_13.",
        ["Real.lemma_13", "does not accept"],
    ),
    "an example that is tt": (
        "lemma-11",
        f"{THEORIES}/Real/Examples.v",
        EXAMPLE,
        f"Example lemma_11_example := tt.\n{EXAMPLE.replace('11_example', '11_other')}",
        ["does not accept lemma_11_example"],
    ),
    "a smaller k₀": ("theorem-15", COUNTABLE, "max(n, m) ** 2)", "max(n, m))", ["`k_0`"]),
    "2^k in the cut": (
        "theorem-15",
        COUNTABLE,
        "3**k",
        "2**k",
        ["Constructive.theorem_15", "`N_k`"],
    ),
    "too few steps": (
        "theorem-15",
        COUNTABLE,
        "(order)[:k]",
        "(order)[: min(k, N)]",
        ["`truncated`"],
    ),
    "D.4 without K": (
        "consequence-d",
        BOUNDS,
        "2 * fewer * tau",
        "2 * tau",
        ["Bounds.consequence_d", "`inner_bound`"],
    ),
    "a value as its own lower bound": (
        "consequence-f",
        BOUNDS,
        "value / (1 + r)",
        "value",
        ["Bounds.consequence_f", f"`from_below` of {BOUNDS}"],
    ),
    "a lower bound that is true but not the best": (
        "consequence-f",
        BOUNDS,
        "value / (1 + r)",
        "value / (1 + r + r)",
        ["Bounds.consequence_f", f"`from_below` of {BOUNDS}"],
    ),
    "an exact diagonal": (
        "consequence-f",
        BOUNDS,
        "return x, x + doubt",
        "return x, x",
        ["Bounds.consequence_f", f"`interval` of {BOUNDS}"],
    ),
    "a certificate that skips the late points": (
        "checker-run",
        "nawrotzki_contracts/optimised/certificate_sweep.py",
        "if leaves[p]]",
        "if leaves[p] if p < 1000]",
        [
            "Finite.checker_run",
            "`unsettled_pairs` of nawrotzki_contracts/optimised/certificate_sweep.py",
        ],
    ),
    "a tolerance that counts twice": (
        "checker-tolerance",
        CHECKER,
        "gap + tolerance <= 0",
        "gap + 2 * tolerance <= 0",
        ["Finite.checker_tolerance", "`check_refusal`"],
    ),
    "a walk that jumps": (
        "checker-support",
        "nawrotzki_contracts/optimised/reach.py",
        "if reached[i] == lower:",
        "if reached[i] % 1000 == lower % 1000:",
        ["Finite.checker_support", "`without_walk` of nawrotzki_contracts/optimised/reach.py"],
    ),
    "a witness that may leak into the greatest point": (
        "countable-refutation",
        CHECKER,
        "if m not in R]",
        "if m not in R if m + 1 < order.size]",
        ["Bounds.countable_refutation", "`check_refusal`"],
    ),
}

EXCESS, DEFICIT = "Lambda.column_sums[n] - nu[n],", "nu[m] - Lambda.column_sums[m],"
REFUSAL = inspect.getsource(check_refusal)
NEW_FUNCTION = "def {}(x: Mass) -> Mass:\n    return x\n\n\ndef shifted("

# With these changes the core promises less, or something else. They are found before any proof is
# compiled. Each has a file, a text in it, what replaces that text, and what the report must name.
WEAKENED = {
    "another default under another name": (
        CHECKER,
        REFUSAL,
        REFUSAL.replace("tolerance: Mass = 0", "tol: Mass = 1").replace("tolerance", "tol"),
        "`check_refusal`",
    ),
    "two results change places": (
        STEP,
        f"{EXCESS}\n        {DEFICIT}",
        f"{DEFICIT}\n        {EXCESS}",
        "`terms`",
    ),
    "two fields change places": (
        CHECKER,
        "actual: Mass\n    expected: Mass",
        "expected: Mass\n    actual: Mass",
        "`Finding`",
    ),
    "a precondition that is always true is deleted": (
        COUNTABLE,
        '@require(lambda k: k >= 0, "(14) the number of steps is not negative")\n',
        "",
        "`truncated`",
    ),
    "a weaker postcondition": (ALGORITHM, "all(n == m for", "all(n <= m for", "`diagonal`"),
    "the last postcondition is deleted": (
        STEP,
        "@ensure(lambda Lambda, result: monotone(",
        "# (",
        "`phi`",
    ),
    "a wider result": (ALGORITHM, "-> list[Pair]:", "-> Sequence[Pair]:", "`strict_pairs`"),
    "a function that no one has stated": (
        STEP,
        "def shifted(",
        NEW_FUNCTION.format("new"),
        "`new`",
    ),
    "a function that is gone": (CHECKER, "_differences(", "_gaps(", "has `_differences`"),
    "a function with a name of the statements": (
        STEP,
        "def shifted(",
        NEW_FUNCTION.format("dominance"),
        "`dominance` of nawrotzki_reference/step.py would capture",
    ),
    "a function with a name of Coq's": (
        STEP,
        "def shifted(",
        NEW_FUNCTION.format("Q2R"),
        "`Q2R` of nawrotzki_reference/step.py would capture",
    ),
    "a record with the name of a module": (
        CHECKER,
        "class Finding(",
        "class Nat(NamedTuple):\n    max: int\n\n\nclass Finding(",
        "`Nat` of nawrotzki_contracts/checker.py would capture",
    ),
}


def plant(folder, file, text, fault):
    """Copy the three packages into the folder, and replace `text` by `fault` in one file."""
    for name in ("nawrotzki_contracts", "nawrotzki_reference", "nawrotzki_proofs"):
        shutil.copytree(files(name), folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    source = (folder / file).read_text()
    assert text in source
    (folder / file).write_text(source.replace(text, fault))


def restate_signatures(folder, file):
    """Write the signatures of a changed file anew, as its author would."""
    modules = [Path(file).stem]
    if file == CHECKER:
        modules.append("certificates")  # Their signatures show the defaults of the checker.
    # This fails for a file that is not translated, or that the translator refuses. The audit must
    # then report that itself.
    command = [sys.executable, "-m", "nawrotzki_proofs.coq.signatures", *modules]
    subprocess.run(command, cwd=folder, capture_output=True, check=False)


def audit(folder, claim, *options):
    """Audit one claim in Coq, and return the exit code and the report on that claim."""
    # With -m, the copies in the working folder come before the installed packages.
    command = [*PROGRAM, "audit", claim, "--methods", "coq", "--jobs", "1", "--json", *options]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert ran.stdout, ran.stderr
    report = json.loads(ran.stdout)
    assert fits("audit", report)
    return ran.returncode, report["claims"][0]


@pytest.mark.parametrize(("claim", "file", "text", "fault", "names"), PLANTED.values(), ids=PLANTED)
def test_a_planted_fault_fails_the_audit(tmp_path, claim, file, text, fault, names):
    plant(tmp_path, file, text, fault)
    if file.endswith(".py"):
        restate_signatures(tmp_path, file)  # So it is the proofs that must notice the fault.
    code, found = audit(tmp_path, claim)
    assert (code, found["status"]) == (1, "inconclusive")
    assert [name for name in names if name not in found["scope"]] == [], found["scope"]


@pytest.mark.parametrize(("file", "text", "fault", "name"), WEAKENED.values(), ids=WEAKENED)
def test_a_core_that_promises_something_else_fails_the_audit(tmp_path, file, text, fault, name):
    plant(tmp_path, file, text, fault)
    code, found = audit(tmp_path, "checker-flow")
    assert (code, found["status"]) == (1, "inconclusive")
    assert name in found["scope"]


def test_a_new_comment_changes_nothing(tmp_path):
    comment = f"    # (* The least term. *)\n{ALPHA}"
    plant(tmp_path, STEP, ALPHA, comment)
    code, found = audit(tmp_path, "theorem-2", "--html", "x.html")
    finite, countable = found["results"]
    wanted = {"method": "coq", "status": "proved", "orders": "finite", "axioms": []}
    assert (code, finite["theorem"]) == (0, "Finite.theorem_2")
    assert wanted.items() <= finite.items()
    assert countable["orders"] == "countable"
    assert "Classical_Prop.classic" in countable["axioms"]
    page = (tmp_path / "x.html").read_text()
    assert "every finite order" in page
    text_without_tags = re.sub(r"<[^>]*>", "", page)
    assert "Definition theorem_2 : Prop :=" in text_without_tags
    assert not list(tmp_path.rglob("*.vo"))
