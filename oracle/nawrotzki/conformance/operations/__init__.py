"""How each operation of the protocol is tested: which requests it gets, and which replies pass.

A new operation is a subclass of `Operation` in a module here, and a line in `OPERATIONS`.
"""

from collections.abc import Iterator
from itertools import islice

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.cases.vectors import Vector
from nawrotzki.conformance.operations.approximants import ApproximantOperation
from nawrotzki.conformance.operations.base import Judgement, Operation
from nawrotzki.conformance.operations.bounds import EntryOperation, WithinOperation
from nawrotzki.conformance.operations.steps import RunOperation, StepOperation
from nawrotzki.conformance.operations.validation import ValidateOperation
from nawrotzki.conformance.operations.verdicts import CoupleOperation, DecideOperation
from nawrotzki.conformance.options import Options
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import Op, UncheckedReply
from nawrotzki.support.text import quoted, shortened

OPERATIONS: dict[Op, Operation] = {
    "couple": CoupleOperation(),
    "decide": DecideOperation(),
    "step": StepOperation(),
    "approximant": ApproximantOperation(),
    "validate": ValidateOperation(),
    "run": RunOperation(),
    "entry": EntryOperation(),
    "within": WithinOperation(),
}


def trials(op: Op, instance: Instance, large: bool = False) -> Iterator[Trial]:
    """Give the requests of an operation for an instance. There are none if it does not suit.

    With `large`, give those of the stage `scale`, which takes instances of any size.
    """
    operation = OPERATIONS[op]
    if not large and operation.most_points and instance.size > operation.most_points:
        return
    if operation.follows_the_algorithm and not instance.is_dominated:
        return
    yield from operation.large_trials(instance) if large else operation.trials(instance)


def vector_trials(op: Op, vector: Vector) -> Iterator[Trial]:
    """Give the cases of a vector, for one of the operations that it tests."""
    if isinstance(vector.instance, Instance):
        yield from islice(trials(op, vector.instance), vector.released_cases)
    else:
        yield Trial({"op": op, "instance": vector.instance}, None)


def judge(trial: Trial, reply: UncheckedReply, options: Options) -> Judgement:
    """Judge the reply to a request. Raise `Breakdown` if it is no answer that can be judged."""
    op = trial.request["op"]
    reason = reply.get("unsupported")
    if reason is not None and not isinstance(reason, str):
        raise Breakdown("malformed", f'"unsupported" must be a reason, not {quoted(reason)}.')
    if reason:
        return Judgement(declined=shortened(reason, 200))
    if trial.instance is None:
        return ValidateOperation().judge_invalid(trial, reply)
    if reply.get("error") is not None:
        raise Breakdown("error", f"a valid request got the error {quoted(reply['error'], 400)}")
    return OPERATIONS[op].judge(trial, trial.instance, reply, options)
