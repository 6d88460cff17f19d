"""What the flow engine offers: some coupling as quickly as possible, or the paper's coupling."""

from collections.abc import Iterable, Sequence
from operator import sub

import numpy as np

from nawrotzki.engines.flow.decomposition import decompose
from nawrotzki.engines.flow.enumeration import run_enumeration
from nawrotzki.engines.flow.maxflow import Flow, as_array, balance_of, route
from nawrotzki.engines.flow.residual import Residual
from nawrotzki.model.layout import heights
from nawrotzki.model.packed import Array, arcs_of
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points

_FAR_LEVELS = 40  # Mass travels far if a move rises more levels than this, on average.


def any_coupling(order: FiniteOrder, mu: Measure, nu: Measure) -> Matrix | Points:
    """Return some coupling, or else the smallest upward closed set of largest gap."""
    balance = balance_of(mu, nu)
    flow, witness = route(order, balance)
    return witness or from_flow(order, mu, balance, flow)


def from_flow(order: FiniteOrder, mu: Measure, balance: Array, flow: Flow) -> Matrix:
    """Build a coupling that moves its mass along a complete flow."""
    staying = map(sub, mu, np.maximum(balance, 0).tolist())
    entries: dict[Pair, Mass] = {(n, n): mass for n, mass in enumerate(staying) if mass}
    entries.update(decompose(order, balance, flow))
    return Matrix(order.size, entries)


def most_moves(order: FiniteOrder, balances: Sequence[Mass]) -> dict[Pair, int]:
    """Move as much as possible from the givers up to the takers. The balances may have any sum."""
    flow, _ = route(order, as_array(balances))
    lower, upper = arcs_of(order)
    routed = np.zeros(order.size, flow.amounts.dtype)
    np.add.at(routed, lower[flow.arcs], flow.amounts)
    np.subtract.at(routed, upper[flow.arcs], flow.amounts)
    return decompose(order, routed, flow)


def paper_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair] | None = None
) -> Matrix | Points:
    """Return the matrix that `paper_run` reaches, without a certificate, or else the witness."""
    run = paper_run(order, mu, nu, pairs)
    return with_diagonal(mu, run.moved) if isinstance(run, Residual) else run


def paper_run(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    pairs: Sequence[Pair] | None = None,
    finish: bool = False,
) -> Residual | Points:
    """Run the paper's algorithm and return its last state, or a witness if there is no coupling.

    The run follows `pairs`, or else the paper's enumeration. With `finish`, the enumeration
    completes whatever the pairs leave undone.
    """
    balance = balance_of(mu, nu)
    flow, witness = route(order, balance)
    if witness:
        return witness
    balances = balance.tolist()
    residual = Residual(balances, *_network_to_search(order, balance, flow))
    if pairs:
        for n, m in with_progress_bar(_pairs_that_may_move(order, balances, pairs), "steps"):
            residual.step(n, m)
    if (finish or pairs is None) and any(residual.balance):
        run_enumeration(order, residual)
    return residual


def _network_to_search(
    order: FiniteOrder, balance: Array, flow: Flow
) -> tuple[Array, Array, Array]:
    """Return the lower points, the upper points and the flow of the arcs that searches follow.

    If mass travels far, each move gets an arc of its own, straight from its giver to its taker.
    Otherwise the order's short arcs serve better, because they give more ways back down.
    """
    lower, upper = arcs_of(order)
    amounts = np.zeros(len(lower), flow.amounts.dtype)
    height, moves = heights(order), decompose(order, balance, flow)
    # Each move counts alike: a light one that goes far costs a step as much as a heavy one.
    levels_risen = sum(height[m] - height[n] for n, m in moves)
    if levels_risen <= _FAR_LEVELS * len(moves):
        amounts[flow.arcs] = flow.amounts
        return lower, upper, amounts
    givers, takers = np.array(list(moves), np.int32).reshape(-1, 2).T
    masses = np.array(list(moves.values()), amounts.dtype)
    return np.append(lower, givers), np.append(upper, takers), np.append(amounts, masses)


def _pairs_that_may_move(
    order: FiniteOrder, balances: list[int], pairs: Iterable[Pair]
) -> list[Pair]:
    """Keep the pairs n ≺ m that lead from a giver to a taker. No balance ever changes its sign."""
    giver_to_taker = [(n, m) for n, m in pairs if balances[n] > 0 and balances[m] < 0]
    unrelated = set(order.unrelated(giver_to_taker))
    return [pair for pair in giver_to_taker if pair not in unrelated]


def with_diagonal(mu: Measure, moves: dict[Pair, int]) -> Matrix:
    """Complete the moves to a matrix: whatever μ has not moved stays on the diagonal."""
    staying = list(mu)
    for (n, _), mass in moves.items():
        staying[n] -= mass
    return Matrix(len(mu), {(n, n): mass for n, mass in enumerate(staying) if mass} | moves)
