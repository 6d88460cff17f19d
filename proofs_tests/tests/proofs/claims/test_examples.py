"""The stored cases are valid, and tell a claim from its near misses."""

import pytest

from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.claims.examples import examples_for
from nawrotzki_proofs.methods.evaluation import ClaimVariant, evaluate


@pytest.mark.parametrize("id", [id for id in CLAIMS if examples_for(CLAIMS[id])])
def test_each_example_meets_the_hypotheses_and_the_conclusions(id):
    for case in examples_for(CLAIMS[id]):
        outcome = evaluate(ClaimVariant(CLAIMS[id]), case)
        assert (outcome.met, outcome.broken) == (True, None)


@pytest.mark.parametrize("words", ["τ = 0", "pairs reversed", "K = 1"])
def test_consequence_d_fails_when_it_misses_by_little(words):
    claim = CLAIMS["consequence-d"]
    cases = examples_for(claim)
    others = frozenset(x for x in evaluate(ClaimVariant(claim), cases[0]).twins if words not in x)
    outcomes = [evaluate(ClaimVariant(claim, twin=True, refuted=others), case) for case in cases]
    assert any(words in (outcome.broken or "") for outcome in outcomes)
