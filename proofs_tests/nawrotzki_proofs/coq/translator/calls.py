"""Calls of a translated function, and of a primitive."""

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from nawrotzki_proofs.coq.translator.primitives import PRIMITIVES
from nawrotzki_proofs.coq.translator.terms import (
    NAMED,
    Refused,
    Term,
    Type,
    annotation,
    atom,
    convert,
    filled,
    needs,
    operand,
)

_ROW_TYPES = {**NAMED, **{kind: Type(kind) for kind in ("T", "U", "E", "dict", "Places", "Masses")}}


@dataclass(frozen=True)
class Callee:
    """A translated function or record. `ok` names its condition, unless that is always true."""

    name: str
    parameters: Mapping[str, Type]
    defaults: Sequence[Term]
    result: Type
    ok: str = ""


class _Argument(str):
    def __format__(self, spec: str) -> str:
        return operand(str(self)) if spec else atom(str(self))


def call(callee: Callee, given: list[Term | ast.Lambda], keywords: list[str | None]) -> Term:
    terms = [x for x in given if isinstance(x, Term)]
    missing = len(callee.parameters) - len(given)
    if keywords or len(terms) < len(given) or not 0 <= missing <= len(callee.defaults):
        raise Refused(f"these arguments of {callee.name}")
    terms += callee.defaults[len(callee.defaults) - missing :]
    texts = [
        atom(convert(x, t).text) for x, t in zip(terms, callee.parameters.values(), strict=True)
    ]
    own = (" ".join([callee.ok, *texts]),) if callee.ok else ()
    return Term(" ".join([callee.name, *texts]), callee.result, needs(terms) + own)


def primitive(
    key: object,
    given: Sequence[Term | ast.Lambda],
    keywords: Sequence[str | None],
    read_lambda: Callable[[ast.Lambda, Type], tuple[Term, str]],
) -> Term:
    """By the first of its rows that fits."""
    for parameters, result, value, *condition in (
        PRIMITIVES.get(key, []) if callable(key) or isinstance(key, str) else []
    ):
        row = ast.parse(f"f({parameters})", mode="eval").body
        assert isinstance(row, ast.Call)
        wanted = [annotation(x, _ROW_TYPES) for x in [*row.args, *(k.value for k in row.keywords)]]
        if len(wanted) != len(given) or [k.arg for k in row.keywords] != list(keywords):
            continue
        bound: dict[str, Type] = {}
        try:
            terms = {
                i: convert(x, wanted[i], bound) for i, x in enumerate(given) if isinstance(x, Term)
            }
        except Refused:
            continue
        safe = ""
        for i, x in enumerate(given):
            if isinstance(x, ast.Lambda):
                terms[i], safe = read_lambda(x, filled(wanted[i], bound))
            elif wanted[i].kind == "Callable":
                raise Refused("a function other than a lambda here")
        texts = [_Argument(terms[i].text) for i in range(len(given))]
        bare = [_Argument(text.removesuffix("%nat")) for text in texts]
        text = value.format(*(bare if value.endswith(")%nat") else texts))
        own = [c.format(*texts, it=_Argument(text), safe=safe) for c in condition if c]
        kind = filled(annotation(ast.parse(result, mode="eval").body, _ROW_TYPES), bound)
        return Term(text, kind, (*needs(terms.values()), *own))
    types = ", ".join(str(x.type) if isinstance(x, Term) else "lambda" for x in given)
    raise Refused(f"{getattr(key, '__name__', key)} on ({types})")
