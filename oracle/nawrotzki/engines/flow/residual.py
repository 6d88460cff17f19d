"""Find α without listing sets, in the residual graph of a flow that carries the columns to ν.

The slack of an upward closed set is the flow that enters it. So the infimum over 𝓡(n, m) is the
maximum flow from m to n along residual arcs: up any generating pair, or back down a flow.
Pushing α that way leaves a flow that is right for the next step.
"""

from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from nawrotzki.engines.flow.maxflow import Flow
from nawrotzki_contracts import FiniteOrder, Pair

Arcs = list[list[int]]
Levels = list[set[int]]  # the points at distance 0, 1, 2, ... from one end of a search


class Residual:
    """The state between two steps.

    A failed search ends on a tight set, whose border no mass can ever cross. The points are
    split there into parts, and the arcs between parts are dropped.
    """

    def __init__(self, order: FiniteOrder, balance: list[int], flow: Flow) -> None:
        self.balance = list(balance)
        self.moved: dict[Pair, int] = {}
        self.part = [0] * order.size
        self.parts = 1
        # For vectorised searches: ±(part + 1) at an excess or a deficit, and 0 once settled.
        self.signed_part = np.array([(x > 0) - (x < 0) for x in balance], np.int32)
        # Sets compare by identity first, so each point is one `int` object everywhere.
        same = list(order.points)
        self.leaving: Arcs = [[same[m] for m in uppers] for uppers in order.successors]
        self.entering: Arcs = [[] for _ in same]
        for lower, uppers in zip(same, self.leaving, strict=True):
            for upper in uppers:
                self.entering[upper].append(lower)
        self.inflow: list[dict[int, int]] = [{} for _ in same]
        for lower, upper, amount in flow:
            self._raise(same[lower], same[upper], amount)

    def step(self, n: int, m: int) -> None:
        """Apply Φ at a pair n ≺ m."""
        rest = wanted = min(self.balance[n], -self.balance[m])
        while rest > 0 and self.part[n] == self.part[m]:
            for path in self._shortest_paths(m, n):
                rest -= self._push(path, rest)
                if not rest:
                    break
        if alpha := wanted - rest:
            self.moved[n, m] = alpha
            for point, change in ((n, -alpha), (m, alpha)):
                self.balance[point] += change
                if not self.balance[point]:
                    self.signed_part[point] = 0

    def _shortest_paths(self, start: int, end: int) -> Iterator[list[int]]:
        """Paths from one search, each still open when it is given. None means a tight set."""
        ahead, behind = [{start}], [{end}]
        sides = (ahead, {start}, self.leaving, behind), (behind, {end}, self.entering, ahead)
        while True:
            # Growing the side with the smaller front keeps both successes and failures cheap.
            levels, seen, arcs, opposite = sides[len(ahead[-1]) > len(behind[-1])]
            front = set(chain.from_iterable(map(arcs.__getitem__, levels[-1])))
            if meeting := front & opposite[-1]:
                break
            front = front - seen
            if not front:
                self._split(seen)
                return
            seen |= front
            levels.append(front)
        opposite.pop()
        for middle in meeting:
            while (first := _descent(middle, ahead, self.entering)) and (
                second := _descent(middle, behind, self.leaving)
            ):
                yield first[::-1] + second[1:]

    def _push(self, path: list[int], most: int) -> int:
        inflow = self.inflow
        amount = min(most, min([inflow[a].get(b, most) for a, b in pairwise(path)]))
        for a, b in pairwise(path):
            if b not in inflow[a]:
                self._raise(a, b, amount)
            elif inflow[a][b] > amount:
                inflow[a][b] -= amount
            else:
                del inflow[a][b]
                self.leaving[a].remove(b)
                self.entering[b].remove(a)
        return amount

    def _raise(self, lower: int, upper: int, amount: int) -> None:
        if lower in self.inflow[upper]:
            self.inflow[upper][lower] += amount
        else:
            self.inflow[upper][lower] = amount
            self.leaving[upper].append(lower)
            self.entering[lower].append(upper)

    def _split(self, points: set[int]) -> None:
        for point in points:
            self.part[point] = self.parts
            for ours, theirs in ((self.leaving, self.entering), (self.entering, self.leaving)):
                if not points.issuperset(ours[point]):
                    for other in set(ours[point]) - points:
                        theirs[other].remove(point)
                    ours[point] = [other for other in ours[point] if other in points]
        self.parts += 1
        members = list(points)
        self.signed_part[members] = np.sign(self.signed_part[members]) * self.parts


def _descent(middle: int, levels: Levels, arcs: Arcs) -> list[int]:
    """A path from `middle` through the levels to their origin. Dead ends leave the levels."""
    path = [middle]
    depth = len(levels)
    while depth:
        if options := levels[depth - 1].intersection(arcs[path[-1]]):
            path.append(options.pop())
            depth -= 1
        elif len(path) == 1:
            return []
        else:
            levels[depth].remove(path.pop())
            depth += 1
    return path
