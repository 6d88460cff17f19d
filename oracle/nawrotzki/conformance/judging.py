"""What is wrong with a reply, in words and with exact values."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.ties import nearly_refuted
from nawrotzki.engines import checking, solving
from nawrotzki.errors import InvalidInput
from nawrotzki.formats.answers import read_answer_document, read_matrix
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import is_unused, require_list
from nawrotzki.model.answers import GivenMatrix
from nawrotzki.protocol.subject import Breakdown
from nawrotzki.reading.rationals import read_number
from nawrotzki.stepping.steps import Start
from nawrotzki.support.text import compact, exact, quoted, shortened
from nawrotzki_contracts import Mass, magnitude

_NO_EXCUSE = "Floats make no error on these masses, so no tolerance excuses that."
_UNCERTIFIED = (
    f"matching above {solving.CERTIFIED_POINTS:,} points a coupling of ours that was not certified "
    "to be canonical"
)
_LISTED_POINTS = 10


class Judgement(NamedTuple):
    faults: Sequence[str] = ()  # each broken condition
    forgiven: Sequence[str] = ()  # why the verdict would fail without the tolerance
    allowance: str = ""  # a lapse from the protocol that does not fail the reply
    declined: str = ""  # the reason, if the reply says "unsupported"


def judge(trial: Trial, reply: Document, canonical: bool, tolerance: Mass) -> Judgement:
    """Raises `Breakdown` for a reply that cannot be judged."""
    op, refused = trial.request["op"], reply.get("error") is not None
    # A struct may write every field, with an empty value in those that it does not use.
    if (reason := reply.get("unsupported")) not in (None, ""):
        if not isinstance(reason, str):
            raise Breakdown("malformed", f'"unsupported" must be a reason, not {quoted(reason)}.')
        return Judgement(declined=shortened(reason, 200))
    if trial.instance is None:
        accepted = not refused or reply.get("valid") is True
        return Judgement([f"an invalid instance was accepted. {trial.right['error']}"] * accepted)
    if refused:
        raise Breakdown("error", f"a valid request got the error {quoted(reply['error'], 400)}")
    if op == "validate":
        if "valid" not in reply:
            return Judgement(allowance='taking a validate reply without "valid" for a yes')
        valid = reply["valid"]
        return Judgement([f'a valid instance got "valid": {quoted(valid)}'] * (valid is not True))
    if op == "decide":
        return _decision(trial.instance, reply, canonical, tolerance)
    if op == "couple":
        return _verdict(trial.instance, reply, canonical, tolerance)
    problem = trial.instance.problem
    with _readable():
        answer = read_matrix(problem.labels, require_list(reply.get("matrix"), "matrix"), "matrix")
    right = read_matrix(problem.labels, trial.right["matrix"])
    name = "Φ (Definition 7)" if op == "step" else f"Δ^({trial.request['k']})"
    wrong = checking.differences(problem, answer, right, tolerance, name).violations
    if not wrong or trial.before is None:
        return Judgement([found.message for found in wrong])
    before = GivenMatrix(trial.before, problem.unit)
    start = Start(problem, before, tuple(trial.request["pair"]), tolerance)
    broken = [f"broken: {found}" for found in start.judge(answer).violations]
    return Judgement([*broken, *(found.message for found in wrong)])


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except InvalidInput as error:
        raise Breakdown("malformed", str(error)) from None


def _decision(instance: Instance, reply: Document, canonical: bool, tolerance: Mass) -> Judgement:
    """It needs no evidence, but answers for any that it gives."""
    said = reply.get("dominated")
    if not isinstance(said, bool):
        raise Breakdown("malformed", f'"dominated" must be true or false, not {quoted(said)}.')
    needed, other = ("coupling", "upset") if said else ("upset", "coupling")
    with _readable():
        gap = 0 if is_unused(reply.get("gap")) else read_number(reply["gap"], "gap")
    # A struct writes an empty list, and a gap of 0, where it has none.
    if not is_unused(reply.get(other)) or (said and magnitude(gap) > tolerance):
        key = "gap" if is_unused(reply.get(other)) else other
        raise Breakdown("malformed", f'"dominated" is {quoted(said)}, so it cannot have "{key}".')
    if not is_unused(reply.get(needed)):
        evidence = {"dominated": said, needed: reply[needed], "gap": None if said else gap or None}
        return _verdict(instance, evidence, canonical, tolerance)
    found = _bare_verdict(instance, said, tolerance)
    if found.faults or said or not gap or _is_a_gap(instance, gap, tolerance):
        return found
    return Judgement([f"(2) the stated gap is {exact(gap)}, but no set that refutes (2) has it"])


def _is_a_gap(instance: Instance, gap: Mass, tolerance: Mass) -> bool:
    """Among many points, any value up to the largest gap is taken to be that of some set."""
    problem = instance.problem
    largest = solving.fastest(problem).gap or 0
    if instance.size > _LISTED_POINTS:
        return -tolerance < gap <= largest + tolerance
    gaps = (problem.value(problem.mu.of(R) - problem.nu.of(R)) for R in problem.core.upsets)
    return any(x > -tolerance and magnitude(x - gap) <= tolerance for x in gaps)


def _verdict(instance: Instance, reply: Document, canonical: bool, tolerance: Mass) -> Judgement:
    known = {key: reply[key] for key in ("dominated", "coupling", "upset", "gap") if key in reply}
    with _readable():
        answer = read_answer_document(instance.problem.labels, known)
    check = solving.check_canonical if canonical else checking.check_answer
    report = check(instance.problem, answer, tolerance)
    allowance = _UNCERTIFIED * bool(report.caveat)
    if not (report and tolerance):
        return Judgement([found.message for found in report.violations], allowance=allowance)
    if isinstance(answer, GivenMatrix):
        witness = solving.fastest(instance.problem).witness
        return Judgement((), [f"it gave a coupling, but {witness}"] * bool(witness), allowance)
    no_gap = [found.message for found in report.forgiven]
    if instance.exact_in_floats:
        return Judgement([f"{fault}. {_NO_EXCUSE}" for fault in no_gap])
    return Judgement(forgiven=no_gap)


def _bare_verdict(instance: Instance, said: bool, tolerance: Mass) -> Judgement:
    verdict = solving.fastest(instance.problem)
    if said == bool(verdict):
        return Judgement()
    if witness := verdict.witness:
        fault = f"it said dominated, but {witness}"
        near = witness.gap <= tolerance
    else:
        coupling = solving.coupling_of(verdict)
        moves = [f"{compact(x)} from {n} to {m}" for (n, m), x in islice(coupling.items(), 6)]
        more = f", … ({len(coupling):,} in all)" * (len(coupling) > len(moves))
        fault = f"it said not dominated, but this is a coupling: {', '.join(moves)}{more}."
        near = tolerance > 0 and nearly_refuted(instance.problem, coupling, tolerance)
    if near and instance.exact_in_floats:
        return Judgement([f"{fault} {_NO_EXCUSE}"])
    return Judgement(forgiven=[fault]) if near else Judgement([fault])
