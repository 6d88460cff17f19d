"""What the engine offers: any coupling, the paper's, and single steps."""

from collections.abc import Iterable

import numpy as np

from nawrotzki.engines.flow.maxflow import Flow, balance_of, route
from nawrotzki.engines.flow.parcels import parcels
from nawrotzki.engines.flow.residual import Residual
from nawrotzki.engines.flow.shells import run_enumeration
from nawrotzki.model.layout import heights
from nawrotzki.model.packed import Array, arcs_of
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Pair, Points

_FAR = 40  # levels, on average


def any_coupling(order: FiniteOrder, mu: Measure, nu: Measure) -> Matrix | Points:
    """Some coupling, or the smallest upward closed set of largest gap."""
    balance = balance_of(mu, nu)
    flow, stuck = route(order, balance)
    return stuck or from_flow(order, mu, balance, flow)


def from_flow(order: FiniteOrder, mu: Measure, balance: Array, flow: Flow) -> Matrix:
    """A coupling that moves its mass along a flow which turns μ into ν."""
    return _with_diagonal(mu, parcels(order, balance, flow))


def paper_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: list[Pair] | None = None
) -> Matrix | Points:
    """The reference's matrix along `pairs` or the paper's enumeration, or its violating set."""
    excess = balance_of(mu, nu)
    flow, stuck = route(order, excess)
    if stuck:
        return stuck
    balance = excess.tolist()
    residual = Residual(balance, *_network(order, excess, flow))
    if pairs is None:
        run_enumeration(order, residual)
    else:
        for n, m in watched(_promising(order, balance, pairs), "steps"):
            residual.step(n, m)
    return _with_diagonal(mu, residual.moved)


def after_steps(order: FiniteOrder, mu: Measure, nu: Measure, pairs: list[Pair]) -> Matrix:
    """The reference's matrix after `pairs`, whether or not ν dominates μ."""
    outcome = paper_coupling(order, mu, nu, pairs)
    if isinstance(outcome, Matrix):
        return outcome
    balance = _balance(mu, nu)
    moved: dict[Pair, int] = {}
    for n, m in watched(_promising(order, balance, pairs), "steps"):
        if alpha := _alpha(order, balance, n, m):
            moved[n, m] = alpha
            balance[n] -= alpha
            balance[m] += alpha
    return _with_diagonal(mu, moved)


def phi(order: FiniteOrder, nu: Measure, matrix: Matrix, n: int, m: int) -> Matrix:
    """The reference's Φ, on any matrix."""
    balance = _balance(matrix.column_sums, nu)
    if not _promising(order, balance, [(n, m)]):
        return matrix
    alpha = _alpha(order, balance, n, m)
    changes = {(n, n): matrix[n, n] - alpha, (n, m): matrix[n, m] + alpha}
    return Matrix(matrix.size, {**matrix.entries, **changes})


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


def _alpha(order: FiniteOrder, balance: list[int], n: int, m: int) -> int:
    """α at n ≺ m, with the infimum as a closure problem, for data that no flow can carry.

    A large enough excess at m and deficit at n force the set of largest gap into 𝓡(n, m).
    """
    if not balance[n] > 0 > balance[m]:
        return 0
    forced = list(balance)
    force = sum(map(abs, balance)) + 1
    forced[m] += force
    forced[n] -= force
    infimum = -sum(balance[point] for point in route(order, np.array(forced, object))[1])
    return max(0, min(balance[n], -balance[m], infimum))


def _balance(mu: Measure, nu: Measure) -> list[int]:
    return [int(a - b) for a, b in zip(mu, nu, strict=True)]


def _promising(order: FiniteOrder, balance: list[int], pairs: Iterable[Pair]) -> list[Pair]:
    """The pairs n ≺ m from an excess to a deficit. No balance ever changes its sign."""
    signed = [(n, m) for n, m in pairs if balance[n] > 0 > balance[m]]
    unrelated = set(order.unrelated(signed))
    return [pair for pair in signed if pair not in unrelated]


def _with_diagonal(mu: Measure, moved: dict[Pair, int]) -> Matrix:
    staying = list(mu)
    for (n, _), mass in moved.items():
        staying[n] -= mass
    return Matrix(len(mu), {(n, n): mass for n, mass in enumerate(staying) if mass} | moved)
