import subprocess
import sys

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
