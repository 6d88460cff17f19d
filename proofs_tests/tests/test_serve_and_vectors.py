import hashlib
import json
from pathlib import Path

from nawrotzki import limits
from nawrotzki.conformance.vectors import vectors
from support import THREE, THREE_COUPLING, fits


def served(cli, *lines):
    data = b"".join(
        (x if isinstance(x, bytes) else json.dumps(x).encode()) + b"\r\n" for x in lines
    )
    ran = cli("serve", stdin=data)
    assert ran.code == 0
    return [json.loads(line) for line in ran.out.splitlines()]


def test_a_bad_line_gets_an_error_and_the_server_goes_on(cli, monkeypatch):
    monkeypatch.setattr(limits, "REPLY_BYTES", 1000)
    *errors, last = served(
        cli,
        b"not json",
        b"",
        b"\xff",
        b"x" * 5000,
        {"id": 1, "op": "cuople"},
        {"id": 2, "op": "couple", "instance": THREE | {"mu": [1, 1, 1]}},
        {"id": 3, "op": "hello", "version": 2},
        {"id": 4, "op": "approximant", "k": 3, "instance": THREE | {"mu": [0.5, 0, 0]}},
        {"id": "five", "op": "couple", "instance": THREE},
    )
    assert [reply["id"] for reply in errors] == [None] * 4 + [1, 2, 3, 4]
    assert all(fits("reply", reply) and reply["error"] for reply in errors)
    assert "too short" in errors[-1]["error"]
    assert last == {"id": "five", "dominated": True, "coupling": THREE_COUPLING}


def test_a_step_and_an_approximant_keep_the_labels(cli):
    matrix = [["low", "low", "1/2"], ["mid", "mid", "1/2"]]
    step, approximant = served(
        cli,
        {"op": "step", "instance": THREE, "matrix": matrix, "pair": ["mid", "high"]},
        {"op": "approximant", "instance": THREE, "k": 2},
    )
    assert step["matrix"] == approximant["matrix"] == [matrix[0], *THREE_COUPLING[1:]]


def test_the_export_fits_its_schemas_and_keeps_each_released_vector(cli, tmp_path):
    assert cli("vectors", "suite").code == cli("vectors", "suite").code == 0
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
    assert digests == json.loads(Path(__file__).with_name("vector-digests.json").read_text())


def test_the_export_replaces_no_other_index(cli, file, tmp_path):
    index = file("{}", "index.json")
    assert cli("vectors", tmp_path).code == 2
    assert index.read_text() == "{}"


def test_each_vector_says_what_it_catches():
    assert all(vector.catches and vector.name == name for name, vector in vectors().items())
