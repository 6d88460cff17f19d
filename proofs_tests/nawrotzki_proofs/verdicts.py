"""From the evidence to what may be said of a claim, and for what scope."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from nawrotzki_proofs.coq.theorems import Checked
from nawrotzki_proofs.generators import MOST_POINTS
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods.evidence import NOT_HOMOGENEOUS, Counterexample, Evidence
from nawrotzki_proofs.planning import coverage
from nawrotzki_proofs.planning.coverage import in_points
from nawrotzki_proofs.planning.tasks import DEPTHS, Depth, Method, Task, reach

Status = Literal["proved", "tested", "refuted", "inconclusive", "not-mechanised", "not-applicable"]

# Generated cases are no test unless this many of them meet the hypotheses, and one in so many.
LEAST_MET, RAREST = 10, 40


@dataclass(frozen=True)
class Result:
    """One method's verdict."""

    method: Method
    status: Status
    scope: str
    evidence: Evidence
    twins: tuple[str, ...] = ()  # the false conclusions that were refuted
    points: int = 0  # of the largest orders that a finite proof covers
    whole: bool = False  # The proof covers the statement's limit too, and not only its body.
    checked: Checked | None = None  # by Coq

    @property
    def width(self) -> tuple[bool, bool, int]:
        """Orders proofs. One with no number of points holds on orders of every size."""
        return self.whole, self.points == 0, self.points


@dataclass(frozen=True)
class Dropped:
    """What the searches found for the claim without one hypothesis."""

    hypothesis: str
    status: Literal["needed", "none-found", "inconclusive"]
    scope: str
    counterexample: Counterexample | None


@dataclass
class ClaimVerdict:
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
        return max(
            reversed(self.results),
            key=lambda r: (-ranking.index(r.status), r.width),
            default=None,
        )

    @property
    def status(self) -> Status:
        return self.deciding.status if self.deciding else "not-mechanised"

    @property
    def finite_part(self) -> bool:
        """The status speaks only of the finite content of a statement about a limit."""
        return self.claim.finite_part and not (self.deciding and self.deciding.whole)

    @property
    def leaves_out(self) -> str:
        checked = self.deciding.checked if self.deciding else None
        return checked.theorem.leaves_out if checked else self.claim.leaves_out

    @property
    def counterexample(self) -> Counterexample | None:
        return self.deciding.evidence.counterexample if self.deciding else None

    @property
    def expected(self) -> str:
        return "refuted" if self.claim.false else "holds" if self.results else "not-mechanised"

    @property
    def as_expected(self) -> bool:
        return self.expected == ("holds" if self.status in ("proved", "tested") else self.status)


def total(parts: Iterable[Evidence]) -> Evidence:
    evidence = Evidence()
    for part in parts:
        evidence.add(part)
    return evidence


def judge(claim: Claim, depth: Depth, found: Mapping[Task, Evidence]) -> ClaimVerdict:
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
    results = [_result(claim, depth, name, total(x), twins[name]) for name, x in main.items()]
    if any(result.method == "z3" and result.status == "proved" for result in results):
        # Real masses need no homogeneity.
        results = [
            replace(result, status="not-applicable") if result.scope == NOT_HOMOGENEOUS else result
            for result in results
        ]
    if claim.subject and "hypothesis" in main:
        # A routine was not written for a solver. The advice after the reason is for claims.
        results = [
            replace(result, status="not-applicable", scope=result.scope.partition(". ")[0])
            if (result.method, result.status) == ("z3", "inconclusive")
            else result
            for result in results
        ]
    return ClaimVerdict(claim, results, [_dropped(name, parts) for name, parts in without.items()])


def by_coq(checked: Checked) -> Result:
    layer, found = checked.theorem.layer, Evidence(seconds=checked.seconds)
    status: Status = "inconclusive" if checked.doubt else "proved"
    whole = layer.orders == "countable"
    return Result("coq", status, checked.doubt or layer.scope, found, whole=whole, checked=checked)


def _result(claim: Claim, depth: Depth, method: Method, found: Evidence, twin: Evidence) -> Result:
    if found.counterexample:
        size = found.counterexample.case["order"].size
        return Result(method, "refuted", f"a counterexample on {in_points(size)}, replayed", found)
    if found.doubt:
        return Result(method, "inconclusive", found.doubt, found)
    if found.met < (max(LEAST_MET, found.cases // RAREST) if method == "hypothesis" else 1):
        vacuous = f"vacuous: {found.met} of {found.cases:,} cases met the hypotheses"
        return Result(method, "inconclusive", vacuous + _further(claim, depth, method), found)
    if method == "hypothesis":
        met = f"{found.met:,} met the hypotheses, on up to {in_points(found.points)}"
        return Result(method, "tested", f"{found.cases:,} generated cases; {met}", found)
    if method == "z3-axioms":
        scope = "every countable order and all real masses, from the axioms in docs/audit.md"
        return Result(method, "proved", scope, found, ("the proposition without ν ≥ 0",))
    searched = reach(claim, method, depth)
    masses = "all real masses" if method == "z3" else "all integer masses over any unit"
    scope = coverage.scope(claim, masses, searched, found)
    points = coverage.whole_up_to(found, "form", searched)
    standing = [name for name in twin.twins if name not in twin.refuted]
    if twin.refuted and not standing:
        if not points:
            return Result(method, "inconclusive", f"too many cases to cover: {scope}", found)
        return Result(method, "proved", scope, found, tuple(twin.refuted), points)
    if claim.false:
        reason = f"no counterexample within {scope}"
    else:
        which = "".join(f' "{name}"' for name in standing[:1])
        reason = f"its false twin{which} was not refuted: {twin.doubt or scope}"
    return Result(method, "inconclusive", reason + _further(claim, depth, method), found)


def _further(claim: Claim, depth: Depth, method: Method) -> str:
    """How to search on, where too few points may be the reason."""
    if method not in ("crosshair", "z3") or (most := reach(claim, method, depth)) >= MOST_POINTS:
        return ""
    deeper = reach(claim, method, DEPTHS["deep"]) > most
    return (
        f". If that takes more than {in_points(most)}, pass {method}=({most + 1}, {most + 1}) "
        f"or more to @claim, up to {MOST_POINTS}{', or run with --depth deep' * deeper}"
    )


def _dropped(hypothesis: str, found: Mapping[Task, Evidence]) -> Dropped:
    evidence = total(found.values())
    scope = " and ".join(
        f"Z3 on up to {in_points(task.size)}" if task.size else f"{part.cases:,} generated cases"
        for task, part in found.items()
    )
    if evidence.counterexample:
        return Dropped(hypothesis, "needed", scope, evidence.counterexample)
    if evidence.doubt:
        return Dropped(hypothesis, "inconclusive", evidence.doubt, None)
    return Dropped(hypothesis, "none-found", scope, None)
