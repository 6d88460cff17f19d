"""What a search found. The evidence from the parts of a search can be added up."""

from collections import Counter
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Literal, NamedTuple

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.language.cases import Case, complexity, held_plainly, normalised
from nawrotzki_proofs.methods.evaluation import ClaimRun, ClaimVariant, ConcreteRun, evaluate
from nawrotzki_proofs.methods.rounding import rounding_in
from nawrotzki_proofs.orders import has_related_pair
from nawrotzki_proofs.symbolic_execution.screening import screened

# A counterexample is replayed this often if the claim uses code that the screening cannot read.
_REPLAYS = 20


class Cause(Enum):
    """The causes of an inconclusive search that the audit treats in a way of their own."""

    TIMEOUT = auto()
    NOT_HOMOGENEOUS = auto()  # CrossHair's integers cannot stand for fractions in this claim.
    BROKEN_CONTRACT = auto()  # The claim called the reference with arguments that it refuses.
    OTHER = auto()


@dataclass(frozen=True)
class Inconclusive:
    """Why a search settles nothing, and what the author of the claim can do about it."""

    reason: str  # a clause that starts in lower case and has no full stop
    cause: Cause = Cause.OTHER
    advice: str = ""  # a sentence without its full stop

    def __str__(self) -> str:
        return f"{self.reason}. {self.advice}" if self.advice else self.reason


NEEDS_FRACTIONS = Inconclusive(
    "integers do not stand for fractions in this claim: it sets a mass against a constant, or a "
    "product against a mass",
    Cause.NOT_HOMOGENEOUS,
    "Compare with `unit`, and pass `unit` on",
)


@dataclass(frozen=True)
class Counterexample:
    """A case on which a claim fails in plain Python."""

    case: Case
    broken: str  # the name of the conclusion that fails, or the error that is raised
    raised: bool  # The claim is undefined on this case, rather than false.
    as_held: bool = False  # The failure depends on which pairs and entries are listed, and how.


class Omission(NamedTuple):
    """Something that a solver did not cover on the orders of one size.

    "empty" is the empty order, on which the claim raises an error. "numbering" is some numberings
    of an order. "form" is some ways to list the pairs of an order, a sequence or a matrix.
    """

    what: Literal["empty", "numbering", "form"]
    size: int


class CaseGroup(NamedTuple):
    """What the verdict must know about a case that met the hypotheses."""

    size: int
    has_related_pair: bool
    in_scope: bool  # This is False for the extra shapes that a solver tries only to refute a claim.


