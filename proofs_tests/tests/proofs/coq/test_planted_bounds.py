"""Faults planted in the reference's consequence F: the Coq method fails on each, and names it."""

import pytest
import test_planted

pytestmark = pytest.mark.coq

# A text of bounds.py, what replaces it, and the function that the report must name.
FAULTS = {
    "a value as its own lower bound": ("value / (1 + r)", "value", "from_below"),
    "an exact diagonal": ("return x, x + doubt", "return x, x", "interval"),
}


@pytest.mark.parametrize(("text", "fault", "function"), FAULTS.values(), ids=FAULTS)
def test_a_planted_fault_fails_consequence_f(tmp_path, text, fault, function):
    names = ["Bounds.consequence_f", f"`{function}` of nawrotzki_reference/bounds.py"]
    test_planted.test_a_planted_fault_fails_the_audit(
        tmp_path, "consequence-f", "nawrotzki_reference/bounds.py", text, fault, names
    )
