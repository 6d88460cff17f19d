"""`couple` and `check`, and what all subcommands share."""

import os
import pty
import select
import signal
import subprocess
import sys

import pytest

from nawrotzki.engines import solving
from support import EXAMPLES, PROGRAM, THREE, THREE_COUPLING, fits

REVERSED = THREE | {"mu": THREE["nu"], "nu": THREE["mu"]}
SQUARE = {"order": [[0, 2], [0, 3], [1, 2], [1, 3]], "mu": [0.5, 0.5, 0, 0], "nu": [0, 0, 0.5, 0.5]}


@pytest.mark.parametrize("engine", ["flow", "literal"])
def test_both_answers_as_json(cli, file, engine):
    yes, no = (cli("couple", file(x), "--json", "--engine", engine) for x in (THREE, REVERSED))
    assert (yes.code, yes.json) == (
        0,
        {"version": 1, "dominated": True, "coupling": THREE_COUPLING},
    )
    assert (no.code, no.json) == (
        1,
        {"version": 1, "dominated": False, "upset": ["high"], "gap": "3/4"},
    )
    assert fits("answer", yes.json)
    assert fits("answer", no.json)
    assert not fits("answer", {"dominated": True, "upset": []})


def test_both_answers_for_a_person(cli, file):
    assert ["low", "high", "1/2", "0.5"] in map(
        str.split, cli("couple", file(THREE)).out.split("\n")
    )
    refusal = cli("couple", "-", stdin=file(REVERSED).read_bytes()).out
    assert "mu(set) = 3/4" in refusal
    assert "nu(set) = 0" in refusal


def test_a_trace(cli, file):
    text = cli("couple", file(THREE), "--trace").out
    assert "excess 1/4, deficit 3/4, infimum 3/4; binding: excess" in text
    assert 'minimising set: {"high"}' in text
    assert 'S shrinks from 2 to 1, losing ("mid", "high")' in text
    traced = cli("couple", file(THREE), "--trace", "--json")
    assert [step["alpha"] for step in traced.json["steps"]] == ["0", "1/4", "1/2"]
    assert fits("answer", traced.json)
    assert cli("check", file(THREE), file(traced.out)).code == 0


def test_another_sequence_gives_a_valid_coupling_that_is_not_canonical(cli, file):
    instance, pairs = file(SQUARE), "[[0, 2], [1, 3]]"
    other = cli("couple", instance, "--json", "--along", pairs)
    assert other.json["coupling"] == [[0, 2, "1/2"], [1, 3, "1/2"]]
    assert cli("couple", instance, "--json", "--along", file(pairs)).out == other.out
    assert cli("check", instance, file(other.out)).code == 0
    strict = cli("check", instance, file(other.out), "--canonical")
    assert strict.code == 1
    assert "the canonical coupling has 1/2" in strict.out


def test_a_tolerance(cli, file):
    rough = {"dominated": True, "coupling": [[0, 0, 0.5000001], [0, 0.25, 0.25], [0, 0, 0]]}
    paths = file(THREE), file(rough)
    assert cli("check", *paths).code == 1
    assert cli("check", *paths, "--tolerance", "1e-8").code == 1
    assert cli("check", *paths, "--tolerance", "1e-7").code == 0
    assert cli("check", *paths, "--tolerance", "-1").code == 2


