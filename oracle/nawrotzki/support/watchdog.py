"""End the child processes of a command, even if the command itself is killed outright.

A process that gets SIGKILL cannot clean up. So a command that starts children also starts a
watchdog: a small process that runs this file, remembers the command's descendants, and kills them
when the command disappears.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

import psutil

_SECONDS_BETWEEN_LOOKS = 0.25


@contextmanager
def guarding_children(already_started: Iterable[int] = ()) -> Iterator[None]:
    """Kill the children that start inside the block, if this process dies before the block ends.

    `already_started` has the ids of earlier children that are to be killed too.
    """
    guarded = set(already_started)
    spared = {child.pid for child in psutil.Process().children(recursive=True)} - guarded
    # With -P, the modules beside this file do not hide those of the standard library.
    command = [sys.executable, "-P", __file__, str(os.getpid()), _joined(guarded), _joined(spared)]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # A signal to the command's whole group must not reach it.
    ) as watchdog:
        try:
            yield
        finally:
            watchdog.kill()


def kill_with_descendants(process: psutil.Process) -> None:
    """Kill a process, all its descendants, and the process group that it leads, if any."""
    for member in [process, *_descendants(process)]:
        with suppress(psutil.Error):  # It has ended already, or is not ours to kill.
            member.kill()
    if sys.platform != "win32":
        # The group also holds descendants whose own parent has ended. Most processes lead none.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)


def _descendants(process: psutil.Process) -> list[psutil.Process]:
    try:
        return process.children(recursive=True)
    except psutil.NoSuchProcess:
        return []


def _joined(ids: Iterable[int]) -> str:
    return " ".join(map(str, ids))


def _processes(ids: str) -> set[psutil.Process]:
    """The processes with these ids that still exist."""
    found = set()
    for pid in ids.split():
        with suppress(psutil.NoSuchProcess):  # There is nothing left to guard.
            found.add(psutil.Process(int(pid)))
    return found


def _watch(command_id: str, guarded_ids: str, spared_ids: str) -> None:
    """Follow the command's descendants until its end closes our standard input, then kill them."""
    guarded, commands = _processes(guarded_ids), _processes(command_id)
    spared = _processes(spared_ids) | {psutil.Process()}
    waiting_for_the_end = threading.Thread(target=sys.stdin.buffer.read)
    waiting_for_the_end.start()
    while waiting_for_the_end.is_alive():
        guarded = {process for process in guarded if process.is_running()}
        for command in commands:
            guarded |= set(_descendants(command)) - spared
        waiting_for_the_end.join(_SECONDS_BETWEEN_LOOKS)
    for process in guarded:
        if process.is_running():
            kill_with_descendants(process)


if __name__ == "__main__":
    _watch(*sys.argv[1:])
