"""Read and write a run: the format of schemas/run.schema.json, or its steps in any container."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import as_labels, is_unused, require_keys, require_version
from nawrotzki.model.listings import row_of, titles_of
from nawrotzki.model.order import Labels
from nawrotzki.model.titles import roles
from nawrotzki.reading.containers import container
from nawrotzki.reading.rationals import read_numbers
from nawrotzki.reading.values import Column, items_of
from nawrotzki.support import limits
from nawrotzki_contracts import Pair


@dataclass(frozen=True)
class GivenRun:
    """Step i moves masses[i] / unit along pairs[i]."""

    pairs: list[Pair]
    masses: list[int]
    unit: int


def is_run(document: object) -> bool:
    """An answer may have steps too, but it has a verdict."""
    keys = document if isinstance(document, Mapping) else {}
    return "steps" in keys and is_unused(keys.get("dominated"))


def read_run(labels: Labels, steps: Any) -> GivenRun:
    if is_run(steps):
        require_version(steps, "The run")
        require_keys(steps, "The run", ("version", "description", "id", "steps"), ["steps"])
        steps = [] if steps["steps"] is None else steps["steps"]
    value = container(steps, "steps")
    if isinstance(value, Column) and value.kind in ("mapping", "set", "nodes"):
        raise InvalidInput("steps must be a list of [from, to, mass], in the order of the run.")
    rows, places = items_of(value, "steps"), roles(titles_of(value))
    limits.at_most(len(rows), limits.PAIRS, "The number of steps")
    wanted = "a list of three, [from, to, mass]", None if places else 3
    rows = [row_of(row, f"steps[{i}]", *wanted) for i, row in enumerate(rows)]
    lower, upper, masses = ([row[i] for row in rows] for i in places or range(3))
    ends = zip(as_labels(labels, lower, "steps"), as_labels(labels, upper, "steps"), strict=True)
    pairs = labels.numbered(list(ends), "steps")
    parts = read_numbers(masses, lambda i: f"The mass of steps[{i}]", 4 * limits.TOTAL_DIGITS)
    return GivenRun(pairs, *parts)
