"""A command that is killed outright leaves no process behind."""

import subprocess
import sys
import time

import psutil

ENDLESS_NATIVE_WORK = """
import itertools, os
from nawrotzki.support import forking, stopping

def work():
    os.symlink(str(os.getpid()), "solver")
    sum(itertools.repeat(0))  # It keeps the interpreter's lock, and looks for no signal.

with stopping.on_signals():
    forking.stoppable(work)
"""


def test_a_forked_solver_ends_with_its_command(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ENDLESS_NATIVE_WORK], cwd=tmp_path) as command:
        process = psutil.Process(command.pid)
        while not (tmp_path / "solver").is_symlink() or len(process.children()) < 2:
            assert command.poll() is None
            time.sleep(0.05)
        children = process.children()  # the solver and the watchdog
        command.kill()
    deadline = time.monotonic() + 60
    while any(map(is_alive, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    survivors = [child for child in children if is_alive(child)]
    for survivor in survivors:
        survivor.kill()
    assert survivors == []


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
