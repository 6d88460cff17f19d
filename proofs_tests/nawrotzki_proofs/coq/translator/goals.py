"""Turn a user's claim into a goal: no call fails, and its hypotheses imply its conclusions."""

import ast
import builtins
import inspect
from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import FunctionType
from typing import NamedTuple

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import (
    translate,
    translate_iterable,
    translate_truth,
)
from nawrotzki_proofs.coq.translator.functions import TranslatedFunction
from nawrotzki_proofs.coq.translator.layout import as_argument, as_operand, comment, wrap_lines
from nawrotzki_proofs.coq.translator.model_types import (
    BOOL,
    INT,
    MASS,
    MATRIX,
    MEASURE,
    ORDER,
    PAIR,
    POINTS,
    ModelType,
)
from nawrotzki_proofs.coq.translator.primitives import primitive_name
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.statements import let_binding
from nawrotzki_proofs.coq.translator.syntax import Refused, quoted, without_docstring
from nawrotzki_proofs.coq.translator.terms import GallinaTerm, convert
from nawrotzki_proofs.coq.translator.user_functions import (
    ReassignedGlobal,
    UserFunction,
    read_function,
    require_written_defaults,
)
from nawrotzki_proofs.language.claiming import Claim, assume, conclude, twin
from nawrotzki_proofs.language.kinds import Kind, Parameters
from nawrotzki_proofs.language.values import Kernel, Map
from nawrotzki_proofs.symbolic_execution.core import patched

_HEAD = """(** Generated from the claims each time that they are checked. *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Conditions Primitives Generated.
From Nawrotzki Require Statements.Finite."""

# The statements after an `if` are translated once for each branch, so a goal can grow very fast.
_MOST_STATEMENTS = 2000


class _ParameterRange(NamedTuple):
    """What one kind of parameter ranges over: all values of a type that meet some hypotheses.

    In a hypothesis, `{x}` is the parameter, `{order}` the claim's order and `{unit}` its unit.
    """

    type: ModelType
    hypotheses: Sequence[str] = ()


_MAP = ModelType("Sequence", (INT,))
_RANGES: Mapping[Kind, _ParameterRange] = {
    "order": _ParameterRange(ORDER, ["Finite.is_order {x}"]),
    "unit": _ParameterRange(MASS, ["0 < {x}"]),
    "mass": _ParameterRange(MASS),
    "measure": _ParameterRange(MEASURE, ["Finite.measure_on {order} {x}"]),
    "matrix": _ParameterRange(MATRIX, ["Finite.matrix_on {order} {x}"]),
    "point": _ParameterRange(INT, ["({x} < FiniteOrder.size {order})%nat"]),
    "pair": _ParameterRange(PAIR, ["Py.within (FiniteOrder.size {order}) {x} = true"]),
    "points": _ParameterRange(POINTS, ["Finite.set_on {order} {x}"]),
    "pairs": _ParameterRange(ModelType("Sequence", (PAIR,)), ["Finite.pairs_on {order} {x}"]),
    "positive": _ParameterRange(INT, ["(1 <= {x})%nat"]),
    "natural": _ParameterRange(INT),
    # The bound variable n' has a prime, so that it cannot hide a parameter.
    "map": _ParameterRange(
        _MAP,
        [
            "length {x} = FiniteOrder.size {order}",
            "Forall (fun n' => n' < FiniteOrder.size {order})%nat {x}",
        ],
    ),
    "kernel": _ParameterRange(
        MATRIX,
        [
            "Finite.matrix_on {order} {x}",
            "(forall n', (n' < FiniteOrder.size {order})%nat -> "
            "Conditions.distribution (FiniteOrder.size {order}) {unit} (Matrix.entry {x} n'))",
        ],
    ),
}

# The names of types that a user's functions may use, beyond those of the core.
_CLAIM_TYPES = {"Map": _MAP, "Kernel": MATRIX}


