"""`crosshair check` on its own."""

import subprocess
import sys

import pytest

SLOW = pytest.mark.slow


@pytest.mark.parametrize(
    ("target", "code", "verdict", "count"),
    [
        pytest.param("harnesses.proposition_10", 0, "Confirmed over all paths", 1, marks=SLOW),
        pytest.param("harnesses.theorem_2", 0, "Confirmed over all paths", 1, marks=SLOW),
        ("harnesses.proposition_5", 0, "Confirmed over all paths", 1),
        ("false_twins", 1, "error: ", 3),
    ],
)
def test_crosshair_check_on_the_harnesses(target, code, verdict, count):
    words = ["check", f"nawrotzki_proofs.{target}", "--report_all", "--per_condition_timeout=300"]
    ran = subprocess.run(
        [sys.executable, "-m", "crosshair", *words], capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout.count(verdict)) == (code, count)
