"""Cut the audit of a claim into tasks, which can run in any order and in any process."""

import sys
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import orders
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.claims.examples import examples_for
from nawrotzki_proofs.language.cases import Shape
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.kinds import names_of_kind
from nawrotzki_proofs.methods.evaluation import ClaimVariant, evaluate
from nawrotzki_proofs.methods.evidence import Cause, Evidence, Inconclusive
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.planning import coverage
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.screening import screened

Method = Literal["hypothesis", "crosshair", "z3", "z3-axioms", "coq"]
SOLVERS: tuple[Method, ...] = ("crosshair", "z3")

# A solver's search of one shape, for all masses.
ShapeSearch = Callable[[ClaimVariant, Shape], Evidence]


@dataclass(frozen=True)
class Depth:
    """How much work an audit does."""

    index: int  # 0 picks the quick limit of a claim's `crosshair` and `z3`, and 1 the deep limit.
    examples: int  # The number of Hypothesis's cases is a multiple of this.
    seconds: float  # the processor time that a solver may take on one shape


DEPTHS = {"quick": Depth(0, 80, 60), "deep": Depth(1, 1000, 900)}

_DROPPING_EXAMPLES = 200  # This limits `Depth.examples` for each hypothesis that is dropped.
_TWIN_POINTS = 4  # A twin may need more points than a quick proof has, and is cheap to refute.
RELATED_PAIR_POINTS = 3  # Z3 looks this far to see whether the hypotheses allow a related pair.


@dataclass(frozen=True)
class Task:
    """One method's search of one claim, or of a variant of that claim."""

    claim: str  # the claim's id
    method: Method
    size: int = 0
    # The position of one order among those of this size. None means all orders up to the size.
    order: int | None = None
    without: str | None = None  # the name of a hypothesis that is dropped
    twin: bool = False  # The task is to refute the claim's false twins.

    def is_among(self, methods: Collection[str]) -> bool:
        """Whether `--methods` selects the task. "z3" selects the derivation from axioms too."""
        return ("z3" if self.method == "z3-axioms" else self.method) in methods


def most_points(claim: Claim, solver: Method, depth: Depth) -> int:
    """Give the size of the largest orders that a solver searches, or 0 if it is turned off."""
    limits = claim.z3 if solver == "z3" else claim.crosshair
    return limits[depth.index]


def main_tasks(claim: Claim, depth: Depth) -> Iterator[Task]:
    """Yield the tasks that decide the claim's verdict."""
    if claim.body is None:
        return
    yield Task(claim.id, "hypothesis")
    for solver in SOLVERS:
        most = most_points(claim, solver, depth)
        if most == 0:
            continue
        if claim.false:
            yield Task(claim.id, solver, most)
            continue
        yield Task(claim.id, solver, max(most, _TWIN_POINTS), twin=True)
        for size in range(most + 1):
            for position in range(_number_of_orders(claim, size)):
                yield Task(claim.id, solver, size, position)
    if claim is CLAIMS["proposition-10"]:
        yield Task(claim.id, "z3-axioms")


def dropping_tasks(claim: Claim, hypothesis: str, depth: Depth, on_terms: bool) -> Iterator[Task]:
    """Yield the tasks that look for a counterexample to the claim without one hypothesis.

    `on_terms` says that Z3 has proved the whole claim, and so is able to follow it.
    """
    is_deep = depth.index > 0
    if on_terms:
        quick_points = min(claim.z3[0], 3)
        points = min(quick_points + 1, claim.z3[1]) if is_deep else quick_points
        yield Task(claim.id, "z3", points, without=hypothesis)
    if is_deep or not on_terms:
        yield Task(claim.id, "hypothesis", without=hypothesis)


class _BrokenCore(Exception):
    """The core misreads or miscounts the orders that a solver is about to search."""


