"""Run the three stages, and shrink the first failure."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from nawrotzki.conformance import shrinking
from nawrotzki.conformance.cases import stages
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import OPS, Trial, trials
from nawrotzki.conformance.cases.vectors import Vector, vectors
from nawrotzki.conformance.judging import Judgement, judge
from nawrotzki.conformance.record import STAGES, Entry, Failure
from nawrotzki.conformance.reports import Conformance
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.documents import Document
from nawrotzki.protocol.subject import Breakdown, Subject
from nawrotzki.support.options import read_integer
from nawrotzki.support.progress import watched
from nawrotzki.support.text import compact, counted, quoted
from nawrotzki_contracts import Mass

EXAMPLES = 300
_PATIENCE = 3  # vectors that may hang or flood before the rest are skipped
_SHRINK_SECONDS = 40
# One instance in so many also gets `step` and `approximant`, which take many requests each.
_OPTIONAL_IN_SMALL, _OPTIONAL_IN_SEARCH = 20, 3


@dataclass
class Options:
    canonical: bool = False
    tolerance: Mass = 0
    seed: int = 0
    examples: int = EXAMPLES
    stages: Sequence[str] = STAGES
    max_bits: int | None = None
    known_failures: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if isinstance(self.stages, str):
            raise InvalidInput(f"stages must be a list, such as [{quoted(self.stages)}].")
        self.seed = read_integer(self.seed, "seed")
        self.examples = read_integer(self.examples, "examples", 0)
        if self.max_bits is not None:
            self.max_bits = read_integer(self.max_bits, "max_bits", 1)
        for stage in self.stages:
            if stage not in STAGES:
                raise InvalidInput(f"The stages are {', '.join(STAGES)}, not {quoted(stage)}.")
        if not isinstance(self.known_failures, Mapping):
            raise InvalidInput("The known failures must map each vector's name to a reason.")
        for name, reason in self.known_failures.items():
            if not (isinstance(reason, str) and reason.strip()):
                raise InvalidInput(f"The known failure {quoted(name)} needs a reason, as a string.")

    def allowances(self) -> list[str]:
        return [
            *[f"within the tolerance {compact(self.tolerance)}"] * bool(self.tolerance),
            *[f"up to {self.max_bits} bits"] * bool(self.max_bits),
            *[f"in the stages {', '.join(self.stages)}"] * (set(self.stages) != set(STAGES)),
        ]


class Run:
    def __init__(self, subject: Subject, options: Options) -> None:
        self._subject, self._options = subject, options
        self._report = Conformance(
            subject.name, options.allowances(), tolerant=options.tolerance > 0
        )
        self._report.allowances += [
            f"leaving out the unknown op {quoted(op)} (the ops are {', '.join(OPS)})"
            for op in subject.ops
            if op not in ("hello", *OPS)
        ]

    def everything(self) -> Conformance:
        """A stage that fails ends the run: the later ones would mostly find the same fault."""
        for name in sorted(self._options.known_failures.keys() - vectors().keys()):
            self._report.entries.append(Entry("vectors", name, "stale", "no vector has this name"))
        run = {"vectors": self._vectors, "small": self._small, "search": self._search}
        for stage in STAGES:
            if stage not in self._options.stages:
                self._report.entries.append(Entry(stage, stage, "skipped", "not asked for"))
            elif self._failed():
                self._report.entries.append(Entry(stage, stage, "skipped", "after a failure"))
            else:
                self._report.entries += run[stage]()
        return self._concluded(shrink=True)

    def replay(self, name: str, case: Vector | Instance) -> Conformance:
        self._report.allowances.append("on this one case")
        if isinstance(case, Vector):
            self._report.entries.append(self._vector(case))
        else:
            failure = self._attempt(case, self._ops())
            outcome = Entry("replay", name, "failed" if failure else "passed", "", failure)
            self._report.entries.append(outcome)
        return self._concluded(shrink=False)

    def _failed(self) -> list[Entry]:
        return [entry for entry in self._report.entries if entry.outcome == "failed"]

    def _ops(self) -> list[str]:
        return [op for op in ("couple", "step", "approximant") if op in self._subject.ops]

    def _in_range(self, instance: Instance | Document) -> bool:
        bits = self._options.max_bits
        return not (bits and isinstance(instance, Instance) and instance.unit >> bits)

    def _attempt(
        self, instance: Instance | Document, ops: Iterable[str], counting: bool = True
    ) -> Failure | None:
        for trial in chain.from_iterable(trials(op, instance) for op in ops):
            reply = None
            try:
                reply = self._subject.ask(trial.request)
                found = judge(trial, reply, self._options.canonical, self._options.tolerance)
            except Breakdown as error:
                return Failure(error.kind, [str(error)], trial, reply, error.log)
            if found.faults:
                return Failure("wrong", list(found.faults), trial, reply)
            if counting:
                self._count(trial, reply, found)
        return None

    def _count(self, trial: Trial, reply: Document, found: Judgement) -> None:
        report = self._report
        report.passed[trial.request["op"]] += 1
        if found.allowance and found.allowance not in report.allowances:
            report.allowances.append(found.allowance)
        if found.forgiven:
            report.forgiven += 1
            example = Failure("wrong", list(found.forgiven), trial, reply)
            report.first_forgiven = report.first_forgiven or example

    def _vectors(self) -> Iterator[Entry]:
        stalls = 0
        for vector in watched(vectors().values(), "vectors"):
            if stalls < _PATIENCE:
                entry = self._vector(vector)
                kind = entry.failure.kind if entry.failure else None
                stalls += entry.outcome == "failed" and kind in ("timeout", "endless")
                yield entry
            else:
                yield Entry("vectors", vector.name, "skipped", f"after {_PATIENCE} stalls")

    def _vector(self, vector: Vector) -> Entry:
        if vector.op not in self._subject.ops:
            return Entry("vectors", vector.name, "skipped", f"{vector.op} is not offered")
        if not self._in_range(vector.instance):
            return Entry("vectors", vector.name, "skipped", "beyond the bits allowed")
        failure = self._attempt(vector.instance, [vector.op])
        if reason := self._options.known_failures.get(vector.name):
            if failure:
                return Entry("vectors", vector.name, "known-failure", reason, failure)
            return Entry("vectors", vector.name, "stale", f"it passes, but is listed: {reason}")
        if failure:
            return Entry("vectors", vector.name, "failed", vector.catches, failure)
        return Entry("vectors", vector.name, "passed", vector.catches)

    def _small(self) -> Iterator[Entry]:
        count, failure = 0, None
        chosen = filter(self._in_range, stages.small_instances())
        for count, instance in enumerate(watched(chosen, "small orders"), 1):
            ops = ["couple"] if count % _OPTIONAL_IN_SMALL else self._ops()
            if failure := self._attempt(instance, ops):
                break
        yield _stage("small", count, failure)

    def _search(self) -> Iterator[Entry]:
        outcomes: list[Failure | None] = []
        ticks = iter(watched(range(self._options.examples), "search"))

        def try_one(instance: Instance) -> bool:
            next(ticks, None)
            if self._in_range(instance):
                ops = ["couple"] if len(outcomes) % _OPTIONAL_IN_SEARCH else self._ops()
                outcomes.append(self._attempt(instance, ops))
            return not any(outcomes[-1:])

        if self._options.examples:
            stages.search(try_one, self._options.examples, self._options.seed)
        yield _stage("search", len(outcomes), outcomes[-1] if outcomes else None)

    def _concluded(self, shrink: bool) -> Conformance:
        report = self._report
        if not self._failed():
            try:
                self._subject.finish()
            except Breakdown as error:
                failure = Failure(error.kind, [str(error)], log=error.log)
                report.entries.append(Entry("protocol", "end-of-input", "failed", "", failure))
        if failed := self._failed():
            report.found_by = min(failed, key=_rank)
            report.smallest = report.found_by.failure
            if shrink:
                self._shrink()
        return report

    def _shrink(self) -> None:
        """Take any smaller instance that fails in the same way, until there is none."""
        report, deadline = self._report, time.monotonic() + _SHRINK_SECONDS
        tried: set[Instance] = set()
        while (best := report.smallest) and best.trial and (current := best.instance):
            bulk = shrinking.bulk(current)
            small = stages.small_instances(current.size - 1)
            for instance in watched(chain(shrinking.candidates(current), small), "shrinking"):
                if time.monotonic() > deadline:
                    report.minimal = False
                    return
                if shrinking.bulk(instance) < bulk and instance not in tried:
                    tried.add(instance)
                    failure = self._attempt(instance, [best.trial.request["op"]], counting=False)
                    if failure and failure.kind == best.kind:
                        report.smallest = failure
                        break
            else:
                return


def _stage(stage: str, count: int, failure: Failure | None) -> Entry:
    note = counted(count, "instance")
    return Entry(
        stage, stage, "failed" if failure else "passed" if count else "skipped", note, failure
    )


def _rank(entry: Entry) -> tuple[bool, tuple[int, ...]]:
    """The failure to shrink: not a slow one if there is a choice, and then the smallest."""
    failure = entry.failure
    instance = failure.instance if failure else None
    slow = failure is not None and failure.kind == "timeout"
    return slow, shrinking.bulk(instance) if instance else ()
