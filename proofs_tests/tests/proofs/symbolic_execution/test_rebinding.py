"""The contracts stay on outside the audit's own copies."""

import subprocess
import sys

import pytest
from icontract import ViolationError

import nawrotzki_reference as paper
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from support import chain, dense, measure


def test_rebinding_leaves_the_contracts_on_for_everyone_else():
    arguments = chain(2), measure(-1, 2), dense([1, 0], [0, 0]), 0, 1
    assert BARE(paper.phi)(*arguments)[0, 0] == -1
    with pytest.raises(ViolationError):
        paper.phi(*arguments)


@pytest.mark.parametrize(
    "call",
    [
        "nz.checked(lambda order, mu, nu: {})(order, [1, 0], [0, 1])",
        "step.monotone = lambda *_: False; nz.couple(order, [1, 0], [0, 1], engine='literal')",
    ],
)
def test_a_users_import_of_crosshair_switches_no_contract_off(call):
    script = (
        "import crosshair.core_and_libs, nawrotzki as nz; from nawrotzki_reference import step\n"
        f"order = nz.Order.from_pairs([(0, 1)]); {call}"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "ViolationError" in ran.stderr
