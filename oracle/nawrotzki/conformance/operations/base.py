"""What every operation provides, and the helpers with which it reads a reply."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import Shape
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.continuations import Continuation
from nawrotzki.conformance.options import Options
from nawrotzki.errors import InvalidInput
from nawrotzki.model.results import Violation
from nawrotzki.protocol import server
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import Reply, UncheckedReply
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.rationals import read_number
from nawrotzki_contracts import Mass


@dataclass(frozen=True)
class Judgement:
    """What was found in one reply. With no faults, the reply passes."""

    faults: Sequence[str] = ()  # a sentence for each thing that is wrong
    conditions: frozenset[str] = frozenset()  # the names of the broken conditions
    diagnosis: Sequence[str] = ()  # sentences that help to find the cause
    continuation: Continuation | None = None  # a whole problem for which a bound is false
    forgiven: Sequence[str] = ()  # why the reply would fail without the tolerance
    allowance: str = ""  # a lapse that does not fail the reply, but that the report names
    declined: str = ""  # the reason, if the reply says "unsupported"

    @classmethod
    def wrong(cls, condition: str, fault: str) -> "Judgement":
        """Judge a reply that breaks one condition."""
        return cls([fault], frozenset([condition]))

    @classmethod
    def from_violations(cls, violations: Sequence[Violation]) -> "Judgement":
        """Judge a reply by what a checker has found in it, which may be nothing."""
        faults = [violation.message for violation in violations]
        return cls(faults, frozenset(violation.condition for violation in violations))


class Operation(ABC):
    """The way in which one operation of the protocol is tested."""

    reply_keys: tuple[str, ...]
    # Such an operation gets only dominated instances, and several requests for each.
    follows_the_algorithm = False
    # The limit on an instance outside the stage `scale`. There a slow reply is a failure, so the
    # limit must suit even an implementation that lists all upward closed sets.
    most_points: int | None = None

    @abstractmethod
    def trials(self, instance: Instance) -> Iterator[Trial]:
        """Give the requests for an instance. A vector's cases are made by this too."""

    def large_trials(self, instance: Instance) -> Iterator[Trial]:
        """Give the requests for an instance of the stage `scale`."""
        return self.trials(instance)

    @abstractmethod
    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        """Judge a reply that neither declines nor has an error. `instance` is the trial's."""

    def keys_read(self, reply: UncheckedReply) -> Sequence[str]:
        """Return the keys that `judge` reads in this reply. The report names any other."""
        return self.reply_keys

    def expected_reply(self, trial: Trial) -> Reply:
        """Return the reply that an exported vector holds."""
        return server.answer(trial.request)

    def reply_to_show(self, trial: Trial) -> Reply:
        """Return a right reply to show beside a wrong one."""
        return self.expected_reply(trial)

    def continuations(self, trial: Trial, shape: Shape) -> Sequence[Continuation]:
        """Return the whole problems for which a bound in the reply must be true, if it has one."""
        return ()


@contextmanager
def reading_a_reply() -> Iterator[None]:
    """Report input that cannot be read as a fault of the implementation, not of the user."""
    try:
        yield
    except InvalidInput as error:
        raise Breakdown("malformed", str(error)) from None


def required(reply: UncheckedReply, key: str) -> object:
    """Return the value of a key that the reply must have."""
    if reply.get(key) is None:
        raise Breakdown("malformed", f'the reply lacks the key "{key}".')
    return reply[key]


def number_in(reply: UncheckedReply, key: str) -> Mass:
    """Read the number under a key of the reply."""
    with reading_a_reply():
        return read_number(required(reply, key), key)


def matrix_in(reply: UncheckedReply, trial: Trial) -> GivenMatrix:
    """Read the matrix of a reply, on the points that the request showed."""
    with reading_a_reply():
        return read_matrix(Labels(range(trial.points_shown)), required(reply, "matrix"), "matrix")
