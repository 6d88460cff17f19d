"""What one search found. Evidence from the parts of a scope adds up."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from nawrotzki_proofs.cases import Case, scaled, weight
from nawrotzki_proofs.questions import Question, evaluate

UNSUITED = "the claim does not run on Z3 terms"


@dataclass(frozen=True)
class Counterexample:
    case: Case
    broken: str
    raised: bool  # The claim is undefined on this case, rather than false.


@dataclass
class Evidence:
    cases: int = 0
    met: int = 0
    doubt: str = ""  # why the search settles nothing
    counterexample: Counterexample | None = None
    hypotheses: list[str] = field(default_factory=list)
    binding: Counter[str] = field(default_factory=Counter)
    seconds: float = 0

    def add(self, other: "Evidence") -> None:
        self.cases += other.cases
        self.met += other.met
        self.doubt = self.doubt or other.doubt
        self.hypotheses = list(dict.fromkeys(self.hypotheses + other.hypotheses))
        self.binding.update(other.binding)
        self.seconds += other.seconds
        self._keep(other.counterexample)

    def replay(self, question: Question, case: Case) -> None:
        """Take a search's counterexample only if plain Python confirms it as it will be shown.

        That is with each mass divided by the unit. If the claim does not scale, the masses may
        still refute it as they are.
        """
        kept, outcome = case, evaluate(question, scaled(case, 1 / Fraction(case["unit"])))
        if outcome.broken is None:
            kept = case | {"unit": 1}
            outcome = evaluate(question, kept)
        if outcome.broken is None:
            self.doubt = "a counterexample did not replay in plain Python"
            if evaluate(question, case).broken is not None:
                self.doubt += " with the unit 1: compare masses with `unit`, and do not divide"
        elif outcome.raised and question.without is None:
            self.doubt = f"the claim raised {outcome.broken}"
        else:
            self._keep(Counterexample(kept, outcome.broken, outcome.raised))

    def _keep(self, found: Counterexample | None) -> None:
        best = self.counterexample
        if found and (best is None or weight(found.case) < weight(best.case)):
            self.counterexample = found
