"""The canonical coupling and the witness are those of release 0.1.0, byte for byte."""

import json
from pathlib import Path

import pytest

import answers
from nawrotzki.engines.flow import maxflow, residual
from nawrotzki.model import relations

RELEASED = json.loads((Path(__file__).parent / "0.1.0-answers.json").read_text())


@pytest.mark.parametrize("case", answers.CASES)
def test_with_arrays_and_compiled_searches(monkeypatch, case):
    monkeypatch.setattr(relations, "_PACKED", 0)
    monkeypatch.setattr(residual, "_TRIAL", 100)
    monkeypatch.setattr(residual, "_WORTHWHILE", 0)
    monkeypatch.setattr(residual, "_LISTED", 2000)
    monkeypatch.setattr(maxflow, "_PIECE", 1000)
    assert answers.digest(case) == RELEASED[case]
    if case.endswith("refused"):
        assert answers.digest(case, "--any") == RELEASED[case]


@pytest.mark.parametrize("case", answers.CASES[::3])
def test_with_tuples_and_without_numba(monkeypatch, case):
    monkeypatch.setattr(relations, "_PACKED", 10**9)
    monkeypatch.setattr(residual, "compiled", lambda loop: None)
    assert answers.digest(case) == RELEASED[case]
