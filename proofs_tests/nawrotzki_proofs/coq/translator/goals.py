"""A user's claim as a goal: no call fails, and its hypotheses imply its conclusions."""

import ast
import builtins
import inspect
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import Scope
from nawrotzki_proofs.coq.translator.functions import Function, comment, laid_out
from nawrotzki_proofs.coq.translator.primitives import PRIMITIVES
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.statements import without_docstring
from nawrotzki_proofs.coq.translator.terms import (
    BOOL,
    INT,
    MASS,
    NAMED,
    PAIR,
    POINTS,
    Refused,
    Term,
    Type,
    atom,
    convert,
    operand,
)
from nawrotzki_proofs.language.claiming import Claim, assume, conclude, twin
from nawrotzki_proofs.language.parameters import Kind

_HEAD = """(** Generated from the claims each time that they are checked. *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Conditions Primitives Generated.
From Nawrotzki Require Statements.Finite."""

# The type of each kind of parameter, and its range in the words of Statements/Finite.v.
_RANGES: Mapping[Kind, tuple[Type, str]] = {
    "order": (NAMED["FiniteOrder"], "Finite.is_order {x}"),
    "unit": (MASS, "0 < {x}"),
    "mass": (MASS, ""),
    "measure": (NAMED["Measure"], "Finite.measure_on {order} {x}"),
    "matrix": (NAMED["Matrix"], "Finite.matrix_on {order} {x}"),
    "point": (INT, "({x} < FiniteOrder.size {order})%nat"),
    "pair": (PAIR, "Py.within (FiniteOrder.size {order}) {x} = true"),
    "points": (POINTS, "Finite.set_on {order} {x}"),
    "pairs": (Type("Sequence", (PAIR,)), "Finite.pairs_on {order} {x}"),
    "positive": (INT, "(1 <= {x})%nat"),
    "natural": (INT, ""),
}


class Goals:
    """`text` is Goals.v: the goals, and the user's own functions that they call."""

    def __init__(self, core: Program) -> None:
        self._core, self._output = core, [_HEAD]
        self._last_lines: dict[str, int] = {}
        self._own: dict[FunctionType, Callee | None] = {}

    @property
    def text(self) -> str:
        return "\n\n".join(self._output) + "\n"

    def add(self, name: str, claim: Claim) -> str:
        """Defines `name'goal`, and returns the definition."""
        scope, node = self._source(claim.body)
        with scope.at(node):
            kinds = {x: _RANGES[kind] for x, kind in claim.parameters.items()}
            bound = {scope.bind(ast.Name(x), kind[0]): kind for x, kind in kinds.items()}
            orders = [x for x, kind in bound.items() if kind is _RANGES["order"]] or ["order"]
            bound = {orders[0]: _RANGES["order"]} | bound
            if inspect.isgeneratorfunction(claim.body):
                raise Refused("a claim that is a generator")
            if not any(_is(scope, x, conclude) for x in ast.walk(node)):
                raise Refused("a claim that does not call `conclude` itself")
            body = _holds(scope, without_docstring(node.body))
        binders = " ".join(f"({x} : {kind.coq})" for x, (kind, _) in bound.items())
        ranges = [f"{r.format(x=x, order=orders[0])} ->" for x, (_, r) in bound.items() if r]
        goal = f"Definition {name}'goal : Prop :=\nforall {binders},\n{' '.join(ranges)}\n{body}."
        self._output.append(laid_out(f"{comment(claim.id)}\n{goal}"))
        self._last_lines[name] = self.text.count("\n")
        return self._output[-1]

    def add_placeholder(self, name: str, reason: str) -> None:
        """Define a goal that cannot be proved, so that an admitted proof of it still compiles."""
        self._output.append(laid_out(f"{comment(reason)}\nDefinition {name}'goal : Prop := False."))

    def name_at(self, line: int) -> str | None:
        """Return the name of the first goal that ends on this line of `text` or after it."""
        return next((name for name, last in self._last_lines.items() if 0 < line <= last), None)

    def _callee(self, target: object) -> Callee | None:
        if known := self._core.callee(target):
            return known
        if not isinstance(target, FunctionType) or target in PRIMITIVES:
            return None
        if target not in self._own:
            scope, node = self._source(target)
            if node.name in (*self._core.signatures, *(f.__code__.co_name for f in self._own)):
                raise Refused(f"a second function called {node.name}")
            self._own[target] = None
            try:
                with scope.at(node):
                    function = Function(scope, node, self._core.types)
            except Refused:
                del self._own[target]
                raise
            self._output += map(laid_out, function.definitions)
            self._own[target] = function.callee
        if self._own[target] is None:
            raise Refused("recursion")
        return self._own[target]

    def _source(self, function: object) -> tuple[Scope, ast.FunctionDef]:
        """The definition whose code this function runs."""
        if not isinstance(function, FunctionType) or function.__closure__:
            raise Refused(f"{getattr(function, '__name__', 'a claim')}: it is no plain function")
        code, path = function.__code__, Path(function.__code__.co_filename)
        tree = ast.parse(path.read_bytes() if path.is_file() else "")
        if code in _codes(compile(tree, path, "exec", dont_inherit=True)):
            for node in ast.walk(tree):
                if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
                    first = min([node.lineno, *(x.lineno for x in node.decorator_list)])
                    if first == code.co_firstlineno:
                        return self._scope(path.name, function, node), node
        raise Refused(f"{code.co_name}: no `def` in {path.name} is its source")

    def _scope(self, file: str, function: FunctionType, node: ast.FunctionDef) -> Scope:
        local = {*function.__code__.co_varnames, *function.__code__.co_cellvars}
        names = {x: v for x, v in (vars(builtins) | function.__globals__).items() if x not in local}
        _Members(names).visit(node)
        # A function goes by its own name in Gallina, so no variable may take that name.
        called = [names.get(x.id) for x in ast.walk(node) if isinstance(x, ast.Name)]
        own = [x for x, f in self._core.objects.items() if any(f is g for g in called)]
        own += [f.__code__.co_name for f in called if isinstance(f, FunctionType)]
        return Scope(file, dict.fromkeys(own) | names, self._callee, self._core.records)


