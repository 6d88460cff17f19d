"""Read a claim's signature, to find the kind of each parameter.

An annotation is understood or refused. Only a parameter without one gets its kind from its name.
`Any` and `object` count as no annotation.
"""

import ast
import builtins
import inspect
import linecache
import re
import sys
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any, get_args, get_origin

import nawrotzki_contracts
from nawrotzki_contracts import FiniteOrder, Mass, Pair, Point
from nawrotzki_proofs.language.kinds import KIND_BY_NAME, KINDS, Kind, names_of_kind

_SPELLINGS = ["FiniteOrder", *(values.spelling for values in KINDS.values() if values.spelling)]
_ANNOTATE_IT = f"Annotate it with {', '.join(_SPELLINGS[:-1])} or {_SPELLINGS[-1]}"

# The names that an annotation may use even if they are only text, because nothing imported them.
_OUR_TYPES: dict[str, object] = {
    **{values.spelling: values.annotations[0] for values in KINDS.values() if values.annotations},
    "FiniteOrder": FiniteOrder,
    "Point": Point,
    "Pair": Pair,
    "Sequence": Sequence,
    "Any": Any,
    "nawrotzki_contracts": nawrotzki_contracts,
}
# If an annotation needs an import from one of these that has not run, it is safe to run it.
_SAFE_MODULES = ("nawrotzki_contracts", "nawrotzki_proofs", "collections", "fractions", "typing")


@dataclass(frozen=True)
class ClaimParameter:
    """What the signature of a claim says about one parameter."""

    kind: Kind
    container: type[list[Pair]] | type[tuple[Pair, ...]] | None = None  # if a sequence names one
    # The annotation says `int`, and is read more narrowly: `n: int` as a point, `k: int` as an
    # integer from 1, and `tuple[int, int]` as a pair of points. Hypothesis checks that reading.
    narrowed: bool = False


def read_signature(claim_id: str, body: Callable[..., object]) -> dict[str, ClaimParameter]:
    """Describe each parameter of a claim. Raise `TypeError` for one whose range is not clear."""
    found = {}
    for name, parameter in _signature(body).parameters.items():
        try:
            found[name] = _read_parameter(parameter, inspect.unwrap(body))
        except TypeError as error:
            raise TypeError(f"The claim {claim_id} has the parameter {name}, {error}.") from None
    kinds = {name: parameter.kind for name, parameter in found.items()}
    if len(names_of_kind(kinds, "order")) > 1:
        raise TypeError(f"The claim {claim_id} has two orders. Its parameters must share one.")
    return found


def _signature(body: Callable[..., object]) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        # Since 3.14 an annotation is evaluated only now, when a name in it may not exist.
        try:
            return inspect.signature(body)
        except NameError:
            return inspect.signature(body, annotation_format=Format.STRING)
    return inspect.signature(body)


def _read_parameter(parameter: inspect.Parameter, body: Callable[..., object]) -> ClaimParameter:
    """The message of a `TypeError` from here continues a sentence that names the parameter."""
    name = parameter.name
    if parameter.kind not in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
        raise TypeError("which cannot be passed by its name. Remove the `*`, `**` or `/`")
    # The reference's functions have `unit=1` too, and 1 is one of the units that are tried.
    if parameter.default is not parameter.empty and (name, parameter.default) != ("unit", 1):
        raise TypeError(
            "whose default would be ignored, since a claim is about all values of its parameters. "
            "Remove the default, or make the value a constant outside the signature"
        )
    annotation = _evaluated(parameter.annotation, body)
    if any(annotation is blank for blank in (parameter.empty, Any, object)):
        if name not in KIND_BY_NAME:
            names = ", ".join(KIND_BY_NAME)
            raise TypeError(f"whose range is not known. {_ANNOTATE_IT}, or name it one of {names}")
        return ClaimParameter(KIND_BY_NAME[name])
    if name == "unit" and annotation in (Mass, int, Fraction):
        return ClaimParameter("unit")

    kind = _kind_of(annotation)
    if name in ("order", "unit") and kind != name:
        raise TypeError(f"but only the {name} may have that name")
    spelling = _spelling(parameter, body)
    if annotation is int:
        return _integer_parameter(name, spelling)
    is_made_of_points = kind in ("pair", "points", "pairs")
    says_int = spelling is None or re.search(r"\bint\b", spelling) is not None
    origin = get_origin(annotation)
    container = origin if kind == "pairs" and origin in (list, tuple) else None
    return ClaimParameter(kind, container, narrowed=is_made_of_points and says_int)


