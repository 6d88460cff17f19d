"""`check` on logs in JSON Lines and on several files, and exit codes without standard error."""

import json
import os
import subprocess
from xml.etree import ElementTree

import pytest

from support import PROGRAM, THREE, THREE_COUPLING

RIGHT = {"dominated": True, "coupling": THREE_COUPLING}
WRONG = {"dominated": False, "upset": ["high"]}
FIRST, SECOND = '["mid", "high", 0.25]', '["low", "high", "1/2"]'


@pytest.fixture
def check_log(cli, file, tmp_path):
    def run(text, instance=THREE, encoding="utf-8"):
        (tmp_path / "run.log").write_bytes(text.encode(encoding))
        return cli("check", file(instance), tmp_path / "run.log")

    return run


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{FIRST}\n{SECOND}\n", "utf-8"),
        (f"{FIRST}\r\n\r\n{SECOND}", "utf-8-sig"),
        (f"{FIRST}\r\n{SECOND}\r\n", "utf-16"),
        (f'{{"pair": ["mid", "high"], "alpha": 0.25, "excess": 0.25}}\n{SECOND}', "utf-8"),
    ],
)
def test_a_log_with_one_step_to_a_line_is_a_run(check_log, text, encoding):
    assert check_log(text, encoding=encoding).out.startswith("Valid: a run")


def test_a_log_of_a_single_step_is_a_run(check_log):
    two = {"order": [[0, 1]], "mu": [1, 0], "nu": [0, 1]}
    assert check_log("[0, 1, 1]\n", two).code == 0
    assert check_log('{"pair": [0, 1], "alpha": 1}\n', two).code == 0
    assert check_log("[0, 1, 0.5]\n", two).code == 1


def test_the_last_line_of_a_log_is_read_too(check_log):
    ran = check_log(f"{FIRST}\n{SECOND}\n{SECOND}\n")
    assert ran.code == 1
    assert "step 3" in ran.out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f'{FIRST}\n\n["low", "high"]\n', "line 3 is not a step"),
        (f'{FIRST}\n["low", "hi', "line 2"),
        (f"{FIRST}\ndone\n", "line 2"),
        (f"{json.dumps(RIGHT)}\n{json.dumps(WRONG)}\n", "line 1 is not a step"),
        (json.dumps(THREE_COUPLING), "could be a coupling or a run"),
    ],
)
def test_a_file_that_is_neither_a_document_nor_a_log_is_refused(check_log, text, words):
    ran = check_log(text)
    assert ran.code == 2
    assert words in ran.err


@pytest.fixture
def paths(file):
    return {
        "instance": file(THREE, "instance.json"),
        "right": file(RIGHT, "right.json"),
        "wrong": file(WRONG, "wrong.json"),
        "run": file(f"{FIRST}\n{SECOND}\n", "run.jsonl"),
        "bad": file({"dominated": "<b>\x1b"}, "bad.json"),
    }


@pytest.mark.parametrize(
    ("names", "code"),
    [(["right", "run"], 0), (["wrong", "right"], 1), (["right", "bad"], 2), (["bad", "wrong"], 2)],
)
def test_the_worst_file_decides_the_exit_code(cli, paths, names, code):
    ran = cli("check", paths["instance"], *(paths[name] for name in names), "--json")
    assert ran.code == code
    assert ran.json["valid"] == (code == 0)
    assert [(x["file"], x["valid"], "error" in x) for x in ran.json["answers"]] == [
        (str(paths[name]), name in ("right", "run"), name == "bad") for name in names
    ]


def test_a_bad_file_hides_no_verdict_in_the_text_or_the_report(cli, paths, tmp_path):
    report = tmp_path / "reports" / "check.xml"
    answers = [paths[name] for name in ("bad", "right", "wrong", "run")]
    ran = cli("check", paths["instance"], *answers, "--junit", report)
    assert ran.code == 2
    assert ran.out.endswith("4 files: 2 valid, 1 invalid, 1 without a verdict.\n")
    assert "\x1b" not in ran.out
    cases = list(ElementTree.parse(report).iter("testcase"))
    assert [case.get("name") for case in cases] == list(map(str, answers))
    assert [case[0].tag for case in cases] == ["error", "system-out", "failure", "system-out"]
    assert "no positive gap" in cases[2][0].text


def test_one_file_prints_the_same_with_a_report(cli, paths, tmp_path):
    for name in ("right", "wrong", "bad"):
        plain = cli("check", paths["instance"], paths[name], "--json")
        with_report = cli("check", paths["instance"], paths[name], "--json", "--junit", "r.xml")
        assert (plain.code, plain.out, plain.err) == (
            with_report.code,
            with_report.out,
            with_report.err,
        )
        assert "answers" not in plain.out
        assert len(list(ElementTree.parse(tmp_path / "r.xml").iter("testcase"))) == 1


def test_a_bad_instance_leaves_no_earlier_verdict(cli, paths, tmp_path):
    assert cli("check", paths["instance"], paths["right"], "--junit", "r.xml").code == 0
    assert cli("check", paths["bad"], paths["right"], "--junit", "r.xml").code == 2
    assert "No verdict" in (tmp_path / "r.xml").read_text()


def test_paths_that_cannot_work_are_refused(cli, paths):
    assert "standard input" in cli("check", paths["instance"], "-", "-").err
    ran = cli("check", paths["instance"], paths["right"], "--junit", paths["right"])
    assert "would overwrite" in ran.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_the_exit_code_does_not_depend_on_standard_error(paths, file, redirection):
    # A misspelt label brings advice with the refusal.
    advised = file({"order": [["a", "b"]], "mu": {"a": 1}, "nu": {"B": 1}}, "advised.json")
    chatty = file(
        "import nawrotzki as nz\n"
        "def mass(n):\n"
        "    print('asked for', n, flush=True)\n"
        "    return 1 if n == 0 else 0\n"
        "problem = nz.Countable(int.__le__, mass, mass)\n",
        "chatty.py",
    )
    for words, code in [
        (["couple", "missing.json"], 2),
        (["couple", "--no-such-flag"], 2),
        (["couple", advised, "--json"], 1),
        (["approximate", f"{chatty}:problem", "-k", "1", "--json"], 0),
    ]:
        command = ["sh", "-c", f'"$@" {redirection}', "sh", *PROGRAM, *words]
        ran = subprocess.run(command, capture_output=True, text=True)
        assert ran.returncode == code, words
        if code == 2:
            assert ran.stdout == ""
        else:
            assert json.loads(ran.stdout)["version"] == 1
