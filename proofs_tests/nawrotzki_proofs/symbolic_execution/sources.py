"""From a function's code back to the syntax that it was compiled from."""

import ast
import dis
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType

Definition = ast.FunctionDef | ast.Lambda


def within(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of each function and comprehension in it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from within(constant)


@cache
def global_names(code: CodeType) -> frozenset[str]:
    steps = (step for part in within(code) for step in dis.get_instructions(part))
    return frozenset(step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))


def definitions(code: CodeType) -> list[Definition]:
    """Its definition, or each lambda of its line. None, unless its file compiles to this code."""
    tree, compiled = _parsed(code.co_filename)
    if code not in compiled:
        return []
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, Definition)
        and getattr(node, "name", "<lambda>") == code.co_name
        and [*getattr(node, "decorator_list", ()), node][0].lineno == code.co_firstlineno
    ]


@cache
def _parsed(file: str) -> tuple[ast.Module, frozenset[CodeType]]:
    try:
        text = Path(file).read_bytes()
        return ast.parse(text), frozenset(within(compile(text, file, "exec", dont_inherit=True)))
    except (OSError, SyntaxError, ValueError):
        return ast.Module([], []), frozenset()
