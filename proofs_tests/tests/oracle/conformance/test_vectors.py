import hashlib
import json
from pathlib import Path

import pytest

from nawrotzki.conformance.cases.shaped_vectors import vectors_of
from nawrotzki.conformance.cases.shapes import SHAPES
from support import fits


@pytest.mark.parametrize("shape", SHAPES)
def test_the_export_fits_its_schemas_and_keeps_each_released_vector(cli, tmp_path, shape):
    assert cli("vectors", "suite", "--shape", shape).code == 0
    index = json.loads((tmp_path / "suite/index.json").read_text())
    assert fits("index", index)
    assert (tmp_path / "suite/schemas/instance.schema.json").is_file()
    digests = {}
    for entry in index["vectors"]:
        vector = json.loads((tmp_path / "suite" / entry["file"]).read_text())
        assert fits("vector", vector)
        for case in vector["cases"][:3]:
            assert fits("request", case["request"])
            assert fits("reply", {"id": 1} | case["expected"])
        # The wording of an error may change.
        kept = [(x["request"], "error" in x["expected"] or x["expected"]) for x in vector["cases"]]
        digests[entry["name"]] = hashlib.sha256(json.dumps(kept).encode()).hexdigest()[:12]
    stored = json.loads(Path(__file__).with_name("vector-digests.json").read_text())
    assert digests == {
        name: x for name, x in stored.items() if (name.rpartition(".")[0] or "any") == shape
    }


def test_the_export_replaces_no_other_index(cli, file, tmp_path):
    index = file("{}", "index.json")
    assert cli("vectors", tmp_path).code == 2
    assert index.read_text() == "{}"
    assert [cli("vectors", "suite", "--shape", "chain").code for _ in range(2)] == [0, 0]


def test_each_vector_says_what_it_catches():
    for shape in SHAPES:
        assert all(x.catches and x.name == name for name, x in vectors_of(shape).items())
