"""A table: a new list, and the loops that fill it straight away. Afterwards it never changes.

A loop's body binds no name and stores only numbers, so nothing else can hold the list, or read it
late.
"""

import ast
from collections.abc import Iterator, Sequence
from itertools import takewhile

from nawrotzki_proofs.coq.translator.expressions import Scope, coq_name
from nawrotzki_proofs.coq.translator.terms import (
    INT,
    MASS,
    NAMED,
    Refused,
    Term,
    Type,
    annotation,
    atom,
    convert,
    needs,
)

_ROW = Type("list", (INT,))


def _changes(node: ast.AST) -> bool:
    """It stores an item, or has a call as a statement."""
    return any(
        isinstance(x, ast.Expr) or (isinstance(x, ast.Subscript) and isinstance(x.ctx, ast.Store))
        for x in ast.walk(node)
        if not isinstance(getattr(x, "value", None), ast.Constant)
    )


def is_filling(node: ast.AST) -> bool:
    return isinstance(node, ast.For) and _changes(node)


def outside_tables(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`. A `raise` in a table's loop gives no value: it must be shown not to happen."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not is_filling(child):
            yield from outside_tables(child)


def table(
    scope: Scope, node: ast.Assign | ast.AnnAssign, name: str, rest: Sequence[ast.stmt]
) -> tuple[Term, int]:
    """The table once it is full, and the number of its loops."""
    hint = annotation(node.annotation, NAMED) if isinstance(node, ast.AnnAssign) else _ROW
    new, loops = _new(scope, node.value, hint), list(takewhile(is_filling, rest))
    inner = scope.nested()
    inner.bind(ast.Name(name), hint)
    filler = _Filler(name, hint)
    each = [filler.loop(inner, loop, scope) for loop in loops]
    return filler.in_turn([new, *each]), len(loops)


def _new(scope: Scope, value: ast.expr | None, kind: Type) -> Term:
    item = kind.parts[0] if kind.kind == "list" else None
    match value:
        case ast.BinOp(ast.List([zero]), ast.Mult(), count) if item and item in (INT, MASS):
            terms = [convert(scope.term(zero), item), convert(scope.term(count), INT)]
            return Term(f"List.repeat {' '.join(atom(x.text) for x in terms)}", kind, needs(terms))
        case ast.ListComp(each) if item in (INT, MASS) or (
            item == _ROW and ast.unparse(each) == "[]"
        ):
            return convert(scope.term(value), kind)
    raise Refused("a change to a list that is not new, or that holds no numbers")


class _Filler:
    """Each of its terms is the table after some statements, in terms of the table before them."""

    def __init__(self, name: str, kind: Type) -> None:
        self._name, self._x, self._kind = name, coq_name(name), kind

    def in_turn(self, terms: Sequence[Term]) -> Term:
        first, *later = terms
        if not later:
            return Term(first.text, self._kind, first.needs)
        head, rest = f"let {self._x} := {first.text} in\n", self.in_turn(later)
        return Term(head + rest.text, self._kind, first.needs + rest.ok_in(head))

    def loop(self, scope: Scope, node: ast.stmt, outer: Scope) -> Term:
        """What it runs over is read in `outer`, which may hold iterators but not the table."""
        with scope.at(node):
            assert isinstance(node, ast.For)
            items, known = outer.elements(node.iter)
            if node.orelse or not known:
                raise Refused("a loop with `else`, or in an order not known")
            inner = scope.nested()
            head = f"(fun {self._x} '({inner.bind(node.target, items.type.parts[0])}) =>\n"
            body = self._block(inner, node.body)
            run = f"{head}{body.text}) {atom(items.text)} {self._x}"
            safe = body.ok_in(f"Py.accumulate_ok {head}", f")\n{run}")
            return Term(f"List.fold_left {run}", self._kind, items.needs + safe)

    def _block(self, scope: Scope, body: Sequence[ast.stmt]) -> Term:
        return self.in_turn([self._statement(scope, x) for x in body] or [self._same()])

    def _same(self, *conditions: str) -> Term:
        return Term(self._x, self._kind, conditions)

    def _statement(self, scope: Scope, node: ast.stmt) -> Term:
        numbers = self._kind.parts != (_ROW,)
        with scope.at(node):
            match node:
                case ast.Assign([ast.Subscript() as place], value) if numbers:
                    return self._put(scope, place, value)
                case ast.AugAssign(ast.Subscript() as place, op, value) if numbers:
                    return self._put(scope, place, ast.BinOp(place, op, value))
                case ast.Expr(ast.Call(ast.Attribute(ast.Subscript() as place, "append"), [x], [])):
                    return self._put(scope, place, ast.BinOp(place, ast.Add(), ast.List([x])))
                case ast.If(test, yes, no):
                    return scope.choice(
                        test, lambda s: self._block(s, yes), lambda s: self._block(s, no)
                    )
                case ast.Raise():
                    return self._same("false")
            raise Refused(f"`{ast.unparse(node).splitlines()[0]}` in the loop of a table")

    def _put(self, scope: Scope, place: ast.Subscript, value: ast.expr) -> Term:
        if ast.unparse(place.value) != self._name:
            raise Refused(f"a change to {ast.unparse(place.value)} in the loop of {self._name}")
        value = ast.fix_missing_locations(ast.copy_location(value, place))
        item = convert(scope.term(value), self._kind.parts[0])
        return scope.apply("[]=", [self._same(), scope.term(place.slice), item])
