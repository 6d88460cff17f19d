import json

import pytest

from nawrotzki.protocol import server
from nawrotzki.protocol.client import without_unused_fields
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


# The giver "b" must leave 1/10 of the taker "c" to "a" only if a hidden point needs its mass.
PREFIX = {
    "points": ["a", "b", "c"],
    "order": [["a", "c"], ["b", "c"]],
    "mu": ["1/2", "1/2", "0"],
    "nu": ["0", "0", "9/10"],
}


def test_a_run_an_interval_and_a_bound(cli):
    requests = [
        {"op": "run", "instance": THREE},
        {"op": "entry", "instance": PREFIX, "pair": ["a", "c"], "within": "1/5"},
        {"op": "within", "instance": PREFIX, "within": 0.3},
        {"op": "approximant", "instance": THREE, "k": 1},
    ]
    assert all(fits("request", request) for request in requests)
    run, entry, within, approximant = replies = served(cli, *requests)
    assert all(fits("reply", reply) for reply in replies)
    assert run["steps"] == [["mid", "high", "1/4"], ["low", "high", "1/2"]]
    assert (entry["low"], entry["high"]) == ("3/10", "1/2")
    assert (within["matrix"], within["bound"]) == ([["a", "c", "3/10"], ["b", "c", "2/5"]], "3/10")
    assert approximant["bound"] == "3/2"


@pytest.mark.parametrize(
    ("op", "instance", "keys", "words"),
    [
        ("run", THREE | {"mu": THREE["nu"], "nu": THREE["mu"]}, {}, "not dominated"),
        ("entry", PREFIX, {"pair": ["a", "c"], "within": "1/10"}, "too short for an interval"),
        ("entry", PREFIX, {"pair": ["a", "z"], "within": 1}, '"z"'),
        ("entry", PREFIX, {"pair": ["a", "c"], "within": 0}, "above 0"),
        ("entry", PREFIX, {"pair": ["a", "c"]}, 'lacks the key "within"'),
        ("within", PREFIX, {"within": "1/100"}, "too short for an l1 error"),
        ("within", PREFIX | {"nu": [1, 0, 0]}, {"within": "1/10"}, "not dominated"),
        ("within", PREFIX | {"mu": [1, 0, -1]}, {"within": 2}, "negative"),
        ("within", PREFIX | {"mu": [1, 0, 1]}, {"within": 2}, "more than 1"),
    ],
)
def test_a_request_that_has_no_answer_gets_its_reason(op, instance, keys, words):
    reply = server.reply(json.dumps({"op": op, "instance": instance, **keys}).encode())
    assert words in reply["error"]
    assert "fault" not in reply


def test_a_request_over_several_lines_is_told_to_use_one(cli):
    first, *_ = served(cli, json.dumps({"op": "hello"}, indent=2).encode())
    assert "on one line" in first["error"]


def test_an_empty_error_still_rejects_an_instance_unless_the_reply_accepts_it():
    assert without_unused_fields({"error": "", "valid": None}, is_validation=True) == {"error": ""}
    assert without_unused_fields({"error": "", "valid": True}, is_validation=True) == {
        "valid": True
    }
