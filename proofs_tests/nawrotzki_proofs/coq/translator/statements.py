"""Translate the body of a function into the one term that it returns.

A body may have assignments, `if`, `return`, `raise`, tables and a loop that searches. It may also
be an endless generator. Each statement is translated together with those after it, as in
`let x := ... in <the rest>`.
"""

import ast
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from nawrotzki_proofs.coq.translator.expressions import (
    has_known_order,
    translate,
    translate_conditional,
    translate_iterable,
    translate_truth,
)
from nawrotzki_proofs.coq.translator.layout import as_argument, as_operand
from nawrotzki_proofs.coq.translator.model_types import INT, NOTHING, ModelType, common_type
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.syntax import Refused, quoted, without_docstring
from nawrotzki_proofs.coq.translator.tables import (
    leading_filling_loops,
    translate_table,
    walk_outside_tables,
)
from nawrotzki_proofs.coq.translator.terms import GallinaTerm, conditions_of, convert


def translate_body(scope: NameScope, node: ast.FunctionDef, declared: ModelType) -> GallinaTerm:
    """Translate the body of a function whose result has the `declared` type.

    If the function says `raise`, or calls one that does, its value is an option, in which `None`
    stands for the exception.
    """
    body = without_docstring(node.body)
    match body:
        case [ast.For(iter=ast.Call(func=counter, args=[], keywords=[]), orelse=[]) as loop]:
            if scope.global_object(counter) is itertools.count:
                return _endless_generator(scope, loop, declared)
    may_raise = any(_raises_on_purpose(scope, inner) for inner in walk_outside_tables(node))
    return _BodyTranslator(declared, may_raise).block(scope, body)


def let_binding(scope: NameScope, target: ast.expr, value: GallinaTerm) -> str:
    """Bind the target of an assignment in the scope, and return the line `let ... in`."""
    pattern = scope.bind(target, value.type)
    if isinstance(target, ast.Tuple):
        pattern = f"'{pattern}"
    return f"let {pattern} := {value.text} in\n"


def _endless_generator(scope: NameScope, loop: ast.For, declared: ModelType) -> GallinaTerm:
    """Translate `for n in count(): ...; yield from items` as the function from n to the items."""
    *preparation, last = loop.body
    if not (isinstance(last, ast.Expr) and isinstance(last.value, ast.YieldFrom)):
        raise Refused("a loop over count() that does not end with `yield from`")
    if any(isinstance(inner, ast.Return | ast.Raise) for inner in ast.walk(loop)):
        raise Refused("a generator that may end")
    if declared.kind != "Iterator":
        raise Refused(f"a generator of the type {declared}")
    inner = scope.nested()
    counter = inner.bind(loop.target, INT)
    return_items = ast.copy_location(ast.Return(last.value.value), last)
    items = _BodyTranslator(declared, may_raise=False).block(inner, [*preparation, return_items])
    if items.conditions:
        raise Refused("a generator that may raise")
    items = convert(items, declared)
    return GallinaTerm(f"fun {counter} =>\n{items.text}", ModelType("Endless", declared.parts))


def _raises_on_purpose(scope: NameScope, node: ast.AST) -> bool:
    """Tell whether the node is a `raise`, or a call of a translated function that may raise."""
    if not isinstance(node, ast.Call):
        return isinstance(node, ast.Raise)
    with scope.at(node):
        callee = scope.find_callee(scope.global_object(node.func))
    return callee is not None and callee.result.kind == "Raises"


