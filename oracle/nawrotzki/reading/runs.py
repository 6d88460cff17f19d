"""Read the steps of a run. A step is (from, to, mass), or an object as `couple --trace` writes."""

from collections.abc import Mapping, Sequence
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import as_row, recognise
from nawrotzki.reading.given import TERM_NAMES, GivenRun, StepDetails, TermName
from nawrotzki.reading.keys import is_unused, require_keys
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.pairs import as_pair, number_columns
from nawrotzki.reading.rationals import read_number, read_numbers
from nawrotzki.reading.titles import TripleColumns, triple_columns
from nawrotzki.reading.values import Column, items_of, titles_of
from nawrotzki.reading.witnesses import read_point_set
from nawrotzki.support import limits
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Pair, Points

_DETAIL_KEYS = (*TERM_NAMES, "binding", "minimiser", "left_S")
_TRIPLE = "a list of three, [from, to, mass]"


def read_steps(labels: Labels, steps: object) -> GivenRun:
    """Read the steps of a run from any container that keeps their order."""
    value = recognise(steps, "steps")
    if isinstance(value, Column) and value.kind in ("mapping", "set", "nodes"):
        raise InvalidInput("steps must be a list of [from, to, mass], in the order of the run.")
    rows = items_of(value, "steps")
    limits.at_most(len(rows), limits.PAIRS, "The number of steps")
    titles = titles_of(value)
    columns = triple_columns(titles)
    triples: list[Sequence[Any]] = []
    details: dict[int, StepDetails] = {}
    for i, row in enumerate(rows):
        place = f"steps[{i}]"
        fields: Mapping[Any, Any] = {}
        if isinstance(row, Mapping):
            fields = row
            triples.append(_triple_of_object(row, place))
        elif columns is None:
            triples.append(as_row(row, place, _TRIPLE, 3))
        else:
            fields = _further_columns(row, titles, columns)
            triples.append([row[position] for position in columns])
        if fields and any(_is_stated(fields.get(key)) for key in _DETAIL_KEYS):
            details[i] = _read_details(labels, fields, place)
    lower = [triple[0] for triple in triples]
    upper = [triple[1] for triple in triples]
    masses = [triple[2] for triple in triples]
    pairs = number_columns(labels, lower, upper, "steps")
    numerators, unit = read_numbers(
        masses, lambda i: f"The mass of steps[{i}]", limits.ANSWER_DIGITS
    )
    return GivenRun(pairs, numerators, unit, details)


def _triple_of_object(step: Mapping[Any, Any], place: str) -> Sequence[Any]:
    if "pair" not in step:
        raise InvalidInput(f'{place} must be {_TRIPLE}, or an object with "pair" and "alpha".')
    require_keys(step, place, ("pair", "alpha", *_DETAIL_KEYS), required=["alpha"])
    return [*as_pair(step["pair"], f'"pair" in {place}'), step["alpha"]]


def _further_columns(row: Any, titles: list[Any], columns: TripleColumns) -> dict[Any, Any]:
    """Return the cells of a frame's row by title, apart from the three that make the step."""
    return {title: row[i] for i, title in enumerate(titles) if i not in columns}


def _read_details(labels: Labels, fields: Mapping[Any, Any], step: str) -> StepDetails:
    """Read what a step of a trace claims. A list that is present is a claim, even if empty."""
    terms = {
        term: read_number(fields[term], f'"{term}" in {step}')
        for term in TERM_NAMES
        if not is_unused(fields.get(term))
    }
    binding: frozenset[TermName] | None = None
    minimiser: Points | None = None
    left_S: frozenset[Pair] | None = None
    if _is_stated(fields.get("binding")):
        binding = _read_binding(fields["binding"], f'"binding" in {step}')
    if _is_stated(fields.get("minimiser")):
        place = f'"minimiser" in {step}'
        minimiser = read_point_set(labels, as_row(fields["minimiser"], place, "a list"), place)
    if _is_stated(fields.get("left_S")):
        left_S = _read_pair_set(labels, fields["left_S"], f'"left_S" in {step}')
    return StepDetails(terms, binding, minimiser, left_S)


def _is_stated(value: object) -> bool:
    """Whether a detail claims something. Unlike elsewhere, an empty list does."""
    return isinstance(value, list) or not is_unused(value)


def _read_binding(given: object, place: str) -> frozenset[TermName]:
    names = as_row(given, place, "a list of the names of terms")
    for name in names:
        if not isinstance(name, str) or name not in TERM_NAMES:
            raise InvalidInput(
                f'{place} holds {quoted(name)}. The terms are "excess", "deficit" and "infimum".'
            )
    return frozenset(names)


def _read_pair_set(labels: Labels, given: object, place: str) -> frozenset[Pair]:
    rows = as_row(given, place, "a list of pairs")
    pairs = [as_pair(row, f"Each item of {place}") for row in rows]
    lower = [pair[0] for pair in pairs]
    upper = [pair[1] for pair in pairs]
    return frozenset(number_columns(labels, lower, upper, place))
