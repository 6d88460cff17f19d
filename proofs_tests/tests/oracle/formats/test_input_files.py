"""Files as people and programs write them: the clean file's result, or a message with the cause."""

import json
import os
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
from nawrotzki.engines import solving
from nawrotzki.engines.checking import check_answer
from nawrotzki.formats import files
from nawrotzki.formats.answers import read_answer_document
from nawrotzki.formats.instance import read_instance
from nawrotzki.formats.jsontext import dumps, parse
from nawrotzki.protocol import server
from nawrotzki.support import limits
from support import EXAMPLES, THREE, THREE_COUPLING, fits

CLEAN = json.dumps(THREE, indent=1)
ANSWER = {"dominated": True, "coupling": THREE_COUPLING}


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        THREE | {"mu": [" 1 / 2 ", "50%", 0], "nu": {"mid": "2.5e-1", "high": 0.75}},
        THREE | {"order": [["mid", "mid"], *THREE["order"] * 2, ["low", "high"]]},
        THREE | {"version": 1.0},
        THREE | {"mu": [7, 7, 0], "nu": [0, 1, 3], "normalize": True},
        {
            "order": THREE["order"],
            "mu": {"mid": 0.5, "low": 0.5},
            "nu": {"mid": 0.25, "high": 0.75},
        },
    ],
)
def test_the_same_result_as_the_clean_file(cli, file, content):
    assert cli("couple", file(content), "--json").json["coupling"] == THREE_COUPLING
    assert isinstance(content, bytes) or fits("instance", content)


def test_the_examples_fit_the_schema():
    assert all(fits("instance", json.loads(path.read_text())) for path in EXAMPLES.glob("*.json"))
    assert not fits("instance", THREE | {"mu": [True, 0, 0]})


def test_labels_in_any_script(cli, file):
    points, apart = ["été", "高"], unicodedata.normalize("NFD", "été")
    instance = {"points": points, "order": [[apart, "高"]], "mu": {apart: 1}, "nu": {"高": 1}}
    ran = cli("couple", file(json.dumps(instance, ensure_ascii=False)), "--json")
    assert ran.json["coupling"] == [[*points, "1"]]


def test_integer_points_as_keys(cli, file):
    ran = cli("couple", file({"order": [[7, 3]], "mu": {"7": 1}, "nu": {"3": 1}}), "--json")
    assert ran.json["coupling"] == [[7, 3, "1"]]


def with_mu(text):
    return json.dumps(THREE | {"mu": "@"}).replace('"@"', text)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (with_mu('{"low": 1, "low": 1}'), '"low" appears twice'),
        (THREE | {"points": ["low", "mid", "low"]}, "listed twice"),
        (THREE | {"normalise": True}, 'Did you mean "normalize"?'),
        (THREE | {"order": [["low", "hihg"]]}, 'Did you mean "high"?'),
        (THREE | {"order": [*THREE["order"], ["high", "low"]]}, '"low" < "mid"'),
        (with_mu('["0,5", "0,5", 0]'), "decimal comma"),
        (with_mu("[0,5, 0,5, 0]"), "not a comma"),
        (with_mu('{"low": 0,5}'), "decimal comma"),
        (with_mu("[NaN, 0, 1]"), "NaN"),
        (with_mu("[Infinity, 0, 1]"), "infinity"),
        (with_mu("[true, 0, 0]"), "Boolean"),
        (with_mu("[null, 0, 1]"), "not a number"),
        (with_mu('["1/0", 0, 1]'), "denominator is 0"),
        (with_mu("[1.5, -0.5, 0]"), '"mid" is -0.5'),
        (with_mu("[500, 51, 0]"), "sums to 551, not 1"),
        (with_mu("[1, 0]"), "differ in length: 2 and 3"),
        (THREE | {"version": 2, "novelty": 1}, "Upgrade"),
        (CLEAN.replace("low", "löw").encode("cp1252"), "Line 3 is not UTF-8"),
        (with_mu("[1e999999999, 0, 0]"), "exponent"),
        (with_mu(f"[{'1' * 50_001}, 0, 0]"), "more than 50,000 digits"),
        (with_mu(f'["1/{"7" * 30_000}", "1/1{"0" * 30_000}", 0]'), "common denominator"),
        ("[" * 100_000, "nesting"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_never_silently_misread(cli, file, content, words):
    path = file(content)
    ran = cli("couple", path)
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err
    assert path.name in ran.err


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ({"dominated": "false", "upset": []}, "true or false"),
        ({"dominated": True}, "needs its evidence"),
        (ANSWER | {"upset": ["high"]}, "cannot have"),
        (ANSWER | {"coupling": THREE_COUPLING * 2}, "given twice"),
        ({"dominated": False, "upset": ["top"]}, "not a point"),
        ({"dominated": False, "upset": [False, False, True]}, "string or an integer"),
    ],
)
def test_a_malformed_answer_is_no_verdict(cli, file, answer, words):
    ran = cli("check", file(THREE), file(answer))
    assert ran.code == 2
    assert words in ran.err


