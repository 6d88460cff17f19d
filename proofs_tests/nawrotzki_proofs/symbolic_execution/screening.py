"""Read all the code and values that a claim can reach, and admit only what `allowed` lists."""

import ast
import builtins
import hashlib
import pickle
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import FunctionType, ModuleType

from nawrotzki_proofs.language.claiming import CheckedRoutine, Claim
from nawrotzki_proofs.language.forms import View
from nawrotzki_proofs.symbolic_execution import allowed, core, sources, views

_WORDS: dict[type, str] = {
    ast.Try: "`try` and `except`",
    ast.TryStar: "`try` and `except`",
    ast.JoinedStr: "an f-string outside a name",
    ast.ClassDef: "`class`",
    ast.Import: "`import` inside a function",
    ast.ImportFrom: "`import` inside a function",
}


def place(file: str, line: int | None) -> str:
    return f"{Path(file).name}, line {line}"


class Screening:
    """`obstacles` keep the solvers out. `unsteady` says why not even a test or a replay counts."""

    def __init__(self, body: object, subject: CheckedRoutine | None = None) -> None:
        self.body = body  # Holding it keeps its id in use.
        self.attributes = allowed.ATTRIBUTES | (allowed.OF_A_PUBLIC_ORDER if subject else set())
        self.obstacles: list[str] = []
        self.unsteady = ""
        self.seen: set[View] = set()  # what the claim can see of how its input is held
        self._digests: list[str] = []
        self._seen: dict[tuple[int, bool], object] = {}
        self._watched: list[tuple[object, list[object], str]] = []
        self.admit(subject.function if subject else body, "what is no plain function")
        if subject:  # It gets every entry, row by row.
            self.seen.discard("entries")

    def refuse(self, what: str, unsteady: bool = False) -> None:
        self.obstacles.append(what)
        if unsteady:
            self.unsteady = self.unsteady or what

    def admit(self, value: object, what: str, rebound: bool = True) -> None:
        """`rebound` is false inside a container that a `Rebinding` does not open."""
        if callable(value) and not rebound:
            self.refuse(f"a function kept in anything but a tuple: {what}")
        if allowed.is_callable(value):
            self.seen |= views.of_callable(value)
            return
        self.seen |= views.of_name(type(value).__name__)
        if type(value) in (*allowed.CONSTANTS, str):
            self.note((what, value))
            if type(value) is str and "%" in value:
                self.refuse(f"formatting with % in {what}")
        elif (parts := allowed.parts(value)) is not None:
            if self._is_new(value, rebound):
                self._watched.append((value, parts, what))
                if isinstance(value, list | tuple):  # A shuffle changes no part.
                    self.note([hash(x) for x in parts if type(x) in (int, Fraction)])
                for part in parts:
                    self.admit(part, what, rebound and type(value) in (tuple, partial))
        elif isinstance(value, FunctionType) and not core.is_foreign(value):
            if self._is_new(value, True):
                _Reader(self, value).read(what)
        else:
            self.refuse(what, _changes(value))

    @property
    def fingerprint(self) -> str:
        """Of the code and values that were read. Another process must find the same."""
        return hashlib.sha256("".join(sorted(self._digests)).encode()).hexdigest()

    def note(self, value: object) -> None:
        self._digests.append(hashlib.sha256(pickle.dumps(value)).hexdigest())

    def _is_new(self, value: object, rebound: bool) -> bool:
        known = (id(value), rebound) in self._seen
        self._seen[id(value), rebound] = value  # Holding it keeps its id in use.
        return not known

    def watch(self) -> None:
        """Call after each run: it must leave the lists, sets and dicts that outlive it alone."""
        for value, before, what in self._watched:
            if isinstance(value, list | set | dict):
                now = allowed.parts(value) or []
                if list(map(id, now)) != list(map(id, before)) and not self.unsteady:
                    self.refuse(f"a change to {what}", unsteady=True)


_SCREENED: dict[int, Screening] = {}  # `crosshair check` would go round a `functools.cache`.


def screened(claim: Claim) -> Screening:
    if id(claim.body) not in _SCREENED:
        _SCREENED[id(claim.body)] = Screening(claim.body, claim.subject)
    return _SCREENED[id(claim.body)]


def _changes(value: object) -> bool:
    owner = getattr(value, "__self__", None)
    modules = [getattr(x, "__module__", None) for x in (value, type(value), owner, type(owner))]
    return isinstance(value, Iterator) or any(
        f"{module}.".startswith(f"{name}.") for module in modules for name in allowed.CHANGING
    )


