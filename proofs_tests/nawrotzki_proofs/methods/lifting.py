"""`all`, `any` and sets whose members depend on masses, as one formula instead of many paths.

No user's code meets these values. S, π₁ and (11) are lifted from their own source, so that a fault
in one of them is a fault in its formula. test_encodings.py compares each with its original.
"""

import ast
import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from types import CodeType, FunctionType
from typing import Any

import z3

from nawrotzki_proofs.methods.symbols import BUILTINS
from nawrotzki_proofs.methods.terms import Truth, built, formula
from nawrotzki_proofs.symbolic_execution import sources
from nawrotzki_proofs.symbolic_execution.rebinding import Rebinding


def _connective(decisive: bool, join: Callable[..., Any]) -> Callable[[Iterable[Any]], Any]:
    def connective(items: Iterable[Any]) -> Any:
        undecided = []
        for item in items:
            if isinstance(item, Truth):
                undecided.append(item.expression)
            elif bool(item) is decisive:
                return decisive
        return Truth(built(join, *undecided)) if undecided else not decisive

    return connective


_all, _any = _connective(False, z3.And), _connective(True, z3.Or)


def _implies(premise: Any, consequence: Any) -> Any:
    return Truth(built(z3.Implies, formula(premise), formula(consequence)))


class Subset:
    """A set in which each possible member has a condition."""

    def __init__(self, members: Mapping[Any, Any]) -> None:
        self.members = members

    def __le__(self, other: Iterable[Any]) -> Any:
        theirs = {x: held for held, x in _conditional(other)}
        return _all(_implies(held, theirs.get(x, False)) for x, held in self.members.items())

    def __ge__(self, other: Iterable[Any]) -> Any:
        return Subset({x: held for held, x in _conditional(other)}) <= self

    def __eq__(self, other: Any) -> Any:
        return _all([self <= other, self >= other])

    def __sub__(self, other: Iterable[Any]) -> "Subset":
        removed = set(other)
        return Subset({x: held for x, held in self.members.items() if x not in removed})

    def __contains__(self, item: object) -> bool:
        return bool(self.members.get(item, False))

    def __iter__(self) -> Iterator[Any]:
        return (x for x, held in self.members.items() if held)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(_any(self.members.values()))


def _conditional(items: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    if isinstance(items, Subset):
        return ((held, x) for x, held in items.members.items())
    return ((True, x) for x in items)


def _subset(items: Iterable[tuple[list[Any], Any]]) -> Subset | frozenset[Any]:
    reasons: dict[Any, list[Any]] = {}
    for conditions, x in items:
        if (held := _all(conditions)) is not False:
            reasons.setdefault(x, []).append(held)
    members = {x: _any(held) for x, held in reasons.items()}
    return frozenset(members) if all(x is True for x in members.values()) else Subset(members)


def _each(items: Iterable[tuple[list[Any], Any]]) -> Any:
    return _all(_implies(_all(conditions), _all([x])) for conditions, x in items)


_NAMES = {"lifted_frozenset": _subset, "lifted_all": _each, "lifted_items": _conditional}


class _Lifter(ast.NodeTransformer):
    """`frozenset(x for y in z if c)` and `all(...)` get each x together with its conditions."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node:
            case ast.Call(
                ast.Name("frozenset" | "all" as name), [ast.GeneratorExp(item, [loop])], []
            ):
                x, y, z, *tests = map(ast.unparse, (item, loop.target, loop.iter, *loop.ifs))
                conditions = ", ".join(["lifted_held", *tests])
                pairs = f"([{conditions}], {x}) for lifted_held, ({y}) in lifted_items({z})"
                return ast.parse(f"lifted_{name}({pairs})", mode="eval").body
        return self.generic_visit(node)


def _lifted(function: FunctionType) -> FunctionType:
    """Code of any other form stays as it is, and splits paths."""
    code = function.__code__
    match sources.definitions(code):
        case [ast.FunctionDef() as definition] if not code.co_freevars:
            tree = ast.Module([_Lifter().visit(copy.deepcopy(definition))], [])
            module = compile(tree, code.co_filename, "exec", dont_inherit=True)
            made = (x for x in module.co_consts if isinstance(x, CodeType))
            function.__code__ = next(x for x in made if x.co_name == code.co_name)
            function.__globals__.update(_NAMES)
    return function


CONNECTIVES = {**BUILTINS, all: _all, any: _any}
LIFTED = Rebinding(
    CONNECTIVES,
    {"S": _lifted, "pi_1": _lifted, "diagonal_on": _lifted},
)