@pytest.mark.parametrize("limit", ["FILE_BYTES", "POINTS", "PAIRS"])
def test_limits_on_size(cli, file, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    for ran in (cli("couple", file(THREE)), cli("couple", "-", stdin=CLEAN.encode())):
        assert ran.code == 2
        assert "limit" in ran.err


def test_a_denominator_of_5000_digits_is_read_and_written(cli, file):
    small, large = f"1/1{'0' * 4999}", f"{'9' * 4999}/1{'0' * 4999}"
    instance = file({"order": [[0, 1]], "mu": [1, 0], "nu": [large, small]})
    ran = cli("couple", instance, "--json")
    assert ran.json["coupling"] == [[0, 0, large], [0, 1, small]]
    assert cli("check", instance, file(ran.out)).code == 0
    assert small in cli("couple", instance, "--trace").out


def test_a_file_is_written_whole_or_not_at_all(file, monkeypatch, tmp_path):
    def full(_):
        raise OSError(28, "No space left on device")

    path = file("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(nz.InvalidInput, match="No space left"):
        files.write(path, "new")
    assert [(x, x.read_text()) for x in tmp_path.iterdir()] == [(path, "old")]


WORDS = ["low", "mid", "1/2", "1/0", "-1", "1e9", "5%", "", "\ud800", "couple", "step", "mu", "0"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from([*WORDS, 0, 1, 2]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(WORDS), inner),
    max_leaves=10,
)


@st.composite
def damaged(draw, *documents):
    """A right document with one value replaced or removed, or with some bytes spliced in."""

    def change(value):
        if not (isinstance(value, list | dict) and value and draw(st.integers(0, 5))):
            return draw(VALUES)
        copy = value.copy()
        key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
        copy[key] = change(value[key])
        if draw(st.integers(0, 9)) == 9:
            del copy[key]
        return copy

    document = draw(st.sampled_from(documents))
    if draw(st.integers(0, 3)):
        return json.dumps(change(document)).encode()
    data = json.dumps(document).encode()
    at = draw(st.integers(0, len(data)))
    return data[:at] + draw(st.binary(max_size=3)) + data[at + draw(st.integers(0, 3)) :]


NUMBERED = {"order": [[0, 1], [1, 2]], "mu": {"0": 1}, "nu": [0, 0, 1], "version": 1}


def result_or_message(read):
    try:
        return repr(read())
    except nz.InvalidInput as error:
        return str(error)


@pytest.mark.slow
@settings(max_examples=1500)
@given(damaged(THREE, NUMBERED))
def test_fuzzed_instances(data):
    assert result_or_message(lambda: solving.canonical(read_instance(parse(data)))).isprintable()


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    damaged(
        {"dominated": True, "coupling": [[0, 2, "1"]]},
        {"dominated": True, "coupling": [[0, 0, 1], [0, 0, 0], [0, 0, 0]]},
        {"dominated": False, "upset": [1, 2], "gap": "1"},
    )
)
def test_fuzzed_answers(data):
    problem = read_instance(NUMBERED)
    assert result_or_message(
        lambda: check_answer(problem, read_answer_document(problem.labels, parse(data)))
    ).isprintable()


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    damaged(
        {"id": 0, "op": "hello", "version": 1},
        {"id": 1, "op": "couple", "instance": NUMBERED},
        {"id": 2, "op": "step", "instance": NUMBERED, "matrix": [[0, 0, "1"]], "pair": [0, 2]},
        {"id": 3, "op": "approximant", "instance": NUMBERED, "k": 2},
    )
)
def test_fuzzed_protocol_lines(line):
    reply = server.reply(line)
    assert "fault" not in reply
    assert "id" in json.loads(dumps(reply))


def test_a_refusal_points_out_a_label_that_is_in_no_pair(cli, file):
    instance = {"order": THREE["order"], "mu": {"low": 1}, "nu": {"hihg": 1}}
    ran = cli("couple", file(instance))
    assert ran.code == 1
    assert '"hihg" is in no pair' in ran.err
    assert 'Did you mean "high"?' in ran.err
    assert cli("couple", file(instance | {"points": [*THREE["points"], "hihg"]})).err == ""
