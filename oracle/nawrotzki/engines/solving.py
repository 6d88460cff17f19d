"""Run an engine, and let no answer out before the independent checker has accepted it."""

from collections.abc import Iterable
from typing import Any

from nawrotzki.engines.checking import check_answer, differences, flow_findings
from nawrotzki.errors import InternalError, InvalidInput
from nawrotzki.model.answers import Answer, GivenMatrix, GivenRefusal
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Report, Steps, Verdict, deferred, numbered
from nawrotzki.support import collector
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, Points


def fastest(problem: Problem) -> Verdict:
    """A checked flow is the verdict's certificate. The coupling waits until it is read."""
    from nawrotzki.engines.flow import couplings, maxflow

    if (balance := problem.balance) is None:
        balance = maxflow.balance_of(problem.mu, problem.nu)
    flow, stuck = maxflow.route(problem.core, balance)
    if stuck:
        return _certified(problem, stuck)
    if findings := flow_findings(problem, *flow):
        raise InternalError(f"The checker rejects this program's own flow: {findings[0].clause}.")

    @collector.paused()
    def build() -> Coupling:
        matrix = couplings.from_flow(problem.core, problem.mu, balance, flow)
        return coupling_of(_certified(problem, matrix))

    return deferred(build)


def canonical(
    problem: Problem, engine: str = "flow", along: Iterable[Any] | None = None
) -> Verdict:
    return _certified(problem, _run(problem, engine, _sequence(problem, along)))


def traced(problem: Problem, along: Iterable[Any] | None = None) -> tuple[Verdict, Steps]:
    from nawrotzki.engines import literal

    pairs = _sequence(problem, along)
    verdict = _certified(problem, _run(problem, "literal", pairs))
    return verdict, literal.steps(problem, pairs) if verdict else Steps()


def coupling_of(verdict: Verdict) -> Coupling:
    if verdict.coupling is None:
        raise verdict.witness or InternalError("A verdict holds no evidence.")
    return verdict.coupling


def check_canonical(problem: Problem, answer: Answer, tolerance: Mass = 0) -> Report:
    """The checker's report, and for a valid coupling its differences from the paper's."""
    report = check_answer(problem, answer, tolerance)
    if not report or isinstance(answer, GivenRefusal):
        return report
    right = canonical(problem).coupling
    if right is None:  # A near-tie that the tolerance let through has no canonical matrix.
        return report
    ours = GivenMatrix(Matrix(len(problem.order), numbered(right)), problem.unit)
    return differences(problem, answer, ours, tolerance, "the canonical coupling")


def require_engine(engine: str) -> None:
    if engine not in ("flow", "literal"):
        raise InvalidInput(f'The engine is "flow" or "literal", not {quoted(engine)}.')


def _sequence(problem: Problem, along: Iterable[Any] | None) -> list[Pair] | None:
    return None if along is None else problem.labels.pairs(along, "along")


def _run(problem: Problem, engine: str, pairs: list[Pair] | None) -> Matrix | Points:
    require_engine(engine)
    if engine == "literal":
        from nawrotzki.engines import literal

        outcome = literal.run(problem, pairs)
    else:
        from nawrotzki.engines.flow import couplings as flow

        outcome = flow.paper_coupling(problem.core, problem.mu, problem.nu, pairs)
    if pairs is not None and isinstance(outcome, Matrix):
        _require_finished(problem, outcome)
    return outcome


def _require_finished(problem: Problem, matrix: Matrix) -> None:
    for point, column, wanted in zip(
        problem.order.points, matrix.column_sums, problem.nu, strict=True
    ):
        if column > wanted:
            raise InvalidInput(
                f"The sequence of pairs ends too early: {exact(problem.value(column - wanted))} "
                f"of mass is still to move up from {quoted(point)}. A sequence that covers every "
                "pair lower < upper, the implied ones too, always finishes."
            )


def _certified(problem: Problem, outcome: Matrix | Points) -> Verdict:
    given = (
        GivenMatrix(outcome, problem.unit) if isinstance(outcome, Matrix) else GivenRefusal(outcome)
    )
    report = check_answer(problem, given)
    if not report:
        raise InternalError(f"The checker rejects this program's own answer. {report!r}")
    if isinstance(outcome, Matrix):
        return Verdict(Coupling(problem.labels, outcome, problem.unit), None)
    return Verdict(None, problem.refusal(outcome))
