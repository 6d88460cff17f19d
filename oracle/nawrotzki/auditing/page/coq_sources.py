"""Find the declarations in our Coq files, and the declaration behind each name that they use.

This reads the text and does not run Coq. It gives the page its links and its graph, and no verdict
rests on it.
"""

import re
from collections.abc import Iterator
from functools import cached_property, partial
from textwrap import dedent

from nawrotzki.auditing.page.excerpts import Excerpt, NameUse
from nawrotzki.auditing.page.python_sources import PythonSources
from nawrotzki_proofs.coq.theorems import THEORIES

_IDENTIFIER = r"[^\W\d][\w']*"
_QUALIFIED_NAME = re.compile(rf"(?<![\w']){_IDENTIFIER}(?:\.{_IDENTIFIER})*")
_COMMENT_OR_STRING = re.compile(r'\(\*.*?\*\)|"[^"]*"', re.DOTALL)
_SENTENCE_END = r"\.(?=\s|\Z)"
_DECLARATION = re.compile(
    rf"^ *(?:(?:Lemma|Theorem|Corollary|Example) +(?P<proved>{_IDENTIFIER}).*?\b(?:Qed|Defined)\."
    rf"|(?:Local )?(?:Definition|Fixpoint|Record|Inductive|Notation) +(?P<defined>{_IDENTIFIER})"
    rf".*?{_SENTENCE_END}"
    rf"|Module +(?P<opened>{_IDENTIFIER})\.|End +(?P<closed>{_IDENTIFIER})\.)",
    re.DOTALL | re.MULTILINE,
)
_REQUIRE = re.compile(rf"From Nawrotzki Require (Import |Export )?(.*?){_SENTENCE_END}", re.DOTALL)
# The variables after a quantifier, `fun` or `let`, and those in `(x y : type)`.
_BINDERS = re.compile(
    r"\b(?:forall|exists|fun|let|for)\s+'?([\w'\s]+?)(?=[,:=({]|\sin\s)|[({]([\w'\s]+):(?!:)"
)
_GENERATED = "Generated"


def _code_only(text: str) -> str:
    """The text with spaces in place of its comments and strings."""
    return _COMMENT_OR_STRING.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


class CoqFile:
    """The declarations of one file, by name. One inside a module has a name like `Py.sum`."""

    def __init__(self, sources: "CoqSources", title: str, text: str) -> None:
        self._sources = sources
        code = _code_only(text)
        self.required: list[str] = []
        self._imported: list[str] = []
        for keyword, names in _REQUIRE.findall(code):
            self.required += names.split()
            if keyword:
                self._imported += names.split()
        self.declarations: dict[str, Excerpt] = {}
        self._from_other_files: dict[str, Excerpt | None] = {}
        module = ""
        for found in _DECLARATION.finditer(code):
            if found["opened"]:
                module = f"{found['opened']}."
            elif found["closed"] and module == f"{found['closed']}.":
                module = ""
            elif name := found["proved"] or found["defined"]:
                start = _start_with_comment(text, found.start())
                source = dedent(text[start : found.end()])
                line = text.count("\n", 0, start) + 1
                find_uses = partial(self.uses_in, source, module, line)
                excerpt = Excerpt("coq", title, line, module + name, source, find_uses)
                self.declarations[module + name] = excerpt
                if found["proved"]:
                    sources.lemmas.add(excerpt)

    def uses_in(self, text: str, module: str = "", line: int | None = None) -> list[NameUse]:
        """The known names in a piece of this file that starts at `line`, inside this module."""
        code = _code_only(text)
        bound = {name for pair in _BINDERS.findall(code) for name in " ".join(pair).split()}
        uses = []
        for found in _QUALIFIED_NAME.finditer(code):
            if found[0] not in bound and (target := self._look_up(found[0], module, line)):
                uses.append(NameUse(found.start(), found.end(), target))
        return uses

    def _look_up(self, name: str, module: str, line: int | None) -> Excerpt | None:
        for spelling in (module + name, name):
            own = self.declarations.get(spelling)
            if own and (line is None or own.line <= line):
                return own
        if name not in self._from_other_files:
            self._from_other_files[name] = self._look_up_in_other_files(name)
        return self._from_other_files[name]

    def _look_up_in_other_files(self, name: str) -> Excerpt | None:
        qualifier, _, short_name = name.rpartition(".")
        for other in self.visible:
            if found := self._sources.declaration(other, name):
                return found
        for other in self._sources.all_required(self.required):
            is_meant = qualifier and f".{other}".endswith(f".{qualifier}")
            if is_meant and (found := self._sources.declaration(other, short_name)):
                return found
        return None

    @cached_property
    def visible(self) -> list[str]:
        """The files whose names need no qualifier here. As in Coq, a later import wins."""
        visible = []
        for name in reversed(self._imported):
            visible.append(name)
            if file := self._sources.file(name):
                visible += file.visible
        return list(dict.fromkeys(visible))


def _start_with_comment(text: str, start: int) -> int:
    """Where a declaration starts, if the comment directly above it is counted in."""
    start += len(text[start:]) - len(text[start:].lstrip(" "))
    before = text[:start].rstrip(" ")
    if before.endswith("*)\n"):
        opening = before.rfind("(*")
        line_start = before.rfind("\n", 0, opening) + 1
        if not before[line_start:opening].strip():
            return line_start
    return len(before)


class CoqSources:
    """The Coq files that one page shows, by their module names, such as `Statements.Finite`."""

    def __init__(self, python: PythonSources) -> None:
        self._python = python
        self.lemmas: set[Excerpt] = set()  # of the files that have been parsed
        self._files: dict[str, CoqFile | None] = {}
        self._required: dict[tuple[str, ...], list[str]] = {}

    def file(self, module: str) -> CoqFile | None:
        """The parsed file, or None for one that is generated when Coq runs."""
        if module not in self._files:
            path = THEORIES.joinpath(*module.split(".")).with_suffix(".v")
            self._files[module] = None
            if path.is_file():
                title = path.relative_to(THEORIES.parents[2]).as_posix()
                self._files[module] = CoqFile(self, title, path.read_text("utf-8"))
        return self._files[module]

    def declaration(self, module: str, name: str) -> Excerpt | None:
        """The declaration of this name. For the generated code, that is the Python function."""
        if module == _GENERATED:
            # The translation of f brings f'ok and others, and Python's S is called S'.
            return self._python.of_core(name.partition("'")[0])
        file = self.file(module)
        return file.declarations.get(name) if file else None

    def all_required(self, modules: list[str]) -> list[str]:
        """These modules, and all that they require in turn."""
        if tuple(modules) not in self._required:
            self._required[tuple(modules)] = list(dict.fromkeys(self._walk(modules)))
        return self._required[tuple(modules)]

    def _walk(self, modules: list[str]) -> Iterator[str]:
        yield from modules
        for module in modules:
            if file := self.file(module):
                yield from self.all_required(file.required)

    def is_lemma(self, excerpt: Excerpt) -> bool:
        """Whether the excerpt is a lemma or a theorem, and not a definition."""
        return excerpt in self.lemmas

    def generated(self, name: str, text: str) -> Excerpt:
        """Text that the translator has written, such as the goal of a user's claim."""
        header = f"From Nawrotzki Require Import Statements.Conditions Primitives {_GENERATED}."
        uses = partial(CoqFile(self, "", header).uses_in, text)
        return Excerpt("coq", "generated from the Python", 0, name, text, uses)
