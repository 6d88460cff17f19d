"""Look for a walk up the arcs, from the lower point of each pair to its upper point.

Points are numbered by height here, so that a search stays within a small part of the memory. The
graph has two *nodes* for each point. The node 2n has a *link* for each arc that leads up from the
point n, and the node 2n + 1 has one for each arc that leads down from it. The links of a node are
first_link[node] up to first_link[node + 1], and each leads to the node neighbour[link].

The two loops at the end are in the part of Python that Numba compiles. Both write their walks one
after another into `links`, and each walk's number of steps into `lengths`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.flow.compiled import compiled
from nawrotzki.model.packed import Array, PackedOrder, grouped, spans

_MOST_AXES = 32  # A million points fill at most 20 axes, and each costs four bytes for each point.
_ARCS_PER_CALL = 20_000_000  # Compiled code follows so many before Python can see a signal again.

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
        self._size, self._rank, self._arcs = order.size, order.rank, len(order.lower)
        lower, upper = 2 * order.rank[order.lower], 2 * order.rank[order.upper]
        first_link, self._place_of_link = grouped(np.append(lower, upper + 1), 2 * order.size)
        neighbour = np.append(upper, lower + 1)[self._place_of_link]
        self._graph: LinkGraph = first_link.astype(np.int32), neighbour

    def along_axes(self, pairs: Array, room: int) -> Walks | None:
        """Find the walks without searching. Return None unless the order may be a kind of grid.

        In a grid, and in any distributive lattice, a point is known by the irreducible points below
        it. Those are the points with just one arc from below. They form chains, the *axes*, and
        each arc is one step along one axis. All the walks together get at most `room` steps.
        """
        first_link, neighbour = self._graph
        degrees = np.diff(first_link)
        irreducible = np.flatnonzero(degrees[1::2] == 1)
        just_below = neighbour[first_link[2 * irreducible + 1]] // 2
        is_top_of_an_axis = np.isin(irreducible, just_below, invert=True, kind="table")
        axes = is_top_of_an_axis.sum()
        if not degrees.max() <= axes <= _MOST_AXES:
            return None
        climb = compiled(_climb_axes)
        if climb is None:
            return None
        coordinates = np.zeros((self._size, axes), np.int32)
        coordinates[irreducible, _assign_axes(irreducible.tolist(), just_below.tolist())] = 1
        scratch = np.zeros(len(neighbour), np.int8), np.zeros(axes, np.int32)

        def find(starts: Array, ends: Array, lengths: Array, links: Array) -> None:
            climb(self._graph, starts, ends, coordinates, scratch, lengths, links)

        return self._collect(find, pairs, room)

    def search(self, pairs: Array, effort: int, room: int) -> Walks:
        """Search for each pair's walk, and give up on a pair after following `effort` arcs.

        All the walks together get at most `room` steps. Without Numba, every walk is empty, because
        the sweep is quicker than this search is in plain Python.
        """
        search = compiled(_search_from_both_ends)
        scratch = tuple(np.zeros((4, 2 * self._size), np.int64))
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
        arcs = self._place_of_link[links[: found_lengths.sum()]] % self._arcs
        stops, lengths = np.empty((2, len(pairs)), np.int64)
        stops[lowest_first], lengths[lowest_first] = found_lengths.cumsum(), found_lengths
        return Walks(lengths, arcs[spans(stops - lengths, stops)])


def _assign_axes(irreducible: list[int], just_below: list[int]) -> list[int]:
    """Give each point the axis that ends just below it, or else a new axis."""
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
    """For each pair, search up from its start and down from its end until the two sides meet.

    The two sides share one queue. The side that goes up has its even places, and the side that goes
    down has its odd places. For each place, `came_from` is the place that it was reached from, and
    `came_by` is the link. seen[node] is `stamp` plus the node's place. Each pair gets a stamp above
    all earlier values, so `seen` never has to be cleared. Return the stamp for the next call.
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
                    other_node_of_the_point = reached ^ 1
                    if seen[other_node_of_the_point] >= stamp:
                        meeting_point = reached // 2
                        break
            if goes_up:
                up_tail = tail
            else:
                down_tail = tail

        if meeting_point >= 0:
            for side in range(2):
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
