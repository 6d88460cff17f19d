"""`nawrotzki vectors`."""

import json
from argparse import Namespace
from importlib.resources import files as package_files
from pathlib import Path

from nawrotzki.cli.output import YES, say, say_json
from nawrotzki.conformance.cases.shaped_vectors import vectors_of
from nawrotzki.conformance.cases.trials import trials
from nawrotzki.conformance.cases.vectors import Vector
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps
from nawrotzki.support.text import printable
from nawrotzki.support.version import __version__


def run(arguments: Namespace) -> int:
    vectors = vectors_of(arguments.shape)
    folder, index = Path(arguments.folder), _index(vectors)
    _require_ours(folder)
    for schema in package_files("nawrotzki").joinpath("schemas").iterdir():
        files.write(folder / "schemas" / schema.name, schema.read_bytes(), make_folder=True)
    for entry, vector in zip(index["vectors"], vectors.values(), strict=True):
        files.write(folder / entry["file"], f"{dumps(_document(vector))}\n", make_folder=True)
    # The index comes last, so that it never lists a file that is not there.
    files.write(folder / "index.json", f"{json.dumps(index, indent=1)}\n")
    if arguments.json:
        say_json(index)
    else:
        where = printable(str(folder))
        say(f"Wrote {len(vectors)} vectors, their index and the schemas to {where}.")
    return YES


def _require_ours(folder: Path) -> None:
    """An earlier export is replaced, but no other index."""
    path = folder / "index.json"
    if path.is_file() and b'"generator": "nawrotzki' not in path.read_bytes()[:200]:
        raise InvalidInput(f"{path} is not from an earlier export. Choose another folder.")


def _index(vectors: dict[str, Vector]) -> Document:
    return {
        "version": VERSION,
        "generator": f"nawrotzki {__version__}",
        "vectors": [
            {"name": name, "op": x.op, "catches": x.catches, "file": f"vectors/{name}.json"}
            for name, x in vectors.items()
        ],
    }


def _document(vector: Vector) -> Document:
    return {
        "version": VERSION,
        "name": vector.name,
        "catches": vector.catches,
        "cases": [
            {"request": trial.request, "expected": trial.right}
            for trial in trials(vector.op, vector.instance)
        ],
    }
