"""Results as JSON documents."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from nawrotzki.formats.fields import VERSION
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import LabelledPair, Report, Step, Verdict, Violation
from nawrotzki.support.text import exact

Document = dict[str, Any]


def triples(entries: Mapping[LabelledPair, Fraction]) -> list[list[Any]]:
    """List the nonzero entries as [from, to, mass], with each mass as text in lowest terms."""
    return [[lower, upper, exact(mass)] for (lower, upper), mass in entries.items() if mass != 0]


def answer_document(problem: Problem, verdict: Verdict, caveat: str = "") -> Document:
    """Write a verdict. A caveat goes under "description", which every reader of version 1 knows."""
    document: Document = {"version": VERSION, "dominated": verdict.witness is None}
    if verdict.witness is None:
        if caveat:
            document["description"] = caveat
        document["coupling"] = triples(verdict.coupling or {})
    else:
        upset = verdict.witness.upset
        document["upset"] = [point for point in problem.order.points if point in upset]
        document["gap"] = exact(verdict.witness.gap)
    return document


def run_document(moves: Mapping[LabelledPair, Fraction], caveat: str) -> Document:
    """Write the steps that move mass, in their order, as a run."""
    document: Document = {"version": VERSION}
    if caveat:
        document["description"] = caveat
    document["steps"] = triples(moves)
    return document


def step_documents(problem: Problem, steps: Iterable[Step]) -> list[Document]:
    """Write the steps of a trace."""
    return [
        {
            "pair": list(step.pair),
            "alpha": exact(step.alpha),
            "excess": exact(step.excess),
            "deficit": exact(step.deficit),
            "infimum": _exact_or_none(step.infimum),
            "binding": list(step.binding),
            "minimiser": list(step.minimiser),
            "left_S": [list(pair) for pair in pairs_that_left_S(problem, step)],
        }
        for step in steps
    ]


def pairs_that_left_S(problem: Problem, step: Step) -> list[LabelledPair]:
    """Return the pairs that the step took out of S, in the order of the points."""

    def numbers(pair: LabelledPair) -> list[int]:
        return [problem.labels.number(point, "S") for point in pair]

    return sorted(step.S_before - step.S_after, key=numbers)


def report_document(report: Report) -> Document:
    """Write the checker's report on one answer."""
    document: Document = {
        "version": VERSION,
        "valid": report.valid,
        "violations": list(map(_violation_document, report.violations)),
    }
    if report.forgiven:
        document["forgiven"] = list(map(_violation_document, report.forgiven))
    if report.caveat:
        document["description"] = report.caveat
    return document


def _violation_document(violation: Violation) -> Document:
    document: Document = {
        "condition": violation.condition,
        "place": list(violation.place),
        "actual": _exact_or_none(violation.actual),
        "expected": _exact_or_none(violation.expected),
        "message": violation.message,
    }
    if violation.step is not None:
        document["step"] = violation.step
    return document


def _exact_or_none(value: Fraction | None) -> str | None:
    return None if value is None else exact(value)