def perform(claim: Claim, task: Task, depth: Depth) -> Evidence:
    """Run one task. Whatever goes wrong makes the evidence inconclusive, and nothing is raised."""
    start = time.monotonic()
    evidence = Evidence()
    if _reason_not_to_run(claim, task) is None:
        try:
            evidence = _search_past_contracts(claim, task, depth)
        except _BrokenCore as error:
            evidence.give_up(f"the core is broken: {error}")
        except Exception as error:  # The generators and the shapes call the core too.
            evidence.give_up(f"the search raised {type(error).__name__}: {error}")
    # This is asked again, because a claim's state may show only while it runs.
    if reason := _reason_not_to_run(claim, task):
        evidence = Evidence(inconclusive=reason)
    evidence.seconds = time.monotonic() - start
    return evidence


def _reason_not_to_run(claim: Claim, task: Task) -> Inconclusive | None:
    if sys.flags.optimize and not claim.is_builtin:
        return Inconclusive(
            "Python runs with -O or PYTHONOPTIMIZE, which removes `assert` from the claim's code",
            advice="Run the audit without it",
        )
    # A routine's contracts judge each call alone, whatever the routine keeps between calls.
    may_have_a_state = claim.routine is not None and task.method == "hypothesis"
    if screened(claim).unsteady and not may_have_a_state:
        return Inconclusive(f"the claim is random or has a state: {screened(claim).unsteady}")
    return None


def _search_past_contracts(claim: Claim, task: Task, depth: Depth) -> Evidence:
    """Search the claim. If it breaks a contract, see whether it is false without the contracts."""
    variant = ClaimVariant(claim, task.without, task.twin)
    evidence = _search(variant, task, depth)
    broke_a_contract = (
        evidence.inconclusive and evidence.inconclusive.cause is Cause.BROKEN_CONTRACT
    )
    if broke_a_contract and variant.is_whole_claim and not screened(claim).obstacles:
        unchecked = _search(ClaimVariant(replace(claim, contracts=False)), task, depth)
        if unchecked.counterexample is not None:
            return unchecked
    return evidence


def _search(variant: ClaimVariant, task: Task, depth: Depth) -> Evidence:
    # The searches are imported only here, because their libraries take a second to load.
    from nawrotzki_proofs.methods import confirming, crosshair_search, z3_axioms, z3_search

    if task.method == "hypothesis":
        return _test(variant, depth)
    patches = [f"a patch of {name}" for name in core.patched()]
    if obstacles := screened(variant.claim).obstacles + patches:
        return Evidence(inconclusive=confirming.not_followed(obstacles[0]))
    if task.method == "z3-axioms":
        return z3_axioms.search(variant.claim, depth.seconds)
    solver = z3_search if task.method == "z3" else crosshair_search
    search = partial(solver.search, seconds=depth.seconds)
    if task.twin:
        return _refute_twins(variant, task, search)
    return _search_orders(variant, task, search)


def _test(variant: ClaimVariant, depth: Depth) -> Evidence:
    """Run the claim on generated cases, and on its stored ones."""
    from nawrotzki_proofs.methods import hypothesis_search

    claim, examples = variant.claim, depth.examples
    if not variant.is_whole_claim:
        examples = min(examples, _DROPPING_EXAMPLES)
    evidence = hypothesis_search.search(variant, examples)
    for case in examples_for(claim):
        if evaluate(variant, case).broken is not None:
            evidence.replay(variant, case)
    if evidence.is_final or not variant.is_whole_claim:
        return evidence

    if claim is CLAIMS["proposition-10"]:
        never_least = [term for term in TERMS if evidence.binding[term] == 0]
        if never_least:
            term = never_least[0]
            evidence.give_up(f"in no generated case was the {term} alone the least term of α")
    if evidence.met and not evidence.met_a_related_pair:
        evidence.related_pairs_excluded = _hypotheses_exclude_related_pairs(variant, depth)
    return evidence


