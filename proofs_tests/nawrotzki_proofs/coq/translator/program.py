"""Modules: their records, their functions, and the theorem that each contract must be."""

import ast
import builtins
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Literal, NamedTuple

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import Scope, coq_name, plain_parameters
from nawrotzki_proofs.coq.translator.statements import function_body, without_docstring
from nawrotzki_proofs.coq.translator.terms import (
    BOOL,
    NAMED,
    PAIR,
    Refused,
    Term,
    Type,
    annotation,
    convert,
    needs,
)
from nawrotzki_reference.enforce import ensure, require

_HEAD = """(** Generated from the Python source each time the proofs are checked. *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Conditions Primitives.
Notation length := List.length.
Notation concat := List.concat."""


class Obligation(NamedTuple):
    """Generated.v states `name'holds`, and a theorem called `name` must prove it."""

    name: str
    function: str
    description: str
    statement: str


class Program:
    """`text` is Generated.v. The dicts are by the name of a function in Python."""

    def __init__(self, modules: Sequence[ModuleType]) -> None:
        self.functions: dict[str, Callee] = {}
        self.objects: dict[str, Callable[..., object]] = {}
        self.places: dict[str, str] = {}
        self.records: dict[str, Callee] = {}
        self.obligations: list[Obligation] = []
        self._types, self._output = dict(NAMED), [_HEAD]
        self._waiting: dict[int, tuple[Scope, ast.FunctionDef]] = {}
        self._done: dict[int, Callee | None] = {}
        self._defaults: dict[str, str] = {}
        self._meanings: dict[str, object] = {}
        for module in modules:
            self._module(module)
        for key in list(self._waiting):
            self._translated(key)
        self.text = "\n\n".join(self._output) + "\n"

    def _module(self, module: ModuleType) -> None:
        path = Path(inspect.getfile(module))
        names = {**vars(builtins), **vars(module)}
        file = f"{path.parent.name}/{path.name}"
        scope = Scope(file, names, lambda target: self._translated(id(target)), self.records)
        for node in without_docstring(ast.parse(path.read_bytes()).body):
            with scope.at(node):
                match node:
                    case ast.ImportFrom(_, imported) if not any(x.asname for x in imported):
                        for x in imported:
                            self._name(x.name, names)
                    case ast.Assign([ast.Name("__all__")], ast.List(items)) if all(
                        isinstance(item, ast.Constant) for item in items
                    ):
                        pass
                    case ast.Assign([ast.Name(name)], ast.Subscript(of)) if (
                        scope.means(of) is Literal
                    ):
                        self._name(name, names)
                        self._types[name] = Type("str")
                    case ast.FunctionDef(name) if _is_defined_by(names[name], node, path):
                        if name in self.places:
                            raise Refused(f"a second function called {name}")
                        self._name(name, names)
                        self.objects[name], self.places[name] = names[name], file
                        self._waiting[id(names[name])] = scope, node
                    case ast.ClassDef(name, _, []) if names[name].__module__ == module.__name__:
                        self._name(name, names)
                        self._class(scope, node)
                    case _:
                        raise Refused(f"`{ast.unparse(node).splitlines()[0]}` in a module")

    def _name(self, name: str, names: Mapping[str, object]) -> None:
        """A name means one object in all modules, so what a package exports is what is proved."""
        if name not in names:
            raise Refused(f"an import of {name}")
        if self._meanings.setdefault(name, names[name]) is not names[name]:
            raise Refused(f"a second meaning of {name}")

    def _class(self, scope: Scope, node: ast.ClassDef) -> None:
        body, bases = without_docstring(node.body), [scope.means(base) for base in node.bases]
        decorators = [ast.unparse(x) for x in node.decorator_list]
        if (bases, decorators, body) == ([Exception], [], []):
            return
        if (bases, decorators) not in (([NamedTuple], []), ([], ["dataclass(frozen=True)"])):
            raise Refused("a class that is not a plain record")
        fields, defaults = {}, []
        for line in body:
            if not (isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name)):
                raise Refused("a record with more than fields")
            fields[line.target.id] = annotation(line.annotation, self._types)
            defaults += [_default(scope, line.value)] if line.value else []
        if node.name in self._types or any(kind.one_shot for kind in fields.values()):
            raise Refused("a second type of this name, or a record that holds an iterator")
        self._types[node.name] = kind = Type(node.name)
        record = Callee(f"{node.name}.make", fields, defaults, kind)
        self.records[node.name] = self._done[id(scope.globals[node.name])] = record
        listed = "; ".join(f"{coq_name(x)} : {t.coq}" for x, t in fields.items())
        self._emit(f"Module {node.name}.\nRecord t := make {{ {listed} }}.\nEnd {node.name}.")
        self._state_defaults(record)

    def _state_defaults(self, callee: Callee) -> None:
        """A parameter x has one default everywhere. It is x'default, for the statements to fix."""
        last_first = reversed(list(callee.parameters.items()))
        for (x, kind), value in zip(last_first, reversed(callee.defaults), strict=False):
            text = f"Definition {coq_name(x)}'default : {kind.coq} := {convert(value, kind).text}."
            if x not in self._defaults:
                self._emit(text)
            if self._defaults.setdefault(x, text) != text:
                raise Refused(f"a second default of {x}")

    def _translated(self, key: int) -> Callee | None:
        if key in self._waiting:
            scope, node = self._waiting.pop(key)
            self._done[key] = None
            with scope.at(node):
                function = _Function(replace(scope, locals={}), node, self._types)
                self._state_defaults(function.callee)
            for definition in function.definitions:
                self._emit(definition)
            self.obligations += function.obligations
            self.functions[node.name] = self._done[key] = function.callee
        elif key in self._done and self._done[key] is None:
            raise Refused("recursion")
        return self._done.get(key)

    def _emit(self, text: str) -> None:
        lines = [
            textwrap.fill(
                line, 96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
            )
            for line in text.splitlines()
        ]
        self._output.append(re.sub(r"\n(?!Definition|End)", "\n  ", "\n".join(lines)))


