"""The types of the subset: how each is written in Python and in Coq, and what fits it."""

import ast
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from nawrotzki_proofs.coq.translator.layout import as_argument
from nawrotzki_proofs.coq.translator.syntax import Refused


@dataclass(frozen=True)
class ModelType:
    """A type such as `list[int]`, whose `kind` is "list" and whose `parts` are `(INT,)`.

    Most kinds have their Python names, and a record has the name of its class. The others are:

    - "Raises": the result of a function that may say `raise`.
    - "Endless": a generator that never ends.
    - "Masses": `Measure | Matrix`.
    - "dict" and "Places": a mapping from pairs to masses, and one from pairs to ints.
    - "Nothing": the type of the items of an empty list, which has no values.
    - "T", "U" and "E": variables in the types of primitives. E is a member of a set.
    """

    kind: str
    parts: tuple["ModelType", ...] = ()
    alias: str = field(default="", compare=False)  # a name that promises more than the kind does

    def __str__(self) -> str:
        if not self.parts:
            return self.kind
        return f"{self.kind}[{', '.join(map(str, self.parts))}]"

    @property
    def is_single_use(self) -> bool:
        """Whether reading a value of this type may use the value up, as it does an iterator."""
        if self.kind in ("Iterator", "Iterable", "Endless"):
            return True
        return any(part.is_single_use for part in self.parts)

    @property
    def is_immutable(self) -> bool:
        """Whether every value of this type has a hash and can never change."""
        return self.kind in _IMMUTABLE_KINDS and all(part.is_immutable for part in self.parts)

    @property
    def coq(self) -> str:
        """The type in Gallina."""
        parts = [as_argument(part.coq) for part in self.parts]
        if self.kind == "tuple":
            return " * ".join(parts)
        if self.kind == "Callable":
            return " -> ".join(parts)
        if parts:
            container = _COQ_TYPES.get(self.kind, "list")  # Every collection is a list.
            return f"{container} {parts[0]}"
        return _COQ_TYPES.get(self.kind, f"{self.kind}.t")  # Each class has a module.


BOOL = ModelType("bool")
INT = ModelType("int")
MASS = ModelType("Mass")
NOTHING = ModelType("Nothing")
STRING = ModelType("str")
POINT = ModelType("int", alias="Point")
PAIR = ModelType("tuple", (POINT, POINT))
POINTS = ModelType("frozenset", (POINT,))
ORDER = ModelType("FiniteOrder")
MEASURE = ModelType("Measure", (MASS,))
MATRIX = ModelType("Matrix")
MASSES = ModelType("Masses")
DICT = ModelType("dict")
PLACES = ModelType("Places")

# The names that an annotation may use.
NAMED: Mapping[str, ModelType] = {
    "bool": BOOL,
    "int": INT,
    "Mass": MASS,
    "Fraction": ModelType("Fraction"),
    "FiniteOrder": ORDER,
    "Matrix": MATRIX,
    "Point": POINT,
    "Pair": PAIR,
    "Points": POINTS,
    "Measure": MEASURE,
    "PartialOrder": ModelType("Callable", (INT, INT, BOOL), alias="PartialOrder"),
    "MassFunction": ModelType("Callable", (INT, MASS), alias="MassFunction"),
}

