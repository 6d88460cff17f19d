"""Turn a flow along the generating pairs into masses moved from origin to destination."""

import numpy as np

from nawrotzki.engines.flow.maxflow import Flow
from nawrotzki.model.packed import Array, PackedOrder, arcs_of, grouped, spans
from nawrotzki_contracts import FiniteOrder, Pair

Pile = list[tuple[int, int]]  # origin, amount

_MANY = 500  # Fewer pairs than this are quicker one by one. So many cost as much as a round.
_STEPS = 20  # for each pair and point, before following the parcels is given up


def parcels(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int]:
    if len(flow.arcs) >= _MANY and balance.dtype != object:
        fits = flow.amounts.sum(dtype=float) < 2**60  # The line is at most twice as long.
        if fits and (moved := _followed(order, balance, flow)):
            return moved
    return _dealt(order, balance, flow)


def _followed(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int] | None:
    """Move all parcels one pair at a time. None if they travel too far for that.

    What enters the points is laid end to end on a line, and so is what leaves them. A parcel is an
    interval of that line, which is cut where two ways out meet, and shifted by the pair it takes.
    """
    lower, upper = (ends[flow.arcs] for ends in arcs_of(order))
    givers, takers = np.flatnonzero(balance > 0), np.flatnonzero(balance < 0)
    entries = _laid_out(np.append(upper, givers), np.append(flow.amounts, balance[givers]))
    exits = _laid_out(np.append(takers, lower), np.append(-balance[takers], flow.amounts))
    shifts = np.append(exits[: len(takers)], entries[: len(lower)]) - exits
    ways = exits.argsort()
    marks, shifts = np.append(exits[ways], 2**62), shifts[ways]
    origins, starts, arrived = givers, entries[len(lower) :], []
    stops, steps = starts + balance[givers], _STEPS * (len(lower) + order.size)
    while len(origins):
        if (steps := steps - len(origins) - _MANY) < 0:
            return None
        turn = starts.argsort()  # Sorted keys are found several times faster.
        first, last = marks.searchsorted(starts[turn], "right") - 1, marks.searchsorted(stops[turn])
        way, parcel = spans(first, last), turn.repeat(last - first)
        origins = origins[parcel]
        starts = np.maximum(starts[parcel], marks[way]) + shifts[way]
        stops = np.minimum(stops[parcel], marks[way + 1]) + shifts[way]
        there = ways[way] < len(takers)
        keys = origins[there] * order.size + takers[ways[way[there]]]
        arrived.append((keys, (stops - starts)[there]))
        origins, starts, stops = origins[~there], starts[~there], stops[~there]
    keys, amounts = map(np.concatenate, zip(*arrived, strict=True))
    turn = keys.argsort()
    fresh = np.flatnonzero(np.diff(keys[turn], prepend=-1))
    pairs = zip(*(x.tolist() for x in np.divmod(keys[turn[fresh]], order.size)), strict=True)
    return dict(zip(pairs, np.add.reduceat(amounts[turn], fresh).tolist(), strict=True))


def _laid_out(points: Array, amounts: Array) -> Array:
    """Where each amount starts, if they are laid end to end by their points."""
    turn, starts = grouped(points, points.max() + 1)[1], np.empty_like(amounts)
    starts[turn] = amounts[turn].cumsum() - amounts[turn]
    return starts


def _dealt(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int]:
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
