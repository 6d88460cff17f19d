"""The operations `couple` and `decide`: is μ dominated by ν, and what shows it?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from math import ceil

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.small import LARGEST_EVERYDAY_TOTAL, is_exact_in_floats
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.base import Judgement, Operation, number_in, reading_a_reply
from nawrotzki.conformance.options import Options
from nawrotzki.engines import solving
from nawrotzki.formats.answers import read_answer_document
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, numbered
from nawrotzki.protocol import server
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import Op, Reply, UncheckedReply
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.reading.keys import is_unused
from nawrotzki.stepping.answers import check_everything
from nawrotzki.support.text import compact, exact, quoted
from nawrotzki_contracts import Mass, Measure, Pair, magnitude

_NO_EXCUSE = "Floats make no error on these masses, so no tolerance excuses that."
_UNCERTIFIED = (
    f"Above {solving.CERTIFIED_POINTS:,} points, replies were compared with a coupling of ours "
    "that was not certified to be canonical."
)
_MOST_POINTS_TO_LIST_SETS = 10
_MOST_POINTS_TO_SHOW_CANONICAL = 10_000  # Beyond this, a report would wait long for that matrix.
_MOVES_SHOWN = 6


class CoupleOperation(Operation):
    """The reply is a coupling or a witness. Any valid one passes, unless it must be canonical."""

    op: Op = "couple"
    reply_keys = ("dominated", "coupling", "upset", "gap")

    def trials(self, instance: Instance) -> Iterator[Trial]:
        yield Trial({"op": self.op, "instance": instance.message()}, instance)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        answer = {key: reply[key] for key in self.keys_read(reply) if key in reply}
        return _judge_evidence(instance.problem, answer, options)

    def keys_read(self, reply: UncheckedReply) -> Sequence[str]:
        """Read "steps" too, if they are a list beside the evidence. A count of steps is not."""
        has_evidence = not (is_unused(reply.get("coupling")) and is_unused(reply.get("upset")))
        if has_evidence and isinstance(reply.get("steps"), list):
            return (*self.reply_keys, "steps")
        return self.reply_keys

    def reply_to_show(self, trial: Trial) -> Reply:
        """Return the verdict with its coupling or its witness, even for `decide`."""
        if trial.instance is None:
            return self.expected_reply(trial)
        problem = trial.instance.problem
        if trial.instance.size <= _MOST_POINTS_TO_SHOW_CANONICAL:
            return server.verdict_reply(problem, solving.canonical(problem))
        return server.verdict_reply(problem, solving.fastest(problem))


class DecideOperation(CoupleOperation):
    """The reply is yes or no. It needs no evidence, but any evidence that it has must be right."""

    op = "decide"

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        problem, tolerance = instance.problem, options.tolerance
        said = reply.get("dominated")
        if not isinstance(said, bool):
            raise Breakdown("malformed", f'"dominated" must be true or false, not {quoted(said)}.')
        fitting, contrary = ("coupling", "upset") if said else ("upset", "coupling")
        # A typed language writes an empty list, and a gap of 0, where it has none.
        gap = 0 if is_unused(reply.get("gap")) else number_in(reply, "gap")
        if not is_unused(reply.get(contrary)):
            raise _contradiction(said, contrary)
        if said and magnitude(gap) > tolerance:
            raise _contradiction(said, "gap")
        states_a_gap = not said and gap != 0

        if not is_unused(reply.get(fitting)):
            answer = {"dominated": said, fitting: reply[fitting]}
            if "steps" in self.keys_read(reply):
                answer["steps"] = reply["steps"]
            if states_a_gap:
                answer["gap"] = gap
            return _judge_evidence(problem, answer, options)
        judgement = judge_bare_verdict(problem, said, tolerance)
        if not judgement.faults and states_a_gap and not _is_a_gap(problem, gap, tolerance):
            fault = f"(2) the stated gap is {exact(gap)}, but no set that refutes (2) has it"
            return Judgement.wrong("stated-gap", fault)
        return judgement


def _contradiction(said: bool, key: str) -> Breakdown:
    return Breakdown("malformed", f'"dominated" is {quoted(said)}, so it cannot have "{key}".')


def _is_a_gap(problem: Problem, gap: Mass, tolerance: Mass) -> bool:
    """Say whether some witness has this gap. Among many points, any up to the largest passes."""
    if len(problem.order) > _MOST_POINTS_TO_LIST_SETS:
        largest = solving.fastest(problem).gap or 0
        return -tolerance < gap <= largest + tolerance
    gaps = (problem.value(problem.mu.of(R) - problem.nu.of(R)) for R in problem.core.upsets)
    return any(true > -tolerance and magnitude(true - gap) <= tolerance for true in gaps)


def _judge_evidence(problem: Problem, document: UncheckedReply, options: Options) -> Judgement:
    """Judge a coupling or a witness, given in the format of an answer file."""
    with reading_a_reply():
        answer = read_answer_document(problem.labels, document)
    report = check_everything(problem, answer, options.canonical, options.tolerance)
    judgement = Judgement.from_violations(report.violations)
    if report.caveat:
        judgement = replace(judgement, allowance=_UNCERTIFIED)
    if judgement.faults or not options.tolerance:
        return judgement

    # The tolerance may have let the wrong verdict pass, and the report must count that.
    if isinstance(answer, GivenMatrix):
        witness = solving.fastest(problem).witness
        if witness is None:
            return judgement
        return replace(judgement, forgiven=[f"it gave a coupling, but {witness}"])
    if report.forgiven and is_exact_in_floats(problem.unit):
        return Judgement.wrong("gap", f"{report.forgiven[0].message}. {_NO_EXCUSE}")
    return Judgement(forgiven=[violation.message for violation in report.forgiven])


def judge_bare_verdict(problem: Problem, said: bool, tolerance: Mass) -> Judgement:
    """Judge a yes or no that comes with no evidence. A fault shows the witness or a coupling.

    A tolerance forgives the wrong verdict near a tie, unless floats add the masses with no error.
    """
    verdict = solving.fastest(problem)
    if said == bool(verdict):
        return Judgement()
    if verdict.witness is not None:
        condition = "wrong-yes"
        fault = f"it said dominated, but {verdict.witness}"
        is_near_a_tie = verdict.witness.gap <= tolerance
    else:
        coupling = solving.coupling_of(verdict)
        condition = "wrong-no"
        fault = f"it said not dominated, but this is a coupling: {_first_moves(coupling)}."
        is_near_a_tie = tolerance > 0 and is_nearly_refuted(problem, coupling, tolerance)
    if not is_near_a_tie:
        return Judgement.wrong(condition, fault)
    if is_exact_in_floats(problem.unit):
        return Judgement.wrong(condition, f"{fault} {_NO_EXCUSE}")
    return Judgement(forgiven=[fault])


def _first_moves(coupling: Coupling) -> str:
    first = islice(coupling.items(), _MOVES_SHOWN)
    moves = [f"{compact(mass)} from {quoted(n)} to {quoted(m)}" for (n, m), mass in first]
    if len(coupling) > _MOVES_SHOWN:
        moves.append(f"… ({len(coupling):,} in all)")
    return ", ".join(moves)


# Ties


def is_everyday_tie(problem: Problem) -> bool:
    """Say whether a problem has a small unit, is dominated, and has a proper set with no slack."""
    if problem.unit > LARGEST_EVERYDAY_TOTAL:
        return False
    coupling = solving.fastest(problem).coupling
    return coupling is not None and is_nearly_refuted(problem, coupling, problem.value(1))


def is_nearly_refuted(problem: Problem, coupling: Coupling, tolerance: Mass) -> bool:
    """Say whether an upward closed set, neither empty nor everything, has less slack than this.

    Such a set separates the point 0 from some other point, and one maximum flow tests each other
    point. Most need no test. The set cannot be left along a pair, nor entered by a mass of the
    coupling that is as large as the tolerance, so the points that those join stay together.
    """
    margin = ceil(tolerance * problem.unit)
    heavy_moves_back = [(m, n) for (n, m), mass in numbered(coupling).items() if mass >= margin]
    arcs = [*problem.core.generators, *heavy_moves_back]  # No arc leaves such a set.
    size = len(problem.order)
    if any(_separates(problem, 0, other, margin) for other in _not_reached(size, arcs)):
        return True
    arcs_back = [(m, n) for n, m in arcs]
    return any(_separates(problem, other, 0, margin) for other in _not_reached(size, arcs_back))


def _not_reached(size: int, arcs: list[Pair]) -> Iterator[int]:
    """Give each point that the arcs reach neither from 0 nor from a point given before it."""
    heads: list[list[int]] = [[] for _ in range(size)]
    for tail, head in arcs:
        heads[tail].append(head)
    reached: set[int] = set()
    for start in range(size):
        if start != 0 and start not in reached:
            yield start
        waiting = [start]
        while waiting:
            point = waiting.pop()
            if point not in reached:
                reached.add(point)
                waiting += heads[point]


def _separates(problem: Problem, inside: int, outside: int, margin: int) -> bool:
    """Say whether an upward closed set with less slack than the margin has just the first point.

    Adding the margin to μ at that point, and to ν at the other, breaks exactly those sets.
    """
    mu, nu = list(problem.mu), list(problem.nu)
    mu[inside] += margin
    nu[outside] += margin
    heavier = Problem(problem.order, Measure(mu), Measure(nu), problem.unit + margin)
    return not solving.fastest(heavier)
