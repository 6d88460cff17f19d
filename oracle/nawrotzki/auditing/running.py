"""Choose the claims, and spread their searches over worker processes."""

import multiprocessing
import os
import signal
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager

from nawrotzki.errors import InvalidInput
from nawrotzki.support import usercode
from nawrotzki.support.progress import watched
from nawrotzki.support.text import quoted, suggestion
from nawrotzki_proofs import tasks, verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.evidence import Evidence
from nawrotzki_proofs.language import Claim, claims_in
from nawrotzki_proofs.tasks import Depth, Task


def selected(names: Sequence[str]) -> dict[str, Claim]:
    """The claims with these ids and in these files, or with no names the paper's."""
    chosen: dict[str, Claim] = {}
    for name in names or CLAIMS:
        if name.endswith(".py"):
            found = claims_in(usercode.names_in(name))
            if not found:
                raise InvalidInput(f'{name} has no claim. Decorate a function with @claim("id").')
        elif name in CLAIMS:
            found = [CLAIMS[name]]
        else:
            hint = suggestion(name, CLAIMS)
            raise InvalidInput(f"There is no claim {quoted(name)}.{hint} --list shows them all.")
        for claim in found:
            if chosen.setdefault(claim.id, claim) is not claim:
                raise InvalidInput(f"Two claims have the id {quoted(claim.id)}. Rename one.")
    return chosen


def audit(
    names: Sequence[str], claims: Sequence[Claim], depth: Depth, jobs: int | None
) -> list[verdicts.Finding]:
    """Audit `claims`, which each worker finds again among `selected(names)`."""
    found: dict[str, dict[Task, Evidence]] = defaultdict(dict)

    def run(pool: Executor, planned: list[Task], doing: str) -> list[verdicts.Finding]:
        largest_first = sorted(planned, key=lambda task: -task.size)
        futures = {task: pool.submit(_perform, tuple(names), task, depth) for task in largest_first}
        for future in watched(as_completed(futures.values()), doing, len(futures)):
            future.result()
        for task in planned:
            found[task.claim][task] = futures[task].result()
        return [verdicts.judge(claim, depth, found[claim.id]) for claim in claims]

    with _workers(jobs) as pool:
        findings = run(pool, [t for c in claims for t in tasks.main_tasks(c, depth)], "searches")
        return run(pool, [t for f in findings for t in _dropping(f, depth)], "dropping hypotheses")


def _dropping(finding: verdicts.Finding, depth: Depth) -> Iterator[Task]:
    if finding.status in ("proved", "tested") and not finding.claim.false:
        on_terms = any(r.method == "z3" and r.status == "proved" for r in finding.results)
        for hypothesis in verdicts.total(r.evidence for r in finding.results).hypotheses:
            yield from tasks.dropping_tasks(finding.claim, hypothesis, depth, on_terms)


def _perform(names: tuple[str, ...], task: Task, depth: Depth) -> Evidence:
    return tasks.perform(selected(names)[task.claim], task, depth)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends the workers.
    sys.stdout = sys.stderr  # A user's claim may print.


@contextmanager
def _workers(jobs: int | None) -> Iterator[Executor]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(
        min(jobs or cores or 1, 60), multiprocessing.get_context("spawn"), _start_worker
    )
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
