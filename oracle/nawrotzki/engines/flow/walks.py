"""Look for a walk up the generating pairs between the two points of each pair."""

from typing import Any

import numpy as np

from nawrotzki.engines.flow.compiled import Loop, compiled
from nawrotzki.model.packed import Array, PackedOrder, grouped, spans

_AXES = 32  # A million points fill at most 20, and each costs four bytes for each point.
_SLICE = 20_000_000  # arcs that compiled code may follow before Python looks for a signal again


class Walker:
    """An order laid out by height, so that a search stays within a small part of the memory."""

    def __init__(self, order: PackedOrder) -> None:
        size, self._rank = order.size, order.rank
        # The node 2n is a point on the way up, and 2n + 1 is that point on the way down.
        lower, upper = 2 * self._rank[order.lower], 2 * self._rank[order.upper]
        first, self._places = grouped(np.append(lower, upper + 1), 2 * size)
        others = np.append(upper, lower + 1)[self._places]
        self._graph = first.astype(np.int32), others

    def climbs(self, pairs: Array, room: int) -> tuple[Array, Array] | None:
        """As `walks`, but with no search. None unless the order may be a grid or the like.

        In a distributive lattice, a point is known by the irreducible points below it: those with
        one lower cover. They form chains, the axes, and each cover is one step along one axis.
        """
        first, others = self._graph
        degrees = np.diff(first)
        irreducible = np.flatnonzero(degrees[1::2] == 1)
        covers = others[first[2 * irreducible + 1]] // 2
        count = np.isin(irreducible, covers, invert=True, kind="table").sum()  # of their tops
        if not (degrees.max() <= count <= _AXES and (climb := compiled(_climb))):
            return None
        coordinates = np.zeros((len(self._rank), count), np.int32)
        coordinates[irreducible, _axes(irreducible.tolist(), covers.tolist())] = 1
        scratch = np.zeros(len(others), np.int8), np.zeros(count, np.int32)
        return self._found(climb, pairs, room, coordinates, scratch)

    def walks(self, pairs: Array, effort: int, room: int) -> tuple[Array, Array]:
        """How many steps each pair's walk has, and each step's place among the generating pairs.

        A pair gets no steps if its search passes `effort` arcs, or if `room` steps are used up.
        """
        scratch = tuple(np.zeros((4, 2 * len(self._rank)), np.int64))
        search, count = compiled(_search), 1 + _SLICE // effort

        def in_slices(graph: Any, starts: Array, ends: Array, lengths: Array, links: Array) -> None:
            stamp, used = 1, 0
            for part in (slice(i, i + count) for i in range(0, len(starts), count)):
                some = starts[part], ends[part], effort, scratch, stamp, lengths[part], links[used:]
                stamp = search(graph, *some) if search else 0
                used += lengths[part].sum()

        return self._found(in_slices, pairs, room)

    def _found(self, loop: Loop, pairs: Array, room: int, *own: Any) -> tuple[Array, Array]:
        """The loop takes the pairs lowest first, and its walks are put back in the pairs' order."""
        starts, ends = self._rank[pairs.T]
        turn = grouped(starts, len(self._rank))[1]
        lengths, links = np.zeros(len(pairs), np.int32), np.empty(room, np.int32)
        loop(self._graph, starts[turn], ends[turn], *own, lengths, links)
        places = self._places[links[: lengths.sum()]] % (len(self._places) // 2)
        stops, counts = np.empty((2, len(pairs)), np.int64)
        stops[turn], counts[turn] = lengths.cumsum(), lengths
        return counts, places[spans(stops - counts, stops)]


def _axes(irreducible: list[int], covers: list[int]) -> list[int]:
    """Each point goes on with the axis that ends at its lower cover, or else starts one."""
    ends: dict[int, int] = {}
    axes = []
    for n, cover in zip(irreducible, covers, strict=True):
        axes.append(ends.pop(cover, len(ends)))
        ends[n] = axes[-1]
    return axes


def _climb(
    graph: Any, starts: Any, ends: Any, coordinates: Any, scratch: Any, lengths: Any, links: Any
) -> None:
    """Find each point's coordinates and each arc's axis. Then step along any axis that has a gap.

    At first, `coordinates` has only a 1 for each irreducible point, on its axis.
    """
    (first, others), (axis, gaps) = graph, scratch
    for m in range(len(coordinates)):
        for k in range(len(gaps)):
            most = 0
            for link in range(first[2 * m + 1], first[2 * m + 2]):
                most = max(most, coordinates[others[link] // 2, k])
            coordinates[m, k] += most
    for n in range(len(coordinates)):
        for link in range(first[2 * n], first[2 * n + 1]):
            for k in range(len(gaps)):
                if coordinates[others[link] // 2, k] != coordinates[n, k]:
                    axis[link] = k
    used = 0
    for i in range(len(lengths)):
        n = starts[i]
        for k in range(len(gaps)):
            gaps[k] = coordinates[ends[i], k] - coordinates[n, k]
        link = first[2 * n]
        while link < first[2 * n + 1] and used < len(links):
            if gaps[axis[link]] > 0:
                gaps[axis[link]] -= 1
                links[used], used, lengths[i] = link, used + 1, lengths[i] + 1
                n = others[link] // 2
                link = first[2 * n]
            else:
                link += 1


def _search(
    graph: Any,
    starts: Any,
    ends: Any,
    effort: int,
    scratch: Any,
    stamp: int,
    lengths: Any,
    links: Any,
) -> int:
    """For each pair, search up from its start and down from its end until the two sides meet.

    The side that goes up has the even places of the queue. A node was put at seen[node] − stamp.
    Gives a stamp above all of those.
    """
    (first, others), (seen, queue, parents, via) = graph, scratch
    used = 0
    for i in range(len(starts)):
        start, end = 2 * int(starts[i]), 2 * int(ends[i]) + 1
        queue[0], queue[1], seen[start], seen[end] = start, end, stamp, stamp + 1
        up_head, down_head, up_tail, down_tail = 0, 1, 2, 3
        up_cost, down_cost, middle = 0, 0, -1
        while middle < 0 and up_head < up_tail and down_head < down_tail:
            up, down = queue[up_head], queue[down_head]
            more_up, more_down = first[up + 1] - first[up], first[down + 1] - first[down]
            rising = up_cost + more_up <= down_cost + more_down
            if rising:
                n, head, tail = up, up_head, up_tail
                up_head, up_cost = head + 2, up_cost + more_up
            else:
                n, head, tail = down, down_head, down_tail
                down_head, down_cost = head + 2, down_cost + more_down
            if up_cost + down_cost > effort:
                break
            for link in range(first[n], first[n + 1]):
                m = others[link]
                if start <= m <= end and seen[m] < stamp:
                    seen[m], queue[tail], parents[tail], via[tail] = stamp + tail, m, head, link
                    tail += 2
                    if seen[m ^ 1] >= stamp:
                        middle = m & ~1
                        break
            up_tail, down_tail = (tail, down_tail) if rising else (up_tail, tail)
        if middle >= 0:
            for side in range(2):
                at, length = seen[middle + side] - stamp, 0
                while at > 1:
                    if used + length == len(links):
                        lengths[i] = 0
                        return stamp + len(queue)
                    links[used + length], at, length = via[at], parents[at], length + 1
                for k in range(0 if side else length // 2):  # The way up was traced backwards.
                    a, b = used + k, used + length - 1 - k
                    links[a], links[b] = links[b], links[a]
                used, lengths[i] = used + length, lengths[i] + length
        stamp += max(up_tail, down_tail)
    return stamp
