"""Read all the code and values that a claim can reach, and admit only what `allowed` lists.

A solver's proof is about a run on symbolic masses. It holds for real masses only if the code cannot
tell the two apart, as it could with `isinstance`, `is` or `try`. So a claim is screened first, and
anything that is not known to be safe is reported as an obstacle, with its line.
"""

import ast
import builtins
import hashlib
import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from types import FunctionType, ModuleType

from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.forms import View
from nawrotzki_proofs.symbolic_execution import allowed, core, sources, views
from nawrotzki_proofs.symbolic_execution.rebinding import is_filled

# How a message names a construct, where the name of its node would not do.
_CONSTRUCT_NAMES: dict[type[ast.AST], str] = {
    ast.Try: "`try` and `except`",
    ast.TryStar: "`try` and `except`",
    ast.JoinedStr: "an f-string outside a name",
    ast.ClassDef: "`class`",
    ast.Import: "`import` inside a function",
    ast.ImportFrom: "`import` inside a function",
}

_NOT_RESOLVED = object()


@dataclass(frozen=True)
class _SharedContainer:
    """A list, set or dict that outlives a run of the claim, and what it held at the screening."""

    container: object
    contents: list[object]
    description: str


class Screening:
    """What was found in a function and in everything that it can reach.

    - `obstacles` describes each thing that the solvers cannot follow.
    - `unsteady` says why the function is random or keeps a state between runs, and is otherwise
      empty. Not even a test of such a function counts.
    - `seen` holds what the function can see of how its input is stored. For example, a function
      that reads `order.successors` can tell apart two lists of generating pairs for the same order.

    `is_checked_function` says that the function is a user's, under `nz.checked` or
    `nz.checked_step`, and not the body of a claim.
    """

    def __init__(self, function: object, is_checked_function: bool = False) -> None:
        self.obstacles: list[str] = []
        self.unsteady = ""
        self.seen: set[View] = set()
        self.attributes = allowed.ATTRIBUTES
        if is_checked_function:
            self.attributes |= allowed.PUBLIC_ORDER_ATTRIBUTES
        self._digests: list[str] = []
        # The key is (id(value), is_rebound). The value is kept so that Python cannot reuse its id.
        self._visited: dict[tuple[int, bool], object] = {}
        self._shared_containers: list[_SharedContainer] = []
        self.screen_value(function, "something that is not a plain function")
        if is_checked_function:
            self.seen.discard("entries")  # Such a function always gets every entry, row by row.

    @property
    def fingerprint(self) -> str:
        """A digest of the code and values read, to check that all workers have the same claim."""
        return hashlib.sha256("".join(sorted(self._digests)).encode()).hexdigest()

    def watch(self) -> None:
        """Check that the last run has not changed a list, set or dict that the next one reads."""
        for shared in self._shared_containers:
            contents = allowed.contents(shared.container) or []
            if not self.unsteady and not core.are_identical(contents, shared.contents):
                self.refuse(f"a change to {shared.description}", unsteady=True)

    def refuse(self, description: str, unsteady: bool = False) -> None:
        """Record an obstacle. `unsteady` says that it makes the function random or stateful."""
        self.obstacles.append(description)
        if unsteady and not self.unsteady:
            self.unsteady = description

    def add_to_fingerprint(self, value: object) -> None:
        self._digests.append(hashlib.sha256(pickle.dumps(value)).hexdigest())

    def screen_value(self, value: object, description: str, is_rebound: bool = True) -> None:
        """Screen a value that the code can reach, and whatever that value holds or calls.

        A solver runs a copy of each function, in which names such as `min` are bound to the
        solver's own versions (see rebinding.py). That copying looks inside tuples and partials, but
        not inside other containers. `is_rebound` is false for a value in such a container. A
        function there would run as the original, so it is refused.
        """
        if callable(value) and not is_rebound:
            self.refuse(f"a function kept in anything but a tuple: {description}")
        if allowed.is_known_callable(value):
            self.seen |= views.through_callable(value)
            return
        self.seen |= views.through_name(type(value).__name__)
        contents = allowed.contents(value)
        if type(value) in allowed.CONSTANT_TYPES:
            self.add_to_fingerprint((description, value))
            # Formatting a mass as text would tell a symbolic mass from a real one.
            if type(value) is str and "%" in value:
                self.refuse(f"formatting with % in {description}")
        elif contents is not None:
            if self._is_first_visit(value, is_rebound):
                self._screen_container(value, contents, description, is_rebound)
        elif isinstance(value, FunctionType) and not core.is_from_a_library(value):
            if self._is_first_visit(value, is_rebound=True):
                _FunctionScreener(self, value).screen(description)
        else:
            self.refuse(description, unsteady=_is_nondeterministic(value))

    def _screen_container(
        self, container: object, contents: list[object], description: str, is_rebound: bool
    ) -> None:
        if isinstance(container, list | set | dict):
            self._shared_containers.append(_SharedContainer(container, contents, description))
        if isinstance(container, list | tuple):
            # The fingerprint sorts its parts, so without this it would not notice a shuffle.
            numbers = [item for item in contents if type(item) in (int, Fraction)]
            self.add_to_fingerprint([hash(number) for number in numbers])
        items_are_rebound = is_rebound and type(container) in (tuple, partial)
        for item in contents:
            self.screen_value(item, description, items_are_rebound)

    def _is_first_visit(self, value: object, is_rebound: bool) -> bool:
        key = id(value), is_rebound
        is_first = key not in self._visited
        self._visited[key] = value
        return is_first


