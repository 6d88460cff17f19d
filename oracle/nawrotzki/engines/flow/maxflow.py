"""Carry each excess up the generating pairs to the deficits, exactly, with OR-Tools.

The solver has 64-bit capacities. Larger masses are routed in rounds: each round solves the
residual problem on its leading bits, rounded down, so that the flow found is exactly feasible.
"""

from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow

from nawrotzki.errors import InternalError
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder, Points

Flow = list[tuple[int, int, int]]  # lower point, upper point, positive amount

_BITS = 61
_UNBOUNDED = 1 << (_BITS + 1)


def route(order: FiniteOrder, balance: list[int]) -> tuple[Flow, Points]:
    """A maximum flow, and the points that the excess left over can still reach.

    Those points are the smallest upward closed set of largest total balance. If there are any,
    the flow is of no use and is left out.
    """
    bound = sum(mass for mass in balance if mass > 0)  # no more than this can still be routed
    kind: Any = np.int64 if sum(map(abs, balance)) >> _BITS == 0 else object
    tails = np.repeat(np.arange(order.size), list(map(len, order.successors)))
    heads = np.fromiter(chain.from_iterable(order.successors), np.int64, len(tails))
    left, flow = np.array(balance, kind), np.zeros(len(tails), kind)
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
            break
    if reached:
        return [], reached
    used = np.flatnonzero(flow)
    arcs = zip(tails[used].tolist(), heads[used].tolist(), flow[used].tolist(), strict=True)
    return list(arcs), reached


def _round(
    tails: NDArray[Any], heads: NDArray[Any], left: NDArray[Any], flow: NDArray[Any], bound: int
) -> tuple[int, Points]:
    """Add to `flow` and take from `left`. Gives the bits dropped, and the cut's source side."""
    source, sink = len(left), len(left) + 1
    used, givers, takers = np.flatnonzero(flow), np.flatnonzero(left > 0), np.flatnonzero(left < 0)
    # A capacity above the bound is in no minimum cut, so clipping it there changes none.
    ceiling = np.array([bound + 1], left.dtype)
    supply = np.minimum(left[givers], ceiling)
    shift = max(0, max(int(supply.sum()), 1).bit_length() - _BITS)
    solver = SimpleMaxFlow()

    def add(starts: Any, ends: Any, capacities: NDArray[Any]) -> Any:
        starts, ends = (np.broadcast_to(x, capacities.shape) for x in (starts, ends))
        return solver.add_arcs_with_capacity(
            starts.astype(np.int32), ends.astype(np.int32), capacities.astype(np.int64)
        )

    def leading(masses: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(np.minimum(np.minimum(masses, ceiling) >> shift, _UNBOUNDED))

    def carried(arcs: Any) -> NDArray[Any]:
        return np.asarray(solver.flows(arcs))

    solver.add_arc_with_capacity(source, sink, 0)  # so that the solver knows both nodes
    forward = add(tails, heads, np.full(len(tails), _UNBOUNDED))
    backward = add(heads[used], tails[used], leading(flow[used]))
    supplies = add(source, givers, supply >> shift)
    demands = add(takers, sink, leading(-left[takers]))
    if (status := solver.solve(source, sink)) != solver.OPTIMAL:
        raise InternalError(f"The maximum-flow solver stopped with {status}.")
    change = carried(forward)
    change[used] -= carried(backward)
    changed = np.flatnonzero(change)
    flow[changed] += change[changed].astype(flow.dtype) << shift
    left[givers] -= carried(supplies).astype(left.dtype) << shift
    left[takers] += carried(demands).astype(left.dtype) << shift
    reached = frozenset() if shift else frozenset(solver.get_source_side_min_cut()) - {source}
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
