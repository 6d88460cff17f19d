"""Finding Coq or Rocq, with stand-ins that only tell a version."""

import pytest

from nawrotzki_proofs.coq.provers import installed

COQ, ROCQ = "The Coq Proof Assistant, version {}", "The Rocq Prover, version {}"


@pytest.fixture
def on_path(tmp_path, monkeypatch):
    folders = []

    def install(programs, says, library=True):
        folders.append(folder := tmp_path / f"bin{len(folders)}")
        folder.mkdir()
        compiling = ": > Probe.vo" if library else "exit 1"
        script = f'#!/bin/sh\ncase "$*" in *--version) echo "{says}";; *) {compiling};; esac\n'
        for program in programs.split():
            (folder / program).write_text(script)
            (folder / program).chmod(0o755)
        monkeypatch.setenv("PATH", ":".join(map(str, folders)))

    return install


@pytest.mark.parametrize(
    ("programs", "says", "name"),
    [
        ("coqc coqdep", COQ.format("8.16.1"), "Coq 8.16.1"),
        ("coqc coqdep", COQ.format("8.20+rc1"), "Coq 8.20+rc1"),
        ("coqc coqdep", ROCQ.format("9.0.0"), "Rocq 9.0.0"),
        ("rocq", ROCQ.format("9.2"), "Rocq 9.2"),
    ],
)
def test_either_program_is_found_with_its_version(on_path, programs, says, name):
    on_path(programs, says)
    assert installed().name == name


def test_an_old_coq_does_not_hide_a_later_one(on_path):
    on_path("coqc coqdep", COQ.format("8.9.1"))
    on_path("rocq", ROCQ.format("9.2"))
    assert installed().compile[1:] == ("compile",)


@pytest.mark.parametrize(
    ("programs", "says", "library", "words"),
    [
        ("coqc coqdep", COQ.format("8.15.2"), True, "Coq 8.15.2 is not supported"),
        ("coqc coqdep", COQ.format("8.9.1"), True, "Coq 8.9.1 is not supported"),
        ("rocq", ROCQ.format("10.0"), True, "Rocq 10.0 is not supported"),
        ("rocq", ROCQ.format("9.2"), False, "Rocq 9.2 cannot load its standard library"),
        ("coqc coqdep", "hello", True, "does not tell its version"),
        ("coqc", COQ.format("8.16.1"), True, "no coqdep"),
    ],
)
def test_one_that_cannot_serve_is_an_error_of_the_setup(
    cli, on_path, programs, says, library, words
):
    on_path(programs, says, library)
    ran = cli("audit", "theorem-2", "--methods", "coq")
    assert (ran.code, ran.out) == (2, "") and words in ran.err
