"""Read an answer, in any of the forms that people give one, without judging it."""

from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.couplings import is_nested, read_matrix
from nawrotzki.formats.fields import is_unused, require_keys, require_list, require_version
from nawrotzki.formats.witnesses import read_refusal, witness_in
from nawrotzki.model.answers import Answer
from nawrotzki.model.order import Labels
from nawrotzki.model.results import Verdict
from nawrotzki.reading.containers import container, is_container
from nawrotzki.reading.numbers import truth
from nawrotzki.reading.rationals import whole
from nawrotzki.reading.scalars import spelt_by
from nawrotzki.reading.values import Column, items_of
from nawrotzki.support.text import quoted

__all__ = ["read_answer", "read_answer_document", "read_matrix"]

_KEYS = ("version", "description", "id", "dominated", "coupling", "upset", "gap", "steps")


def read_answer(labels: Labels, answer: Any) -> Answer:
    if isinstance(answer, Verdict):
        answer = answer.coupling if answer else answer.witness
    if isinstance(answer, NotDominated):
        return read_refusal(labels, _points(labels, answer.upset), answer.gap)
    value = container(answer, "The answer")
    if (upset := witness_in(labels, value)) is not None:
        return read_refusal(labels, upset, None)
    if isinstance(value, Column) and value.kind == "mapping" and not is_nested(value):
        keys = value.axis.labels or [None]
        if isinstance(keys[0], str) and not isinstance(spelt_by(keys[0]), tuple):
            return read_answer_document(labels, dict(zip(keys, value.cells, strict=True)))
    try:
        return read_matrix(labels, value)
    except InvalidInput as error:
        said = "(The answer was read as a coupling. A witness is a set, list or mask of points.)"
        raise type(error)(f"{error} {said}") from error.__cause__


def read_answer_document(labels: Labels, document: Any) -> Answer:
    """An answer in the format of schemas/answer.schema.json."""
    require_version(document, "The answer")
    require_keys(document, "The answer", _KEYS, required=["dominated"])
    if (dominated := truth(said := document["dominated"])) is None:
        raise InvalidInput(f'"dominated" must be true or false, not {quoted(said)}.')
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
    if isinstance(upset, dict) or not is_container(upset):
        require_list(upset, "upset")
    return read_refusal(labels, _points(labels, upset), None if is_unused(gap) else gap)


def _points(labels: Labels, upset: Any) -> list[Any]:
    """A list is no mask here, since the answer format has none."""
    if isinstance(upset, list | tuple):
        return list(upset)
    found = witness_in(labels, value := container(upset, "upset"))
    return items_of(value, "upset") if found is None else found
