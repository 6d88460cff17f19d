"""`crosshair check` confirms each harness, and refutes each false twin."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nawrotzki_reference
from nawrotzki_proofs import harnesses, orders


def crosshair_check(target, folder=None):
    """With -m, a copy of the reference in the folder is found before the installed one."""
    words = ["check", f"nawrotzki_proofs.{target}", "--report_all", "--per_condition_timeout=300"]
    command = [sys.executable, "-m", "crosshair", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param("phi_keeps_its_contract", marks=pytest.mark.slow),
        pytest.param("proposition_10", marks=pytest.mark.slow),
        pytest.param("theorem_2", marks=pytest.mark.slow),
        "proposition_5",
    ],
)
def test_each_harness_is_confirmed(name):
    ran = crosshair_check(f"harnesses.{name}")
    assert (ran.returncode, ran.stdout.count("Confirmed over all paths")) == (0, 1)


def test_each_false_twin_is_refuted():
    ran = crosshair_check("false_twins")
    assert (ran.returncode, ran.stdout.count("error: false when calling")) == (1, 3)


@pytest.mark.slow
def test_the_harness_of_phi_reads_the_real_decorators(tmp_path):
    folder = shutil.copytree(nawrotzki_reference.__path__[0], tmp_path / "nawrotzki_reference")
    file = Path(folder, "step.py")
    condition = (
        "lambda Lambda, n, m, unit, result: 101 * (result[n, m] - Lambda[n, m]) != 37 * unit"
    )
    source = file.read_text(encoding="utf-8")
    planted = source.replace("def phi(", f'@ensure({condition}, "planted")\ndef phi(')
    file.write_text(planted, encoding="utf-8")
    ran = crosshair_check("harnesses.phi_keeps_its_contract", tmp_path)
    assert ran.returncode == 1
    assert "which returns ['planted']" in ran.stdout


def test_the_named_orders_are_all_those_of_three_points():
    numberings = [each for order in harnesses.ORDERS.values() for each in orders.numberings(order)]
    assert len(numberings) == len(orders.labelled(3))
    assert set(numberings) == set(orders.labelled(3))


def test_a_harness_can_be_made_from_any_claim():
    """The masses are μ = (1, 0, 0) and ν = (0, 1, 0)."""
    masses = [1, 0, 0, 0, 1, 0]
    assert all(harnesses.harness("theorem-2")(number, 1, masses) for number in range(20))
    assert not all(
        harnesses.harness("theorem-2", twin=True)(number, 1, masses) for number in range(20)
    )
