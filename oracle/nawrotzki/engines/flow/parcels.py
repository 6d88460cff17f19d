"""Turn a flow along the generating pairs into masses moved from origin to destination."""

import numpy as np

from nawrotzki.engines.flow.maxflow import Flow
from nawrotzki.model.packed import Array, PackedOrder, arcs_of, grouped
from nawrotzki_contracts import FiniteOrder, Pair

Pile = list[tuple[int, int]]  # origin, amount


def parcels(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int]:
    """Go up the order with a pile of parcels at each point, and deal it out along the flow.

    Following paths one by one would take quadratic time on a chain. Here the largest outflow
    takes what is left of a pile untouched, and the smaller of two piles joins the larger.
    """
    ascending = order.by_height if isinstance(order, PackedOrder) else np.array(order.ascending)
    rank = np.empty_like(ascending)
    rank[ascending] = np.arange(order.size)
    # Everything is laid out by rank, so that the loop reads its memory from front to back.
    by_amount = flow.amounts.argsort(kind="stable")
    lower, upper = (rank[ends[flow.arcs[by_amount]]] for ends in arcs_of(order))
    first, places = grouped(lower, order.size)
    uppers, amounts = upper[places].tolist(), flow.amounts[by_amount[places]].tolist()
    piles: list[Pile | None] = [None] * order.size
    moved: dict[Pair, int] = {}
    columns = (x.tolist() for x in (ascending, balance[ascending], first[:-1], first[1:]))
    for position, (n, excess, start, stop) in enumerate(zip(*columns, strict=True)):
        pile, piles[position] = piles[position] or [], None
        if excess > 0:
            pile.append((n, excess))
        elif excess < 0:
            for origin, amount in _take(pile, -excess) if start < stop else pile:
                moved[origin, n] = moved.get((origin, n), 0) + amount
        for i in range(start, stop):
            sent = pile if i + 1 == stop else _take(pile, amounts[i])
            if (waiting := piles[uppers[i]]) is None:
                piles[uppers[i]] = sent
            elif len(waiting) < len(sent):
                sent += waiting
                piles[uppers[i]] = sent
            else:
                waiting += sent
    return moved


def _take(pile: Pile, wanted: int) -> Pile:
    taken = []
    while wanted:
        origin, amount = pile.pop()
        if amount > wanted:
            pile.append((origin, amount - wanted))
            amount = wanted
        taken.append((origin, amount))
        wanted -= amount
    return taken
