"""The audit of a claim, cut into searches that can run in any order and in any process."""

import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Literal

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import orders
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.claims.examples import examples_for
from nawrotzki_proofs.language import cases
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods.evidence import BROKEN_CONTRACT, Evidence
from nawrotzki_proofs.methods.questions import Question, evaluate
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.planning import coverage
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.screening import screened

Method = Literal["hypothesis", "crosshair", "z3", "z3-axioms", "coq"]


@dataclass(frozen=True)
class Depth:
    index: int  # into a claim's (quick, deep) pairs
    examples: int
    seconds: float  # of processor time, for one shape


DEPTHS = {"quick": Depth(0, 80, 60), "deep": Depth(1, 1000, 900)}

_DROPPING_EXAMPLES = 200  # for each hypothesis that is dropped


@dataclass(frozen=True)
class Task:
    """One method on one order, or on all orders up to `size` if `order` is None."""

    claim: str
    method: Method
    size: int = 0
    order: int | None = None
    without: str | None = None
    twin: bool = False

    def is_among(self, methods: Collection[str]) -> bool:
        return self.method.removesuffix("-axioms") in methods


def reach(claim: Claim, method: Method, depth: Depth) -> int:
    return (claim.z3 if method == "z3" else claim.crosshair)[depth.index]


def _count(claim: Claim, size: int) -> int:
    return (orders.NUMBERINGS if coverage.is_renumbered(claim, size) else orders.SHAPES)[size]


def main_tasks(claim: Claim, depth: Depth) -> Iterator[Task]:
    if claim.body is None:
        return
    yield Task(claim.id, "hypothesis")
    methods: tuple[Method, ...] = ("crosshair", "z3")
    for method in methods:
        most = reach(claim, method, depth)
        if most and claim.false:
            yield Task(claim.id, method, most)
        elif most:
            # A twin may need more points than a quick proof has, and is cheap to refute.
            yield Task(claim.id, method, max(most, 4), twin=True)
            for size in range(most + 1):
                for index in range(_count(claim, size)):
                    yield Task(claim.id, method, size, index)
    if claim is CLAIMS["proposition-10"]:
        yield Task(claim.id, "z3-axioms")


def dropping_tasks(claim: Claim, hypothesis: str, depth: Depth, on_terms: bool) -> Iterator[Task]:
    """The searches for a counterexample to the claim without one of its hypotheses."""
    if on_terms:
        most = min(min(claim.z3[0], 3) + depth.index, reach(claim, "z3", depth))
        yield Task(claim.id, "z3", most, without=hypothesis)
    if depth.index or not on_terms:
        yield Task(claim.id, "hypothesis", without=hypothesis)


class _BrokenCore(Exception):
    pass


def perform(claim: Claim, task: Task, depth: Depth) -> Evidence:
    start, screening = time.monotonic(), screened(claim)
    # A routine's contracts judge each call alone, whatever it keeps between calls.
    steady = claim.subject is not None and task.method == "hypothesis"
    try:
        evidence = Evidence() if screening.unsteady and not steady else _search(claim, task, depth)
        if evidence.doubt.startswith(BROKEN_CONTRACT) and not screening.obstacles:
            evidence = _behind_the_contract(claim, task, depth) or evidence
    except _BrokenCore as error:
        evidence = Evidence(doubt=f"the core is broken: {error}")
    except Exception as error:  # The generators and the shapes call the core too.
        evidence = Evidence(doubt=f"the search raised {type(error).__name__}: {error}")
    if screening.unsteady and not steady:
        evidence = Evidence(doubt=f"the claim is random or has a state: {screening.unsteady}")
    evidence.seconds = time.monotonic() - start
    return evidence


def _behind_the_contract(claim: Claim, task: Task, depth: Depth) -> Evidence | None:
    """A case on which the claim breaks a contract refutes it, if it is false there without it."""
    evidence = _search(replace(claim, contracts=False), task, depth)
    return evidence if evidence.counterexample and not (task.twin or task.without) else None


