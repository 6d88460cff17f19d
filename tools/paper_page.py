"""Write docs/paper.md from the data behind `nawrotzki audit --html`. A test keeps the two equal."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from nawrotzki.auditing import paper
from nawrotzki.auditing.page.outline import Outline, Section
from nawrotzki_proofs.coq.theorems import THEOREMS

PAGE = Path(__file__).parents[1] / "docs" / "paper.md"

INTRODUCTION = """\
# From the paper to the code

<!-- Do not edit. `python tools/paper_page.py` writes this page from `auditing/paper.py`. -->

This page takes you from a numbered statement of the paper to the code that implements it, and to
the claims that check it. The numbers are those printed in A. Sokolova and H. Woracek, *Nawrotzki's
Algorithm for the Countable Splitting Lemma, Constructively*. The wording is our own, and
[the glossary](glossary.md) explains the terms.

To see the source, the Coq statements and the results as well, write the
[linked page](audit.md#the-linked-page), which has the same sections:

```sh
nawrotzki audit --html paper.html
```

Each statement below lists up to five things.

- *Functions* are those that cite the statement in a docstring or a contract, followed by those that
  its claim calls. The algorithm is in the package `nawrotzki_reference`, and the predicates are in
  `nawrotzki_contracts`. The description of each contract starts with its number in the paper.
- *Claims* are ids that you can pass to [`nawrotzki audit`](audit.md).
- *Errata* are claims that the audit must refute. [Errata](errata.md) gives their repairs.
- *Coq* names the theorems that [`--methods coq`](proofs.md) checks.
- *Uses* names the definitions that its code calls, and the results on which its Coq proof rests.

In the code, a mass is a `Fraction`, or an `int` that counts parts of a `unit`. The algorithm only
adds, subtracts and compares, so the same code serves both. We allow integers because
CrossHair's search would not finish on fractions.
"""


def markdown() -> str:
    """The text of the page."""
    blocks = [INTRODUCTION.rstrip()]
    for part, sections in groupby(Outline([]).every_section, key=lambda section: section.part):
        blocks.append(f"## {part}")
        for section in sections:
            blocks += section_blocks(section)
    blocks += ["## The numbered equations", equation_table()]
    return "\n\n".join(blocks) + "\n"


def section_blocks(section: Section) -> Iterator[str]:
    statement = section.statement
    assert statement is not None
    yield f"### {statement.title}: {statement.topic}"
    yield wrapped(statement.words)
    if statement.erratum:
        yield wrapped(f"**Erratum.** {statement.erratum}")
    theorems = [str(x) for claim in section.claims for x in THEOREMS.get(claim.id, [])]
    lists = {
        "Functions": as_code(function.name for function in section.functions),
        "Claims": as_code(claim.id for claim in section.claims if not claim.false),
        "Errata": as_code(claim.id for claim in section.claims if claim.false),
        "Coq": as_code(dict.fromkeys(theorems)),
        "Uses": ", ".join(used.title for used in section.uses),
    }
    yield "\n".join(wrapped(f"- {title}: {items}", "  ") for title, items in lists.items() if items)


def equation_table() -> str:
    rows = {
        x.number: f"| ({x.number}) | {statement.title} | {x.meaning} | {as_code(x.code)} |"
        for statement in paper.STATEMENTS
        for x in statement.equations
    }
    header = ["| paper | belongs to | meaning | functions |", "|---|---|---|---|"]
    return "\n".join(header + [rows[number] for number in sorted(rows)])


def as_code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 100, subsequent_indent=indent, break_on_hyphens=False)


if __name__ == "__main__":
    PAGE.write_text(markdown(), "utf-8")
