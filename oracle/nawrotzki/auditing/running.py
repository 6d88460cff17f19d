"""Run an audit: check the Coq proofs, and spread the searches over worker processes."""

import math
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar, cast

from nawrotzki.auditing import selection
from nawrotzki.auditing.selection import SelectedClaim
from nawrotzki.auditing.workers import Crash, WorkerPool
from nawrotzki.errors import InvalidInput
from nawrotzki.support import usercode
from nawrotzki.support.progress import with_progress_bar
from nawrotzki.support.text import printable
from nawrotzki_proofs import contract_search, verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.contract_search import ContractEvidence, ContractTask
from nawrotzki_proofs.coq.theorems import Theorem
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods.evidence import Cause, Evidence, Inconclusive
from nawrotzki_proofs.planning import tasks
from nawrotzki_proofs.planning.tasks import DEPTHS, Depth, Task
from nawrotzki_proofs.symbolic_execution.screening import screened
from nawrotzki_proofs.verdicts import ClaimVerdict, Result

AnyTask = TypeVar("AnyTask", Task, ContractTask)

_MOST_WORKERS = 60  # Windows cannot wait for many more processes at once.


@dataclass(frozen=True)
class AuditOptions:
    """How to audit. `timeout` is the seconds on the clock that each claim may take."""

    depth: Literal["quick", "deep"]
    methods: Collection[str]
    jobs: int | None = None
    timeout: float | None = None
    use_cache: bool = True

    @property
    def workers(self) -> int:
        return min(self.jobs or _usable_cores(), _MOST_WORKERS)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def audit(
    chosen: Sequence[SelectedClaim],
    options: AuditOptions,
    on_verdict: Callable[[ClaimVerdict], None],
) -> list[ClaimVerdict]:
    """Return the verdict on each claim, and pass each to `on_verdict` as soon as it is known.

    Each file has workers of its own, and so has the paper, because a file may change any module.
    """
    coq_results = _check_in_coq(chosen, options)
    searches = [_search_for(selected, options) for selected in chosen]
    usercode.forget_last_file()  # A worker inherits this process's import path.
    found: dict[SelectedClaim, ClaimVerdict] = {}
    for file in dict.fromkeys(selected.file for selected in chosen):
        of_this_file = [search for search in searches if search.selected.file == file]
        pool: _Pool = WorkerPool(options.workers, partial(_prepare_worker, file, options))
        with pool.running():
            finished = _run_searches(of_this_file, pool)
            for search in with_progress_bar(finished, "claims", len(of_this_file)):
                selected = search.selected
                asked: list[Theorem | Claim] = [selected.claim, *selected.theorems(options.methods)]
                verdict = found[selected] = search.verdict()
                verdict.add_results([coq_results[x] for x in asked if x in coq_results])
                on_verdict(verdict)
    return [found[selected] for selected in chosen]


def _check_in_coq(
    chosen: Sequence[SelectedClaim], options: AuditOptions
) -> dict[Theorem | Claim, Result]:
    theorems, goals_by_file = selection.for_coq(chosen, options.methods)
    if not theorems and not goals_by_file:
        return {}
    from nawrotzki_proofs.coq import provers, proving

    try:
        checked = proving.check(
            theorems,
            goals_by_file,
            options.workers,
            with_progress_bar,
            use_cache=options.use_cache,
            seconds=options.timeout,
        )
    except provers.NoCoq as error:
        raise InvalidInput(printable(str(error))) from None
    except OSError as error:
        raise InvalidInput(f"Cannot check the proofs: {printable(str(error))}.") from None
    return {asked: verdicts.by_coq(outcome) for asked, outcome in checked.items()}


# The searches of one claim