def _search(claim: Claim, task: Task, depth: Depth) -> Evidence:
    from nawrotzki_proofs.methods import (
        confirming,
        crosshair_search,
        hypothesis_search,
        z3_axioms,
        z3_search,
    )

    question = Question(claim, task.without, task.twin)
    if task.method == "hypothesis":
        examples = min(depth.examples, _DROPPING_EXAMPLES) if task.without else depth.examples
        evidence = hypothesis_search.search(question, examples)
        for case in examples_for(claim):
            if evaluate(question, case).broken is not None:
                evidence.replay(question, case)
        unmet = [term for term in TERMS if not evidence.binding[term]]
        if unmet and claim is CLAIMS["proposition-10"] and not (task.without or evidence.is_final):
            evidence.doubt = f"in no generated case was the {unmet[0]} alone the least term of α"
        return evidence
    patches = [f"a patch of {name}" for name in core.patched()]
    if obstacles := screened(claim).obstacles + patches:
        return Evidence(doubt=confirming.not_followed(obstacles[0]))
    if task.method == "z3-axioms":
        return z3_axioms.search(claim, depth.seconds)
    method = z3_search.search if task.method == "z3" else crosshair_search.search
    sweep = _twins if task.twin else _smallest
    return sweep(question, task, lambda asked, shape: method(asked, shape, depth.seconds))


def _orders(claim: Claim, task: Task) -> Iterator[FiniteOrder]:
    """The orders of the task, smallest first. To fail on the empty one is too easy for a twin."""
    for size in range(task.twin, task.size + 1) if task.order is None else [task.size]:
        renumbered = coverage.is_renumbered(claim, size)
        listed = (orders.labelled if renumbered else orders.up_to_isomorphism)(size)
        if (count := len(set(listed))) != _count(claim, size):
            raise _BrokenCore(
                f"it lists {count} orders of {size} points, not {_count(claim, size)}"
            )
        for order in listed if task.order is None else [listed[task.order]]:
            if fault := orders.fault(order):
                raise _BrokenCore(fault)
            yield order


Search = Callable[[Question, cases.Case], Evidence]


def _smallest(question: Question, task: Task, search: Search) -> Evidence:
    """Up to the first order with a counterexample, or the first doubt."""
    evidence = Evidence()
    for order in _orders(question.claim, task):
        for shape in coverage.shapes(question, order, evidence):
            found = search(question, shape)
            found.met *= order.size > 0  # Even absurd hypotheses may hold of no points.
            evidence.add(found)
            if evidence.doubt or (evidence.counterexample and not question.claim.is_the_papers):
                return evidence
        if evidence.counterexample:
            break
    return evidence


def _twins(question: Question, task: Task, search: Search) -> Evidence:
    """Until each twin is refuted: one by the method itself, the others also by a stored example."""
    evidence = Evidence()
    each = (coverage.shapes(question, order, evidence) for order in _orders(question.claim, task))
    for shape in chain.from_iterable(each):
        while not evidence.doubt:
            found = search(replace(question, refuted=frozenset(evidence.refuted)), shape)
            evidence.add(found)
            if found.counterexample is None or found.counterexample.broken in evidence.refuted:
                break
            evidence.refuted.append(found.counterexample.broken)
            _refute_by_examples(question, evidence)
        if evidence.doubt or (evidence.refuted and set(evidence.twins) <= set(evidence.refuted)):
            break
    return evidence


def _refute_by_examples(question: Question, evidence: Evidence) -> None:
    for case in examples_for(question.claim):
        while True:
            outcome = evaluate(replace(question, refuted=frozenset(evidence.refuted)), case)
            evidence.twins = list(dict.fromkeys(evidence.twins + outcome.twins))
            if outcome.broken is None or outcome.raised:
                break
            evidence.refuted.append(outcome.broken)
