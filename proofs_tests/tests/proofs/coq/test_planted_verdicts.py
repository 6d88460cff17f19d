"""Faults in the code on which a verdict rests: each breaks a proof, and the audit names it."""

import pytest
import test_planted

pytestmark = pytest.mark.coq

CONTRACTS = "nawrotzki_contracts"

# As in test_planted.py. Two need more points than any sample or search has.
PLANTED = {
    "a certificate that skips the late points": (
        "checker-run",
        f"{CONTRACTS}/optimised/certificate_sweep.py",
        "if leaves[p]]",
        "if leaves[p] if p < 1000]",
        ["Finite.checker_run", f"`unsettled_pairs` of {CONTRACTS}/optimised/certificate_sweep.py"],
    ),
    "a tolerance that counts twice": (
        "checker-tolerance",
        f"{CONTRACTS}/checker.py",
        "gap + tolerance <= 0",
        "gap + 2 * tolerance <= 0",
        ["Finite.checker_tolerance", "`check_refusal`"],
    ),
    "a walk that jumps": (
        "checker-support",
        f"{CONTRACTS}/optimised/reach.py",
        "if reached[i] == lower:",
        "if reached[i] % 1000 == lower % 1000:",
        ["Finite.checker_support", "`without_walk` of nawrotzki_contracts/optimised/reach.py"],
    ),
    "a witness that may leak into the greatest point": (
        "countable-refutation",
        f"{CONTRACTS}/checker.py",
        "if m not in R]",
        "if m not in R if m + 1 < order.size]",
        ["Bounds.countable_refutation", "`check_refusal`"],
    ),
}


@pytest.mark.parametrize("fault", PLANTED.values(), ids=PLANTED)
def test_a_planted_fault_breaks_its_claim(tmp_path, fault):
    test_planted.test_a_planted_fault_fails_the_audit(tmp_path, *fault)