def _integer_parameter(name: str, spelling: str | None) -> ClaimParameter:
    """`Point` is another name for `int`, so only the annotation's text tells the two apart."""
    if spelling is not None and spelling.rpartition(".")[2] == "Point":
        return ClaimParameter("point")
    if KIND_BY_NAME.get(name) in ("point", "positive"):
        return ClaimParameter(KIND_BY_NAME[name], narrowed=True)
    if spelling is None:
        raise TypeError(
            "whose source cannot be read, so `Point` cannot be told from `int`. Put the "
            "annotation in quotes"
        )
    return ClaimParameter("natural")


def _kind_of(annotation: object) -> Kind:
    if annotation is FiniteOrder:
        return "order"
    for kind, values in KINDS.items():
        if any(_is_same_type(annotation, known) for known in values.annotations):
            return kind
    shown = inspect.formatannotation(annotation)
    raise TypeError(f"whose annotation {shown} has no known range. {_ANNOTATE_IT}")


def _is_same_type(first: object, second: object) -> bool:
    """Compare two annotations, and take `typing.List[Pair]` for `list[Pair]`."""
    if first == second:
        return True
    same_origin = get_origin(first) is not None and get_origin(first) is get_origin(second)
    return same_origin and get_args(first) == get_args(second)


def _evaluated(annotation: object, body: Callable[..., object]) -> object:
    """Evaluate an annotation that is text, as it is under `from __future__ import annotations`."""
    for _ in range(2):  # With that import, an annotation in quotes is text within text.
        if isinstance(annotation, str):
            try:
                annotation = eval(annotation, {}, _AnnotationNames(body))
            except Exception as error:
                raise TypeError(
                    f"whose annotation {annotation} cannot be evaluated ({error}). {_ANNOTATE_IT}"
                ) from None
    return annotation


class _AnnotationNames(dict[str, object]):
    """The names that an annotation of `body` can use, with those that exist only for mypy."""

    def __init__(self, body: Callable[..., object]) -> None:
        module_names = getattr(body, "__globals__", {})
        super().__init__(vars(builtins) | module_names)
        file = body.__code__.co_filename if inspect.isfunction(body) else ""
        self._source = "".join(linecache.getlines(file))

    def __missing__(self, name: str) -> object:
        """Follow the file's own import of the name. If the file has none, try our type names."""
        for node in ast.walk(ast.parse(self._source)):
            match node:
                case ast.Import(aliases) | ast.ImportFrom(_, aliases):
                    for alias in aliases:
                        if (alias.asname or alias.name) == name:
                            return _imported(node, alias)
                case ast.Name(bound, ast.Store()) | ast.ClassDef(bound) if bound == name:
                    raise NameError(f"the file's own {name} does not exist at run time")
        if name not in _OUR_TYPES:
            raise NameError(f"{name} is not defined")
        return _OUR_TYPES[name]


def _imported(statement: ast.Import | ast.ImportFrom, alias: ast.alias) -> object:
    if isinstance(statement, ast.Import):
        module = alias.name
    else:
        module = "." * statement.level + (statement.module or "")
    if module.partition(".")[0] not in _SAFE_MODULES:
        raise NameError(f"{alias.name} comes from {module}, which is not imported at run time")
    imported = import_module(module)
    return imported if isinstance(statement, ast.Import) else getattr(imported, alias.name)


def _spelling(parameter: inspect.Parameter, body: Callable[..., object]) -> str | None:
    """Give the text of a parameter's annotation, or None if its source cannot be found."""
    if isinstance(parameter.annotation, str):
        return parameter.annotation.strip("'\"")
    try:
        # The `if` lets an indented definition parse, whatever its strings are indented by.
        tree = ast.parse("if True:\n" + textwrap.indent(inspect.getsource(body), " "))
    except (OSError, TypeError, SyntaxError):
        return None  # The caller refuses the parameter if it needs the text.
    for node in ast.walk(tree):
        if isinstance(node, ast.arg) and node.arg == parameter.name and node.annotation:
            return ast.unparse(node.annotation)
    return None
