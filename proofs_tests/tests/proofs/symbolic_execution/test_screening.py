"""What the screening admits, and what it takes for a change of the code that was written."""

import inspect
import pickle

import pytest

from nawrotzki_contracts import Matrix
from nawrotzki_proofs import Kernel, Map
from nawrotzki_proofs.symbolic_execution import core, sources
from nawrotzki_proofs.symbolic_execution.screening import Screening


def test_maps_and_kernels_are_admitted():
    def composed(order, f, K):
        twice = Map(f[f[n]] for n in order.points)
        return Kernel(K.size, {(n, twice[n]): K.row_sums[n] for n in order.points})

    assert Screening(composed).obstacles == []


@pytest.mark.parametrize("check", ["assert x > 0", "if __debug__: return x > 0"])
@pytest.mark.parametrize("optimisation", [0, 1, 2])
def test_a_check_that_python_has_removed_is_an_obstacle(tmp_path, check, optimisation):
    file = tmp_path / "helper.py"
    file.write_text(f"def helper(x):\n    {check}\n")
    names = {}
    exec(compile(file.read_text(), str(file), "exec", optimize=optimisation), names)
    obstacles = Screening(names["helper"]).obstacles
    if optimisation == 0:
        assert obstacles == []
    else:
        assert obstacles == ["a check that `python -O` has removed (helper.py, line 2)"]


def test_reading_annotations_or_pickling_is_no_patch_of_the_core():
    for cls in core.CLASSES:
        inspect.get_annotations(cls)
        getattr(cls, "__annotate__", None)
    pickle.dumps(Matrix(1, {}))
    assert core.patched() == []


def test_a_digest_changes_with_the_code_and_not_with_its_comments():
    digest = sources.digest("def f(x):\n    return x + 1\n")
    assert sources.digest('def f(x):\n    """Add 1."""\n    return (x+1)  # one more\n') == digest
    assert sources.digest("def f(x):\n    return x + 2\n") != digest
