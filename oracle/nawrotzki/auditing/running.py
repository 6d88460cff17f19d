"""Choose the claims, and spread their searches over worker processes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from nawrotzki.auditing import routines
from nawrotzki.errors import InvalidInput
from nawrotzki.support import usercode
from nawrotzki.support.progress import watched
from nawrotzki.support.text import printable, quoted, suggestion
from nawrotzki_proofs import verdicts
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.coq.theorems import THEOREMS, Theorem
from nawrotzki_proofs.language.claiming import Claim, claims_in
from nawrotzki_proofs.methods.evidence import Evidence, Inconclusive
from nawrotzki_proofs.planning import tasks
from nawrotzki_proofs.planning.tasks import Depth, Task
from nawrotzki_proofs.symbolic_execution.screening import screened


def selected(names: Sequence[str]) -> dict[str, Claim]:
    """The claims with these ids and in these files, or with no names the paper's."""
    chosen: dict[str, Claim] = {}
    for name in names or CLAIMS:
        if name.endswith(".py"):
            found = claims_in(usercode.names_in(name)) + routines.claims_of(name)
            if not found:
                raise InvalidInput(
                    f'{name} has no claim. Decorate a function with @claim("id"), @nz.checked or '
                    "@nz.checked_step."
                )
        elif name in CLAIMS:
            found = [CLAIMS[name]]
        else:
            hint = suggestion(name, CLAIMS)
            raise InvalidInput(f"There is no claim {quoted(name)}.{hint} --list shows them all.")
        for claim in found:
            if chosen.setdefault(claim.id, claim) is not claim:
                raise InvalidInput(f"Two claims have the id {quoted(claim.id)}. Rename one.")
    return chosen


def covered(names: Sequence[str], depth: Depth, methods: Collection[str]) -> list[Claim]:
    """Those of the selected claims to which one of the methods applies. A named one must."""

    files = _files(names)

    def applies(claim: Claim) -> bool:
        planned = list(tasks.main_tasks(claim, depth))
        if not planned and set(methods) != {"coq"}:
            return True  # The report says why it is not mechanised.
        by_coq = _theorems(claim, methods) or _is_goal(claim, files.get(claim.id), methods)
        return any(task.is_among(methods) for task in planned) or bool(by_coq)

    every = selected(names).values()
    claims = [claim for claim in every if applies(claim)]
    for claim in every if names else ():
        # Coq passes over a file's false claims and checked functions, if there are other claims.
        passed_over = (
            claims
            and (claim.false or claim.subject)
            and claim.id in files
            and set(methods) == {"coq"}
        )
        if claim not in claims and not passed_over:
            raise InvalidInput(
                f"No method of {', '.join(methods)} applies to the claim {quoted(claim.id)}. "
                "With the same --methods, --list shows the claims that are covered."
            )
    return claims


def _files(names: Sequence[str]) -> dict[str, str]:
    """The file of each claim that comes from one."""
    return {id: name for name in names if name.endswith(".py") for id in selected([name])}


def _is_goal(claim: Claim, file: str | None, methods: Collection[str]) -> bool:
    """Beside other methods, Coq takes a user's claim only if there is a file of proofs."""
    if (
        not file
        or "coq" not in methods
        or claim.false
        or claim.subject
        or CLAIMS.get(claim.id) is claim
    ):
        return False
    return set(methods) == {"coq"} or Path(file).with_suffix(".v").exists()


def for_coq(
    names: Sequence[str], claims: Sequence[Claim], methods: Collection[str]
) -> tuple[list[Theorem], dict[str, list[Claim]]]:
    """Our theorems of these claims, and by file the claims that the user is to prove."""
    files, own = _files(names), defaultdict(list)
    for claim in claims:
        if _is_goal(claim, files.get(claim.id), methods):
            own[files[claim.id]].append(claim)
    return [theorem for claim in claims for theorem in _theorems(claim, methods)], dict(own)


def _theorems(claim: Claim, methods: Collection[str]) -> list[Theorem]:
    """A user's claim may take the id of one of ours, but not its theorems."""
    return THEOREMS.get(claim.id, []) if "coq" in methods and CLAIMS.get(claim.id) is claim else []


