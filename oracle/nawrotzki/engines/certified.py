"""The algorithm's own results, which the flow engine proposes and the checker confirms.

The masses are integers. Each function raises `InternalError` if the engine's evidence fails.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.checking import after_moves
from nawrotzki.engines.flow import couplings as flow
from nawrotzki.engines.flow import maxflow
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
)
from nawrotzki_contracts.sums import net_outflow


class Terms(NamedTuple):
    """Definition 7. Unless n ≺ m, α is 0 and there is no infimum."""

    alpha: Mass
    excess: Mass
    deficit: Mass
    infimum: Mass | None
    minimiser: Points  # a set in 𝓡(n, m) whose slack is the infimum


def paper_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair] | None = None
) -> Matrix | Points:
    """The reference's matrix after `pairs` or the whole enumeration, or a set that refutes (2).

    The certificate is of a finished run, so one that stops early is first carried to its end.
    An entry is final after its pair's first step, so the rest of that run can be left out again.
    """
    run = flow.paper_run(order, mu, nu, pairs, finish=True)
    if isinstance(run, frozenset):
        _require("refusal", check_refusal(order, mu, nu, run))
        return run
    matrix, given = flow.with_diagonal(mu, run.moved), set(pairs or ())
    whole = None if pairs is None else [*pairs, *(p for p in run.moved if p not in given)]
    line = run.line(order.ascending)
    _require("canonical coupling", check_certificate(order, mu, nu, matrix, line, whole, sum(mu)))
    if pairs is None:
        return matrix
    undone = {pair: x for pair, x in matrix.entries.items() if pair[0] != pair[1]}
    return after_moves(matrix, {pair: -x for pair, x in undone.items() if pair not in given})


def alphas(order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair]) -> Iterator[Mass]:
    """What each step moves, from the diagonal μ. Unless ν dominates, each takes a maximum flow."""
    if isinstance(matrix := paper_coupling(order, mu, nu, pairs), Matrix):
        waiting = dict(matrix.entries)
        yield from (0 if n == m else waiting.pop((n, m), 0) for n, m in pairs)
        return
    columns, unrelated = list(mu), set(order.unrelated(pairs))
    for n, m in pairs:
        moved = 0 if (n, m) in unrelated else _alpha(order, columns, nu, n, m)
        columns[n] -= moved
        columns[m] += moved
        yield moved


def after_steps(order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair]) -> Matrix:
    """The reference's matrix after `pairs`, whether or not ν dominates μ."""
    start = Matrix(order.size, {(n, n): mass for n, mass in enumerate(mu) if mass})
    steps = zip(pairs, alphas(order, mu, nu, pairs), strict=True)
    return after_moves(start, {pair: moved for pair, moved in steps if moved})


def phi(order: FiniteOrder, nu: Measure, matrix: Matrix, n: int, m: int) -> Matrix:
    """The reference's Φ, on any matrix."""
    return after_moves(matrix, {(n, m): alpha(order, nu, matrix.column_sums, n, m)})


def alpha(order: FiniteOrder, nu: Measure, columns: Measure, n: int, m: int) -> Mass:
    """The reference's α, for any matrix with these column sums."""
    return 0 if order.unrelated([(n, m)]) else _alpha(order, columns, nu, n, m)


def terms(order: FiniteOrder, nu: Measure, columns: Measure, n: int, m: int) -> Terms:
    """α and its terms, for any matrix with these column sums."""
    excess, deficit = columns[n] - nu[n], nu[m] - columns[m]
    if n == m or order.unrelated([(n, m)]):
        return Terms(0, excess, deficit, None, frozenset())
    R, arcs, amounts = flow.least_slack(order, columns, nu, n, m)
    infimum = nu.of(R) - columns.of(R)
    # The checker confirms only an infimum that is α. So n gets 2K more excess, m gets 2K more
    # deficit, and a new point above m gets the excess K: each slack in 𝓡(n, m) grows by K.
    K, top = 2 * sum(max(a - b, b - a) for a, b in zip(columns, nu, strict=True)) + 1, order.size
    more, wanted = [*columns, K], [*nu, 0]
    more[n] += 2 * K
    wanted[m] += 2 * K
    larger = FiniteOrder(top + 1, [*order.generators, (m, top)]), Measure(more), Measure(wanted)
    _require("infimum", check_alpha(*larger, n, m, infimum + K, R | {top}, arcs, amounts))
    return Terms(max(0, min(excess, deficit, infimum)), excess, deficit, infimum, R)


def heaviest(order: FiniteOrder, weights: list[Mass]) -> Points:
    """An upward closed set of largest weight. No set outweighs what an upward flow leaves over."""
    routed, R = maxflow.route(order, np.array(weights, object))
    pairs = list(zip(*(ends[routed.arcs].tolist() for ends in arcs_of(order)), strict=True))
    amounts = list(map(int, routed.amounts.tolist()))
    moved = net_outflow(order.size, pairs, amounts)
    left = sum(max(0, x - out) for x, out in zip(weights, moved, strict=True))
    if min([0, *amounts]) < 0 or left != Measure(weights).of(R) or not is_upward_closed(order, R):
        raise InternalError("The checker rejects this program's own set of largest gap.")
    return R


def _alpha(order: FiniteOrder, columns: Sequence[Mass], nu: Measure, n: int, m: int) -> Mass:
    """α at a pair n ≼ m."""
    if (most := min(columns[n] - nu[n], nu[m] - columns[m])) <= 0:
        return 0
    mu = Measure(columns)
    R, arcs, amounts = flow.least_slack(order, mu, nu, n, m)
    moved = max(0, min(most, nu.of(R) - mu.of(R)))
    _require("step", check_alpha(order, mu, nu, n, m, moved, R, arcs, amounts))
    return moved


def _require(what: str, findings: list[Finding]) -> None:
    if findings:
        clause, place, *_ = findings[0]
        raise InternalError(f"The checker rejects this program's own {what}: {clause} at {place}.")
