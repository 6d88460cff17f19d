"""`audit --export` writes a Coq project that builds without Python."""

import shutil
import subprocess
from pathlib import Path

import pytest

from nawrotzki_proofs.coq.theorems import THEOREMS

TRUE = Path(__file__).parents[4] / "examples/conjectures/true.py"
TRIVIAL = """from nawrotzki_proofs import claim, conclude

@claim("same")
def same(n):
    conclude("same", n == n)
"""
WITH_A_LOOP = """
@claim("looping")
def looping(n):
    while n:
        conclude("same", n == n)
"""


def contents(folder):
    return {
        x.relative_to(folder).as_posix(): x.read_bytes() for x in folder.rglob("*") if x.is_file()
    }


def test_the_project_lists_every_source_and_asks_for_every_theorem(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")  # No Coq is needed.
    ran = cli("audit", "--export", "new/project", "--json")
    found = contents(tmp_path / "new/project")
    assert ran.code == 0 and set(ran.json["files"]) == found.keys() - {".exported"}
    listed = found["_CoqProject"].decode().splitlines()[2:]
    assert listed == sorted(name for name in found if name.endswith(".v"))
    asked = {f"Check/{str(t).replace('.', '_')}.v" for own in THEOREMS.values() for t in own}
    assert {"Generated.v", "Makefile", "Check/Signatures.v", *asked} <= found.keys()


def test_a_claim_without_a_proof_gets_a_skeleton_and_one_with_a_proof_keeps_it(cli, tmp_path):
    shutil.copy(TRUE, "mine.py")
    assert "copy that file to mine.v" in cli("audit", "mine.py", "--export", "a").out
    assert "Definition moves_the_least'goal" in (tmp_path / "a/Goals.v").read_text()
    assert "Admitted." in (tmp_path / "a/Proofs.v").read_text()
    assert cli("audit", TRUE, "--export", "b").code == 0
    assert (tmp_path / "b/Proofs.v").read_text() == TRUE.with_suffix(".v").read_text()


def test_an_earlier_export_is_replaced_with_what_was_built_from_it(cli, tmp_path):
    cli("audit", "lemma-6", "--export", "x")
    (tmp_path / "x/Check/Real_lemma_6.vo").write_text("old")
    assert cli("audit", "lemma-11", "--export", "x").code == 0
    assert not list(tmp_path.glob("x/Check/*lemma_6*"))


@pytest.mark.parametrize(
    ("name", "exported"),
    [("notes.txt", False), ("Makefile", False), ("Real/Sums.v", True), ("my.out", True)],
)
def test_a_folder_with_other_files_is_left_as_it_is(cli, tmp_path, name, exported):
    if exported:
        cli("audit", "lemma-6", "--export", "x")
    (tmp_path / "x/Real").mkdir(parents=True, exist_ok=True)
    (tmp_path / "x" / name).write_text("mine")
    before = contents(tmp_path / "x")
    ran = cli("audit", "lemma-6", "--export", "x")
    assert ran.code == 2 and name in ran.err and contents(tmp_path / "x") == before


def test_a_claim_that_cannot_be_translated_is_left_out_of_the_export(cli, file, tmp_path):
    mine = file(TRIVIAL + WITH_A_LOOP, "mine.py")
    ran = cli("audit", mine, "--export", "x")
    assert "mine.py:9: cannot translate `while n:`" in ran.out + ran.err
    assert [path.name for path in tmp_path.glob("x/Check/Proofs_*")] == ["Proofs_same.v"]
    assert "looping" not in (tmp_path / "x/Proofs.v").read_text()


def test_what_cannot_be_exported_is_refused(cli, file, tmp_path):
    clashing = file(TRIVIAL, "clashing.py")
    file("Require Import Sums.", "clashing.v")
    file("", "Sums.v")
    for words, cause in [
        ([clashing, "--export", "x"], "our library has a module called Sums"),
        ([TRUE, file(TRIVIAL, "same.py"), "--export", "x"], "one file of claims"),
        (["--export", clashing], "it is not a folder"),
        (["--export", ""], "name of a folder"),
        (["--export", "x", "--list"], "omit --list"),
    ]:
        ran = cli("audit", *words)
        assert ran.code == 2 and cause in ran.err and not (tmp_path / "x").exists()


@pytest.mark.coq
def test_make_prints_what_a_proof_rests_on_and_fails_on_a_wrong_one(cli, file, tmp_path):
    def make():
        return subprocess.run(["make", "-C", "x"], capture_output=True, text=True)

    file("Lemma gap : False. Admitted.", "Gaps.v")
    imports = "From Nawrotzki Require Import Goals.\nRequire Import Gaps.\n"
    file(f"{imports}Theorem same : same'goal. destruct gap. Qed.\n", "same.v")
    assert cli("audit", file(TRIVIAL, "same.py"), "--export", "x").code == 0
    admitted = make()
    assert admitted.returncode == 0, admitted.stderr
    assert "Proofs.same:\nAxioms:\nGaps.gap" in admitted.stdout

    (tmp_path / "x/Proofs.v").write_text("Theorem same : True. easy. Qed.\n")
    wrong = make()
    assert wrong.returncode != 0 and "Error" in wrong.stderr
