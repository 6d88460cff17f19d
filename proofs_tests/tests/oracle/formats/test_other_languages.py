"""JSON as other languages write it, and schemas that accept what the readers accept."""

import json
import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
from nawrotzki.formats.answers import read_answer_document
from nawrotzki.formats.instance import read_instance
from nawrotzki.formats.jsontext import parse
from nawrotzki.protocol import server
from nawrotzki.reading.rationals import read_number
from support import fits

CHAIN = {"order": [[0, 1], [1, 2]], "mu": [0.5, 0.5, 0], "nu": [0, 0.25, 0.75]}
TRIPLES = [[0, 2, "1/2"], [1, 1, "1/4"], [1, 2, "1/4"]]
OPTIONAL = ["version", "description", "points", "normalize", "coordinates", "left", "comment"]


def floats(value):
    return json.loads(json.dumps(value), parse_int=float)


@pytest.mark.parametrize(
    "instance",
    [
        floats(CHAIN | {"version": 1, "points": [0, 1, 2], "coordinates": [[0], [1], [2]]}),
        floats(CHAIN | {"mu": {"0.0": 0.5, "1": 0.5}, "nu": {"1": 0.25, "2": 0.75}}),
        *(CHAIN | dict.fromkeys(OPTIONAL, unused) for unused in (None, "", [])),
    ],
)
def test_instances(cli, file, instance):
    assert fits("instance", instance)
    assert json.dumps(TRIPLES) in cli("couple", file(instance), "--json").out


@pytest.mark.parametrize(
    "answer",
    [
        {"coupling": floats([[0, 2, 0.5], [1, 1, 0.25], [1, 2, 0.25]])},
        {"coupling": {"0": {"2": 0.5}, "1": {"1": 0.25, "2": 0.25}, "2": {}}},
        {"coupling": TRIPLES, "upset": [], "gap": "", "error": "", "version": None},
        {"coupling": TRIPLES, "upset": None, "gap": 0.0},
        {"dominated": False, "upset": [2.0], "gap": "", "coupling": []},
    ],
)
def test_answers(cli, file, answer):
    answer = {"dominated": True} | answer
    swapped = {} if answer["dominated"] else {"mu": CHAIN["nu"], "nu": CHAIN["mu"]}
    assert fits("answer", answer)
    assert cli("check", file(CHAIN | swapped), file(answer)).code == 0


@pytest.mark.parametrize("up", [True, False])
def test_tuple_labels_make_the_round_trip(cli, file, up):
    low, high = ["a", [0.5, 0]], ["a", [0.5, 1]]
    sides = [1, 0], {json.dumps(high): 1}
    instance = {"points": [low, high], "order": [[low, high]]}
    path = file(instance | dict(zip(["mu", "nu"], sides if up else sides[::-1], strict=True)))
    ran = cli("couple", path, "--json", "--along", json.dumps([[low, high]]))
    assert ran.json.get("coupling", ran.json.get("upset")) == [[low, high, "1"] if up else high]
    assert fits("answer", ran.json)
    assert cli("check", path, file(floats(ran.json))).code == 0


def test_a_number_that_is_only_nearly_whole_is_no_point(cli, file):
    text = json.dumps(CHAIN).replace("[1, 2]", "[1, 2.00000000000000000001]")
    assert "a point is a string or an integer" in cli("couple", file(text)).err


def test_requests_as_typed_languages_write_them():
    request = floats({"id": 7, "op": "approximant", "instance": CHAIN, "k": 2})
    request |= {"version": None, "matrix": [], "pair": None}
    assert fits("request", request)
    reply = server.reply(json.dumps(request).encode())
    assert (json.dumps(reply["id"]), "matrix" in reply) == ("7", True)


ADAPTER = """
import json, sys
from nawrotzki.protocol.server import reply
for line in sys.stdin.buffer:
    unused = {"error": "", "unsupported": "", "coupling": [], "upset": None, "gap": ""}
    said = unused | reply(line)
    said |= {"ops": ["couple"] if "ops" in said else [], "valid": False}
    print(json.dumps(json.loads(json.dumps(said), parse_int=float)), flush=True)
"""


