"""Find α without listing sets, in the residual graph of a flow that carries the columns to ν.

The slack of an upward closed set is the flow that enters it. So the infimum over 𝓡(n, m) is the
maximum flow from m to n in the residual graph, in which mass may go up along any arc, or back down
as far as an arc carries flow. Pushing α that way leaves a flow that is right for the next step.
"""

from collections.abc import MutableSequence, Sequence
from typing import NamedTuple, cast

import numpy as np

from nawrotzki.engines.flow import searches
from nawrotzki.engines.flow.compiled import Loop, compiled
from nawrotzki.engines.flow.searches import CAN_COME, CAN_GO
from nawrotzki.model.packed import Array, grouped
from nawrotzki_contracts import Pair

_TRIAL = 30_000  # After the searches have visited so many points, compiling them is considered.
_WORTHWHILE = 600_000  # They are compiled if they are expected to visit so many more.
_NEVER = 2**63
# Python reads lists faster than arrays, but they take ten times the memory. So only a graph of
# fewer arcs than this is held as lists.
_LISTED = 200_000

_BOTH_WAYS = CAN_GO | CAN_COME


class _Split(NamedTuple):
    """A new part was split off an old one. It is either the old part's top or its bottom."""

    old_part: int
    is_top: bool


class Residual:
    """The state of a run between two steps: the balances, and a complete flow for them.

    A search that fails ends on a tight set, whose border no mass can ever cross. The points are
    split there into *parts*, and the links between parts are closed. `searches.py` explains links.
    """

    def __init__(self, balance: list[int], lower: Array, upper: Array, amounts: Array) -> None:
        """Start from a complete flow, in which amounts[i] goes from lower[i] to upper[i]."""
        size = len(balance)
        self.balance = list(balance)
        self.moved: dict[Pair, int] = {}  # α at each pair where a step has moved mass
        self.parts = 1
        self._part_of = [0] * size
        self._splits: list[_Split] = []  # The split at place i made the part i + 1.
        # This is part + 1 at a giver, its negative at a taker, and 0 at a settled point. With it,
        # NumPy finds all the partners of a point at once.
        self.signed_part = np.array([(mass > 0) - (mass < 0) for mass in balance], np.int32)

        self._build_graph(lower, upper, amounts)
        self._marks: list[list[int]] | Array = [[0] * size for _ in range(2)]
        self._buffers: list[list[int]] | Array = [[0] * size for _ in range(3)]
        self._search: Loop = searches.search
        self._trace_path: Loop = searches.trace_path
        self._stamp = 0

        self._visits = 0
        self._consider_compiling_at = _TRIAL
        self._expected_moves = int(np.count_nonzero(self.signed_part))

    def _build_graph(self, lower: Array, upper: Array, amounts: Array) -> None:
        arcs = len(lower)
        # Before they are sorted by their starts, the links that lead up come first, and then those
        # that lead down. So a link and its twin are `arcs` places apart.
        first_link, unsorted_place = grouped(np.append(lower, upper), len(self.balance))
        link_at = np.empty_like(unsorted_place)
        link_at[unsorted_place] = np.arange(2 * arcs)
        neighbour = np.append(upper, lower)[unsorted_place]
        twin = link_at[unsorted_place - arcs]  # A negative index counts from the end.
        carries_flow = amounts != 0
        status_up = np.where(carries_flow, _BOTH_WAYS, CAN_GO)
        status_down = np.where(carries_flow, _BOTH_WAYS, CAN_COME)
        status = np.append(status_up, status_down)[unsorted_place]

        arrays = first_link, neighbour, twin, status
        graph = tuple(array.tolist() if arcs < _LISTED else array.data for array in arrays)
        self._graph: tuple[Sequence[int] | Array, ...] = graph
        self._twin = graph[2]
        self._status = cast("MutableSequence[int]", graph[3])
        # This is what each link can still take. No push can use up a link that leads upwards.
        endless = np.array([2 * sum(map(abs, self.balance)) + 1], object).repeat(arcs)
        self._capacity: list[int] = np.append(endless, amounts)[unsorted_place].tolist()

    def step(self, n: int, m: int) -> None:
        """Apply Φ at a pair n ≺ m."""
        most = min(self.balance[n], -self.balance[m])
        alpha = 0
        while alpha < most and self._part_of[n] == self._part_of[m]:
            alpha += self._push_along_shortest_paths(m, n, most - alpha)
        if alpha == 0:
            return
        self.moved[n, m] = alpha
        for point, change in ((n, -alpha), (m, alpha)):
            self.balance[point] += change
            if self.balance[point] == 0:
                self.signed_part[point] = 0

    def _push_along_shortest_paths(self, start: int, end: int, most: int) -> int:
        """Push up to `most`, and return how much went. If there is no path, split the part."""
        if self._visits >= self._consider_compiling_at:
            self._consider_compiling()
        self._stamp += len(self.balance) + 2  # This is above every mark of the last search.
        graph, marks, buffers, stamp = self._graph, self._marks, self._buffers, self._stamp
        have_met, found, visits = self._search(graph, marks, buffers, start, end, stamp)
        self._visits += visits
        if not have_met:
            self._split_off(list(map(int, buffers[searches.FOUND][:found])), start)
            return 0
        pushed = 0
        while found and pushed < most:
            length, found = self._trace_path(graph, marks, buffers, found, stamp)
            if length:
                path = buffers[searches.PATH][:length]
                links = path if isinstance(path, list) else path.tolist()
                pushed += self._push(links, most - pushed)
        return pushed

    def _push(self, path: list[int], most: int) -> int:
        """Push as much as the path can take, up to `most`, and return that amount."""
        capacity, twin_of, status = self._capacity, self._twin, self._status
        amount = min(most, *map(capacity.__getitem__, path))
        for link in path:
            twin = twin_of[link]
            if not capacity[twin]:
                status[link] = status[twin] = _BOTH_WAYS
            capacity[twin] += amount
            capacity[link] -= amount
            if not capacity[link]:
                status[link], status[twin] = CAN_COME, CAN_GO
        return amount

    def _split_off(self, points: list[int], start: int) -> None:
        """Make the points of a stuck side a new part. The side of the search's start is the top."""
        old_part, new_part = self._part_of[start], self.parts
        self.parts += 1
        for point in points:
            self._part_of[point] = new_part
        self._splits.append(_Split(old_part, is_top=self._part_of[start] == new_part))
        self.signed_part[points] = np.sign(self.signed_part[points]) * (new_part + 1)

    def certificate(self, ascending: Sequence[int]) -> list[int]:
        """Return the linear extension that `check_certificate` needs for this run.

        Each split put a top above a bottom, and so the parts form a line. Within a part, the points
        keep their order in `ascending`.
        """
        # Each part gets a stretch of the line, with room for all that was later split from it.
        room = [1] * self.parts
        for new_part, split in reversed(list(enumerate(self._splits, 1))):
            room[split.old_part] += room[new_part]
        low, high = [0], [self.parts]
        for new_part, (old_part, is_top) in enumerate(self._splits, 1):
            if is_top:
                high[old_part] -= room[new_part]
                low.append(high[old_part])
            else:
                low.append(low[old_part])
                low[old_part] += room[new_part]
            high.append(low[new_part] + room[new_part])
        return sorted(ascending, key=lambda point: low[self._part_of[point]])

    def _consider_compiling(self) -> None:
        """Change to the compiled searches, if the rest of the run looks long enough."""
        moves = len(self.moved)
        visits_to_come = self._visits * (self._expected_moves - moves) // (moves + 1)
        if visits_to_come < _WORTHWHILE:
            self._consider_compiling_at = 2 * self._visits
            return
        self._consider_compiling_at = _NEVER
        search, trace_path = compiled(searches.search), compiled(searches.trace_path)
        if search is None or trace_path is None:
            return
        first_link, neighbour, twin = (np.array(part, np.uint32) for part in self._graph[:3])
        status = np.array(self._graph[3], np.uint8)
        self._graph = first_link, neighbour, twin, status
        self._status = cast("MutableSequence[int]", status.data)
        self._marks, self._buffers = np.array(self._marks), np.array(self._buffers, np.uint32)
        self._search, self._trace_path = search, trace_path
