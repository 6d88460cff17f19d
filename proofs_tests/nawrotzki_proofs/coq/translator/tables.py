"""Translate a table: a new list, with the loops that fill it straight away.

    totals = [0] * size
    for n, m in pairs:
        totals[n] += 1

This is the only change to a value that the subset has. The body of such a loop binds no name and
stores only numbers, so nothing else can hold the list or read it later than it seems to. After its
loops, the list never changes again.
"""

import ast
from collections.abc import Iterator, Sequence
from functools import partial

from nawrotzki_proofs.coq.translator.expressions import (
    apply_primitive,
    has_known_order,
    translate,
    translate_conditional,
    translate_iterable,
)
from nawrotzki_proofs.coq.translator.layout import as_argument, coq_name
from nawrotzki_proofs.coq.translator.model_types import INT, MASS, NAMED, ModelType, read_annotation
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.syntax import Refused, quoted
from nawrotzki_proofs.coq.translator.terms import GallinaTerm, conditions_of, convert

_LIST_OF_INTS = ModelType("list", (INT,))


def is_filling_loop(node: ast.AST) -> bool:
    """Tell whether this is a `for` loop that stores an item, or has a call as a statement."""
    return isinstance(node, ast.For) and any(_has_effect(inner) for inner in ast.walk(node))


def _has_effect(node: ast.AST) -> bool:
    if isinstance(node, ast.Expr):
        return not isinstance(node.value, ast.Constant)
    return isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store)


def leading_filling_loops(statements: Sequence[ast.stmt]) -> list[ast.For]:
    """Return the filling loops with which these statements start."""
    loops = []
    for statement in statements:
        if not isinstance(statement, ast.For) or not is_filling_loop(statement):
            break
        loops.append(statement)
    return loops


def walk_outside_tables(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the node and all that is in it, as `ast.walk` does, but pass over filling loops."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not is_filling_loop(child):
            yield from walk_outside_tables(child)


def translate_table(
    scope: NameScope, name: str, assignment: ast.Assign | ast.AnnAssign, loops: Sequence[ast.For]
) -> GallinaTerm:
    """Return the value that the list called `name` has after its loops."""
    if isinstance(assignment, ast.AnnAssign):
        table_type = read_annotation(assignment.annotation, NAMED)
    else:
        table_type = _LIST_OF_INTS
    stages = [_new_list(scope, assignment.value, table_type)]
    with_table = scope.nested()
    with_table.bind_name(name, table_type)
    filler = _TableFiller(name, table_type)
    for loop in loops:
        stages.append(filler.loop(loop, source_scope=scope, body_scope=with_table.nested()))
    return filler.in_sequence(stages)


def _new_list(scope: NameScope, value: ast.expr | None, table_type: ModelType) -> GallinaTerm:
    """Translate the start of a table. It must be a list that no other name can refer to."""
    item_type = table_type.parts[0] if table_type.kind == "list" else None
    match value:
        case ast.BinOp(left=ast.List(elts=[item]), op=ast.Mult(), right=count):
            if item_type in (INT, MASS):
                start = convert(translate(scope, item), table_type.parts[0])
                length = convert(translate(scope, count), INT)
                text = f"List.repeat {as_argument(start.text)} {as_argument(length.text)}"
                return GallinaTerm(text, table_type, conditions_of([start, length]))
        case ast.ListComp(elt=item):
            has_new_rows = item_type == _LIST_OF_INTS and ast.unparse(item) == "[]"
            if item_type in (INT, MASS) or has_new_rows:
                return convert(translate(scope, value), table_type)
    raise Refused("a change to a list that is not new, or that holds no numbers")


class _TableFiller:
    """Translates the statements that fill one table.

    Each term is the table after some statements. In it, the name of the table stands for the table
    before them.
    """

    def __init__(self, name: str, table_type: ModelType) -> None:
        self._python_name = name
        self._name = coq_name(name)
        self._type = table_type

    def in_sequence(self, stages: Sequence[GallinaTerm]) -> GallinaTerm:
        """Chain the stages, so that each starts from the table that the one before it leaves."""
        first, *later = stages
        if not later:
            return GallinaTerm(first.text, self._type, first.conditions)
        let = f"let {self._name} := {first.text} in\n"
        rest = self.in_sequence(later)
        conditions = first.conditions + rest.conditions_inside(let)
        return GallinaTerm(let + rest.text, self._type, conditions)

    def loop(self, node: ast.For, source_scope: NameScope, body_scope: NameScope) -> GallinaTerm:
        """Translate a loop as a fold. What it runs over may be an iterator, but not the table."""
        with body_scope.at(node):
            source = translate_iterable(source_scope, node.iter)
            if node.orelse:
                raise Refused("a loop with `else`")
            if not has_known_order(source):
                raise Refused("a loop in an order that is not known")
            pattern = body_scope.bind(node.target, source.type.parts[0])
            body = self._block(body_scope, node.body)
        function_head = f"(fun {self._name} '({pattern}) =>\n"
        arguments = f"{function_head}{body.text}) {as_argument(source.text)} {self._name}"
        each_round = body.conditions_inside(f"Py.accumulate_ok {function_head}", f")\n{arguments}")
        conditions = source.conditions + each_round
        return GallinaTerm(f"List.fold_left {arguments}", self._type, conditions)

    def _block(self, scope: NameScope, body: Sequence[ast.stmt]) -> GallinaTerm:
        if not body:
            return GallinaTerm(self._name, self._type)
        return self.in_sequence([self._statement(scope, statement) for statement in body])

    def _statement(self, scope: NameScope, node: ast.stmt) -> GallinaTerm:
        # A row must never be assigned, because then two places could hold the same row.
        holds_numbers = self._type.parts != (_LIST_OF_INTS,)
        with scope.at(node):
            match node:
                case ast.Assign(targets=[ast.Subscript() as place]) if holds_numbers:
                    return self._store(scope, place, node.value)
                case ast.AugAssign(target=ast.Subscript() as place) if holds_numbers:
                    return self._store(scope, place, ast.BinOp(place, node.op, node.value))
                case ast.Expr(value=ast.Call(func=method, args=[item], keywords=[])):
                    match method:
                        case ast.Attribute(value=ast.Subscript() as row, attr="append"):
                            longer_row = ast.BinOp(row, ast.Add(), ast.List([item]))
                            return self._store(scope, row, longer_row)
                case ast.If():
                    then = partial(self._block, body=node.body)
                    otherwise = partial(self._block, body=node.orelse)
                    return translate_conditional(scope, node.test, then, otherwise)
                case ast.Raise():
                    # A `raise` gives no value here, so a proof must show that it is not reached.
                    return GallinaTerm(self._name, self._type, conditions=("false",))
            raise Refused(f"{quoted(node)} in the loop of a table")

    def _store(self, scope: NameScope, place: ast.Subscript, value: ast.expr) -> GallinaTerm:
        """Translate `place = value`, where the place is an item of the table."""
        changed = ast.unparse(place.value)
        if changed != self._python_name:
            raise Refused(f"a change to {changed} in the loop of {self._python_name}")
        # The value may be a node that was made above, and a refusal needs its line.
        value = ast.fix_missing_locations(ast.copy_location(value, place))
        item = convert(translate(scope, value), self._type.parts[0])
        table = GallinaTerm(self._name, self._type)
        return apply_primitive(scope, "[] =", [table, translate(scope, place.slice), item])
