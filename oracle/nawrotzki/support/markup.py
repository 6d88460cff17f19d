"""HTML fragments in which users' text stays text."""

from collections.abc import Iterable, Sequence
from html import escape

# These classes keep a notebook's MathJax away from labels such as $x$.
_NO_MATHJAX = 'class="tex2jax_ignore mathjax_ignore"'


def html_paragraph(text: str) -> str:
    """A paragraph that shows the text as it is."""
    return f"<p {_NO_MATHJAX}>{escape(text)}</p>"


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table that shows each cell as it is, below a paragraph with the caption, if any."""
    head = _row("th", header)
    body = "".join(_row("td", row) for row in rows)
    table = f"<table {_NO_MATHJAX}><thead>{head}</thead><tbody>{body}</tbody></table>"
    return html_paragraph(caption) + table if caption else table


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
