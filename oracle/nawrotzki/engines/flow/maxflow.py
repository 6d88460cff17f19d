"""Carry each excess up the arcs to the deficits, exactly, with the maximum flow of OR-Tools.

The solver has capacities of 64 bits. Larger masses are routed in rounds. Each round solves what is
left of the problem on its leading bits, rounded down, so the flow it finds is exactly feasible.
"""

import sys
from collections.abc import Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.flow.forests import route_forest
from nawrotzki.errors import InternalError
from nawrotzki.model.packed import Array, arcs_of
from nawrotzki.support.forking import stoppable
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import FiniteOrder, Mass, Points, magnitude

try:
    from ortools.graph.python.max_flow import SimpleMaxFlow
except ImportError as error:
    if "highspy" in sys.modules:
        error.add_note(
            "highspy is loaded, and it and OR-Tools each bring a library named libhighs. Use "
            "nawrotzki in another process than highspy."
        )
    raise

_LARGEST_INT64 = 2**63 - 1
_BITS_PER_ROUND = 61
_UNBOUNDED = 1 << (_BITS_PER_ROUND + 1)  # a capacity that no round can use up
_PIECE = 2**16  # The flow is read from the solver for so many arcs at a time.
_ARCS_OF_A_LARGE_FOREST = 500  # On fewer arcs, the solver is as quick as a look at their shape.
_ARCS_OF_A_LONG_SOLVE = 20_000  # On fewer arcs, it ends before anyone could want to interrupt it.


class Flow(NamedTuple):
    """amounts[i] moves along the arc that `arcs_of` lists at the place arcs[i]."""

    arcs: Array
    amounts: Array


class _Solution(NamedTuple):
    """What one call of the solver finds."""

    flow: Array  # on each arc
    settled: Array  # the part of each point's balance that the flow settles
    reached: list[int]  # the points that the excess which is left over can still reach


def balance_of(mu: Sequence[Mass], nu: Sequence[Mass]) -> Array:
    """Return μ − ν, for integers that are not negative. It has 64 bits if no sum can overflow."""
    dtype = _dtype_for(max(sum(mu), sum(nu)))
    return np.asarray(np.fromiter(mu, dtype, len(mu)) - np.fromiter(nu, dtype, len(nu)))


def as_array(balances: Sequence[Mass]) -> Array:
    """Return integers of any sign as an array. It has 64 bits if no sum can overflow."""
    return np.fromiter(balances, _dtype_for(sum(map(magnitude, balances))), len(balances))


def _dtype_for(largest_sum: Mass) -> type:
    return np.int64 if largest_sum < _LARGEST_INT64 else object


def route(order: FiniteOrder, balance: Array) -> tuple[Flow, Points]:
    """Find a maximum flow, and the points that the excess which is left over can still reach.

    Those points are the smallest upward closed set of largest total balance. The set is empty if no
    excess is left over. The balances need not sum to 0.
    """
    lower, upper = arcs_of(order)
    excess = _total_excess(balance)
    may_be_a_large_forest = _ARCS_OF_A_LARGE_FOREST <= len(lower) < order.size
    if excess and may_be_a_large_forest and (routed := route_forest(lower, upper, balance)):
        flow, reached = routed
    elif excess < _LARGEST_INT64 - 1:
        flow, reached = _route_at_once(lower, upper, balance, excess)
    else:
        flow, reached = _route_in_rounds(lower, upper, balance)
    used = np.flatnonzero(flow)
    return Flow(used, flow[used]), frozenset(reached)


def _total_excess(balance: Array) -> int:
    return int(balance[balance > 0].sum())


def _route_at_once(
    lower: Array, upper: Array, balance: Array, excess: int
) -> tuple[Array, list[int]]:
    # A capacity above the total excess is in no minimum cut, so clipping it there changes none.
    if balance.dtype == object:
        balance = np.maximum(balance, -excess - 1).astype(np.int64)
    solution = _solve(lower, upper, np.broadcast_to(excess + 1, len(lower)), balance)
    return solution.flow, solution.reached


def _route_in_rounds(lower: Array, upper: Array, balance: Array) -> tuple[Array, list[int]]:
    unsettled, flow = balance.astype(object), np.zeros(len(lower), object)
    bound = _total_excess(unsettled)  # No more than this can still be routed.
    for round_number in with_progress_bar(count(), "maximum flow, rounds"):
        dropped_bits, reached = _route_leading_bits(lower, upper, unsettled, flow, bound)
        if dropped_bits == 0:
            return flow, reached
        if round_number == 0:
            _cancel_leftovers(lower, upper, unsettled, flow)
            bound = _total_excess(unsettled)
        else:
            # Rounding down hid less than 2^dropped_bits on each arc of the minimum cut.
            hidden = (len(balance) + len(lower)) << dropped_bits
            bound = min(_total_excess(unsettled), hidden)
        if bound == 0:
            break
    return flow, []


