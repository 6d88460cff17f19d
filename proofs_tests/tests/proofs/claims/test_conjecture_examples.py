"""Each claim in examples/conjectures has the verdict that docs/claims.md gives it."""

import runpy

import pytest

from audited import finding
from nawrotzki_proofs.language.claiming import claims_in
from support import EXAMPLES

FOLDER = EXAMPLES / "conjectures"

# The true lemmas, each with its file and the size up to which the quick audit proves it.
PROVED = {
    "dominance-is-antisymmetric": ("antisymmetry.py", 4),
    "couplings-glue": ("gluing.py", 2),
    "expectations-are-ordered": ("expectations.py", 3),
    "monotone-maps-keep-dominance": ("maps.py", 3),
    "monotone-kernels-keep-dominance": ("kernels.py", 2),
    "mixtures-keep-dominance": ("mixtures.py", 3),
    "jones-splitting-lemma": ("splitting.py", 3),
}
REFUTED = {"all-maps-keep-dominance": "maps.py", "all-kernels-keep-dominance": "kernels.py"}


def claims_of(file):
    return {claim.id: claim for claim in claims_in(runpy.run_path(str(FOLDER / file)))}


def test_every_example_has_an_expected_verdict():
    ids = {id for path in FOLDER.glob("*.py") for id in claims_of(path.name)}
    assert ids == {*PROVED, *REFUTED, "moves-the-least", "principal-sets-suffice"}


@pytest.mark.slow
@pytest.mark.parametrize("id", PROVED)
def test_a_true_lemma_is_proved_and_is_tested_on_large_orders(id):
    file, points = PROVED[id]
    verdict = finding(claims_of(file)[id], 80)
    assert (verdict.status, verdict.deciding.points) == ("proved", points)
    tested = verdict.results[0]
    assert tested.status == "tested"
    assert any(x.size == 6 and x.has_related_pair for x in tested.evidence.met_by_group)


@pytest.mark.parametrize("method", ["hypothesis", "z3"])
@pytest.mark.parametrize("id", REFUTED)
def test_arbitrary_maps_and_kernels_are_refuted_by_one_method_alone(id, method):
    verdict = finding(claims_of(REFUTED[id])[id], methods=[method])
    assert (verdict.status, verdict.as_expected) == ("refuted", True)
    assert verdict.counterexample.broken == "dominance of the images"
