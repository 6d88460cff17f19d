"""Carry each excess up the generating pairs to the deficits, exactly, with OR-Tools.

The solver has 64-bit capacities. Larger masses are routed in rounds: each round solves the
residual problem on its leading bits, rounded down, so that the flow found is exactly feasible.
"""

import sys
from collections.abc import Sequence
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nawrotzki.engines.flow.forests import route_forest
from nawrotzki.errors import InternalError
from nawrotzki.model.packed import arcs_of
from nawrotzki.support.forking import stoppable
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder, Mass, Points

try:
    from ortools.graph.python.max_flow import SimpleMaxFlow
except ImportError as error:
    if "highspy" in sys.modules:
        error.add_note(
            "highspy is loaded, and it and OR-Tools each bring a library named libhighs. Use "
            "nawrotzki in another process than highspy."
        )
    raise

_BITS = 61
_UNBOUNDED = 1 << (_BITS + 1)
_LARGEST = 2**63 - 1
_PIECE = 2**16
_FOREST = 500  # On fewer pairs the solver is as quick as a look at their shape.
_LONG = 20_000  # On fewer pairs it is over before anyone could wait for it.


class Flow(NamedTuple):
    """amounts[i] moves along the generating pair that `arcs_of` lists at arcs[i]."""

    arcs: NDArray[Any]
    amounts: NDArray[Any]


def balance_of(mu: Sequence[Mass], nu: Sequence[Mass]) -> NDArray[Any]:
    """μ − ν, of integers that are not negative: in 64 bits if no sum of them can overflow."""
    kind: Any = np.int64 if max(sum(mu), sum(nu)) < _LARGEST else object
    return np.asarray(np.fromiter(mu, kind, len(mu)) - np.fromiter(nu, kind, len(nu)))


def route(order: FiniteOrder, balance: NDArray[Any]) -> tuple[Flow, Points]:
    """A maximum flow, and the points that the excess left over can still reach.

    Those points are the smallest upward closed set of largest total balance.
    """
    tails, heads = arcs_of(order)
    bound = int(balance[balance > 0].sum())  # no more than this can still be routed
    if (
        bound
        and _FOREST <= len(tails) < order.size
        and (forest := route_forest(tails, heads, balance))
    ):
        flow, reached = forest
    elif bound < _LARGEST - 1:
        # A capacity above the bound is in no minimum cut, so clipping it there changes none.
        if balance.dtype == object:
            balance = np.maximum(balance, -bound - 1).astype(np.int64)
        flow, _, reached = _solve(tails, heads, np.broadcast_to(bound + 1, len(tails)), balance)
    else:
        left, flow = balance.astype(object), np.zeros(len(tails), object)
        for rounds in watched(count(), "maximum flow, rounds"):
            shift, reached = _round(tails, heads, left, flow, bound)
            if shift == 0:
                break
            # Rounding down hid less than 2^shift on each arc of the minimum cut.
            bound = min(left[left > 0].sum(), (order.size + len(tails)) << shift)
            if rounds == 0:
                _gather(tails, heads, left, flow)
                bound = left[left > 0].sum()
            if not bound:
                reached = []
                break
    used = np.flatnonzero(flow)
    return Flow(used, flow[used]), frozenset(reached)


def _solve(
    tails: NDArray[Any], heads: NDArray[Any], capacities: NDArray[Any], balance: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any], list[int]]:
    """The flow on each arc, what leaves each point, and the source's side of the least cut."""
    work = partial(_call_solver, tails, heads, capacities, balance)
    return stoppable(work) if len(tails) >= _LONG else work()


