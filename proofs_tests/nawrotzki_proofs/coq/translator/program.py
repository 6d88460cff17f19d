"""Modules: their records and their functions, gathered in one file of Gallina."""

import ast
import builtins
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Literal, NamedTuple

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.expressions import Scope, coq_name
from nawrotzki_proofs.coq.translator.functions import (
    Function,
    Obligation,
    Signature,
    default,
    laid_out,
)
from nawrotzki_proofs.coq.translator.statements import without_docstring
from nawrotzki_proofs.coq.translator.terms import (
    NAMED,
    Refused,
    Type,
    annotation,
    convert,
)

_HEAD = """(** Generated from the Python source each time the proofs are checked. *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Conditions Primitives.
Notation length := List.length.
Notation concat := List.concat."""


class Program:
    """`text` is Generated.v. The dicts are by the name of a function in Python."""

    def __init__(self, modules: Sequence[ModuleType]) -> None:
        self.functions: dict[str, Callee] = {}
        self.objects: dict[str, Callable[..., object]] = {}
        self.places: dict[str, str] = {}
        self.records: dict[str, Callee] = {}
        self.obligations: list[Obligation] = []
        self.signatures: dict[str, Signature] = {}
        self.types, self._output = dict(NAMED), [_HEAD]
        self._waiting: dict[int, tuple[Scope, ast.FunctionDef]] = {}
        self._done: dict[int, Callee | None] = {}
        self._defaults: dict[str, str] = {}
        self._meanings: dict[str, object] = {}
        for module in modules:
            self._module(module)
        for key in list(self._waiting):
            self._translated(key)
        self.text = "\n\n".join(self._output) + "\n"

    def callee(self, target: object) -> Callee | None:
        """The translation of this very object."""
        return self._translated(id(target))

    def _module(self, module: ModuleType) -> None:
        path = Path(inspect.getfile(module))
        names = {**vars(builtins), **vars(module)}
        file = f"{path.parent.name}/{path.name}"
        if module.__name__.startswith(("nawrotzki_contracts.", "nawrotzki_reference.")):
            file = "/".join([*str(module.__package__).split("."), path.name])
        scope = Scope(file, names, self.callee, self.records)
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
                        self.types[name] = Type("str")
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
            fields[line.target.id] = annotation(line.annotation, self.types)
            defaults += [default(scope, line.value)] if line.value else []
        if node.name in self.types or any(kind.one_shot for kind in fields.values()):
            raise Refused("a second type of this name, or a record that holds an iterator")
        self.types[node.name] = kind = Type(node.name)
        record = Callee(f"{node.name}.make", fields, defaults, kind)
        self.records[node.name] = self._done[id(scope.globals[node.name])] = record
        listed = "; ".join(f"{coq_name(x)} : {t.coq}" for x, t in fields.items())
        self._emit(f"Module {node.name}.\nRecord t := make {{ {listed} }}.\nEnd {node.name}.")
        self._state_defaults(record)
        header = f"{node.name}({', '.join(map(ast.unparse, body))})"
        self.signatures[node.name] = Signature(scope.file, header)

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
                function = Function(replace(scope, locals={}), node, self.types)
                self._state_defaults(function.callee)
            for definition in function.definitions:
                self._emit(definition)
            self.obligations += function.obligations
            self.signatures[node.name] = function.signature
            self.functions[node.name] = self._done[key] = function.callee
        elif key in self._done and self._done[key] is None:
            raise Refused("recursion")
        return self._done.get(key)

    def _emit(self, text: str) -> None:
        self._output.append(laid_out(text))


def _is_defined_by(value: object, node: ast.FunctionDef, path: Path) -> bool:
    """No later import or definition has taken the name."""
    code = getattr(inspect.unwrap(value), "__code__", None) if callable(value) else None
    first = min([node.lineno, *(x.lineno for x in node.decorator_list)])
    return code is not None and (Path(code.co_filename).name, code.co_firstlineno) == (
        path.name,
        first,
    )
