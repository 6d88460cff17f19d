"""A function: its value, its conditions, the theorem that each contract must be, its signature."""

import ast
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import Scope, coq_name, plain_parameters
from nawrotzki_proofs.coq.translator.statements import function_body
from nawrotzki_proofs.coq.translator.terms import (
    BOOL,
    PAIR,
    Refused,
    Term,
    Type,
    annotation,
    needs,
)
from nawrotzki_reference.enforce import ensure, require


class Obligation(NamedTuple):
    """Generated.v states `name'holds`, and a theorem called `name` must prove it."""

    name: str
    function: str
    description: str
    statement: str


class Clause(NamedTuple):
    """`word` is one of Statements/Signatures/Clauses.v. `text` is what `name` is defined as."""

    word: str
    name: str
    text: str
    description: str = ""


class Signature(NamedTuple):
    """All that a caller is promised by a function or a record."""

    file: str
    header: str
    binders: str = ""
    clauses: Sequence[Clause] = ()


def laid_out(text: str) -> str:
    """A definition in lines of at most 100 characters. One with a header in it stays whole."""
    wrapper = textwrap.TextWrapper(
        96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    lines = [x if x.startswith('def "') else wrapper.fill(x) for x in text.splitlines()]
    return re.sub(r"\n(?!Definition|End)", "\n  ", "\n".join(lines))


def comment(text: str) -> str:
    """No text can end the comment, or begin a string in it."""
    plain = re.sub(r'[*"\s]+', " ", "".join(x if x.isprintable() else " " for x in text))
    return f"(* {plain} *)"


@dataclass(frozen=True)
class _Contract:
    name: str
    description: str
    condition: Term


class Function:
    """f, f'requires, each f'ensure_i, f'safe (nothing raises by accident), and f'ok (all of it)."""

    def __init__(self, scope: Scope, node: ast.FunctionDef, types: Mapping[str, Type]) -> None:
        self._scope, self._node, self._name = scope, node, coq_name(node.name)
        defaults = [default(scope, x) for x in node.args.defaults]
        kinds = [annotation(x.annotation, types) for x in node.args.args]
        self._parameters = dict(zip(plain_parameters(node.args), kinds, strict=True))
        names = [scope.bind(ast.Name(x), kind) for x, kind in self._parameters.items()]
        self._arguments = "".join(f" {x}" for x in names)
        self._binders = "".join(f" ({x} : {t.coq})" for x, t in zip(names, kinds, strict=True))
        self._body = function_body(scope, node, annotation(node.returns, types))
        self._raises = self._body.type.kind == "Raises"
        self._result = self._body.type.parts[0] if self._raises else self._body.type
        self._requires: list[_Contract] = []
        self._ensures: list[_Contract] = []
        for decorator in node.decorator_list:
            with scope.at(decorator):
                self._decorator(decorator)
        named = {coq_name(x): kind for x, kind in self._parameters.items()}
        self._promised = " /\\\n".join(promises(named, scope.records)) or "True"
        self.obligations: list[Obligation] = []
        self.definitions = list(self._definitions())
        ok = f"{node.name}'ok" if self._body.needs or self._requires or self._ensures else ""
        self.callee = Callee(self._name, self._parameters, defaults, self._body.type, ok)

    @property
    def signature(self) -> Signature:
        node, xs = self._node, self._arguments
        raises = [x.exc for x in ast.walk(node) if isinstance(x, ast.Raise) and x.exc]
        header = f"{node.name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns or node)}"
        header = re.sub(r"(?<=\w)=", " = ", header)
        header += "".join(f", raises {ast.unparse(x).partition('(')[0]}" for x in raises)
        clauses = [Clause("typed", f"{node.name}'types{xs}", self._promised)] * bool(self._ensures)
        for word, group, more in (
            ("require", self._requires, ""),
            ("ensure", self._ensures, " result"),
        ):
            clauses += [
                Clause(word, c.name + xs + more, c.condition.text, c.description) for c in group
            ]
        if _has_parts(self._result, self._scope.records):
            clauses.append(Clause("returns", self._name + xs, self._body.text))
        binders = self._binders + f" (result : {self._result.coq})" * bool(self._ensures)
        return Signature(self._scope.file, header, binders * bool(clauses), clauses)

    def _decorator(self, node: ast.expr) -> None:
        match node:
            case ast.Call(name, [], [ast.keyword("maxsize")]) if self._scope.means(
                name
            ) is lru_cache and all(
                kind.frozen for kind in (*self._parameters.values(), self._result)
            ):
                return  # No caller can change what the cache holds.
            case ast.Call(name, [ast.Lambda(names, test), ast.Constant(str(text))], []) if (
                self._scope.means(name) in (require, ensure) and not names.defaults
            ):
                after = self._scope.means(name) is ensure
                known = {**self._parameters, **({"result": self._result} if after else {})}
                asked = plain_parameters(names)
                if "result" in self._parameters or not set(asked) <= set(known):
                    raise Refused("a contract on something that is no parameter")
                scope = replace(self._scope, locals={x: known[x] for x in asked}).nested()
                group, word = (self._ensures, "ensure") if after else (self._requires, "require")
                label = f"{self._node.name}'{word}_{len(group) + 1}"
                group.append(_Contract(label, text, scope.test(test)))
                return
        raise Refused(f"the decorator @{ast.unparse(node)}")

    def _define(self, name: str, kind: str, text: str, about: str = "", more: str = "") -> str:
        above = f"{comment(about)}\n" if about else ""
        return f"{above}Definition {name}{self._binders}{more} : {kind} :=\n{text}."

    def _with_result(self, conditions: list[str]) -> list[str]:
        text, call = Term("", BOOL, tuple(conditions)).ok, self._name + self._arguments
        if self._raises:
            text = f"match {call} with None => true | Some result =>\n{text} end"
        else:
            text = f"let result := {call} in\n{text}"
        return [text] if conditions else []

    def _definitions(self) -> Iterator[str]:
        f, arguments = self._node.name, self._arguments
        place = f"{f}, in {self._scope.file}"
        yield self._define(self._name, self._body.type.coq, self._body.text, place)
        if not self._requires and not self._ensures:
            yield self._define(f"{f}'ok", "bool", self._body.ok)
            return
        for c in self._requires:
            yield self._define(c.name, "bool", c.condition.text, c.description)
        for c in self._ensures:
            result = f" (result : {self._result.coq})"
            yield self._define(c.name, "bool", c.condition.text, c.description, result)
        requires = f"{f}'requires{arguments}"
        each = tuple(c.name + arguments for c in self._requires)
        yield self._define(f"{f}'requires", "bool", Term("", BOOL, each).ok)
        later = self._with_result(list(needs(c.condition for c in self._ensures)))
        inside = Term("", BOOL, (*self._body.needs, *later)).ok_in(f"implb ({requires}) (\n", ")")
        first = needs(c.condition for c in self._requires)
        yield self._define(f"{f}'safe", "bool", Term("", BOOL, first + inside).ok)
        ensured = self._with_result([f"{c.name}{arguments} result" for c in self._ensures])
        everything = Term("", BOOL, (f"{f}'safe{arguments}", requires, *ensured))
        yield self._define(f"{f}'ok", "bool", everything.ok)
        if self._ensures:
            yield from self._theorems(requires)

    def _theorems(self, requires: str) -> Iterator[str]:
        f, arguments = self._node.name, self._arguments
        yield self._define(f"{f}'types", "Prop", self._promised)
        start = f"forall{arguments},\n{f}'types{arguments} ->\n"
        call = self._name + arguments
        safe = f"{start}{f}'safe{arguments} = true"
        yield self._obligation(f"{f}'is_safe", "nothing raises by accident", safe)
        for c in self._ensures:
            conclusion = f"{c.name}{arguments} ({call}) = true"
            if self._raises:
                conclusion = (
                    f"forall result, {call} = Some result -> {c.name}{arguments} result = true"
                )
            name = c.name.replace("'ensure_", "'ensures_")
            yield self._obligation(
                name, c.description, f"{start}{requires} = true ->\n{conclusion}"
            )

    def _obligation(self, name: str, description: str, claim: str) -> str:
        statement = f"Definition {name}'holds : Prop := {claim}."
        self.obligations.append(Obligation(name, self._node.name, description, statement))
        return statement


def default(scope: Scope, node: ast.expr) -> Term:
    match node:
        case ast.Constant(None):
            return Term("None", Type("Optional", (Type("Nothing"),)))
        case ast.Constant():
            return scope.term(node)
    raise Refused("a default that is not a constant")


def _has_parts(kind: Type, records: Mapping[str, Callee]) -> bool:
    return kind.kind in ("tuple", *records) or any(_has_parts(x, records) for x in kind.parts)


def promises(values: Mapping[str, Type], records: Mapping[str, Callee]) -> Iterator[str]:
    """What the types say of these values. The first order among them gives the size of all."""
    orders = [x for x, kind in values.items() if kind.kind == "FiniteOrder"]
    size = f"FiniteOrder.size {orders[0]}" if orders else ""
    unit = next((x for x in values if re.search(r"\bunit\b", x)), "1")
    for x, kind in values.items():
        if kind.kind in ("FiniteOrder", "Matrix"):
            yield f"{kind.kind}.valid {x} = true"
        if kind.kind == "frozenset":
            yield f"NoDup {x}"
        if kind.kind in records:
            fields = records[kind.kind].parameters.items()
            yield from promises({f"({kind.kind}.{coq_name(y)} {x})": t for y, t in fields}, records)
        if kind.alias == "PartialOrder":
            yield f"partial_order {x}"
        if kind.alias == "MassFunction":
            yield f"mass_function {unit} {x}"
        if size and kind.kind in ("Measure", "Matrix"):
            yield f"{'length' if kind.kind == 'Measure' else 'Matrix.size'} {x} = {size}"
        if size and kind.alias == "Point":
            yield f"({x} < {size})%nat"
        if size and kind.parts == (PAIR,):
            yield f"forallb (Py.within ({size})) {x} = true"
