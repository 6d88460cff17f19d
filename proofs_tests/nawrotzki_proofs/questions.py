"""Put a claim, or a variation of it, to one case."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from nawrotzki_proofs.cases import Case
from nawrotzki_proofs.language import Claim, heard_by
from nawrotzki_proofs.rebinding import BARE, Rebinding


@dataclass(frozen=True)
class Question:
    """The claim itself, the claim without one hypothesis, or its false twin."""

    claim: Claim
    without: str | None = None
    twin: bool = False


class Stop(BaseException):
    """Ends a claim's body. It is no `Exception`, so that the body cannot swallow it."""


class Judge(ABC):
    """Hears a claim's body, and passes on the hypotheses and conclusions that the question has."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.hypotheses: list[str] = []
        self._denied: list[Any] = []

    @abstractmethod
    def given(self, holds: Any) -> None: ...

    @abstractmethod
    def needed(self, name: str, holds: Any) -> None: ...

    def hear(self, body: Callable[..., object], arguments: Case) -> None:
        try:
            with heard_by(self):
                returned = body(**arguments)
            if returned is not None:
                raise TypeError("a claim returns and yields nothing: pass the value to `conclude`")
            if self._denied:
                self.needed("the denial of the conclusions", not all(self._denied))
        except Stop:
            pass

    def assume(self, name: str, holds: Any) -> None:
        self.hypotheses.append(name)
        if name != self.question.without:
            self.given(holds)

    def conclude(self, name: str, holds: Any) -> None:
        if self.question.twin:
            self._denied.append(holds)
        else:
            self.needed(name, holds)

    def twin(self, name: str, holds: Callable[[], Any]) -> None:
        if self.question.twin:
            self.needed(name, holds())
            raise Stop


class Outcome(Judge):
    """What happened on one case: whether it `met` the hypotheses, and what is `broken`."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.met = False
        self.broken: str | None = None
        self.raised = False

    def given(self, holds: Any) -> None:
        if not _truth(holds):
            raise Stop

    def needed(self, name: str, holds: Any) -> None:
        self.met = True
        if not _truth(holds):
            self.broken = name
            raise Stop


def _truth(holds: object) -> bool:
    # A generator, a function or a tuple would count as true.
    if not isinstance(holds, bool):
        raise TypeError(f"a hypothesis or conclusion must be a bool, not {type(holds).__name__}")
    return holds


def prepared(
    claim: Claim, rebinding: Rebinding = BARE
) -> tuple[Callable[..., None], Callable[[Case], Case]]:
    """The claim's body, and a function that picks its arguments from a case."""
    names = claim.parameters
    return rebinding(claim.body), lambda case: {name: case[name] for name in names}


def evaluate(question: Question, case: Case, rebinding: Rebinding = BARE) -> Outcome:
    """Run the claim in plain Python."""
    body, arguments = prepared(question.claim, rebinding)
    outcome = Outcome(question)
    try:
        outcome.hear(body, arguments(case))
    except Exception as error:
        outcome.broken, outcome.raised = f"{type(error).__name__}: {error}", True
    return outcome
