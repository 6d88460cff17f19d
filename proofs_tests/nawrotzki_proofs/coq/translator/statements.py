"""Function bodies: bindings, early returns, tables, a search loop, and an endless generator."""

import ast
from dataclasses import dataclass, replace
from itertools import count

from nawrotzki_proofs.coq.translator.expressions import Scope
from nawrotzki_proofs.coq.translator.tables import is_filling, outside_tables, table
from nawrotzki_proofs.coq.translator.terms import (
    INT,
    NOTHING,
    Refused,
    Term,
    Type,
    atom,
    convert,
    join,
    needs,
    operand,
)


def without_docstring(body: list[ast.stmt]) -> list[ast.stmt]:
    match body:
        case [ast.Expr(ast.Constant(str())), *rest]:
            return rest
    return body


def function_body(scope: Scope, node: ast.FunctionDef, declared: Type) -> Term:
    """A function that says `raise`, or calls one that does, gives an option: None for the raise."""
    match without_docstring(node.body):
        case [ast.For(target, ast.Call(counter, [], []), [*first, ast.Expr(last)], [])] if (
            scope.means(counter) is count and isinstance(last, ast.YieldFrom)
        ):
            if any(isinstance(x, ast.Return | ast.Raise) for x in ast.walk(node)):
                raise Refused("a generator that may end")
            inner = scope.nested()
            N, end = inner.bind(target, INT), ast.copy_location(ast.Return(last.value), last)
            each = convert(_Block(declared, False).term(inner, [*first, end]), declared)
            if each.needs or declared.kind != "Iterator":
                raise Refused("a generator that may raise")
            return Term(f"fun {N} =>\n{each.text}", Type("Endless", declared.parts))
    raises = any(isinstance(x, ast.Raise) or _may_raise(scope, x) for x in outside_tables(node))
    return _Block(declared, raises).term(scope, without_docstring(node.body))


def _may_raise(scope: Scope, node: ast.AST) -> bool:
    if not isinstance(node, ast.Call):
        return False
    with scope.at(node):
        callee = scope.callee(scope.means(node.func))
    return callee is not None and callee.result.kind == "Raises"


def _is_at_hand(scope: Scope, node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) or (
        isinstance(node, ast.Name) and node.id in scope.locals
    )


@dataclass(frozen=True)
class _Block:
    declared: Type
    raises: bool

    def term(self, scope: Scope, body: list[ast.stmt]) -> Term:
        if not body:
            raise Refused("a path without `return`")
        with scope.at(body[0]):
            return self._first(scope, body[0], body[1:])

    def _first(self, scope: Scope, node: ast.stmt, rest: list[ast.stmt]) -> Term:
        match node:
            case ast.Return(ast.expr() as value) if not rest:
                return self._returned(scope.term(value))
            case ast.Raise(ast.Call(error) | (ast.Name() as error), None) if (
                not rest and isinstance(scope.means(error), type)
            ):
                inside = [x for x in ast.walk(node) if isinstance(x, ast.expr)]
                if not all(x in (node.exc, error) or _is_at_hand(scope, x) for x in inside):
                    raise Refused("an exception whose arguments are computed")
                return Term("None", Type("Raises", (NOTHING,)))
            case ast.Assign([ast.Name(x) as target]) | ast.AnnAssign(ast.Name(x) as target) if (
                rest and is_filling(rest[0])
            ):
                full, loops = table(scope, node, x, rest)
                return self._let(scope, target, full, rest[loops:])
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                return self._let(scope, target, scope.term(value), rest)
            case ast.If(test, yes, no):
                return scope.choice(
                    test, lambda s: self.term(s, yes), lambda s: self.term(s, [*no, *rest])
                )
            case ast.For(target, source, [ast.If(test, found, [])], []):
                return self._search(scope, target, source, test, found, rest)
        raise Refused(f"`{ast.unparse(node).splitlines()[0]}`")

    def _returned(self, value: Term) -> Term:
        wanted = self.declared
        if wanted.kind == "list" and value.type.kind == "Collection":
            wanted = replace(wanted, kind="Collection")  # Its order stays unknown to its callers.
        value = replace(convert(value, wanted), type=wanted, items=())
        if self.raises:
            return Term(f"Some {atom(value.text)}", Type("Raises", (wanted,)), value.needs)
        return value

    def _let(self, scope: Scope, target: ast.expr, value: Term, rest: list[ast.stmt]) -> Term:
        if value.type.kind == "Raises":
            x = scope.bind(target, value.type.parts[0])
            head, body = f"match {value.text} with\n| Some {x} => ", self.term(scope, rest)
            conditions = value.needs + body.ok_in(head, "\n| None => true\nend")
            return Term(f"{head}{body.text}\n| None => None\nend", body.type, conditions)
        x = scope.bind(target, value.type)
        prime = "'" if isinstance(target, ast.Tuple) else ""
        head, body = f"let {prime}{x} := {value.text} in\n", self.term(scope, rest)
        return Term(head + body.text, body.type, value.needs + body.ok_in(head))

    def _search(
        self,
        scope: Scope,
        target: ast.expr,
        source: ast.expr,
        test: ast.expr,
        found: list[ast.stmt],
        rest: list[ast.stmt],
    ) -> Term:
        (items, known), inner = scope.elements(source), scope.nested()
        if not known:
            raise Refused("a search in an order that is not known")
        x = inner.bind(target, items.type.parts[0])
        asked = inner.test(test)
        ends = [self.term(inner, found), self.term(scope, rest)]
        common = join(end.type for end in ends)
        head = f"match find (fun '({x}) => {asked.text}) {atom(items.text)} with\n| Some {x} => "
        yes, no = (convert(end, common) for end in ends)
        conditions = items.needs + asked.ok_in("Py.all [", f" for {x} in {operand(items.text)}]")
        conditions += (f"{head}{yes.ok}\n| None => {no.ok}\nend",) if needs(ends) else ()
        return Term(f"{head}{yes.text}\n| None => {no.text}\nend", common, conditions)
