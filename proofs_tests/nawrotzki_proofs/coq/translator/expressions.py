"""Translate expressions, each with the conditions under which it does not raise."""

import ast
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from nawrotzki_contracts.masses import Matrix
from nawrotzki_proofs.coq.translator.calls import (
    CallArgument,
    Callee,
    call_function,
    call_primitive,
)
from nawrotzki_proofs.coq.translator.layout import as_argument, as_operand, coq_name
from nawrotzki_proofs.coq.translator.model_types import (
    BOOL,
    DICT,
    INT,
    MASS,
    MASSES,
    MATRIX,
    MEASURE,
    PAIR,
    PLACES,
    STRING,
    ModelType,
    common_type,
    fits,
)
from nawrotzki_proofs.coq.translator.primitives import primitive_name
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.syntax import Refused, plain_parameters, quoted
from nawrotzki_proofs.coq.translator.terms import (
    GallinaTerm,
    all_of,
    any_of,
    conditions_of,
    convert,
    list_of,
    members_of,
    negation,
    tuple_of,
)

# Translates one side of a conditional, in the scope that holds on that side.
BranchTranslator = Callable[[NameScope], GallinaTerm]

_OPERATORS: Mapping[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.Mod: "%",
    ast.LShift: "<<",
    ast.RShift: ">>",
    ast.BitOr: "|",
    ast.BitAnd: "&",
    ast.Eq: "==",
    ast.LtE: "<=",
    ast.Lt: "<",
    ast.GtE: ">=",
    ast.Gt: ">",
    ast.In: "in",
}
_NEGATED_OPERATORS: Mapping[type[ast.AST], str] = {ast.NotEq: "==", ast.NotIn: "in"}


def translate(scope: NameScope, node: ast.expr) -> GallinaTerm:
    """Translate an expression, or refuse it with its file and line."""
    with scope.at(node):
        term = _translate_by_form(scope, node)
        if _hides_an_effect(term.type):
            raise Refused("an iterator, or a call that may `raise`, inside another value")
        return term


def translate_truth(scope: NameScope, node: ast.expr) -> GallinaTerm:
    """Translate an expression of which only the truth value is used, as after `if`."""
    with scope.at(node):
        return apply_primitive(scope, "bool()", [translate(scope, node)])


def apply_primitive(
    scope: NameScope,
    name: str,
    arguments: Sequence[CallArgument],
    keywords: Sequence[str | None] = (),
) -> GallinaTerm:
    """Apply the primitive that has this key in `PRIMITIVES`."""
    return call_primitive(name, arguments, keywords, partial(_lambda, scope))


def _hides_an_effect(value_type: ModelType) -> bool:
    """Tell whether a value of this type holds something that the model cannot store."""
    if value_type.kind == "Raises":
        return False
    # Python would leave the function at a `raise`, and not keep it as an item.
    if any(part.kind == "Raises" for part in value_type.parts):
        return True
    # A stored generator would see later values of the variables of its loop. A tuple has no loop.
    return value_type.kind != "tuple" and any(part.is_single_use for part in value_type.parts)


def _translate_by_form(scope: NameScope, node: ast.expr) -> GallinaTerm:
    match node:
        case ast.Name(id=name) if name in scope.locals:
            return scope.read(name)
        case ast.Constant():
            return _constant(node)
        case ast.Tuple(elts=items):
            return tuple_of([translate(scope, item) for item in items])
        case ast.List(elts=items):
            return _list(scope, items)
        case ast.Set(elts=items):
            return apply_primitive(scope, "set()", [_list(scope, items)])
        case ast.Dict() if node.keys:
            return _dict(scope, node)
        case ast.ListComp(elt=item, generators=loops):
            return _comprehension(scope, item, loops, ordered="list", unordered="Collection")
        case ast.GeneratorExp(elt=item, generators=loops):
            return _comprehension(scope, item, loops, ordered="Iterator", unordered="Iterable")
        case ast.DictComp(generators=[_]):
            return _dict_comprehension(scope, node)
        case ast.BinOp():
            return _binary_operation(scope, node)
        case ast.Compare():
            return _comparison(scope, node)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            return negation(translate_truth(scope, operand))
        case ast.BoolOp(op=connective, values=operands):
            terms = [convert(translate(scope, operand), BOOL) for operand in operands]
            return all_of(terms) if isinstance(connective, ast.And) else any_of(terms)
        case ast.IfExp(test=test, body=then, orelse=otherwise):
            return translate_conditional(
                scope, test, partial(translate, node=then), partial(translate, node=otherwise)
            )
        case ast.Attribute(value=owner, attr=name):
            return _attribute(scope, translate(scope, owner), name)
        case ast.Subscript(value=owner, slice=index):
            return _subscript(scope, translate(scope, owner), index)
        case ast.Call():
            return _call(scope, node)
    raise Refused(quoted(node))


