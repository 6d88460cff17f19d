"""A pool of worker processes in which any one job can be stopped, or can crash, on its own.

The pools of the standard library cannot stop a running job, and one dead worker breaks them.
"""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Generic, TypeVar

import psutil

from nawrotzki.errors import InternalError
from nawrotzki.support import stopping, watchdog

Key = TypeVar("Key")

_SECONDS_TO_EXIT = 2
_SECONDS_BETWEEN_LOOKS = 1


@dataclass(frozen=True)
class Crash:
    """What a job gives in place of a result if its process dies."""

    exit_code: int | None


class _Worker(Generic[Key]):
    """One process. It runs `prepare`, says that it is ready, and then runs one job at a time."""

    def __init__(self, prepare: Callable[[], None]) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, their_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(their_end, prepare))
        self.process.start()
        their_end.close()
        self._handle = psutil.Process(self.process.pid)
        self.is_ready = False
        self.job: Key | None = None

    @property
    def is_idle(self) -> bool:
        return self.is_ready and self.job is None

    def receive(self) -> object:
        """The worker's next message, or a `Crash` if it has died."""
        try:
            if self.connection.poll():
                return self.connection.recv()
        except (EOFError, OSError):
            self.process.join(_SECONDS_TO_EXIT)
        return Crash(self.process.exitcode)

    def kill(self) -> None:
        with stopping.held():
            watchdog.kill_with_descendants(self._handle)
            self.process.join()
            self.connection.close()


class WorkerPool(Generic[Key]):
    """Up to `size` workers. Each job is a picklable function, and has a key that identifies it."""

    def __init__(self, size: int, prepare: Callable[[], None]) -> None:
        self._size = size
        self._prepare = prepare
        self._workers: list[_Worker[Key]] = []

    @property
    def has_idle_worker(self) -> bool:
        return any(worker.is_idle for worker in self._workers)

    def grow(self, wanted: int) -> None:
        """Start workers until there are as many as wanted, or the pool is full."""
        while len(self._workers) < min(wanted, self._size):
            with stopping.held():
                self._workers.append(_Worker(self._prepare))

    def start(self, key: Key, job: Callable[[], object]) -> None:
        """Hand the job to an idle worker."""
        worker = next(worker for worker in self._workers if worker.is_idle)
        worker.job = key
        try:
            worker.connection.send(job)
        except OSError:
            return  # The worker has just died, and `finished_jobs` will report that.

    def cancel(self, key: Key) -> None:
        """Kill the worker that runs this job."""
        self._remove(next(worker for worker in self._workers if worker.job == key))

    def finished_jobs(self, most_seconds: float) -> list[tuple[Key, object]]:
        """Wait for news from a worker, and return the key and the result of each finished job."""
        # A dead worker's own children may keep its pipe open, so we also look at it now and then.
        seconds = min(max(most_seconds, 0), _SECONDS_BETWEEN_LOOKS)
        with_news = wait([worker.connection for worker in self._workers], seconds)
        finished = []
        for worker in list(self._workers):
            if worker.connection not in with_news and worker.process.is_alive():
                continue
            message = worker.receive()
            if isinstance(message, Crash):
                self._remove(worker)
                if not worker.is_ready:
                    raise InternalError(f"A worker exited with {message.exit_code} as it started.")
            if worker.job is not None:
                finished.append((worker.job, message))
            worker.is_ready = True
            worker.job = None
        return finished

    def _let_idle_workers_exit(self) -> None:
        """Give the idle workers a moment to run the clean-up of the user's code."""
        idle = [worker for worker in self._workers if worker.is_idle]
        for worker in idle:
            worker.connection.close()
        for worker in idle:
            worker.process.join(_SECONDS_TO_EXIT)

    def _kill_all(self) -> None:
        for worker in list(self._workers):
            self._remove(worker)

    def _remove(self, worker: _Worker[Key]) -> None:
        self._workers.remove(worker)
        worker.kill()

    @contextmanager
    def running(self) -> Iterator[None]:
        """However the block ends, no worker is left, and no process that a worker started."""
        try:
            yield
            self._let_idle_workers_exit()
        finally:
            with stopping.held():
                self._kill_all()


def _serve(connection: Connection, prepare: Callable[[], None]) -> None:
    """The whole life of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends the workers.
    if sys.platform != "win32":
        os.setpgid(0, 0)  # Whatever the user's code starts can then be killed with this process.
    _send_output_to_standard_error()
    prepare()
    connection.send("ready")
    while True:
        try:
            job = connection.recv()
        except EOFError:
            return
        connection.send(job())


def _send_output_to_standard_error() -> None:
    """Keep the report clean of what a user's code prints, or a program that it runs."""
    if sys.stdout is not None and sys.stderr is not None:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sys.stdout = sys.stderr
