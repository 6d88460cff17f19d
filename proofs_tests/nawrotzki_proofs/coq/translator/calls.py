"""Translate a call, once its arguments are translated: of a translated function, or a primitive."""

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from nawrotzki_proofs.coq.translator.layout import as_argument, as_operand
from nawrotzki_proofs.coq.translator.model_types import (
    NAMED,
    ModelType,
    read_annotation,
    substitute,
)
from nawrotzki_proofs.coq.translator.primitives import PRIMITIVES, Overload
from nawrotzki_proofs.coq.translator.syntax import Refused
from nawrotzki_proofs.coq.translator.terms import GallinaTerm, conditions_of, convert

# A lambda stays untranslated until the other arguments have settled the types of its parameters.
CallArgument = GallinaTerm | ast.Lambda
# Translates a lambda at a given type. It returns the function, and the function of its conditions.
LambdaTranslator = Callable[[ast.Lambda, ModelType], tuple[GallinaTerm, str]]

_ONLY_IN_OVERLOADS = ("T", "U", "E", "dict", "Places", "Masses")
_OVERLOAD_TYPES = {**NAMED, **{kind: ModelType(kind) for kind in _ONLY_IN_OVERLOADS}}


@dataclass(frozen=True)
class Callee:
    """What a caller must know about a translated function, or about the constructor of a record."""

    name: str
    parameters: Mapping[str, ModelType]
    defaults: Sequence[GallinaTerm]  # of the last parameters
    result: ModelType
    ok: str = ""  # the name of its condition, or empty if that is always true


def call_function(
    callee: Callee, arguments: Sequence[CallArgument], keywords: Sequence[str | None]
) -> GallinaTerm:
    """Translate a call of a translated function. The last arguments may be left to the defaults."""
    if keywords:
        raise Refused(f"a call of {callee.name} with keywords")
    terms = [argument for argument in arguments if isinstance(argument, GallinaTerm)]
    if len(terms) < len(arguments):
        raise Refused(f"a lambda as an argument of {callee.name}")
    missing = len(callee.parameters) - len(terms)
    if not 0 <= missing <= len(callee.defaults):
        raise Refused(f"a call of {callee.name} with {len(terms)} arguments")
    if missing > 0:
        terms += callee.defaults[-missing:]

    texts = []
    for term, parameter_type in zip(terms, callee.parameters.values(), strict=True):
        texts.append(as_argument(convert(term, parameter_type).text))
    conditions = conditions_of(terms)
    if callee.ok:
        conditions += (" ".join([callee.ok, *texts]),)
    return GallinaTerm(" ".join([callee.name, *texts]), callee.result, conditions)


def call_primitive(
    name: str,
    arguments: Sequence[CallArgument],
    keywords: Sequence[str | None],
    translate_lambda: LambdaTranslator,
) -> GallinaTerm:
    """Translate a use of a primitive. `keywords` has the names of the last arguments."""
    for overload in PRIMITIVES.get(name, []):
        if term := _try_overload(overload, arguments, keywords, translate_lambda):
            return term
    types = [str(x.type) if isinstance(x, GallinaTerm) else "lambda" for x in arguments]
    raise Refused(f"`{name}` on ({', '.join(types)})")


def _try_overload(
    overload: Overload,
    arguments: Sequence[CallArgument],
    keywords: Sequence[str | None],
    translate_lambda: LambdaTranslator,
) -> GallinaTerm | None:
    """Apply one overload, or return None if the arguments do not fit it."""
    parameter_types, parameter_keywords = _parameters_of(overload)
    if len(parameter_types) != len(arguments) or parameter_keywords != list(keywords):
        return None

    variables: dict[str, ModelType] = {}
    terms: dict[int, GallinaTerm] = {}
    for position, argument in enumerate(arguments):
        if isinstance(argument, GallinaTerm):
            try:
                terms[position] = convert(argument, parameter_types[position], variables)
            except Refused:
                return None

    lambda_ok = ""
    for position, argument in enumerate(arguments):
        wanted = substitute(parameter_types[position], variables)
        if isinstance(argument, ast.Lambda):
            terms[position], lambda_ok = translate_lambda(argument, wanted)
        elif parameter_types[position].kind == "Callable":
            raise Refused("a function other than a lambda here")

    texts = [terms[position].text for position in range(len(arguments))]
    value = _fill_value(overload.value, texts)
    conditions = conditions_of(terms.values())
    if overload.condition:
        fields = [_TemplateField(text) for text in texts]
        own = overload.condition.format(*fields, value=_TemplateField(value), lambda_ok=lambda_ok)
        conditions += (own,)
    result = read_annotation(ast.parse(overload.result, mode="eval").body, _OVERLOAD_TYPES)
    return GallinaTerm(value, substitute(result, variables), conditions)


def _parameters_of(overload: Overload) -> tuple[list[ModelType], list[str | None]]:
    """Return the types of all the parameters, and the names of those that are keywords."""
    call = ast.parse(f"f({overload.parameters})", mode="eval").body
    assert isinstance(call, ast.Call)
    annotations = [*call.args, *(keyword.value for keyword in call.keywords)]
    types = [read_annotation(annotation, _OVERLOAD_TYPES) for annotation in annotations]
    return types, [keyword.arg for keyword in call.keywords]


def _fill_value(template: str, texts: Sequence[str]) -> str:
    if template.endswith(")%nat"):
        # The whole value is read as natural numbers, so its operands need not say so again.
        texts = [text.removesuffix("%nat") for text in texts]
    return template.format(*(_TemplateField(text) for text in texts))


@dataclass(frozen=True)
class _TemplateField:
    """Gallina text that gets the parentheses which its place in a template needs."""

    text: str

    def __format__(self, place: str) -> str:
        return as_operand(self.text) if place == "op" else as_argument(self.text)
