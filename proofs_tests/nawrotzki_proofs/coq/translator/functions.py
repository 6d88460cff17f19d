"""Translate a function with its contracts, and state the theorems that the contracts must be.

A function `f` gives these definitions. Without a contract it has only the first and `f'ok`.

- `f` is its value.
- `f'require_1`, ... are its preconditions, and `f'requires` is all of them.
- `f'ensure_1`, ... are its postconditions.
- `f'safe` says that nothing raises by accident, in the body or in a contract.
- `f'ok` says that the call is safe and meets all the contracts.

If it has a postcondition, it also gives what is to be proved:

- `f'types` is what the annotations promise about the arguments.
- `f'is_safe'holds` and `f'ensures_1'holds`, ... are the statements of the theorems.
"""

import ast
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import translate, translate_truth
from nawrotzki_proofs.coq.translator.layout import comment, conjunction, coq_name
from nawrotzki_proofs.coq.translator.model_types import NOTHING, PAIR, ModelType, read_annotation
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.statements import translate_body
from nawrotzki_proofs.coq.translator.syntax import Refused, plain_parameters
from nawrotzki_proofs.coq.translator.terms import GallinaTerm, conditions_of
from nawrotzki_reference.enforce import ensure, require


class Obligation(NamedTuple):
    """A theorem that must be proved under `name`. Generated.v states it as `name'holds`."""

    name: str
    function: str
    description: str
    statement: str


class Clause(NamedTuple):
    """One promise of a function, in the words of Statements/Signatures/Clauses.v."""

    word: Literal["typed", "require", "ensure", "returns"]
    name: str  # the generated definition, applied to the parameters
    text: str  # the body of that definition
    description: str = ""


class Signature(NamedTuple):
    """All that a function or a record promises to its callers."""

    file: str
    header: str  # in Python
    binders: str = ""  # the parameters of the clauses, in Gallina
    clauses: Sequence[Clause] = ()


class _TranslatedContract(NamedTuple):
    name: str  # such as "phi'ensure_2"
    description: str
    condition: GallinaTerm


