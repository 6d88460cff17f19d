"""Write the HTML of the audit's page. It has no script, and it loads nothing."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from importlib.resources import files
from itertools import groupby

from nawrotzki.auditing import METHOD_TITLES, conditions, reports
from nawrotzki.auditing.page.excerpts import Excerpt, Listings, as_html
from nawrotzki.auditing.page.figures import figure
from nawrotzki.auditing.page.graph import GraphNode, graph
from nawrotzki.auditing.page.outline import Outline, Section
from nawrotzki.auditing.paper import Equation, PaperStatement
from nawrotzki.auditing.selection import is_built_in
from nawrotzki.support.text import counted
from nawrotzki.support.version import __version__
from nawrotzki_proofs.contract_search import ContractResult, FunctionReport
from nawrotzki_proofs.coq.theorems import CONTRACTS, THEOREMS, Theorem
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.verdicts import ClaimVerdict, Result

_PAPER = (
    "The numbers are those printed in A. Sokolova and H. Woracek, <cite>Nawrotzki's Algorithm for "
    "the Countable Splitting Lemma, Constructively</cite>. The wording is our own."
)
_ABOUT_THE_GRAPH = (
    "An arrow leads from a statement to one that uses it. It is left out if a longer path says the "
    "same. The arrows are read from the sources. A statement uses a definition if its Python calls "
    "that definition's function. It uses a result if its Coq proof rests on the main lemma of that "
    "result, so the arrows follow our proofs, which may differ from the paper's."
)
_KEY = {
    "proved": "A solver covered every case, or Coq checked a proof. This holds within the stated "
    "scope, and no further.",
    "tested": "No generated case broke the claim.",
    "refuted": "There is a counterexample, and plain Python has confirmed it.",
    "inconclusive": "The audit could not tell. The cause may be a time-out, an error, a vacuous "
    "pass, or code that no solver can follow.",
    "finite part": "The statement is about a limit, and only its finite content was checked.",
    "repaired": "The statement was changed, because as printed it is false or undefined.",
    "checked by Coq": "Coq's kernel accepted the theorem. Unless the audit ran with --no-cache, "
    "our compiled library may have come from the cache of an earlier run.",
    "false twin": "A false variant of a conclusion. A search must refute it before its own proof "
    "of the real conclusion counts.",
}
_NOT_CHECKED = '<span class="status neutral">not checked in this run</span>'
_WEAKEST_FIRST = ("not-mechanised", "refuted", "tested", "proved")


def page(verdicts: Sequence[ClaimVerdict], depth: str) -> str:
    """The whole HTML document for these verdicts."""
    return _Writer(verdicts).document(depth)


class _Writer:
    """Writes one page. Each method returns or yields HTML."""

    def __init__(self, verdicts: Sequence[ClaimVerdict]) -> None:
        self._verdicts = verdicts
        self._outline = Outline(verdicts)
        self._sections = self._outline.sections
        self._listings = Listings()
        self._anchors = {
            verdict.claim: f"claim-{number}" for number, verdict in enumerate(verdicts)
        }
        reported = [x.contract_report for x in verdicts if x.contract_report]
        self._searched_functions = {f.name for report in reported for f in report.functions}

    def document(self, depth: str) -> str:
        style = files("nawrotzki.auditing.page").joinpath("style.css").read_text("utf-8")
        parts = [
            '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>nawrotzki audit</title><style>{style}</style></head><body>",
            f'<header id="top"><h1>Audit ({depth}) by nawrotzki {__version__}</h1>',
            f"<p><b>{as_html(reports.summary(self._verdicts))}</b></p><p>{_PAPER}</p>",
            '<nav>Go to <a href="#claims">the table of all claims</a>, <a href="#key">the meaning '
            'of each status</a> or <a href="#definitions">the definitions</a>.</nav>',
            "</header><main>",
            self._graph(),
        ]
        for part, sections in groupby(self._sections, key=lambda section: section.part):
            parts.append(f"<h2>{as_html(part)}</h2>")
            parts += ["".join(self._section(section)) for section in sections]
        parts += ['<h2 id="claims">All claims</h2>', self._table_of_claims()]
        parts.append('<h2 id="key">What the words mean</h2><dl>')
        parts += [f"<dt>{word}</dt><dd>{meaning}</dd>" for word, meaning in _KEY.items()]
        # The appendix comes last, because it holds whatever the rest has linked to.
        parts += ['</dl><h2 id="definitions">Definitions</h2>', self._listings.appendix()]
        return "\n".join([*parts, "</main></body></html>\n"])

    def _graph(self) -> str:
        nodes = {x: _node_of(x) for x in self._sections}
        uses = {nodes[x]: [nodes[used] for used in x.uses] for x in self._sections}
        return (
            f'<h2>What rests on what</h2><p class="note">{_ABOUT_THE_GRAPH}</p>'
            f'<div class="graph">{graph(uses)}</div>'
        )

    def _table_of_claims(self) -> str:
        rows = [
            (
                f'<a href="#{self._anchors[verdict.claim]}">{as_html(verdict.claim.id)}</a>',
                _verdict_label(verdict),
                verdict.deciding.method if verdict.deciding else "",
                _lines(reports.scope_of(verdict)),
            )
            for verdict in self._verdicts
        ]
        return _table(("claim", "status", "method", "scope"), rows)

    # One section

    def _section(self, section: Section) -> Iterator[str]:
        statement = section.statement
        topic = f'<span class="topic">: {as_html(statement.topic)}</span>' if statement else ""
        node = _node_of(section)
        label = f'{_label(node.status, node.style)} <span class="topic note">{node.scope}</span>'
        yield f'<section id="{section.anchor}"><h3>{as_html(section.title)}{topic} {label}</h3>'
        if statement:
            yield from self._statement(statement)
        yield self._neighbours(section)
        main = [x for x in section.verdicts if x.claim in section.main_claims]
        others = [x for x in section.verdicts if x.claim not in section.main_claims]
        if len(main) == 1:
            yield from self._claim(main[0], self._functions(section))
        else:
            yield self._functions(section)
            others = main + others
        for verdict in others:
            yield from self._claim(verdict, functions="")
        yield "</section>"

    def _statement(self, statement: PaperStatement) -> Iterator[str]:
        yield f"<p>{as_html(statement.words)}</p>"
        if statement.equations:
            items = "".join(map(self._equation, statement.equations))
            yield f'<ul class="equations">{items}</ul>'
        if statement.erratum:
            yield f'<p class="warning"><b>Erratum.</b> {as_html(statement.erratum)}</p>'

    def _equation(self, equation: Equation) -> str:
        functions = [self._outline.python.of_core(name) for name in equation.code]
        links = ", ".join(self._listings.link(function) for function in functions if function)
        return f"<li>({equation.number}) {as_html(equation.meaning)} {links}</li>"

    def _neighbours(self, section: Section) -> str:
        """The section's edges of the graph in words, and the way back up to the graph."""
        users = [other for other in self._sections if section in other.uses]
        sentences = []
        for verb, sections in (("Uses", section.uses), ("Used by", users)):
            links = [f'<a href="#{x.anchor}">{as_html(x.title)}</a>' for x in sections]
            if links:
                sentences.append(f"{verb} {', '.join(links)}.")
        return f'<p class="note">{" ".join(sentences)} <a href="#top">Back to the graph</a>.</p>'

    def _functions(self, section: Section) -> str:
        """The core's functions that the section is about. Those that cite it start unfolded."""
        if not section.functions:
            return ""
        citing = self._outline.functions_citing(section.statement) if section.statement else []
        parts = ["<h5>The functions that it is about, with their contracts</h5>"]
        for function in section.functions:
            body = self._listings.listing(function)
            if function.name in self._searched_functions:
                link = f'<a href="#contracts-of-{function.name}">The result for each condition</a>'
                body += f'<p class="note">{link}.</p>'
            title = f'<code>{function.name}</code> <span class="note">{function.place}</span>'
            parts.append(_folded(title, body, is_open=function in citing))
        return "".join(parts)

    # One claim

    def _claim(self, verdict: ClaimVerdict, functions: str) -> Iterator[str]:
        claim = verdict.claim
        kind = "Erratum" if claim.false and is_built_in(claim) else "Claim"
        yield (
            f'<h4 id="{self._anchors[claim]}">{kind} <code>{as_html(claim.id)}</code> '
            f"{_verdict_label(verdict)}</h4><p>{as_html(claim.statement)}</p>"
        )
        yield from _remarks(verdict)
        if verdict.counterexample:
            yield figure(verdict.counterexample)
        columns = [self._python(claim) + functions, "".join(self._coq(verdict))]
        yield '<div class="beside">' + "".join(f"<div>{x}</div>" for x in columns if x) + "</div>"
        if verdict.results and not claim.refused:
            yield "<h5>Results</h5>"
            yield _table(("method", "status", "scope"), map(_result_row, verdict.results))
        yield from _hypotheses(verdict)
        if verdict.contract_report:
            for violation in verdict.contract_report.violations:
                yield _warning(conditions.violation_in_words(violation))
            for function in verdict.contract_report.functions:
                yield from self._conditions(function, verdict)

    def _python(self, claim: Claim) -> str:
        if source := self._outline.source_of(claim):
            return f"<h5>In Python</h5>{self._listings.listing(source)}"
        if claim.body:
            return '<p class="note">The source of this claim could not be read.</p>'
        return ""

    def _coq(self, verdict: ClaimVerdict) -> Iterator[str]:
        """Each Coq statement of the claim, whether or not this run has checked it."""
        claim = verdict.claim
        results = {x.checked.theorem: x for x in verdict.results if x.checked}
        if is_built_in(claim):
            for theorem in THEOREMS.get(claim.id, []):
                yield from self._theorem(theorem, results.get(theorem))
        elif claim in self._users_goals:
            result = next(iter(results.values()), None)
            yield f"<h5>The goal in Coq {_coq_label(result)}</h5>"
            goal = self._users_goals[claim]
            if isinstance(goal, Excerpt):
                yield self._listings.listing(goal)
            else:
                yield f'<p class="note">The claim cannot be translated: {as_html(goal)}</p>'

    @cached_property
    def _users_goals(self) -> dict[Claim, Excerpt | str]:
        """The Coq goal of each claim that a user has written, or why it has none."""
        from nawrotzki_proofs.coq.conjectures import goal_texts

        claims = [x.claim for x in self._verdicts if x.claim.is_conjecture and x.claim.body]
        if not claims:
            return {}
        return {
            claim: self._outline.coq.generated(claim.id, goal) if type(goal) is str else str(goal)
            for claim, goal in goal_texts(claims).items()
        }

    def _theorem(self, theorem: Theorem, result: Result | None) -> Iterator[str]:
        yield f"<h5>In Coq: {theorem} {_coq_label(result)}</h5>"
        yield f'<p class="note">For {as_html(theorem.layer.scope)}.</p>'
        if theorem == CONTRACTS:
            yield "<p>The theorem is generated from the decorators of each function below.</p>"
            if result and result.checked:
                generated = self._outline.coq.generated(theorem.name, result.checked.statement)
                yield _folded("The generated statements", self._listings.listing(generated))
        if statement := self._outline.statement_of(theorem):
            yield self._listings.listing(statement)
        if proof := self._outline.proof_of(theorem):
            # Links from a proof would draw the whole library of lemmas into the page.
            listing = self._listings.listing(proof.without_links())
            yield _folded(f'The theorem <span class="note">{proof.place}</span>', listing)

    def _conditions(self, function: FunctionReport, verdict: ClaimVerdict) -> Iterator[str]:
        """The results of one function of the reference, condition by condition."""
        source = self._outline.python.of_core(function.name)
        name = self._listings.link(source) if source else as_html(function.name)
        yield f'<h4 id="contracts-of-{function.name}">The contracts of {name}</h4>'
        if function.preconditions:
            yield f'<p class="note">It requires: {as_html("; ".join(function.preconditions))}.</p>'
        methods = [METHOD_TITLES[result.method] for result in function.conditions[0].results]
        rows = [
            (as_html(x.description), *map(_condition_label, x.results)) for x in function.conditions
        ]
        yield _table(("condition", *methods), rows)
        yield f'<p class="note">{"<br>".join(map(as_html, conditions.scopes(function)))}</p>'
        if source and (in_coq := self._outline.contracts_in_coq(source)):
            result = next((x for x in verdict.results if x.checked), None)
            yield _folded(f"In Coq {_coq_label(result)}", self._listings.listing(in_coq))


