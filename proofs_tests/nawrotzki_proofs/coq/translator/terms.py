"""Translated expressions, and the ways to convert and to combine them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nawrotzki_proofs.coq.translator.layout import as_argument, as_operand, conjunction
from nawrotzki_proofs.coq.translator.model_types import (
    BOOL,
    MASS,
    PAIR,
    ModelType,
    common_type,
    fits,
)
from nawrotzki_proofs.coq.translator.syntax import Refused


@dataclass(frozen=True)
class GallinaTerm:
    """A Python expression in Gallina.

    Where each of the Booleans in `conditions` is true, Python gives the value `text`. For example,
    `mu[n]` has the text `Py.item mu n` and the one condition `(n <? length mu)%nat`.
    """

    text: str
    type: ModelType
    conditions: tuple[str, ...] = ()
    items: tuple["GallinaTerm", ...] = ()  # the members, if this is a tuple that is written out

    @property
    def ok(self) -> str:
        """All the conditions as one Boolean."""
        return conjunction(self.conditions)

    def conditions_inside(self, before: str, after: str = "") -> tuple[str, ...]:
        """Put the conditions between two texts, such as those of a `let` that binds their names."""
        if not self.conditions:
            return ()
        return (before + self.ok + after,)


def conditions_of(terms: Iterable[GallinaTerm]) -> tuple[str, ...]:
    """Return the conditions of all these terms, in order."""
    return tuple(condition for term in terms for condition in term.conditions)


def convert(
    term: GallinaTerm, wanted: ModelType, variables: dict[str, ModelType] | None = None
) -> GallinaTerm:
    """Return the term as a value of the wanted type, or refuse it. See `fits` for `variables`."""
    if variables is None:
        variables = {}
    if fits(term.type, wanted, variables):
        return term
    argument = as_argument(term.text)
    match term.type.kind, wanted.kind:
        case "int", "Mass":
            literal = re.fullmatch(r"(\d+)%nat", argument)
            text = literal[1] if literal else f"Py.mass {argument}"
            return GallinaTerm(text, MASS, term.conditions)
        case "Measure", "Masses":
            return GallinaTerm(f"Masses.measure {argument}", wanted, term.conditions)
        case "Matrix", "Masses":
            return GallinaTerm(f"Masses.matrix {argument}", wanted, term.conditions)
        case "dict", "Collection" | "Iterable":
            key_type = ModelType("Collection", (PAIR,))
            keys = GallinaTerm(f"Py.keys {argument}", key_type, term.conditions)
            return convert(keys, wanted, variables)
        case "tuple", "tuple" if len(term.items) == len(wanted.parts):
            pairs = zip(term.items, wanted.parts, strict=True)
            return tuple_of([convert(item, part, variables) for item, part in pairs])
        case "tuple", "Sequence" | "Iterator" | "Collection" | "Iterable":
            if sequence := _tuple_as_sequence(term):
                return convert(sequence, wanted, variables)
    raise Refused(f"{term.type} where {wanted} is needed")


def _tuple_as_sequence(term: GallinaTerm) -> GallinaTerm | None:
    """List the members of a tuple that is written out, or that has two or three of one type."""
    if term.items:
        return list_of(term.items, "Sequence")
    parts = term.type.parts
    if len(set(parts)) != 1 or len(parts) > 3:
        return None
    text = f"Py.items{len(parts)} {as_argument(term.text)}"
    return GallinaTerm(text, ModelType("Sequence", (parts[0],)), term.conditions)


def tuple_of(items: Sequence[GallinaTerm]) -> GallinaTerm:
    """Write out a tuple. Coq has none with fewer than two members, so that becomes a sequence."""
    if len(items) < 2:
        return list_of(items, "Sequence")
    text = ", ".join(item.text for item in items)
    tuple_type = ModelType("tuple", tuple(item.type for item in items))
    return GallinaTerm(f"({text})", tuple_type, conditions_of(items), tuple(items))


def members_of(term: GallinaTerm) -> list[GallinaTerm]:
    """Return a term for each member of a tuple."""
    members = []
    for position, part in enumerate(term.type.parts):
        pattern = ["_"] * len(term.type.parts)
        pattern[position] = "x"
        text = f"let '({', '.join(pattern)}) := {term.text} in x"
        members.append(GallinaTerm(text, part, term.conditions))
    return members


def list_of(items: Sequence[GallinaTerm], kind: str) -> GallinaTerm:
    """Write out a list, as a container of the given kind."""
    item_type = common_type(item.type for item in items)
    text = "; ".join(convert(item, item_type).text for item in items)
    return GallinaTerm(f"[{text}]", ModelType(kind, (item_type,)), conditions_of(items))


def negation(term: GallinaTerm) -> GallinaTerm:
    """Translate `not term`, for a Boolean term."""
    return GallinaTerm(f"negb {as_argument(term.text)}", BOOL, term.conditions)


def all_of(terms: Sequence[GallinaTerm]) -> GallinaTerm:
    """Translate `a and b and ...`, for Boolean terms."""
    first, *others = terms
    if not others:
        return first
    return _short_circuit(first, "&&", all_of(others), goes_on=first)


def any_of(terms: Sequence[GallinaTerm]) -> GallinaTerm:
    """Translate `a or b or ...`, for Boolean terms."""
    first, *others = terms
    if not others:
        return first
    return _short_circuit(first, "||", any_of(others), goes_on=negation(first))


def _short_circuit(
    left: GallinaTerm, operator: str, right: GallinaTerm, goes_on: GallinaTerm
) -> GallinaTerm:
    """Join two Booleans. The conditions of `right` count only where Python `goes_on` to it."""
    text = f"{as_operand(left.text)} {operator} {as_operand(right.text)}"
    guarded = right.conditions_inside(f"implb {as_argument(goes_on.text)} (", ")")
    return GallinaTerm(text, BOOL, left.conditions + guarded)