def _hypotheses_exclude_related_pairs(variant: ClaimVariant, depth: Depth) -> bool:
    """Ask Z3 whether the claim is about antichains alone, or whether the generators fell short."""
    claim = variant.claim
    if names_of_kind(claim.parameters, "pairs"):
        return False  # Z3 does not try every sequence, so it cannot rule anything out.
    for size in range(2, RELATED_PAIR_POINTS + 1):
        for position in range(_number_of_orders(claim, size)):
            found = _search(variant, Task(claim.id, "z3", size, position), depth)
            if found.is_final or found.met_a_related_pair:
                return False
    return True


def _number_of_orders(claim: Claim, size: int) -> int:
    if coverage.gets_each_numbering(claim, size):
        return orders.COUNT_LABELLED[size]
    return orders.COUNT_UP_TO_ISOMORPHISM[size]


def _orders_of_size(claim: Claim, size: int) -> tuple[FiniteOrder, ...]:
    if coverage.gets_each_numbering(claim, size):
        listed = orders.labelled(size)
    else:
        listed = orders.up_to_isomorphism(size)
    count, known_count = len(set(listed)), _number_of_orders(claim, size)
    if count != known_count:
        raise _BrokenCore(f"it lists {count} orders of {size} points, not {known_count}")
    return listed


def _orders_of_task(claim: Claim, task: Task) -> Iterator[FiniteOrder]:
    """Yield the task's orders, the smallest first."""
    if task.order is not None:
        chosen = [_orders_of_size(claim, task.size)[task.order]]
    else:
        least = 1 if task.twin else 0  # A twin would fail too easily on the empty order.
        sizes = range(least, task.size + 1)
        chosen = [order for size in sizes for order in _orders_of_size(claim, size)]
    for order in chosen:
        if misreading := orders.misreading(order):
            raise _BrokenCore(misreading)
        yield order


def _search_orders(variant: ClaimVariant, task: Task, search: ShapeSearch) -> Evidence:
    """Search the task's orders, until one has a counterexample or a search is inconclusive."""
    evidence = Evidence()
    for order in _orders_of_task(variant.claim, task):
        for shape, in_scope in coverage.shapes(variant, order, evidence):
            found = search(variant, shape)
            evidence.add(replace(found, met=0))
            if found.met and order.size > 0:  # Even absurd hypotheses may hold of no points.
                evidence.record_met(order, in_scope)
            if evidence.inconclusive:
                return evidence
            # A built-in claim finishes the order, so that its simplest counterexample is shown.
            if evidence.counterexample and not variant.claim.is_builtin:
                return evidence
        if evidence.counterexample:
            break
    return evidence


def _refute_twins(variant: ClaimVariant, task: Task, search: ShapeSearch) -> Evidence:
    """Search until each twin is refuted. The solver must refute one. Stored cases may help then."""
    evidence = Evidence()
    for order in _orders_of_task(variant.claim, task):
        for shape, _ in coverage.shapes(variant, order, evidence):
            _refute_twins_on_shape(variant, shape, search, evidence)
            all_refuted = evidence.refuted and set(evidence.twins) <= set(evidence.refuted)
            if evidence.inconclusive or all_refuted:
                return evidence
    return evidence


def _refute_twins_on_shape(
    variant: ClaimVariant, shape: Shape, search: ShapeSearch, evidence: Evidence
) -> None:
    """A search ends at its first counterexample, so repeat it for the twins that are left."""
    while not evidence.inconclusive:
        found = search(replace(variant, refuted=frozenset(evidence.refuted)), shape)
        evidence.add(found)
        if found.counterexample is None or found.counterexample.broken in evidence.refuted:
            return
        evidence.refuted.append(found.counterexample.broken)
        _refute_twins_by_stored_cases(variant, evidence)


def _refute_twins_by_stored_cases(variant: ClaimVariant, evidence: Evidence) -> None:
    for case in examples_for(variant.claim):
        while True:
            run = evaluate(replace(variant, refuted=frozenset(evidence.refuted)), case)
            evidence.add(Evidence(twins=run.twins))
            if run.broken is None or run.raised:
                break
            evidence.refuted.append(run.broken)
