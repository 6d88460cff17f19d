"""Working on a file of claims: one claim at a time, a time limit, interrupts and bad claims."""

import os
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import psutil
import pytest

from nawrotzki.auditing import running, selection
from support import PROGRAM, fits

START = """
import os, subprocess, sys, threading
import nawrotzki as nz
from nawrotzki_proofs import claim, conclude

quick = dict(crosshair=(0, 0), z3=(0, 0))

@claim("false", **quick)
def false(order):
    conclude("small", order.size < 2)
"""
UNKNOWN_RANGE = """
@claim("unknown::range")
def unknown(order, x: float):
    conclude("true", True)
"""
DIES = """
@nz.checked
def dies(order, mu, nu):
    os._exit(7)
"""
# It starts a program, which prints, and then it waits for ever.
HANGS = """
@nz.checked
def hangs(order, mu, nu):
    subprocess.Popen([sys.executable, "-uc", "import time; print(1); time.sleep(600)"])
    threading.Event().wait()
"""
LAST = """
@nz.checked
def last(order, mu, nu):
    return {}
"""
ONLY_TESTS = ["--methods", "hypothesis", "--jobs", "1"]


def statuses(report):
    return {claim["id"]: claim["status"] for claim in report["claims"]}


def has_ended(process):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    process.kill()
    return False


def test_one_claim_of_a_file_can_be_named(cli, file):
    mine = file(START + UNKNOWN_RANGE + LAST, "mine.py")
    listed = cli("audit", f"{mine}::last", f"{mine}::unknown::range", "--list", "--json")
    assert [claim["id"] for claim in listed.json["claims"]] == ["last", "unknown::range"]
    misspelt = cli("audit", f"{mine}::fals")
    assert misspelt.code == 2 and 'Did you mean "false"' in misspelt.err
    only_the_bad_one = cli("audit", f"{mine}::unknown::range")
    assert only_the_bad_one.code == 2 and "float" in only_the_bad_one.err


def test_a_bad_claim_blocks_no_other(cli, file, tmp_path):
    mine = file(START + UNKNOWN_RANGE + DIES + LAST, "mine.py")
    ran = cli("audit", mine, *ONLY_TESTS, "--json", "--junit", "out.xml", "--html", "out.html")
    assert ran.code == 1 and fits("audit", ran.json)
    assert statuses(ran.json) == {
        "false": "refuted",
        "unknown::range": "inconclusive",
        "dies": "inconclusive",
        "last": "refuted",
    }
    assert "float" in ran.json["claims"][1]["scope"]
    assert "exit code 7" in ran.json["claims"][2]["scope"]
    assert len(ElementTree.parse(tmp_path / "out.xml").findall(".//failure")) == 4
    assert "[4/4] last: refuted" in ran.err


def test_a_bad_claim_does_not_block_the_export(cli, file, tmp_path):
    untranslatable = '\n@claim("odd")\ndef odd(order):\n    conclude("odd", os.getpid() > 0)\n'
    ran = cli("audit", file(START + UNKNOWN_RANGE + untranslatable, "mine.py"), "--export", "x")
    assert ran.code == 0
    assert "The claim odd has no goal" in ran.out and "unknown::range has no goal" in ran.out
    assert "false" in (tmp_path / "x/Goals.v").read_text()


def test_a_claim_that_never_ends_is_stopped_and_the_next_one_runs(cli, file):
    mine = file(START + HANGS + LAST, "mine.py")
    ran = cli("audit", f"{mine}::hangs", f"{mine}::last", *ONLY_TESTS, "--json", "--timeout", 0.5)
    hangs, last = ran.json["claims"]
    assert (ran.code, hangs["status"]) == (1, "inconclusive")
    assert "the time ran out" in hangs["scope"]
    assert last["status"] == "refuted" or "the time ran out" in last["scope"]


def test_a_search_that_runs_out_reports_the_largest_size_that_it_finished(file):
    positive = '\n@claim("positive")\ndef positive(order, unit):\n    conclude("it", unit > 0)\n'
    (selected,) = selection.select([f"{file(START + positive, 'mine.py')}::positive"])
    options = running.AuditOptions("quick", ["z3"], timeout=5)
    search = running._ClaimSearch(selected, options)
    size = 0
    while size < 3:  # It finishes the orders of up to 2 points, and only the first one of 3 points.
        task = search.start_next_task()
        search.running.remove(task)
        search.record(task, search.job(task)())
        size = task.size
    running._stop_at_deadline(search, pool=None)
    (result,) = search.verdict().results
    assert result.status == "inconclusive"
    assert "--timeout 5" in result.scope and "up to 2 points" in result.scope


@pytest.mark.parametrize(
    "number", [signal.SIGINT, pytest.param(signal.SIGKILL, marks=pytest.mark.slow)]
)
def test_a_stopped_audit_shows_its_results_and_leaves_no_verdict_and_no_process(
    file, tmp_path, number
):
    report = file('<testsuites failures="0" errors="0"/>', "out.xml")
    command = [*PROGRAM, "audit", file(START + HANGS, "mine.py"), *ONLY_TESTS, "--junit", report]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # pytest may ignore it.
    ) as audit:
        assert audit.stderr.readline().startswith("[1/2] false: refuted")
        assert audit.stderr.readline() == "1\n"  # The solver's own child is running.
        family = psutil.Process(audit.pid).children(recursive=True)
        audit.send_signal(number)
        assert [member for member in family if not has_ended(member)] == []
        out, err = audit.stdout.read(), audit.stderr.read()
    assert out == "" and "<error" in report.read_text()
    if number == signal.SIGINT:
        assert audit.returncode == 130
        assert "counterexample: 2 points" in err and "Only 1 of 2 claims had finished" in err


FALSE_ASSERT = """
import icontract
from nawrotzki_proofs import claim, conclude

@icontract.require(lambda order: order.size < 2)
def small(order):
    return True

@claim("assert", crosshair=(0, 0), z3=(0, 0))
def asserted(order):
    assert order.size < 2
    conclude("true", True)

@claim("contract", crosshair=(0, 0), z3=(0, 0))
def contract(order):
    conclude("true", small(order))

@claim("plain", crosshair=(0, 0), z3=(0, 0))
def plain(order):
    conclude("true", order.size >= 0)
"""


@pytest.mark.slow
def test_optimising_python_changes_no_verdict(file, tmp_path):
    command = [sys.executable, "-BOO", "-m", "nawrotzki", "audit", file(FALSE_ASSERT, "mine.py")]
    ran = subprocess.run(
        [*command, *ONLY_TESTS],
        cwd=tmp_path,
        env=os.environ | {"PYTHONOPTIMIZE": "1"},
        capture_output=True,
        text=True,
    )
    assert ran.returncode == 1
    assert "Not as expected: assert, contract." in ran.stdout