_MAPPINGS = {"Mapping[Pair, int]": PLACES, "Mapping[Pair, Mass]": DICT}
_NUMBER_KINDS = {"int", "Mass", "Fraction"}
_IMMUTABLE_KINDS = _NUMBER_KINDS | {
    "bool",
    "tuple",
    "frozenset",
    "FiniteOrder",
    "Matrix",
    "Measure",
}
_COQ_TYPES = {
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

# For each kind, the wider kinds in whose place it may be used, with the narrowest first.
# An Iterator has a known order, and may be read once. A Collection may be read again, but nothing
# may depend on its order. An Iterable promises neither.
_WIDER_KINDS = {
    "Fraction": ["Mass"],
    "Measure": ["Sequence", "Iterator", "Collection", "Iterable"],
    "list": ["Sequence", "Iterator", "Collection", "Iterable"],
    "Sequence": ["Iterator", "Collection", "Iterable"],
    "frozenset": ["set", "Collection", "Iterable"],
    "set": ["Collection", "Iterable"],
    "Iterator": ["Iterable"],
    "Collection": ["Iterable"],
}
_CONTAINER_KINDS = {
    "list",
    "Sequence",
    "frozenset",
    "set",
    "Iterator",
    "Collection",
    "Iterable",
    "Endless",
}


def read_annotation(node: ast.expr | None, names: Mapping[str, ModelType]) -> ModelType:
    """Return the type that an annotation stands for. `names` has the types that go by one name."""
    match node:
        case None:
            raise Refused("a parameter or a result without a type")
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.Constant(value=str(text)):
            return read_annotation(_parse_annotation(text), names)
        case ast.BinOp(left=ast.Name(id="Measure"), op=ast.BitOr(), right=ast.Name(id="Matrix")):
            return MASSES
        case ast.BinOp(left=inner, op=ast.BitOr(), right=ast.Constant(value=None)):
            return ModelType("Optional", (read_annotation(inner, names),))
        case ast.Subscript() if ast.unparse(node) in _MAPPINGS:
            return _MAPPINGS[ast.unparse(node)]
        case ast.Subscript(value=ast.Name(id=kind), slice=inside):
            if generic := _read_generic(kind, inside, names):
                return generic
    raise Refused(f"the type {ast.unparse(node)}")


def _parse_annotation(text: str) -> ast.expr:
    try:
        return ast.parse(text, mode="eval").body
    except SyntaxError:
        raise Refused(f"the type {text!r}") from None


def _read_generic(kind: str, inside: ast.expr, names: Mapping[str, ModelType]) -> ModelType | None:
    """Read the annotation `kind[inside]`. Return None if the subset has no such type."""
    match kind, inside:
        case "tuple", ast.Tuple(elts=[item, ast.Constant(value=dots)]) if dots is Ellipsis:
            return ModelType("Sequence", (read_annotation(item, names),))
        case "tuple", ast.Tuple(elts=[_, _, *_] as items):
            parts = items
        case "Callable", ast.Tuple(elts=[ast.List(elts=parameters), result]):
            parts = [*parameters, result]
        case _ if kind in _CONTAINER_KINDS:
            parts = [inside]
        case _:
            return None
    return ModelType(kind, tuple(read_annotation(part, names) for part in parts))


def fits(actual: ModelType, wanted: ModelType, variables: dict[str, ModelType]) -> bool:
    """Tell whether a value of the `actual` type can be used, unchanged, as the `wanted` type.

    A type variable in `wanted` takes the first type that it meets, and is added to `variables`.
    """
    if wanted.kind == "E" and actual not in (INT, PAIR, POINTS):
        return False
    if wanted.kind in ("T", "U", "E"):
        return fits(actual, variables.setdefault(wanted.kind, actual), {})
    if actual == NOTHING:
        return True
    if wanted.kind not in _kind_and_wider(actual) or len(actual.parts) != len(wanted.parts):
        return False
    pairs = zip(actual.parts, wanted.parts, strict=True)
    if not all(fits(actual_part, wanted_part, variables) for actual_part, wanted_part in pairs):
        return False
    if actual.kind == "Callable":
        return actual.parts[:-1] == wanted.parts[:-1]  # Only the result may be narrower.
    return True


def _kind_and_wider(model_type: ModelType) -> list[str]:
    return [model_type.kind, *_WIDER_KINDS.get(model_type.kind, [])]


def substitute(pattern: ModelType, variables: Mapping[str, ModelType]) -> ModelType:
    """Replace each type variable in the pattern by the type that it has taken."""
    if pattern.kind in variables:
        return variables[pattern.kind]
    return replace(pattern, parts=tuple(substitute(part, variables) for part in pattern.parts))


def common_type(types: Iterable[ModelType]) -> ModelType:
    """Return the narrowest type that can stand for each of these."""
    known = [one for one in types if one != NOTHING]
    if not known:
        return NOTHING
    kinds = {one.kind for one in known}
    if len(kinds) > 1 and kinds <= _NUMBER_KINDS:
        return MASS
    # If the types have different numbers of parts, no candidate fits them all.
    columns = zip(*(one.parts for one in known), strict=False)
    parts = tuple(common_type(column) for column in columns)
    for kind in _kind_and_wider(known[0]):
        candidate = ModelType(kind, parts)
        if all(fits(one, candidate, {}) for one in known):
            return candidate
    raise Refused(f"a mixture of {' and '.join(map(str, known))}")
