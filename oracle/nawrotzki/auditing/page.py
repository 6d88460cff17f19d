"""An audit's findings as one self-contained HTML page."""

from collections.abc import Sequence
from html import escape

from nawrotzki.auditing import reports
from nawrotzki.model import layout
from nawrotzki.support.markup import html_table
from nawrotzki.support.text import printable
from nawrotzki.support.version import __version__
from nawrotzki_contracts import Measure
from nawrotzki_proofs.coq.theorems import statements
from nawrotzki_proofs.methods.evidence import Counterexample
from nawrotzki_proofs.verdicts import ClaimVerdict

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem;
       color: #1c1c1c; background: white }
table { border-collapse: collapse; width: 100%; margin: .5rem 0 }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-top: 1px solid #ddd }
td:first-child, td:nth-child(2), td:nth-child(3):not(:last-child) { white-space: nowrap }
h2 { margin: 2.2rem 0 .3rem; font-size: 1.15rem }
summary { cursor: pointer }
pre { font-size: 13px; background: #f6f7f8; padding: .5rem; overflow-x: auto }
figure { display: flex; gap: 1rem; align-items: center; flex-wrap: wrap; margin: .5rem 0;
         padding: .5rem; background: #f6f7f8 }
figcaption { flex: 1 1 20rem }
svg text { font-size: 13px; paint-order: stroke; stroke: #f6f7f8; stroke-width: 3px }
svg line { stroke: #777 } svg circle { fill: white; stroke: #333 }
svg .marked { fill: #fbdcc4 }
.proved { color: #116329 } .tested { color: #0b62a4 } .refuted { color: #9a4a00 }
.unexpected { color: white; background: #b3261e; padding: 0 .3rem }
"""
_SIGNS = {"mu": "μ", "nu": "ν"}
_KEY = (
    "Proved: an exhausted symbolic search or a proof that Coq's kernel has checked, within the "
    "stated scope and no further. Tested: no "
    "counterexample among generated cases. Refuted: a counterexample, replayed in plain Python. "
    "Inconclusive: a time-out, an error, a vacuous pass or code that no solver can follow. "
    "Finite part: of a statement about a limit. Repaired: not the statement as it is printed."
)


def page(findings: Sequence[ClaimVerdict], depth: str) -> str:
    rows = "".join(
        f'<tr><td><a href="#claim-{number}">{_text(finding.claim.id)}</a></td>'
        f"<td>{_status(finding)}</td><td>{finding.deciding.method if finding.deciding else ''}</td>"
        f"<td>{_text(finding.deciding.scope if finding.deciding else 'none')}</td></tr>"
        for number, finding in enumerate(findings)
    )
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>nawrotzki audit</title><style>{_STYLE}</style></head><body>"
        f"<h1>Audit ({depth}) by nawrotzki {__version__}</h1>"
        f"<p><b>{_text(reports.summary(findings))}</b></p><p>{_KEY}</p>"
        "<table><tr><th>claim</th><th>status</th><th>method</th><th>scope</th></tr>"
        f"{rows}</table>\n"
        + "\n".join(_section(number, finding) for number, finding in enumerate(findings))
        + _statement_files(findings)
        + "</body></html>\n"
    )


def _text(text: str) -> str:
    return escape(printable(text))


def _status(finding: ClaimVerdict) -> str:
    style = finding.status if finding.as_expected else "unexpected"
    return f'<span class="{style}">{reports.status_in_words(finding)}</span>'


def _section(number: int, finding: ClaimVerdict) -> str:
    claim = finding.claim
    parts = [f'<h2 id="claim-{number}">{_text(claim.id)}: {_status(finding)}</h2>']
    parts.append(f"<p>{_text(claim.statement)}</p>")
    if claim.repaired:
        parts.append(f"<p><i>Repaired:</i> {_text(claim.repaired)}</p>")
    if finding.leaves_out and finding.status != "refuted":
        parts.append(f"<p><i>Leaves out:</i> {_text(finding.leaves_out)}</p>")
    if finding.counterexample:
        parts.append(_figure(finding.counterexample))
    if finding.results:
        rows = [
            (r.method, r.status, printable(reports.result_in_words(r))) for r in finding.results
        ]
        parts.append(html_table("", ("method", "status", "scope"), rows))
    for checked in (result.checked for result in finding.results if result.checked):
        link = f'<a href="#{checked.theorem.layer.statements}">{checked.theorem}</a>'
        parts.append(f"<p>The statement of {link}:</p><pre>{escape(checked.statement)}</pre>")
    for dropped in finding.dropped:
        head = f"Without <b>{_text(dropped.hypothesis)}</b>:"
        if dropped.counterexample:
            figure = _figure(dropped.counterexample)
            parts.append(f"<details><summary>{head} a counterexample</summary>{figure}</details>")
        else:
            parts.append(f"<div>{head} {_text(reports.dropped_in_words(dropped))}</div>")
    return "".join(parts)


def _statement_files(findings: Sequence[ClaimVerdict]) -> str:
    """The files that define the words of the statements in Coq."""
    used = [r.checked.theorem.layer.statements for f in findings for r in f.results if r.checked]
    return "".join(
        f'<h2 id="{name}">Statements/{name}.v</h2><details><summary>The whole file</summary>'
        f"<pre>{escape(statements(name))}</pre></details>"
        for name in dict.fromkeys([*used, "Conditions"] if used else [])
    )


def _figure(found: Counterexample) -> str:
    """The Hasse diagram, with each measure beside each point and the step's pair shaded."""
    order, case = found.case["order"], reports.values(found)
    caption = f"<figcaption>{_text(reports.in_words(found))}</figcaption>"
    if not order.size:
        return f"<figure>{caption}</figure>"
    measures = [name for name, x in reports.arguments(found).items() if type(x) is Measure][:3]
    spots = layout.positions(order)
    left, top = min(x for x, _ in spots.values()), max(y for _, y in spots.values())
    at = {n: (22 + 125 * (x - left), 22 + 70 * (top - y)) for n, (x, y) in spots.items()}
    shapes = [
        f'<line x1="{at[n][0]}" y1="{at[n][1]}" x2="{at[m][0]}" y2="{at[m][1]}"/>'
        for n, m in layout.covers(order)
    ]
    for n, (x, y) in at.items():
        marked = ' class="marked"' * (n in (case.get("n"), case.get("m")))
        shapes.append(f'<circle cx="{x}" cy="{y}" r="13"{marked}/>')
        shapes.append(f'<text x="{x}" y="{y + 4}" text-anchor="middle">{n}</text>')
        sides = [f"{_SIGNS.get(name, _text(name))} = {case[name][n]}" for name in measures]
        for row, side in enumerate(sides):
            shapes.append(
                f'<text x="{x + 18}" y="{y + 12 + 15 * row - 8 * len(sides)}">{side}</text>'
            )
    width, height = max(x for x, _ in at.values()) + 105, 70 * top + 44
    return (
        f'<figure><svg role="img" aria-label="The order" width="{width}" height="{height}">'
        f"{''.join(shapes)}</svg>{caption}</figure>"
    )
