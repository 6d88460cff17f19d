"""What each parameter of a claim ranges over: by its annotation, or else by its name."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Literal, get_args, get_origin

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points

Kind = Literal[
    "order",
    "unit",
    "mass",
    "measure",
    "matrix",
    "point",
    "pair",
    "points",
    "pairs",
    "positive",
    "natural",
]
Parameters = Mapping[str, Kind]

_USUAL: dict[Kind, str] = {
    "order": "order",
    "unit": "unit",
    "measure": "mu nu nu2",
    "matrix": "Lambda Lambda2 Lambda3 rival",
    "point": "n m N",
    "points": "R1 R2 L",
    "pairs": "pairs",
    "positive": "k",
}
NAMED: Parameters = {name: kind for kind, names in _USUAL.items() for name in names.split()}

_ANNOTATED: list[tuple[object, Kind]] = [
    (FiniteOrder, "order"),
    (Measure, "measure"),
    (Matrix, "matrix"),
    (Mass, "mass"),
    (Pair, "pair"),
    (Points, "points"),
    (int, "natural"),
]
_CHOICE = "FiniteOrder, Measure, Matrix, Mass, Point, Pair, Points, Sequence[Pair] or int"


def parameters_of(id: str, body: Callable[..., object]) -> Parameters:
    """The kind of each parameter, in the order of the signature."""
    kinds: dict[str, Kind] = {}
    for name, annotation in annotations_of(body).items():
        kind = "point" if name in _points(body) else _annotated(annotation)
        if kind in (None, "natural") or (name, kind) == ("unit", "mass"):
            kind = NAMED.get(name, kind)
        if kind is None:
            raise TypeError(
                f"The claim {id} has the parameter {name}, whose range is not known. Annotate it "
                f"with {_CHOICE}, or name it one of {', '.join(NAMED)}."
            )
        if name in ("order", "unit") and kind != name:
            raise TypeError(f"In the claim {id}, only the {name} may have the name {name}.")
        kinds[name] = kind
    if len(named(kinds, "order")) > 1:
        raise TypeError(f"The claim {id} has two orders. All its parameters must live on one.")
    return kinds


def named(parameters: Parameters, *kinds: Kind) -> list[str]:
    return [name for name, kind in parameters.items() if kind in kinds]


def annotations_of(body: Callable[..., object]) -> dict[str, object]:
    """Each parameter's annotation. One that is text is evaluated, if it can be."""
    found = {name: x.annotation for name, x in inspect.signature(body).parameters.items()}
    for name, text in found.items():
        if isinstance(text, str):
            with suppress(Exception):
                found[name] = eval(text, getattr(inspect.unwrap(body), "__globals__", {}))
    return found


def _annotated(annotation: object) -> Kind | None:
    sequence = get_origin(annotation), get_args(annotation)
    if sequence in [(Sequence, (Pair,)), (list, (Pair,)), (tuple, (Pair, ...))]:
        return "pairs"
    return next((kind for known, kind in _ANNOTATED if annotation == known), None)


def _points(body: Callable[..., object]) -> list[str]:
    """`Point` is another name of `int`, so only the source tells the two apart."""
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(body))).body[0]
    except (OSError, TypeError, SyntaxError):
        return []
    if not isinstance(definition, ast.FunctionDef):
        return []
    return [
        x.arg
        for x in (*definition.args.args, *definition.args.kwonlyargs)
        if x.annotation and ast.unparse(x.annotation).strip("'").split(".")[-1] == "Point"
    ]
