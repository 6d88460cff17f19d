"""A user's proofs count only if they prove the goals of the claims, with no gap."""

import json
import subprocess
from typing import NamedTuple

import pytest

from nawrotzki_proofs.coq import proving, sources
from nawrotzki_proofs.coq.conjectures import Conjectures
from nawrotzki_proofs.coq.user_proofs import UserProofs
from nawrotzki_proofs.language.claiming import refusals_kept
from support import EXAMPLES, PROGRAM, fits

HEAD = """import nawrotzki_reference as paper
from nawrotzki_proofs import Kernel, Map, assume, claim, conclude, twin

def is_same(a: int, b: int) -> bool:
    return a == b
"""
IMPORTS = "From Nawrotzki Require Import Primitives Goals."

TRUE = ['conclude("c", n == n)']
FALSE = ['conclude("c", n == m)']
STATED = "Theorem mine : mine'goal."
PROOF = f"{STATED} intros order mu nu n m _ _ _ _ _. apply Nat.eqb_refl. Qed."
BY_ABSURDITY = f"{STATED} destruct absurd. Qed."


def claim_source(lines, id="mine", name="mine", parameters="order, mu, nu, n, m"):
    body = "".join(f"    {line}\n" for line in lines)
    return f"\n@claim({id!r})\ndef {name}({parameters}):\n{body}"


@pytest.fixture
def load(file):
    """Run mine.py with this source, and return its path and its claim."""

    def run(text):
        path, names = file(HEAD + text, "mine.py"), {"__name__": "mine"}
        exec(compile(path.read_text(), path, "exec"), names)
        return str(path), names["mine"]

    return run


@pytest.mark.parametrize("proofs", [None, "(* mine (* is *) not proved: mine *)"])
def test_a_claim_without_a_proof_shows_its_goal_and_how_to_start(load, file, proofs):
    if proofs is not None:
        file(proofs, "mine.v")
    lines = ['conclude("c", paper.terms(order, nu, paper.diagonal(mu), n, m)[0] > 0)']
    path, claim = load(claim_source(lines))
    message = Conjectures(path, [claim], sources.core()).question(claim).text.message
    for words in ("no proof in", "terms'ok order nu", "Theorem mine : mine'goal.", "--export"):
        assert words in message


def test_the_scope_says_which_integers_the_goal_covers(load):
    path, claim = load(claim_source(TRUE, parameters="n: int, m, k: int, i: int"))
    theorem = Conjectures(path, [claim], sources.core()).question(claim).theorem
    assert theorem.layer.scope.endswith("Python; n as every point; k from 1; i from 0")


def test_a_claim_whose_annotation_is_refused_has_no_goal(load):
    with refusals_kept():
        path, claim = load(claim_source(TRUE, parameters="n: float"))
    question = Conjectures(path, [claim], sources.core()).question(claim)
    assert question.statement == "" and "annotation float" in question.text.message


def test_beside_the_searches_coq_needs_a_file_of_proofs(cli, file, monkeypatch):
    monkeypatch.setenv("PATH", "")
    mine = file(HEAD + claim_source(TRUE, parameters="n"), "mine.py")
    assert cli("audit", mine, "--methods", "hypothesis,coq", "--jobs", 1).code == 0
    file("", "mine.v")
    assert "needs Coq" in cli("audit", mine, "--methods", "hypothesis,coq").err


def test_just_the_imported_neighbours_are_taken(file, tmp_path):
    file("Require Import A.\nFrom Nawrotzki Require Library B.\n(* Require Unused. *)", "mine.v")
    file("From Coq Require Import List.\nRequire Export\n  C A.", "A.v")
    for name in ("B.v", "C.v", "Unused.v", "List.v", "Library.v"):
        file("", name)
    proofs = UserProofs(str(tmp_path / "mine.py"))
    assert set(proofs.sources) == {"Proofs.v", "User/A.v", "User/B.v", "User/C.v"}
    assert proofs.name_clash == ""


class ProofAttempt(NamedTuple):
    """The lines of a claim, the text of its proof, and what the report must say against it."""

    lines: list[str]
    proof: str | None
    objection: str = ""  # empty if the claim must be proved
    parameters: str = "order, mu, nu, n, m"