@dataclass(frozen=True)
class _BodyTranslator:
    """Translates the statements of one function."""

    declared: ModelType  # the type of the function's result
    may_raise: bool

    def block(self, scope: NameScope, body: Sequence[ast.stmt]) -> GallinaTerm:
        """Translate statements of which every path ends in `return` or `raise`."""
        if not body:
            raise Refused("a path without `return`")
        with scope.at(body[0]):
            return self._statement(scope, body[0], body[1:])

    def _statement(self, scope: NameScope, node: ast.stmt, rest: Sequence[ast.stmt]) -> GallinaTerm:
        loops = leading_filling_loops(rest)
        match node:
            case ast.Return(value=ast.expr() as value) if not rest:
                return self._return(translate(scope, value))
            case ast.Raise(exc=ast.expr() as exception, cause=None) if not rest:
                return self._raise(scope, exception)
            case ast.Assign([ast.Name() as name]) | ast.AnnAssign(ast.Name() as name) if loops:
                table = translate_table(scope, name.id, node, loops)
                return self._assignment(scope, name, table, rest[len(loops) :])
            case ast.Assign(targets=[target]) | ast.AnnAssign(target=target):
                if node.value is not None:
                    return self._assignment(scope, target, translate(scope, node.value), rest)
            case ast.If():
                # The first branch must return, so only the second goes on to the rest.
                then = partial(self.block, body=node.body)
                otherwise = partial(self.block, body=[*node.orelse, *rest])
                return translate_conditional(scope, node.test, then, otherwise)
            case ast.For(body=[ast.If(orelse=[]) as if_found], orelse=[]):
                return self._search(scope, node, if_found, rest)
        raise Refused(quoted(node))

    def _return(self, value: GallinaTerm) -> GallinaTerm:
        result_type = self.declared
        if result_type.kind == "list" and value.type.kind == "Collection":
            # The order of this list is not known, and the callers must not rely on it either.
            result_type = replace(result_type, kind="Collection")
        value = convert(value, result_type)
        if self.may_raise:
            text = f"Some {as_argument(value.text)}"
            return GallinaTerm(text, ModelType("Raises", (result_type,)), value.conditions)
        return GallinaTerm(value.text, result_type, value.conditions)

    def _raise(self, scope: NameScope, exception: ast.expr) -> GallinaTerm:
        """Translate `raise Error` or `raise Error(a, b)`. Making the exception must not fail."""
        if isinstance(exception, ast.Call):
            exception_class = exception.func
            arguments = [*exception.args, *(keyword.value for keyword in exception.keywords)]
        else:
            exception_class, arguments = exception, []
        if not isinstance(scope.global_object(exception_class), type):
            raise Refused(f"a `raise` of {quoted(exception_class)}, which is not a class")
        for argument in arguments:
            is_variable = isinstance(argument, ast.Name) and argument.id in scope.locals
            if not is_variable and not isinstance(argument, ast.Constant):
                raise Refused("an exception whose arguments are computed")
        return GallinaTerm("None", ModelType("Raises", (NOTHING,)))

    def _assignment(
        self, scope: NameScope, target: ast.expr, value: GallinaTerm, rest: Sequence[ast.stmt]
    ) -> GallinaTerm:
        if value.type.kind != "Raises":
            let = let_binding(scope, target, value)
            after = self.block(scope, rest)
            conditions = value.conditions + after.conditions_inside(let)
            return GallinaTerm(let + after.text, after.type, conditions)

        # If the call raises, so does this function.
        pattern = scope.bind(target, value.type.parts[0])
        head = f"match {value.text} with\n| Some {pattern} => "
        after = self.block(scope, rest)
        conditions = value.conditions + after.conditions_inside(head, "\n| None => true\nend")
        return GallinaTerm(f"{head}{after.text}\n| None => None\nend", after.type, conditions)

    def _search(
        self, scope: NameScope, loop: ast.For, if_found: ast.If, rest: Sequence[ast.stmt]
    ) -> GallinaTerm:
        """Translate `for x in items: if test: return ...`, which finds the first x that passes."""
        source = translate_iterable(scope, loop.iter)
        if not has_known_order(source):
            raise Refused("a search in an order that is not known")
        inner = scope.nested()
        pattern = inner.bind(loop.target, source.type.parts[0])
        test = translate_truth(inner, if_found.test)
        found = self.block(inner, if_found.body)
        not_found = self.block(scope, rest)
        result_type = common_type([found.type, not_found.type])
        found, not_found = convert(found, result_type), convert(not_found, result_type)

        def by_outcome(if_some: str, if_none: str) -> str:
            search = f"find (fun '({pattern}) => {test.text}) {as_argument(source.text)}"
            return f"match {search} with\n| Some {pattern} => {if_some}\n| None => {if_none}\nend"

        for_each_item = f" for {pattern} in {as_operand(source.text)}]"
        conditions = source.conditions + test.conditions_inside("Py.all [", for_each_item)
        if conditions_of([found, not_found]):
            conditions += (by_outcome(found.ok, not_found.ok),)
        return GallinaTerm(by_outcome(found.text, not_found.text), result_type, conditions)
