"""The run format of schemas/run.schema.json, and a run that is logged with one step to a line."""

from collections.abc import Mapping
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import require_version
from nawrotzki.formats.jsontext import parse_sequence
from nawrotzki.reading.given import GivenRun
from nawrotzki.reading.keys import is_unused, require_keys
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.runs import read_steps

# "description" and "id" are for the writer's own use. They claim nothing, so nothing reads them.
_KEYS = ("version", "description", "id", "steps")


def is_run(document: object) -> bool:
    """Whether a document has steps and no verdict. With a verdict it is an answer."""
    if not isinstance(document, Mapping):
        return False
    return "steps" in document and is_unused(document.get("dominated"))


def read_run(labels: Labels, run: Any) -> GivenRun:
    """Read a parsed run file, or bare steps in any container."""
    if not is_run(run):
        return read_steps(labels, run)
    require_version(run, "The run")
    require_keys(run, "The run", _KEYS, required=["steps"])
    # Some languages write an empty list as null.
    return read_steps(labels, [] if run["steps"] is None else run["steps"])


def parse_document_or_log(data: bytes) -> Any:
    """Parse one JSON document. A log in JSON Lines becomes the document of the run that it logs."""
    values = parse_sequence(data)
    first = values[0].value
    if len(values) == 1 and not _is_step(first):
        if isinstance(first, list):
            raise InvalidInput(
                'It is a bare list, which could be a coupling or a run. Write {"dominated": true, '
                '"coupling": [...]} or {"steps": [...]}, or log one step to a line.'
            )
        return first
    for line, value in values:
        if not _is_step(value):
            raise InvalidInput(
                "It holds several JSON values, so it is read as a log with one step to a line. "
                f"But line {line:,} is not a step, [from, to, mass]."
            )
    return {"steps": [value for _, value in values]}


def _is_step(value: object) -> bool:
    if isinstance(value, dict):
        return "pair" in value and "dominated" not in value and "steps" not in value
    # A list of three rows is no step, because a mass is never a list.
    return isinstance(value, list) and len(value) == 3 and not isinstance(value[2], list | dict)