class _Reader:
    """Screens one function."""

    def __init__(self, screening: Screening, function: FunctionType) -> None:
        self.screening, self.function = screening, function
        code = self.code = function.__code__
        names = {**vars(builtins), **function.__globals__}
        self.outer = {name: names[name] for name in sources.global_names(code) if name in names}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            if name in self.outer:
                screening.refuse(f"two meanings of `{name}` ({self._at(code.co_firstlineno)})")
            with suppress(ValueError):  # An empty cell raises in any run.
                self.outer[name] = cell.cell_contents
        self.inner = {x for c in sources.within(code) for x in (*c.co_varnames, *c.co_cellvars)}

    def read(self, what: str) -> None:
        function, definitions = self.function, sources.definitions(self.code)
        if not definitions:
            self.screening.refuse(f"a function without its source: {what}")
        for value in (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()):
            where = self._at(self.code.co_firstlineno)
            self.screening.admit(value, f"a default of `{self.code.co_name}` ({where})")
        for definition in definitions:
            self.screening.note(ast.dump(definition))
            body = definition.body
            for node in body if isinstance(body, list) else [body]:
                self._visit(node)

    def _at(self, line: int | None) -> str:
        return place(self.code.co_filename, line)

    def _named(self, node: ast.AST, words: str = "") -> str:
        return f"{words or f'`{ast.unparse(node)}`'} ({self._at(getattr(node, 'lineno', None))})"

    def _resolved(self, node: ast.AST) -> list[object]:
        """The one value of a name from outside the function, or of `module.name`."""
        if isinstance(node, ast.Name) and node.id in self.outer.keys() - self.inner:
            return [self.outer[node.id]]
        if isinstance(node, ast.Attribute):
            for owner in self._resolved(node.value):
                if type(owner) is ModuleType and node.attr in vars(owner):
                    return [vars(owner)[node.attr]]
        return []

    def _visit(self, node: ast.AST, shown: bool = False) -> None:
        """`shown` marks text that reaches only a report, and so may be formatted."""
        if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
            lasting = bool(self._resolved(node.value))
            self.screening.refuse(self._named(node, f"a change to `{ast.unparse(node)}`"), lasting)
        elif values := self._resolved(node):
            self.screening.admit(values[0], self._named(node))
        else:
            self._check(node, shown)
            for child, is_shown in self._children(node, shown):
                self._visit(child, is_shown)

    def _check(self, node: ast.AST, shown: bool) -> None:
        refuse = self.screening.refuse
        match node:
            case ast.Name(id=name) if name in self.outer:
                self.screening.admit(self.outer[name], self._named(node))
            case ast.Attribute(attr=name) if name not in self.screening.attributes:
                refuse(self._named(node, f"`.{name}`"))
            case ast.Attribute(attr=name):
                self.screening.seen |= views.of_name(name)
            case ast.Constant(value=str() | bytes() as text) if not shown and "%" in repr(text):
                refuse(self._named(node, "formatting with %"))
            case ast.Compare() if _asks_identity(node):
                refuse(self._named(node, "`is`"))
            case ast.Global():
                refuse(self._named(node), unsteady=True)
            case ast.Nonlocal(names=names) if set(names) & set(self.code.co_freevars):
                refuse(self._named(node), unsteady=True)
            case ast.JoinedStr() | ast.FormattedValue() if shown:
                pass
            case ast.stmt() | ast.expr() if not isinstance(node, allowed.SYNTAX):
                words = _WORDS.get(type(node), f"`{type(node).__name__.lower()}`")
                refuse(self._named(node, words))

    def _children(self, node: ast.AST, shown: bool) -> Iterator[tuple[ast.AST, bool]]:
        texts: list[ast.AST | None] = []
        match node:
            case ast.Call(func=function, args=arguments):
                for called in self._resolved(function):
                    naming = any(called is each for each in allowed.NAMING)
                    error = isinstance(called, type) and issubclass(called, Exception) and shown
                    if naming or error or called is print:
                        texts += arguments[:1] if naming else arguments
            case ast.Expr(value=text) | ast.Assert(msg=text) | ast.Raise(exc=text):
                texts = [text]
        if shown and isinstance(node, ast.JoinedStr):
            texts += node.values
        annotations = [getattr(node, "annotation", None), getattr(node, "returns", None)]
        for child in ast.iter_child_nodes(node):
            if child not in annotations or not _is_type(child):
                yield child, child in texts


def _asks_identity(node: ast.Compare) -> bool:
    """`is None` is safe: no mass, real or symbolic, is None."""
    sides = [
        isinstance(x, ast.Constant) and x.value is None for x in (node.left, *node.comparators)
    ]
    return any(
        isinstance(operator, ast.Is | ast.IsNot) and not any(sides[i : i + 2])
        for i, operator in enumerate(node.ops)
    )


def _is_type(annotation: ast.AST) -> bool:
    plain = (ast.Name, ast.Attribute, ast.Subscript, ast.Tuple, ast.List, ast.Constant, ast.BinOp)
    return all(isinstance(x, (*plain, ast.BitOr, ast.Load)) for x in ast.walk(annotation))
