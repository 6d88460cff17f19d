"""Find the source of a user's function, and make sure that it is what the function runs.

A goal is translated from source text, but a claim is about function objects. The two can differ in
several ways, and each of them is refused:

- The function has other code than its file, which was edited or whose function was patched.
- It is a closure, as a wrapper usually is, so it has values that no source shows.
- Its defaults are not those of its `def`.
- One of the global names that it calls is assigned anew while the program runs.

Every other global name is looked up in the running function's own namespace.
"""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

from nawrotzki_proofs.coq.translator.syntax import Refused, first_line


@dataclass(frozen=True)
class ReassignedGlobal:
    """Stands in for a global name that some function declares `global`, and so may change."""

    name: str


@dataclass(frozen=True)
class UserFunction:
    """The `def` of a user's function, with the meaning of each global name that it can see."""

    file: str
    definition: ast.FunctionDef
    globals: Mapping[str, object]


def read_function(function: object) -> UserFunction:
    """Return the definition whose code this function runs."""
    name = getattr(function, "__name__", type(function).__name__)
    if not isinstance(function, FunctionType):
        raise Refused(f"{name}, which is not a plain function")
    if function.__closure__:
        raise Refused(f"{name}, which is a wrapper or uses variables of an enclosing function")

    code = function.__code__
    path = Path(code.co_filename)
    module = _parse(path)
    definition = _definition_of(code, module)
    if definition is None:
        raise Refused(f"{code.co_name}: no `def` in {path.name} is its source")

    names = _global_names(function, module)
    _ModuleMembers(names).visit(definition)
    return UserFunction(path.name, definition, names)


def require_written_defaults(function: FunctionType, definition: ast.FunctionDef) -> None:
    """Refuse a function whose defaults are not the constants that its `def` shows."""
    written = []
    for default in definition.args.defaults:
        if not isinstance(default, ast.Constant):
            raise Refused("a default that is not a constant")
        written.append(default.value)
    actual = list(function.__defaults__ or ())
    # The types count too, because 1 == 1.0 == True.
    if list(map(type, actual)) != list(map(type, written)) or actual != written:
        raise Refused(f"{definition.name}, whose defaults are not those that its `def` shows")


def _parse(path: Path) -> ast.Module:
    try:
        return ast.parse(path.read_bytes(), path)
    except (OSError, SyntaxError, ValueError) as error:
        raise Refused(f"a function whose source cannot be read: {error}") from None


def _definition_of(code: CodeType, module: ast.Module) -> ast.FunctionDef | None:
    """Find the `def` that compiles to exactly this code."""
    # The file may have been compiled with or without -O or -OO. These drop only docstrings,
    # `assert` and code under `__debug__`. The translator refuses the last two wherever it would
    # need their meaning, so what it accepts means the same at every level.
    compilations = (
        compile(module, code.co_filename, "exec", dont_inherit=True, optimize=level)
        for level in (0, 1, 2)
    )
    if not any(code in _code_objects(compiled) for compiled in compilations):
        return None
    for node in ast.walk(module):
        if not isinstance(node, ast.FunctionDef):
            continue
        if node.name == code.co_name and first_line(node) == code.co_firstlineno:
            return node
    return None


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    """Yield this code, and the code of each function that is defined in it at any depth."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)


def _global_names(function: FunctionType, module: ast.Module) -> dict[str, object]:
    """Return what each name would mean in the function, unless it is one of its local variables."""
    built_in_names = function.__builtins__  # type: ignore[attr-defined, unused-ignore]
    names: dict[str, object] = {**built_in_names, **function.__globals__}
    for node in ast.walk(module):
        if isinstance(node, ast.Global):
            names.update({name: ReassignedGlobal(name) for name in node.names})
    for local in (*function.__code__.co_varnames, *function.__code__.co_cellvars):
        names.pop(local, None)
    return names


class _ModuleMembers(ast.NodeTransformer):
    """Rewrites each `module.member` to one global name with a dot in it, and adds that name."""

    def __init__(self, names: dict[str, object]) -> None:
        self._names = names

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self.generic_visit(node)  # In `a.b.c`, this makes one name of `a.b` first.
        if not isinstance(node.value, ast.Name):
            return node
        owner = self._names.get(node.value.id)
        # A subclass of the module type could answer with something that is not in its namespace.
        if type(owner) is not ModuleType or node.attr not in vars(owner):
            return node
        dotted_name = ast.unparse(node)
        self._names[dotted_name] = vars(owner)[node.attr]
        return ast.copy_location(ast.Name(dotted_name), node)