def _remarks(verdict: ClaimVerdict) -> Iterator[str]:
    """What qualifies a verdict."""
    if verdict.contradiction:
        yield f'<p class="warning"><b>Fault.</b> {as_html(verdict.contradiction)}</p>'
    if verdict.claim.refused:
        yield _warning(verdict.claim.refused)
    if verdict.claim.repaired:
        yield f"<p><i>Repaired:</i> {as_html(verdict.claim.repaired)}</p>"
    if verdict.leaves_out and verdict.status != "refuted":
        yield f"<p><i>Leaves out:</i> {as_html(verdict.leaves_out)}</p>"


def _hypotheses(verdict: ClaimVerdict) -> Iterator[str]:
    if verdict.dropped:
        yield "<h5>Which hypotheses are needed</h5>"
    for dropped in verdict.dropped:
        start = f"Without <b>{as_html(dropped.hypothesis)}</b>:"
        if dropped.counterexample:
            yield _folded(f"{start} a counterexample", figure(dropped.counterexample))
        else:
            yield f"<div>{start} {as_html(reports.dropped_in_words(dropped))}</div>"


def _node_of(section: Section) -> GraphNode:
    """The section with its status, which says no more than this run has shown."""
    node = partial(GraphNode, section.anchor, section.title)
    if unexpected := [verdict for verdict in section.verdicts if not verdict.as_expected]:
        is_the_only_claim = len(section.claims) == 1
        return node(unexpected[0].status if is_the_only_claim else "not as expected", "unexpected")
    if section.is_definition:
        return node("nothing to prove", "definition")
    main = [verdict for verdict in section.verdicts if verdict.claim in section.main_claims]
    if len(main) < len(section.main_claims):
        return node("partly audited" if section.verdicts else "not audited", "neutral")
    weakest = min(main, key=_strength)
    return node(reports.status_in_words(weakest), _style(weakest.status), _short_scope(weakest))


