"""Types, and pieces of Gallina that carry one."""

import ast
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace


class Refused(Exception):
    """Python that is outside the subset. `where` is filled in as `file:line`."""

    where = ""

    def __str__(self) -> str:
        return f"{self.where}: cannot translate {self.args[0]}"


@dataclass(frozen=True)
class Type:
    kind: str
    parts: tuple["Type", ...] = ()
    alias: str = field(default="", compare=False)  # a name that promises more than the kind does

    def __str__(self) -> str:
        return f"{self.kind}[{', '.join(map(str, self.parts))}]" if self.parts else self.kind

    @property
    def one_shot(self) -> bool:
        """Reading it may use it up."""
        return self.kind in ("Iterator", "Iterable", "Endless") or any(
            part.one_shot for part in self.parts
        )

    @property
    def frozen(self) -> bool:
        """No value of it can change, and each has a hash."""
        plain = ("bool", "int", "Mass", "Fraction", "FiniteOrder", "Matrix", "Measure", "frozenset")
        return self.kind in (*plain, "tuple") and all(part.frozen for part in self.parts)

    @property
    def coq(self) -> str:
        parts = [atom(part.coq) for part in self.parts]
        if self.kind in ("tuple", "Callable"):
            return (" * " if self.kind == "tuple" else " -> ").join(parts)
        if parts:
            outer = _COQ.get(self.kind, "list")
            return f"{outer} {parts[0]}"
        return _COQ.get(self.kind, f"{self.kind}.t")


BOOL, INT, MASS, NOTHING = Type("bool"), Type("int"), Type("Mass"), Type("Nothing")
_POINT = Type("int", alias="Point")
PAIR, POINTS = Type("tuple", (_POINT, _POINT)), Type("frozenset", (_POINT,))
PLACES = Type("Places")  # a dict from pairs to ints
NAMED: Mapping[str, Type] = {
    **{kind: Type(kind) for kind in ("bool", "int", "Mass", "Fraction", "FiniteOrder", "Matrix")},
    "Point": _POINT,
    "Pair": PAIR,
    "Points": POINTS,
    "Measure": Type("Measure", (MASS,)),
    "PartialOrder": Type("Callable", (INT, INT, BOOL), "PartialOrder"),
    "MassFunction": Type("Callable", (INT, MASS), "MassFunction"),
}
_MAPPINGS = {"Mapping[Pair, int]": PLACES, "Mapping[Pair, Mass]": Type("dict")}
_COQ = {
    "bool": "bool",
    "int": "nat",
    "Mass": "Q",
    "Fraction": "Q",
    "str": "string",
    "Optional": "option",
    "Raises": "option",
    "Endless": "nat -> list",
    "Places": "list ((nat * nat) * nat)",
    "dict": "list ((nat * nat) * Q)",
}

# What each kind may stand for, narrowest first. An Iterator has a known order and may be read once.
# A Collection may be read again, but nothing may depend on its order. An Iterable promises neither.
_WIDER = {
    "Fraction": ["Mass"],
    "Measure": ["Sequence", "Iterator", "Collection", "Iterable"],
    "list": ["Sequence", "Iterator", "Collection", "Iterable"],
    "Sequence": ["Iterator", "Collection", "Iterable"],
    "frozenset": ["set", "Collection", "Iterable"],
    "set": ["Collection", "Iterable"],
    "Iterator": ["Iterable"],
    "Collection": ["Iterable"],
}


def annotation(node: ast.expr | None, names: Mapping[str, Type]) -> Type:
    match node:
        case ast.Name(name) if name in names:
            return names[name]
        case ast.BinOp(ast.Name("Measure"), ast.BitOr(), ast.Name("Matrix")):
            return Type("Masses")
        case ast.BinOp(inner, ast.BitOr(), ast.Constant(None)):
            return Type("Optional", (annotation(inner, names),))
        case ast.Subscript() if ast.unparse(node) in _MAPPINGS:
            return _MAPPINGS[ast.unparse(node)]
        case ast.Subscript(ast.Name("tuple"), ast.Tuple([item, ast.Constant(_)])):
            return Type("Sequence", (annotation(item, names),))
        case ast.Subscript(ast.Name("tuple" | "Callable" as kind), ast.Tuple(items)):
            items = [*items[0].elts, items[1]] if isinstance(items[0], ast.List) else items
            return Type(kind, tuple(annotation(item, names) for item in items))
        case ast.Subscript(ast.Name(kind), item) if kind in (*_WIDER, "Iterable", "Endless"):
            return Type(kind, (annotation(item, names),))
    raise Refused(f"the type {ast.unparse(node)}" if node else "a name without a type")


