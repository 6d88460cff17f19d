"""What is wrong with a reply, in words and with exact values."""

from math import lcm

import icontract._checkers

import nawrotzki_reference as paper
from nawrotzki import checking, solving
from nawrotzki.answers import GivenMatrix, read_answer_document, read_matrix
from nawrotzki.conformance.subject import Breakdown
from nawrotzki.conformance.trials import Trial
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import require_list
from nawrotzki.problem import Problem
from nawrotzki.text import quoted
from nawrotzki_contracts import Mass, Matrix


def faults(trial: Trial, reply: Document, canonical: bool, tolerance: Mass) -> list[str]:
    """Each broken condition. Raises `Breakdown` for a reply that cannot be judged."""
    op, refused = trial.request["op"], reply.get("error") is not None
    if trial.instance is None:
        accepted = not refused or reply.get("valid") is True
        return [f"an invalid instance was accepted. {trial.right['error']}"] if accepted else []
    if refused:
        raise Breakdown("error", f"a valid request got the error {quoted(reply['error'], 400)}")
    if op == "validate":
        valid = reply.get("valid", True)
        return [] if valid is True else [f'a valid instance got "valid": {quoted(valid)}']
    problem = trial.instance.problem
    try:
        if op == "couple":
            known = {
                key: reply[key] for key in ("dominated", "coupling", "upset", "gap") if key in reply
            }
            answer = read_answer_document(problem.labels, known)
        else:
            answer = read_matrix(
                problem.labels, require_list(reply.get("matrix"), "matrix"), "matrix"
            )
    except InvalidInput as error:
        raise Breakdown("malformed", str(error)) from None
    if op == "couple" or not isinstance(answer, GivenMatrix):
        judge = solving.check_canonical if canonical else checking.check_answer
        return [found.message for found in judge(problem, answer, tolerance).violations]
    right = read_matrix(problem.labels, trial.right["matrix"])
    name = "Φ (Definition 7)" if op == "step" else f"Δ^({trial.request['k']})"
    wrong = checking.differences(problem, answer, right, tolerance, name).violations
    if not wrong or trial.before is None:
        return [found.message for found in wrong]
    invariants = _broken_invariants(problem, trial.before, trial.request["pair"], answer)
    return [*invariants, *(found.message for found in wrong)]


def _broken_invariants(
    problem: Problem, before: Matrix, pair: list[int], answer: GivenMatrix
) -> list[str]:
    """The postconditions of the reference's own Φ that the reply breaks."""
    unit = lcm(problem.unit, answer.unit)
    values = {
        "order": problem.core,
        "nu": checking.scaled(problem.nu, unit // problem.unit),
        "Lambda": checking.scaled_matrix(before, unit // problem.unit),
        "result": checking.scaled_matrix(answer.matrix, unit // answer.unit),
        "n": pair[0],
        "m": pair[1],
        "unit": unit,
    }
    # icontract documents `find_checker` as its interface for other tools.
    checker = icontract._checkers.find_checker(paper.phi)
    return [
        f"broken: {contract.description}"
        for contract in getattr(checker, "__postconditions__")  # noqa: B009
        if not contract.condition(**{name: values[name] for name in contract.condition_args})
    ]