class TranslatedFunction:
    """One function in Gallina.

    `definitions` has its text, `callee` tells how to call it, and `obligations` has what must be
    proved about it.
    """

    def __init__(
        self, scope: NameScope, node: ast.FunctionDef, types: Mapping[str, ModelType]
    ) -> None:
        self._scope = scope
        self._node = node
        self._python_name = node.name

        defaults = [translate_default(scope, default) for default in node.args.defaults]
        self._parameters: dict[str, ModelType] = {}
        self._arguments = ""  # such as " n mu"
        self._binders = ""  # such as " (n : nat) (mu : list Q)"
        for name, parameter in zip(plain_parameters(node.args), node.args.args, strict=True):
            parameter_type = read_annotation(parameter.annotation, types)
            variable = scope.bind_name(name, parameter_type)
            self._parameters[name] = parameter_type
            self._arguments += f" {variable}"
            self._binders += f" ({variable} : {parameter_type.coq})"
        self._call = coq_name(node.name) + self._arguments

        self._body = translate_body(scope, node, read_annotation(node.returns, types))
        self._may_raise = self._body.type.kind == "Raises"
        self._result_type = self._body.type.parts[0] if self._may_raise else self._body.type
        self._result_binder = f" (result : {self._result_type.coq})"

        self._preconditions: list[_TranslatedContract] = []
        self._postconditions: list[_TranslatedContract] = []
        for decorator in node.decorator_list:
            with scope.at(decorator):
                self._read_decorator(decorator)

        self.obligations = list(self._obligations())
        self.definitions = list(self._definitions())
        may_fail = self._body.conditions or self._preconditions or self._postconditions
        ok = f"{node.name}'ok" if may_fail else ""
        self.callee = Callee(coq_name(node.name), self._parameters, defaults, self._body.type, ok)

    @property
    def signature(self) -> Signature:
        """The header, the contracts, and the value too where no type says which part is which."""
        arguments = self._arguments
        clauses = []
        binders = self._binders
        if self._postconditions:
            binders += self._result_binder
            types_name = f"{self._python_name}'types{arguments}"
            clauses.append(Clause("typed", types_name, self._promised_by_types()))
        for name, description, condition in self._preconditions:
            clauses.append(Clause("require", name + arguments, condition.text, description))
        for name, description, condition in self._postconditions:
            applied = f"{name}{arguments} result"
            clauses.append(Clause("ensure", applied, condition.text, description))
        if _has_unnamed_parts(self._result_type, self._scope.records):
            clauses.append(Clause("returns", self._call, self._body.text))
        return Signature(self._scope.file, self._header(), binders if clauses else "", clauses)

    def _header(self) -> str:
        """Write the Python header, followed by the exceptions that the body raises on purpose."""
        node = self._node
        assert node.returns is not None  # Otherwise the function was refused.
        parameters = re.sub(r"(?<=\w)=", " = ", ast.unparse(node.args))
        header = f"{node.name}({parameters}) -> {ast.unparse(node.returns)}"
        for inner in ast.walk(node):
            if isinstance(inner, ast.Raise) and inner.exc is not None:
                exception_class = ast.unparse(inner.exc).partition("(")[0]
                header += f", raises {exception_class}"
        return header

    def _read_decorator(self, node: ast.expr) -> None:
        """Record a contract, pass over a harmless cache, and refuse any other decorator."""
        decorator = self._scope.global_object(node.func) if isinstance(node, ast.Call) else None
        match node:
            case ast.Call(args=[], keywords=[ast.keyword(arg="maxsize")]):
                cached_types = [*self._parameters.values(), self._result_type]
                nothing_can_change = all(cached.is_immutable for cached in cached_types)
                if decorator is functools.lru_cache and nothing_can_change:
                    return
            case ast.Call(args=[ast.Lambda() as test, ast.Constant(str(description))], keywords=[]):
                if decorator is require:
                    name = f"{self._python_name}'require_{len(self._preconditions) + 1}"
                    condition = self._condition(test, self._parameters)
                    self._preconditions.append(_TranslatedContract(name, description, condition))
                    return
                if decorator is ensure:
                    name = f"{self._python_name}'ensure_{len(self._postconditions) + 1}"
                    visible = {**self._parameters, "result": self._result_type}
                    condition = self._condition(test, visible)
                    self._postconditions.append(_TranslatedContract(name, description, condition))
                    return
        raise Refused(f"the decorator @{ast.unparse(node)}")

    def _condition(self, test: ast.Lambda, visible: Mapping[str, ModelType]) -> GallinaTerm:
        """Translate the lambda of a contract, whose parameters must be among the `visible` ones."""
        names = plain_parameters(test.args)
        if "result" in self._parameters:
            raise Refused("a contract of a function that has a parameter called result")
        if test.args.defaults or not set(names) <= set(visible):
            raise Refused("a contract on something that is no parameter")
        scope = self._scope.with_locals({name: visible[name] for name in names})
        return translate_truth(scope.nested(), test.body)

    def _definitions(self) -> Iterator[str]:
        f, arguments = self._python_name, self._arguments
        place = f"{f}, in {self._scope.file}"
        yield self._define(coq_name(f), self._body.type.coq, self._body.text, remark=place)
        if not self._preconditions and not self._postconditions:
            yield self._define(f"{f}'ok", "bool", self._body.ok)
            return

        for name, description, condition in self._preconditions:
            yield self._define(name, "bool", condition.text, remark=description)
        for name, description, condition in self._postconditions:
            yield self._define(name, "bool", condition.text, remark=description, takes_result=True)

        required = [contract.name + arguments for contract in self._preconditions]
        yield self._define(f"{f}'requires", "bool", conjunction(required))
        yield self._define(f"{f}'safe", "bool", self._safety())
        ensured = [f"{contract.name}{arguments} result" for contract in self._postconditions]
        everything = [f"{f}'safe{arguments}", f"{f}'requires{arguments}", *self._on_result(ensured)]
        yield self._define(f"{f}'ok", "bool", conjunction(everything))

        if self._postconditions:
            yield self._define(f"{f}'types", "Prop", self._promised_by_types())
            for obligation in self.obligations:
                yield obligation.statement

    def _define(
        self, name: str, coq_type: str, body: str, *, remark: str = "", takes_result: bool = False
    ) -> str:
        """Write a definition that takes the parameters of the function."""
        binders = self._binders + self._result_binder if takes_result else self._binders
        definition = f"Definition {name}{binders} : {coq_type} :=\n{body}."
        return f"{comment(remark)}\n{definition}" if remark else definition

    def _safety(self) -> str:
        """Say that the preconditions raise nothing, and that where they hold nothing else does."""
        safe = list(conditions_of(contract.condition for contract in self._preconditions))
        of_postconditions = conditions_of(contract.condition for contract in self._postconditions)
        afterwards = [*self._body.conditions, *self._on_result(of_postconditions)]
        if afterwards:
            requires = f"{self._python_name}'requires{self._arguments}"
            safe.append(f"implb ({requires}) (\n{conjunction(afterwards)})")
        return conjunction(safe)

    def _on_result(self, conditions: Sequence[str]) -> list[str]:
        """Make one condition of conditions that mention `result`, or none if there are none."""
        if not conditions:
            return []
        text = conjunction(conditions)
        if self._may_raise:
            return [f"match {self._call} with None => true | Some result =>\n{text} end"]
        return [f"let result := {self._call} in\n{text}"]

    def _obligations(self) -> Iterator[Obligation]:
        if not self._postconditions:
            return
        f, arguments = self._python_name, self._arguments
        is_safe = f"{f}'safe{arguments} = true"
        yield self._obligation(f"{f}'is_safe", "nothing raises by accident", is_safe)
        for number, contract in enumerate(self._postconditions, start=1):
            condition = contract.name + arguments
            if self._may_raise:
                holds = f"forall result, {self._call} = Some result -> {condition} result = true"
            else:
                holds = f"{condition} ({self._call}) = true"
            implication = f"{f}'requires{arguments} = true ->\n{holds}"
            yield self._obligation(f"{f}'ensures_{number}", contract.description, implication)

    def _obligation(self, name: str, description: str, proposition: str) -> Obligation:
        """State that the proposition holds for all arguments that match the annotations."""
        f, arguments = self._python_name, self._arguments
        for_all = f"forall{arguments},\n{f}'types{arguments} ->\n"
        statement = f"Definition {name}'holds : Prop := {for_all}{proposition}."
        return Obligation(name, f, description, statement)

    def _promised_by_types(self) -> str:
        variables = {coq_name(name): found for name, found in self._parameters.items()}
        promises = list(_promises(variables, self._scope.records))
        return " /\\\n".join(promises) if promises else "True"