@pytest.mark.parametrize(
    ("answer", "conditions"),
    [
        ({"dominated": True, "coupling": THREE_COUPLING}, []),
        ({"dominated": True, "coupling": THREE_COUPLING[1:]}, ["total", "row", "column"]),
        ({"dominated": False, "upset": ["low"], "gap": "1"}, ["upward-closed", "stated-gap"]),
        ({"dominated": False, "upset": ["high"]}, ["gap"]),
    ],
)
def test_check_gives_the_same_verdict_under_python_O(cli, file, answer, conditions):
    words = ["check", str(file(THREE)), str(file(answer)), "--json"]
    plain = cli(*words)
    bare = subprocess.run(
        [sys.executable, "-O", *PROGRAM[1:], *words], capture_output=True, text=True
    )
    assert [found["condition"] for found in plain.json["violations"]] == conditions
    assert (
        (bare.returncode, bare.stdout) == (plain.code, plain.out) == (bool(conditions), plain.out)
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["couple", "missing.json"], "Cannot read missing.json"),
        (["couple", "x", "--any", "--trace"], "--any"),
        (["couple", "x", "--trace", "--engine", "flow"], "--trace"),
        (["couple", "x", "--plot", "x.gif"], ".svg or .png"),
        (["couple", "x", "--plot", "nowhere/x.svg"], "folder does not exist"),
        (["couple", EXAMPLES / "anes-education-income.json", "--engine", "literal"], "too large"),
        (["check", "-", "-"], "Only one"),
        (["audit", "--shard", "3/2"], "I/N"),
        (["conform", "--timeout", "nan", "--", "x"], "seconds"),
        ([], "SUBCOMMAND"),
    ],
)
def test_bad_usage_exits_with_2(cli, words, message):
    ran = cli(*words)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_a_crash_exits_with_3(cli, file, monkeypatch):
    monkeypatch.setattr(solving, "canonical", lambda *_: 1 / 0)
    ran = cli("couple", file(THREE))
    assert (ran.code, ran.out) == (3, "")


def test_a_label_cannot_steer_the_terminal(cli, file):
    label = "\x1b[2J[red]\u202e\n"
    for instance in ({"order": [], "mu": {label: 1}, "nu": {x: 1}} for x in (label, "b")):
        ran = cli("couple", file(instance))
        assert r"\x1b[2J[red]\u202e\n" in ran.out


def test_a_full_disk_is_no_verdict(file):
    if not os.path.exists("/dev/full"):
        pytest.skip("no device that is always full")
    with open("/dev/full", "w") as full:
        ran = subprocess.run([*PROGRAM, "couple", file(THREE)], stdout=full, stderr=subprocess.PIPE)
    assert ran.returncode == 2
    assert b"Cannot write to standard output" in ran.stderr


@pytest.mark.parametrize(
    ("subcommand", "unneeded"),
    [("couple", {"icontract"}), ("check", {"icontract", "numpy", "ortools"})],
)
def test_a_command_loads_only_what_it_needs(file, subcommand, unneeded):
    paths = [file(THREE)]
    if subcommand == "check":
        paths.append(file({"dominated": True, "coupling": THREE_COUPLING}))
    words = [sys.executable, "-X", "importtime", *PROGRAM[1:], subcommand]
    ran = subprocess.run([*words, *paths], capture_output=True, text=True)
    loaded = {line.split("|")[-1].strip() for line in ran.stderr.splitlines()}
    assert (ran.returncode, "nawrotzki" in loaded) == (0, True)
    assert not loaded & {*unneeded, "hypothesis", "crosshair", "z3", "matplotlib", "tqdm"}


def test_a_long_run_shows_progress_and_ends_on_ctrl_c(file):
    slow = file(
        "import time, nawrotzki as nz\n"
        "mass = lambda n: int(n == 900)\n"
        "slow = nz.Countable(lambda n, m: time.sleep(0.0001) or n <= m, mass, mass)\n",
        "slow.py",
    )
    ours, theirs = pty.openpty()
    words = [*PROGRAM, "approximate", f"{slow}:slow", "-k", "1"]
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "24"}
    with subprocess.Popen(
        words,
        stderr=theirs,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # nohup and & ignore it.
    ) as process:
        shown = b""
        try:
            while b"comparing points" not in shown and select.select([ours], [], [], 60)[0]:
                shown += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
    shown += os.read(ours, 2**16)
    os.close(ours), os.close(theirs)
    assert b"comparing points" in shown
    assert b"Traceback" not in shown
