"""Run the stages, and shrink the first failure."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, takewhile

from nawrotzki.conformance import shrinking
from nawrotzki.conformance.cases.everyday import everyday_ties
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.search import searched
from nawrotzki.conformance.cases.shaped_vectors import vector_named, vectors_of
from nawrotzki.conformance.cases.small import small_instances
from nawrotzki.conformance.cases.tight import FAMILIES, Family
from nawrotzki.conformance.cases.vectors import Vector
from nawrotzki.conformance.examiner import Attempt, Examiner
from nawrotzki.conformance.hints import cures
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Entry, Failure
from nawrotzki.conformance.reports import Conformance
from nawrotzki.conformance.scale import climb
from nawrotzki.protocol.subject import OPS, VERDICT_OPS, Breakdown, Subject
from nawrotzki.support.progress import watched
from nawrotzki.support.text import counted, quoted

_PATIENCE = 3  # vectors that may hang or flood before the rest are skipped
_SHRINK_SECONDS = 40
_SHRUNK_POINTS = 70  # A threshold on more points is left as its family has it.
_PAPER_OPS = ("step", "approximant")
# One instance in so many also gets `step` and `approximant`, which take many requests each.
_PAPER_IN_SMALL, _PAPER_IN_SEARCH = 20, 3


class Run:
    def __init__(self, subject: Subject, options: Options, flags: bool = True) -> None:
        """With `flags`, advice names the command's options, and otherwise the function's."""
        self._subject, self._options, self._flags = subject, options, flags
        self._report = Conformance(
            subject.name, options.allowances(), tolerant=options.tolerance > 0
        )
        self._examiner = Examiner(subject, options, self._report)
        self._report.allowances += [
            f"leaving out the unknown op {quoted(op)} (the ops are {', '.join(OPS)})"
            for op in subject.ops
            if op not in ("hello", *OPS)
        ]

    def everything(self) -> Conformance:
        """A stage that fails ends the run: the later ones would mostly find the same fault."""
        entries, families = self._report.entries, [family.name for family in FAMILIES]
        for name in sorted(self._options.known_failures, key=str):
            if name not in families and not vector_named(str(name)):
                entries.append(Entry("vectors", name, "stale", "no vector has this name"))
        run = {"vectors": self._vectors, "small": self._small, "search": self._search}
        for stage in run:
            if stage not in self._options.stages:
                entries.append(Entry(stage, stage, "skipped", "not asked for"))
            elif self._failed():
                entries.append(Entry(stage, stage, "skipped", "after a failure"))
            else:
                entries += run[stage]()
        self._take_smallest(self._failed(), shrink=True)
        if "scale" in self._options.stages:
            self._scale()
        untried, ties = self._examiner.untried_ties, everyday_ties(self._options.shape)
        if untried and self._examiner.offered() and not self._failed():
            self._report.allowances.append(
                "with exact ties on decimals and other everyday masses not tried in "
                f"{len(untried)} of {len(ties)} cases"
            )
        return self._concluded(advise=True)

    def replay(self, name: str, case: Vector | Instance) -> Conformance:
        self._report.allowances.append("on this one case")
        if isinstance(case, Vector):
            entry = _timed(partial(self._vector, case))
        else:
            entry = _timed(partial(self._instance, name, case))
        self._report.entries.append(entry)
        self._take_smallest(self._failed(), shrink=False)
        return self._concluded(advise=False)

    def _failed(self) -> list[Entry]:
        return [entry for entry in self._report.entries if entry.outcome == "failed"]

    def _instance(self, name: str, instance: Instance) -> Entry:
        if excess := self._options.excess(instance):
            return Entry("replay", name, "skipped", excess)
        ops = self._examiner.offered([*VERDICT_OPS, *_PAPER_OPS])
        return _entry("replay", name, self._examiner.attempt(instance, ops), "")

    def _vectors(self) -> Iterator[Entry]:
        stalls = 0
        for vector in watched(vectors_of(self._options.shape).values(), "vectors"):
            if stalls < _PATIENCE:
                entry = _timed(partial(self._vector, vector))
                kind = entry.failure.kind if entry.failure else None
                stalls += entry.outcome == "failed" and kind in ("timeout", "endless")
                yield entry
            else:
                yield Entry("vectors", vector.name, "skipped", f"after {_PATIENCE} stalls")

    def _vector(self, vector: Vector) -> Entry:
        ops = self._examiner.offered(VERDICT_OPS if vector.op == "couple" else [vector.op])
        if not ops:
            return Entry("vectors", vector.name, "skipped", f"{vector.op} is not offered")
        if why := self._options.excess(vector.instance):
            return Entry("vectors", vector.name, "skipped", why)
        attempt = self._examiner.attempt(vector.instance, ops)
        return self._excused(_entry("vectors", vector.name, attempt, vector.catches))

    def _excused(self, entry: Entry) -> Entry:
        reason = self._options.known_failures.get(entry.name)
        said = f" ({entry.note})" * (entry.stage == "scale")
        if reason and entry.outcome == "failed":
            return replace(entry, outcome="known-failure", note=reason + said)
        if reason and entry.outcome == "passed":
            return replace(entry, outcome="stale", note=f"it passes, but is listed: {reason}{said}")
        return entry

    def _small(self) -> Iterator[Entry]:
        chosen = watched(small_instances(self._options.shape), "small orders")
        yield _timed(partial(self._stage, "small", chosen, _PAPER_IN_SMALL))

    def _search(self) -> Iterator[Entry]:
        options = self._options
        drawn = searched(options.shape, options.seed, options.max_points, options.max_bits)
        chosen = watched(islice(drawn, options.examples), "search", options.examples)
        yield _timed(partial(self._stage, "search", chosen, _PAPER_IN_SEARCH))

    def _stage(self, stage: str, instances: Iterable[Instance], paper_every: int) -> Entry:
        examiner, count, total = self._examiner, 0, Attempt()
        if not examiner.offered():  # The paper's operations are then all there is to test.
            paper_every = max(1, paper_every // 5)
        for turn, instance in enumerate(x for x in instances if not self._options.excess(x)):
            ops = examiner.offered([*VERDICT_OPS, *_PAPER_OPS * (turn % paper_every == 0)])
            attempt = examiner.attempt(instance, ops)
            count += bool(attempt.answered or attempt.failure)
            total = Attempt(attempt.failure, count, declined=total.declined or attempt.declined)
            if attempt.failure:
                break
        return _entry(stage, stage, total, counted(count, "instance"))

    def _scale(self) -> None:
        families, before = self._families(), len(self._report.entries)
        if not families:
            why = "after a failure" if self._failed() else "it needs couple or decide"
            self._report.entries.append(Entry("scale", "scale", "skipped", why))
        for family in families:
            entry = _timed(partial(climb, self._examiner, family, _SHRINK_SECONDS))
            self._report.entries.append(self._excused(entry))
        self._take_smallest(
            [x for x in self._report.entries[before:] if x.outcome == "failed"], True
        )

    def _families(self) -> list[Family]:
        """After a failure, only those that may tell from which size on it shows."""
        families = [x for x in FAMILIES if self._options.shape in x.shapes]
        if not (failure := self._report.smallest):
            return families if self._examiner.offered() else []
        instance, op = failure.instance, failure.trial and failure.trial.request["op"]
        if not instance or op not in VERDICT_OPS or failure.kind in ("timeout", "endless"):
            return []
        if instance.size > 6:
            return families
        return [x for x in families if x.name == "bits" and instance.unit >> 12]

    def _take_smallest(self, failed: list[Entry], shrink: bool) -> None:
        report = self._report
        if not failed or (failure := (entry := min(failed, key=_rank)).failure) is None:
            return
        if report.smallest and _bulk(report.smallest) <= _bulk(failure):
            return
        report.found_by, report.smallest, report.minimal = entry, failure, True
        if entry.stage == "scale":
            report.minimal = entry.threshold is not None
            shrink = _bulk(failure) <= (_SHRUNK_POINTS,)
        if shrink:
            self._shrink()

    def _concluded(self, advise: bool) -> Conformance:
        report = self._report
        coupled = "couple" in self._subject.ops or self._examiner.saw_a_coupling
        if self._options.canonical and not coupled:
            report.allowances.append("with no coupling to hold to the canonical one")
        if not self._failed():
            try:
                self._subject.finish()
            except Breakdown as error:
                report.smallest = Failure(error.kind, [str(error)], log=error.log)
                report.found_by = Entry("protocol", "end-of-input", "failed", "", report.smallest)
                report.entries.append(report.found_by)
        if advise:
            report.cures = list(cures(self._examiner, report, self._flags))
        return report

    def _shrink(self) -> None:
        """Take any smaller instance that fails in the same way, until there is none."""
        report, deadline = self._report, time.monotonic() + _SHRINK_SECONDS
        tried: set[Instance] = set()
        while (best := report.smallest) and best.trial and (current := best.instance):
            bulk, ops = shrinking.bulk(current), [best.trial.request["op"]]
            nearby = shrinking.candidates(current, self._options.shape)
            for instance in watched(chain(nearby, self._untried(current, ops[0])), "shrinking"):
                if time.monotonic() > deadline:
                    report.minimal = False
                    return
                fits = shrinking.bulk(instance) < bulk and not self._options.excess(instance)
                if fits and instance not in tried:
                    tried.add(instance)
                    failure = self._examiner.attempt(instance, ops, counting=False).failure
                    if failure and failure.kind == best.kind:
                        report.smallest = failure
                        break
            else:
                return

    def _untried(self, current: Instance, op: str) -> Iterable[Instance]:
        """The small instances on fewer points, unless it has passed them all."""
        if op in VERDICT_OPS and any(
            (entry.name, entry.outcome) == ("small", "passed") for entry in self._report.entries
        ):
            return ()
        return takewhile(lambda x: x.size < current.size, small_instances(self._options.shape))


def _timed(run: Callable[[], Entry]) -> Entry:
    start = time.monotonic()
    return replace(run(), seconds=time.monotonic() - start)


def _entry(stage: str, name: str, attempt: Attempt, note: str) -> Entry:
    if attempt.failure or attempt.answered:
        return Entry(stage, name, "failed" if attempt.failure else "passed", note, attempt.failure)
    why = f"unsupported: {attempt.declined}" if attempt.declined else note
    return Entry(stage, name, "skipped", why)


def _bulk(failure: Failure | None) -> tuple[int, ...]:
    return shrinking.bulk(failure.instance) if failure and failure.instance else ()


def _rank(entry: Entry) -> tuple[bool, tuple[int, ...]]:
    """The failure to shrink: not a slow one if there is a choice, and then the smallest."""
    return entry.failure is not None and entry.failure.kind == "timeout", _bulk(entry.failure)
