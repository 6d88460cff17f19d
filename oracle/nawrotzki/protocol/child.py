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
    """The words as this platform's shell reads them."""
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def startable(command: Sequence[str]) -> list[str]:
    """Windows itself tries only the ending .exe, so it would not find npx, which is npx.cmd."""
    found = shutil.which(command[0]) if sys.platform == "win32" else None
    return [found or command[0], *command[1:]]


class Child:
    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = process = subprocess.Popen(
            startable(command), stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self._pipes = cast("list[IO[bytes]]", [process.stdin, process.stdout, process.stderr])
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
        """Send a line, or with None the end of input, and read a line. None means a time-out."""
        self._requests.put(line)
        try:
            return self._replies.get(timeout=seconds)
        except Empty:
            return None

    def exit_code(self) -> int | None:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        return self._process.returncode

    def end(self) -> None:
        """Kill it with its process group, and with descendants that left the group."""
        family = []
        if self._process.returncode is None:
            with suppress(psutil.Error):
                family = psutil.Process(self._process.pid).children(recursive=True)
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        for member in family:
            with suppress(psutil.Error):
                member.kill()
        self._process.wait()
        self._requests.put(None)
        for thread in self._threads:
            thread.join(1)
        # Closing a pipe would block while a thread still reads it.
        if not any(thread.is_alive() for thread in self._threads):
            for pipe in self._pipes:
                with suppress(OSError):
                    pipe.close()

    def _talk(self) -> None:
        stdin, stdout, _ = self._pipes
        while (line := self._requests.get()) is not None:
            with suppress(OSError):  # A dead child shows as the end of its output.
                stdin.write(line)
                stdin.flush()
            self._replies.put(stdout.readline(limits.REPLY_BYTES + 1))
        with suppress(OSError):
            stdin.close()
        self._replies.put(stdout.readline(limits.REPLY_BYTES + 1))

    def _keep_log(self) -> None:
        while chunk := os.read(self._pipes[2].fileno(), 2**16):
            self._log = (self._log + chunk)[-_LOG_BYTES:]
