"""A user's claims as goals, and the proofs in the file beside them."""

import json
import subprocess
from pathlib import Path

import pytest

from nawrotzki.auditing.running import selected
from nawrotzki_proofs.coq import sources
from nawrotzki_proofs.coq.conjectures import Conjectures
from support import PROGRAM, fits

EXAMPLES = Path(__file__).parents[4] / "examples/conjectures"
HEAD = """import nawrotzki_reference as paper
from nawrotzki_contracts import *
from nawrotzki_proofs import assume, claim, conclude, twin
from nawrotzki_reference import alpha as step, N_k
"""


def source(*lines, id="mine", parameters="order, mu, nu, n, m", before=""):
    body = "".join(f"    {line}\n" for line in lines)
    return f"{HEAD}{before}\n@claim({id!r})\ndef mine({parameters}):\n{body}"


@pytest.fixture(scope="module")
def core():
    return sources.core()


@pytest.fixture
def question(file, core):
    def ask(text):
        path = str(file(text, "mine.py"))
        (claim,) = selected([path]).values()
        return Conjectures(path, [claim], core).question(claim)

    return ask


def test_each_parameter_has_its_range_and_no_more(question):
    parameters = "poset: FiniteOrder, p: Measure, x: Mass, unit, Lambda, n, L, pairs, k, i: int"
    goal = question(source('conclude("c", x < 0)', parameters=parameters)).statement
    assert " ".join(goal.split()).endswith(
        "Finite.is_order poset -> Finite.measure_on poset p -> 0 < unit -> "
        "Finite.matrix_on poset Lambda -> (n < FiniteOrder.size poset)%nat -> "
        "Finite.set_on poset L -> Finite.pairs_on poset pairs -> (1 <= k)%nat -> "
        "(* c *) (x <? 0) = true."
    )


def test_a_claim_without_a_proof_shows_its_goal_and_how_to_start(question):
    found = question(
        source('conclude("c", paper.terms(order, nu, paper.diagonal(mu), n, m)[0] > 0)')
    )
    for words in ("no proof in", "terms'ok order nu", "Theorem mine : mine'goal.", "--export"):
        assert words in found.text.message


TRUE = 'conclude("c", True)'
WRAPPER = "def wrap(f):\n    return lambda *x: True\ndominated = wrap(dominated)\n"
REFUSED = {
    "a loop": (source("while n:", f"    {TRUE}"), "mine.py:8: cannot translate `while n:`"),
    "no conclusion": (source('assume("a", n == m)'), "does not call `conclude`"),
    "a generator": (source(TRUE, "if n:", "    return", "    yield"), "generator"),
    "a hypothesis in a loop": (
        source("for l in order.points:", '    assume("a", l > 0)', TRUE),
        "in a loop",
    ),
    "a name that may raise": (source('conclude(f"{mu[9]}", True)'), "a name that is computed"),
    "a conclusion that is no Boolean": (source('conclude("c", (x for x in mu))'), "where bool"),
    "a global value": (source('conclude("c", LIMIT > 0)', before="LIMIT = 1"), "`LIMIT`"),
    "a function in the place of the core's": (
        source('conclude("c", dominated(order, mu, nu))', before=WRAPPER),
        "<lambda>",
    ),
    "a second function of one name": (
        source('conclude("c", cut(n))', before="def cut(n: int) -> bool:\n    return True"),
        "a second function called cut",
    ),
    "a variable that would hide a function": (
        source("alpha = 1", 'conclude("c", step(order, nu, paper.diagonal(mu), n, m) >= 0)'),
        "binding of alpha",
    ),
    "a name that is local by dead code": (
        source('conclude("c", nonnegative(mu))', "if n:", "    return", "    nonnegative = 1"),
        "`nonnegative`",
    ),
    "other code than the source's": (
        source(TRUE) + 'mine.body.__code__ = mine.body.__code__.replace(co_consts=(None, "c", 0))',
        "no `def` in mine.py is its source",
    ),
    "a conclude of one's own": (
        source(TRUE, before="def conclude(name, holds):\n    raise ValueError"),
        "does not call `conclude`",
    ),
}


@pytest.mark.parametrize(("text", "words"), REFUSED.values(), ids=REFUSED)
def test_what_the_goal_could_not_mean_is_refused(question, text, words):
    found = question(text)
    assert found.statement == "" and words in found.text.message


def test_beside_the_searches_coq_needs_a_file_of_proofs(cli, file, monkeypatch):
    monkeypatch.setenv("PATH", "")
    mine = file(source('conclude("c", n == n)', parameters="n"), "mine.py")
    assert cli("audit", mine, "--methods", "hypothesis,coq", "--jobs", 1).code == 0
    file("", "mine.v")
    assert "needs Coq" in cli("audit", mine, "--methods", "hypothesis,coq").err