# These files stand beside the proofs.
NEIGHBOURS = {
    "Lemmas.v": "Require Export Deeper. From Nawrotzki Require Import Goals.",
    "Deeper.v": "From Coq Require Import Arith. Definition same := Nat.eqb_refl.",
    "Axioms.v": "Axiom absurd : False.",
    "Gaps.v": "Lemma absurd : False. Admitted.",
    "Classical_Prop.v": "Axiom classic : False.",
    "Unchecked.v": "Unset Guard Checking.",
    "Broken.v": "Lemma fine : True. easy. Qed.\nLemma broken (n : nat) : False.\n  exact n.",
    "Round.v": "Require About.",
    "About.v": "Require Round.",
    "Generated.v": "",
}
ATTEMPTS = {
    "a-proof": ProofAttempt(TRUE, PROOF),
    "control-flow": ProofAttempt(
        [
            'twin("t", lambda: False)',
            "for l in order.points:",
            '    conclude(f"at {l}", is_same(l, l))',
            "low, high = n, m",
            "if low == high:",
            "    return",
            'assume("never", n == m)',
            'conclude("so", False)',
        ],
        f"""{STATED} intros order mu nu n m _ _ _ _ _. split.
        - apply Forall_forall. intros l _. apply Nat.eqb_refl.
        - now destruct (n =? m)%nat. Qed.""",
    ),
    "a-map-and-a-kernel": ProofAttempt(
        ['conclude("point", f[n] < order.size)', 'conclude("mass", K[n, n] >= 0)'],
        f"""{STATED} intros order f K n _ fits points _ rows N. rewrite Forall_forall in points.
        repeat split; [apply Nat.ltb_lt | apply Nat.ltb_lt, points, nth_In | ].
        1, 2: now rewrite fits.
        apply Qle_bool_iff. now apply (rows n N). Qed.""",
        parameters="order, f: Map, K: Kernel, n",
    ),
    "no-file": ProofAttempt(TRUE, None, "there is no proof in no-file.v"),
    "theorem-2": ProofAttempt(TRUE, "", "there is no proof"),
    "something-else": ProofAttempt(
        FALSE,
        "Theorem mine : True. easy. Qed.",
        "does not accept mine of something-else.v as a proof of mine'goal: The term",
    ),
    "a-goal-of-its-own": ProofAttempt(
        FALSE,
        "Module Nawrotzki. Module Goals. Definition mine'goal := True. End Goals. End Nawrotzki.\n"
        f"Definition mine'goal := True. {STATED} exact I. Qed.",
        "does not accept mine",
    ),
    "an-older-claim": ProofAttempt(
        FALSE, PROOF, "does not accept mine in an-older-claim.v, line 2, characters"
    ),
    "an-older-goal-written-out": ProofAttempt(
        FALSE,
        "Theorem mine (P : FiniteOrder.t) (mu nu : list Q) (n m : nat) : (n =? n)%nat = true.\n"
        "apply Nat.eqb_refl. Qed.",
        "does not accept mine",
    ),
    "a-call-that-may-fail": ProofAttempt(
        ['conclude("c", n == n and mu[n + 1] == mu[n + 1])'], PROOF, "does not accept"
    ),
    "admitted": ProofAttempt(TRUE, f"{STATED} Admitted.", "rests on Proofs.mine"),
    "an-axiom": ProofAttempt(
        FALSE, f"Axiom absurd : False. {BY_ABSURDITY}", "rests on Proofs.absurd"
    ),
    "a-classical-proof": ProofAttempt(
        TRUE,
        f"From Coq Require Import Classical_Prop. {STATED} intros order mu nu n m _ _ _ _ _.\n"
        "apply NNPP. intros no. apply no, Nat.eqb_refl. Qed.",
    ),
    "an-axiom-named-as-coqs": ProofAttempt(
        FALSE,
        "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
        f"Definition absurd := Classical_Prop.classic. {BY_ABSURDITY}",
        "rests on Proofs.Classical_Prop.classic",
    ),
    "an-axiom-and-terse-printing": ProofAttempt(
        FALSE,
        f"Axiom absurd : False. {BY_ABSURDITY} Global Set Printing Depth 1.",
        "rests on Proofs.absurd",
    ),
    "a-check-switched-off": ProofAttempt(
        TRUE, f"Unset Positivity Checking. {PROOF}", "switches off"
    ),
    "no-guard": ProofAttempt(
        FALSE,
        "Unset (**) Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"
        f"Set Guard Checking. Definition absurd := loop O. {BY_ABSURDITY}",
        "rests on Proofs.loop",
    ),
    "no-positivity": ProofAttempt(
        FALSE,
        "Unset (**) Positivity Checking. Inductive T := C (f : T -> False).\n"
        "Set Positivity Checking.\n"
        "Definition no (t : T) : False := let (f) := t in f t.\n"
        f"Definition absurd := no (C no). {BY_ABSURDITY}",
        "rests on Proofs.T",
    ),
    "no-universes": ProofAttempt(TRUE, f"Unset (**) Universe Checking. {PROOF}", "rests on"),
    "an-open-comment": ProofAttempt(TRUE, f"{PROOF} (*", "does not accept"),
    "a-circle": ProofAttempt(TRUE, f"Require Nawrotzki.Proofs. {PROOF}", "does not accept"),
    "imported-lemmas": ProofAttempt(
        TRUE, f"Require Import Lemmas. {PROOF.replace('Nat.eqb_refl', 'same')}"
    ),
    "an-imported-axiom": ProofAttempt(
        FALSE, f"Require Import Axioms. {BY_ABSURDITY}", "rests on Axioms.absurd"
    ),
    "an-imported-gap": ProofAttempt(
        FALSE, f"From Nawrotzki Require Import Gaps. {BY_ABSURDITY}", "rests on Gaps.absurd"
    ),
    "an-imported-file-named-as-coqs": ProofAttempt(
        FALSE,
        "From Coq Require Classical_Prop. From Nawrotzki Require Import Classical_Prop.\n"
        f"Definition absurd := classic. {BY_ABSURDITY}",
        "Classical_Prop.classic, which nothing proves",
    ),
    "an-imported-switch": ProofAttempt(
        TRUE, f"Require Unchecked. {PROOF}", "Unchecked.v switches off"
    ),
    "an-imported-error": ProofAttempt(
        TRUE,
        f"Require Broken. {PROOF}",
        'broken in Broken.v, line 3, characters 8-9: The term "n" has type "nat" while',
    ),
    "an-imported-circle": ProofAttempt(TRUE, f"Require Round. {PROOF}", "each other in a circle"),
    "an-imported-namesake": ProofAttempt(TRUE, f"Require Generated. {PROOF}", "Rename your file"),
    "a-proof-after-those": ProofAttempt(TRUE, PROOF),
}