def _constant(node: ast.Constant) -> GallinaTerm:
    match node.value:
        case bool(truth):
            return GallinaTerm("true" if truth else "false", BOOL)
        case int(number):
            return GallinaTerm(f"{number}%nat", INT)
        case str(word) if re.fullmatch(r"[a-z-]+", word):
            return GallinaTerm(f'"{word}"%string', STRING)
    raise Refused(quoted(node))


def _binary_operation(scope: NameScope, node: ast.BinOp) -> GallinaTerm:
    if type(node.op) not in _OPERATORS:
        raise Refused(quoted(node))
    by_positive_literal = isinstance(node.right, ast.Constant) and node.right.value != 0
    if isinstance(node.op, ast.Mod) and not by_positive_literal:
        raise Refused(f"{quoted(node)}, whose divisor is not a positive literal")
    operands = [translate(scope, node.left), translate(scope, node.right)]
    return apply_primitive(scope, _OPERATORS[type(node.op)], operands)


def _comparison(scope: NameScope, node: ast.Compare) -> GallinaTerm:
    """Translate `a < b`, or a chain `a < x < b` whose middle is a name."""

    def compare(left: ast.expr, relation: ast.cmpop, right: ast.expr) -> GallinaTerm:
        operands = [translate(scope, left), translate(scope, right)]
        if type(relation) in _NEGATED_OPERATORS:
            return negation(apply_primitive(scope, _NEGATED_OPERATORS[type(relation)], operands))
        if type(relation) in _OPERATORS:
            return apply_primitive(scope, _OPERATORS[type(relation)], operands)
        raise Refused(quoted(node))

    match node.ops, node.comparators:
        case [relation], [right]:
            return compare(node.left, relation, right)
        case [first, second], [ast.Name() as middle, right]:
            return all_of([compare(node.left, first, middle), compare(middle, second, right)])
    raise Refused(quoted(node))


# Conditionals


class _CaseSplit(NamedTuple):
    """How a test divides the code after it into two sides."""

    subject: GallinaTerm  # the value that is looked at
    template: str  # the Gallina, with a field for the subject and for each side
    then_locals: Mapping[str, ModelType]  # the variables that are narrower where the test holds
    else_locals: Mapping[str, ModelType]


def translate_conditional(
    scope: NameScope, test: ast.expr, then: BranchTranslator, otherwise: BranchTranslator
) -> GallinaTerm:
    """Translate an `if`, as an expression or as a statement."""
    split = _case_split(scope, test)
    sides = [
        then(scope.with_locals({**scope.locals, **split.then_locals}).nested()),
        otherwise(scope.with_locals({**scope.locals, **split.else_locals}).nested()),
    ]
    result_type = common_type(side.type for side in sides)
    values = [convert(side, result_type).text for side in sides]
    conditions = split.subject.conditions
    if conditions_of(sides):
        conditions += (split.template.format(split.subject.text, sides[0].ok, sides[1].ok),)
    return GallinaTerm(split.template.format(split.subject.text, *values), result_type, conditions)


def _case_split(scope: NameScope, test: ast.expr) -> _CaseSplit:
    """Translate a test. `x is None` and `isinstance(x, Matrix)` also narrow the type of x."""
    match test:
        case ast.Compare(left=ast.Name(id=name), ops=[ast.Is()], comparators=[ast.Constant(None)]):
            if name in scope.locals and scope.locals[name].kind == "Optional":
                subject = translate(scope, test.left)
                template = "match {0} with None => {1} | Some {0} => {2} end"
                return _CaseSplit(subject, template, {}, {name: subject.type.parts[0]})
        case ast.Call(func=function, args=[ast.Name(id=name) as variable, asked], keywords=[]):
            asks_for_matrix = (
                scope.global_object(function) is isinstance and scope.global_object(asked) is Matrix
            )
            if asks_for_matrix and scope.locals.get(name) == MASSES:
                subject = translate(scope, variable)
                template = "match {0} with Masses.matrix {0} => {1} | Masses.measure {0} => {2} end"
                return _CaseSplit(subject, template, {name: MATRIX}, {name: MEASURE})
    return _CaseSplit(translate_truth(scope, test), "if {0} then {1} else {2}", {}, {})