class _Search(ABC, Generic[AnyTask]):
    """The tasks of one claim, and how far each has got. The subclasses say what the tasks are."""

    def __init__(self, selected: SelectedClaim, options: AuditOptions) -> None:
        self.selected = selected
        self.options = options
        self.waiting: list[AnyTask] = []
        self.running: list[AnyTask] = []
        self.deadline = math.inf

    def start_next_task(self) -> AnyTask:
        """Move a task from `waiting` to `running`. The claim's clock starts with its first task."""
        if self.options.timeout is not None:
            self.deadline = min(self.deadline, time.monotonic() + self.options.timeout)
        self.running.append(self.waiting.pop(0))
        return self.running[-1]

    @abstractmethod
    def job(self, task: AnyTask) -> Callable[[], object]:
        """The function that a worker calls to perform the task."""

    @abstractmethod
    def record(self, task: AnyTask, outcome: object) -> None:
        """Take what the task's job returned, or its `Crash`. This may add or drop waiting tasks."""

    @abstractmethod
    def record_timeout(self, unfinished: list[AnyTask]) -> None:
        """Note that the time ran out before these tasks were finished."""

    @abstractmethod
    def verdict(self) -> ClaimVerdict:
        """What the recorded evidence allows us to say."""

    @property
    def timeout_reason(self) -> str:
        return f"the time ran out (--timeout {self.options.timeout:g})"


class _ClaimSearch(_Search[Task]):
    """Search for a counterexample to a claim, and then to the claim without each hypothesis."""

    def __init__(self, selected: SelectedClaim, options: AuditOptions) -> None:
        super().__init__(selected, options)
        self._claim, self._depth = selected.claim, DEPTHS[options.depth]
        self._evidence: dict[Task, Evidence] = {}
        self._is_dropping_hypotheses = False
        self._planned: list[Task] = []
        self._plan(tasks.main_tasks(self._claim, self._depth))
        is_users = selected.file is not None and self._claim.body is not None
        self._fingerprint = screened(self._claim).fingerprint if is_users else None

    def _plan(self, new_tasks: Iterator[Task]) -> None:
        chosen = [task for task in new_tasks if task.is_among(self.options.methods)]
        self._planned += chosen
        self.waiting += sorted(chosen, key=_smallest_first)

    def job(self, task: Task) -> Callable[[], object]:
        return partial(_perform, self.selected.file, self._fingerprint, task, self._depth)

    def record(self, task: Task, outcome: object) -> None:
        if isinstance(outcome, Crash):
            outcome = Evidence(inconclusive=Inconclusive(_crash_in_words(outcome)))
        self._evidence[task] = cast("Evidence", outcome)
        if self._settles_its_method(task):
            self._drop_tasks_after(task)
        if not (self.waiting or self.running or self._is_dropping_hypotheses):
            self._is_dropping_hypotheses = True
            self._plan(self._tasks_without_each_hypothesis())

    def record_timeout(self, unfinished: list[Task]) -> None:
        for task in unfinished:
            reason = Inconclusive(self.timeout_reason, Cause.TIMEOUT)
            self._evidence[task] = Evidence(inconclusive=reason)

    def verdict(self) -> ClaimVerdict:
        in_order = {task: self._evidence[task] for task in self._planned}
        return verdicts.judge(self._claim, self._depth, in_order)

    def _settles_its_method(self, task: Task) -> bool:
        """Whether the method's later tasks have nothing to add, on a claim of the user's."""
        if self.selected.file is None or task.order is None or task not in self._planned:
            return False
        evidence = self._evidence[task]
        if self._claim.routine:
            return evidence.is_final  # On larger orders, Z3 would only give up again.
        return evidence.counterexample is not None

    def _drop_tasks_after(self, last: Task) -> None:
        """Forget the later tasks, even the finished ones, so that --jobs cannot change a report."""
        in_turn = sorted((x for x in self._planned if x.method == last.method), key=_smallest_first)
        later = set(in_turn[in_turn.index(last) + 1 :])
        self._planned = [task for task in self._planned if task not in later]
        self.waiting = [task for task in self.waiting if task not in later]

    def _tasks_without_each_hypothesis(self) -> Iterator[Task]:
        verdict = self.verdict()
        if verdict.status not in ("proved", "tested") or self._claim.false or self._claim.routine:
            return
        z3_proved_it = any(x.method == "z3" and x.status == "proved" for x in verdict.results)
        for hypothesis in verdicts.total(x.evidence for x in verdict.results).hypotheses:
            yield from tasks.dropping_tasks(self._claim, hypothesis, self._depth, z3_proved_it)


