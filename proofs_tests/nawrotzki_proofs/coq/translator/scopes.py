"""What each name means at one place in a function."""

import ast
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from nawrotzki_proofs.coq.translator.calls import Callee
from nawrotzki_proofs.coq.translator.layout import coq_name
from nawrotzki_proofs.coq.translator.model_types import ModelType
from nawrotzki_proofs.coq.translator.syntax import Refused
from nawrotzki_proofs.coq.translator.terms import GallinaTerm


@dataclass
class NameScope:
    """The names that can be used at one place. No name is bound twice, so no value ever changes."""

    file: str  # as messages name it
    globals: Mapping[str, object]  # the objects that the running code would find
    find_callee: Callable[[object], Callee | None]  # gives the translation of a function object
    records: Mapping[str, Callee]
    locals: dict[str, ModelType] = field(default_factory=dict)

    @contextmanager
    def at(self, node: ast.stmt | ast.expr) -> Iterator[None]:
        """Give the line of this node to a refusal that has no place yet."""
        try:
            yield
        except Refused as refusal:
            if not refusal.where:
                refusal.where = f"{self.file}:{node.lineno}"
            raise

    def with_locals(self, variables: Mapping[str, ModelType]) -> "NameScope":
        """Return a scope that has the same globals, and just these local variables."""
        return replace(self, locals=dict(variables))

    def nested(self) -> "NameScope":
        """Return a scope for code that may run twice, and so must not read an outer iterator."""
        reusable = {name: found for name, found in self.locals.items() if not found.is_single_use}
        return self.with_locals(reusable)

    def bind(self, target: ast.expr, value_type: ModelType) -> str:
        """Add the variables of an assignment's target, and return the target as a Coq pattern."""
        match target:
            case ast.Name(id=name):
                return self.bind_name(name, value_type)
            case ast.Tuple(elts=members):
                if value_type.kind == "tuple" and len(members) == len(value_type.parts):
                    patterns = map(self.bind, members, value_type.parts)
                    return f"({', '.join(patterns)})"
        raise Refused(f"a binding of {ast.unparse(target)} to a value of the type {value_type}")

    def bind_name(self, name: str, value_type: ModelType) -> str:
        """Add one variable, and return its name in Coq. The name `_` can never be read."""
        if name == "_":
            return "_"
        if name in self.locals or name in self.globals:
            raise Refused(f"a second binding of {name}")
        self.locals[name] = value_type
        return coq_name(name)

    def read(self, name: str) -> GallinaTerm:
        """Translate a local variable. An iterator leaves the scope, so it is never read twice."""
        variable_type = self.locals[name]
        if variable_type.is_single_use:
            del self.locals[name]
        return GallinaTerm(coq_name(name), variable_type)

    def global_object(self, node: ast.expr) -> object:
        """Return the object that a global name stands for, or None for any other expression."""
        return self.globals.get(node.id) if isinstance(node, ast.Name) else None