def _call_solver(
    tails: NDArray[Any], heads: NDArray[Any], capacities: NDArray[Any], balance: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any], list[int]]:
    source, sink = len(balance), len(balance) + 1
    ends = np.flatnonzero(balance).astype(np.int32)
    gives = balance[ends] > 0
    solver, supply = SimpleMaxFlow(), balance[balance > 0].sum()
    solver.add_arc_with_capacity(source, sink, 0)  # so that the solver knows both nodes
    solver.add_arcs_with_capacity(
        np.where(gives, source, ends), np.where(gives, ends, sink), np.abs(balance[ends])
    )
    solver.add_arcs_with_capacity(tails, heads, capacities)
    if (status := solver.solve(source, sink)) != solver.OPTIMAL:
        raise InternalError(f"The maximum-flow solver stopped with {status}.")
    reached = solver.get_source_side_min_cut() if solver.optimal_flow() < supply else [source]
    reached.remove(source)
    # The memory is at its peak here, so only the arcs in use are kept until the solver has gone.
    pieces, arcs = [], solver.num_arcs()
    for start in range(0, arcs, _PIECE):
        piece = solver.flows(np.arange(start, min(start + _PIECE, arcs)))
        pieces.append((start + np.flatnonzero(piece).astype(np.int32), piece[piece != 0]))
    del solver
    flow, sent = np.zeros(arcs, np.int64), np.zeros_like(balance)
    for used, amounts in pieces:
        flow[used] = amounts
    sent[ends] = flow[1 : 1 + len(ends)] * np.sign(balance[ends])
    return flow[1 + len(ends) :], sent, reached


def _round(
    tails: NDArray[Any], heads: NDArray[Any], left: NDArray[Any], flow: NDArray[Any], bound: int
) -> tuple[int, list[int]]:
    """Add to `flow` and take from `left`. Gives the bits dropped, and the cut's source side."""
    ceiling = np.array([bound + 1], object)
    shift = max(0, int(np.minimum(left[left > 0], ceiling).sum()).bit_length() - _BITS)

    def leading(masses: NDArray[Any]) -> NDArray[Any]:
        return np.array(np.minimum(np.minimum(masses, ceiling) >> shift, _UNBOUNDED), np.int64)

    used = np.flatnonzero(flow)
    carried, sent, reached = _solve(
        np.append(tails, heads[used]),
        np.append(heads, tails[used]),
        np.append(np.full(len(tails), _UNBOUNDED), leading(flow[used])),
        np.where(left > 0, 1, -1) * leading(np.abs(left)),
    )
    change = carried[: len(tails)]
    change[used] -= carried[len(tails) :]
    changed = np.flatnonzero(change)
    flow[changed] += change[changed].astype(object) << shift
    left -= sent.astype(object) << shift
    return shift, reached


def _gather(
    tails: NDArray[Any], heads: NDArray[Any], left: NDArray[Any], flow: NDArray[Any]
) -> None:
    """Sweep the leftovers to one root in each region that wide flows connect.

    An arc is wide if it can give up all the leftover there is. After one round the leftovers of
    most regions cancel, which saves the other rounds and the crumbs of flow that they would add.
    """
    wide = np.flatnonzero(flow > left[left > 0].sum())
    ends = np.concatenate([tails[wide], heads[wide]])
    by_end = np.argsort(ends, kind="stable")
    others = np.concatenate([heads[wide], tails[wide]])[by_end]
    first = np.searchsorted(ends[by_end], np.arange(len(left) + 1))
    links = _spanning_links(first.tolist(), others.tolist())
    parents, children = ends[by_end][links], others[links]
    rest = left.tolist()
    for parent, child in zip(parents[::-1].tolist(), children[::-1].tolist(), strict=True):
        rest[parent] += rest[child]
    left[:] = rest
    arcs = np.concatenate([wide, wide])[by_end][links]
    flow[arcs] += np.where(tails[arcs] == children, left[children], -left[children])
    left[children] = 0


def _spanning_links(first: list[int], others: list[int]) -> NDArray[Any]:
    """The links of a spanning forest, parents first. Those of n are first[n] to first[n + 1]."""
    seen = [False] * (len(first) - 1)
    links = []
    for root in range(len(seen)):
        if not seen[root]:
            seen[root] = True
            tree = [root]
            for point in tree:
                for link in range(first[point], first[point + 1]):
                    if not seen[other := others[link]]:
                        seen[other] = True
                        tree.append(other)
                        links.append(link)
    return np.array(links, np.int64)
