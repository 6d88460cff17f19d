"""Find the syntax tree from which a function's code was compiled."""

import ast
import dis
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType

Definition = ast.FunctionDef | ast.Lambda


def nested_code(code: CodeType) -> Iterator[CodeType]:
    """Yield the code itself, and that of each function and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


@cache
def global_names(code: CodeType) -> frozenset[str]:
    """Return the global and built-in names that the code reads."""
    return frozenset(
        instruction.argval
        for part in nested_code(code)
        for instruction in dis.get_instructions(part)
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME")
    )


def definitions(code: CodeType) -> list[Definition]:
    """Return the definition of a function, or for a lambda each lambda on its line.

    The list is empty unless the file, as it is now, compiles to exactly this code.
    """
    optimisation_levels = (0, 1, 2)  # plain Python, `python -O` and `python -OO`
    if not any(code in _compiled(code.co_filename, level) for level in optimisation_levels):
        return []
    return [
        node
        for node in ast.walk(_parsed(code.co_filename))
        if isinstance(node, Definition)
        and _name_and_line(node) == (code.co_name, code.co_firstlineno)
    ]


def is_unoptimised(code: CodeType) -> bool:
    """Tell whether the code is what its file compiles to without `python -O`."""
    return code in _compiled(code.co_filename, 0)


def digest(*modules: str) -> str:
    """Return a hash of some modules' source that ignores its comments, docstrings and layout."""
    texts = []
    for source in modules:
        tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                node.body = [statement for statement in node.body if not _is_docstring(statement)]
        texts.append(ast.unparse(tree))
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def _is_docstring(statement: ast.stmt) -> bool:
    """Tell whether the statement is a bare string, such as the docstring of an attribute."""
    match statement:
        case ast.Expr(ast.Constant(str())):
            return True
    return False


def place(file: str, line: int | None) -> str:
    """Word a place in a source file for a message."""
    return f"{Path(file).name}, line {line}"


def _name_and_line(definition: Definition) -> tuple[str, int]:
    """Return the name and the first line that Python gives to the code of this definition."""
    if isinstance(definition, ast.Lambda):
        return "<lambda>", definition.lineno
    if definition.decorator_list:
        return definition.name, definition.decorator_list[0].lineno
    return definition.name, definition.lineno


@cache
def _parsed(file: str) -> ast.Module:
    try:
        return ast.parse(Path(file).read_bytes())
    except (OSError, SyntaxError, ValueError):
        # No definition is found in an empty module, and the screening refuses such a function.
        return ast.Module([], [])


@cache
def _compiled(file: str, optimisation: int) -> frozenset[CodeType]:
    module = compile(_parsed(file), file, "exec", dont_inherit=True, optimize=optimisation)
    return frozenset(nested_code(module))
