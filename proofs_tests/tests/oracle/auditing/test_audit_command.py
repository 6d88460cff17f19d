"""`audit` and its reports. `make test` also runs the whole quick audit."""

from xml.etree import ElementTree

import pytest

from nawrotzki.auditing import page, reports
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.verdicts import ClaimVerdict, Result
from support import fits

MARKUP = '''
from nawrotzki_proofs import claim, conclude

@claim("<b>&\\x1b", crosshair=(1, 1), z3=(1, 1))
def markup(mu):
    """<script>alert(1)</script>"""
    print("noise")
    conclude("<i>", mu[0] < 0)
'''


def test_every_statement_has_a_claim():
    wanted = """theorem-1 theorem-2 theorem-15 proposition-5 proposition-10 lemma-6 lemma-11
    lemma-13 lemma-16 lemma-19 corollary-12 corollary-17 corollary-20 remark-8 remark-14
    equation-13 consequence-a consequence-b consequence-c consequence-d consequence-e
    checker-flow"""
    assert set(wanted.split()) <= set(CLAIMS)


@pytest.mark.slow
def test_the_json_report(cli, tmp_path):
    names = ["theorem-1", "theorem-2", "proposition-10", "proposition-10-as-printed"]
    ran = cli("audit", *names, "--json", "--junit", "out.xml")
    assert ran.code == 0
    assert fits("audit", ran.json)
    _, theorem, proposition, printed = claims = ran.json["claims"]
    assert [x["status"] for x in claims] == ["not-mechanised", "proved", "proved", "refuted"]
    for found in (theorem, proposition):
        (result,) = [x for x in found["results"] if x["method"] == "crosshair"]
        assert result["status"] == "proved"
        assert "all orders of up to 3 points" in result["scope"]
        assert result["false_twin"]
    assert [bool(x["repaired"]) for x in claims] == [False, False, True, False]
    assert "every countable order" in proposition["scope"]
    assert printed["counterexample"]["case"]["nu"] == ["-1", "2"]
    dropped = {x["name"]: x["status"] for x in proposition["hypotheses"]}
    assert (dropped["ν ≥ 0"], dropped["α > 0"]) == ("needed", "none-found")
    counts = ElementTree.parse(tmp_path / "out.xml").find("testsuite").attrib
    assert (counts["tests"], counts["failures"], counts["skipped"]) == ("4", "0", "1")
    assert [path.name for path in tmp_path.iterdir()] == ["out.xml"]


def test_an_unexpected_outcome_exits_with_1_and_its_text_stays_text(cli, file, tmp_path):
    ran = cli("audit", file(MARKUP, "mine.py"), "--html", "out.html", "--junit", "out.xml")
    assert ran.code == 1
    assert "refuted (UNEXPECTED)" in ran.out
    assert "\x1b" not in ran.out
    page = (tmp_path / "out.html").read_text()
    assert "&lt;script&gt;" in page
    assert "<svg" in page
    assert not any(text in page for text in ("<script", "<b>&", "<i><", "http", "src="))
    assert ElementTree.parse(tmp_path / "out.xml").find(".//testcase").get("name") == r"<b>&\x1b"


@pytest.mark.slow
def test_an_erratum_that_is_not_refuted_fails_the_audit(cli, file):
    true = MARKUP.replace("crosshair=", "false=True, crosshair=").replace("< 0", "== mu[0]")
    ran = cli("audit", file(true, "mine.py"), "--json", "--jobs", 1)
    assert (ran.code, ran.json["claims"][0]["status"]) == (1, "inconclusive")


def test_a_claim_whose_function_name_is_used_again_is_still_audited(cli, file):
    again = '\n@claim("second")\ndef markup(mu):\n    conclude("true", True)\n'
    listed = cli("audit", file(MARKUP + again, "mine.py"), "--list", "--json").json["claims"]
    assert sorted(claim["id"] for claim in listed) == ["<b>&\x1b", "second"]


def test_the_list_meets_the_schema_but_a_report_with_no_statuses_does_not(cli):
    listed = cli("audit", "--list", "--json").json
    assert fits("audit", listed)
    assert not fits("audit", listed | {"depth": "quick", "as_expected": True})


def test_the_shards_split_the_claims(cli):
    shards = [
        cli("audit", "--list", "--json", "--shard", f"{i}/3").json["claims"] for i in (1, 2, 3)
    ]
    assert sorted(claim["id"] for shard in shards for claim in shard) == sorted(CLAIMS)
    assert cli("audit", "theorem-2", "--shard", "2/2").code == 2


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x = 1", "has no claim"),
        (MARKUP.replace("markup(mu)", "markup(mue)"), "has the parameter mue"),
        ("def broken(:", "SyntaxError"),
    ],
)
def test_a_bad_file_of_claims(cli, file, content, words):
    ran = cli("audit", file(content, "mine.py"))
    assert ran.code == 2
    assert words in ran.err


def test_an_unknown_claim(cli):
    assert 'Did you mean "proposition-10"' in cli("audit", "proposition10").err


QUALIFIED = {
    "lemma-11": "proved (finite part)",
    "corollary-12": "proved (finite part)",
    "theorem-15": "proved (finite part)",
    "proposition-10": "proved (repaired)",
    "remark-8-sequel": "proved (repaired)",
    "theorem-2": "proved",
}


def test_a_row_says_no_more_than_is_known():
    proof = Result("z3", "proved", "", Evidence(), points=2)
    verdicts = [ClaimVerdict(CLAIMS[id], [proof]) for id in QUALIFIED]
    lines = reports.text(verdicts, detailed=False).splitlines()[1:]
    html = page.page(verdicts, "quick")
    entries = reports.document(verdicts, "quick")["claims"]
    for (id, words), line, entry in zip(QUALIFIED.items(), lines, entries, strict=False):
        assert f"  {words}  " in line
        assert f'<code>{id}</code> <span class="status proved">{words}</span>' in html
        assert (entry["status"], entry["finite_part"]) == ("proved", "finite" in words)


BOUNDED = """
import helpers
from nawrotzki_proofs import claim, conclude

@claim("{id}", crosshair=(0, 0), z3=(1, 1))
def bounded(unit):
    conclude("bounded", unit <= helpers.BOUND * unit)
"""


@pytest.mark.slow
def test_each_file_has_its_own_helpers_and_must_load_alike_each_time(cli, file, tmp_path):
    bounds = {"first": "1", "second": "0", "random": "2 + __import__('random').getrandbits(99)"}
    for id, bound in bounds.items():
        (tmp_path / id).mkdir()
        file(f"BOUND = {bound}", f"{id}/helpers.py")
        file(BOUNDED.format(id=id), f"{id}/claim.py")
    ran = cli("audit", *(f"{id}/claim.py" for id in bounds), "--json", "--jobs", 1)
    assert ran.code == 1
    assert [x["status"] for x in ran.json["claims"]] == ["proved", "refuted", "inconclusive"]


def test_a_claim_that_a_helper_makes_is_audited(cli, file):
    file(MARKUP[: MARKUP.index("@")] + "def make(id): claim(id)(lambda: None)", "maker.py")
    listed = cli("audit", file("import maker; maker.make('a')", "mine.py"), "--list", "--json")
    assert [claim["id"] for claim in listed.json["claims"]] == ["a"]
