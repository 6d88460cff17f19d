"""A tolerance excuses rounding and not logic, and each report says what it forgave."""

import sys
from pathlib import Path

import pytest

import faulty
import nawrotzki as nz
from nawrotzki.conformance import reports
from nawrotzki.conformance.cases.small import is_exact_in_floats
from nawrotzki.conformance.cases.vectors import vectors_of
from nawrotzki.formats.junit import junit

CHAIN = nz.Order.from_pairs([(0, 1)])


@pytest.mark.parametrize("stage", ["vectors", "small", "search"])
@pytest.mark.parametrize("tolerance", [1e-9, 0.9])
def test_no_tolerance_excuses_refusing_an_exact_tie(stage, tolerance):
    with pytest.raises(AssertionError, match="no tolerance excuses"):
        nz.conform(faulty.tight_set_refused, tolerance=tolerance, stages=[stage])


def test_the_tie_vectors_are_exact_ties():
    ties = [x.instance for name, x in vectors_of("any").items() if name.startswith("tie-")]
    assert len(ties) == 7
    for tie in ties:
        order, above = tie.problem.order, tie.problem.core.above
        assert is_exact_in_floats(tie.unit)
        assert nz.decide(order, tie.mu, tie.nu, normalize=True)
        unions = {R | Q for R in above for Q in above if len(R | Q) < tie.size}
        assert any(sum(tie.mu[n] - tie.nu[n] for n in R) == 0 for R in unions)


def refuses_a_tie_in_sixths(order, mu, nu):
    return {2} if len(order) == 3 and mu == nu else nz.decide(order, mu, nu)


def overlooks_a_tiny_gap(order, mu, nu):
    return (faulty.hidden_tolerance if len(order) == 2 else nz.decide)(order, mu, nu)


@pytest.mark.parametrize(
    ("function", "count", "words"),
    [
        (refuses_a_tie_in_sixths, 1, "no positive gap"),
        (overlooks_a_tiny_gap, 1, "it gave a coupling, but mu is not dominated"),
        (faulty.floats, 0, "forgave 0 verdicts"),
    ],
)
def test_each_report_counts_the_forgiven_verdicts_and_shows_one(function, count, words):
    report = nz.conform(function, tolerance=1e-9, stages=["vectors"])
    assert report.forgiven == reports.document(report)["forgiven"] == count
    assert bool(reports.document(report)["first_forgiven"]) == bool(count)
    for text in (str(report), junit("", reports.test_cases(report)).decode()):
        assert f"forgave {count} verdict" in text
        assert words in text


def test_check_says_when_it_forgave_a_witness(cli, file):
    report = nz.check(CHAIN, [0.5, 0.5], [0.5, 0.5], {1}, tolerance=1e-9)
    assert report
    assert [found.condition for found in report.forgiven] == ["gap"]
    assert all("no positive gap" in x for x in (str(report), repr(report), report._repr_html_()))
    assert str(nz.check(CHAIN, [0, 1], [1, 0], {1}, tolerance=1e-9)) == "Valid."
    instance = file({"order": [[0, 1]], "mu": [0.5, 0.5], "nu": [0.5, 0.5]})
    words = ["check", instance, file({"dominated": False, "upset": [1]}), "--tolerance", "1e-9"]
    assert "no positive gap" in cli(*words).out
    assert cli(*words, "--json").json["forgiven"][0]["condition"] == "gap"


def test_a_validate_reply_without_valid_is_named(cli, tmp_path):
    server = [sys.executable, Path(__file__).with_name("misbehaving.py"), "no-valid"]
    ran = cli("conform", "--replay", "validate-valid", "--junit", "out.xml", "--", *server)
    assert ran.code == 0
    assert 'without "valid"' in ran.out
    assert 'without "valid"' in (tmp_path / "out.xml").read_text()
