"""Run an engine, and let no answer out before the independent checker has accepted it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from nawrotzki.engines.checking import check_answer, differences, flow_findings
from nawrotzki.engines.improving import improvement
from nawrotzki.errors import InternalError, InvalidInput
from nawrotzki.model.answers import Answer, GivenMatrix, GivenRefusal
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Report, Steps, Verdict, deferred, numbered
from nawrotzki.support import collector
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, Points

CERTIFIED_POINTS = 2_000  # The certificate's check is quadratic.
UNCERTIFIED = (
    "The coupling was checked. That it is the canonical one was not: above "
    f"{CERTIFIED_POINTS:,} points that takes --certify (certify=True in Python)."
)


def fastest(problem: Problem) -> Verdict:
    """A checked flow is the verdict's certificate. The coupling waits until it is read."""
    from nawrotzki.engines.flow import couplings, maxflow

    if (balance := problem.balance) is None:
        balance = maxflow.balance_of(problem.mu, problem.nu)
    flow, stuck = maxflow.route(problem.core, balance)
    if stuck:
        return _checked(problem, stuck)
    if findings := flow_findings(problem, *flow):
        raise InternalError(f"The checker rejects this program's own flow: {findings[0].clause}.")

    @collector.paused()
    def build() -> Coupling:
        matrix = couplings.from_flow(problem.core, problem.mu, balance, flow)
        return coupling_of(_checked(problem, matrix))

    return deferred(build)


def canonical(
    problem: Problem,
    engine: str = "flow",
    along: Iterable[Any] | None = None,
    certify: bool = False,
) -> Verdict:
    return _checked(problem, _run(problem, engine, _sequence(problem, along), certify))


def caveat(problem: Problem, certify: bool = False) -> str:
    """What must be said with a coupling of `canonical`, if it comes with no certificate."""
    return "" if certify or len(problem.order) <= CERTIFIED_POINTS else UNCERTIFIED


def traced(problem: Problem, along: Iterable[Any] | None = None) -> tuple[Verdict, Steps]:
    from nawrotzki.engines import literal

    pairs = _sequence(problem, along)
    verdict = _checked(problem, _run(problem, "literal", pairs))
    return verdict, literal.steps(problem, pairs) if verdict else Steps()


def coupling_of(verdict: Verdict) -> Coupling:
    if verdict.coupling is None:
        raise verdict.witness or InternalError("A verdict holds no evidence.")
    return verdict.coupling


def check_canonical(
    problem: Problem, answer: Answer, tolerance: Mass = 0, certify: bool = False
) -> Report:
    """The checker's report, and for a valid coupling its differences from the paper's."""
    report = check_answer(problem, answer, tolerance)
    if not report or isinstance(answer, GivenRefusal):
        return report
    right = canonical(problem, certify=certify).coupling
    if right is None:  # A near-tie that the tolerance let through has no canonical matrix.
        return report
    ours = GivenMatrix(Matrix(len(problem.order), numbered(right)), problem.unit)
    report = differences(problem, answer, ours, tolerance, "the canonical coupling")
    if not (said := caveat(problem, certify)):
        return report
    if report:
        return replace(report, caveat=said)
    if tolerance:  # A cycle does not tell how far the canonical coupling is.
        return check_canonical(problem, answer, tolerance, certify=True)
    return improvement(problem, answer, ours.matrix)


def require_engine(engine: str) -> None:
    if engine not in ("flow", "literal"):
        raise InvalidInput(f'The engine is "flow" or "literal", not {quoted(engine)}.')


def _sequence(problem: Problem, along: Iterable[Any] | None) -> list[Pair] | None:
    return None if along is None else problem.labels.pairs(along, "along")


def _run(
    problem: Problem, engine: str, pairs: list[Pair] | None, certify: bool = False
) -> Matrix | Points:
    require_engine(engine)
    if engine == "literal":
        from nawrotzki.engines import literal

        outcome = literal.run(problem, pairs)
    else:
        from nawrotzki.engines import certified
        from nawrotzki.engines.flow import couplings as flow

        run = flow.paper_coupling if caveat(problem, certify) else certified.paper_coupling
        outcome = run(problem.core, problem.mu, problem.nu, pairs)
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


def _checked(problem: Problem, outcome: Matrix | Points) -> Verdict:
    given = (
        GivenMatrix(outcome, problem.unit) if isinstance(outcome, Matrix) else GivenRefusal(outcome)
    )
    report = check_answer(problem, given)
    if not report:
        raise InternalError(f"The checker rejects this program's own answer. {report!r}")
    if isinstance(outcome, Matrix):
        return Verdict(Coupling(problem.labels, outcome, problem.unit), None)
    return Verdict(None, problem.refusal(outcome))
