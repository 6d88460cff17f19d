"""The answer format of schemas/answer.schema.json, and the Python objects that stand for it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.fields import require_list, require_version
from nawrotzki.model.results import Verdict
from nawrotzki.reading.containers import is_container, recognise
from nawrotzki.reading.given import Answer, GivenRefusal
from nawrotzki.reading.keys import is_unused, require_keys
from nawrotzki.reading.labels import Labels, parsed_key
from nawrotzki.reading.matrices import is_mapping_of_rows, read_matrix
from nawrotzki.reading.numbers import truth_value
from nawrotzki.reading.rationals import integer_if_whole, read_number
from nawrotzki.reading.runs import read_steps
from nawrotzki.reading.values import Column, PlainValue, items_of
from nawrotzki.reading.witnesses import read_point_set, witness_in
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Mass, Points

# "description" and "id" are for the writer's own use. They claim nothing, so nothing reads them.
_KEYS = ("version", "description", "id", "dominated", "coupling", "upset", "gap", "steps")


def read_answer(labels: Labels, answer: object) -> Answer:
    """Read a coupling, a witness, a `Verdict`, a `NotDominated` or a parsed answer file."""
    if isinstance(answer, Verdict):
        if answer.coupling is not None and answer.witness is not None:
            raise InvalidInput("The Verdict holds both a coupling and a witness. Keep one.")
        answer = answer.coupling if answer else answer.witness
    if isinstance(answer, NotDominated):
        return GivenRefusal(
            _read_upset(labels, answer.upset),
            gap=read_number(answer.gap, "gap"),
            mu_mass=read_number(answer.mu_mass, "mu_mass"),
            nu_mass=read_number(answer.nu_mass, "nu_mass"),
        )
    value = recognise(answer, "The answer")
    witness = witness_in(labels, value)
    if witness is not None:
        return GivenRefusal(read_point_set(labels, witness, "upset"))
    document = _as_document(value)
    if document is not None:
        return read_answer_document(labels, document)
    try:
        return read_matrix(labels, value)
    except InvalidInput as error:
        reading = "(The answer was read as a coupling. A witness is a set, list or mask of points.)"
        raise type(error)(f"{error} {reading}") from error.__cause__


def _as_document(value: PlainValue) -> dict[Any, Any] | None:
    """Return a mapping as a dict if its keys are words, and not pairs of points or rows."""
    if not isinstance(value, Column) or value.kind != "mapping" or is_mapping_of_rows(value):
        return None
    keys = value.axis.labels
    if keys and isinstance(keys[0], str) and not isinstance(parsed_key(keys[0]), tuple):
        return dict(zip(keys, value.cells, strict=True))
    return None


def read_answer_document(labels: Labels, document: Any) -> Answer:
    """Read a parsed answer file, with the steps that it says led to its answer."""
    require_version(document, "The answer")
    require_keys(document, "The answer", _KEYS, required=["dominated"])
    dominated = truth_value(document["dominated"])
    if dominated is None:
        stated = quoted(document["dominated"])
        raise InvalidInput(f'"dominated" must be true or false, not {stated}.')
    _require_matching_evidence(document, dominated)
    answer: Answer
    if dominated:
        answer = read_matrix(labels, document["coupling"])
    else:
        if isinstance(document["upset"], dict) or not is_container(document["upset"]):
            require_list(document["upset"], "upset")
        answer = GivenRefusal(_read_upset(labels, document["upset"]), _stated_gap(document))
    if is_unused(document.get("steps")):
        return answer
    return replace(answer, run=read_steps(labels, document["steps"]))


def _require_matching_evidence(document: Mapping[str, Any], dominated: bool) -> None:
    """Refuse an answer that lacks the evidence for its verdict, or has that for the opposite."""
    says = f'The answer says "dominated": {str(dominated).lower()}'
    needed = "coupling" if dominated else "upset"
    if document.get(needed) is None:
        raise InvalidInput(f'{says}, so it needs its evidence under "{needed}".')
    excluded = ("upset", "gap") if dominated else ("coupling",)
    for key in excluded:
        value = integer_if_whole(document.get(key))
        # A struct writes 0 for a number that it does not use, and no gap is indeed above 0.
        is_zero_gap = key == "gap" and type(value) is int and value == 0
        if not is_unused(value) and not is_zero_gap:
            raise InvalidInput(f'{says}, so it cannot have "{key}".')


def _stated_gap(document: Mapping[str, Any]) -> Mass | None:
    gap = document.get("gap")
    return None if is_unused(gap) else read_number(gap, "gap")


def _read_upset(labels: Labels, upset: object) -> Points:
    """Read a value that is known to be a witness. A list is never a mask here."""
    if isinstance(upset, list | tuple):
        return read_point_set(labels, upset, "upset")
    value = recognise(upset, "upset")
    points = witness_in(labels, value)
    return read_point_set(labels, items_of(value, "upset") if points is None else points, "upset")
