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
    return [[a, b, exact(mass)] for (a, b), mass in entries.items() if mass]


def answer_document(problem: Problem, verdict: Verdict, caveat: str = "") -> Document:
    """The caveat goes under a key that every reader of version 1 knows."""
    if verdict.witness is None:
        coupling = triples(verdict.coupling or {})
        return {"version": VERSION, "dominated": True, **_described(caveat), "coupling": coupling}
    upset = [point for point in problem.order.points if point in verdict.witness.upset]
    gap = exact(verdict.witness.gap)
    return {"version": VERSION, "dominated": False, "upset": upset, "gap": gap}


def run_document(moves: Mapping[LabelledPair, Fraction], caveat: str) -> Document:
    return {"version": VERSION, **_described(caveat), "steps": triples(moves)}


def step_documents(problem: Problem, steps: Iterable[Step]) -> list[Document]:
    return [
        {
            "pair": list(step.pair),
            "alpha": exact(step.alpha),
            "excess": exact(step.excess),
            "deficit": exact(step.deficit),
            "infimum": _optional(step.infimum),
            "binding": list(step.binding),
            "minimiser": list(step.minimiser),
            "left_S": [list(pair) for pair in left_S(problem, step)],
        }
        for step in steps
    ]


def left_S(problem: Problem, step: Step) -> list[LabelledPair]:
    """The pairs that the step took out of S, in the order of the points."""
    gone = step.S_before - step.S_after
    return sorted(gone, key=lambda pair: [problem.labels.number(point, "S") for point in pair])


def report_document(report: Report) -> Document:
    violations = list(map(_violation, report.violations))
    forgiven = {"forgiven": list(map(_violation, report.forgiven))} if report.forgiven else {}
    found = {"violations": violations, **forgiven, **_described(report.caveat)}
    return {"version": VERSION, "valid": report.valid, **found}


def _described(text: str) -> Document:
    return {"description": text} if text else {}


def _violation(found: Violation) -> Document:
    return {
        "condition": found.condition,
        "place": list(found.place),
        "actual": _optional(found.actual),
        "expected": _optional(found.expected),
        "message": found.message,
        **({} if found.step is None else {"step": found.step}),
    }


def _optional(value: Fraction | None) -> str | None:
    return None if value is None else exact(value)
