"""An interrupted or failed run leaves no verdict and no child."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from support import EXAMPLES, PROGRAM

GREEN = '<testsuites tests="1" failures="0" errors="0"/>'
BUSY = [sys.executable, Path(__file__).parents[1] / "conformance/misbehaving.py", "busy"]


def has_no_verdict(path):
    return ElementTree.parse(path).find(".//error") is not None


@pytest.mark.parametrize(
    "words",
    [
        ["conform", "--junit", "out.xml", "--", "./missing"],
        ["conform", "--junit=out.xml", "--timeout", "never", "--", "x"],
        ["conform", "--junit", "out.xml", "--known-failures", "missing.json", "--", "x"],
        ["audit", "no-such-claim", "--junit", "out.xml"],
    ],
)
def test_a_run_that_cannot_start_leaves_no_green_report(cli, file, words):
    report = file(GREEN, "out.xml")
    assert cli(*words).code == 2
    assert has_no_verdict(report)


def test_a_stale_page_is_replaced_but_no_other_file(cli, file):
    page, claims = file("<!DOCTYPE html>proved", "out.html"), file("import this", "mine.py")
    assert cli("audit", "--html", page, "--junit", claims, "--jobs", "0").code == 2
    assert "proved" not in page.read_text()
    assert claims.read_text() == "import this"
    theirs = file(GREEN, "theirs.xml")
    assert cli("conform", "--", "./missing", "--junit", theirs).code == 2
    assert theirs.read_text() == GREEN


@pytest.mark.parametrize(
    ("stage", "name"),
    [("search", "SIGTERM"), ("vectors", "SIGHUP"), ("small", "SIGQUIT"), ("search", "SIGINT")],
)
def test_a_signal_leaves_no_verdict_and_no_child(file, tmp_path, stage, name):
    report, number = file(GREEN, "out.xml"), getattr(signal, name)
    flags = ["--stages", stage, "--examples", "100000", "--junit", report]
    with subprocess.Popen(
        [*PROGRAM, "conform", *flags, "--", *BUSY],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # The tests may ignore it.
    ) as process:
        while not (tmp_path / "asked").exists() and process.poll() is None:
            time.sleep(0.01)
        assert has_no_verdict(report)  # already, in case of SIGKILL
        family = list(map(psutil.Process, json.loads((tmp_path / "pids").read_text())))
        process.send_signal(number)
        assert (process.communicate(timeout=60)[0], process.returncode) == (b"", 128 + number)
    assert has_no_verdict(report)
    _, alive = psutil.wait_procs(family, timeout=1)
    assert [member for member in alive if member.status() != psutil.STATUS_ZOMBIE] == []


ENDLESS_SOLVER = """
import itertools, os, sys
from nawrotzki.cli import main
from nawrotzki.engines.flow import maxflow
def native(*_):
    os.symlink(str(os.getpid()), "solver")
    sum(itertools.repeat(0))  # Like OR-Tools, it keeps the lock and looks for no signal.
maxflow._ARCS_OF_A_LONG_SOLVE, maxflow._call_solver = 0, native
sys.exit(main())
"""


@pytest.mark.parametrize(("victim", "code"), [("command", 130), ("solver", 3)])
def test_a_command_can_be_stopped_while_native_code_runs(tmp_path, victim, code):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS_SOLVER, "couple", EXAMPLES / "three-points.json"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not (tmp_path / "solver").is_symlink() and process.poll() is None:
                time.sleep(0.01)
            solver = psutil.Process(int((tmp_path / "solver").readlink().name))
            process.send_signal(signal.SIGINT) if victim == "command" else solver.kill()
            assert (process.communicate(timeout=60)[0], process.returncode) == (b"", code)
            assert not solver.is_running()
        finally:
            process.kill()


@pytest.mark.parametrize("then", ["pass", "time.sleep(300)", "raise ValueError"])
def test_a_signal_that_the_users_code_swallows_still_stops_the_run(cli, file, then):
    problem = file(
        "import signal, time, nawrotzki as nz\n"
        "try: signal.raise_signal(signal.SIGTERM)\n"
        "except BaseException: pass\n"
        f"{then}\n"
        "P = nz.Countable(int.__le__, lambda n: int(n == 0), lambda n: int(n == 0))",
        "problem.py",
    )
    ran = cli("approximate", f"{problem}:P", "-k", 1)
    assert (ran.code, ran.out) == (143, "")
