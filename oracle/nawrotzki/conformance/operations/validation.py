"""The operation `validate`: is an instance valid?"""

from collections.abc import Iterator

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.base import Judgement, Operation
from nawrotzki.conformance.options import Options
from nawrotzki.errors import InvalidInput
from nawrotzki.protocol import server
from nawrotzki.protocol.messages import Reply, UncheckedReply
from nawrotzki.support.text import quoted


class ValidateOperation(Operation):
    """Only vectors are sent to this operation, and most of them are invalid instances."""

    reply_keys = ("valid",)

    def trials(self, instance: Instance) -> Iterator[Trial]:
        yield Trial({"op": "validate", "instance": instance.message()}, instance)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        if "valid" not in reply:
            return Judgement(allowance='A reply to validate without "valid" was taken for a yes.')
        if reply["valid"] is not True:
            return Judgement.wrong(
                "valid", f'a valid instance got "valid": {quoted(reply["valid"])}'
            )
        return Judgement()

    def judge_invalid(self, trial: Trial, reply: UncheckedReply) -> Judgement:
        """Judge the reply to an invalid instance, which must have an error and must not say yes."""
        if reply.get("error") is not None and reply.get("valid") is not True:
            return Judgement()
        reason = self.expected_reply(trial)["error"]
        return Judgement.wrong("invalid", f"an invalid instance was accepted. {reason}")

    def expected_reply(self, trial: Trial) -> Reply:
        try:
            return server.answer(trial.request)
        except InvalidInput as error:
            return {"error": str(error)}
