"""What one search found. Evidence from the parts of a scope adds up."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from nawrotzki_proofs.language.cases import Case, plainly_held, scaled, weight
from nawrotzki_proofs.methods.questions import Judge, Question, evaluate
from nawrotzki_proofs.symbolic_execution.screening import screened

NOT_HOMOGENEOUS = (
    "integers do not stand for fractions in this claim: it sets a mass against a constant, or a "
    "product against a mass. Compare with `unit`, and pass `unit` on"
)
BROKEN_CONTRACT = "the claim raised ViolationError"

_REPLAYS = 20  # of a counterexample to a claim that uses something which the screening cannot read


@dataclass(frozen=True)
class Counterexample:
    case: Case
    broken: str
    raised: bool  # The claim is undefined on this case, rather than false.
    as_held: bool = False  # It matters which pairs and entries are listed, and in which order.


@dataclass
class Evidence:
    cases: int = 0
    met: int = 0
    paths: int = 0  # each replayed in plain Python
    doubt: str = ""  # why the search settles nothing
    counterexample: Counterexample | None = None
    hypotheses: list[str] = field(default_factory=list)
    twins: list[str] = field(default_factory=list)
    refuted: list[str] = field(default_factory=list)  # those of the twins that were
    binding: Counter[str] = field(default_factory=Counter)
    # What was not covered, and on how many points: "empty", "numbering" or "form".
    gaps: set[tuple[str, int]] = field(default_factory=set)
    points: int = 0  # of the largest generated case that met the hypotheses
    seconds: float = 0

    @property
    def is_final(self) -> bool:
        return bool(self.doubt or self.counterexample)

    def note(self, path: Judge) -> None:
        """One path through the single case of a symbolic search."""
        self.met |= path.met
        self.twins = list(dict.fromkeys(self.twins + path.twins))

    def add(self, other: "Evidence") -> None:
        self.cases += other.cases
        self.met += other.met
        self.paths += other.paths
        self.doubt = self.doubt or other.doubt
        self.hypotheses = list(dict.fromkeys(self.hypotheses + other.hypotheses))
        self.twins = list(dict.fromkeys(self.twins + other.twins))
        self.refuted = list(dict.fromkeys(self.refuted + other.refuted))
        self.binding.update(other.binding)
        self.gaps |= other.gaps
        self.points = max(self.points, other.points)
        self.seconds += other.seconds
        self._keep(other.counterexample)

    def replay(self, question: Question, case: Case) -> None:
        """Take a search's counterexample only if plain Python confirms it as it will be shown.

        That is with each mass divided by the unit. If the claim does not scale, the masses may
        still refute it as they are.
        """
        kept, shown = case, scaled(case, 1 / Fraction(case["unit"]))
        outcome = evaluate(question, shown)
        if outcome.broken is None:
            kept = shown = case | {"unit": 1}
            outcome = evaluate(question, kept)
        if outcome.broken is None:
            self.doubt = "a counterexample did not replay in plain Python"
            if evaluate(question, case).broken is not None:
                self.doubt += " with the unit 1: compare masses with `unit`, and do not divide"
        elif outcome.raised and case["order"].size == 0:
            self.gaps.add(("empty", 0))  # A claim about the point 0, say, is not false there.
        elif outcome.raised and question.without is None:
            self.doubt = f"the claim raised {outcome.broken}"
            if self.doubt.startswith(BROKEN_CONTRACT):
                self.doubt += (
                    ". Assume what the call needs and pass `unit` on, or pass contracts=False to "
                    "@claim"
                )
        elif screened(question.claim).obstacles and any(
            evaluate(question, shown).broken != outcome.broken for _ in range(_REPLAYS)
        ):
            self.doubt = "the claim is random or has a state: one case gave two outcomes"
        else:
            as_held = evaluate(question, plainly_held(shown)).broken != outcome.broken
            self._keep(Counterexample(kept, outcome.broken, outcome.raised, as_held))

    def _keep(self, found: Counterexample | None) -> None:
        best = self.counterexample
        if found and (best is None or weight(found.case) < weight(best.case)):
            self.counterexample = found
