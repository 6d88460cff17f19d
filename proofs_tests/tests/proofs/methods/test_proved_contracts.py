"""A user's proof skips a postcondition only if the loaded source is proved to keep it."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import nawrotzki_reference as paper
from nawrotzki_proofs.methods import proved_contracts
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_reference.enforce import ensure
from support import chain, dense, measure

PLANTED = (
    "@ensure(lambda Lambda, n, m, unit, result: "
    '101 * (result[n, m] - Lambda[n, m]) != 37 * unit, "planted")\n'
)

CLAIM_THAT_CALLS_PHI = """
from nawrotzki_contracts import diagonal_on, is_distribution, nonnegative
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_reference import S, phi, pi_1

@claim("keeps-the-total", crosshair=(2, 2), z3=(2, 2))
def keeps_the_total(order, nu, Lambda, n, m, unit):
    assume("start", nonnegative(nu) and is_distribution(Lambda, unit))
    assume("diagonal", diagonal_on(Lambda, pi_1(S(order, nu, Lambda))))
    conclude("total", sum(phi(order, nu, Lambda, n, m, unit).row_sums) == unit)
"""


def audit(folder, *words):
    """Run the audit in a folder. With -m, a copy of the reference in it is found first."""
    command = [sys.executable, "-m", "nawrotzki", "audit", *words, "--json", "--jobs", "1"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    (claim,) = json.loads(ran.stdout)["claims"]
    return claim


@pytest.mark.slow
def test_a_false_postcondition_of_phi_spoils_a_users_proof(tmp_path):
    reference = Path(shutil.copytree(paper.__path__[0], tmp_path / "nawrotzki_reference"))
    source = (reference / "step.py").read_text(encoding="utf-8")
    planted = source.replace("def phi(", f"{PLANTED}def phi(")
    (reference / "step.py").write_text(planted, encoding="utf-8")
    (tmp_path / "mine.py").write_text(CLAIM_THAT_CALLS_PHI)

    claim = audit(tmp_path, "mine.py", "--methods", "crosshair,z3")
    assert claim["status"] == "inconclusive"
    assert [result["status"] for result in claim["results"]] == ["inconclusive"] * 2
    assert all("ViolationError: planted" in result["scope"] for result in claim["results"])


def step(nu=(0, 1), n=0):
    matrix = dense([1, 0], [0, 0])
    return {"order": chain(2), "nu": measure(*nu), "Lambda": matrix, "n": n, "m": 1, "unit": 1}


def test_z3_proves_the_contracts_of_a_call_after_an_edit(monkeypatch):
    monkeypatch.setattr(proved_contracts, "DIGEST_PROVED_IN_COQ", "of some other code")
    assert proved_contracts.is_proved(paper.phi, step())


@ensure(lambda unit, result: 101 * result[0, 1] != 37 * unit, "false, but only on one ratio")
def rarely_wrong_step(order, nu, Lambda, n, m, unit):
    return paper.phi(order, nu, Lambda, n, m, unit)


def test_z3_does_not_prove_a_false_postcondition(monkeypatch):
    monkeypatch.setattr(proved_contracts, "DIGEST_PROVED_IN_COQ", "of some other code")
    rarely_wrong_step.__preconditions__ = paper.phi.__preconditions__
    assert not proved_contracts.is_proved(rarely_wrong_step, step())


@pytest.mark.parametrize("arguments", [step(nu=(1,)), step(n=2), step(nu=(0.0, 1.0))])
def test_nothing_is_proved_of_arguments_that_do_not_fit(monkeypatch, arguments):
    monkeypatch.setattr(proved_contracts, "DIGEST_PROVED_IN_COQ", core.digest())
    assert not proved_contracts.is_proved(paper.phi, arguments)


def test_nothing_is_proved_of_a_call_that_takes_a_function():
    assert not proved_contracts.is_proved(paper.cut, {"mass": Fraction, "N": 1, "unit": 1})


@pytest.mark.coq
def test_coq_has_proved_the_contracts_of_the_recorded_source(tmp_path):
    assert audit(tmp_path, "contracts", "--methods", "coq")["status"] == "proved"
    assert core.digest() == proved_contracts.DIGEST_PROVED_IN_COQ, (
        f"Coq has proved the contracts of the edited core. Record its digest {core.digest()} in "
        "methods/proved_contracts.py."
    )
