"""Run an engine, and let no answer out before the independent checker has accepted it.

The engines are imported where they are used. One loads OR-Tools and the other icontract, and most
commands need only one of the two.
"""

from collections.abc import Iterable
from dataclasses import replace

from nawrotzki.engines.checking import check_answer, differences, flow_findings
from nawrotzki.engines.improving import why_not_canonical
from nawrotzki.errors import InternalError, InvalidInput
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, Report, Steps, Verdict, deferred, numbered
from nawrotzki.reading.given import Answer, GivenMatrix, GivenRefusal
from nawrotzki.reading.pairs import numbered_pairs
from nawrotzki.support import collector
from nawrotzki.support.text import exact, quoted
from nawrotzki_contracts import Mass, Matrix, Pair, Points

CERTIFIED_POINTS = 2_000  # Checking a certificate takes quadratic time, so larger ones are opt-in.
UNCERTIFIED = (
    "The coupling was checked. That it is the canonical one was not: above "
    f"{CERTIFIED_POINTS:,} points that takes --certify (certify=True in Python)."
)


def fastest(problem: Problem) -> Verdict:
    """Decide the problem with one maximum flow. The coupling is built only when it is read."""
    from nawrotzki.engines.flow import couplings, maxflow

    balance = problem.balance
    if balance is None:
        balance = maxflow.balance_of(problem.mu, problem.nu)
    flow, witness = maxflow.route(problem.core, balance)
    if witness:
        return _checked_verdict(problem, witness)
    if findings := flow_findings(problem, flow):
        raise InternalError(f"The checker rejects this program's own flow: {findings[0].clause}.")

    @collector.paused()
    def build_coupling() -> Coupling:
        matrix = couplings.from_flow(problem.core, problem.mu, balance, flow)
        return coupling_of(_checked_verdict(problem, matrix))

    return deferred(build_coupling)


def canonical(
    problem: Problem,
    engine: str = "flow",
    along: Iterable[object] | None = None,
    certify: bool = False,
) -> Verdict:
    """Run the paper's algorithm, along the user's pairs or else along its own enumeration."""
    outcome = _run_engine(problem, engine, _read_pairs(problem, along), certify)
    return _checked_verdict(problem, outcome)


def caveat(problem: Problem, certify: bool = False) -> str:
    """Return the warning that goes with a coupling of `canonical`, or "" if it is certified."""
    return "" if _is_certified(problem, certify) else UNCERTIFIED


def _is_certified(problem: Problem, certify: bool) -> bool:
    return certify or len(problem.order) <= CERTIFIED_POINTS


def traced(problem: Problem, along: Iterable[object] | None = None) -> tuple[Verdict, Steps]:
    """Run the literal engine, and return its verdict with a record of each step."""
    from nawrotzki.engines import literal

    pairs = _read_pairs(problem, along)
    verdict = _checked_verdict(problem, _run_engine(problem, "literal", pairs))
    steps = literal.steps(problem, pairs) if verdict else Steps()
    return verdict, steps


def coupling_of(verdict: Verdict) -> Coupling:
    """Return the verdict's coupling, or raise its witness."""
    if verdict.coupling is None:
        raise verdict.witness or InternalError("A verdict holds no evidence.")
    return verdict.coupling


def check_canonical(
    problem: Problem, answer: Answer, tolerance: Mass = 0, certify: bool = False
) -> Report:
    """Check an answer, and if it is a valid coupling, compare it with the canonical one."""
    report = check_answer(problem, answer, tolerance)
    if not report or isinstance(answer, GivenRefusal):
        return report
    right = canonical(problem, certify=certify).coupling
    if right is None:  # A near-tie that the tolerance let through has no canonical matrix.
        return report
    ours = GivenMatrix(Matrix(len(problem.order), numbered(right)), problem.unit)
    report = differences(problem, answer, ours, tolerance, "the canonical coupling")
    if _is_certified(problem, certify):
        return report
    if report:
        return replace(report, caveat=UNCERTIFIED)
    # Our matrix has no certificate, so it is no ground for blaming the answer.
    if tolerance:  # A cycle would not tell how far away the canonical coupling is.
        return check_canonical(problem, answer, tolerance, certify=True)
    return why_not_canonical(problem, answer, ours.matrix)


def require_engine(engine: str) -> None:
    """Raise `InvalidInput` unless this is the name of an engine."""
    if engine not in ("flow", "literal"):
        raise InvalidInput(f'The engine is "flow" or "literal", not {quoted(engine)}.')


def _read_pairs(problem: Problem, along: Iterable[object] | None) -> list[Pair] | None:
    return None if along is None else numbered_pairs(problem.labels, along, "along")


def _run_engine(
    problem: Problem, engine: str, pairs: list[Pair] | None, certify: bool = False
) -> Matrix | Points:
    """Return the matrix that the engine reaches, or its witness. Neither is checked yet."""
    require_engine(engine)
    if engine == "literal":
        from nawrotzki.engines import literal

        outcome = literal.run(problem, pairs)
    elif _is_certified(problem, certify):
        from nawrotzki.engines import certified

        outcome = certified.paper_coupling(problem.core, problem.mu, problem.nu, pairs)
    else:
        from nawrotzki.engines.flow import couplings

        outcome = couplings.paper_coupling(problem.core, problem.mu, problem.nu, pairs)
    if pairs is not None and isinstance(outcome, Matrix):
        _require_finished(problem, outcome)
    return outcome


def _require_finished(problem: Problem, matrix: Matrix) -> None:
    """Raise `InvalidInput` if the user's pairs ran out before all the mass had moved."""
    columns = zip(problem.order.points, matrix.column_sums, problem.nu, strict=True)
    for point, column, wanted in columns:
        if column > wanted:
            raise InvalidInput(
                f"The sequence of pairs ends too early: {exact(problem.value(column - wanted))} "
                f"of mass is still to move up from {quoted(point)}. A sequence that covers every "
                "pair lower < upper, the implied ones too, always finishes."
            )


def _checked_verdict(problem: Problem, outcome: Matrix | Points) -> Verdict:
    """Turn an engine's matrix or witness into a verdict, once the checker has accepted it."""
    if isinstance(outcome, Matrix):
        _require_valid(problem, GivenMatrix(outcome, problem.unit))
        return Verdict(Coupling(problem.labels, outcome, problem.unit), None)
    _require_valid(problem, GivenRefusal(outcome))
    return Verdict(None, problem.refusal(outcome))


def _require_valid(problem: Problem, answer: Answer) -> None:
    report = check_answer(problem, answer)
    if not report:
        raise InternalError(f"The checker rejects this program's own answer. {report!r}")
