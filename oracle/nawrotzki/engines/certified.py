"""The algorithm's own results, which the flow engine proposes and the checker confirms.

All masses here are integers. Each function raises `InternalError` if the engine's evidence fails.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nawrotzki.engines.checking import Terms, after_moves
from nawrotzki.engines.flow import couplings, maxflow
from nawrotzki.errors import InternalError
from nawrotzki.model.packed import arcs_of
from nawrotzki_contracts import (
    Finding,
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    check_alpha,
    check_certificate,
    check_refusal,
    is_upward_closed,
    magnitude,
)
from nawrotzki_contracts.sums import net_outflow


class HeaviestSet(NamedTuple):
    """An upward closed set of largest weight, with a flow that shows that none is heavier."""

    points: Points
    pairs: list[Pair]  # the generating pairs that carry some flow
    amounts: list[int]  # the flow along each of those pairs
    left_over: list[Mass]  # each point's weight once the flow has moved


def paper_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair] | None = None
) -> Matrix | Points:
    """Return the reference's matrix after `pairs`, or a witness if ν does not dominate μ.

    Without `pairs`, the run follows the paper's enumeration to its end.
    """
    # A certificate speaks of a finished run, so a run that stops early is first completed.
    run = couplings.paper_run(order, mu, nu, pairs, finish=True)
    if isinstance(run, frozenset):
        _require_no_findings("refusal", check_refusal(order, mu, nu, run))
        return run
    matrix = couplings.with_diagonal(mu, run.moved)
    given = set(pairs or ())
    whole_run = None
    if pairs is not None:
        whole_run = [*pairs, *(pair for pair in run.moved if pair not in given)]
    line = run.certificate(order.ascending)
    findings = check_certificate(order, mu, nu, matrix, line, whole_run, sum(mu))
    _require_no_findings("canonical coupling", findings)
    if pairs is None:
        return matrix
    # An entry is final after its pair's first step, so the added steps can be undone again.
    undo = {
        (n, m): -mass for (n, m), mass in matrix.entries.items() if n != m and (n, m) not in given
    }
    return after_moves(matrix, undo)


def alphas(order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair]) -> Iterator[Mass]:
    """Yield the mass that each step moves, in a run that starts with μ on the diagonal.

    If ν dominates μ, one certificate covers the whole run. Otherwise each step takes a flow.
    """
    matrix = paper_coupling(order, mu, nu, pairs)
    if isinstance(matrix, Matrix):
        not_yet_moved = {(n, m): mass for (n, m), mass in matrix.entries.items() if n != m}
        for pair in pairs:
            yield not_yet_moved.pop(pair, 0)
        return
    columns, unrelated = list(mu), set(order.unrelated(pairs))
    for n, m in pairs:
        if (n, m) in unrelated or not _has_excess_and_deficit(nu, columns, n, m):
            yield 0
            continue
        moved = _terms_at_strict_pair(order, nu, Measure(columns), n, m).alpha
        columns[n] -= moved
        columns[m] += moved
        yield moved


def after_steps(order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair]) -> Matrix:
    """Return the reference's matrix after `pairs`, whether or not ν dominates μ."""
    start = Matrix(order.size, {(n, n): mass for n, mass in enumerate(mu) if mass})
    steps = zip(pairs, alphas(order, mu, nu, pairs), strict=True)
    return after_moves(start, {pair: moved for pair, moved in steps if moved})


def phi(order: FiniteOrder, nu: Measure, matrix: Matrix, n: int, m: int) -> Matrix:
    """Return the reference's Φ of any matrix."""
    return after_moves(matrix, {(n, m): alpha(order, nu, matrix.column_sums, n, m)})


def alpha(order: FiniteOrder, nu: Measure, columns: Measure, n: int, m: int) -> Mass:
    """Return the reference's α, for any matrix with these column sums."""
    if not _has_excess_and_deficit(nu, columns, n, m):
        return 0
    return terms(order, nu, columns, n, m).alpha


def terms(order: FiniteOrder, nu: Measure, columns: Measure, n: int, m: int) -> Terms:
    """Return α and its three terms, for any matrix with these column sums."""
    if n == m or order.unrelated([(n, m)]):
        return Terms(0, columns[n] - nu[n], nu[m] - columns[m], None, frozenset())
    return _terms_at_strict_pair(order, nu, columns, n, m)


def _has_excess_and_deficit(nu: Measure, columns: Sequence[Mass], n: int, m: int) -> bool:
    return columns[n] > nu[n] and columns[m] < nu[m]


def _terms_at_strict_pair(
    order: FiniteOrder, nu: Measure, columns: Measure, n: int, m: int
) -> Terms:
    # A large enough bonus at m and penalty at n force the set of largest gap into 𝓡(n, m).
    weights = [column - wanted for column, wanted in zip(columns, nu, strict=True)]
    excess, deficit = weights[n], -weights[m]
    bonus = sum(map(magnitude, weights)) + 1
    weights[m] += bonus
    weights[n] -= bonus
    R, pairs, amounts, _ = heaviest(order, weights)
    infimum = nu.of(R) - columns.of(R)
    moved = max(0, min(excess, deficit, infimum))
    _require_no_findings("step", check_alpha(order, columns, nu, n, m, moved, R, pairs, amounts))
    return Terms(moved, excess, deficit, infimum, R)


def heaviest(order: FiniteOrder, weights: Sequence[Mass]) -> HeaviestSet:
    """Find an upward closed set of largest total weight. The weights need not sum to 0.

    An upward flow takes no weight out of such a set. So no set can weigh more than the positive
    weights that the flow leaves over, and a set that weighs just that much is the heaviest.
    """
    flow, R = maxflow.route(order, maxflow.as_array(weights))
    lower, upper = arcs_of(order)
    pairs = list(zip(lower[flow.arcs].tolist(), upper[flow.arcs].tolist(), strict=True))
    amounts = list(map(int, flow.amounts.tolist()))
    outflow = net_outflow(order.size, pairs, amounts)
    left_over = [weight - sent for weight, sent in zip(weights, outflow, strict=True)]
    bound = sum(weight for weight in left_over if weight > 0)
    flows_upwards = min(amounts, default=0) >= 0
    if not (flows_upwards and is_upward_closed(order, R) and sum(weights[n] for n in R) == bound):
        raise InternalError("The checker rejects this program's own set of largest gap.")
    return HeaviestSet(R, pairs, amounts, left_over)


def _require_no_findings(what: str, findings: list[Finding]) -> None:
    if findings:
        first = findings[0]
        raise InternalError(
            f"The checker rejects this program's own {what}: {first.clause} at {first.place}."
        )