class Goals:
    """The text of Goals.v: the goals of some claims, and the user's functions that they call."""

    def __init__(self, core: Program) -> None:
        self._core = core
        self._definitions = [_HEAD]
        self._last_lines: dict[str, int] = {}  # the line of the text on which each goal ends
        self._helpers: dict[FunctionType, Callee] = {}
        self._helpers_in_progress: list[FunctionType] = []

    @property
    def text(self) -> str:
        """All that has been added so far, as a Coq file."""
        return "\n\n".join(self._definitions) + "\n"

    def add(self, name: str, claim: Claim) -> str:
        """Define `name'goal` and return the definition. A claim that is refused adds nothing."""
        definitions_before, helpers_before = list(self._definitions), dict(self._helpers)
        try:
            proposition = self._proposition(claim)
        except Refused:
            self._definitions, self._helpers = definitions_before, helpers_before
            raise
        goal = wrap_lines(f"{comment(claim.id)}\nDefinition {name}'goal : Prop :=\n{proposition}.")
        self._definitions.append(goal)
        self._last_lines[name] = self.text.count("\n")
        return goal

    def add_placeholder(self, name: str, reason: str) -> None:
        """Define a goal that cannot be proved, so that an admitted proof of it still compiles."""
        placeholder = f"{comment(reason)}\nDefinition {name}'goal : Prop := False."
        self._definitions.append(wrap_lines(placeholder))

    def name_at(self, line: int) -> str | None:
        """Return the name of the goal that added this line of the text, if one did."""
        if line <= _HEAD.count("\n") + 1:
            return None
        return next((name for name, last in self._last_lines.items() if line <= last), None)

    def _proposition(self, claim: Claim) -> str:
        if claim.refused:
            raise Refused(f"a claim that is refused. {claim.refused}")
        if patches := patched():
            raise Refused(f"a claim while {patches[0]} is patched, as Coq models the original")
        source = read_function(claim.body)
        scope, definition = self._scope_of(source), source.definition
        with scope.at(definition):
            if inspect.isgeneratorfunction(claim.body):
                raise Refused("a claim that is a generator")
            if not any(_is_call_of(conclude, scope, node) for node in ast.walk(definition)):
                raise Refused("a claim that does not call `conclude` itself")
            parameters = [*definition.args.args, *definition.args.kwonlyargs]
            if {parameter.arg for parameter in parameters} != set(claim.parameters):
                raise Refused("a claim whose parameters are not those that its `def` shows")
            for_all = _quantify(scope, claim.parameters)
            try:
                body = _ClaimTranslator().block(scope, without_docstring(definition.body))
            except RecursionError:
                raise Refused("a claim that is so long, or so deeply nested") from None
        return f"{for_all}\n{body}"

    def _scope_of(self, source: UserFunction) -> NameScope:
        """Make the scope of a user's function.

        A function that it calls may be imported under another name. In Gallina that function has
        its own name, so this name is reserved as well, and no variable can hide it.
        """
        reserved: list[str] = []
        for node in ast.walk(source.definition):
            if isinstance(node, ast.Name) and node.id in source.globals:
                used = source.globals[node.id]
                reserved += [name for name, ours in self._core.objects.items() if ours is used]
                if isinstance(used, FunctionType):
                    reserved.append(used.__code__.co_name)
        names = {**dict.fromkeys(reserved), **source.globals}
        return NameScope(source.file, names, self._find_callee, self._core.records)

    def _find_callee(self, target: object) -> Callee | None:
        """Return the translation of a function of the core, or of one of the user's own."""
        if isinstance(target, ReassignedGlobal):
            raise Refused(f"a call of {target.name}, which a `global` statement lets change")
        if callee := self._core.callee(target):
            return callee
        if not isinstance(target, FunctionType) or primitive_name(target):
            return None
        if target in self._helpers_in_progress:
            raise Refused("recursion")
        if target not in self._helpers:
            self._helpers[target] = self._translate_helper(target)
        return self._helpers[target]

    def _translate_helper(self, function: FunctionType) -> Callee:
        source = read_function(function)
        scope, definition = self._scope_of(source), source.definition
        others = [*self._helpers, *self._helpers_in_progress]
        taken_names = [*self._core.signatures, *(other.__code__.co_name for other in others)]
        if definition.name in taken_names:
            raise Refused(f"a second function called {definition.name}")
        self._helpers_in_progress.append(function)
        try:
            with scope.at(definition):
                require_written_defaults(function, definition)
                translated = TranslatedFunction(scope, definition, self._types_in(function))
        finally:
            self._helpers_in_progress.pop()
        self._definitions += map(wrap_lines, translated.definitions)
        return translated.callee

    def _types_in(self, function: FunctionType) -> dict[str, ModelType]:
        """Return the names of types that the annotations of a user's function may use.

        A name counts if it means our type in the user's file. It also counts if it means nothing
        there, as after an import under `TYPE_CHECKING`.
        """
        ours: dict[str, object] = {"Fraction": Fraction, "Map": Map, "Kernel": Kernel}
        for module in (builtins, nawrotzki_contracts, nawrotzki_reference):
            ours.update(vars(module))
        users = function.__globals__
        return {
            name: model_type
            for name, model_type in {**self._core.types, **_CLAIM_TYPES}.items()
            if name not in users or users[name] is ours.get(name)
        }


def _quantify(scope: NameScope, parameters: Parameters) -> str:
    """Bind the parameters of a claim, and write `forall ..., <their ranges> ->`.

    The order comes first. A claim that has none among its parameters is still about some order.
    """
    kinds: dict[str, Kind] = {}  # by the name in Coq
    for name, kind in parameters.items():
        if kind not in _RANGES:
            raise Refused(f"the parameter {name}, whose range has no model in Coq")
        kinds[scope.bind_name(name, _RANGES[kind].type)] = kind
    order = next((variable for variable, kind in kinds.items() if kind == "order"), "order")
    unit = next((variable for variable, kind in kinds.items() if kind == "unit"), "1")

    order_first: dict[str, Kind] = {order: "order", **kinds}
    binders, hypotheses = [], []
    for variable, kind in order_first.items():
        binders.append(f"({variable} : {_RANGES[kind].type.coq})")
        for template in _RANGES[kind].hypotheses:
            hypotheses.append(template.format(x=variable, order=order, unit=unit) + " ->")
    return f"forall {' '.join(binders)},\n{' '.join(hypotheses)}"


