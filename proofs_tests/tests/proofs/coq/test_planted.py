"""Faults planted in a copy of the packages: the Coq method fails on each, and names it."""

import json
import shutil
import subprocess
from importlib.resources import files

import pytest

from support import PROGRAM, fits

pytestmark = pytest.mark.coq

STEP, COUNTABLE = "nawrotzki_reference/step.py", "nawrotzki_reference/countable.py"
THEORIES = "nawrotzki_proofs/coq/theories"
ALPHA = "    return max(0, min(terms(order, nu, Lambda, n, m)))"
PROOF = "Proof. unfold alpha. destruct (negb _); [easy | apply Q.le_max_l]. Qed."

# A claim, a file, a text and what replaces each occurrence of it, and what the report must name.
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
        "nawrotzki_reference/bounds.py",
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
        "nawrotzki_contracts/checker.py",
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
        "net[m] -= mass",
        "net[m] -= abs(mass)",
        ["Python and its model differ"],
    ),
    "a primitive that is wrong from 1,000 points on": (
        "checker-flow",
        "nawrotzki_contracts/masses.py",
        "net[m] -= mass",
        "net[m % 1000] -= mass",
        ["nawrotzki_contracts/masses.py has changed"],
    ),
    "a checker that forgives by default": (
        "checker-coupling",
        "nawrotzki_contracts/checker.py",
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
        "nawrotzki_reference/bounds.py",
        "2 * fewer * tau",
        "2 * tau",
        ["Bounds.consequence_d", "`inner_bound`"],
    ),
}


def audit_of_a_copy(folder, claim, file, text, fault, *options):
    for name in ("nawrotzki_contracts", "nawrotzki_reference", "nawrotzki_proofs"):
        shutil.copytree(files(name), folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    source = (folder / file).read_text()
    assert text in source
    (folder / file).write_text(source.replace(text, fault))
    # With -m, the copies in the working folder come before the installed packages.
    command = [*PROGRAM, "audit", claim, "--methods", "coq", "--jobs", "1", "--json", *options]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert ran.stdout, ran.stderr
    report = json.loads(ran.stdout)
    assert fits("audit", report)
    return ran.returncode, report["claims"][0]


@pytest.mark.parametrize(("claim", "file", "text", "fault", "names"), PLANTED.values(), ids=PLANTED)
def test_a_planted_fault_fails_the_audit(tmp_path, claim, file, text, fault, names):
    code, found = audit_of_a_copy(tmp_path, claim, file, text, fault)
    assert (code, found["status"]) == (1, "inconclusive")
    assert [name for name in names if name not in found["scope"]] == [], found["scope"]


def test_a_new_comment_changes_nothing(tmp_path):
    comment = f"    # (* The least term. *)\n{ALPHA}"
    code, found = audit_of_a_copy(tmp_path, "theorem-2", STEP, ALPHA, comment, "--html", "x.html")
    finite, countable = found["results"]
    wanted = {"method": "coq", "status": "proved", "orders": "finite", "axioms": []}
    assert (code, finite["theorem"]) == (0, "Finite.theorem_2") and wanted.items() <= finite.items()
    assert countable["orders"] == "countable" and "Classical_Prop.classic" in countable["axioms"]
    page = (tmp_path / "x.html").read_text()
    assert "every finite order" in page and "Definition theorem_2 : Prop :=" in page
    assert not list(tmp_path.rglob("*.vo"))