class _Members(ast.NodeTransformer):
    """Makes `module.member` one global name."""

    def __init__(self, names: dict[str, object]) -> None:
        self._names = names

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self.generic_visit(node)
        owner = self._names.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if not isinstance(owner, ModuleType) or node.attr not in vars(owner):
            return node
        self._names[ast.unparse(node)] = vars(owner)[node.attr]
        return ast.copy_location(ast.Name(ast.unparse(node)), node)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _codes(inner)


def _is(scope: Scope, node: ast.AST, word: object) -> bool:
    return isinstance(node, ast.Call) and scope.means(node.func) is word


def _holds(scope: Scope, body: list[ast.stmt]) -> str:
    if not body:
        return "True"
    with scope.at(body[0]):
        return _first(scope, body[0], body[1:])


def _first(scope: Scope, node: ast.stmt, rest: list[ast.stmt]) -> str:
    match node:
        case ast.Expr(ast.Call(_, [name, ast.Lambda()], []) as call) if _is(scope, call, twin):
            _label(scope, name)
            return _holds(scope, rest)
        case ast.Expr(ast.Call(_, [name, condition], []) as call) if _is(scope, call, assume):
            label, test = _label(scope, name), convert(scope.term(condition), BOOL)
            return _after(test, f"{label}\n{operand(test.text)} = true ->\n{_holds(scope, rest)}")
        case ast.Expr(ast.Call(_, [name, condition], []) as call) if _is(scope, call, conclude):
            label, test = _label(scope, name), convert(scope.term(condition), BOOL)
            return _after(test, _both(f"{label}\n{operand(test.text)} = true", _holds(scope, rest)))
        case ast.Assign([target], source) | ast.AnnAssign(target, _, ast.expr() as source):
            value = scope.term(source)
            if value.type.kind == "Raises":
                x = scope.bind(target, value.type.parts[0])
                cases = f"| None => False\n| Some {x} =>\n{_holds(scope, rest)}"
                return _after(value, f"match {value.text} with\n{cases}\nend")
            x = "'" * isinstance(target, ast.Tuple) + scope.bind(target, value.type)
            return _after(value, f"let {x} := {value.text} in\n{_holds(scope, rest)}")
        case ast.If(condition, yes, no):
            test = scope.test(condition)
            a, b = (_holds(scope.nested(), _then(branch, rest)) for branch in (yes, no))
            return _after(test, f"if {test.text} then\n{a}\nelse\n{b}")
        case ast.For(target, source, body, []):
            if any(isinstance(x, ast.Return) or _is(scope, x, assume) for x in ast.walk(node)):
                raise Refused("`assume` or `return` in a loop. Use `if`")
            items, inner = scope.elements(source)[0], scope.nested()
            x = inner.bind(target, items.type.parts[0])
            each = f"Forall (fun '({x}) =>\n{_holds(inner, body)})\n{atom(items.text)}"
            return _after(items, _both(each, _holds(scope, rest)))
        case ast.Return(None) if not rest:
            return "True"
    raise Refused(f"`{ast.unparse(node).splitlines()[0]}`")


def _then(branch: list[ast.stmt], rest: list[ast.stmt]) -> list[ast.stmt]:
    """What runs after a branch is taken, up to its `return`."""
    whole = [*branch, *rest]
    ends = [i + 1 for i, node in enumerate(whole) if isinstance(node, ast.Return)]
    return whole[: min(ends, default=len(whole))]


def _label(scope: Scope, name: ast.expr) -> str:
    """Its value is of no account, so nothing in it may be computed."""
    for part in name.values if isinstance(name, ast.JoinedStr) else [name]:
        match part:
            case ast.Constant(str()):
                pass
            case ast.FormattedValue(ast.Name(x), _, None) if x in scope.locals:
                pass
            case _:
                raise Refused("a name that is computed")
    return comment(str(name.value) if isinstance(name, ast.Constant) else ast.unparse(name))


def _after(term: Term, then: str) -> str:
    """The term is computed with no failure, and then the proposition holds."""
    return _both(f"{operand(term.ok)} = true", then) if term.needs else then


def _both(first: str, second: str) -> str:
    return first if second == "True" else f"{first} /\\ (\n{second})"
