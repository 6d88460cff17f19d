"""The page that `audit --html` writes, and docs/paper.md, which comes from the same data."""

import re
import runpy
from html.parser import HTMLParser

import pytest

from audited import finding
from nawrotzki.auditing import page, paper, selection
from nawrotzki.auditing.page.outline import Outline
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.verdicts import ClaimVerdict, Result
from support import ROOT


class ParsedPage(HTMLParser):
    """The ids and the links of a page, and the text and the links inside each id's element."""

    def __init__(self, html):
        super().__init__()
        self.ids, self.links, self.tags, self.open = [], [], set(), []
        self.texts, self.links_in = {}, {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        if "id" in attributes:
            self.ids.append(attributes["id"])
        if "href" in attributes:
            self.links.append(attributes["href"])
            for _, id in self.open:
                self.links_in.setdefault(id, set()).add(attributes["href"][1:])
        if tag not in ("meta", "br"):
            self.open.append((tag, attributes.get("id")))

    def handle_endtag(self, tag):
        assert self.open.pop()[0] == tag

    def handle_data(self, data):
        for id in {id for _, id in self.open} - {None}:
            self.texts.setdefault(id, []).append(data)

    def text(self, id):
        return "".join(self.texts[id])

    def assert_sound(self):
        assert self.open == []
        assert len(self.ids) == len(set(self.ids))
        assert set(self.links) - {f"#{id}" for id in self.ids} == set()
        assert self.tags.isdisjoint({"script", "link", "img", "iframe"})


def proved(claim):
    return ClaimVerdict(claim, [Result("z3", "proved", "a scope", Evidence(), points=2)])


@pytest.fixture(scope="module")
def whole():
    return ParsedPage(page.page([proved(claim) for claim in CLAIMS.values()], "quick"))


@pytest.fixture(scope="module")
def outline():
    return Outline([])


def test_every_link_resolves(whole):
    whole.assert_sound()
    assert len(whole.links) > 1000


def test_the_sections_follow_the_papers_numbers(whole):
    numbered = [re.fullmatch(r"(?!claim)[a-z]+-(\d+)", id) for id in whole.ids]
    assert [int(found[1]) for found in numbered if found] == list(range(1, 21))


@pytest.mark.parametrize(
    ("section", "shown", "linked"),
    [
        (
            "lemma-6",
            ["def lemma_6(", "def is_upward_closed(", "Definition lemma_6", "Theorem lemma_6"],
            ["python-is_upward_closed", "python-Measure_of", "coq-slack", "proposition-5"],
        ),
        (
            "proposition-10",
            ["def proposition_10(", "def phi(", "S gains no pair", "Definition proposition_10"],
            ["python-phi", "python-diagonal_on", "coq-Phi", "definition-7", "theorem-2"],
        ),
    ],
)
def test_a_statement_leads_to_its_claim_code_contracts_and_theorem(whole, section, shown, linked):
    text = whole.text(section)
    assert [words for words in shown if words not in text] == []
    assert set(linked) - whole.links_in[section] == set()
    assert "not checked in this run" in text
    assert "checked by Coq" not in text


def test_each_definition_stands_at_the_line_that_the_page_gives(whole):
    definitions = [id for id in whole.ids if id.startswith(("python-", "coq-"))]
    assert len(definitions) > 100
    for id in definitions:
        file, line, first = re.match(r"(\S+), line (\d+?)(\D.*)", whole.text(id)).groups()
        (path,) = ROOT.glob(f"*/{file}")
        assert path.read_text().split("\n")[int(line) - 1].strip() == first.strip()


def test_every_coq_theorem_is_found_in_its_source(outline):
    for id, theorems in THEOREMS.items():
        for theorem in theorems:
            if id != "contracts":
                assert outline.statement_of(theorem) and outline.proof_of(theorem), theorem


def test_the_graph_has_the_papers_own_dependencies(outline):
    uses = {x.title: {used.title for used in x.uses} for x in outline.every_section}
    assert "Lemma 6" in uses["Proposition 5"]
    assert "Lemma 11" in uses["Corollary 12"]
    assert {"Proposition 5", "Proposition 10", "Corollary 12", "Lemma 13"} <= uses["Theorem 2"]
    assert {"Theorem 2", "Corollary 17"} <= uses["Theorem 15"]
    assert uses["Definition 9"] == {"Definition 4", "Definition 7"}
    assert uses["Lemma 6"] == uses["Lemma 11"] == set()


def test_each_equation_names_real_functions(outline):
    equations = [equation for statement in paper.STATEMENTS for equation in statement.equations]
    assert sorted(equation.number for equation in equations) == list(range(1, 22))
    assert [
        x for equation in equations for x in equation.code if not outline.python.of_core(x)
    ] == []


def test_a_statement_is_not_proved_by_one_step_of_its_proof():
    parsed = ParsedPage(page.page([proved(CLAIMS["equation-13"])], "quick"))
    parsed.assert_sound()
    assert "partly audited" in parsed.text("proposition-10")
    assert "not audited" in parsed.text("remark-8")
    assert "lemma-11" not in parsed.ids


MINE = '''
from helpers import total
from nawrotzki_proofs import claim, conclude
from nawrotzki_reference import alpha

@claim("lemma-6", crosshair=(0, 0), z3=(0, 0))
def mine(order, nu, Lambda, n, m):
    """</pre><script>alert(1)</script>"""
    conclude("μ \\x1b <img>", alpha(order, nu, Lambda, n, m) < total(nu))  # <iframe> \x1b
'''


def test_a_users_claim_is_linked_too_and_its_text_stays_text(file):
    file("def total(masses):\n    return sum(masses)\n", "helpers.py")
    (claim,) = selection.claims_in_file(str(file(MINE, "mine.py")))
    html = page.page([finding(claim, methods=["hypothesis"])], "quick")
    parsed = ParsedPage(html)
    parsed.assert_sound()
    assert "\x1b" not in html
    assert "lemma-6" not in parsed.ids  # It has the id of our lemma, but is not that lemma.
    text = parsed.text("yours-1")
    assert "mine.py, line 6" in text and "</pre><script>alert(1)</script>" in text
    assert "The goal in Coq not checked in this run" in text
    assert {"python-total", "python-alpha", "definition-7"} <= parsed.links_in["yours-1"]
    assert '">alpha</a>(order' in html
    assert "figure" in parsed.tags


def test_the_manuals_page_is_up_to_date():
    tool = runpy.run_path(str(ROOT / "tools/paper_page.py"))
    assert tool["PAGE"].read_text() == tool["markdown"](), "Run python tools/paper_page.py."
