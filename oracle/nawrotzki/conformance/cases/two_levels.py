"""Problems with two levels, givers below takers, which fit into every shape but the chain."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Self

from nawrotzki.conformance.cases.instances import Coordinates, Instance, ranked
from nawrotzki.conformance.cases.random_instances import Numbering
from nawrotzki.conformance.cases.shapes import Shape, bipartite
from nawrotzki_contracts import Pair

# The order in which the points of one level get their numbers. A list names the points in turn.
LevelNumbering = Numbering | list[int]


@dataclass(frozen=True)
class TwoLevels:
    """Givers with their supply, takers with their demand, and pairs (giver, taker).

    Each level counts its points from 0. The takers of a giver are consecutive, and they start and
    end no earlier than those of the giver before. Points in no pair come last. These rules make
    sure that the order can be drawn in the plane.
    """

    pairs: list[Pair]
    supply: list[int]
    demand: list[int]

    @classmethod
    def from_moves(cls, moves: Iterable[tuple[int, int, int]]) -> Self:
        """Make the problem that the (giver, taker, mass) solve. On a forest, nothing else does."""
        listed = list(moves)
        supply = [0] * (1 + max(giver for giver, _, _ in listed))
        demand = [0] * (1 + max(taker for _, taker, _ in listed))
        for giver, taker, mass in listed:
            supply[giver] += mass
            demand[taker] += mass
        return cls([(giver, taker) for giver, taker, _ in listed], supply, demand)

    def mirrored(self) -> "TwoLevels":
        """Swap the givers and the takers."""
        return TwoLevels([(m, n) for n, m in self.pairs], self.demand, self.supply)

    def barely_not_dominated(self) -> "TwoLevels":
        """Give the last giver half a count too much, which a new taker in no pair asks for.

        If each pair carries mass, Hall's condition then fails only for the set of all the givers
        that are connected to the last one.
        """
        supply = [2 * mass for mass in self.supply]
        demand = [2 * mass for mass in self.demand]
        supply[-1] += 1
        return TwoLevels(self.pairs, supply, [*demand, 1])

    def padded(self, size: int) -> "TwoLevels":
        """Add takers with no demand until there are `size` points."""
        spare = size - len(self.supply) - len(self.demand)
        return replace(self, demand=self.demand + [0] * spare)

    def instance(
        self,
        shape: Shape,
        rng: Random,
        givers: LevelNumbering = "shuffled",
        takers: LevelNumbering = "shuffled",
    ) -> Instance:
        """Number the points, and make an instance of the shape.

        Unless the shape is bipartite, the two levels are merged at random. The pairs are sorted,
        unless both levels are shuffled.
        """
        instance = bipartite(self.pairs, self.supply, self.demand)
        left = len(self.supply)
        next_givers = iter(_in_turn(range(left), givers, rng))
        next_takers = iter(_in_turn(range(left, instance.size), takers, rng))
        turns = [next_givers] * left + [next_takers] * len(self.demand)
        if shape != "bipartite":
            rng.shuffle(turns)
            coordinates = self._coordinates() if shape == "grid" else None
            instance = replace(instance, left=None, coordinates=coordinates)
        instance = instance.renumbered([next(level) for level in turns])
        pairs = sorted(instance.pairs)
        if givers == takers == "shuffled":
            rng.shuffle(pairs)
        return replace(instance, pairs=tuple(pairs))

    def _coordinates(self) -> Coordinates:
        """Put the takers on a falling diagonal, and each giver in the corner below its takers."""
        takers = len(self.demand)
        spacing = len(self.supply) + 1  # Between two takers, there is a line for each giver.
        takers_of: list[list[int]] = [[] for _ in self.supply]
        for giver, taker in self.pairs:
            takers_of[giver].append(taker)
        places: list[Sequence[int]] = []
        for giver, own in enumerate(takers_of):
            first, last = min(own, default=takers), max(own, default=takers - 1)
            places.append((first * spacing + giver, -last * spacing - giver - 1))
        for taker in range(takers):
            places.append(((taker + 1) * spacing - 1, -taker * spacing))
        return ranked(places)


def _in_turn(points: range, numbering: LevelNumbering, rng: Random) -> list[int]:
    if isinstance(numbering, list):
        return [points[n] for n in numbering]
    if numbering == "shuffled":
        return rng.sample(points, len(points))
    return sorted(points, reverse=numbering == "descending")