@dataclass(frozen=True)
class Term:
    """Where each of the Booleans in `needs` is true, Python gives the value `text`."""

    text: str
    type: Type
    needs: tuple[str, ...] = ()
    items: tuple["Term", ...] = ()  # of a tuple that is written out

    @property
    def ok(self) -> str:
        return " && ".join(map(operand, dict.fromkeys(self.needs))) or "true"

    def ok_in(self, before: str, after: str = "") -> tuple[str, ...]:
        """The needs, as one condition inside some binder or guard."""
        return (before + self.ok + after,) if self.needs else ()


def needs(terms: Iterable[Term]) -> tuple[str, ...]:
    return tuple(need for term in terms for need in term.needs)


def _outline(text: str) -> str:
    while (shorter := re.sub(r"[(\[][^()\[\]]*[)\]]", "_", text)) != text:
        text = shorter
    return text


def atom(text: str) -> str:
    """The text as an argument of a function."""
    return f"({text})" if " " in _outline(text) else text


def operand(text: str) -> str:
    """The text beside an infix operator."""
    application = re.fullmatch(r"(?!if |let |fun |match )[\w.'% ]+", _outline(text))
    return text if application else f"({text})"


def fits(actual: Type, wanted: Type, bound: dict[str, Type]) -> bool:
    """Whether a value serves as it is. T and U are variables, and E is a member of a set."""
    if wanted.kind in ("T", "U", "E"):
        allowed = wanted.kind != "E" or actual in (INT, PAIR, POINTS)
        return allowed and fits(actual, bound.setdefault(wanted.kind, actual), {})
    return actual == NOTHING or (
        wanted.kind in (actual.kind, *_WIDER.get(actual.kind, ()))
        and len(actual.parts) == len(wanted.parts)
        and all(fits(a, b, bound) for a, b in zip(actual.parts, wanted.parts, strict=True))
        and (actual.kind != "Callable" or actual.parts[:-1] == wanted.parts[:-1])
    )


def filled(shape: Type, bound: Mapping[str, Type]) -> Type:
    parts = tuple(filled(part, bound) for part in shape.parts)
    return bound.get(shape.kind) or replace(shape, parts=parts)


def join(types: Iterable[Type]) -> Type:
    """The narrowest type that serves for all of these."""
    known = [one for one in types if one != NOTHING] or [NOTHING]
    if {one.kind for one in known} <= {"int", "Mass", "Fraction"} and len(set(known)) > 1:
        return MASS
    for kind in (known[0].kind, *_WIDER.get(known[0].kind, ())):
        parts = zip(*(one.parts for one in known), strict=False)
        common = Type(kind, tuple(map(join, parts)))
        if all(fits(one, common, {}) for one in known):
            return common
    raise Refused(f"a mixture of {' and '.join(map(str, known))}")


def convert(term: Term, wanted: Type, bound: dict[str, Type] | None = None) -> Term:
    """The term as a value of the wanted type."""
    bound, actual, text = {} if bound is None else bound, term.type, atom(term.text)
    if fits(actual, wanted, bound):
        return term
    match actual.kind, wanted.kind:
        case "int", "Mass":
            literal = re.fullmatch(r"(\d+)%nat", text)
            return Term(literal[1] if literal else f"Py.mass {text}", MASS, term.needs)
        case "Measure" | "Matrix", "Masses":
            return Term(f"Masses.{actual.kind.lower()} {text}", wanted, term.needs)
        case "dict", "Collection" | "Iterable":
            keys = Term(f"Py.keys {text}", Type("Collection", (PAIR,)), term.needs)
            return convert(keys, wanted, bound)
        case "tuple", "tuple" if len(term.items) == len(wanted.parts):
            parts = zip(term.items, wanted.parts, strict=True)
            return tupled([convert(item, part, bound) for item, part in parts])
        case "tuple", "Sequence" | "Iterator" | "Collection" | "Iterable" if term.items:
            return convert(listed(term.items, "Sequence"), wanted, bound)
        case "tuple", "Sequence" | "Iterator" | "Collection" | "Iterable":
            if len(set(actual.parts)) == 1 and len(actual.parts) <= 3:
                sequence = Type("Sequence", actual.parts[:1])
                items = Term(f"Py.items{len(actual.parts)} {text}", sequence, term.needs)
                return convert(items, wanted, bound)
    raise Refused(f"{actual} where {wanted} is needed")


def tupled(items: list[Term]) -> Term:
    if len(items) < 2:
        return listed(items, "Sequence")
    text, parts = ", ".join(item.text for item in items), tuple(item.type for item in items)
    return Term(f"({text})", Type("tuple", parts), needs(items), tuple(items))


def listed(items: Iterable[Term], kind: str) -> Term:
    items = list(items)
    common = join(item.type for item in items)
    text = "; ".join(convert(item, common).text for item in items)
    return Term(f"[{text}]", Type(kind, (common,)), needs(items))