# Containers


def translate_iterable(scope: NameScope, node: ast.expr) -> GallinaTerm:
    """Translate what a loop runs over. The type of its items is `.type.parts[0]`."""
    return convert(translate(scope, node), ModelType("Iterable", (ModelType("T"),)))


def has_known_order(iterable: GallinaTerm) -> bool:
    """Tell whether Python yields the items in the order of the model. A set does not."""
    return fits(iterable.type, ModelType("Iterator", iterable.type.parts), {})


def _comprehension(
    scope: NameScope,
    item: ast.expr,
    loops: Sequence[ast.comprehension],
    *,
    ordered: str,
    unordered: str,
) -> GallinaTerm:
    """Translate a comprehension. Its kind is `ordered` if each of its loops has a known order."""
    loop, *inner_loops = loops
    if loop.is_async:
        raise Refused("`async for`")
    source = translate_iterable(scope, loop.iter)
    inner = scope.nested()
    pattern = inner.bind(loop.target, source.type.parts[0])
    for_clause = f" for {pattern} in {as_operand(source.text)}"

    conditions = source.conditions
    clauses = for_clause
    if loop.ifs:
        test = all_of([translate_truth(inner, node) for node in loop.ifs])
        conditions += test.conditions_inside("Py.all [", f"{for_clause}]")
        clauses += f" if {test.text}"

    if inner_loops:
        body = _comprehension(inner, item, inner_loops, ordered=ordered, unordered=unordered)
    else:
        body = translate(inner, item)
    conditions += body.conditions_inside("Py.all [", f"{clauses}]")
    text = f"[{as_operand(body.text)}{clauses}]"

    if inner_loops:
        kind = body.type.kind if has_known_order(source) else unordered
        return GallinaTerm(f"concat {text}", ModelType(kind, body.type.parts), conditions)
    kind = ordered if has_known_order(source) else unordered
    return GallinaTerm(text, ModelType(kind, (body.type,)), conditions)


def _list(scope: NameScope, nodes: Sequence[ast.expr]) -> GallinaTerm:
    """Translate a list that is written out, such as `[a, b]` or `[a, *others]`."""
    if not any(isinstance(node, ast.Starred) for node in nodes):
        return list_of([translate(scope, node) for node in nodes], "list")

    terms, item_types = [], []
    for node in nodes:
        if isinstance(node, ast.Starred):
            terms.append(translate_iterable(scope, node.value))
            item_types.append(terms[-1].type.parts[0])
        else:
            terms.append(translate(scope, node))
            item_types.append(terms[-1].type)
    item_type = common_type(item_types)

    pieces = []
    for node, term in zip(nodes, terms, strict=True):
        if isinstance(node, ast.Starred):
            pieces.append(convert(term, ModelType("Iterable", (item_type,))))
        else:
            pieces.append(list_of([convert(term, item_type)], "list"))
    text = " ++ ".join(as_operand(piece.text) for piece in pieces)
    kind = "list" if all(has_known_order(piece) for piece in pieces) else "Collection"
    return GallinaTerm(text, ModelType(kind, (item_type,)), conditions_of(pieces))


def _dict(scope: NameScope, node: ast.Dict) -> GallinaTerm:
    """Translate `{key: value, ...}` or `{**old, **new}`. In the second form the keys are None."""
    values = [translate(scope, value) for value in node.values]
    if node.keys == [None, None]:
        old, new = (as_argument(convert(value, DICT).text) for value in values)
        return GallinaTerm(f"Py.merge {old} {new}", DICT, conditions_of(values))
    items = []
    for key, value in zip(node.keys, values, strict=True):
        if key is None:
            raise Refused("a dict other than {key: value, ...} and {**old, **new}")
        items.append(tuple_of([translate(scope, key), value]))
    return _dict_from_items(list_of(items, "list"))


def _dict_comprehension(scope: NameScope, node: ast.DictComp) -> GallinaTerm:
    (loop,) = node.generators
    item = ast.copy_location(ast.Tuple([node.key, node.value]), node)
    # The last value of a key wins, so the order of the loop matters. But if the key is the whole
    # loop variable, then equal keys have equal values, and any order gives the same dict.
    order_matters = ast.unparse(node.key) != ast.unparse(loop.target)
    unordered = "Iterable" if order_matters else "list"
    items = _comprehension(scope, item, [loop], ordered="list", unordered=unordered)
    return _dict_from_items(items)


