import json

from nawrotzki.support import limits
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
