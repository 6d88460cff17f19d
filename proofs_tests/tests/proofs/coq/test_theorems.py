"""The catalogue of theorems, and the reading of Coq's output. No Coq is needed."""

import re
from pathlib import Path

import pytest

from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq import agreement, questions, signatures, sources
from nawrotzki_proofs.coq.theorems import CONTRACTS, THEOREMS, THEORIES

EVERY_THEOREM = {theorem for theorems in THEOREMS.values() for theorem in theorems}


def claims_with(orders):
    return {
        claim_id
        for claim_id, theorems in THEOREMS.items()
        if any(theorem.layer.orders == orders for theorem in theorems)
    }


def test_the_claims_that_have_theorems():
    both = {"theorem-2", "proposition-5", "lemma-6", "remark-8", "proposition-10", "lemma-16"}
    both |= {"corollary-17", "lemma-19", "corollary-20"}
    limits = {"lemma-11", "corollary-12", "lemma-13", "remark-14", "theorem-15"}
    assert claims_with("finite") >= {*both, "contracts"}
    assert claims_with("countable") >= {*both, *limits, *(f"consequence-{x}" for x in "abcdef")}
    assert all(not CLAIMS[claim_id].false for claim_id in THEOREMS)


def test_no_theorem_about_finite_orders_may_rest_on_an_axiom():
    finite = [theorem for theorem in EVERY_THEOREM if theorem.layer.orders == "finite"]
    assert {theorem.layer.allowed for theorem in finite} == {frozenset()}


def test_a_digest_ignores_comments_and_docstrings_but_not_code():
    documented = 'class A:\n    "A class."\n    x: int  # a comment\n    "An attribute."\n'
    assert sources.digest(documented) == sources.digest("class A:\n    x: int\n")
    assert sources.digest(documented) != sources.digest("class A:\n    x: str\n")


def test_the_trusted_modules_are_those_that_were_reviewed():
    assert sources.doubt() == ""


def test_each_statement_is_found_with_its_parts():
    for theorem in EVERY_THEOREM - {CONTRACTS}:
        assert f"Definition {theorem.name} : Prop :=" in theorem.statement
    constructive, real = THEOREMS["theorem-15"]
    assert "Definition modulus" in constructive.statement and not constructive.layer.allowed
    assert "(** Theorem 15" in real.statement and "lemma_16" not in real.statement


def test_the_stated_signatures_are_those_of_the_core():
    """Coq checks this too. Here a change of the core is noticed with no Coq."""
    core = sources.core()
    for module in {Path(x.file).stem for x in core.signatures.values()}:
        stated = (THEORIES / "Statements/Signatures" / f"{module}.v").read_text()
        assert stated == signatures.draft(core, module)


def test_the_trusted_files_rest_on_no_file_of_proofs():
    for path in [THEORIES / "Primitives.v", *THEORIES.glob("Statements/**/*.v")]:
        text = path.read_text()
        required = " ".join(re.findall(r"From Nawrotzki Require(.*?)\.\s", text, re.DOTALL)).split()
        others = set(required) - {"Import", "Export", "Primitives", "Generated"}
        assert [name for name in others if not name.startswith("Statements.")] == []
        assert not re.search(r"^\s*(Require|Proof)\b", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("output", "names"),
    [
        ("Closed under the global context\n", []),
        ("Axioms:\nB.b : forall x,\n  x = x\nA.a\n  : False\n", ["A.a", "B.b"]),
        ("Axioms:\nA.loop is assumed to be guarded.\n", ["A.loop"]),
        ("", None),
        ("Axioms:\n", None),
        ("Closed under the global context\nAxioms:\nA.a : False\n", None),
        ("Section Variables:\nx : False\n", None),
    ],
)
def test_only_a_plain_answer_of_print_assumptions_is_read(output, names):
    assert questions.assumptions(output) == names


@pytest.mark.parametrize(
    ("output", "words"),
    [
        (
            '= agrees\n= differs "alpha" 3\n= "end"%string',
            "differ: `alpha` of nawrotzki_reference/step.py",
        ),
        (
            '= differs "upsets"\n  0\n= "end"%string',
            "differ: `upsets` of coq/probes.py, on [FiniteOrder(",
        ),
        ('= untried "phi"\n= "end"%string', "no sample meets the conditions of `phi`"),
        ("= agrees\n", "did not finish"),
    ],
)
def test_a_run_beside_python_that_is_not_clean_is_a_doubt(output, words):
    assert words in agreement.doubt(output, sources.core())
