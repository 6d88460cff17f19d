"""Look for a walk up the generating pairs between the two points of each pair."""

from typing import Any

import numpy as np

from nawrotzki.engines.flow.compiled import compiled
from nawrotzki.model.packed import Array, PackedOrder, grouped, spans


class Walker:
    """An order laid out by height, so that a search stays within a small part of the memory."""

    def __init__(self, order: PackedOrder) -> None:
        size, self._rank = order.size, order.rank
        # The place n is a point on the way up, and size + n is that point on the way down.
        lower, upper = self._rank[order.lower], self._rank[order.upper]
        first, self._places = grouped(np.append(lower, upper + size), 2 * size)
        others = np.append(upper, lower + size)[self._places]
        self._graph = first.astype(np.int32), others

    def walks(self, pairs: Array, effort: int, room: int) -> tuple[Array, Array]:
        """How many steps each pair's walk has, and each step's place among the generating pairs.

        A pair gets no steps if its search passes `effort` arcs, or if `room` steps are used up.
        """
        starts, ends = self._rank[pairs.T]
        turn = grouped(starts, len(self._rank))[1]
        lengths, links = np.zeros(len(pairs), np.int32), np.empty(room, np.int32)
        if search := compiled(_search):
            scratch = np.zeros((4, 2 * len(self._rank)), np.int32)
            search(*self._graph, starts[turn], ends[turn], effort, *scratch, lengths, links)
        stops, counts = np.empty((2, len(pairs)), np.int64)
        stops[turn], counts[turn] = lengths.cumsum(), lengths
        return counts, self._places[links[spans(stops - counts, stops)]] % (len(self._places) // 2)


def _search(
    first: Any,
    others: Any,
    starts: Any,
    ends: Any,
    effort: int,
    seen: Any,
    parents: Any,
    via: Any,
    queue: Any,
    lengths: Any,
    links: Any,
) -> None:
    """For each pair, search up from its start and down from its end until the two sides meet."""
    size, used = len(seen) // 2, 0
    for i in range(len(starts)):
        start, end, stamp = int(starts[i]), ends[i] + size, i + 1
        queue[0], queue[size] = start, end
        seen[start] = seen[end] = stamp
        up_head, up_tail, down_head, down_tail = 0, 1, size, size + 1
        up_cost, down_cost, middle = 0, 0, -1
        while middle < 0 and up_head < up_tail and down_head < down_tail:
            up, down = queue[up_head], queue[down_head]
            more_up, more_down = first[up + 1] - first[up], first[down + 1] - first[down]
            rising = up_cost + more_up <= down_cost + more_down
            if rising:
                n, tail, across, low, high = up, up_tail, size, start, end - size
                up_head, up_cost = up_head + 1, up_cost + more_up
            else:
                n, tail, across, low, high = down, down_tail, -size, start + size, end
                down_head, down_cost = down_head + 1, down_cost + more_down
            if up_cost + down_cost > effort:
                break
            for link in range(first[n], first[n + 1]):
                m = others[link]
                if low <= m <= high and seen[m] != stamp:
                    seen[m], parents[m], via[m], queue[tail] = stamp, n, link, m
                    tail += 1
                    if seen[m + across] == stamp:
                        middle = m % size
                        break
            up_tail, down_tail = (tail, down_tail) if rising else (up_tail, tail)
        if middle >= 0:
            before, after, n, m = 0, 0, middle, middle + size
            while n != start:
                before, n = before + 1, parents[n]
            while m != end:
                after, m = after + 1, parents[m]
            if used + before + after > len(links):
                return
            n, m = middle, middle + size
            for k in range(before):
                links[used + before - 1 - k], n = via[n], parents[n]
            for k in range(after):
                links[used + before + k], m = via[m], parents[m]
            lengths[i] = before + after
            used += before + after
