"""The operations `step` and `run`: one step of the paper's algorithm, and all of its steps."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nawrotzki.conformance.cases.instances import Instance, diagonal
from nawrotzki.conformance.cases.trials import Trial
from nawrotzki.conformance.operations.base import Judgement, Operation, matrix_in, reading_a_reply
from nawrotzki.conformance.options import Options
from nawrotzki.engines import certified, checking, solving
from nawrotzki.engines.improving import rank
from nawrotzki.formats.runs import read_run
from nawrotzki.model.results import numbered
from nawrotzki.protocol.implementation import Breakdown
from nawrotzki.protocol.messages import Request, UncheckedReply
from nawrotzki.reading.given import GivenMatrix
from nawrotzki.stepping.answers import check_everything
from nawrotzki.stepping.steps import StepCheck
from nawrotzki_contracts import Mass, Matrix, Pair


class _PlannedStep(NamedTuple):
    """A step of the paper's run."""

    pair: Pair
    alpha: Mass
    infimum_binds_alone: bool


class StepOperation(Operation):
    """The reply must be Φ of the request's matrix, at the request's pair."""

    reply_keys = ("matrix",)
    follows_the_algorithm = True
    most_points = 8

    def trials(self, instance: Instance) -> Iterator[Trial]:
        """Ask for each step of the paper's enumeration, and then for each step of its reverse.

        The first sequence starts with pairs that are not n ≺ m, at which nothing may move.
        """
        last = instance.size - 1
        pairs = instance.enumerated_pairs(last)
        idle = [pair for pair in ((0, 0), (0, last), (last, 0)) if pair not in pairs]
        yield from _steps_along(instance, idle + pairs)
        if len(pairs) > 1:
            yield from _steps_along(instance, pairs[::-1])

    def large_trials(self, instance: Instance) -> Iterator[Trial]:
        """Ask for a few steps of the paper's run, among them some where the infimum binds."""
        steps = _planned_steps(instance)
        if not steps:
            return
        binding = [place for place, step in enumerate(steps) if step.infimum_binds_alone]
        chosen = {0, len(steps) // 2, len(steps) - 1, *binding[:1], *binding[-1:]}
        start = diagonal(instance.mu)
        for place in sorted(chosen):
            moves = {step.pair: step.alpha for step in steps[:place]}
            yield _step_trial(instance, checking.after_moves(start, moves), steps[place].pair)
        if len(steps) > 1:  # The highest numbers also get a step while all mass is still to move.
            yield _step_trial(instance, start, steps[-1].pair)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        problem, tolerance = instance.problem, options.tolerance
        n, m = trial.request["pair"]
        before = trial.before or diagonal(instance.mu)
        given = matrix_in(reply, trial)
        right = GivenMatrix(certified.phi(problem.core, problem.nu, before, n, m), problem.unit)
        report = checking.differences(problem, given, right, tolerance, "Φ (Definition 7)")
        if report:
            return Judgement()
        step = StepCheck(problem, GivenMatrix(before, problem.unit), (n, m), tolerance)
        return Judgement.from_violations([*step.judge(given).violations, *report.violations])


def _step_trial(instance: Instance, before: Matrix, pair: Pair) -> Trial:
    request: Request = {
        "op": "step",
        "instance": instance.message(),
        "matrix": instance.triples(before),
        "pair": list(pair),
    }
    return Trial(request, instance, before)


def _steps_along(instance: Instance, pairs: Sequence[Pair]) -> Iterator[Trial]:
    problem = instance.problem
    matrix = diagonal(instance.mu)
    alphas = certified.alphas(problem.core, problem.mu, problem.nu, pairs)
    for pair, alpha in zip(pairs, alphas, strict=True):
        yield _step_trial(instance, matrix, pair)
        matrix = checking.after_moves(matrix, {pair: alpha})


def _planned_steps(instance: Instance) -> list[_PlannedStep]:
    """List the steps of the paper's run that move mass, and those at listed pairs that could."""
    coupling = numbered(solving.coupling_of(solving.canonical(instance.problem)))
    excess: list[Mass] = [a - b for a, b in zip(instance.mu, instance.nu, strict=True)]
    steps = []
    for n, m in sorted({*coupling, *instance.pairs}, key=rank):
        without_infimum = min(excess[n], -excess[m])
        if without_infimum > 0:
            alpha = coupling.get((n, m), 0)
            steps.append(_PlannedStep((n, m), alpha, alpha < without_infimum))
            excess[n] -= alpha
            excess[m] += alpha
    return steps


class RunOperation(Operation):
    """The reply lists steps of the algorithm, which must end in a coupling."""

    reply_keys = ("steps",)
    follows_the_algorithm = True
    most_points = 12

    def trials(self, instance: Instance) -> Iterator[Trial]:
        yield Trial({"op": "run", "instance": instance.message()}, instance)

    def judge(
        self, trial: Trial, instance: Instance, reply: UncheckedReply, options: Options
    ) -> Judgement:
        problem = instance.problem
        steps = reply.get("steps")  # Some languages write an empty list as null, or leave it out.
        with reading_a_reply():
            run = read_run(problem.labels, [] if steps is None else steps)
        report = check_everything(problem, run, options.canonical, options.tolerance)
        if steps is None and not report:
            raise Breakdown("malformed", 'the reply lacks the key "steps".')
        return Judgement.from_violations(report.violations)
