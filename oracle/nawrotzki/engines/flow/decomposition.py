"""Flow decomposition: turn a flow along the arcs into moves from givers to takers.

A *parcel* is some mass on its way, together with the giver that it came from. There are two ways
to follow the parcels. One uses NumPy and is quick if they arrive soon. The other always works.
"""

import numpy as np

from nawrotzki.engines.flow.maxflow import Flow
from nawrotzki.model.packed import Array, PackedOrder, arcs_of, grouped, spans
from nawrotzki_contracts import FiniteOrder, Pair

Pile = list[tuple[int, int]]  # parcels, each as its giver and its amount

# A round in NumPy costs as much as moving so many parcels. Fewer arcs are quicker in Python.
_PARCELS_PER_ROUND = 500
_MOST_HOPS = 20  # NumPy gives up after moving so many parcels for each arc and each point.
_END_OF_LINE = 2**62


def decompose(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int]:
    """Return the mass that a complete flow takes from each giver to each taker."""
    is_large = len(flow.arcs) >= _PARCELS_PER_ROUND
    if is_large and balance.dtype != object:
        # The line of `_decompose_with_numpy` is at most twice as long as this sum.
        fits_in_64_bits = flow.amounts.sum(dtype=float) < _END_OF_LINE // 4
        if fits_in_64_bits and (moves := _decompose_with_numpy(order, balance, flow)):
            return moves
    return _decompose_with_piles(order, balance, flow)


def _decompose_with_numpy(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int] | None:
    """Move all parcels along one arc in each round. Return None if they travel too far for that.

    Everything that enters a point (its excess, and the flow from below) is laid end to end on a
    line, point after point. Everything that leaves a point (its deficit, and the flow upwards) is
    laid on the same line, and covers the same stretch. A parcel is an interval of the line. In each
    round it is cut wherever two exits meet. A piece that lies on an arc's exit then jumps to where
    that arc enters its upper point. A piece that lies on a deficit has arrived.
    """
    lower, upper = (ends[flow.arcs] for ends in arcs_of(order))
    givers, takers = np.flatnonzero(balance > 0), np.flatnonzero(balance < 0)
    # The entries are the arcs and then the givers. The exits are the takers and then the arcs.
    entries = _starts_on_line(np.append(upper, givers), np.append(flow.amounts, balance[givers]))
    exits = _starts_on_line(np.append(takers, lower), np.append(-balance[takers], flow.amounts))
    jumps = np.append(exits[: len(takers)], entries[: len(lower)]) - exits
    exits_along_line = exits.argsort()
    borders = np.append(exits[exits_along_line], _END_OF_LINE)
    jumps = jumps[exits_along_line]

    origins, starts = givers, entries[len(lower) :]
    stops = starts + balance[givers]
    arrived_pairs, arrived_amounts = [], []
    hops_left = _MOST_HOPS * (len(lower) + order.size)
    while len(origins):
        hops_left -= len(origins) + _PARCELS_PER_ROUND
        if hops_left < 0:
            return None
        by_start = starts.argsort()  # Sorted keys are found several times faster.
        first_exit = borders.searchsorted(starts[by_start], "right") - 1
        end_exit = borders.searchsorted(stops[by_start])
        # From here on there is one item for each piece of each parcel.
        exit, parcel = spans(first_exit, end_exit), by_start.repeat(end_exit - first_exit)
        origins = origins[parcel]
        starts = np.maximum(starts[parcel], borders[exit]) + jumps[exit]
        stops = np.minimum(stops[parcel], borders[exit + 1]) + jumps[exit]
        arrived = exits_along_line[exit] < len(takers)
        destinations = takers[exits_along_line[exit[arrived]]]
        arrived_pairs.append(origins[arrived] * order.size + destinations)
        arrived_amounts.append((stops - starts)[arrived])
        origins, starts, stops = origins[~arrived], starts[~arrived], stops[~arrived]
    return _totals(np.concatenate(arrived_pairs), np.concatenate(arrived_amounts), order.size)


def _starts_on_line(points: Array, amounts: Array) -> Array:
    """Lay the amounts end to end, sorted by their points, and return where each one starts."""
    _, by_point = grouped(points, points.max() + 1)
    starts = np.empty_like(amounts)
    starts[by_point] = amounts[by_point].cumsum() - amounts[by_point]
    return starts


def _totals(codes: Array, amounts: Array, size: int) -> dict[Pair, int]:
    """Add up the amounts of each pair. The pair (n, m) has the code n * size + m."""
    by_code = codes.argsort()
    first_of_each = np.flatnonzero(np.diff(codes[by_code], prepend=-1))
    givers, takers = np.divmod(codes[by_code[first_of_each]], size)
    pairs = zip(givers.tolist(), takers.tolist(), strict=True)
    return dict(zip(pairs, np.add.reduceat(amounts[by_code], first_of_each).tolist(), strict=True))


def _decompose_with_piles(order: FiniteOrder, balance: Array, flow: Flow) -> dict[Pair, int]:
    """Go up the order with a pile of parcels at each point, and deal it out along the flow.

    Following the parcels one by one would take quadratic time on a chain. Here the largest outflow
    takes what is left of a pile untouched, and the smaller of two piles joins the larger.
    """
    ascending = order.by_height if isinstance(order, PackedOrder) else np.array(order.ascending)
    # Everything is laid out by position in `ascending`, so that the loop reads its memory from
    # front to back. The arcs that leave one point are sorted by their amounts.
    position_of = np.empty_like(ascending)
    position_of[ascending] = np.arange(order.size)
    by_amount = flow.amounts.argsort(kind="stable")
    lower, upper = (position_of[ends[flow.arcs[by_amount]]] for ends in arcs_of(order))
    first_arc, by_lower = grouped(lower, order.size)
    uppers, amounts = upper[by_lower].tolist(), flow.amounts[by_amount[by_lower]].tolist()
    points = zip(
        ascending.tolist(),
        balance[ascending].tolist(),
        first_arc[:-1].tolist(),
        first_arc[1:].tolist(),
        strict=True,
    )

    piles: list[Pile | None] = [None] * order.size
    moves: dict[Pair, int] = {}
    for position, (point, excess, start, stop) in enumerate(points):
        pile = piles[position] or []
        piles[position] = None
        if excess > 0:
            pile.append((point, excess))
        elif excess < 0:
            has_outflow = start < stop
            kept = _take(pile, -excess) if has_outflow else pile
            for giver, amount in kept:
                moves[giver, point] = moves.get((giver, point), 0) + amount
        for arc in range(start, stop):
            sent = pile if arc == stop - 1 else _take(pile, amounts[arc])
            waiting = piles[uppers[arc]]
            if waiting is None:
                piles[uppers[arc]] = sent
            elif len(waiting) < len(sent):
                sent += waiting
                piles[uppers[arc]] = sent
            else:
                waiting += sent
    return moves


def _take(pile: Pile, wanted: int) -> Pile:
    """Take this much mass off the top of a pile. The last parcel is split if it is too large."""
    taken = []
    while wanted:
        giver, amount = pile.pop()
        if amount > wanted:
            pile.append((giver, amount - wanted))
            amount = wanted
        taken.append((giver, amount))
        wanted -= amount
    return taken
