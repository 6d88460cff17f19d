"""`conform` on processes: the oracle itself, the adapters, and servers that misbehave."""

import json
import shlex
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from nawrotzki.conformance import runner
from nawrotzki.protocol.messages import OPS
from support import EXAMPLES, PROGRAM, fits

SERVE = ["--", *PROGRAM, "serve"]
ORDINARY = ["--stages", "vectors,small,search"]  # `make conformance` runs the last one too.


def misbehaving(mode):
    return ["--", sys.executable, Path(__file__).with_name("misbehaving.py"), mode]


def adapter(name):
    return ["--", sys.executable, EXAMPLES / "adapters" / f"with_{name}.py"]


@pytest.mark.slow
def test_the_oracle_conforms_to_itself(cli, tmp_path):
    ran = cli("conform", "--canonical", "--json", *ORDINARY, *SERVE)
    assert ran.code == 0
    assert set(ran.json["right_replies"]) == set(OPS)
    assert {result["outcome"] for result in ran.json["results"]} == {"passed"}
    assert list(tmp_path.iterdir()) == []


def test_networkx_conforms(cli):
    assert cli("conform", *ORDINARY, *adapter("networkx")).code == 0


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
@pytest.mark.parametrize(
    "flags",
    [
        ["--stages", "vectors,search,scale", "--examples", 20, "--max-points", 40],
        pytest.param([], marks=pytest.mark.slow),
    ],
    ids=["briefly", "in-full"],
)
def test_the_javascript_implementation_conforms_in_every_operation(cli, flags):
    ran = cli("conform", "--json", *flags, "--", "node", EXAMPLES / "adapters" / "bigint.mjs")
    assert ran.code == 0
    assert set(ran.json["right_replies"]) == set(OPS)
    assert ran.json["unsupported"] == {}


@pytest.mark.parametrize(
    ("name", "allowance"), [("scipy", ["--max-bits", 31]), ("pot", ["--tolerance", "1e-9"])]
)
def test_a_library_conforms_within_its_number_range(cli, name, allowance):
    assert (
        cli("conform", "--stages", "vectors", "--timeout", 60, *allowance, *adapter(name)).code == 0
    )


def test_a_failure_is_shrunk_saved_and_replayed(cli, tmp_path):
    ran = cli("conform", "--json", "--junit", "out.xml", "--canonical", *adapter("networkx"))
    found = ran.json["smallest_failure"]
    assert (ran.code, found["kind"], found["points"]) == (1, "wrong", 4)
    assert fits("instance", json.loads((tmp_path / found["saved"]).read_text()))
    assert (
        cli("couple", found["saved"], "--json").json["coupling"] == found["right_reply"]["coupling"]
    )
    again = cli(*shlex.split(found["replay"])[1:])
    assert again.code == 1
    assert found["faults"][0] in again.out
    assert cli("conform", "--replay", found["saved"], "--canonical", *SERVE).code == 0
    failures = ElementTree.parse(tmp_path / "out.xml").findall(".//failure")
    assert any(found["replay"] in failure.text for failure in failures)


@pytest.mark.parametrize(
    ("mode", "kind"),
    [
        ("crash", "crash"),
        ("hang", "timeout"),
        ("endless", "endless"),
        ("wrong-id", "wrong-id"),
        ("twice", "malformed"),
        ("malformed", "malformed"),
        ("no-evidence", "malformed"),
        ("error", "error"),
    ],
)
def test_a_breakdown_is_a_failure_and_never_a_refusal(cli, tmp_path, mode, kind):
    flags = ["--replay", "move-down", "--json", "--junit", "out.xml"]
    ran = cli("conform", *flags, "--timeout", 1 if mode == "hang" else 60, *misbehaving(mode))
    assert (ran.code, ran.json["smallest_failure"]["kind"]) == (1, kind)
    assert ElementTree.parse(tmp_path / "out.xml").getroot().get("failures") == "1"
    assert ("--timeout" in " ".join(ran.json["hints"])) == (kind == "timeout")


@pytest.mark.parametrize(
    ("mode", "words"), [("rejects-all", 'got "valid": False'), ("in-two-minds", "was accepted")]
)
def test_a_wrong_word_on_validity_fails(cli, mode, words):
    ran = cli("conform", "--stages", "vectors", *misbehaving(mode))
    assert ran.code == 1
    assert words in ran.out


def test_an_unknown_op_is_named(cli):
    ran = cli("conform", "--replay", "move-down", *misbehaving("misspelt-op"))
    assert 'The unknown op "approximate" was left out' in ran.out


def test_the_process_is_restarted_after_a_crash(cli):
    ran = cli("conform", *misbehaving("crash"))
    assert ran.code == 1
    assert "failed move-down: crash: it ended with exit code 1" in ran.out
    assert "failed equal-measures" not in ran.out
    assert "on 2 points" in ran.out
    assert r"\x1b[31m<boom>" in ran.out


def test_a_program_that_keeps_hanging_does_not_hold_the_run_up(cli, monkeypatch):
    monkeypatch.setattr(runner, "_SHRINK_SECONDS", 0)
    ran = cli("conform", "--timeout", 1, "--json", *misbehaving("hang"))
    assert [result["outcome"] for result in ran.json["results"]].count("failed") == 3


def test_no_child_is_left_behind(cli, tmp_path):
    assert (
        cli("conform", "--replay", "move-down", "--timeout", 1, *misbehaving("children")).code == 1
    )
    pids = json.loads((tmp_path / "pids").read_text())
    left = [process for process in psutil.process_iter() if process.pid in pids]
    _, alive = psutil.wait_procs(left, timeout=3)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_standard_error_is_only_a_log(cli):
    assert cli("conform", "--replay", "move-down", *misbehaving("noisy")).code == 0


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["./no-such-program"], "No such file"),
        ([sys.executable, "missing.py"], "can't open file"),
        ([sys.executable, "-c", """print('{"id": 0, "ops": []}')"""], '"couple"'),
    ],
)
def test_a_command_that_cannot_start(cli, command, words):
    ran = cli("conform", "--", *command)
    assert ran.code == 2
    assert words in ran.err


@pytest.mark.parametrize(
    ("mode", "words"),
    [
        ("greedy-step", "wrong: (12) dominance"),
        ("one-step-short", "but Δ^("),
        ("accepts-all", "an invalid instance was accepted. The order has a cycle"),
    ],
)
def test_the_optional_operations_are_held_to_the_paper(cli, mode, words):
    ran = cli("conform", "--stages", "vectors", "--max-points", 16, *misbehaving(mode))
    assert ran.code == 1
    assert words in ran.out
    replay = ran.out.split("replay:")[1].splitlines()[0]
    assert cli(*shlex.split(replay)[1:]).code == 1


def test_known_failures_stay_visible_and_stale_ones_are_reported(cli, file):
    def run(known):
        flags = ["--stages", "vectors", "--known-failures", file(known)]
        return cli("conform", *flags, *misbehaving("accepts-all"))

    results = cli("conform", "--json", *misbehaving("accepts-all")).json["results"]
    known = {x["name"]: "no validation yet" for x in results if x["outcome"] == "failed"}
    ran = run(known)
    assert ran.code == 0
    assert "known-failure validate-cycle: no validation yet" in ran.out
    stale = run(known | {"move-up": "fixed since", "moov-up": "misspelt"})
    assert stale.code == 1
    assert "stale move-up" in stale.out
    assert "stale moov-up" in stale.out
    assert run({"move-up": ""}).code == run(["move-up"]).code == 2
