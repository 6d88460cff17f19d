"""Show that n ≼ m in a large order, by finding a walk from n up to m.

An *arc* is a generating pair, and a *walk* is a path of arcs. The checker follows each walk itself,
so a wrong walk cannot cause a wrong answer. A pair without a good walk is left to the checker's
*sweep*, a slower test of reachability.

Points are numbered by height here, so that a search stays within a small part of the memory. The
graph has two *nodes* for each point. The node 2n has a *link* for each arc that leads up from the
point n, and the node 2n + 1 has one for each arc that leads down from it. The graph is stored as
compressed sparse rows: the links of a node are range(first_link[node], first_link[node + 1]), and
each leads to the node neighbour[link].

For example, the single arc from the point 0 to the point 1 gives two links. One leads up from the
node 0 to the node 2, and the other leads down from the node 3 to the node 1. So `first_link` is [0,
1, 1, 1, 2], and `neighbour` is [2, 1].

Numba compiles the last two functions, which is why they call no helpers and get their work arrays
from the caller, as `scratch`. Both write their walks one after another into `links`, and each
walk's number of steps into `lengths`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.flow.compiled import compiled
from nawrotzki.model.packed import Array, PackedOrder, grouped, spans

_MOST_AXES = 32  # A million points fill at most 20 axes, and each costs four bytes for each point.
# Compiled code cannot be interrupted with Ctrl-C, so one call follows only about this many arcs.
_ARCS_PER_CALL = 20_000_000

LinkGraph = tuple[Array, Array]  # first_link and neighbour
# It takes the pairs' starts and ends, and fills in `lengths` and `links`.
WalkFinder = Callable[[Array, Array, Array, Array], None]


class Walks(NamedTuple):
    """One walk for each pair. `arcs` lists the lengths[0] steps of the first walk, and so on."""

    lengths: Array
    arcs: Array


class Walker:
    """Finds walks in one order. A walk may stop short or be empty, which only costs time later."""

    def __init__(self, order: PackedOrder) -> None:
        self._size = order.size
        self._rank = order.rank  # each point's number by height
        self._arc_count = len(order.lower)
        lower, upper = 2 * order.rank[order.lower], 2 * order.rank[order.upper]
        # Every arc is listed twice: first all arcs upwards, and then all arcs downwards. Sorting
        # that list by source node gives the links. `_place_of_link` has their places in the list.
        first_link, self._place_of_link = grouped(np.append(lower, upper + 1), 2 * order.size)
        neighbour = np.append(upper, lower + 1)[self._place_of_link]
        self._graph: LinkGraph = first_link.astype(np.int32), neighbour

    def along_axes(self, pairs: Array, room: int) -> Walks | None:
        """Find the walks without searching, if the order looks like a grid.

        A point is *irreducible* if it has just one arc from below. In a grid, and in any
        distributive lattice, each point is determined by the irreducible points below it. These are
        split into chains, the *axes*, and each arc is one step along one axis. In a 3 × 3 grid, one
        axis is (1, 0), (2, 0) and the other is (0, 1), (0, 2).

        All the walks together get at most `room` steps. Return None if the order cannot be of this
        kind, if it has too many axes, or if Numba is not installed.
        """
        first_link, neighbour = self._graph
        degrees = np.diff(first_link)
        arcs_from_below = degrees[1::2]  # The odd nodes have the links that lead down.
        irreducible = np.flatnonzero(arcs_from_below == 1)
        # Follow the only downward link of each irreducible point.
        just_below = neighbour[first_link[2 * irreducible + 1]] // 2
        is_top_of_an_axis = np.isin(irreducible, just_below, invert=True, kind="table")
        axis_count = is_top_of_an_axis.sum()
        # In a grid, a point has at most one arc up and one arc down on each axis.
        if degrees.max() > axis_count or axis_count > _MOST_AXES:
            return None
        climb = compiled(_climb_axes)
        if climb is None:
            return None
        coordinates = np.zeros((self._size, axis_count), np.int32)
        coordinates[irreducible, _assign_axes(irreducible.tolist(), just_below.tolist())] = 1
        axis_of_link = np.zeros(len(neighbour), np.int8)
        steps_to_go = np.zeros(axis_count, np.int32)
        scratch = axis_of_link, steps_to_go

        def find(starts: Array, ends: Array, lengths: Array, links: Array) -> None:
            climb(self._graph, starts, ends, coordinates, scratch, lengths, links)

        return self._collect(find, pairs, room)

    def search(self, pairs: Array, effort: int, room: int) -> Walks:
        """Search for each pair's walk, and give up on a pair after following `effort` arcs.

        All the walks together get at most `room` steps. Without Numba, every walk is empty, because
        the sweep is quicker than this search is in plain Python.
        """
        search = compiled(_search_from_both_ends)
        seen, queue, came_from, came_by = np.zeros((4, 2 * self._size), np.int64)
        scratch = seen, queue, came_from, came_by
        pairs_per_call = 1 + _ARCS_PER_CALL // effort

        def find(starts: Array, ends: Array, lengths: Array, links: Array) -> None:
            if search is None:
                return
            stamp, used = 1, 0
            for first in range(0, len(starts), pairs_per_call):
                batch = slice(first, first + pairs_per_call)
                results = lengths[batch], links[used:]
                stamp = search(
                    self._graph, starts[batch], ends[batch], effort, scratch, stamp, *results
                )
                used += lengths[batch].sum()

        return self._collect(find, pairs, room)

    def _collect(self, find: WalkFinder, pairs: Array, room: int) -> Walks:
        """Give the pairs to `find` lowest first, and put its walks back in the pairs' own order."""
        starts, ends = self._rank[pairs.T]
        _, lowest_first = grouped(starts, self._size)
        found_lengths, links = np.zeros(len(pairs), np.int32), np.empty(room, np.int32)
        find(starts[lowest_first], ends[lowest_first], found_lengths, links)
        used_links = links[: found_lengths.sum()]
        # An arc's upward and downward links have places that differ by the number of arcs.
        arcs = self._place_of_link[used_links] % self._arc_count
        # The walk of pairs[i] is arcs[stops[i] - lengths[i] : stops[i]].
        stops, lengths = np.empty((2, len(pairs)), np.int64)
        stops[lowest_first] = found_lengths.cumsum()
        lengths[lowest_first] = found_lengths
        return Walks(lengths, arcs[spans(stops - lengths, stops)])


