"""HTML fragments in which users' text stays text."""

from collections.abc import Iterable, Sequence
from html import escape

# These classes keep a notebook's MathJax away from labels such as $x$.
_PLAIN = 'class="tex2jax_ignore mathjax_ignore"'


def html_paragraph(text: str) -> str:
    return f"<p {_PLAIN}>{escape(text)}</p>"


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return (
        f"{html_paragraph(caption) if caption else ''}<table {_PLAIN}>"
        f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    )
