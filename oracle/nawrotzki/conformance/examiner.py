"""Send requests to the implementation, judge each reply, and keep the count."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.small import everyday_ties
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations import OPERATIONS, judge, trials
from nawrotzki.conformance.operations.base import Judgement
from nawrotzki.conformance.operations.verdicts import is_everyday_tie
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Failure, Record
from nawrotzki.protocol.implementation import Breakdown, Implementation
from nawrotzki.protocol.messages import VERDICT_OPS, Op, UncheckedReply, unread_keys


@dataclass
class Attempt:
    """What came of a series of requests. The first failure ends it."""

    failure: Failure | None = None
    passed: int = 0  # replies that passed
    forgiven: int = 0  # those of them that only the tolerance let pass
    declined: str = ""  # the reason, if a request was unsupported
    left_out: str = ""  # the reason, if the options kept a request from being sent


class Examiner:
    """Puts requests to one implementation, and notes the right replies in a record."""

    def __init__(self, implementation: Implementation, options: Options, record: Record) -> None:
        self.implementation = implementation
        self.options = options
        self.untried_ties = set(everyday_ties(options.shape))
        self.saw_a_coupling = False
        self._record = record

    def offered(self, ops: Iterable[Op]) -> list[Op]:
        """List those of the operations that the implementation offers."""
        return [op for op in ops if op in self.implementation.ops]

    def try_instance(
        self, instance: Instance, ops: Iterable[Op], large: bool = False, counts: bool = True
    ) -> Attempt:
        """Send all the requests that these operations make of an instance."""
        requests = (trial for op in ops for trial in trials(op, instance, large))
        return self.try_requests(requests, large, counts)

    def try_requests(
        self, requests: Iterable[Trial], large: bool = False, counts: bool = True
    ) -> Attempt:
        """Send requests until one fails.

        `large` ones belong to the stage `scale`. Unless the attempt `counts`, as it does not while
        a failure is explored, its right replies stay out of the record.
        """
        attempt = Attempt()
        for trial in requests:
            if reason := self.options.why_left_out(trial):
                attempt.left_out = reason
                continue
            outcome = self._ask(trial, large, counts)
            if isinstance(outcome, Failure):
                attempt.failure = outcome
                break
            if outcome.declined:
                attempt.declined = attempt.declined or outcome.declined
                continue
            attempt.passed += 1
            if outcome.forgiven:
                attempt.forgiven += 1
        return attempt

    def _ask(self, trial: Trial, large: bool, counts: bool) -> Judgement | Failure:
        reply = None
        try:
            op, reply = self.implementation.ask(trial.request, large)
            trial = replace(trial, request={**trial.request, "op": op})
            judgement = judge(trial, reply, self.options)
        except Breakdown as error:
            return Failure(error.kind, error.faults, trial, reply, error.log, _signature(error))
        if judgement.faults:
            return Failure(
                "wrong",
                list(judgement.faults),
                trial,
                reply,
                conditions=judgement.conditions,
                diagnosis=tuple(judgement.diagnosis),
                continuation=judgement.continuation,
            )
        if counts:
            self._note(trial, reply, judgement)
        return judgement

    def _note(self, trial: Trial, reply: UncheckedReply, judgement: Judgement) -> None:
        record, op = self._record, trial.request["op"]
        if judgement.declined:
            record.unsupported[judgement.declined] += 1
            record.declined[op] += 1
            return
        record.passed[op] += 1
        if op == "run" or (op in VERDICT_OPS and reply.get("coupling")):
            self.saw_a_coupling = True
        if op in VERDICT_OPS and trial.instance:
            self.untried_ties.discard(trial.instance)
        if judgement.allowance and judgement.allowance not in record.allowances:
            record.allowances.append(judgement.allowance)
        for key in unread_keys(reply, ("error", *OPERATIONS[op].keys_read(reply))):
            if key not in record.unread_keys:
                record.unread_keys.append(key)
        if judgement.forgiven:
            self._note_forgiven(Failure("wrong", list(judgement.forgiven), trial, reply))

    def _note_forgiven(self, example: Failure) -> None:
        record, trial = self._record, example.trial
        record.forgiven += 1
        record.first_forgiven = record.first_forgiven or example
        is_verdict = trial is not None and trial.request["op"] in VERDICT_OPS
        if is_verdict and example.instance and is_everyday_tie(example.instance.problem):
            record.refused_ties += 1
            record.first_refused_tie = record.first_refused_tie or example


def _signature(error: Breakdown) -> frozenset[str]:
    """Tell one breakdown from another by its words, with the numbers and lists taken out.

    A breakdown names no condition, but an implementation's own errors mostly have fixed words.
    """
    last_log_line = error.log.splitlines()[-1:]
    texts = [*error.faults[:1], *last_log_line]
    return frozenset(" ".join(re.findall(r"[A-Za-z]{2,}", text)[:12]) for text in texts)
