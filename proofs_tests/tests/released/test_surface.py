"""All that release 0.1.0 offered is still there. Additions pass; never edit its record."""

import base64
import json
import pickle
import traceback
from pathlib import Path

import pytest

import nawrotzki as nz
import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "0.1.0.json").read_text())


def takes_every_old_call(old, new):
    now = {name: (i, kind, default) for i, (name, kind, default) in enumerate(new)}
    for i, (name, kind, default) in enumerate(old):
        if name.startswith("_"):  # a private constructor
            return True
        if name not in now:
            return False
        place, new_kind, new_default = now.pop(name)
        if new_kind not in (kind, "POSITIONAL_OR_KEYWORD") or default not in (None, new_default):
            return False
        if kind.startswith("POSITIONAL") and place != i:
            return False
    return all(default or kind.startswith("VAR") for _, kind, default in now.values())


def test_the_names_and_their_parameters():
    now, then = surface.names(), RELEASED["names"]
    assert then.keys() - now.keys() == set()
    assert [name for name in then if not takes_every_old_call(then[name], now[name])] == []


@pytest.mark.parametrize(
    ("new", "fine"),
    [
        (lambda a, b=1, extra=0, *, c=2, more=3: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, renamed=1, *, c=2: 0, False),
        (lambda a, extra=0, b=1, *, c=2: 0, False),
        (lambda a, b=5, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=2, needed: 0, False),
    ],
)
def test_only_additions_pass(new, fine):
    old = surface.parameters(lambda a, b=1, *, c=2: 0)
    assert takes_every_old_call(old, surface.parameters(new)) == fine


def test_the_flags_and_the_claim_ids():
    assert set(RELEASED["flags"]) - set(surface.flags()) == set()
    assert set(RELEASED["claims"]) - set(surface.claims()) == set()


def test_the_vector_digests():
    """test_vectors.py holds today's digests to the exported vectors."""
    today = json.loads((HERE.parent / "oracle/conformance/vector-digests.json").read_text())
    assert RELEASED["vectors"].items() <= today.items()


def test_its_pickles_load():
    old = {name: pickle.loads(base64.b64decode(x)) for name, x in RELEASED["pickles"].items()}
    for name, fresh in surface.objects().items():
        assert (type(old[name]), repr(old[name])) == (type(fresh), repr(fresh))
    assert old["functions"] == [nz.checked, nz.conform, nz.couple]
    assert str(old["run"]) == str(surface.failed_run())
    assert nz.decide(old["order"], [1, 0], [0, 1]).coupling == old["verdict"].coupling


def test_tracebacks_name_the_errors_as_before():
    (line,) = traceback.format_exception_only(nz.InvalidInput("why"))
    assert line == "nawrotzki.errors.InvalidInput: why\n"
    assert nz.NotDominated.__module__ == nz.LimitExceeded.__module__ == "nawrotzki.errors"
