"""Run a claim, or a variant of it, on one case."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from icontract import ViolationError

from nawrotzki_proofs.language.cases import Case, range_conditions
from nawrotzki_proofs.language.claiming import Claim, handled_by
from nawrotzki_proofs.language.exactness import ExactMass
from nawrotzki_proofs.symbolic_execution.rebinding import BARE, Rebinding
from nawrotzki_proofs.symbolic_execution.screening import screened

DEFAULT_TWIN = "the denial of the conclusions"


@dataclass(frozen=True)
class ClaimVariant:
    """What a search tries to refute: a claim, the claim without a hypothesis, or its twins."""

    claim: Claim
    without: str | None = None  # the name of a hypothesis that is dropped
    twin: bool = False  # The false twins take the place of the conclusions.
    refuted: frozenset[str] = frozenset()  # the twins that need no further counterexample

    @property
    def is_whole_claim(self) -> bool:
        return self.without is None and not self.twin


class StopClaim(BaseException):
    """Ends a claim's body early. It is no `Exception`, so the body does not catch it by chance."""


class ClaimRun(ABC):
    """One execution of a claim's body, on concrete or on symbolic masses.

    This class picks the hypotheses and conclusions that belong to the variant. A subclass decides
    what to do with each. On symbolic masses, their truth may be a formula instead of a `bool`.
    """

    def __init__(self, variant: ClaimVariant) -> None:
        self.variant = variant
        self.met = False  # The run has reached a conclusion.
        self.finished = False  # The body has run to its end.
        self.statements: list[str] = []  # the names of the hypotheses and conclusions so far
        self.hypotheses: list[str] = []
        self.twins: list[str] = []
        self._conclusions: list[bool] = []  # kept only when the twins take their place

    @abstractmethod
    def on_hypothesis(self, holds: bool) -> None:
        """Go on only where the hypothesis holds. Raise `StopClaim` to end the run."""

    @abstractmethod
    def on_conclusion(self, name: str, holds: bool) -> None:
        """Look for a failure of the conclusion. Raise `StopClaim` to end the run."""

    def execute(self, body: Callable[..., object], case: Case) -> None:
        """Call `body`, which is the claim's function or a copy of it, on the case."""
        claim = self.variant.claim
        arguments, screening = claim.arguments(case), screened(claim)
        try:
            for holds in range_conditions(claim.parameters, case):
                self.on_hypothesis(holds)
            with handled_by(self):
                returned = body(**arguments)
            if returned is not None:
                raise TypeError("a claim returns and yields nothing: pass the value to `conclude`")
            if self._conclusions and not self.twins:
                self.twin(DEFAULT_TWIN, lambda: not all(self._conclusions))
            self.finished = True
        except StopClaim:
            pass  # A hypothesis or a conclusion has failed, and the subclass has noted which.
        finally:
            screening.watch()

    def assume(self, name: str, holds: bool) -> None:
        self.statements.append(name)
        self.hypotheses.append(name)
        if name != self.variant.without:
            self.on_hypothesis(holds)

    def conclude(self, name: str, holds: bool) -> None:
        self.statements.append(name)
        if self.variant.twin:
            self._conclusions.append(holds)
        else:
            self.on_conclusion(name, holds)

    def twin(self, name: str, holds: Callable[[], bool]) -> None:
        self.twins.append(name)
        if self.variant.twin and name not in self.variant.refuted:
            self.on_conclusion(name, holds())


class ConcreteRun(ClaimRun):
    """A run in which each hypothesis and each conclusion is simply True or False."""

    def __init__(self, variant: ClaimVariant) -> None:
        super().__init__(variant)
        self.broken: str | None = None  # the conclusion that failed, or the error that was raised
        self.raised = False
        self.broke_a_contract = False
        # A bare `except` in the claim can catch `StopClaim`. Nothing that follows then counts.
        self.stopped = False

    def on_hypothesis(self, holds: bool) -> None:
        if self.stopped or not _checked_bool(holds):
            self._stop()

    def on_conclusion(self, name: str, holds: bool) -> None:
        if self.stopped:
            self._stop()
        self.met = True
        if not _checked_bool(holds):
            self.broken = name
            self._stop()

    def _stop(self) -> None:
        self.stopped = True
        raise StopClaim


def _checked_bool(holds: object) -> bool:
    """Refuse a generator, a function or a tuple, each of which Python would take for True."""
    if not isinstance(holds, bool):
        raise TypeError(f"a hypothesis or conclusion must be a bool, not {type(holds).__name__}")
    return holds


def evaluate(variant: ClaimVariant, case: Case, rebinding: Rebinding | None = None) -> ConcreteRun:
    """Run the claim on one case in plain Python, and return what happened.

    The claim's own function runs, unless the claim has asked for the reference without contracts,
    or `rebinding` is given to make a copy of it. A user's claim gets no mass as an `int`.
    """
    claim, run = variant.claim, ConcreteRun(variant)
    if claim.body is None:
        raise ValueError(f"The claim {claim.id} has no body to run.")
    if rebinding is None and not claim.contracts:
        rebinding = BARE
    if claim.is_conjecture:
        case = case.with_masses(ExactMass)
    try:
        run.execute(claim.body if rebinding is None else rebinding(claim.body), case)
    except (Exception, SystemExit) as error:
        if not run.stopped:
            run.broken = _describe(error)
            run.raised = True
            run.broke_a_contract = isinstance(error, ViolationError)
    return run


def _describe(error: BaseException) -> str:
    text = str(error)
    if isinstance(error, ViolationError) and text.startswith("File "):
        # icontract writes the place, then "description: condition", and then each value.
        text = text.splitlines()[1].partition(": lambda")[0].rstrip(":")
    return f"{type(error).__name__}: {text}"
