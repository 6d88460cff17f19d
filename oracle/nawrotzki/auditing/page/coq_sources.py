"""Find the declarations in our Coq files, and the declaration behind each name that they use.

This reads the text and does not run Coq. It gives the page its links and its graph, and no verdict
rests on it.

In Coq each file is a module, such as `Statements.Finite`. `Require` loads a module, whose names
must then be qualified, as in `Finite.checker_run`. `Require Import` and `Require Export` also allow
the short names. A file may have inner modules too, between `Module Py.` and `End Py.`.
"""

import re
from collections.abc import Iterator
from functools import cached_property, partial
from textwrap import dedent

from nawrotzki.auditing.page.excerpts import Excerpt, NameUse
from nawrotzki.auditing.page.python_sources import PythonSources
from nawrotzki_proofs.coq.theorems import THEORIES

_IDENTIFIER = r"[^\W\d][\w']*"  # a letter or _, and then any letters, digits, _ and primes
_QUALIFIED_NAME = re.compile(rf"(?<![\w']){_IDENTIFIER}(?:\.{_IDENTIFIER})*")  # such as Py.sum
_COMMENT_OR_STRING = re.compile(r'\(\*.*?\*\)|"[^"]*"', re.DOTALL)
_SENTENCE_END = r"\.(?=\s|\Z)"  # a full stop that is not part of a qualified name

# A lemma reaches to the end of its proof, and a definition to the end of its sentence.
_LEMMA = rf"(?:Lemma|Theorem|Corollary|Example) +(?P<proved>{_IDENTIFIER}).*?\b(?:Qed|Defined)\."
_DEFINITION = (
    rf"(?:Local )?(?:Definition|Fixpoint|Record|Inductive|Notation) +(?P<defined>{_IDENTIFIER})"
    rf".*?{_SENTENCE_END}"
)
_MODULE_START = rf"Module +(?P<opened>{_IDENTIFIER})\."
_MODULE_OR_SECTION_END = rf"End +(?P<closed>{_IDENTIFIER})\."
_DECLARATION = re.compile(
    rf"^ *(?:{_LEMMA}|{_DEFINITION}|{_MODULE_START}|{_MODULE_OR_SECTION_END})",
    re.DOTALL | re.MULTILINE,
)
_REQUIRE = re.compile(rf"From Nawrotzki Require (Import |Export )?(.*?){_SENTENCE_END}", re.DOTALL)

# Each of these captures the local variables "x y": in `forall x y, ...` and in `(x y : nat)`.
_VARIABLES_AFTER_KEYWORD = r"\b(?:forall|exists|fun|let|for)\s+'?([\w'\s]+?)(?=[,:=({]|\sin\s)"
_VARIABLES_WITH_TYPE = r"[({]([\w'\s]+):(?!:)"
_BINDERS = re.compile(f"{_VARIABLES_AFTER_KEYWORD}|{_VARIABLES_WITH_TYPE}")

_GENERATED = "Generated"  # the module that our translator writes from the Python code


def _code_only(text: str) -> str:
    """Replace comments and strings with spaces, so that all other text keeps its position."""
    return _COMMENT_OR_STRING.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


class CoqFile:
    """The declarations of one file, by name. One inside a module has a name like `Py.sum`."""

    def __init__(self, sources: "CoqSources", title: str, text: str) -> None:
        self._sources = sources
        code = _code_only(text)
        self.required: list[str] = []
        self._imported: list[str] = []
        for import_or_export, names in _REQUIRE.findall(code):
            self.required += names.split()
            if import_or_export:
                self._imported += names.split()
        self.declarations: dict[str, Excerpt] = {}
        self._from_other_files: dict[str, Excerpt | None] = {}
        prefix = ""  # This is "Py." while the loop is inside the inner module Py.
        for found in _DECLARATION.finditer(code):
            if found["opened"]:
                prefix = f"{found['opened']}."
            elif found["closed"] and prefix == f"{found['closed']}.":
                prefix = ""
            elif name := found["proved"] or found["defined"]:
                start = _start_with_comment(text, found.start())
                source = dedent(text[start : found.end()])
                line = text.count("\n", 0, start) + 1
                find_uses = partial(self.uses_in, source, prefix, line)
                excerpt = Excerpt("coq", title, line, prefix + name, source, find_uses)
                self.declarations[prefix + name] = excerpt
                if found["proved"]:
                    sources.lemmas.add(excerpt)

    def uses_in(self, text: str, prefix: str = "", line: int | None = None) -> list[NameUse]:
        """Find each name in a piece of this file that refers to a declaration.

        `prefix` is that of the inner module around the piece, such as "Py.". If the piece's first
        `line` is given, the declarations below that line are ignored, as Coq ignores them.
        """
        code = _code_only(text)
        local_variables: set[str] = set()
        for after_keyword, with_type in _BINDERS.findall(code):
            local_variables.update(after_keyword.split(), with_type.split())
        uses = []
        for found in _QUALIFIED_NAME.finditer(code):
            name = found[0]
            if name in local_variables:
                continue
            if target := self._look_up(name, prefix, line):
                uses.append(NameUse(found.start(), found.end(), target))
        return uses

    def _look_up(self, name: str, prefix: str, line: int | None) -> Excerpt | None:
        """Look for the name in the inner module, then in this file, and then in other files."""
        for spelling in (prefix + name, name):
            own = self.declarations.get(spelling)
            if own and (line is None or own.line <= line):
                return own
        if name not in self._from_other_files:
            self._from_other_files[name] = self._look_up_in_other_files(name)
        return self._from_other_files[name]

    def _look_up_in_other_files(self, name: str) -> Excerpt | None:
        """Look for the name in the imported files, or else in the file that its qualifier names."""
        qualifier, _, short_name = name.rpartition(".")
        for other in self.visible:
            if found := self._sources.declaration(other, name):
                return found
        for other in self._sources.all_required(self.required):
            # A qualifier may be the end of a module's name, as `Finite` is of `Statements.Finite`.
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
    """Return the start of the declaration's line, or of the comment directly above it.

    A comment that follows other code on its line belongs to that code, and is not included.
    """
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
        """Return a module's declaration of this name. For generated code, return its Python."""
        if module == _GENERATED:
            # The translator derives names from a Python name by adding to it after a prime:
            # `phi'ok` comes from `phi`, and `S'` from `S`, which is a name that Coq already uses.
            return self._python.of_core(name.partition("'")[0])
        file = self.file(module)
        return file.declarations.get(name) if file else None

    def all_required(self, modules: list[str]) -> list[str]:
        """These modules, and all that they require in turn."""
        if tuple(modules) not in self._required:
            self._required[tuple(modules)] = list(
                dict.fromkeys(self._required_with_repeats(modules))
            )
        return self._required[tuple(modules)]

    def _required_with_repeats(self, modules: list[str]) -> Iterator[str]:
        yield from modules
        for module in modules:
            if file := self.file(module):
                yield from self.all_required(file.required)

    def is_lemma(self, excerpt: Excerpt) -> bool:
        """Whether the excerpt is a lemma or a theorem, and not a definition."""
        return excerpt in self.lemmas

    def generated(self, name: str, text: str) -> Excerpt:
        """Make an excerpt of Coq text that the translator wrote, such as the goal of a claim.

        The text is in no file, so its names are looked up from a file that has only the usual
        imports.
        """
        header = f"From Nawrotzki Require Import Statements.Conditions Primitives {_GENERATED}."
        uses = partial(CoqFile(self, "", header).uses_in, text)
        return Excerpt("coq", "generated from the Python", 0, name, text, uses)
