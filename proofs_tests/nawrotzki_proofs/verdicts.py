"""Decide from the evidence what may be said of a claim, and for which inputs.

The audit cuts the search of a claim into tasks, and each task returns `Evidence`. `judge` turns the
evidence of each method into a `Result`, and collects the results in a `ClaimVerdict`.

A case *meets* the hypotheses if it passes every `assume` of the claim. An order has a *related
pair* if some point is strictly below another. Mass cannot move in any other order, so cases without
a related pair show little.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from nawrotzki_proofs.contract_search import ContractReport, ContractResult
from nawrotzki_proofs.coq.theorems import Checked
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods.evidence import Cause, Counterexample, Evidence, Inconclusive
from nawrotzki_proofs.orders import MOST_POINTS
from nawrotzki_proofs.planning import coverage
from nawrotzki_proofs.planning.coverage import in_points
from nawrotzki_proofs.planning.tasks import (
    DEPTHS,
    RELATED_PAIR_POINTS,
    SOLVERS,
    Depth,
    Method,
    Task,
    main_tasks,
    most_points,
)

Status = Literal["proved", "tested", "refuted", "inconclusive", "not-mechanised", "not-applicable"]

# If the methods differ, the claim gets the first of these statuses that any method has.
_PRECEDENCE: tuple[Status, ...] = ("refuted", "inconclusive", "proved", "tested", "not-applicable")

# Generated cases are a test only if at least `LEAST_MET` of them, and at least one in `RAREST`,
# meet the hypotheses on an order with a related pair.
LEAST_MET = 10
RAREST = 40


class ProofStrength(NamedTuple):
    """A key that sorts proofs by how much they cover, from small orders to every countable one."""

    covers_the_limit: bool
    covers_every_size: bool
    points: int


@dataclass(frozen=True)
class Result:
    """What one method says about a claim."""

    method: Method
    status: Status
    scope: str  # what the method covered, or why it is inconclusive
    evidence: Evidence
    twins: tuple[str, ...] = ()  # the false twins that were refuted
    points: int = 0  # the size up to which a search proved the claim, or 0 for every size
    # Some statements are about the limit on a countable order, of which a search sees only a finite
    # part. `whole` says that the proof covers the limit too.
    whole: bool = False
    checked: Checked | None = None  # what Coq checked, if the method is Coq
    withdrawn: bool = False  # The method gave a proof, and another method contradicts it.

    @property
    def strength(self) -> ProofStrength:
        return ProofStrength(self.whole, self.points == 0, self.points)


@dataclass(frozen=True)
class Dropped:
    """What the searches found for the claim without one of its hypotheses."""

    hypothesis: str
    status: Literal["needed", "none-found", "inconclusive"]
    scope: str
    counterexample: Counterexample | None


@dataclass
class ClaimVerdict:
    """The results of all methods for one claim, and the status that follows from them."""

    claim: Claim
    results: list[Result]
    dropped: list[Dropped] = field(default_factory=list)
    contract_report: ContractReport | None = None  # only for the claim about the decorators

    def __post_init__(self) -> None:
        self.results = [self._unless_contradicted(result) for result in self.results]

    def add_results(self, more: Iterable[Result]) -> None:
        """Add the results of further methods. A proof that is contradicted becomes inconclusive."""
        self.results.extend(more)
        self.results = [self._unless_contradicted(result) for result in self.results]

    def _unless_contradicted(self, proof: Result) -> Result:
        """Return the result as it is, or withdrawn if it is a proof that other evidence refutes."""
        if proof.status != "proved":
            return proof
        for other in self.results:
            found = other.evidence.counterexample
            if found is not None and _contradicts(self.claim, found, proof):
                fault = _describe_contradiction(self.claim, proof, other, found)
                return replace(proof, status="inconclusive", scope=fault, twins=(), withdrawn=True)
        if proof.method == "coq" and self.contract_report and self.contract_report.violations:
            fault = (
                "the methods contradict each other, which is a fault: Coq proves every contract, "
                "but plain Python confirms a call that breaks one, so that proof does not count"
            )
            return replace(proof, status="inconclusive", scope=fault, withdrawn=True)
        return proof

    @property
    def contradiction(self) -> str:
        """Describe the fault if one method refutes what another has proved. Otherwise give ""."""
        for result in map(self._unless_contradicted, self.results):
            if result.withdrawn:
                return result.scope
        return ""

    @property
    def deciding(self) -> Result | None:
        """The result that gives the claim its status.

        Among refutations it has the simplest counterexample, and among proofs the widest scope.
        """
        if not self.results:
            return None
        status = min((result.status for result in self.results), key=_PRECEDENCE.index)
        candidates = [result for result in self.results if result.status == status]
        if status == "refuted":
            simplest = total(result.evidence for result in candidates).counterexample
            return next(x for x in candidates if x.evidence.counterexample is simplest)
        # Of two equal results the later one decides, so Z3's real masses beat CrossHair's integers.
        return max(reversed(candidates), key=lambda result: result.strength)

    @property
    def status(self) -> Status:
        return self.deciding.status if self.deciding else "not-mechanised"

    @property
    def finite_part(self) -> bool:
        """Whether the status speaks only of the finite content of a statement about a limit."""
        covers_the_limit = self.deciding is not None and self.deciding.whole
        return self.claim.finite_part and not covers_the_limit

    @property
    def leaves_out(self) -> str:
        """What the deciding method leaves out of the statement."""
        checked = self.deciding.checked if self.deciding else None
        return checked.theorem.leaves_out if checked else self.claim.leaves_out

    @property
    def counterexample(self) -> Counterexample | None:
        return self.deciding.evidence.counterexample if self.deciding else None

    @property
    def expected(self) -> Literal["refuted", "holds", "not-mechanised"]:
        """What the audit should find. A claim that is declared false should be refuted."""
        if self.claim.false:
            return "refuted"
        if self.results or self.claim.body:
            return "holds"
        return "not-mechanised"

    @property
    def as_expected(self) -> bool:
        """Whether the claim passes the audit."""
        if self.contradiction:
            return False
        if self.expected == "holds":
            return self.status in ("proved", "tested")
        return self.status == self.expected


def _contradicts(claim: Claim, found: Counterexample, proof: Result) -> bool:
    """Whether the counterexample lies among the inputs that the proof covers."""
    if proof.method in SOLVERS:
        return coverage.includes(claim, proof.evidence, proof.points, found)
    return True  # Coq and the derivation from axioms cover every input.


def _describe_contradiction(
    claim: Claim, proof: Result, refutation: Result, found: Counterexample
) -> str:
    text = (
        f"the methods contradict each other, which is a fault: {refutation.method} found a "
        f"counterexample on {in_points(found.case.order.size)}, inside the scope of a proof by "
        f"{proof.method}. Plain Python confirms the counterexample, so that proof does not count"
    )
    if proof.method in SOLVERS and not claim.numbered:
        text += ". The cause may be numbered=False, if the claim does depend on the numbering"
    return text


def total(parts: Iterable[Evidence]) -> Evidence:
    """Add up the evidence of several searches."""
    evidence = Evidence()
    for part in parts:
        evidence.add(part)
    return evidence


def judge(claim: Claim, depth: Depth, found: Mapping[Task, Evidence]) -> ClaimVerdict:
    """Reach a verdict from the evidence of a claim's tasks."""
    if claim.refused:
        return ClaimVerdict(
            claim, [Result("hypothesis", "inconclusive", claim.refused, Evidence())]
        )

    by_method: dict[Method, dict[Task, Evidence]] = defaultdict(dict)
    by_dropped_hypothesis: dict[str, dict[Task, Evidence]] = defaultdict(dict)
    for task, evidence in found.items():
        if task.without is None:
            by_method[task.method][task] = evidence
        else:
            by_dropped_hypothesis[task.without][task] = evidence

    searches = [_MethodSearch(claim, depth, method, tasks) for method, tasks in by_method.items()]
    related_pair_is_possible = any(search.evidence.met_a_related_pair for search in searches)
    results = [search.result(related_pair_is_possible) for search in searches]
    results = [_excuse_inapplicable_solver(claim, result, results) for result in results]
    dropped = [
        _judge_dropped_hypothesis(name, tasks) for name, tasks in by_dropped_hypothesis.items()
    ]
    return ClaimVerdict(claim, results, dropped)


