"""Look for a walk up the generating pairs between the two points of each pair."""

from typing import Any

import numpy as np

from nawrotzki.engines.flow.compiled import compiled
from nawrotzki.model.packed import Array, PackedOrder, grouped, spans


class Walker:
    """An order laid out by height, so that a search stays within a small part of the memory."""

    def __init__(self, order: PackedOrder) -> None:
        size, self._rank = order.size, order.rank
        # The node 2n is a point on the way up, and 2n + 1 is that point on the way down.
        lower, upper = 2 * self._rank[order.lower], 2 * self._rank[order.upper]
        first, self._places = grouped(np.append(lower, upper + 1), 2 * size)
        others = np.append(upper, lower + 1)[self._places]
        self._graph = first.astype(np.int32), others
        self._irreducible = np.flatnonzero(np.diff(first)[1::2] == 1)

    def climbs(self, pairs: Array) -> tuple[Array, Array] | None:
        """As `walks`, but with no search. None unless the order may be a Boolean cube or the like.

        In a distributive lattice, a point is known by the irreducible points below it: those with
        one lower cover. If they fit in a word, it shows each step of the way.
        """
        degree = np.diff(self._graph[0]).max()  # In such a lattice, each cover adds another bit.
        if not (degree <= len(self._irreducible) < 64 and (climb := compiled(_climb))):
            return None
        words = np.zeros(len(self._rank), np.int64)
        words[self._irreducible] = 1 << np.arange(len(self._irreducible))
        lengths = np.zeros(len(pairs), np.int32)
        links = np.empty(len(self._irreducible) * len(pairs), np.int32)
        climb(self._graph, words, self._rank[pairs.ravel()], lengths, links)
        return lengths, self._places[links[: lengths.sum()]]

    def walks(self, pairs: Array, effort: int, room: int) -> tuple[Array, Array]:
        """How many steps each pair's walk has, and each step's place among the generating pairs.

        A pair gets no steps if its search passes `effort` arcs, or if `room` steps are used up.
        """
        starts, ends = self._rank[pairs.T]
        turn = grouped(starts, len(self._rank))[1]
        lengths, links = np.zeros(len(pairs), np.int32), np.empty(room, np.int32)
        if search := compiled(_search):
            scratch = tuple(np.zeros((4, 2 * len(self._rank)), np.int64))
            search(self._graph, starts[turn], ends[turn], effort, scratch, lengths, links)
        stops, counts = np.empty((2, len(pairs)), np.int64)
        stops[turn], counts[turn] = lengths.cumsum(), lengths
        return counts, self._places[links[spans(stops - counts, stops)]] % (len(self._places) // 2)


def _climb(graph: Any, words: Any, ends: Any, lengths: Any, links: Any) -> None:
    """Take any step that gains a bit, and none that the pair's upper point lacks."""
    first, others = graph
    for n in range(len(words)):
        for link in range(first[2 * n], first[2 * n + 1]):
            words[others[link] // 2] |= words[n]
    used = 0
    for i in range(len(lengths)):
        n, goal = ends[2 * i], words[ends[2 * i + 1]]
        link = first[2 * n]
        while link < first[2 * n + 1]:
            m = others[link] // 2
            if words[m] != words[n] and not words[m] & ~goal:
                links[used], used, lengths[i] = link, used + 1, lengths[i] + 1
                n, link = m, first[2 * m]
            else:
                link += 1


def _search(
    graph: Any, starts: Any, ends: Any, effort: int, scratch: Any, lengths: Any, links: Any
) -> None:
    """For each pair, search up from its start and down from its end until the two sides meet.

    The side that goes up has the even places of the queue. A node was put at seen[node] − stamp.
    """
    (first, others), (seen, queue, parents, via) = graph, scratch
    stamp, used = 1, 0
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
                        return
                    links[used + length], at, length = via[at], parents[at], length + 1
                for k in range(0 if side else length // 2):  # The way up was traced backwards.
                    a, b = used + k, used + length - 1 - k
                    links[a], links[b] = links[b], links[a]
                used, lengths[i] = used + length, lengths[i] + length
        stamp += max(up_tail, down_tail)
