"""What several test files share."""

import json
import sys
from importlib.resources import files
from itertools import pairwise
from pathlib import Path

from nawrotzki_contracts import FiniteOrder, Matrix, Measure

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PROGRAM = [sys.executable, "-m", "nawrotzki"]

THREE = {
    "points": ["low", "mid", "high"],
    "order": [["low", "mid"], ["mid", "high"]],
    "mu": ["1/2", "1/2", "0"],
    "nu": ["0", "1/4", "3/4"],
}
THREE_COUPLING = [["low", "high", "1/2"], ["mid", "mid", "1/4"], ["mid", "high", "1/4"]]


def chain(size):
    return FiniteOrder(size, pairwise(range(size)))


def measure(*masses):
    return Measure(masses)


def dense(*rows):
    return Matrix(len(rows), {(n, m): x for n, row in enumerate(rows) for m, x in enumerate(row)})


def fits(schema, document):
    import jsonschema

    text = files("nawrotzki").joinpath(f"schemas/{schema}.schema.json").read_text()
    return jsonschema.Draft202012Validator(json.loads(text)).is_valid(document)
