"""From the evidence to what may be said of a claim, and for what scope."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from nawrotzki_proofs import cases
from nawrotzki_proofs.evidence import UNSUITED, Counterexample, Evidence
from nawrotzki_proofs.generators import MOST_POINTS
from nawrotzki_proofs.language import Claim
from nawrotzki_proofs.tasks import RENUMBERED_POINTS, Depth, Method, Task, reach

Status = Literal["proved", "tested", "refuted", "inconclusive", "not-mechanised", "not-applicable"]

LEAST_MET = 10  # Fewer generated cases than this are no test.


@dataclass(frozen=True)
class Result:
    """One method's verdict."""

    method: Method
    status: Status
    scope: str
    evidence: Evidence
    twin: str = ""  # the false conclusion that the method refuted
    points: int = 0  # of the largest orders that a finite proof covers


@dataclass(frozen=True)
class Dropped:
    """What the searches found for the claim without one hypothesis."""

    hypothesis: str
    status: Literal["needed", "none-found", "inconclusive"]
    scope: str
    counterexample: Counterexample | None


@dataclass
class Finding:
    claim: Claim
    results: list[Result]
    dropped: list[Dropped] = field(default_factory=list)

    @property
    def deciding(self) -> Result | None:
        """A counterexample outranks a doubt, and a doubt outranks the widest proof."""
        if refutations := [r for r in self.results if r.evidence.counterexample]:
            smallest = total(result.evidence for result in refutations).counterexample
            return next(r for r in refutations if r.evidence.counterexample is smallest)
        ranking = ("inconclusive", "proved", "tested", "not-applicable")
        return min(
            reversed(self.results),
            key=lambda r: (ranking.index(r.status), r.method != "z3-axioms", -r.points),
            default=None,
        )

    @property
    def status(self) -> Status:
        return self.deciding.status if self.deciding else "not-mechanised"

    @property
    def counterexample(self) -> Counterexample | None:
        return self.deciding.evidence.counterexample if self.deciding else None

    @property
    def expected(self) -> str:
        return "refuted" if self.claim.false else "holds" if self.claim.body else "not-mechanised"

    @property
    def as_expected(self) -> bool:
        return self.expected == ("holds" if self.status in ("proved", "tested") else self.status)


def total(parts: Iterable[Evidence]) -> Evidence:
    evidence = Evidence()
    for part in parts:
        evidence.add(part)
    return evidence


def judge(claim: Claim, depth: Depth, found: Mapping[Task, Evidence]) -> Finding:
    """`found` holds the evidence of this claim's tasks."""
    main: dict[Method, list[Evidence]] = defaultdict(list)
    twins: dict[Method, Evidence] = defaultdict(Evidence)
    without: dict[str, dict[Task, Evidence]] = defaultdict(dict)
    for task, evidence in found.items():
        if task.without is not None:
            without[task.without][task] = evidence
        elif task.twin:
            twins[task.method] = evidence
        else:
            main[task.method].append(evidence)
    return Finding(
        claim,
        [_result(claim, depth, name, total(parts), twins[name]) for name, parts in main.items()],
        [_dropped(name, parts) for name, parts in without.items()],
    )


def _result(claim: Claim, depth: Depth, method: Method, found: Evidence, twin: Evidence) -> Result:
    if found.counterexample:
        size = found.counterexample.case["order"].size
        return Result(method, "refuted", f"a counterexample on {_points(size)}, replayed", found)
    if found.doubt:
        status: Status = "not-applicable" if found.doubt == UNSUITED else "inconclusive"
        return Result(method, status, found.doubt, found)
    if found.met < (LEAST_MET if method == "hypothesis" else 1):
        vacuous = f"vacuous: {found.met} of {found.cases:,} cases met the hypotheses"
        return Result(method, "inconclusive", vacuous, found)
    if method == "hypothesis":
        scope = f"{found.cases:,} generated cases on up to {_points(MOST_POINTS)}"
        return Result(method, "tested", f"{scope}; {found.met:,} met the hypotheses", found)
    if method == "z3-axioms":
        scope = "every countable order and all real masses, from the axioms in docs/audit.md"
        return Result(method, "proved", scope, found, "the proposition without ν ≥ 0")
    points = reach(claim, method, depth)
    scope = _scope(claim, method, points)
    if twin.counterexample is None:
        reason = "no counterexample within" if claim.false else "its false twin was not refuted:"
        return Result(method, "inconclusive", f"{reason} {scope}", found)
    return Result(method, "proved", scope, found, twin.counterexample.broken, points)


def _scope(claim: Claim, method: Method, size: int) -> str:
    masses = "all real masses" if method == "z3" else "all integer masses over any unit"
    if not claim.numbered:
        numbering = "up to isomorphism"
    elif size <= RENUMBERED_POINTS:
        numbering = "each numbering"
    else:
        numbering = f"each numbering up to {RENUMBERED_POINTS} points, one beyond"
    orders = f"all orders of up to {_points(size)} ({numbering})"
    return "; ".join([orders, masses, *cases.coverage(claim.parameters)])


def _dropped(hypothesis: str, found: Mapping[Task, Evidence]) -> Dropped:
    evidence = total(found.values())
    scope = " and ".join(
        f"Z3 on up to {_points(task.size)}" if task.size else f"{part.cases:,} generated cases"
        for task, part in found.items()
    )
    if evidence.counterexample:
        return Dropped(hypothesis, "needed", scope, evidence.counterexample)
    if evidence.doubt:
        return Dropped(hypothesis, "inconclusive", evidence.doubt, None)
    return Dropped(hypothesis, "none-found", scope, None)


def _points(count: int) -> str:
    return f"{count} point{'s' * (count != 1)}"