def test_replies_as_typed_languages_write_them(cli, file):
    ran = cli("conform", "--stages", "vectors", "--", sys.executable, file(ADAPTER, "adapter.py"))
    assert ran.code == 0, ran.out


def test_the_schema_takes_the_replies_of_typed_languages():
    assert fits("reply", {"id": 1.0, "name": None, "ops": ["couple"], "error": ""})
    assert fits("reply", {"id": 1.0, "dominated": False, "upset": [1.0], "gap": "", "coupling": []})
    assert not fits("reply", {"id": 1, "dominated": None})


def test_conform_replays_an_instance_from_a_typed_language(cli, file):
    instance = file(floats({"order": [[0, 1]], "mu": [1, 0], "nu": [0, 1], "left": 1}))
    adapter = [sys.executable, file(ADAPTER, "adapter.py")]
    assert cli("conform", "--shape", "bipartite", "--replay", instance, "--", *adapter).code == 0


# What no schema can say: these faults lie in how the values fit together.
MEANING = re.compile(
    "not a point|cycle|twice|differ in length|has length|look alike|sums to|negative|no points"
    '|Add "points"|rows of that length|list of three|must give the same order|With "left"'
    '|a count below|for each point|"coordinates": '
)
ATOMS = [None, True, False, 0, 1, 2, 0.0, 1.0, 0.5, -1, "", "a", "1", "1/2", "1/0", "x1", [], {}]
VALUES = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("01a"), inner),
    max_leaves=4,
)
KEYS = [*OPTIONAL, "$schema", "id", "steps", "gap", "upset", "coupling"]
GRID = [[0, 0], [0, 1]]
INSTANCES = [
    {"points": GRID, "order": [GRID], "mu": [1, 0], "nu": {"[0, 1]": "1"}, "normalize": True},
    {"order": [[0, 1]], "mu": [1, 0], "nu": [0, 1], "coordinates": [[0], [1]], "left": 1},
    {"order": [], "mu": {"a": 1}, "nu": {"a": 1}, "normalize": True, "version": 1},
]
ANSWERS = [
    {"dominated": True, "coupling": [[0, 1, "1"], [1, [0, 1], 0]]},
    {"dominated": True, "coupling": [[0, 1, 0], [0, 0, 0], [0, 0, 0]]},
    {"dominated": True, "coupling": {"0": {"1": 1}}},
    {"dominated": False, "upset": [1, [0, 1]], "gap": "1"},
]
LABELS = read_instance({"points": [0, 1, [0, 1]], "order": [], "mu": [1, 0, 0], "nu": [1, 0, 0]})
READERS = {"instance": read_instance, "answer": lambda x: read_answer_document(LABELS.labels, x)}


def changes(value, new):
    """Yield the value with each of its parts in turn replaced, or left out."""
    yield new
    if not isinstance(value, dict | list):
        return
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        for part in changes(value[key], new):
            copy = value.copy()
            copy[key] = part
            yield copy
        copy = value.copy()
        del copy[key]
        yield copy


def require_agreement(schema, document):
    try:
        READERS[schema](parse(json.dumps(document).encode()))
    except nz.InvalidInput as error:
        assert MEANING.search(str(error)) or not fits(schema, document), (document, str(error))
    else:
        assert fits(schema, document), document


@pytest.mark.filterwarnings("ignore:.*dense matrix")
@pytest.mark.parametrize(("schema", "documents"), [("instance", INSTANCES), ("answer", ANSWERS)])
@settings(max_examples=25)
@given(new=VALUES)
def test_the_schemas_and_the_readers_agree(schema, documents, new):
    for document in documents:
        for changed in [*changes(document, new), *(document | {key: new} for key in KEYS)]:
            require_agreement(schema, changed)


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"0011.e-+/%, −x\n", "1.5", "E1"]), max_size=6).map("".join))
def test_the_schemas_and_the_readers_agree_on_each_spelling_of_a_mass(text):
    try:
        read = read_number(text, "It") is not None
    except nz.InvalidInput:
        read = False
    assert fits("answer", {"dominated": True, "coupling": [[0, 0, text]]}) == read
