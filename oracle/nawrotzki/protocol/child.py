"""A child process whose pipes can never block us, and which leaves nothing behind."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, cast

import psutil

from nawrotzki.support import limits

_LOG_BYTES = 2000


def command_line(words: Sequence[str]) -> str:
    """Quote the words so that this platform's shell reads them back."""
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def startable(command: Sequence[str]) -> list[str]:
    """Return the command in a form that this platform can start.

    Windows itself tries only the ending .exe, so it would not find npx, which is npx.cmd.
    """
    found = shutil.which(command[0]) if sys.platform == "win32" else None
    return [found or command[0], *command[1:]]


class Child:
    """A running command. One thread talks to it, and another keeps the end of its log."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = process = subprocess.Popen(
            startable(command), stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self._stdin = cast("IO[bytes]", process.stdin)
        self._stdout = cast("IO[bytes]", process.stdout)
        self._stderr = cast("IO[bytes]", process.stderr)
        self._log = b""
        self._requests: SimpleQueue[bytes | None] = SimpleQueue()
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        self._threads = [Thread(target=work, daemon=True) for work in (self._talk, self._keep_log)]
        for thread in self._threads:
            thread.start()

    @property
    def log(self) -> str:
        """The end of its standard error."""
        return self._log.decode(errors="replace").replace("\r\n", "\n").strip()

    def exchange(self, line: bytes | None, seconds: float) -> bytes | None:
        """Send a line and return the next line of output, or None if none comes in time.

        Sending None closes the child's input. An empty result means that its output has ended.
        """
        self._requests.put(line)
        try:
            return self._replies.get(timeout=seconds)
        except Empty:
            return None

    def exit_code(self) -> int | None:
        """Wait a second for the child to end. Return its exit code, or None if it still runs."""
        try:
            return self._process.wait(1)
        except subprocess.TimeoutExpired:
            return None

    def kill(self) -> None:
        """Kill the child, its process group, and any descendants that have left the group."""
        # Each error that is suppressed here says that a process has ended already.
        descendants = []
        if self._process.returncode is None:
            with suppress(psutil.Error):
                descendants = psutil.Process(self._process.pid).children(recursive=True)
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        for descendant in descendants:
            with suppress(psutil.Error):
                descendant.kill()
        self._process.wait()
        self._requests.put(None)
        for thread in self._threads:
            thread.join(1)
        # Closing a pipe would block while a thread still reads it.
        if not any(thread.is_alive() for thread in self._threads):
            for pipe in (self._stdin, self._stdout, self._stderr):
                with suppress(OSError):  # Unsent input can no longer be flushed.
                    pipe.close()

    def _talk(self) -> None:
        while (line := self._requests.get()) is not None:
            with suppress(OSError):  # A dead child shows as the end of its output.
                self._stdin.write(line)
                self._stdin.flush()
            self._replies.put(self._stdout.readline(limits.REPLY_BYTES + 1))
        with suppress(OSError):  # The child may be dead here too.
            self._stdin.close()
        self._replies.put(self._stdout.readline(limits.REPLY_BYTES + 1))

    def _keep_log(self) -> None:
        while chunk := os.read(self._stderr.fileno(), 2**16):
            self._log = (self._log + chunk)[-_LOG_BYTES:]