def _dict_from_items(items: GallinaTerm) -> GallinaTerm:
    """Make a dict of a list of keys and values. In the model, the first value of a key counts."""
    if items.type == ModelType("list", (ModelType("tuple", (PAIR, INT)),)):
        return GallinaTerm(f"rev {as_argument(items.text)}", PLACES, items.conditions)
    items = convert(items, ModelType("list", (ModelType("tuple", (PAIR, MASS)),)))
    return GallinaTerm(f"Py.dict {as_argument(items.text)}", DICT, items.conditions)


# Attributes, indices and calls


def _attribute(scope: NameScope, owner: GallinaTerm, name: str) -> GallinaTerm:
    record = scope.records.get(owner.type.kind)
    if record is not None and name in record.parameters:
        text = f"{owner.type.kind}.{coq_name(name)} {as_argument(owner.text)}"
        return GallinaTerm(text, record.parameters[name], owner.conditions)
    return apply_primitive(scope, f".{name}", [owner])


def _subscript(scope: NameScope, owner: GallinaTerm, index: ast.expr) -> GallinaTerm:
    members = members_of(owner) if owner.type.kind == "tuple" else []
    match index:
        case ast.Constant(value=int(position)) if position < len(members):
            return members[position]
        case ast.Slice(lower=ast.Constant(int(start)), upper=None, step=None):
            # An empty slice is refused, because it would lose the conditions of the tuple.
            if start < len(members):
                return tuple_of(members[start:])
        case ast.Slice(lower=None, upper=ast.expr() as stop, step=None):
            return apply_primitive(scope, "[:]", [owner, translate(scope, stop)])
        case ast.Slice(lower=ast.expr() as first, upper=ast.expr() as stop, step=None):
            bounds = [translate(scope, first), translate(scope, stop)]
            return apply_primitive(scope, "[:]", [owner, *bounds])
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(1))):
            return apply_primitive(scope, "[-1]", [owner])
    return apply_primitive(scope, "[]", [owner, translate(scope, index)])


def _call(scope: NameScope, node: ast.Call) -> GallinaTerm:
    for keyword in node.keywords:
        if keyword.arg == "strict" and ast.unparse(keyword.value) != "True":
            raise Refused("a zip that may cut")
    keywords = [keyword.arg for keyword in node.keywords]
    arguments: list[CallArgument] = []
    for argument in [*node.args, *(keyword.value for keyword in node.keywords)]:
        if isinstance(argument, ast.Lambda):
            arguments.append(argument)
        else:
            arguments.append(translate(scope, argument))

    if isinstance(node.func, ast.Attribute):
        owner, name = translate(scope, node.func.value), node.func.attr
        if owner.type.kind in scope.records:
            return _call_value(_attribute(scope, owner, name), arguments, keywords)
        return apply_primitive(scope, f".{name}()", [owner, *arguments], keywords)

    target = scope.global_object(node.func)
    if target is None:
        return _call_value(translate(scope, node.func), arguments, keywords)
    if callee := scope.find_callee(target):
        return call_function(callee, arguments, keywords)
    if primitive := primitive_name(target):
        return apply_primitive(scope, primitive, arguments, keywords)
    raise Refused(f"a call of {quoted(node.func)}")


def _call_value(
    function: GallinaTerm, arguments: Sequence[CallArgument], keywords: Sequence[str | None]
) -> GallinaTerm:
    """Translate a call of a function that is a parameter, or a field of a record."""
    if function.type.kind != "Callable":
        raise Refused(f"a call of {function.type}")
    *parameter_types, result_type = function.type.parts
    parameters = {str(position): found for position, found in enumerate(parameter_types)}
    callee = Callee(function.text, parameters, defaults=(), result=result_type)
    value = call_function(callee, arguments, keywords)
    return replace(value, conditions=function.conditions + value.conditions)


def _lambda(scope: NameScope, node: ast.Lambda, wanted: ModelType) -> tuple[GallinaTerm, str]:
    """Translate a lambda at the wanted type. Also return the function that gives its conditions."""
    names = plain_parameters(node.args)
    if wanted.kind != "Callable" or node.args.defaults or len(names) != len(wanted.parts) - 1:
        raise Refused(f"{quoted(node)} where {wanted} is needed")
    *parameter_types, result_type = wanted.parts
    inner = scope.nested()
    binders = " ".join(map(inner.bind_name, names, parameter_types))
    body = convert(translate(inner, node.body), result_type)
    return GallinaTerm(f"fun {binders} => {body.text}", wanted), f"(fun {binders} => {body.ok})"
