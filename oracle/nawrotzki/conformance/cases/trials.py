"""The requests that one instance gives rise to, each with a right reply."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import nawrotzki_reference as paper
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.engines import solving
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.documents import Document, answer_document, triples
from nawrotzki.model.results import Entries
from nawrotzki.protocol import server
from nawrotzki.protocol.subject import VERDICT_OPS
from nawrotzki_contracts import Matrix
from nawrotzki_proofs.symbolic_execution.rebinding import BARE

STEP_POINTS = 8  # The reference makes the matrices, and lists the upward closed sets.
APPROXIMANT_POINTS = 40
_CANONICAL_POINTS = 10_000  # Beyond this, a report would wait long for the paper's own matrix.
_K = (1, 2, 3, 5, 8)


@dataclass(frozen=True)
class Trial:
    request: Document
    instance: Instance | None  # None: an invalid instance
    before: Matrix | None = None  # the matrix that a step starts from

    @cached_property
    def right(self) -> Document:
        try:
            return server.answer(self.request)
        except InvalidInput as error:
            if self.instance is not None:
                raise
            return {"error": str(error)}

    @cached_property
    def evidence(self) -> Document:
        """A right reply to show to a person. A verdict comes with its coupling or its witness."""
        if self.instance is None or self.request["op"] not in VERDICT_OPS:
            return self.right
        problem = self.instance.problem
        solve = solving.canonical if self.instance.size <= _CANONICAL_POINTS else solving.fastest
        document = answer_document(problem, solve(problem), solving.caveat(problem))
        return {key: value for key, value in document.items() if key != "version"}


def trials(op: str, instance: Instance | Document) -> Iterator[Trial]:
    if not isinstance(instance, Instance):
        yield Trial({"op": op, "instance": instance}, None)
    elif op in (*VERDICT_OPS, "validate"):
        yield Trial({"op": op, "instance": instance.document()}, instance)
    elif op == "step" and instance.size <= STEP_POINTS and solving.fastest(instance.problem):
        yield from _steps(instance)
    elif op == "approximant" and instance.size <= APPROXIMANT_POINTS:
        yield from _approximants(instance) if solving.fastest(instance.problem) else ()


def _steps(instance: Instance) -> Iterator[Trial]:
    """The paper's enumeration, then its reverse, each after two pairs that must move nothing."""
    problem, document = instance.problem, instance.document()
    order, pairs = problem.core, paper.strict_pairs(problem.core)
    idle = [
        (0, 0),
        *(pair for pair in ((0, order.size - 1), (order.size - 1, 0)) if pair not in pairs),
    ]
    for sequence in (idle + pairs, pairs[::-1] * (len(pairs) > 1)):
        matrices = BARE(paper.iterate)(order, problem.nu, paper.diagonal(problem.mu), sequence)
        for pair, before in zip(sequence, matrices[:-1], strict=True):
            matrix = triples(Entries(problem.labels, before, problem.unit))
            request = {"op": "step", "instance": document, "matrix": matrix, "pair": list(pair)}
            yield Trial(request, instance, before)


def _approximants(instance: Instance) -> Iterator[Trial]:
    """Each prefix holds the cut at N_k, and for an odd k up to two points more."""
    mu, nu = ([Fraction(x, instance.unit) for x in side] for side in (instance.mu, instance.nu))
    problem = paper.CountableProblem(instance.problem.core.leq, mu.__getitem__, nu.__getitem__)
    for k in _K:
        points = min(instance.size, BARE(paper.N_k)(problem, k, instance.size) + 1 + 2 * (k % 2))
        yield Trial({"op": "approximant", "instance": instance.document(points), "k": k}, instance)
