"""Problems of two levels, givers below takers, and how each shape but the chain holds one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Self

from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.shapes import bipartite
from nawrotzki_contracts import Pair

Way = int | list[int]


@dataclass(frozen=True)
class Levels:
    """Each side counts from 0.

    A giver's takers are consecutive, and start and end no earlier than those of the giver before.
    Points in no pair come last. Such an order can be drawn in the plane.
    """

    pairs: list[Pair]
    supply: list[int]
    demand: list[int]

    @classmethod
    def carrying(cls, plan: Iterable[tuple[int, int, int]]) -> Self:
        """From (giver, taker, mass). On a forest, this is the only coupling."""
        moves = list(plan)
        supply, demand = ([0] * (max(move[side] for move in moves) + 1) for side in (0, 1))
        for n, m, mass in moves:
            supply[n] += mass
            demand[m] += mass
        return cls([(n, m) for n, m, _ in moves], supply, demand)

    def mirrored(self) -> "Levels":
        return Levels([(m, n) for n, m in self.pairs], self.demand, self.supply)

    def overdrawn(self) -> "Levels":
        """The last giver gets half a count too much, which a new taker in no pair asks for.

        Where each pair carries mass, only all the givers connected to it break Hall's condition.
        """
        supply, demand = ([2 * mass for mass in side] for side in (self.supply, self.demand))
        supply[-1] += 1
        return Levels(self.pairs, supply, [*demand, 1])

    def padded(self, size: int) -> "Levels":
        spare = size - len(self.supply) - len(self.demand)
        return replace(self, demand=self.demand + [0] * spare)

    def numbered(self, shape: str, rng: Random, givers: Way = 0, takers: Way = 0) -> Instance:
        """A side's numbers ascend for 1, descend for −1, are shuffled for 0, or follow a list.

        The sides are merged at random. The pairs follow the numbers, unless both are shuffled.
        """
        plain, left = bipartite(self.pairs, self.supply, self.demand), len(self.supply)
        sides = _in_turn(range(left), givers, rng), _in_turn(range(left, plain.size), takers, rng)
        turns = [0] * left + [1] * len(self.demand)
        if shape != "bipartite":
            rng.shuffle(turns)
            places = self._places() if shape == "grid" else None
            plain = replace(plain, left=None, coordinates=places)
        waiting = list(map(iter, sides))
        instance = plain.renumbered([next(waiting[turn]) for turn in turns])
        pairs = sorted(instance.pairs)
        if not (givers or takers):
            rng.shuffle(pairs)
        return replace(instance, pairs=tuple(pairs))

    def _places(self) -> tuple[tuple[int, ...], ...]:
        """The takers lie on a falling diagonal, and each giver in the corner below its own."""
        count, step = len(self.demand), len(self.supply) + 1
        spans: list[list[int]] = [[] for _ in self.supply]
        for n, m in self.pairs:
            spans[n].append(m)
        corners: list[Sequence[int]] = [
            (min(span, default=count) * step + n, -max(span, default=count - 1) * step - n - 1)
            for n, span in enumerate(spans)
        ]
        return ranked(corners + [((m + 1) * step - 1, -m * step) for m in range(count)])


def _in_turn(points: range, way: Way, rng: Random) -> list[int]:
    if isinstance(way, list):
        return [points[n] for n in way]
    return list(points[::way]) if way else rng.sample(points, len(points))
