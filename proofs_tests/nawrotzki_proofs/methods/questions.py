"""TEMPORARY ALIAS: the old names of `evaluation`."""

from typing import Any

from nawrotzki_proofs.methods.evaluation import ClaimRun, ConcreteRun, evaluate
from nawrotzki_proofs.methods.evaluation import ClaimVariant as Question
from nawrotzki_proofs.methods.evaluation import StopClaim as Stop

__all__ = ["Judge", "Outcome", "Question", "Stop", "evaluate"]


class Judge(ClaimRun):
    hear = ClaimRun.execute

    def given(self, holds: Any) -> None: ...

    def needed(self, name: str, holds: Any) -> None: ...

    def on_hypothesis(self, holds: bool) -> None:
        self.given(holds)

    def on_conclusion(self, name: str, holds: bool) -> None:
        self.needed(name, holds)


class Outcome(Judge, ConcreteRun):
    def given(self, holds: Any) -> None:
        ConcreteRun.on_hypothesis(self, holds)

    def needed(self, name: str, holds: Any) -> None:
        ConcreteRun.on_conclusion(self, name, holds)
