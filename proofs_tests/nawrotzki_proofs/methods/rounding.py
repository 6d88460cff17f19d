"""Find out whether a rounded float took part in a claim's failure, which then refutes nothing.

Masses are exact, but a claim can still make a float, as with `0.1` or `k / 3`. So the failing case
runs once more on a copy of the claim, in which the value of each expression is inspected.
"""

import ast
import linecache
import math
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.exactness import is_unrounded, report_rounding, rounding_log
from nawrotzki_proofs.methods.evaluation import ClaimVariant, evaluate
from nawrotzki_proofs.symbolic_execution import core, sources
from nawrotzki_proofs.symbolic_execution.rebinding import Rebinding

_INSPECT = "__inspect_value__"  # the global name by which a copy calls `_inspect`


def rounding_in(variant: ClaimVariant, case: Case) -> str | None:
    """Describe the first rounded float that the claim uses on this case, if it uses any."""
    with rounding_log() as log:
        evaluate(variant, case, _InspectedCopies())
    return log[0] if log else None


def _inspect(value: object, place: str) -> object:
    if isinstance(value, float) and not is_unrounded(value) and not math.isinf(value):
        report_rounding(f"the float {value} arose in {place}")
    return value


class _InspectedCopies(Rebinding):
    """Copies a claim and its helpers, so that they pass each value through `_inspect`."""

    def __call__(self, value: Any) -> Any:
        copy = super().__call__(value)
        if isinstance(value, FunctionType) and copy is not value and core.body_of(value) is None:
            # Code without a source stays as it is. An `ExactMass` still reports becoming a float.
            code = value.__code__
            source = "".join(linecache.getlines(code.co_filename))
            copy.__code__ = _inspected_code(code.co_filename, source).get(code, code)
            copy.__globals__[_INSPECT] = _inspect
        return copy


@cache
def _inspected_code(file: str, source: str) -> dict[CodeType, CodeType]:
    """Map the code of each function in a file to code that also inspects its values."""
    tree = ast.fix_missing_locations(_AddInspections(Path(file).name).visit(ast.parse(source)))
    as_written = compile(source, file, "exec", dont_inherit=True)
    inspected = compile(tree, file, "exec", dont_inherit=True)
    return dict(zip(sources.nested_code(as_written), sources.nested_code(inspected), strict=True))


class _AddInspections(ast.NodeTransformer):
    """Wraps each expression that could give a float in a call of `_inspect`."""

    def __init__(self, file_name: str) -> None:
        self._file_name = file_name

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern):  # A pattern of `match` cannot hold a call.
            return node
        self.generic_visit(node)
        if not isinstance(node, ast.expr) or not _could_be_a_float(node):
            return node
        place = ast.Constant(f"{self._file_name}, line {node.lineno}")
        return ast.copy_location(ast.Call(ast.Name(_INSPECT, ast.Load()), [node, place], []), node)


def _could_be_a_float(node: ast.expr) -> bool:
    match node:
        case ast.BinOp() | ast.Call() | ast.Constant(float()):
            return True
        case ast.Name(ctx=context) | ast.Attribute(ctx=context) | ast.Subscript(ctx=context):
            return isinstance(context, ast.Load)
    return False