def by_coq(checked: Checked) -> Result:
    """Turn Coq's check of one theorem into a result."""
    layer = checked.theorem.layer
    return Result(
        "coq",
        "inconclusive" if checked.doubt else "proved",
        checked.doubt or layer.scope,
        Evidence(seconds=checked.seconds),
        whole=layer.orders == "countable",
        checked=checked,
    )


def by_contract_search(found: ContractResult, seconds: float) -> Result:
    """Turn one method's search of all the reference's contracts into a result."""
    evidence = Evidence(seconds=seconds)
    return Result(found.method, found.status, found.scope, evidence, points=found.points)


def _excuse_inapplicable_solver(claim: Claim, result: Result, results: list[Result]) -> Result:
    """Mark an inconclusive solver as not applicable, where the claim is not to blame for it."""
    if result.status != "inconclusive":
        return result
    why = result.evidence.inconclusive
    # CrossHair's integers cannot stand for the masses, but Z3 has covered all real masses.
    z3_has_proved = any(other.method == "z3" and other.status == "proved" for other in results)
    if why is not None and why.cause is Cause.NOT_HOMOGENEOUS and z3_has_proved:
        return replace(result, status="not-applicable")
    # A user's step or coupling is ordinary code that Z3 may not follow. Testing it is enough.
    was_tested = any(other.method == "hypothesis" for other in results)
    if claim.routine is not None and result.method == "z3" and was_tested:
        return replace(result, status="not-applicable")
    return result