def translate_default(scope: NameScope, node: ast.expr) -> GallinaTerm:
    """Translate the default of a parameter or of a field, which must be a constant."""
    if not isinstance(node, ast.Constant):
        raise Refused("a default that is not a constant")
    if node.value is None:
        return GallinaTerm("None", ModelType("Optional", (NOTHING,)))
    return translate(scope, node)


def _has_unnamed_parts(result_type: ModelType, records: Mapping[str, Callee]) -> bool:
    """Tell whether the type holds a tuple or a record, whose parts could change places unseen."""
    if result_type.kind == "tuple" or result_type.kind in records:
        return True
    return any(_has_unnamed_parts(part, records) for part in result_type.parts)


def _promises(values: Mapping[str, ModelType], records: Mapping[str, Callee]) -> Iterator[str]:
    """Yield the propositions that the types promise about these values.

    The first order among the values gives the size of all. The value called `unit`, if there is
    one, bounds the total of each mass function.
    """
    orders = [value for value, found in values.items() if found.kind == "FiniteOrder"]
    units = [value for value in values if re.search(r"\bunit\b", value)]
    unit = units[0] if units else "1"
    for value, value_type in values.items():
        if value_type.kind in ("FiniteOrder", "Matrix"):
            yield f"{value_type.kind}.valid {value} = true"
        if value_type.kind == "frozenset":
            yield f"NoDup {value}"
        if value_type.kind in records:
            fields = {
                f"({value_type.kind}.{coq_name(field)} {value})": field_type
                for field, field_type in records[value_type.kind].parameters.items()
            }
            yield from _promises(fields, records)
        if value_type.alias == "PartialOrder":
            yield f"partial_order {value}"
        if value_type.alias == "MassFunction":
            yield f"mass_function {unit} {value}"
        if orders:
            yield from _promises_about_size(value, value_type, f"FiniteOrder.size {orders[0]}")


def _promises_about_size(value: str, value_type: ModelType, size: str) -> Iterator[str]:
    if value_type.kind == "Measure":
        yield f"length {value} = {size}"
    if value_type.kind == "Matrix":
        yield f"Matrix.size {value} = {size}"
    if value_type.alias == "Point":
        yield f"({value} < {size})%nat"
    if value_type.parts == (PAIR,):
        yield f"forallb (Py.within ({size})) {value} = true"
