"""Translate whole modules, with their records and their functions, into one file of Gallina."""

import ast
import builtins
import inspect
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import Literal, NamedTuple

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.functions import (
    Obligation,
    Signature,
    TranslatedFunction,
    translate_default,
)
from nawrotzki_proofs.coq.translator.layout import coq_name, wrap_lines
from nawrotzki_proofs.coq.translator.model_types import NAMED, STRING, ModelType, read_annotation
from nawrotzki_proofs.coq.translator.scopes import NameScope
from nawrotzki_proofs.coq.translator.syntax import Refused, first_line, quoted, without_docstring
from nawrotzki_proofs.coq.translator.terms import convert

_HEAD = """(** Generated from the Python source each time the proofs are checked. *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Conditions Primitives.
Notation length := List.length.
Notation concat := List.concat."""

_CORE_PACKAGES = ("nawrotzki_contracts", "nawrotzki_reference")


class Program:
    """The translation of some modules. For those of the core, `text` is Generated.v.

    The public dicts go by the name of a function or a record in Python.
    """

    def __init__(self, modules: Sequence[ModuleType]) -> None:
        self.functions: dict[str, Callee] = {}
        self.records: dict[str, Callee] = {}
        self.objects: dict[str, Callable[..., object]] = {}  # each function as Python runs it
        self.places: dict[str, str] = {}  # the file of each function
        self.signatures: dict[str, Signature] = {}
        self.types = dict(NAMED)  # the names that an annotation may use
        self.obligations: list[Obligation] = []

        self._definitions = [_HEAD]
        self._meanings: dict[str, object] = {}  # of each name that a module defines or imports
        self._default_definitions: dict[str, str] = {}  # by the name of the parameter
        # These go by the `id` of a function or a class. Coq needs a definition before its uses, so
        # a function waits until it is first called, or until all the modules have been read.
        self._waiting: dict[int, tuple[NameScope, ast.FunctionDef]] = {}
        self._in_progress: set[int] = set()
        self._callees: dict[int, Callee] = {}

        for module in modules:
            self._read_module(module)
        for function in self.objects.values():
            self.callee(function)
        self.text = "\n\n".join(self._definitions) + "\n"

    def callee(self, target: object) -> Callee | None:
        """Return the translation of this very object, or None if no module here defines it."""
        key = id(target)
        if key in self._in_progress:
            raise Refused("recursion")
        if key in self._waiting:
            scope, node = self._waiting.pop(key)
            self._in_progress.add(key)
            self._callees[key] = self._translate_function(scope, node)
            self._in_progress.remove(key)
        return self._callees.get(key)

    def _read_module(self, module: ModuleType) -> None:
        path = Path(inspect.getfile(module))
        names = {**vars(builtins), **vars(module)}
        scope = NameScope(_file_name(module, path), names, self.callee, self.records)
        for node in without_docstring(ast.parse(path.read_bytes()).body):
            with scope.at(node):
                self._read_statement(scope, node, module)

    def _read_statement(self, scope: NameScope, node: ast.stmt, module: ModuleType) -> None:
        """Take one statement at the top level of a module. None may compute or change anything."""
        match node:
            case ast.ImportFrom(names=imported) if not any(alias.asname for alias in imported):
                for alias in imported:
                    self._record_meaning(alias.name, scope.globals)
            case ast.Assign(targets=[ast.Name("__all__")], value=ast.List(elts=items)):
                if not all(isinstance(item, ast.Constant) for item in items):
                    raise Refused("an `__all__` that is computed")
            case ast.Assign([ast.Name(name)], ast.Subscript(value=generic)) if (
                scope.global_object(generic) is Literal
            ):
                self._record_meaning(name, scope.globals)
                self.types[name] = STRING
            case ast.FunctionDef(name=name) if _still_names_it(module, node):
                if name in self.objects:
                    raise Refused(f"a second function called {name}")
                self._record_meaning(name, scope.globals)
                function = getattr(module, name)
                self.objects[name] = function
                self.places[name] = scope.file
                self._waiting[id(function)] = (scope, node)
            case ast.ClassDef(name=name, keywords=[]) if (
                getattr(module, name).__module__ == module.__name__
            ):
                self._record_meaning(name, scope.globals)
                self._read_class(scope, node)
            case _:
                raise Refused(f"{quoted(node)} in a module")

    def _record_meaning(self, name: str, names: Mapping[str, object]) -> None:
        """Insist that a name means one object everywhere, so that what is exported is proved."""
        if name not in names:
            raise Refused(f"an import of {name}")
        if self._meanings.setdefault(name, names[name]) is not names[name]:
            raise Refused(f"a second meaning of {name}")

    def _read_class(self, scope: NameScope, node: ast.ClassDef) -> None:
        """Translate a record, pass over a bare exception, and refuse any other class."""
        bases = [scope.global_object(base) for base in node.bases]
        decorators = [ast.unparse(decorator) for decorator in node.decorator_list]
        body = without_docstring(node.body)
        is_bare_exception = bases == [Exception] and not decorators and not body
        is_named_tuple = bases == [NamedTuple] and not decorators
        is_frozen_dataclass = not bases and decorators == ["dataclass(frozen=True)"]
        if is_named_tuple or is_frozen_dataclass:
            self._translate_record(scope, node.name, body)
        elif not is_bare_exception:
            raise Refused("a class that is not a plain record")

    def _translate_record(self, scope: NameScope, name: str, body: Sequence[ast.stmt]) -> None:
        fields, defaults = {}, []
        for line in body:
            if not (isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name)):
                raise Refused("a record with more than fields")
            fields[line.target.id] = read_annotation(line.annotation, self.types)
            if line.value is not None:
                defaults.append(translate_default(scope, line.value))
        if name in self.types:
            raise Refused(f"a second type called {name}")
        if any(field_type.is_single_use for field_type in fields.values()):
            raise Refused("a record that holds an iterator")

        self.types[name] = ModelType(name)
        constructor = Callee(f"{name}.make", fields, defaults, self.types[name])
        self.records[name] = constructor
        self._callees[id(scope.globals[name])] = constructor
        self.signatures[name] = Signature(
            scope.file, f"{name}({', '.join(map(ast.unparse, body))})"
        )

        listed = "; ".join(f"{coq_name(field)} : {found.coq}" for field, found in fields.items())
        self._write(f"Module {name}.\nRecord t := make {{ {listed} }}.\nEnd {name}.")
        self._write_defaults(constructor)

    def _translate_function(self, scope: NameScope, node: ast.FunctionDef) -> Callee:
        with scope.at(node):
            function = TranslatedFunction(scope.with_locals({}), node, self.types)
            self._write_defaults(function.callee)
        for definition in function.definitions:
            self._write(definition)
        self.obligations += function.obligations
        self.signatures[node.name] = function.signature
        self.functions[node.name] = function.callee
        return function.callee

    def _write_defaults(self, callee: Callee) -> None:
        """Define `x'default` for each parameter x that has a default.

        The statements of the theorems use these names, so x must have the same default everywhere.
        """
        # The defaults belong to the last parameters.
        names = list(callee.parameters)
        for name, default in zip(reversed(names), reversed(callee.defaults), strict=False):
            parameter_type = callee.parameters[name]
            value = convert(default, parameter_type).text
            definition = f"Definition {coq_name(name)}'default : {parameter_type.coq} := {value}."
            if name not in self._default_definitions:
                self._default_definitions[name] = definition
                self._write(definition)
            elif self._default_definitions[name] != definition:
                raise Refused(f"a second default of {name}")

    def _write(self, definition: str) -> None:
        self._definitions.append(wrap_lines(definition))


def _file_name(module: ModuleType, path: Path) -> str:
    """Name a module's file for messages. A file of the core has its whole path in its package."""
    packages = (module.__package__ or "").split(".")
    folders = packages if packages[0] in _CORE_PACKAGES else [path.parent.name]
    return "/".join([*folders, path.name])


def _still_names_it(module: ModuleType, node: ast.FunctionDef) -> bool:
    """Tell whether the name of this `def` still means it, and not a later import or definition."""
    function = getattr(module, node.name, None)
    if not callable(function):
        return False
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None:
        return False
    in_this_file = Path(code.co_filename).name == Path(inspect.getfile(module)).name
    return in_this_file and code.co_firstlineno == first_line(node)
