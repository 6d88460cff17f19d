"""Run the stages in turn, and shrink the first failure."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from math import ceil

from nawrotzki.conformance.cases import search
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.small import everyday_ties, small_instances, tiny_amounts
from nawrotzki.conformance.cases.tight import FAMILIES, Family
from nawrotzki.conformance.cases.vectors import Vector, vector_named, vectors_of
from nawrotzki.conformance.examiner import Attempt, Examiner
from nawrotzki.conformance.hints import Hints
from nawrotzki.conformance.operations import OPERATIONS, trials, vector_trials
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Entry, Failure
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.scale import FamilyTest
from nawrotzki.conformance.shrinking import Bulk, bulk, shrink
from nawrotzki.protocol.implementation import Breakdown, Implementation
from nawrotzki.protocol.messages import OPS, VERDICT_OPS, Op
from nawrotzki.support.progress import with_progress_bar
from nawrotzki.support.text import counted, quoted

_MOST_STALLS = 3  # vectors that may hang or flood before the rest are skipped
_SHRINK_SECONDS = 40
_MOST_POINTS_TO_SHRINK = 70  # A threshold on more points is left as its family has it.
# A failure that stays larger than this may be one of size, so `scale` looks for its threshold.
_FEW_POINTS, _FEW_BITS = 6, 12

# These take many requests for each instance, so they get only a share of the unnamed instances.
_ALGORITHM_OPS = tuple(op for op in OPS if OPERATIONS[op].follows_the_algorithm)
_SMALL_INSTANCES_PER_SHARE = 8
_EXAMPLES_PER_SHARE = 2

# An instance, and the operations that it is sent to.
Job = tuple[Instance, Sequence[Op]]


class Runner:
    """One conformance run. With `flags`, hints name flags of the command, and else keywords."""

    def __init__(
        self, implementation: Implementation, options: Options, flags: bool = True
    ) -> None:
        self._implementation = implementation
        self._options = options
        self._flags = flags
        allowances = options.allowances()
        for op in implementation.ops:
            if op != "hello" and op not in OPS:
                known = ", ".join(OPS)
                allowances.append(f"The unknown op {quoted(op)} was left out. The ops are {known}.")
        self._report = Conformance(implementation.name, allowances, tolerant=options.tolerance > 0)
        self._examiner = Examiner(implementation, options, self._report)

    def run_stages(self) -> Conformance:
        """Run the stages. One that fails ends the run, as later ones would find the same fault."""
        report = self._report
        report.entries += self._unknown_names()
        for stage in ("vectors", "small", "search"):
            if stage not in self._options.stages:
                report.entries.append(Entry(stage, stage, "skipped", "not asked for"))
            elif report.failed:
                report.entries.append(Entry(stage, stage, "skipped", "after a failure"))
            else:
                report.entries += self.entries_of(stage)
        self._keep_smallest(report.failed)
        if "scale" in self._options.stages:
            entries = list(self.entries_of("scale", _SHRINK_SECONDS))
            report.entries += entries
            self._keep_smallest([entry for entry in entries if entry.outcome == "failed"])
        if not report.failed:
            report.allowances += self._what_was_not_tried()
        self._finish()
        report.hints = Hints(self._examiner, report, self._flags).all()
        return report

    def replay(self, name: str, case: Vector | Instance) -> Conformance:
        """Run one vector or one instance, and do not shrink its failure."""
        report = self._report
        report.allowances.append("Only this one case was sent.")
        if isinstance(case, Vector):
            entry = _timed(partial(self._vector, case))
        else:
            entry = _timed(partial(self._replayed_instance, name, case))
        report.entries.append(entry)
        if report.failed:
            report.found_by, report.smallest = entry, entry.failure
        if report.smallest and report.smallest.kind == "timeout":
            report.hints = [Hints(self._examiner, report, self._flags).about_time()]
        self._finish()
        return report

    def entries_of(self, stage: str, bisection_seconds: float = 0) -> Iterator[Entry]:
        """Run one stage lazily, so that a caller may stop at its first failure."""
        if stage == "vectors":
            yield from self._vectors()
        elif stage == "small":
            yield _timed(partial(self._unnamed_stage, stage, self._small_jobs()))
        elif stage == "search":
            yield _timed(partial(self._unnamed_stage, stage, self._search_jobs()))
        else:
            yield from self._families(bisection_seconds)

    # The stages

    def _vectors(self) -> Iterator[Entry]:
        stalls = 0
        for vector in with_progress_bar(vectors_of(self._options.shape).values(), "vectors"):
            if stalls >= _MOST_STALLS:
                yield Entry("vectors", vector.name, "skipped", f"after {_MOST_STALLS} stalls")
                continue
            entry = _timed(partial(self._vector, vector))
            if entry.outcome == "failed" and entry.failure and entry.failure.is_stall:
                stalls += 1
            yield entry

    def _vector(self, vector: Vector) -> Entry:
        ops = self._examiner.offered(vector.ops)
        if not ops:
            return Entry("vectors", vector.name, "skipped", "for an operation that is not offered")
        requests = (trial for op in ops for trial in vector_trials(op, vector))
        attempt = self._examiner.try_requests(requests)
        return self._with_known_failures(_entry("vectors", vector.name, attempt, vector.catches))

    def _small_jobs(self) -> Iterator[Job]:
        shape = self._options.shape
        tiny = set(tiny_amounts(shape))
        for turn, instance in enumerate(with_progress_bar(small_instances(shape), "small orders")):
            if turn % _SMALL_INSTANCES_PER_SHARE == 0 or instance in tiny:
                yield instance, (*VERDICT_OPS, *_ALGORITHM_OPS)
            else:
                yield instance, VERDICT_OPS

    def _search_jobs(self) -> Iterator[Job]:
        options = self._options
        settings = options.shape, options.seed, options.max_points, options.max_bits
        if self._examiner.offered(VERDICT_OPS):
            drawn = islice(search.any_instances(*settings), options.examples)
            for instance in with_progress_bar(drawn, "search", options.examples):
                yield instance, VERDICT_OPS
        if self._examiner.offered(_ALGORITHM_OPS):
            share = ceil(options.examples / _EXAMPLES_PER_SHARE)
            drawn = islice(search.dominated_instances(*settings), share)
            for instance in with_progress_bar(drawn, "search", share):
                yield instance, _ALGORITHM_OPS

    def _unnamed_stage(self, stage: str, jobs: Iterable[Job]) -> Entry:
        """Send instances until one fails. They all share one entry."""
        total, instances = Attempt(), 0
        for instance, ops in jobs:
            attempt = self._examiner.try_instance(instance, self._examiner.offered(ops))
            total.passed += attempt.passed
            total.declined = total.declined or attempt.declined
            if attempt.passed or attempt.failure:
                instances += 1
            if attempt.failure:
                total.failure = attempt.failure
                break
        return _entry(stage, stage, total, counted(instances, "instance"))

    def _families(self, bisection_seconds: float) -> Iterator[Entry]:
        families = [family for family in FAMILIES if self._is_worth_trying(family)]
        if not families:
            why = "after a failure" if self._report.failed else "no offered op has this stage"
            yield Entry("scale", "scale", "skipped", why)
        for family in families:
            test = FamilyTest(self._examiner, family)
            yield self._with_known_failures(_timed(partial(test.run, bisection_seconds)))

    def _is_worth_trying(self, family: Family) -> bool:
        """After a failure, try a family only if it may tell from which size the fault shows."""
        if self._options.shape not in family.shapes:
            return False
        failure = self._report.smallest
        if failure is None:
            return bool(self._examiner.offered(family.ops))
        if failure.is_stall or not failure.trial or not failure.instance:
            return False
        if failure.trial.request["op"] not in family.ops:
            return False
        if family.dimension == "bits" and failure.instance.unit.bit_length() > _FEW_BITS:
            return True
        return family.ops == VERDICT_OPS and failure.instance.size > _FEW_POINTS

    def _replayed_instance(self, name: str, instance: Instance) -> Entry:
        """Send every request that any stage makes of an instance."""
        ops = self._examiner.offered([*VERDICT_OPS, *_ALGORITHM_OPS])
        ordinary = [trial for op in ops for trial in trials(op, instance)]
        attempt = self._examiner.try_requests(ordinary)
        if attempt.failure:
            return _entry("replay", name, attempt, "")
        sent = [trial.request for trial in ordinary]
        large = (trial for op in ops for trial in trials(op, instance, large=True))
        rest = self._examiner.try_requests((x for x in large if x.request not in sent), large=True)
        if rest.failure and rest.failure.is_stall:  # As in the stage `scale`, slow is not wrong.
            return Entry("replay", name, "not-reached", rest.failure.faults[0])
        attempt.passed += rest.passed
        attempt.failure = rest.failure
        return _entry("replay", name, attempt, "")

    # Known failures

    def _unknown_names(self) -> Iterator[Entry]:
        families = {family.name for family in FAMILIES}
        for name in sorted(self._options.known_failures, key=str):
            if name not in families and not vector_named(str(name)):
                yield Entry("vectors", name, "stale", "no vector has this name")

    def _with_known_failures(self, entry: Entry) -> Entry:
        """Excuse the entry if it is a known failure, and mark it stale if it passes after all."""
        reason = self._options.known_failures.get(entry.name)
        if reason is None:
            return entry
        if entry.stage == "scale":
            reason += f" ({entry.note})"
        if entry.outcome == "failed":
            return replace(entry, outcome="known-failure", note=reason)
        if entry.outcome == "passed":
            return replace(entry, outcome="stale", note=f"it passes, but is listed: {reason}")
        return entry

    # The end of a run

    def _keep_smallest(self, failed: list[Entry]) -> None:
        """Shrink the most promising of these failures, unless the report has a smaller one."""
        report = self._report
        entry = min(failed, key=_promise, default=None)
        if entry is None or entry.failure is None:
            return
        failure = entry.failure
        if report.smallest and bulk(report.smallest.instance) <= bulk(failure.instance):
            return
        report.found_by = entry
        is_large = entry.stage == "scale"
        if is_large and bulk(failure.instance).points >= _MOST_POINTS_TO_SHRINK:
            report.smallest, report.minimal = failure, entry.threshold is not None
            return
        report.smallest, report.minimal = shrink(
            self._examiner, failure, _SHRINK_SECONDS, is_large, self._small_points_to_try(failure)
        )

    def _small_points_to_try(self, failure: Failure) -> int:
        """Say up to how many points the shrinker should try the instances of the stage `small`."""
        if failure.trial and failure.trial.request["op"] in _ALGORITHM_OPS:
            return 3  # There are thousands on four points, and each takes many requests.
        outcomes = {entry.name: entry.outcome for entry in self._report.entries}
        has_passed_them = outcomes.get("small") == "passed"
        return 0 if has_passed_them else bulk(failure.instance).points

    def _what_was_not_tried(self) -> Iterator[str]:
        untried, ties = self._examiner.untried_ties, everyday_ties(self._options.shape)
        if untried and self._examiner.offered(VERDICT_OPS):
            yield (
                "Exact ties on decimals and other everyday masses were not tried in "
                f"{len(untried)} of {len(ties)} cases."
            )
        tried = {entry.name for entry in self._report.entries if entry.outcome != "skipped"}
        if unused := [name for name in self._options.known_failures if name not in tried]:
            yield f"These known failures were not tried: {', '.join(unused)}."

    def _finish(self) -> None:
        report = self._report
        gives_couplings = "couple" in self._implementation.ops or self._examiner.saw_a_coupling
        if self._options.canonical and not gives_couplings:
            report.allowances.append("No reply had a coupling to compare with the canonical one.")
        if report.failed:
            return
        try:
            self._implementation.finish()
        except Breakdown as error:
            report.smallest = Failure(error.kind, error.faults, log=error.log)
            report.found_by = Entry("protocol", "end-of-input", "failed", "", report.smallest)
            report.entries.append(report.found_by)


def _timed(run: Callable[[], Entry]) -> Entry:
    start = time.monotonic()
    entry = run()
    return replace(entry, seconds=time.monotonic() - start)


def _entry(stage: str, name: str, attempt: Attempt, note: str) -> Entry:
    if attempt.failure:
        return Entry(stage, name, "failed", note, attempt.failure)
    if attempt.passed:
        return Entry(stage, name, "passed", note)
    if attempt.declined:
        return Entry(stage, name, "skipped", f"unsupported: {attempt.declined}")
    return Entry(stage, name, "skipped", attempt.left_out or note)


def _promise(entry: Entry) -> tuple[bool, Bulk]:
    """A key that sorts failures: time-outs, which are slow to shrink, last, and else by size."""
    if entry.failure is None:
        return False, bulk(None)
    return entry.failure.kind == "timeout", bulk(entry.failure.instance)
