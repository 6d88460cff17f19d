"""Put one instance to the implementation, judge each reply, and keep the count."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain

from nawrotzki.conformance.cases.everyday import everyday_ties
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial, trials
from nawrotzki.conformance.judging import Judgement, judge
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Failure, Record
from nawrotzki.conformance.ties import is_everyday_tie
from nawrotzki.formats.documents import Document
from nawrotzki.protocol.subject import VERDICT_OPS, Breakdown, Subject


@dataclass
class Attempt:
    failure: Failure | None = None
    answered: int = 0  # replies that passed
    forgiven: int = 0  # those of them that only the tolerance let pass
    declined: str = ""  # the reason, if a request was unsupported


class Examiner:
    def __init__(self, subject: Subject, options: Options, record: Record) -> None:
        self.subject, self.options, self._record = subject, options, record
        self.untried_ties = set(everyday_ties(options.shape))
        self.saw_a_coupling = False

    def offered(self, ops: Iterable[str] = VERDICT_OPS) -> list[str]:
        return [op for op in ops if op in self.subject.ops]

    def attempt(
        self,
        instance: Instance | Document,
        ops: Iterable[str],
        counting: bool = True,
        large: bool = False,
    ) -> Attempt:
        """The first wrong reply ends it."""
        result = Attempt()
        for trial in chain.from_iterable(trials(op, instance) for op in ops):
            reply = None
            try:
                op, reply = self.subject.ask(trial.request, large)
                trial = replace(trial, request=trial.request | {"op": op})
                found = judge(trial, reply, self.options.canonical, self.options.tolerance)
            except Breakdown as error:
                faults = str(error).split("\n  ") if error.kind == "wrong" else [str(error)]
                result.failure = Failure(error.kind, faults, trial, reply, error.log)
                break
            if found.faults:
                result.failure = Failure("wrong", list(found.faults), trial, reply)
                break
            result.declined = result.declined or found.declined
            result.answered += not found.declined
            result.forgiven += bool(found.forgiven)
            if counting:
                self._count(trial, reply, found)
        return result

    def _count(self, trial: Trial, reply: Document, found: Judgement) -> None:
        record, op = self._record, trial.request["op"]
        if found.declined:
            record.unsupported[found.declined] += 1
            record.declined[op] += 1
            return
        record.passed[op] += 1
        self.saw_a_coupling |= bool(reply.get("coupling"))
        if op in VERDICT_OPS and trial.instance:
            self.untried_ties.discard(trial.instance)
        if found.allowance and found.allowance not in record.allowances:
            record.allowances.append(found.allowance)
        if found.forgiven:
            record.forgiven += 1
            example = Failure("wrong", list(found.forgiven), trial, reply)
            record.first_forgiven = record.first_forgiven or example
            if trial.instance and is_everyday_tie(trial.instance.problem):
                record.refused_ties += 1
                record.first_refused_tie = record.first_refused_tie or example
