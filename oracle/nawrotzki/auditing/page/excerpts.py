"""Pieces of source code, shown as highlighted HTML in which each name links to its definition."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from itertools import groupby
from typing import Literal, NamedTuple

from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Number, Operator, String, is_token_subtype

from nawrotzki.support.text import printable

# The CSS class of each kind of token. Other tokens keep the colour of the text.
_TOKEN_CLASSES = {Keyword: "k", Operator.Word: "k", String: "s", Comment: "c", Number: "n"}


class NameUse(NamedTuple):
    """The characters from `start` to `end` of an excerpt name the definition `target`."""

    start: int
    end: int
    target: "Excerpt"


@dataclass(frozen=True)
class Excerpt:
    """One definition in a source file. `file` is the name to show, and `line` is its first line."""

    language: Literal["python", "coq"]
    file: str
    line: int
    name: str
    text: str
    # Definitions may refer to each other, so their names are looked up only when they are needed.
    find_uses: Callable[[], list[NameUse]] = field(default=list, compare=False, repr=False)

    @cached_property
    def uses(self) -> list[NameUse]:
        return [use for use in self.find_uses() if use.target != self]

    def without_links(self) -> "Excerpt":
        return Excerpt(self.language, self.file, self.line, self.name, self.text)

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file


def reachable(start: list[Excerpt], enter: Callable[[Excerpt], bool]) -> list[Excerpt]:
    """These excerpts and all that they use, also through those for which `enter` is true."""
    found = dict.fromkeys(start)
    waiting = list(start)
    while waiting:
        for use in waiting.pop(0).uses:
            if use.target not in found:
                found[use.target] = None
                if enter(use.target):
                    waiting.append(use.target)
    return list(found)


def as_html(text: str) -> str:
    """Any text as HTML that shows it unchanged, with control characters spelt out."""
    return escape(printable(text))


class Listings:
    """Renders the excerpts of one page, and remembers each definition that the page links to."""

    def __init__(self) -> None:
        self._anchors: dict[Excerpt, str] = {}
        self._rendered: dict[Excerpt, str] = {}

    def anchor(self, excerpt: Excerpt) -> str:
        """The id of the excerpt in the appendix. Asking for it puts the excerpt there."""
        if excerpt not in self._anchors:
            name = "".join(x if x.isascii() and x.isalnum() else "_" for x in excerpt.name)
            anchor = f"{excerpt.language}-{name}"
            if anchor in self._anchors.values():
                anchor += f"-{len(self._anchors)}"
            self._anchors[excerpt] = anchor
        return self._anchors[excerpt]

    def link(self, excerpt: Excerpt) -> str:
        return f'<a href="#{self.anchor(excerpt)}"><code>{as_html(excerpt.name)}</code></a>'

    def listing(self, excerpt: Excerpt) -> str:
        """The highlighted source under its file and line."""
        if excerpt not in self._rendered:
            lines = "".join(f'<span class="line">{line}\n</span>' for line in self._lines(excerpt))
            self._rendered[excerpt] = (
                f'<div class="source"><div class="place">{as_html(excerpt.place)}</div>'
                f'<pre style="counter-reset: line {max(excerpt.line - 1, 0)}">{lines}</pre></div>'
            )
        return self._rendered[excerpt]

    def appendix(self) -> str:
        """Every definition that the page links to, and every one that those link to, by file."""
        linked = reachable(list(self._anchors), enter=lambda _: True)
        linked.sort(key=lambda x: (x.language != "python", x.file, x.line))
        parts = []
        for file, excerpts in groupby(linked, key=lambda excerpt: excerpt.file):
            parts.append(f"<h3>{as_html(file)}</h3>")
            parts += [f'<div id="{self.anchor(x)}">{self.listing(x)}</div>\n' for x in excerpts]
        return "".join(parts)

    def _lines(self, excerpt: Excerpt) -> Iterator[str]:
        """The HTML of each line. Neighbours with the same colour and link share an element."""
        colours = _colours(excerpt)
        links = [""] * len(excerpt.text)
        for use in excerpt.uses:
            links[use.start : use.end] = [self.anchor(use.target)] * (use.end - use.start)
        start = 0
        for line in excerpt.text.split("\n"):
            places = range(start, start + len(line))
            runs = groupby(places, key=lambda place: (colours[place], links[place]))
            yield "".join(
                _marked("".join(excerpt.text[place] for place in run), colour, link)
                for (colour, link), run in runs
            )
            start += len(line) + 1


def _colours(excerpt: Excerpt) -> list[str]:
    """The CSS class of each character, or "" if it has none."""
    colours = [""] * len(excerpt.text)
    lexer = get_lexer_by_name(excerpt.language)
    for start, token, text in lexer.get_tokens_unprocessed(excerpt.text):
        for kind, colour in _TOKEN_CLASSES.items():
            if is_token_subtype(token, kind):
                colours[start : start + len(text)] = [colour] * len(text)
    return colours


def _marked(text: str, colour: str, link: str) -> str:
    html = as_html(text.replace("\t", "    "))
    if link:
        return f'<a href="#{link}">{html}</a>'
    return f'<span class="{colour}">{html}</span>' if colour else html