def _smallest_first(task: Task) -> tuple[bool, int]:
    """A sorting key. If the time runs out, every method has then finished the small orders."""
    return task.twin, task.size


def _crash_in_words(crash: Crash) -> str:
    return f"the process that ran the search died, with the exit code {crash.exit_code}"


class _ContractSearch(_Search[ContractTask]):
    """Search the icontract conditions of the reference, function by function."""

    def __init__(self, selected: SelectedClaim, options: AuditOptions) -> None:
        super().__init__(selected, options)
        planned = contract_search.tasks(options.depth, options.methods)
        self.waiting = sorted(planned, key=lambda task: task.size)
        self._evidence: dict[ContractTask, ContractEvidence] = {}

    def job(self, task: ContractTask) -> Callable[[], object]:
        return partial(contract_search.perform, task)

    def record(self, task: ContractTask, outcome: object) -> None:
        if isinstance(outcome, Crash):
            outcome = contract_search.unfinished(task, _crash_in_words(outcome))
        self._evidence[task] = cast("ContractEvidence", outcome)

    def record_timeout(self, unfinished: list[ContractTask]) -> None:
        for task in unfinished:
            self._evidence[task] = contract_search.unfinished(task, self.timeout_reason)

    def verdict(self) -> ClaimVerdict:
        if not self._evidence:
            return ClaimVerdict(self.selected.claim, [])  # Only Coq was asked.
        report = contract_search.gather(self._evidence)
        results = [verdicts.by_contract_search(x, report.seconds[x.method]) for x in report.results]
        return ClaimVerdict(self.selected.claim, results, contract_report=report)


def _search_for(selected: SelectedClaim, options: AuditOptions) -> _Search[Any]:
    if selected.is_the_contracts:
        return _ContractSearch(selected, options)
    return _ClaimSearch(selected, options)


# Handing the tasks to the workers

_Pool = WorkerPool[tuple[_Search[Any], Task | ContractTask]]


def _run_searches(searches: list[_Search[Any]], pool: _Pool) -> Iterator[_Search[Any]]:
    """Run the tasks claim by claim, and yield each search when it has ended."""
    open_searches = list(searches)
    while True:
        for search in list(open_searches):
            if time.monotonic() >= search.deadline:
                _stop_at_deadline(search, pool)
            if not search.waiting and not search.running:
                open_searches.remove(search)
                yield search
        if not open_searches:
            return
        pool.grow(sum(len(search.waiting) + len(search.running) for search in open_searches))
        for search in open_searches:
            while search.waiting and pool.has_idle_worker:
                task = search.start_next_task()
                pool.start((search, task), search.job(task))
        seconds_left = min(search.deadline for search in open_searches) - time.monotonic()
        for (search, task), outcome in pool.finished_jobs(seconds_left):
            search.running.remove(task)
            search.record(task, outcome)


def _stop_at_deadline(search: _Search[AnyTask], pool: _Pool) -> None:
    for task in search.running:
        pool.cancel((search, task))
    search.record_timeout(search.running + search.waiting)
    search.running, search.waiting = [], []


# What runs in a worker


def _prepare_worker(file: str | None, options: AuditOptions) -> None:
    """Do the slow loading before any claim's clock starts."""
    if file is not None:
        with suppress(InvalidInput):  # `_perform` meets the error again, and reports it.
            selection.claims_in_file(file)
    if options.timeout is not None:
        for method in set(options.methods) - {"coq"}:
            import_module(f"nawrotzki_proofs.methods.{method}_search")


def _perform(file: str | None, fingerprint: str | None, task: Task, depth: Depth) -> Evidence:
    """Perform a task on this worker's own copy of the claim, if that is the claim that we chose."""
    if file is None:
        return tasks.perform(CLAIMS[task.claim], task, depth)
    try:
        claims = selection.claims_in_file(file)
    except InvalidInput as error:
        return Evidence(inconclusive=Inconclusive(f"the file did not load again: {error}"))
    for claim in claims:
        if claim.id == task.claim and claim.body and screened(claim).fingerprint == fingerprint:
            return tasks.perform(claim, task, depth)
    reason = "the file is random or has a state: it did not make this claim again"
    return Evidence(inconclusive=Inconclusive(reason))
