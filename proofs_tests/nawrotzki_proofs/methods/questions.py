"""Put a claim, or a variation of it, to one case."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from nawrotzki_proofs.language.cases import Case
from nawrotzki_proofs.language.claiming import Claim, heard_by
from nawrotzki_proofs.symbolic_execution.rebinding import BARE, Rebinding
from nawrotzki_proofs.symbolic_execution.screening import screened

DENIAL = "the denial of the conclusions"


@dataclass(frozen=True)
class Question:
    """The claim itself, the claim without one hypothesis, or its false twins."""

    claim: Claim
    without: str | None = None
    twin: bool = False
    refuted: frozenset[str] = frozenset()  # twins that need no further counterexample

    @property
    def is_plain(self) -> bool:
        return self.without is None and not self.twin


class Stop(BaseException):
    """Ends a claim's body. It is no `Exception`, so that the body does not swallow it by chance."""


class Judge(ABC):
    """Hears a claim's body, and passes on the hypotheses and conclusions that the question has."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.met = False  # A conclusion was reached.
        self.heard: list[str] = []
        self.hypotheses: list[str] = []
        self.twins: list[str] = []
        self._denied: list[Any] = []

    @abstractmethod
    def given(self, holds: Any) -> None: ...

    @abstractmethod
    def needed(self, name: str, holds: Any) -> None: ...

    def hear(self, body: Callable[..., object], case: Case) -> None:
        arguments = self.question.claim.arguments(case)
        screening = screened(self.question.claim)
        try:
            with heard_by(self):
                returned = body(**arguments)
            if returned is not None:
                raise TypeError("a claim returns and yields nothing: pass the value to `conclude`")
            if self._denied and not self.twins:
                self.twin(DENIAL, lambda: not all(self._denied))
        except Stop:
            pass
        finally:
            screening.watch()

    def assume(self, name: str, holds: Any) -> None:
        self.heard.append(name)
        self.hypotheses.append(name)
        if name != self.question.without:
            self.given(holds)

    def conclude(self, name: str, holds: Any) -> None:
        self.heard.append(name)
        if self.question.twin:
            self._denied.append(holds)
        else:
            self.needed(name, holds)

    def twin(self, name: str, holds: Callable[[], Any]) -> None:
        self.twins.append(name)
        if self.question.twin and name not in self.question.refuted:
            self.needed(name, holds())


class Outcome(Judge):
    """What happened on one case: whether it `met` the hypotheses, and what is `broken`."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.broken: str | None = None
        self.raised = False
        self.stopped = False  # A bare `except` may go on from there. Nothing after it counts.

    def given(self, holds: Any) -> None:
        if self.stopped or not _truth(holds):
            self.stopped = True
            raise Stop

    def needed(self, name: str, holds: Any) -> None:
        if not self.stopped:
            self.met = True
            self.broken = None if _truth(holds) else name
        self.given(self.broken is None)


def _truth(holds: object) -> bool:
    # A generator, a function or a tuple would count as true.
    if not isinstance(holds, bool):
        raise TypeError(f"a hypothesis or conclusion must be a bool, not {type(holds).__name__}")
    return holds


def evaluate(question: Question, case: Case, world: Rebinding | None = None) -> Outcome:
    """Run the claim in plain Python: untouched, unless it asked for no contracts."""
    claim, outcome = question.claim, Outcome(question)
    world = world or (None if claim.contracts else BARE)
    try:
        outcome.hear(world(claim.body) if world else claim.body, case)  # type: ignore[arg-type]
    except (Exception, SystemExit) as error:
        if not outcome.stopped:
            outcome.broken, outcome.raised = _in_words(error), True
    return outcome


def _in_words(error: BaseException) -> str:
    text = str(error)
    if text.startswith("File ") and "\n" in text:  # icontract: the place, the contract, each value
        text = text.splitlines()[1].partition(": lambda")[0].rstrip(":")
    return f"{type(error).__name__}: {text}"