def _assign_axes(irreducible: list[int], just_below: list[int]) -> list[int]:
    """Return the number of the axis of each irreducible point. The points come lowest first.

    `just_below[i]` is the only point with an arc to `irreducible[i]`. If an axis so far ends at
    that point, `irreducible[i]` extends that axis. Otherwise it starts a new axis.
    """
    axis_ending_at: dict[int, int] = {}
    axes = []
    for point, below in zip(irreducible, just_below, strict=True):
        new_axis = len(axis_ending_at)
        axis = axis_ending_at.pop(below, new_axis)
        axis_ending_at[point] = axis
        axes.append(axis)
    return axes


def _climb_axes(
    graph: LinkGraph,
    starts: Array,
    ends: Array,
    coordinates: Array,
    scratch: tuple[Array, Array],
    lengths: Array,
    links: Array,
) -> None:
    """Walk from each start along any axis on which its end is still ahead.

    At first, `coordinates` has only a 1 for each irreducible point, on that point's axis.
    """
    first_link, neighbour = graph
    axis_of_link, steps_to_go = scratch
    axes = len(steps_to_go)

    # On each axis, a point is as far as the points just below it, plus its own 1 if it has one.
    for point in range(len(coordinates)):
        for axis in range(axes):
            furthest = 0
            for link in range(first_link[2 * point + 1], first_link[2 * point + 2]):
                furthest = max(furthest, coordinates[neighbour[link] // 2, axis])
            coordinates[point, axis] += furthest

    # A link's axis is the one on which its two points differ.
    for point in range(len(coordinates)):
        for link in range(first_link[2 * point], first_link[2 * point + 1]):
            for axis in range(axes):
                if coordinates[neighbour[link] // 2, axis] != coordinates[point, axis]:
                    axis_of_link[link] = axis

    used = 0
    for pair in range(len(lengths)):
        point = starts[pair]
        for axis in range(axes):
            steps_to_go[axis] = coordinates[ends[pair], axis] - coordinates[point, axis]
        link = first_link[2 * point]
        while link < first_link[2 * point + 1] and used < len(links):
            if steps_to_go[axis_of_link[link]] > 0:
                steps_to_go[axis_of_link[link]] -= 1
                links[used] = link
                used += 1
                lengths[pair] += 1
                point = neighbour[link] // 2
                link = first_link[2 * point]
            else:
                link += 1


def _search_from_both_ends(
    graph: LinkGraph,
    starts: Array,
    ends: Array,
    effort: int,
    scratch: tuple[Array, Array, Array, Array],
    stamp: int,
    lengths: Array,
    links: Array,
) -> int:
    """Search breadth first, up from each pair's start and down from its end, until they meet.

    The two sides share the array `queue`. The side that goes up has its even places, and the side
    that goes down has its odd places, so heads and tails advance by 2. A side's *head* is the place
    of the next node to expand, its *tail* is its next free place, and its *cost* is the number of
    links that it has followed. For each place, `came_from` is the place that it was reached from,
    and `came_by` is the link.

    seen[node] is `stamp` plus the node's place in the queue. Each pair gets a stamp above all
    earlier values, so `seen[node] < stamp` means that this pair's search has not reached the node,
    and `seen` never has to be cleared. Return the stamp for the next call.
    """
    first_link, neighbour = graph
    seen, queue, came_from, came_by = scratch
    used = 0
    for pair in range(len(starts)):
        start, end = 2 * int(starts[pair]), 2 * int(ends[pair]) + 1
        queue[0], queue[1] = start, end
        seen[start], seen[end] = stamp, stamp + 1
        up_head, up_tail, up_cost = 0, 2, 0
        down_head, down_tail, down_cost = 1, 3, 0
        meeting_point = -1
        while meeting_point < 0 and up_head < up_tail and down_head < down_tail:
            # Continue on the side that will then have followed fewer links.
            up_node, down_node = queue[up_head], queue[down_head]
            next_up_cost = up_cost + first_link[up_node + 1] - first_link[up_node]
            next_down_cost = down_cost + first_link[down_node + 1] - first_link[down_node]
            goes_up = next_up_cost <= next_down_cost
            if goes_up:
                node, head, tail = up_node, up_head, up_tail
                up_head, up_cost = head + 2, next_up_cost
            else:
                node, head, tail = down_node, down_head, down_tail
                down_head, down_cost = head + 2, next_down_cost
            if up_cost + down_cost > effort:
                break
            for link in range(first_link[node], first_link[node + 1]):
                reached = neighbour[link]
                # Nodes are numbered by height, so a walk cannot leave this range.
                if start <= reached <= end and seen[reached] < stamp:
                    seen[reached], queue[tail] = stamp + tail, reached
                    came_from[tail], came_by[tail] = head, link
                    tail += 2
                    other_node_of_the_point = reached ^ 1  # This swaps 2n and 2n + 1.
                    if seen[other_node_of_the_point] >= stamp:
                        meeting_point = reached // 2
                        break
            if goes_up:
                up_tail = tail
            else:
                down_tail = tail

        if meeting_point >= 0:
            for side in range(2):  # The side 0 went up, and the side 1 went down.
                # Follow this side from the meeting point back to the place 0 or 1, where it began.
                place, length = seen[2 * meeting_point + side] - stamp, 0
                while place > 1:
                    if used + length == len(links):  # There is no room for any more steps.
                        lengths[pair] = 0
                        return stamp + len(queue)
                    links[used + length] = came_by[place]
                    place = came_from[place]
                    length += 1
                if side == 0:  # The way up has been written backwards.
                    for i in range(length // 2):
                        left, right = used + i, used + length - 1 - i
                        links[left], links[right] = links[right], links[left]
                used += length
                lengths[pair] += length
        stamp += max(up_tail, down_tail)
    return stamp