def audit(
    names: Sequence[str],
    claims: Sequence[Claim],
    depth: Depth,
    jobs: int | None,
    methods: Collection[str],
) -> list[verdicts.ClaimVerdict]:
    """Audit `claims`, which are among `selected(names)`.

    Each file has workers of its own, and so has the paper: a file may change any module.
    """
    jobs = min(jobs or _cores(), 60)
    by_coq, files = _check(*for_coq(names, claims, methods), jobs), _files(names)
    usercode.forget_last_file()  # A worker inherits the path.
    findings: dict[str, verdicts.ClaimVerdict] = {}
    for file in dict.fromkeys(files.get(claim.id) for claim in claims):
        own = [claim for claim in claims if files.get(claim.id) == file]
        findings |= {found.claim.id: found for found in _audit(file, own, depth, jobs, methods)}
    for claim in claims:
        asked: list[Theorem | Claim] = [claim, *_theorems(claim, methods)]
        findings[claim.id].results += [by_coq[x] for x in asked if x in by_coq]
    return [findings[claim.id] for claim in claims]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _check(
    theorems: Sequence[Theorem], own: Mapping[str, Sequence[Claim]], jobs: int
) -> dict[Theorem | Claim, verdicts.Result]:
    if not theorems and not own:
        return {}
    from nawrotzki_proofs.coq import provers, proving

    try:
        checked = proving.check(theorems, own, jobs, watched)
    except provers.NoCoq as error:
        raise InvalidInput(printable(str(error))) from None
    except OSError as error:
        raise InvalidInput(f"Cannot check the proofs: {printable(str(error))}.") from None
    return {asked: verdicts.by_coq(outcome) for asked, outcome in checked.items()}


def _audit(
    file: str | None, claims: Sequence[Claim], depth: Depth, jobs: int, methods: Collection[str]
) -> list[verdicts.ClaimVerdict]:
    found: dict[str, dict[Task, Evidence]] = defaultdict(dict)
    prints = {claim.id: screened(claim).fingerprint for claim in claims if file}
    by_id = {claim.id: claim for claim in claims}

    def run(pool: Executor, planned: list[Task], doing: str) -> list[verdicts.ClaimVerdict]:
        planned = [task for task in planned if task.is_among(methods)]
        # A user's claim may be settled early. The paper's only need the cores kept busy.
        futures = {
            task: pool.submit(_perform, file, prints.get(task.claim), task, depth)
            for task in (planned if file else sorted(planned, key=lambda task: -task.size))
        }
        done, settled = {}, set()
        for task in watched(futures, doing, len(futures)):
            if (task.claim, task.method) in settled:
                futures[task].cancel()
                continue
            done[task] = futures[task].result()
            if file and task.order is not None and _settles(by_id[task.claim], done[task]):
                settled.add((task.claim, task.method))
        for task in filter(done.__contains__, planned):
            found[task.claim][task] = done[task]
        return [verdicts.judge(claim, depth, found[claim.id]) for claim in claims]

    with _workers(jobs) as pool:
        findings = run(pool, [t for c in claims for t in tasks.main_tasks(c, depth)], "searches")
        return run(pool, [t for f in findings for t in _dropping(f, depth)], "dropping hypotheses")


def _settles(claim: Claim, evidence: Evidence) -> bool:
    """Whether larger orders have nothing to add. Of a routine, they would only time out again."""
    return evidence.is_final if claim.subject else evidence.counterexample is not None


def _dropping(finding: verdicts.ClaimVerdict, depth: Depth) -> Iterator[Task]:
    if finding.status in ("proved", "tested") and not (
        finding.claim.false or finding.claim.subject
    ):
        on_terms = any(r.method == "z3" and r.status == "proved" for r in finding.results)
        for hypothesis in verdicts.total(r.evidence for r in finding.results).hypotheses:
            yield from tasks.dropping_tasks(finding.claim, hypothesis, depth, on_terms)


def _perform(file: str | None, fingerprint: str | None, task: Task, depth: Depth) -> Evidence:
    claim = selected([file] if file else []).get(task.claim)
    if claim is None or (file and screened(claim).fingerprint != fingerprint):
        return Evidence(
            inconclusive=Inconclusive(
                "the file is random or has a state: it did not make this claim again"
            )
        )
    return tasks.perform(claim, task, depth)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends the workers.
    sys.stdout = sys.stderr  # A user's claim may print.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed outright cannot end its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def _workers(jobs: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