def _route_leading_bits(
    lower: Array, upper: Array, unsettled: Array, flow: Array, bound: int
) -> tuple[int, list[int]]:
    """Run one round, which adds to `flow` and takes from `unsettled` in place.

    Return how many low bits it ignored, and the points that the excess left over can reach.
    """
    ceiling = np.array([bound + 1], object)  # As an array, it may have any size.
    supply = int(np.minimum(unsettled[unsettled > 0], ceiling).sum())
    dropped_bits = max(0, supply.bit_length() - _BITS_PER_ROUND)

    def leading_bits(masses: Array) -> Array:
        shifted = np.minimum(masses, ceiling) >> dropped_bits
        return np.array(np.minimum(shifted, _UNBOUNDED), np.int64)

    # Mass may go up along every arc, and back down as far as an arc already carries some.
    used = np.flatnonzero(flow)
    solution = _solve(
        np.append(lower, upper[used]),
        np.append(upper, lower[used]),
        np.append(np.full(len(lower), _UNBOUNDED), leading_bits(flow[used])),
        np.where(unsettled > 0, 1, -1) * leading_bits(np.abs(unsettled)),
    )
    change, sent_back = solution.flow[: len(lower)], solution.flow[len(lower) :]
    change[used] -= sent_back
    changed = np.flatnonzero(change)
    flow[changed] += change[changed].astype(object) << dropped_bits
    unsettled -= solution.settled.astype(object) << dropped_bits
    return dropped_bits, solution.reached


def _solve(tails: Array, heads: Array, capacities: Array, balance: Array) -> _Solution:
    """Solve a network of 64-bit integers, in a way that a signal can interrupt if it is large."""
    work = partial(_call_solver, tails, heads, capacities, balance)
    return stoppable(work) if len(tails) >= _ARCS_OF_A_LONG_SOLVE else work()


def _call_solver(tails: Array, heads: Array, capacities: Array, balance: Array) -> _Solution:
    source, sink = len(balance), len(balance) + 1
    unbalanced = np.flatnonzero(balance).astype(np.int32)
    gives = balance[unbalanced] > 0
    solver = SimpleMaxFlow()
    solver.add_arc_with_capacity(source, sink, 0)  # so that the solver knows both nodes
    solver.add_arcs_with_capacity(
        np.where(gives, source, unbalanced),
        np.where(gives, unbalanced, sink),
        np.abs(balance[unbalanced]),
    )
    first_given_arc = solver.num_arcs()
    solver.add_arcs_with_capacity(tails, heads, capacities)
    status = solver.solve(source, sink)
    if status != solver.OPTIMAL:
        raise InternalError(f"The maximum-flow solver stopped with {status}.")
    reached = []
    if solver.optimal_flow() < _total_excess(balance):
        reached = solver.get_source_side_min_cut()
        reached.remove(source)

    # The memory is at its peak here, so only the arcs in use are kept until the solver has gone.
    arcs, pieces = solver.num_arcs(), []
    for start in range(0, arcs, _PIECE):
        piece = solver.flows(np.arange(start, min(start + _PIECE, arcs)))
        pieces.append((start + np.flatnonzero(piece).astype(np.int32), piece[piece != 0]))
    del solver
    flow = np.zeros(arcs, np.int64)
    for used, amounts in pieces:
        flow[used] = amounts
    settled = np.zeros_like(balance)
    settled[unbalanced] = flow[1:first_given_arc] * np.sign(balance[unbalanced])
    return _Solution(flow[first_given_arc:], settled, reached)


def _cancel_leftovers(lower: Array, upper: Array, unsettled: Array, flow: Array) -> None:
    """Gather the unsettled balances at one root in each region that wide arcs connect, in place.

    An arc is wide if it carries more than all the unsettled excesses, and more than all the
    unsettled deficits, so that any of them can pass it either way. After one round, the leftovers
    of most regions cancel. That saves the other rounds, and the tiny flows that they would add.
    """
    wide = np.flatnonzero(flow > max(_total_excess(unsettled), _total_excess(-unsettled)))
    # Each wide arc gives two links, one from each end. They are sorted by the end they start at.
    starts = np.concatenate([lower[wide], upper[wide]])
    by_start = np.argsort(starts, kind="stable")
    starts = starts[by_start]
    ends = np.concatenate([upper[wide], lower[wide]])[by_start]
    arc_of_link = np.concatenate([wide, wide])[by_start]
    first_link = np.searchsorted(starts, np.arange(len(unsettled) + 1))

    links = _spanning_forest(first_link.tolist(), ends.tolist())
    parents, children, arcs = starts[links], ends[links], arc_of_link[links]
    subtree_totals = unsettled.tolist()
    for parent, child in zip(parents[::-1].tolist(), children[::-1].tolist(), strict=True):
        subtree_totals[parent] += subtree_totals[child]
    unsettled[:] = subtree_totals
    child_is_below = lower[arcs] == children
    flow[arcs] += np.where(child_is_below, unsettled[children], -unsettled[children])
    unsettled[children] = 0


def _spanning_forest(first_link: list[int], ends: list[int]) -> Array:
    """Choose links that join each region into a tree. A link comes after the link to its start.

    The links that start at the point n are those from first_link[n] up to first_link[n + 1].
    """
    seen = [False] * (len(first_link) - 1)
    links = []
    for root in range(len(seen)):
        if seen[root]:
            continue
        seen[root] = True
        tree = [root]
        for point in tree:
            for link in range(first_link[point], first_link[point + 1]):
                neighbour = ends[link]
                if not seen[neighbour]:
                    seen[neighbour] = True
                    tree.append(neighbour)
                    links.append(link)
    return np.array(links, np.int64)
