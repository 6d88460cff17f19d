"""The example project passes the commands of its own CI jobs, and fails them without an infimum."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import EXAMPLES

PROJECT = EXAMPLES / "solver_project"
GITHUB = ".github/workflows/contracts.yml"


def commands_in(name):
    text = (PROJECT / name).read_text()
    return re.findall(r"(?:^|run: |- )((?:python -m pytest|nawrotzki) .*)$", text, re.MULTILINE)


COMMANDS = commands_in(GITHUB)


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(PROJECT, tmp_path / "project")


def run(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        command,
        shell=True,
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
    )


def remove_the_infimum(project):
    solver = project / "uplift/solver.py"
    source = solver.read_text()
    assert source.count(", self.infimum(source, target))") == 1
    solver.write_text(source.replace(", self.infimum(source, target))", ")"))


def report_of(command, project):
    return ElementTree.parse(project / re.search(r"\w+\.xml", command).group())


def test_both_jobs_and_the_readme_have_the_same_three_commands():
    assert len(COMMANDS) == 3
    assert commands_in(".gitlab-ci.yml") == commands_in("README.md") == COMMANDS


def test_the_unit_tests_pass_and_name_the_first_wrong_step_without_the_infimum(project):
    command = "python -m pytest -q tests/test_solver.py"
    assert "3 passed" in run(command, project).stdout
    remove_the_infimum(project)
    failed = run(command, project).stdout
    assert "1 failed, 2 passed" in failed
    assert "the step breaks dominance" in failed
    assert 'the step from "developer" to "lead" has α = 1/5' in failed


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS, ids=["pytest", "conform", "audit"])
def test_each_command_passes_and_fails_without_the_infimum(project, command):
    ran = run(command, project)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    report = report_of(command, project)
    assert report.findall(".//testcase")
    assert not report.findall(".//failure")
    remove_the_infimum(project)
    assert run(command, project).returncode == 1
    assert "dominance" in ElementTree.tostring(report_of(command, project).getroot(), "unicode")


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed")
def test_actionlint_accepts_the_github_workflow_and_rejects_a_broken_one(project):
    assert run(f"actionlint {GITHUB}", project).returncode == 0
    workflow = project / GITHUB
    workflow.write_text(workflow.read_text().replace("runs-on:", "runs_on:"))
    assert run(f"actionlint {GITHUB}", project).returncode == 1
