"""`nawrotzki vectors`: export the named vectors and the schemas, for a CI with no Python."""

import json
from argparse import Namespace
from collections.abc import Iterable
from importlib.resources import files as package_files
from pathlib import Path

from nawrotzki.cli.output import YES, say, say_json
from nawrotzki.conformance.cases.shapes import Shape
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.cases.vectors import Vector, vectors_of
from nawrotzki.conformance.operations import OPERATIONS, vector_trials
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps
from nawrotzki.support.text import printable
from nawrotzki.support.version import __version__


def run(arguments: Namespace) -> int:
    """Write the export, and return the exit code."""
    folder = Path(arguments.folder)
    _require_no_other_index(folder)
    for schema in package_files("nawrotzki").joinpath("schemas").iterdir():
        files.write(folder / "schemas" / schema.name, schema.read_bytes(), make_folder=True)
    vectors = vectors_of(arguments.shape).values()
    for vector in vectors:
        content = f"{dumps(_vector_document(vector, arguments.shape))}\n"
        files.write(folder / _file_of(vector), content, make_folder=True)
    # The index comes last, so that it never lists a file that is not there.
    index = _index(vectors)
    files.write(folder / "index.json", f"{json.dumps(index, indent=1)}\n")
    if arguments.json:
        say_json(index)
    else:
        where = printable(str(folder))
        say(f"Wrote {len(vectors)} vectors, their index and the schemas to {where}.")
    return YES


def _require_no_other_index(folder: Path) -> None:
    """Refuse to overwrite an index.json that does not come from an earlier export."""
    path = folder / "index.json"
    if path.is_file() and b'"generator": "nawrotzki' not in path.read_bytes()[:200]:
        raise InvalidInput(f"{path} is not from an earlier export. Choose another folder.")


def _file_of(vector: Vector) -> str:
    return f"vectors/{vector.name}.json"


def _index(vectors: Iterable[Vector]) -> Document:
    entries = [
        {"name": vector.name, "op": vector.op, "catches": vector.catches, "file": _file_of(vector)}
        for vector in vectors
    ]
    return {"version": VERSION, "generator": f"nawrotzki {__version__}", "vectors": entries}


def _vector_document(vector: Vector, shape: Shape) -> Document:
    cases = [_case(trial, vector, shape) for trial in vector_trials(vector.op, vector)]
    return {"version": VERSION, "name": vector.name, "catches": vector.catches, "cases": cases}


def _case(trial: Trial, vector: Vector, shape: Shape) -> Document:
    operation = OPERATIONS[vector.op]
    case: Document = {"request": trial.request, "expected": operation.expected_reply(trial)}
    continuations = operation.continuations(trial, shape)
    if continuations and vector.released_cases is None:  # A released case stays as it was.
        case["continuations"] = [
            {"instance": whole.instance.message(), "limit": whole.instance.triples(whole.limit)}
            for whole in continuations
        ]
    return case
