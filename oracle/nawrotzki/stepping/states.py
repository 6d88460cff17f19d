"""α, S and (12) at one matrix: from the reference on a small order, else from certified flows.

Those are imported late, because they load the solver, which a small order can spare.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points

_SMALL = 8  # points. The reference lists every upward closed set.
_TRIED = 1_000_000  # pairs of a large order, in one search of S


@dataclass(frozen=True)
class State:
    """A matrix and ν, in integers over one unit."""

    order: FiniteOrder
    nu: Measure
    matrix: Matrix

    @property
    def small(self) -> bool:
        return self.order.size <= _SMALL

    def excess(self, n: int) -> Mass:
        return self.matrix.column_sums[n] - self.nu[n]

    def gap(self, R: Points) -> Mass:
        return self.matrix.column_sums.of(R) - self.nu.of(R)

    def alpha(self, n: int, m: int) -> Mass:
        if not self.excess(n) > 0 > self.excess(m):
            return 0
        if self.small:
            return paper.alpha(self.order, self.nu, self.matrix, n, m)
        from nawrotzki.engines.certified import alpha

        return alpha(self.order, self.nu, self.matrix.column_sums, n, m)

    def least_slack(self, n: int, m: int) -> Points | None:
        """A set in 𝓡(n, m) that attains the infimum. None unless n ≺ m."""
        if not self.small:
            from nawrotzki.engines.certified import terms

            return terms(self.order, self.nu, self.matrix.column_sums, n, m).minimiser or None
        family = paper.R_nm(self.order, n, m) if self.order.less(n, m) else []
        return min(family, key=lambda R: (-self.gap(R), len(R)), default=None)

    def worst_set(self) -> Points:
        """An upward closed set of largest gap."""
        if self.small:
            return min(self.order.upsets, key=lambda R: (-self.gap(R), len(R)))
        from nawrotzki.engines.certified import heaviest

        return heaviest(self.order, list(map(self.excess, self.order.points)))

    def in_S(self, pairs: Iterable[Pair], above: Mass) -> Iterator[tuple[Pair, Mass]]:
        """The pairs whose α is above a bound, with it. On a large order, only the first."""
        if self.small:
            yield from ((pair, x) for pair in pairs if (x := self.alpha(*pair)) > above)
            return
        from nawrotzki.engines.certified import alphas

        tried, columns = list(islice(pairs, _TRIED)), self.matrix.column_sums
        if tried and min(columns) >= 0 and sum(columns) == sum(self.nu):
            # One run along all of them takes far less than a flow for each.
            moves = zip(tried, alphas(self.order, columns, self.nu, tried), strict=True)
            candidates = (pair for pair, moved in moves if moved > above)
        else:
            unrelated = set(self.order.unrelated(tried))
            candidates = (pair for pair in tried if pair not in unrelated)
        yield from islice(((p, x) for p in candidates if (x := self.alpha(*p)) > above), 1)

    def ends(self, above: Mass) -> tuple[list[int], list[int]]:
        """The points with an excess above a bound, and those with such a deficit."""
        points = self.order.points
        givers, takers = ([n for n in points if x * self.excess(n) > above] for x in (1, -1))
        return givers, takers

    def outside_S(self, later: "State", above: Mass) -> Iterator[Pair]:
        """Pairs that are not in S here, and may be in the later matrix's.

        On a large order they are those with a new excess or deficit, and those that cross the
        tight set which gained the most slack.
        """
        givers, takers = later.ends(above)
        if self.small:
            yield from (pair for pair in product(givers, takers) if not self.alpha(*pair))
            return
        from nawrotzki.engines.certified import heaviest

        yield from product([n for n in givers if self.excess(n) <= 0], takers)
        yield from product(givers, [m for m in takers if self.excess(m) >= 0])
        change = [self.excess(n) - later.excess(n) for n in self.order.points]
        weight = sum(max(x, -x) for x in change) + 1
        R = heaviest(self.order, [weight * self.excess(n) + x for n, x in enumerate(change)])
        if self.gap(R) >= 0:
            yield from product([n for n in givers if n not in R], [m for m in takers if m in R])