class _ClaimTranslator:
    """Translates the statements of one claim into the proposition that they run without a fault."""

    def __init__(self) -> None:
        self._statements_seen = 0

    def block(self, scope: NameScope, body: Sequence[ast.stmt]) -> str:
        """Translate statements that run one after another."""
        if not body:
            return "True"
        with scope.at(body[0]):
            self._statements_seen += 1
            if self._statements_seen > _MOST_STATEMENTS:
                raise Refused(f"a claim with over {_MOST_STATEMENTS:,} statements on all its paths")
            return self._statement(scope, body[0], body[1:])

    def _statement(self, scope: NameScope, node: ast.stmt, rest: Sequence[ast.stmt]) -> str:
        match node:
            case ast.Expr(value=ast.Call(func=function, args=[label, argument], keywords=[])):
                called = scope.global_object(function)
                if called is assume:
                    condition, holds = _labelled_condition(scope, label, argument)
                    return _after_computing(condition, f"{holds} ->\n{self.block(scope, rest)}")
                if called is conclude:
                    condition, holds = _labelled_condition(scope, label, argument)
                    return _after_computing(condition, _both(holds, self.block(scope, rest)))
                if called is twin and isinstance(argument, ast.Lambda):
                    _require_plain_label(scope, label)
                    return self.block(scope, rest)  # Only the searches call a false twin.
            case ast.Assign(targets=[target]) | ast.AnnAssign(target=target):
                if node.value is not None:
                    return self._assignment(scope, target, translate(scope, node.value), rest)
            case ast.If():
                test = translate_truth(scope, node.test)
                then = self.block(scope.nested(), _until_return([*node.body, *rest]))
                otherwise = self.block(scope.nested(), _until_return([*node.orelse, *rest]))
                return _after_computing(test, f"if {test.text} then\n{then}\nelse\n{otherwise}")
            case ast.For(orelse=[]):
                return self._loop(scope, node, rest)
            case ast.Return(value=None) if not rest:
                return "True"
        raise Refused(quoted(node))

    def _assignment(
        self, scope: NameScope, target: ast.expr, value: GallinaTerm, rest: Sequence[ast.stmt]
    ) -> str:
        if value.type.kind != "Raises":
            let = let_binding(scope, target, value)
            return _after_computing(value, let + self.block(scope, rest))
        # A claim that raises an exception is false.
        pattern = scope.bind(target, value.type.parts[0])
        cases = f"| None => False\n| Some {pattern} =>\n{self.block(scope, rest)}"
        return _after_computing(value, f"match {value.text} with\n{cases}\nend")

    def _loop(self, scope: NameScope, loop: ast.For, rest: Sequence[ast.stmt]) -> str:
        """Translate a loop as a statement about every item. No round may cut the others short."""
        for node in ast.walk(loop):
            if isinstance(node, ast.Return) or _is_call_of(assume, scope, node):
                raise Refused("`assume` or `return` in a loop. Use `if`")
        items = translate_iterable(scope, loop.iter)
        inner = scope.nested()
        pattern = inner.bind(loop.target, items.type.parts[0])
        one_round = self.block(inner, loop.body)
        every_round = f"Forall (fun '({pattern}) =>\n{one_round})\n{as_argument(items.text)}"
        return _after_computing(items, _both(every_round, self.block(scope, rest)))


def _is_call_of(function: object, scope: NameScope, node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and scope.global_object(node.func) is function


def _until_return(statements: Sequence[ast.stmt]) -> Sequence[ast.stmt]:
    """Drop the statements after the first `return`, which never run."""
    for position, statement in enumerate(statements):
        if isinstance(statement, ast.Return):
            return statements[: position + 1]
    return statements


def _labelled_condition(
    scope: NameScope, label: ast.expr, condition: ast.expr
) -> tuple[GallinaTerm, str]:
    """Translate the arguments of `assume` or `conclude` to a Boolean, and say that it is true."""
    _require_plain_label(scope, label)
    label_text = str(label.value) if isinstance(label, ast.Constant) else ast.unparse(label)
    term = convert(translate(scope, condition), BOOL)
    return term, f"{comment(label_text)}\n{as_operand(term.text)} = true"


def _require_plain_label(scope: NameScope, label: ast.expr) -> None:
    """Refuse a label that could raise. It may be a string, or an f-string that shows variables."""
    parts = label.values if isinstance(label, ast.JoinedStr) else [label]
    for part in parts:
        match part:
            case ast.Constant(value=str()):
                continue
            case ast.FormattedValue(value=ast.Name(name), format_spec=None) if name in scope.locals:
                continue
        raise Refused("a name that is computed")


def _after_computing(term: GallinaTerm, proposition: str) -> str:
    """Say that Python computes the term without a fault, and that the proposition then holds."""
    if not term.conditions:
        return proposition
    return _both(f"{as_operand(term.ok)} = true", proposition)


def _both(first: str, second: str) -> str:
    return first if second == "True" else f"{first} /\\ (\n{second})"
