"""Find α without listing sets, in the residual graph of a flow that carries the columns to ν.

The slack of an upward closed set is the flow that enters it. So the infimum over 𝓡(n, m) is the
maximum flow from m to n along residual arcs: up any generating pair, or back down a flow.
Pushing α that way leaves a flow that is right for the next step.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nawrotzki.engines.flow import searches
from nawrotzki.engines.flow.compiled import Loop, compiled
from nawrotzki.model.packed import Array, grouped
from nawrotzki_contracts import Pair

# The searches are compiled once they have visited _TRIAL points, if _WORTHWHILE more are expected.
_TRIAL, _WORTHWHILE = 30_000, 600_000
_LISTED = 200_000


class Residual:
    """The state between two steps, in which amounts[i] flows from lower[i] to upper[i].

    A failed search ends on a tight set, whose border no mass can ever cross. The points are
    split there into parts, and the links between parts are closed. With each part's two halves
    in its place, the lower one first, they line up as the certificate needs.
    """

    def __init__(self, balance: list[int], lower: Array, upper: Array, amounts: Array) -> None:
        size, arcs = len(balance), len(lower)
        self.balance = list(balance)
        self.moved: dict[Pair, int] = {}
        self.part = [0] * size
        self.parts = 1
        self._splits: list[tuple[int, bool]] = []  # the part that was split, and if its top went
        # For vectorised searches: ±(part + 1) at an excess or a deficit, and 0 once settled.
        self.signed_part = np.array([(x > 0) - (x < 0) for x in balance], np.int32)
        first, places = grouped(np.append(lower, upper), size)
        links = np.empty_like(places)
        links[places] = np.arange(2 * arcs)
        carries = amounts != 0
        opened = np.append(1 + 2 * carries, 2 + carries)[places]
        graph = first, np.append(upper, lower)[places], links[places - arcs], opened
        # Python reads lists faster than arrays, but they take ten times the memory.
        self._graph: Any = tuple(x.tolist() if arcs < _LISTED else x.data for x in graph)
        self._twins: Sequence[int] = self._graph[2]
        self._opened: Any = self._graph[3]
        # What each link can still take. No push can use up the room of one that leads upwards.
        endless = np.array([2 * sum(map(abs, balance)) + 1], object).repeat(arcs)
        self._room: list[int] = np.append(endless, amounts)[places].tolist()
        self._marks: Any = [[0] * size for _ in range(2)]
        self._queues: Any = [[0] * size for _ in range(3)]
        self._search: Loop = searches.search
        self._descend: Loop = searches.descend
        self._stamp = self._visits = 0
        self._unsettled, self._next_review = int(np.count_nonzero(self.signed_part)), _TRIAL

    def step(self, n: int, m: int) -> None:
        """Apply Φ at a pair n ≺ m."""
        rest = wanted = min(self.balance[n], -self.balance[m])
        while rest > 0 and self.part[n] == self.part[m]:
            if self._visits >= self._next_review:
                self._review()
            self._stamp += len(self.part) + 2
            state = self._graph, self._marks, self._queues
            met, visits = self._search(*state, m, n, self._stamp)
            self._visits += visits
            if met < 0:
                self._split(list(map(int, self._queues[2][:-met])), m)
            while rest and met > 0:
                length, met = self._descend(*state, met, self._stamp)
                if length:
                    path = self._queues[0][:length]
                    rest -= self._push(path if isinstance(path, list) else path.tolist(), rest)
        if alpha := wanted - rest:
            self.moved[n, m] = alpha
            for point, change in ((n, -alpha), (m, alpha)):
                self.balance[point] += change
                if not self.balance[point]:
                    self.signed_part[point] = 0

    def line(self, ascending: Sequence[int]) -> list[int]:
        """The points by their parts, and within each as in `ascending`."""
        sizes = [1] * self.parts  # of each part, with all that were split from it later
        for new, (old, _) in reversed(list(enumerate(self._splits, 1))):
            sizes[old] += sizes[new]
        low, high = [0], [self.parts]
        for new, (old, top) in enumerate(self._splits, 1):
            if top:
                high[old] -= sizes[new]
                low.append(high[old])
            else:
                low.append(low[old])
                low[old] += sizes[new]
            high.append(low[new] + sizes[new])
        return sorted(ascending, key=lambda n: low[self.part[n]])

    def _push(self, path: list[int], most: int) -> int:
        room, twins, opened = self._room, self._twins, self._opened
        amount = min(most, *map(room.__getitem__, path))
        for link in path:
            twin = twins[link]
            if not room[twin]:
                opened[link] = opened[twin] = 3
            room[twin] += amount
            room[link] -= amount
            if not room[link]:
                opened[link], opened[twin] = 2, 1
        return amount

    def _split(self, points: list[int], m: int) -> None:
        old = self.part[m]
        for point in points:
            self.part[point] = self.parts
        self._splits.append((old, self.part[m] != old))
        self.parts += 1
        self.signed_part[points] = np.sign(self.signed_part[points]) * self.parts

    def _review(self) -> None:
        """Change to the compiled searches, if the rest of the run looks long enough."""
        self._next_review = 2 * self._visits
        steps = len(self.moved)
        if self._visits * (self._unsettled - steps) < _WORTHWHILE * (steps + 1):
            return
        self._next_review = 2**63
        if (search := compiled(searches.search)) and (descend := compiled(searches.descend)):
            kinds = np.uint32, np.uint32, np.uint32, np.uint8
            self._graph = tuple(map(np.array, self._graph, kinds))
            self._opened = self._graph[3].data
            self._marks, self._queues = np.array(self._marks), np.array(self._queues, np.uint32)
            self._search, self._descend = search, descend
