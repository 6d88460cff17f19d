"""The cache of the compiled library never changes a result, and is used only where it is valid."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import mkdtemp

import pytest

from nawrotzki_proofs.coq import kernel
from nawrotzki_proofs.coq.cache import CacheEntry, LibraryCache, cache_folder, users_cache
from nawrotzki_proofs.coq.provers import Prover, installed

PROVER = Prover("Coq 8.16.1", ("coqc",), ("coqdep",), "a digest")
ENTRY = CacheEntry("a" * 64, "two\nlines of ν", b"compiled\n\x00bytes")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The folder of an empty cache, which this test alone uses."""
    monkeypatch.setenv("NAWROTZKI_CACHE_DIR", str(tmp_path / "cache"))
    return cache_folder()


def test_an_entry_comes_back_as_it_was_stored(folder):
    assert users_cache(PROVER).load(ENTRY.key) is None
    users_cache(PROVER).store(ENTRY)
    assert users_cache(PROVER).load(ENTRY.key) == ENTRY
    assert os.listdir(folder) == [ENTRY.key]


def test_the_key_follows_the_prover_the_file_and_all_that_it_requires(tmp_path):
    def key(prover=PROVER, file="A.v", source="text", required=("fingerprint",)):
        return LibraryCache(prover, tmp_path).key(file, source, required)

    keys = [
        key(),
        key(prover=replace(PROVER, name="Rocq 9.2")),
        key(prover=replace(PROVER, library_digest="another build")),
        key(file="B.v"),
        key(source="other text"),
        key(required=["other fingerprint"]),
        key(required=[]),
    ]
    assert len(set(keys)) == len(keys) and key() == keys[0]


def test_any_damage_makes_an_entry_missing(folder):
    cache = users_cache(PROVER)
    cache.store(ENTRY)
    path = folder / ENTRY.key
    whole = path.read_bytes()
    for position in range(len(whole)):
        changed_byte = bytes([whole[position] ^ 1])
        for damaged in (whole[:position], whole[:position] + changed_byte + whole[position + 1 :]):
            path.write_bytes(damaged)
            assert cache.load(ENTRY.key) is None


def test_an_entry_under_another_key_is_missing(folder):
    cache = users_cache(PROVER)
    cache.store(ENTRY)
    (folder / ENTRY.key).rename(folder / ("b" * 64))
    assert cache.load("b" * 64) is None


def test_only_our_own_unused_entries_are_deleted(folder):
    cache = users_cache(PROVER)
    used = replace(ENTRY, key="b" * 64)
    cache.store(ENTRY)
    cache.store(used)
    (folder / "notes.txt").write_text("mine")
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    cache.load(used.key)
    users_cache(PROVER)
    assert sorted(os.listdir(folder)) == [used.key, "notes.txt"]


def test_a_cache_that_others_can_write_to_is_not_used(folder, caplog):
    folder.mkdir(parents=True)
    folder.chmod(0o777)
    assert users_cache(PROVER) is None
    assert f"another user can write to {folder}" in caplog.text


def test_a_cache_that_cannot_be_made_is_reported(folder, caplog):
    folder.parent.write_text("a file in the way")
    assert users_cache(PROVER) is None
    assert "compiled afresh" in caplog.text


def test_a_cache_that_cannot_be_written_is_reported_once(folder, caplog):
    cache = users_cache(PROVER)
    folder.rmdir()
    cache.store(ENTRY)
    cache.store(ENTRY)
    assert caplog.text.count("Cannot write to the cache") == 1


def test_the_cache_is_in_the_usual_place(tmp_path, monkeypatch):
    monkeypatch.delenv("NAWROTZKI_CACHE_DIR")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "caches"))
    assert cache_folder() == tmp_path / "caches/nawrotzki/coq"
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert cache_folder() == tmp_path / ".cache/nawrotzki/coq"


# A library of three files stands in for ours. Theorem.v requires Generated.v, and Apart.v nothing.
THEORIES = {
    "Theorem.v": "Require Nawrotzki.Generated. Definition holds : Generated.n = 1 := eq_refl.",
    "Apart.v": "Check tt.",
}
ONE, TWO = "Definition n := 1.", "Definition n := 2."
USERS_FILE = {"Mine.v": "Require Nawrotzki.Theorem Nawrotzki.Apart."}
EVERY_FILE = {"Apart.v", "Generated.v", "Theorem.v", "Mine.v"}


@pytest.fixture
def build(folder, tmp_path, monkeypatch):
    """Compile the small library and a user's file in a new workspace, and return the outcomes."""
    monkeypatch.setattr(kernel, "theories", lambda: THEORIES)
    prover = installed()

    def run(generated=ONE):
        place = Path(mkdtemp(dir=tmp_path))
        workspace = kernel.Workspace(prover, place, {"Generated.v": generated}, users_cache(prover))
        workspace.add(USERS_FILE)
        list(workspace.compile(workspace.needs(USERS_FILE), jobs=1))
        return workspace.done

    return run


def compiled_afresh(outcomes):
    return {file for file, outcome in outcomes.items() if outcome.seconds > 0}


@pytest.mark.coq
def test_a_second_run_compiles_only_the_users_file(build):
    first, second = build(), build()
    assert compiled_afresh(first) == EVERY_FILE and compiled_afresh(second) == {"Mine.v"}
    assert second["Mine.v"].failure is None
    assert "unit" in second["Apart.v"].output


@pytest.mark.coq
def test_a_stale_proof_is_compiled_again_and_fails(build):
    build(ONE)
    changed = build(TWO)
    assert compiled_afresh(changed) == {"Generated.v", "Theorem.v"}
    assert changed["Mine.v"].failure.file == "Theorem.v"
    assert compiled_afresh(build(TWO)) == {"Theorem.v"}  # A failure is never stored.


@pytest.mark.coq
def test_a_damaged_cache_is_rebuilt(build, folder):
    build()
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes()[:-1])
    rebuilt = build()
    assert compiled_afresh(rebuilt) == EVERY_FILE and rebuilt["Mine.v"].failure is None
    assert compiled_afresh(build()) == {"Mine.v"}


@pytest.mark.coq
def test_runs_on_different_sources_share_the_cache_at_the_same_time(build):
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(build, [ONE, TWO, ONE, TWO]))
    assert [run["Mine.v"].failure is None for run in runs] == [True, False, True, False]
    assert compiled_afresh(build(ONE)) == {"Mine.v"}


@pytest.mark.coq
def test_no_cache_leaves_the_cache_alone(cli, file, folder):
    text = "from nawrotzki_proofs import *\n@claim('c')\ndef c(n):\n    conclude('c', n == n)\n"
    command = ["audit", file(text, "mine.py"), "--methods", "coq", "--jobs", 1]
    assert "no proof" in cli(*command, "--no-cache").out and not folder.exists()
    assert "no proof" in cli(*command).out and folder.exists()