class _MethodSearch:
    """The finished tasks of one method for one claim, from which that method's result follows."""

    def __init__(
        self, claim: Claim, depth: Depth, method: Method, tasks: Mapping[Task, Evidence]
    ) -> None:
        self.claim, self.depth, self.method, self.tasks = claim, depth, method, tasks
        self.evidence = total(found for task, found in tasks.items() if not task.twin)
        self.twins = total(found for task, found in tasks.items() if task.twin)

    def result(self, related_pair_is_possible: bool) -> Result:
        """Decide what this method says about the claim.

        `related_pair_is_possible` says that some method, perhaps another one, found a case that
        meets the hypotheses on an order with a related pair.
        """
        evidence = self.evidence
        if evidence.counterexample:
            size = evidence.counterexample.case.order.size
            scope = f"a counterexample on {in_points(size)}, replayed"
            return Result(self.method, "refuted", scope, evidence)
        if evidence.inconclusive:
            return self._inconclusive(evidence.inconclusive)
        if self.method == "hypothesis":
            return self._result_of_testing()
        if self.method in SOLVERS:
            return self._result_of_solving(related_pair_is_possible)
        return self._result_of_derivation()

    def _result_of_derivation(self) -> Result:
        """Judge the method "z3-axioms", which derives a claim from axioms and tries no orders."""
        evidence = self.evidence
        if not evidence.met:
            return self._inconclusive(Inconclusive("vacuous: nothing meets the axioms"))
        scope = "every countable order and all real masses, from the axioms in docs/audit.md"
        refuted_twins = ("the proposition without ν ≥ 0",)
        return Result(self.method, "proved", scope, evidence, refuted_twins)

    def _inconclusive(self, why: Inconclusive) -> Result:
        if why.cause is Cause.TIMEOUT and self.method in SOLVERS:
            why = replace(why, reason=f"{why.reason}; {self._progress()}")
        # The advice is about writing claims, which the author of a checked function has not done.
        text = why.reason if self.claim.routine is not None else str(why)
        return Result(self.method, "inconclusive", text, self.evidence)

    def _unfinished_sizes(self) -> list[int]:
        """List the number of points in each of this method's tasks that did not finish.

        A task for all orders up to some size counts as 0, because it may have finished no size at
        all.
        """
        return [
            0 if task.order is None else task.size
            for task in main_tasks(self.claim, self.depth)
            if task.method == self.method and not task.twin
            if task not in self.tasks or self.tasks[task].inconclusive
        ]

    def _progress(self) -> str:
        """Say how far a solver got before its time ran out."""
        searched = most_points(self.claim, self.method, self.depth)
        finished = min([searched, *(size - 1 for size in self._unfinished_sizes())])
        finished = coverage.covered_points(self.evidence, finished)
        if finished < 1:
            return "it had finished no size"
        return f"it had finished all orders of up to {in_points(finished)}, with no counterexample"

    def _result_of_testing(self) -> Result:
        """Judge a run of Hypothesis. It is a test only if enough cases met the hypotheses."""
        evidence, groups = self.evidence, self.evidence.met_by_group
        counted = sum(count for group, count in groups.items() if group.has_related_pair)
        needed = max(LEAST_MET, evidence.cases // RAREST)
        if evidence.related_pairs_excluded:
            counted = evidence.met
        if counted < needed:
            reason = f"vacuous: {evidence.met} of {evidence.cases:,} cases met the hypotheses"
            if counted < evidence.met:
                reason += (
                    f", and {counted} of those had a related pair, where a test needs {needed}"
                )
            return self._inconclusive(Inconclusive(reason))
        largest = in_points(max(group.size for group in groups))
        scope = f"{evidence.cases:,} generated cases; "
        scope += f"{evidence.met:,} met the hypotheses, on up to {largest}"
        if evidence.related_pairs_excluded:
            scope += f"; the hypotheses allow no related pair on up to {RELATED_PAIR_POINTS} points"
        return Result(self.method, "tested", scope, evidence)

    def _result_of_solving(self, related_pair_is_possible: bool) -> Result:
        """Judge a search by CrossHair or Z3 that found no counterexample.

        It is a proof only if it finished, was not vacuous, and refuted the claim's false twins.
        `searched` is the largest number of points that was tried. `covered` is the largest number
        up to which every way to store the input was tried, and a proof reaches only that far.
        """
        claim, evidence = self.claim, self.evidence
        if self._unfinished_sizes():
            return self._inconclusive(Inconclusive("the search was cut short", Cause.TIMEOUT))
        searched = most_points(claim, self.method, self.depth)
        covered = coverage.covered_points(evidence, searched)
        masses = "all real masses" if self.method == "z3" else "all integer masses over any unit"
        scope = coverage.scope(claim, masses, searched, evidence)
        if covered < 1:
            return self._inconclusive(Inconclusive(f"too many cases to cover: {scope}"))

        met = [group for group in evidence.met_by_group if group.in_scope and group.size <= covered]
        if not met:
            return self._needs_more_points(f"vacuous: no case met the hypotheses within {scope}")
        stopped_at_one_point = covered == 1 and searched > 1
        if stopped_at_one_point and not claim.false:
            reason = f"no proof, because the claim can tell too many inputs apart: {scope}"
            return Result(self.method, "not-applicable", reason, evidence)
        # If the claim asks for a scope of one point, that says by itself how little is proved.
        if covered > 1 and not any(group.has_related_pair for group in met):
            if related_pair_is_possible:
                return self._needs_more_points(
                    "vacuous: the hypotheses allow an order with a related pair, but no such case "
                    f"lies within {scope}"
                )
            scope += "; the hypotheses allow no related pair there"

        if claim.false:
            return self._needs_more_points(f"no counterexample within {scope}")
        unrefuted = [name for name in self.twins.twins if name not in self.twins.refuted]
        if unrefuted or not self.twins.refuted:
            return self._twin_not_refuted(unrefuted, scope)
        return Result(self.method, "proved", scope, evidence, tuple(self.twins.refuted), covered)

    def _twin_not_refuted(self, unrefuted: list[str], scope: str) -> Result:
        """Give the inconclusive result for a search that failed to refute a false twin."""
        twin = f'its false twin "{unrefuted[0]}"' if unrefuted else "its false twin"
        why = self.twins.inconclusive
        if why is None:
            return self._needs_more_points(f"{twin} was not refuted: {scope}")
        return self._inconclusive(replace(why, reason=f"{twin} was not refuted: {why.reason}"))

    def _needs_more_points(self, reason: str) -> Result:
        """Give an inconclusive result that says how to search larger orders, if one can."""
        most = most_points(self.claim, self.method, self.depth)
        if most >= MOST_POINTS:
            return self._inconclusive(Inconclusive(reason))
        advice = (
            f"If that takes more than {in_points(most)}, pass {self.method}=({most + 1}, "
            f"{most + 1}) or more to @claim, up to {MOST_POINTS}"
        )
        if most_points(self.claim, self.method, DEPTHS["deep"]) > most:
            advice += ", or run with --depth deep"
        return self._inconclusive(Inconclusive(reason, advice=advice))


def _judge_dropped_hypothesis(hypothesis: str, tasks: Mapping[Task, Evidence]) -> Dropped:
    """Judge the searches without one hypothesis. A counterexample shows that it is needed."""
    searches = []
    for task, found in tasks.items():
        if task.method == "z3":
            searches.append(f"Z3 on up to {in_points(task.size)}")
        else:
            searches.append(f"{found.cases:,} generated cases")
    scope, evidence = " and ".join(searches), total(tasks.values())
    if evidence.counterexample:
        return Dropped(hypothesis, "needed", scope, evidence.counterexample)
    if evidence.inconclusive:
        return Dropped(hypothesis, "inconclusive", str(evidence.inconclusive), None)
    return Dropped(hypothesis, "none-found", scope, None)
