"""The audit of a claim, cut into searches that can run in any order and in any process."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import cases, orders
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.evidence import Evidence
from nawrotzki_proofs.language import Claim
from nawrotzki_proofs.questions import Question

Method = Literal["hypothesis", "crosshair", "z3", "z3-axioms"]


@dataclass(frozen=True)
class Depth:
    index: int  # into a claim's (quick, deep) pairs
    examples: int
    seconds: float  # for one shape


DEPTHS = {"quick": Depth(0, 80, 60), "deep": Depth(1, 1000, 900)}

_DROPPING_EXAMPLES = 200  # for each hypothesis that is dropped
RENUMBERED_POINTS = 3  # up to this size, a numbered claim gets every numbering


@dataclass(frozen=True)
class Task:
    """One method on one order, or on all orders up to `size` if `order` is None."""

    claim: str
    method: Method
    size: int = 0
    order: int | None = None
    without: str | None = None
    twin: bool = False


def reach(claim: Claim, method: Method, depth: Depth) -> int:
    return (claim.z3 if method == "z3" else claim.crosshair)[depth.index]


def orders_of(claim: Claim, size: int) -> tuple[FiniteOrder, ...]:
    renumbered = claim.numbered and size <= RENUMBERED_POINTS
    return orders.labelled(size) if renumbered else orders.up_to_isomorphism(size)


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
            for size in range(1, most + 1):
                for index in range(len(orders_of(claim, size))):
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


def perform(claim: Claim, task: Task, depth: Depth) -> Evidence:
    from nawrotzki_proofs.methods import axioms, testing

    start, question = time.monotonic(), Question(claim, task.without, task.twin)
    if task.method == "hypothesis":
        examples = min(depth.examples, _DROPPING_EXAMPLES) if task.without else depth.examples
        evidence = testing.search(question, examples)
    elif task.method == "z3-axioms":
        evidence = axioms.search(claim, depth.seconds)
    else:
        evidence = _symbolic(question, task, depth.seconds)
    evidence.seconds = time.monotonic() - start
    return evidence


def _symbolic(question: Question, task: Task, seconds: float) -> Evidence:
    """Smallest orders first, up to the first order with a counterexample or the first doubt."""
    from nawrotzki_proofs.methods import paths, reals

    claim, evidence = question.claim, Evidence()
    if task.order is None:
        chosen = [order for size in range(1, task.size + 1) for order in orders_of(claim, size)]
    else:
        chosen = [orders_of(claim, task.size)[task.order]]
    search = reals.search if task.method == "z3" else paths.search
    for order in chosen:
        for shape in cases.shapes(claim.parameters, order):
            evidence.add(search(question, shape, seconds))
            if evidence.doubt or (task.twin and evidence.counterexample):
                return evidence
        if evidence.counterexample:
            break
    return evidence
