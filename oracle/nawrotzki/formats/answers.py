"""Read an answer, in any of the forms that people give one, without judging it."""

from collections.abc import Iterator, Mapping, Set
from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.couplings import is_nested, read_matrix
from nawrotzki.formats.fields import is_unused, require_keys, require_list, require_version
from nawrotzki.formats.witnesses import read_refusal, witness_in
from nawrotzki.model.answers import Answer
from nawrotzki.model.containers import as_list, is_array
from nawrotzki.model.order import Labels
from nawrotzki.model.rationals import whole
from nawrotzki.model.results import Verdict
from nawrotzki.support.text import quoted

__all__ = ["read_answer", "read_answer_document", "read_matrix"]

_KEYS = ("version", "description", "id", "dominated", "coupling", "upset", "gap", "steps")


def read_answer(labels: Labels, answer: Any) -> Answer:
    if isinstance(answer, Verdict):
        answer = answer.coupling if answer else answer.witness
    if isinstance(answer, NotDominated):
        return read_refusal(labels, _points(labels, answer.upset), answer.gap)
    if isinstance(answer, Set):
        return read_refusal(labels, answer, None)
    if isinstance(answer, Iterator):
        answer = list(answer)
    if (upset := witness_in(labels, answer)) is not None:
        return read_refusal(labels, upset, None)
    keyed = isinstance(answer, Mapping) and isinstance(next(iter(answer), None), str)
    if keyed and not is_nested(answer):
        return read_answer_document(labels, answer)
    return read_matrix(labels, answer)


def read_answer_document(labels: Labels, document: Any) -> Answer:
    """An answer in the format of schemas/answer.schema.json."""
    require_version(document, "The answer")
    require_keys(document, "The answer", _KEYS, required=["dominated"])
    dominated = document["dominated"]
    if not isinstance(dominated, bool):
        raise InvalidInput(f'"dominated" must be true or false, not {quoted(dominated)}.')
    needed, excluded = ("coupling", ("upset", "gap")) if dominated else ("upset", ("coupling",))
    says = f'The answer says "dominated": {str(dominated).lower()}'
    if document.get(needed) is None:
        raise InvalidInput(f'{says}, so it needs its evidence under "{needed}".')
    for key in excluded:
        value = whole(document.get(key))
        if not is_unused(value) and not (key == "gap" and type(value) is int and value == 0):
            raise InvalidInput(f'{says}, so it cannot have "{key}".')
    if dominated:
        return read_matrix(labels, document["coupling"])
    upset, gap = document["upset"], document.get("gap")
    if not isinstance(upset, Set | tuple) and not is_array(upset):
        require_list(upset, "upset")
    return read_refusal(labels, _points(labels, upset), None if is_unused(gap) else gap)


def _points(labels: Labels, upset: Any) -> list[Any]:
    """Only an array may be a mask here, since the answer format has none."""
    found = witness_in(labels, upset) if is_array(upset) else None
    return as_list(upset, "upset") if found is None else found