# The screening of each claim, by the id of its body. The body is kept so that its id is not reused.
_SCREENINGS: dict[int, tuple[object, Screening]] = {}


def screened(claim: Claim) -> Screening:
    """Return the screening of a claim. For a checked function, the function itself is screened."""
    if id(claim.body) not in _SCREENINGS:
        if claim.routine:
            screening = Screening(claim.routine.function, is_checked_function=True)
        else:
            screening = Screening(claim.body)
        _SCREENINGS[id(claim.body)] = claim.body, screening
    return _SCREENINGS[id(claim.body)][1]


def _is_nondeterministic(value: object) -> bool:
    """Tell whether the value is an iterator, or comes from a module such as `random`."""
    if isinstance(value, Iterator):
        return True
    owner = getattr(value, "__self__", None)  # of a bound method
    modules = [
        getattr(each, "__module__", None) for each in (value, type(value), owner, type(owner))
    ]
    # With the dots, "os" matches the modules "os" and "os.path", but not "osmosis".
    return any(
        f"{module}.".startswith(f"{package}.")
        for module in modules
        for package in allowed.NONDETERMINISTIC_MODULES
    )


class _FunctionScreener:
    """Walks through the syntax tree of one function, and reports to the screening."""

    def __init__(self, screening: Screening, function: FunctionType) -> None:
        self._screening = screening
        self._function = function
        self._code = function.__code__
        self._outer_values = self._read_outer_values()
        self._local_names = {
            name
            for code in sources.nested_code(self._code)
            for name in (*code.co_varnames, *code.co_cellvars)
        }

    def _read_outer_values(self) -> dict[str, object]:
        """Look up the globals, built-ins and closure variables that the function reads."""
        code = self._code
        visible = {**vars(builtins), **self._function.__globals__}
        values = {name: visible[name] for name in sources.global_names(code) if name in visible}
        for name, cell in zip(code.co_freevars, self._function.__closure__ or (), strict=True):
            if name in values:
                where = self._place(code.co_firstlineno)
                self._screening.refuse(f"two meanings of `{name}` ({where})")
            if is_filled(cell):
                values[name] = cell.cell_contents
        return values

    def screen(self, description: str) -> None:
        definitions = sources.definitions(self._code)
        if not definitions:
            self._screening.refuse(f"a function without its source: {description}")
        positional_defaults = self._function.__defaults__ or ()
        keyword_defaults = self._function.__kwdefaults__ or {}
        where = self._place(self._code.co_firstlineno)
        for default in (*positional_defaults, *keyword_defaults.values()):
            self._screening.screen_value(default, f"a default of `{self._code.co_name}` ({where})")
        for definition in definitions:
            self._screening.add_to_fingerprint(ast.dump(definition))
            body = [definition.body] if isinstance(definition, ast.Lambda) else definition.body
            for node in body:
                self._visit(node, is_message=False)

    def _visit(self, node: ast.AST, is_message: bool) -> None:
        """Screen a node and its children.

        `is_message` says that the node's value is only displayed, as the text in `assert x, f"{x}"`
        is. The code cannot branch on such text, so it may format a mass.
        """
        if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
            # The code assigns to an attribute, or deletes it.
            outlives_the_run = self._resolve(node.value) is not _NOT_RESOLVED
            change = self._describe(node, f"a change to `{ast.unparse(node)}`")
            self._screening.refuse(change, unsteady=outlives_the_run)
            return
        value = self._resolve(node)
        if value is not _NOT_RESOLVED:
            self._screening.screen_value(value, self._describe(node))
            return
        self._screen_syntax(node, is_message)
        message_children = self._message_children(node, is_message)
        for child in ast.iter_child_nodes(node):
            if not _is_plain_annotation(child, node):
                self._visit(child, is_message=child in message_children)

    def _resolve(self, node: ast.AST) -> object:
        """Return the value of a name from outside the function, or of `module.name`."""
        if isinstance(node, ast.Name) and node.id not in self._local_names:
            return self._outer_values.get(node.id, _NOT_RESOLVED)
        if isinstance(node, ast.Attribute):
            owner = self._resolve(node.value)
            if type(owner) is ModuleType:
                return vars(owner).get(node.attr, _NOT_RESOLVED)
        return _NOT_RESOLVED

    def _screen_syntax(self, node: ast.AST, is_message: bool) -> None:
        screening = self._screening
        match node:
            case ast.Assert() | ast.Name(id="__debug__") if not sources.is_unoptimised(self._code):
                screening.refuse(self._describe(node, "a check that `python -O` has removed"))
            case ast.Name(id=name) if name in self._outer_values:
                # The name is local in one part of the function, and comes from outside in another.
                screening.screen_value(self._outer_values[name], self._describe(node))
            case ast.Attribute(attr=name) if name not in screening.attributes:
                screening.refuse(self._describe(node, f"`.{name}`"))
            case ast.Attribute(attr=name):
                screening.seen |= views.through_name(name)
            case ast.Constant(value=str() | bytes() as text):
                if "%" in repr(text) and not is_message:
                    screening.refuse(self._describe(node, "formatting with %"))
            case ast.Compare() if _compares_identity(node):
                screening.refuse(self._describe(node, "`is`"))
            case ast.Global():
                screening.refuse(self._describe(node), unsteady=True)
            case ast.Nonlocal(names=names) if set(names) & set(self._code.co_freevars):
                screening.refuse(self._describe(node), unsteady=True)
            case ast.JoinedStr() | ast.FormattedValue() if is_message:
                pass
            case ast.stmt() | ast.expr() if not isinstance(node, allowed.SYNTAX):
                construct = _CONSTRUCT_NAMES.get(type(node), f"`{type(node).__name__.lower()}`")
                screening.refuse(self._describe(node, construct))

    def _message_children(self, node: ast.AST, is_message: bool) -> list[ast.expr]:
        """List the children whose text reaches nothing but a report or an error message."""
        match node:
            case ast.Call(func=function, args=arguments):
                callee = self._resolve(function)
                if any(callee is each for each in allowed.STATEMENT_FUNCTIONS):
                    return arguments[:1]  # the name that is given to `assume`, `conclude` or `twin`
                if callee is print or (is_message and allowed.is_exception_class(callee)):
                    return arguments
            case ast.Expr(value=text) | ast.Assert(msg=text) | ast.Raise(exc=text) if text:
                return [text]
            case ast.JoinedStr(values=parts) if is_message:
                return parts
        return []

    def _describe(self, node: ast.AST, words: str = "") -> str:
        """Name a construct and its place. Without `words`, its source text names it."""
        name = words or f"`{ast.unparse(node)}`"
        return f"{name} ({self._place(getattr(node, 'lineno', None))})"

    def _place(self, line: int | None) -> str:
        return sources.place(self._code.co_filename, line)


def _compares_identity(node: ast.Compare) -> bool:
    """Tell whether a comparison uses `is` or `is not`, other than with None, which no mass is."""
    operands = pairwise([node.left, *node.comparators])
    return any(
        isinstance(operator, ast.Is | ast.IsNot) and not (_is_none(left) or _is_none(right))
        for operator, (left, right) in zip(node.ops, operands, strict=True)
    )


def _is_none(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def _is_plain_annotation(node: ast.AST, parent: ast.AST) -> bool:
    """Tell whether the node annotates its parent with a type, and calls nothing."""
    if node not in (getattr(parent, "annotation", None), getattr(parent, "returns", None)):
        return False
    names = (ast.Name, ast.Attribute, ast.Constant, ast.Load)
    combinations = (ast.Subscript, ast.Tuple, ast.List, ast.BinOp, ast.BitOr)
    return all(isinstance(part, (*names, *combinations)) for part in ast.walk(node))