def _strength(verdict: ClaimVerdict) -> tuple[int, tuple[int, ...]]:
    """A key that sorts verdicts which are as expected by how much they establish."""
    coverage = verdict.deciding.strength if verdict.deciding else ()
    return _WEAKEST_FIRST.index(verdict.status), coverage


def _short_scope(verdict: ClaimVerdict) -> str:
    """The orders that the claim's best proof covers, or "" if it has no proof."""
    proof = verdict.deciding
    if proof is None or proof.status != "proved":
        return ""
    if proof.checked:
        return f"all {proof.checked.theorem.layer.orders} orders"
    return f"up to {counted(proof.points, 'point')}" if proof.points else "from stated axioms"


def _style(status: str) -> str:
    """The CSS class of a status that is as expected."""
    return status if status in ("proved", "tested", "refuted") else "neutral"


def _label(words: str, style: str) -> str:
    return f'<span class="status {style}">{as_html(words)}</span>'


def _verdict_label(verdict: ClaimVerdict) -> str:
    style = _style(verdict.status) if verdict.as_expected else "unexpected"
    return _label(reports.status_in_words(verdict), style)


def _coq_label(result: Result | None) -> str:
    if result is None:
        return _NOT_CHECKED
    if result.status == "proved":
        return _label("checked by Coq", "proved")
    return _label(result.status, "unexpected")


def _condition_label(result: ContractResult) -> str:
    style = result.status if conditions.holds(result) else "unexpected"
    # A narrow screen shows no table heads, so the label names its method.
    return _label(f"{METHOD_TITLES[result.method]}: {conditions.short_result(result)}", style)


def _result_row(result: Result) -> tuple[str, str, str]:
    label = _label(result.status, _style(result.status))
    return result.method, label, _lines(reports.result_in_words(result))


def _lines(text: str) -> str:
    return "\n".join(map(as_html, text.split("\n")))


def _warning(text: str) -> str:
    return f'<pre class="warning">{_lines(text)}</pre>'


def _folded(summary: str, body: str, is_open: bool = False) -> str:
    tag = "<details open>" if is_open else "<details>"
    return f"{tag}<summary>{summary}</summary>{body}</details>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose cells are HTML already."""
    head = "".join(f"<th>{title}</th>" for title in header)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