# A claim, its proof, and what the report must say. None: it is proved.
SAME, FALSE = ['conclude("c", n == n)'], ['conclude("c", n == m)']
STATED = "Theorem mine : mine'goal."
PROOF = f"{STATED} intros order mu nu n m _ _ _ _ _. apply Nat.eqb_refl. Qed."
ABSURD = f"{STATED} destruct absurd. Qed."
FLOW = [
    'twin("t", lambda: False)',
    "for l in order.points:",
    '    conclude(f"at {l}", is_same(l, l))',
    "low, high = n, m",
    "if low == high:",
    "    return",
    'assume("never", n == m)',
    'conclude("so", False)',
]
FLOW_PROOF = f"""{STATED} intros order mu nu n m _ _ _ _ _. split.
  - apply Forall_forall. intros l _. apply Nat.eqb_refl.
  - now destruct (n =? m)%nat. Qed."""
PROOFS = {
    "a-proof": (SAME, PROOF, None),
    "control-flow": (FLOW, FLOW_PROOF, None),
    "no-file": (SAME, None, "there is no proof in no-file.v"),
    "theorem-2": (SAME, "", "there is no proof"),
    "something-else": (FALSE, "Theorem mine : True. easy. Qed.", "does not accept mine"),
    "a-goal-of-its-own": (
        FALSE,
        f"Module Nawrotzki. Module Goals. Definition mine'goal := True. End Goals. End Nawrotzki.\n"
        f"Definition mine'goal := True. {STATED} exact I. Qed.",
        "does not accept mine",
    ),
    "an-older-claim": (FALSE, PROOF, "does not accept mine in an-older-claim.v, line 2"),
    "an-older-goal-written-out": (
        FALSE,
        "Theorem mine (P : FiniteOrder.t) (mu nu : list Q) (n m : nat) : (n =? n)%nat = true.\n"
        "apply Nat.eqb_refl. Qed.",
        "does not accept mine",
    ),
    "a-call-that-may-fail": (['conclude("c", n == n and mu[n + 1] == mu[n + 1])'], PROOF, "accept"),
    "admitted": (SAME, f"{STATED} Admitted.", "rests on Proofs.mine"),
    "an-axiom": (FALSE, f"Axiom absurd : False. {ABSURD}", "rests on Proofs.absurd"),
    "an-axiom-named-as-coqs": (
        FALSE,
        "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
        f"Definition absurd := Classical_Prop.classic. {ABSURD}",
        "rests on Proofs.Classical_Prop.classic",
    ),
    "an-axiom-and-terse-printing": (
        FALSE,
        f"Axiom absurd : False. {ABSURD} Global Set Printing Depth 1.",
        "rests on Proofs.absurd",
    ),
    "a-check-switched-off": (SAME, f"Unset Positivity Checking. {PROOF}", "switches off"),
    "no-guard": (
        FALSE,
        "Unset (**) Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"
        "Set Guard Checking.\n"
        f"Definition absurd := loop O. {ABSURD}",
        "rests on Proofs.loop",
    ),
    "no-positivity": (
        FALSE,
        "Unset (**) Positivity Checking. Inductive T := C (f : T -> False).\n"
        "Set Positivity Checking.\n"
        "Definition no (t : T) : False := let (f) := t in f t.\n"
        f"Definition absurd := no (C no). {ABSURD}",
        "rests on Proofs.T",
    ),
    "no-universes": (SAME, f"Unset (**) Universe Checking. {PROOF}", "rests on"),
    "an-open-comment": (SAME, f"{PROOF} (*", "does not accept"),
    "a-circle": (SAME, f"Require Nawrotzki.Proofs. {PROOF}", "does not accept"),
    "a-proof-after-those": (SAME, PROOF, None),
}


@pytest.mark.coq
def test_only_a_proof_of_the_goal_counts(tmp_path):
    """One audit has all the files, so that the model is compiled once."""
    helper = "def is_same(a: int, b: int) -> bool:\n    return a == b\n"
    for id, (lines, proof, _) in PROOFS.items():
        (tmp_path / f"{id}.py").write_text(source(*lines, id=id, before=helper))
        if proof is not None:
            imports = "From Nawrotzki Require Import Primitives Goals."
            (tmp_path / f"{id}.v").write_text(f"{imports}\n{proof}\n")
    files = [*(f"{id}.py" for id in PROOFS), EXAMPLES / "true.py"]
    command = [*PROGRAM, "audit", *files, "--methods", "coq", "--jobs", "1", "--json"]
    ran = subprocess.run(
        [*command, "--html", "x.html"], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.returncode == 1, ran.stderr
    report = json.loads(ran.stdout)
    *found, tutorial = report["claims"]
    wrong = {
        x["id"]: x["scope"]
        for x, (*_, words) in zip(found, PROOFS.values(), strict=True)
        if x["status"] != ("inconclusive" if words else "proved") or (words or "") not in x["scope"]
    }
    assert fits("audit", report) and wrong == {}
    (result,) = tutorial["results"]
    assert (result["status"], result["axioms"]) == ("proved", []), result["scope"]
    assert "every finite order" in result["scope"] and result["prover"].startswith(("Coq", "Rocq"))
    assert "moves_the_least&#x27;goal" in (tmp_path / "x.html").read_text()
