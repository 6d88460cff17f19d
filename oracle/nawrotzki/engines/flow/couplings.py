"""What the engine offers: any coupling, the paper's, and the infimum of a step."""

from collections.abc import Iterable, Sequence
from operator import sub

import numpy as np

from nawrotzki.engines.flow.decomposition import parcels
from nawrotzki.engines.flow.enumeration import run_enumeration
from nawrotzki.engines.flow.maxflow import Flow, balance_of, route
from nawrotzki.engines.flow.residual import Residual
from nawrotzki.model.layout import heights
from nawrotzki.model.packed import Array, arcs_of
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points

_FAR = 40  # levels, on average


def any_coupling(order: FiniteOrder, mu: Measure, nu: Measure) -> Matrix | Points:
    """Some coupling, or the smallest upward closed set of largest gap."""
    balance = balance_of(mu, nu)
    flow, stuck = route(order, balance)
    return stuck or from_flow(order, mu, balance, flow)


def from_flow(order: FiniteOrder, mu: Measure, balance: Array, flow: Flow) -> Matrix:
    """A coupling that moves its mass along a flow which turns μ into ν."""
    staying = map(sub, mu, np.maximum(balance, 0).tolist())
    entries: dict[Pair, Mass] = {(n, n): mass for n, mass in enumerate(staying) if mass}
    entries.update(parcels(order, balance, flow))
    return Matrix(order.size, entries)


def paper_run(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    pairs: Sequence[Pair] | None = None,
    finish: bool = False,
) -> Residual | Points:
    """The state after `pairs` or the paper's enumeration, or the violating set.

    With `finish`, the enumeration completes what the pairs leave undone.
    """
    excess = balance_of(mu, nu)
    flow, stuck = route(order, excess)
    if stuck:
        return stuck
    balance = excess.tolist()
    residual = Residual(balance, *_network(order, excess, flow))
    for n, m in watched(_promising(order, balance, pairs), "steps") if pairs else ():
        residual.step(n, m)
    if (finish or pairs is None) and any(residual.balance):
        run_enumeration(order, residual)
    return residual


def paper_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair] | None = None
) -> Matrix | Points:
    """The matrix of that run, with no certificate."""
    run = paper_run(order, mu, nu, pairs)
    return with_diagonal(mu, run.moved) if isinstance(run, Residual) else run


def least_slack(
    order: FiniteOrder, columns: Measure, nu: Measure, n: int, m: int
) -> tuple[Points, list[Pair], list[int]]:
    """The smallest set in 𝓡(n, m) of least slack, and the pairs and amounts of a flow to show it.

    A large enough excess at m and deficit at n force the set of largest gap into 𝓡(n, m).
    """
    forced = [a - b for a, b in zip(columns, nu, strict=True)]
    force = sum(max(x, -x) for x in forced) + 1
    forced[m] += force
    forced[n] -= force
    flow, R = route(order, np.array(forced, object))
    lower, upper = (ends[flow.arcs].tolist() for ends in arcs_of(order))
    return R, list(zip(lower, upper, strict=True)), flow.amounts.tolist()


def _network(order: FiniteOrder, balance: Array, flow: Flow) -> tuple[Array, Array, Array]:
    """The pairs that the searches follow, and the flow on each.

    Where mass travels far, it gets one arc from its origin to its destination. Elsewhere the short
    arcs serve better, because they give more ways back down.
    """
    lower, upper = arcs_of(order)
    amounts = np.zeros(len(lower), flow.amounts.dtype)
    height, moved = heights(order), parcels(order, balance, flow)
    # Each parcel counts alike: a light one that goes far costs a step as much as a heavy one.
    if sum(height[m] - height[n] for n, m in moved) <= _FAR * len(moved):
        amounts[flow.arcs] = flow.amounts
        return lower, upper, amounts
    origins, destinations = np.array(list(moved), np.int32).reshape(-1, 2).T
    direct = np.array(list(moved.values()), amounts.dtype)
    return np.append(lower, origins), np.append(upper, destinations), np.append(amounts, direct)


def _promising(order: FiniteOrder, balance: list[int], pairs: Iterable[Pair]) -> list[Pair]:
    """The pairs n ≺ m from an excess to a deficit. No balance ever changes its sign."""
    signed = [(n, m) for n, m in pairs if balance[n] > 0 > balance[m]]
    unrelated = set(order.unrelated(signed))
    return [pair for pair in signed if pair not in unrelated]


def with_diagonal(mu: Measure, moved: dict[Pair, int]) -> Matrix:
    staying = list(mu)
    for (n, _), mass in moved.items():
        staying[n] -= mass
    return Matrix(len(mu), {(n, n): mass for n, mass in enumerate(staying) if mass} | moved)