@dataclass
class Evidence:
    """What one search, or several together, found about a claim."""

    cases: int = 0  # For a solver, a case is one shape with all of its masses.
    met: int = 0  # how many of the cases met the hypotheses
    met_by_group: Counter[CaseGroup] = field(default_factory=Counter)
    paths: int = 0  # how many of a solver's paths were replayed in plain Python
    inconclusive: Inconclusive | None = None
    counterexample: Counterexample | None = None
    hypotheses: list[str] = field(default_factory=list)  # the names that the search came across
    twins: list[str] = field(default_factory=list)
    refuted: list[str] = field(default_factory=list)  # the twins that were refuted
    binding: Counter[str] = field(default_factory=Counter)  # how often each term of α was the least
    omissions: set[Omission] = field(default_factory=set)
    # Z3 has shown that no small order with a related pair meets the hypotheses.
    related_pairs_excluded: bool = False
    seconds: float = 0

    @property
    def is_final(self) -> bool:
        """Whether the search can stop, because further cases cannot make the claim pass."""
        return self.inconclusive is not None or self.counterexample is not None

    @property
    def met_a_related_pair(self) -> bool:
        """Whether any case met the hypotheses on an order in which one point is below another."""
        return any(group.has_related_pair for group in self.met_by_group)

    def give_up(self, reason: str, cause: Cause = Cause.OTHER, advice: str = "") -> None:
        """Mark the search as inconclusive."""
        self.inconclusive = Inconclusive(reason, cause, advice)

    def record_path(self, path: ClaimRun) -> None:
        """Record one path through the single shape of a symbolic search."""
        if path.met and path.finished:  # A hypothesis after a first conclusion must be met too.
            self.met = 1
        self.twins = _merged(self.twins, path.twins)

    def record_met(self, order: FiniteOrder, in_scope: bool = True) -> None:
        """Record that a case on this order met the hypotheses."""
        self.met_by_group[CaseGroup(order.size, has_related_pair(order), in_scope)] += 1
        if in_scope:
            self.met += 1

    def add(self, other: "Evidence") -> None:
        """Add what another part of the search found."""
        self.cases += other.cases
        self.met += other.met
        self.met_by_group.update(other.met_by_group)
        self.paths += other.paths
        self.inconclusive = self.inconclusive or other.inconclusive
        self.hypotheses = _merged(self.hypotheses, other.hypotheses)
        self.twins = _merged(self.twins, other.twins)
        self.refuted = _merged(self.refuted, other.refuted)
        self.binding.update(other.binding)
        self.omissions |= other.omissions
        self.related_pairs_excluded |= other.related_pairs_excluded
        self.seconds += other.seconds
        if other.counterexample is not None:
            self._keep_if_simpler(other.counterexample)

    def replay(self, variant: ClaimVariant, case: Case) -> None:
        """Accept a search's counterexample only if plain Python confirms it as it will be shown.

        A report shows each mass divided by the unit. A claim that ignores the unit may instead
        fail on the masses as they are, and then those are shown.
        """
        kept, shown = case, normalised(case)
        run = evaluate(variant, shown)
        if run.broken is None:
            kept = shown = replace(case, unit=1)
            run = evaluate(variant, shown)

        if run.broken is None:
            reason = "a counterexample did not replay in plain Python"
            if evaluate(variant, case).broken is not None:
                reason += " with the unit 1: compare masses with `unit`, and not with a constant"
            self.give_up(reason)
        elif run.raised and case.order.size == 0:
            # A claim about the point 0, say, is not false on the empty order.
            self.omissions.add(Omission("empty", 0))
        elif objection := _objection(run, shown):
            self.inconclusive = objection
        else:
            as_held = evaluate(variant, held_plainly(shown)).broken != run.broken
            self._keep_if_simpler(Counterexample(kept, run.broken, run.raised, as_held))

    def _keep_if_simpler(self, found: Counterexample) -> None:
        best = self.counterexample
        if best is None or complexity(found.case) < complexity(best.case):
            self.counterexample = found


def _merged(names: list[str], more: list[str]) -> list[str]:
    return list(dict.fromkeys(names + more))


def _objection(failed: ConcreteRun, case: Case) -> Inconclusive | None:
    """Say why a run that failed in plain Python is still no counterexample, if it is none."""
    variant, claim = failed.variant, failed.variant.claim
    # An error does show that a dropped hypothesis is needed, but it does not refute a claim.
    if failed.raised and variant.without is None:
        reason = f"the claim raised {failed.broken}"
        if not failed.broke_a_contract:
            return Inconclusive(reason)
        advice = "Assume what the call needs and pass `unit` on, or pass contracts=False to @claim"
        return Inconclusive(reason, Cause.BROKEN_CONTRACT, advice)
    if screened(claim).obstacles:
        outcomes = {evaluate(variant, case).broken for _ in range(_REPLAYS)}
        if outcomes != {failed.broken}:
            return Inconclusive("the claim is random or has a state: one case gave two outcomes")
    if claim.is_conjecture and (rounding := rounding_in(variant, case)):
        return Inconclusive(
            f'"{failed.broken}" failed, but rounding may be the cause, because {rounding}',
            advice="Use `Fraction(a, b)` for a quotient of integers and for a decimal constant",
        )
    return None
