"""The examples in the README and the docs run, and their tables agree with the code."""

import doctest
import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import icontract
import pytest

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki.support import limits
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS, THEORIES
from support import EXAMPLES, PROGRAM, ROOT, fits

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The examples on these pages run long searches.
SLOW_PAGES = ["audit.md", "contracts.md", "steps.md", "tutorial-audit.md"]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def page(name):
    return (ROOT / "docs" / name).read_text()


def run_transcript(text, folder):
    """Each line that starts with $ is a command. In its output, ... stands for any text."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = part.partition("\n")
        ran = subprocess.run(
            f"exec 2>&1; {command}",
            shell=True,
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        assert doctest.OutputChecker().check_output(expected, ran.stdout, LOOSE), ran.stdout


def pages_with_examples():
    for path in PAGES:
        if "```" in path.read_text():
            marks = [pytest.mark.slow] if path.name in SLOW_PAGES else []
            yield pytest.param(path, id=path.name, marks=marks)


@pytest.mark.parametrize("path", list(pages_with_examples()))
def test_the_examples(path, tmp_path):
    if not path.name.startswith("tutorial-"):  # A tutorial starts in an empty folder.
        (tmp_path / "examples").symlink_to(EXAMPLES)
    for language, title, text in BLOCK.findall(path.read_text()):
        if title.startswith("examples/"):
            assert (ROOT / title).read_text() == text
        elif title.startswith("from "):
            assert f"\n\n{text}\n" in (ROOT / title.removeprefix("from ")).read_text() + "\n"
        elif title:
            (tmp_path / title).write_text(text)
        elif language == "console":
            run_transcript(text, tmp_path)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
            assert doctest.DocTestRunner().run(test).failed == 0
        elif language == "json":
            for document in map(json.loads, re.split(r"\n(?=\{)", text)):
                kinds = {"dominated": "answer", "steps": "run", "order": "instance"}
                assert fits(next(kinds[key] for key in kinds if key in document), document)
        elif language == "yaml":
            # A workflow is an extract of the example project's, which its own tests check.
            workflow = EXAMPLES / "solver_project/.github/workflows/contracts.yml"
            remaining = iter(workflow.read_text().splitlines())
            assert [line for line in text.splitlines() if line not in remaining] == []
        else:
            # These are set-up commands, diagrams, and excerpts that other tests check.
            assert language in ("sh", "text")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_links(path):
    targets = re.findall(r'\]\(([^)#]+)|src="([^"]+)', path.read_text())
    assert [x for x in map("".join, targets) if not (path.parent / x).exists()] == []


def test_the_stated_limits():
    stated = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", page("limits.md"))
    actual = {name: value for name, value in vars(limits).items() if name.isupper()}
    assert {name: int(value.replace(",", "")) for value, name in stated} == actual


def test_the_table_of_the_paper_names_real_code_and_every_equation():
    text = page("paper.md")
    known = {*nawrotzki_contracts.__all__, *nawrotzki_reference.__all__, *CLAIMS}
    table = text[text.index("| paper |") :]
    assert {name.split(".")[0] for name in re.findall(r"`(.+?)`", table)} <= known
    assert all(f"({number})" in table for number in range(1, 22))


def test_each_claim_is_in_the_manual():
    assert [
        id
        for id in CLAIMS
        if f"`{id}`" not in page("errata.md" if CLAIMS[id].false else "audit.md")
    ] == []


def test_the_manual_names_the_claims_that_coq_proves():
    table = page("proofs.md").split("| file | scope |")[1].split("\n\n")[0]
    assert set(re.findall(r"`([a-z][a-z\d-]+)`", table)) == set(THEOREMS)


def test_the_stated_lines_of_what_is_trusted_are_within_a_tenth():
    rows = re.findall(r"^\| (`.*`) \| ([\d,]+) \|", page("trust.md"), re.MULTILINE)
    assert len(rows) == 5
    for names, stated in rows:
        paths = [x for name in re.findall(r"`(.+?)`", names) for x in THEORIES.parent.glob(name)]
        lines = sum(path.read_text().count("\n") for path in paths)
        assert 10 * abs(int(stated.replace(",", "")) - lines) <= lines, (names, lines)


def test_the_pictures_say_what_the_product_draws_today(tmp_path):
    def labels(path):
        return re.findall(r">([^<]+)</text>", path.read_text())

    subprocess.run([sys.executable, ROOT / "tools/pictures.py", tmp_path], check=True)
    drawn = {path.name: labels(path) for path in tmp_path.iterdir()}
    assert "1/5" in drawn["step-1.svg"]
    assert drawn == {name: labels(ROOT / "docs/pictures" / name) for name in drawn}


def test_the_page_of_commands_has_a_heading_for_each():
    usage = subprocess.run([*PROGRAM, "--help"], capture_output=True, encoding="utf-8").stdout
    commands = re.findall(r"^    ([a-z]+)(?:  |$)", usage, re.MULTILINE)
    assert "couple" in commands
    assert re.findall(r"^## `nawrotzki (\w+)`", page("commands.md"), re.MULTILINE) == commands


def excerpts(name):
    return [text for language, _, text in BLOCK.findall(page(name)) if language == "text"]


def test_the_excerpts_about_contracts(tmp_path):
    real, planted, report = excerpts("contracts.md")
    assert real in (ROOT / "reference/nawrotzki_reference/step.py").read_text()
    _, call, *error = report.splitlines()
    module = tmp_path / "planted.py"
    module.write_text(
        "from nawrotzki_contracts import FiniteOrder, Matrix, Measure\n"
        "from nawrotzki_reference import step\n"
        "from nawrotzki_reference.enforce import ensure\n"
        f"{planted}"
        "def phi(order, nu, Lambda, n, m, unit):\n"
        "    return step.phi(order, nu, Lambda, n, m, unit)\n"
        f"{call.strip()}\n"
    )
    with pytest.raises(icontract.ViolationError) as caught:
        runpy.run_path(module)
    raised = f"icontract.ViolationError: {caught.value}"
    assert doctest.OutputChecker().check_output("\n".join(error).strip(), raised, LOOSE)


def test_the_request_in_the_tutorial_fits_its_schema():
    (request,) = excerpts("tutorial-implementation.md")
    assert fits("request", json.loads(request))