def _is_defined_by(value: object, node: ast.FunctionDef, path: Path) -> bool:
    """No later import or definition has taken the name."""
    code = getattr(inspect.unwrap(value), "__code__", None) if callable(value) else None
    first = min([node.lineno, *(x.lineno for x in node.decorator_list)])
    return code is not None and (Path(code.co_filename).name, code.co_firstlineno) == (
        path.name,
        first,
    )


@dataclass(frozen=True)
class _Contract:
    name: str
    description: str
    condition: Term


class _Function:
    """f, f'requires, each f'ensure_i, f'safe (nothing raises by accident), and f'ok (all of it)."""

    def __init__(self, scope: Scope, node: ast.FunctionDef, types: Mapping[str, Type]) -> None:
        self._scope, self._node, self._name = scope, node, coq_name(node.name)
        defaults = [_default(scope, x) for x in node.args.defaults]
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
        self.obligations: list[Obligation] = []
        self.definitions = list(self._definitions())
        ok = f"{node.name}'ok" if self._body.needs or self._requires or self._ensures else ""
        self.callee = Callee(self._name, self._parameters, defaults, self._body.type, ok)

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

    def _define(self, name: str, kind: str, text: str, comment: str = "", more: str = "") -> str:
        plain = re.sub(r'[*"\s]+', " ", comment)
        above = f"(* {plain} *)\n" if comment else ""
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
        named = {coq_name(x): kind for x, kind in self._parameters.items()}
        promised = " /\\\n".join(_promises(named, self._scope.records)) or "True"
        yield self._define(f"{f}'types", "Prop", promised)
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


def _default(scope: Scope, node: ast.expr) -> Term:
    match node:
        case ast.Constant(None):
            return Term("None", Type("Optional", (Type("Nothing"),)))
        case ast.Constant():
            return scope.term(node)
    raise Refused("a default that is not a constant")


def _promises(values: Mapping[str, Type], records: Mapping[str, Callee]) -> Iterator[str]:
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
            yield from _promises(
                {f"({kind.kind}.{coq_name(y)} {x})": t for y, t in fields}, records
            )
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
