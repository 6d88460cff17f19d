"""The two ways in which icontract goes off without a word."""

import subprocess
import sys

from icontract import _checkers

from nawrotzki_reference.enforce import switch_on

SCRIPT = """
import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder
for call in (lambda: paper.R_nm(FiniteOrder(1, []), 0, 0), lambda: paper.cut(lambda n: 2, 1)):
    try:
        call()
    except AssertionError as error:
        print(type(error).__name__)
"""


def test_the_contracts_stay_on_under_python_O():
    ran = subprocess.run([sys.executable, "-O", "-c", SCRIPT], capture_output=True, text=True)
    assert ran.stdout.split() == ["ViolationError", "ViolationError"]


def test_replaced_checks_are_restored(monkeypatch):
    monkeypatch.setattr(_checkers, "_assert_postconditions", lambda **_: None)
    switch_on()
    assert _checkers._assert_postconditions.__name__ == "_assert_postconditions"
