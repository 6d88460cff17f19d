"""Numba and its cache are never needed, and other platforms get what they expect."""

import errno
import os
import runpy
import shutil
import sys
from functools import cache

import pytest

from nawrotzki.engines.flow import compiled, maxflow
from nawrotzki.protocol import child
from nawrotzki.support import forking, stopping


@pytest.fixture
def loop(file):
    """Gives a loop as a new process would see it, with its cache in an empty folder."""
    pytest.importorskip("numba")
    path = file("def double(x):\n    return 2 * x\n", "loop.py")
    return lambda: compiled.compiled(runpy.run_path(path, run_name="os")["double"])


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_cache_file_that_was_cut_short(loop, tmp_path, ending, kept):
    assert loop()(2) == 4
    (path,) = tmp_path.rglob(f"*.{ending}")
    path.write_bytes(path.read_bytes()[:kept])
    assert loop()(3) == loop()(3) == 6
    assert path.stat().st_size > kept  # It was written anew.


def test_a_cache_folder_that_cannot_be_written(loop, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert loop()(2) == 4


def test_a_job_without_numba_says_so_once(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(compiled, "_suggest_numba", cache(compiled._suggest_numba.__wrapped__))
    assert [compiled.compiled.__wrapped__(loop) for loop in (min, max)] == [None, None]
    assert caplog.text.count("nawrotzki[fast]") == 1


def test_the_solver_works_in_a_copy_of_the_process_or_else_in_this_one(monkeypatch):
    def refuse():
        raise BlockingIOError

    assert forking.stoppable(os.getpid) == os.getpid()
    with stopping.on_signals():
        assert forking.stoppable(os.getpid) != os.getpid()
        with pytest.raises(ZeroDivisionError):
            forking.stoppable(lambda: 1 // 0)
        monkeypatch.setattr(os, "fork", refuse)
        assert forking.stoppable(os.getpid) == os.getpid()


def test_a_clash_with_highspy_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", sys)
    monkeypatch.setitem(sys.modules, "ortools.graph.python.max_flow", None)
    with pytest.raises(ImportError, match="another process than highspy"):
        runpy.run_path(maxflow.__file__)


def test_commands_as_windows_needs_them(monkeypatch):
    assert child.command_line(["node", "my adapter.js"]) == "node 'my adapter.js'"
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(shutil, "which", {"npx": "npx.cmd"}.get)
    assert child.command_line(["node", "my adapter.js"]) == 'node "my adapter.js"'
    assert child.startable(["npx", "tsx"]) == ["npx.cmd", "tsx"]
    assert child.startable(["missing"]) == ["missing"]