def audit(folder, *arguments):
    """Audit with Coq alone, and return the exit code and the report of each claim by its id."""
    command = [*PROGRAM, "audit", *arguments, "--methods", "coq", "--jobs", "1", "--json"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert ran.stdout, ran.stderr
    report = json.loads(ran.stdout)
    assert fits("audit", report)
    return ran.returncode, {claim["id"]: claim for claim in report["claims"]}


@pytest.mark.coq
def test_only_a_proof_of_the_goal_counts(file, tmp_path):
    """One audit has all the files, which also shows that none of them affects a later one."""
    for name, text in NEIGHBOURS.items():
        file(text, name)
    for id, attempt in ATTEMPTS.items():
        file(HEAD + claim_source(attempt.lines, id, parameters=attempt.parameters), f"{id}.py")
        if attempt.proof is not None:
            file(f"{IMPORTS}\n{attempt.proof}\n", f"{id}.v")

    code, claims = audit(tmp_path, *(f"{id}.py" for id in ATTEMPTS))
    wrong = {}
    for id, attempt in ATTEMPTS.items():
        status = "inconclusive" if attempt.objection else "proved"
        if claims[id]["status"] != status or attempt.objection not in claims[id]["scope"]:
            wrong[id] = claims[id]["scope"]
    assert code == 1 and wrong == {}
    assert claims["a-classical-proof"]["results"][0]["axioms"] == ["Classical_Prop.classic"]


@pytest.mark.coq
def test_a_claim_without_a_goal_does_not_block_the_others(file, tmp_path):
    refused = claim_source(["while n:", f"    {TRUE[0]}"], "refused", "refused")
    # The translator takes this one, but Coq cannot tell the type of the empty list.
    untyped = claim_source(['conclude("c", len([]) == 0)'], "untyped", "untyped")
    file(HEAD + refused + untyped + claim_source(TRUE), "mine.py")
    admitted = "Theorem refused : refused'goal. Admitted. Theorem untyped : untyped'goal. Admitted."
    file(f"{IMPORTS}\n{admitted}\n{PROOF}\n", "mine.v")
    code, claims = audit(tmp_path, "mine.py")
    assert (code, claims["mine"]["status"]) == (1, "proved")
    assert "cannot translate `while n:`" in claims["refused"]["scope"]
    assert "Coq does not accept the translated claim" in claims["untyped"]["scope"]


@pytest.mark.coq
def test_a_proof_that_never_ends_is_stopped(load, file):
    path, claim = load(claim_source(TRUE))
    file(f"{IMPORTS}\n{STATED} do 100000 do 100000 idtac. Admitted.\n", "mine.v")
    checked = proving.check([], {path: [claim]}, jobs=1, seconds=0.5)
    assert "mine.v: a time-out after 0.5 s" in checked[claim].doubt


@pytest.mark.coq
@pytest.mark.parametrize(
    ("example", "id"),
    [("true.py", "moves-the-least"), ("kernels.py", "monotone-kernels-keep-dominance")],
)
def test_the_examples_are_proved_for_every_finite_order(tmp_path, example, id):
    _, claims = audit(tmp_path, f"{EXAMPLES}/conjectures/{example}", "--html", "x.html")
    (result,) = claims[id]["results"]
    assert (result["status"], result["axioms"]) == ("proved", []), result["scope"]
    assert "every finite order" in result["scope"] and result["prover"].startswith(("Coq", "Rocq"))
    assert id.replace("-", "_") + "&#x27;goal" in (tmp_path / "x.html").read_text()
