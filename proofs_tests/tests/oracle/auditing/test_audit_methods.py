"""`audit --methods`, as far as it goes without Coq."""

import re

import pytest

from nawrotzki.auditing import METHODS, page, reports
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS, Checked
from nawrotzki_proofs.verdicts import ClaimVerdict, by_coq
from support import fits

KNOWN_FALSE = """
from nawrotzki_proofs import claim, conclude

@claim("theorem-2", false=True)
def mine(order):
    conclude("false", False)
"""
ONLY_TESTED = KNOWN_FALSE.replace("false=True", "z3=(0, 0)")


def test_only_the_chosen_methods_run(cli):
    ran = cli("audit", "lemma-6", "--methods", "z3,hypothesis", "--jobs", 1, "--json")
    assert ran.code == 0
    assert [result["method"] for result in ran.json["claims"][0]["results"]] == ["hypothesis", "z3"]


def test_coq_alone_covers_the_claims_that_have_a_theorem(cli):
    def listed(methods):
        return {
            x["id"] for x in cli("audit", "--list", "--json", "--methods", methods).json["claims"]
        }

    assert listed("coq") == set(THEOREMS)
    assert listed("all") == set(CLAIMS)


def test_without_coq_the_error_says_what_to_install(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("audit", "theorem-2", "--methods", "all")
    assert (ran.code, ran.out) == (2, "") and "apt-get install coq" in ran.err


@pytest.mark.parametrize("methods", ["lean", "", "coq,", "z3 coq"])
def test_an_unknown_method_is_refused(cli, methods):
    ran = cli("audit", "--methods", methods)
    assert ran.code == 2 and "hypothesis, crosshair, z3, coq and all" in ran.err


def test_a_named_claim_that_no_chosen_method_covers_does_not_pass(cli, file):
    for claim, methods in [
        ("theorem-1", "coq"),
        (file(ONLY_TESTED, "tested.py"), "z3"),
        (file(KNOWN_FALSE, "false.py"), "coq"),
    ]:
        ran = cli("audit", claim, "--methods", methods)
        assert ran.code == 2 and f"No method of {methods} applies" in ran.err


def finding(id, *doubts):
    pairs = zip(THEOREMS[id], doubts, strict=True)
    checked = [Checked(t, t.statement, doubt, tuple(t.layer.allowed)) for t, doubt in pairs]
    return ClaimVerdict(CLAIMS[id], [by_coq(x) for x in checked])


def test_a_theorem_about_the_limit_is_more_than_the_finite_part():
    found = [finding("theorem-2", "", ""), finding("lemma-11", "")]
    rows = [line.split() for line in reports.text(found, False, METHODS).splitlines()[1:3]]
    assert rows[0] == ["theorem-2", "proved", "-", "-", "-", "finite,", "countable", "(classical)"]
    assert rows[1][:3] == ["lemma-11", "proved", "-"]
    document = reports.document(found, "quick")
    assert fits("audit", document)
    assert [(x["finite_part"], x["leaves_out"]) for x in document["claims"]] == [(False, "")] * 2
    text = re.sub("<.*?>", "", page.page(found, "quick"))
    assert "Definition lemma_11 : Prop :=" in text and "Real.lemma_11 checked by Coq" in text


def test_one_broken_proof_outweighs_one_that_stands():
    found = finding("theorem-2", "<b> is broken", "")
    assert (found.status, found.as_expected) == ("inconclusive", False)
    assert "&lt;b&gt; is broken" in page.page([found], "quick")
