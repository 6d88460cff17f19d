"""The solver. Only the two decorators were added for the contracts."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from fractions import Fraction
from itertools import combinations, permutations

import nawrotzki as nz

Masses = Mapping[Hashable, Fraction]
Table = dict[tuple[Hashable, Hashable], Fraction]
Log = list[tuple[Hashable, Hashable, Fraction]]


class Solver:
    """Nawrotzki's algorithm for a small order. `table[a, b]` is the mass that went from a to b."""

    def __init__(self, order: nz.Order, mu: Masses, nu: Masses) -> None:
        self.order, self.mu, self.nu = order, mu, nu
        self.table: Table = defaultdict(Fraction)
        self.table.update({(point, point): mu[point] for point in order.points})
        self.log: Log = []
        self.upsets = upward_closed_sets(order)

    def slack(self, points: set[Hashable]) -> Fraction:
        """Return how much more mass these points should hold than they hold now."""
        held = sum(mass for (_, target), mass in self.table.items() if target in points)
        return sum((self.nu[point] for point in points), Fraction(0)) - held

    def infimum(self, source: Hashable, target: Hashable) -> Fraction:
        """Return the most that can move without overfilling an upward closed set."""
        entered = [upset for upset in self.upsets if target in upset and source not in upset]
        return min(self.slack(upset) for upset in entered)

    @nz.checked_step(
        given=lambda self, source, target: (self.order, self.nu, self.table, source, target)
    )
    def advance(self, source: Hashable, target: Hashable) -> None:
        """Move as much mass from `source` to `target` as is safe."""
        if source == target or not self.order.leq(source, target):
            return
        excess, deficit = -self.slack({source}), self.slack({target})
        amount = min(excess, deficit, self.infimum(source, target))
        if amount > 0:
            self.table[source, source] -= amount
            self.table[source, target] += amount
            self.log.append((source, target, amount))

    @nz.checked(given=lambda self: (self.order, self.mu, self.nu), answer=lambda result: result[0])
    def solve(self) -> tuple[Table | set[Hashable], Log]:
        """Return a coupling, or an upward closed set that is overfull, together with the log."""
        fullest = min(self.upsets, key=self.slack)
        if self.slack(fullest) < 0:
            return fullest, self.log
        for source, target in permutations(self.order.points, 2):
            if self.slack({source}) < 0 < self.slack({target}):
                self.advance(source, target)
        return dict(self.table), self.log


def upward_closed_sets(order: nz.Order) -> list[set[Hashable]]:
    """List every upward closed set. There may be exponentially many."""
    pairs, sizes = order.pairs, range(len(order) + 1)
    subsets = [set(points) for size in sizes for points in combinations(order.points, size)]
    return [
        subset
        for subset in subsets
        if all(upper in subset for lower, upper in pairs if lower in subset)
    ]
