"""Random values on one order, from which `kinds` and `generators` build the inputs of a claim.

Every choice is drawn through Hypothesis, so that it can shrink a case that fails.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise
from typing import TypeVar

from hypothesis import strategies as st

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Point, Points, dominated
from nawrotzki_proofs.language.values import Kernel, Map
from nawrotzki_proofs.orders import all_pairs
from nawrotzki_reference import strict_pairs

T = TypeVar("T")

# Factors that take a small integer far from the unit, in both directions.
_FACTORS: Sequence[Mass] = [1, Fraction(1, 7), 100, 2**64 + 1, Fraction(1, 2**64 + 1)]


@lru_cache(maxsize=1024)
def _integers(least: int, most: int) -> st.SearchStrategy[int]:
    """Keep the strategies, because making one costs half as much as drawing from it."""
    return st.integers(least, most)


class Chooser:
    """Plain random choices. Each shrinks towards its first option, or towards False."""

    def __init__(self, draw: st.DrawFn) -> None:
        self.draw = draw

    def integer(self, least: int, most: int) -> int:
        return self.draw(_integers(least, most))

    def one_of(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def one_in(self, count: int) -> bool:
        """Return True about once in `count` calls."""
        return self.integer(1, count) == count

    def shuffled(self, items: Iterable[T]) -> list[T]:
        return list(self.draw(st.permutations(list(items))))

    def parts(self, total: int, count: int) -> list[int]:
        """Split a nonnegative integer into `count` nonnegative parts."""
        cuts = sorted(self.integer(0, total) for _ in range(count - 1))
        return [high - low for low, high in pairwise([0, *cuts, total])]

    def covering_sequence(self, order: FiniteOrder) -> list[Pair]:
        """Draw a sequence that holds every pair n ≺ m, and up to three arbitrary pairs."""
        extra = [self.one_of(all_pairs(order)) for _ in range(self.integer(0, 3))]
        return self.shuffled(strict_pairs(order) + extra)


class Sampler(Chooser):
    """Draws values that fit one problem, so that they often meet a claim's hypotheses together.

    The problem is given by `coupling`, a matrix of integers. Its row sums are μ, its column sums
    are ν, and its total is the unit. `step`, if given, is the pair that the problem was built for.
    """

    def __init__(
        self, draw: st.DrawFn, order: FiniteOrder, coupling: Matrix, step: Pair | None = None
    ) -> None:
        super().__init__(draw)
        self.order = order
        self.coupling = coupling
        self.mu = coupling.row_sums
        self.nu = coupling.column_sums
        self.unit = int(sum(self.mu))
        self._step = step

    # Points

    def point(self) -> Point:
        return self.one_of(self.order.points)

    def pair(self) -> Pair:
        return self.point(), self.point()

    def step(self) -> Pair:
        """Return the problem's pair (n, m). Mostly n is below m, with an excess and a deficit."""
        if self._step is None:
            ascending = strict_pairs(self.order)
            surplus = [self.mu[n] - self.nu[n] for n in self.order.points]
            promising = [(n, m) for n, m in ascending if surplus[n] > 0 > surplus[m]]
            others = [ascending, all_pairs(self.order)]
            pool = self.one_of(others) if self.one_in(4) else promising
            self._step = self.one_of(pool or all_pairs(self.order))
        return self._step

    def any_set(self) -> Points:
        return frozenset(n for n in self.order.points if self.one_in(2))

    # Masses

    def any_unit(self) -> Mass:
        return self.integer(1, 9) * self.one_of(_FACTORS)

    def any_masses(self, count: int) -> list[Mass]:
        """Draw masses that may be negative or not, and that may sum to the unit or not."""
        signed = self.one_in(2)
        if self.one_in(2):
            return self._masses_of_any_total(count, signed)
        fineness = self.one_of([1, 1, 12, 10**6])
        total = self.unit * fineness
        if signed:
            cuts = [self.integer(-total, 2 * total) for _ in range(count - 1)]
            parts = [high - low for low, high in pairwise([0, *cuts, total])]
        else:
            parts = self.parts(total, count)
        return [part if fineness == 1 else Fraction(part, fineness) for part in parts]

    def _masses_of_any_total(self, count: int, signed: bool) -> list[Mass]:
        factors = _FACTORS if self.one_in(2) else [self.one_of(_FACTORS)]
        least = -9 if signed else 0
        return [self.integer(least, 9) * self.one_of(factors) for _ in range(count)]

    def increasing_function(self) -> Measure:
        """Draw one number for each point, so that no point has less than a point below it."""
        heights = [self.integer(-3, 3)] * self.order.size
        for n in self.order.points:
            rise = self.integer(0, 2)
            for m in self.order.above[n]:
                heights[m] += rise
        return Measure(heights)

    def upward_coupling(self, rows: Measure) -> Matrix:
        """Draw a matrix with these row sums, in which each point sends a part of its mass up."""
        entries: dict[Pair, Mass] = {}
        for n in self.order.points:
            part = self.integer(0, max(0, int(rows[n])))
            m = self.one_of(sorted(self.order.above[n]))
            entries[n, n] = rows[n] - part
            entries[n, m] = entries.get((n, m), 0) + part
        return Matrix(self.order.size, entries)

    # Matrices

    def any_matrix(self) -> Matrix:
        """Draw arbitrary masses, or a matrix with the marginals μ and ν, stored in any order."""
        size = self.order.size
        places = self.shuffled(all_pairs(self.order))
        style = self.one_of(["sparse", "coupling", "sparse", "coupling", "dense", "product"])
        if style == "coupling":
            if not self.one_in(2):
                places = [pair for pair in places if self.coupling[pair] != 0]
            return Matrix(size, {pair: self.coupling[pair] for pair in places})
        if style == "product":
            product = self._product_of_marginals()
            return Matrix(size, {pair: product[pair] for pair in places})
        if style == "sparse":
            places = places[: self.integer(0, 2 * size - 1)]
        if not places:
            return Matrix(size, {})
        return Matrix(size, dict(zip(places, self.any_masses(len(places)), strict=True)))

    def matrix_with_a_marginal(self) -> Matrix:
        """Draw a matrix of any signs that has the row sums μ, the column sums ν, or both."""
        entries = dict(self.coupling.entries)
        if self.one_in(2):
            entries = self._product_of_marginals()
        kept_sums = self.one_of(["both", "rows", "both", "columns"])
        for _ in range(self.one_of([1, 0, 1, 2])):
            (n, other_n), (m, other_m) = self._rectangle()
            harmless = min(entries.get((n, other_m), 0), entries.get((other_n, m), 0))
            moved = self.one_of([harmless, 9, harmless, -9, -1])  # `harmless` changes no sign.
            changes = [((n, m), moved)]
            if kept_sums != "columns":
                changes.append(((n, other_m), -moved))
            if kept_sums != "rows":
                changes.append(((other_n, m), -moved))
            if kept_sums == "both":
                changes.append(((other_n, other_m), moved))
            for pair, change in changes:
                entries[pair] = entries.get(pair, 0) + change
        return Matrix(self.order.size, entries)

    def _rectangle(self) -> tuple[Pair, Pair]:
        """Draw two rows and two columns. Often both columns lie above both rows."""
        above = self.order.above
        upward = [
            (rows, columns)
            for rows in combinations(self.order.points, 2)
            for columns in combinations(sorted(above[rows[0]] & above[rows[1]]), 2)
        ]
        if upward and not self.one_in(3):
            return self.one_of(upward)
        return self.pair(), self.pair()

    def _product_of_marginals(self) -> dict[Pair, Mass]:
        return {
            (n, m): Fraction(self.mu[n] * self.nu[m], self.unit) for n, m in all_pairs(self.order)
        }

    # Maps and kernels

    def any_map(self) -> Map:
        if self.one_in(4):
            return Map(self.shuffled(self.order.points))
        return Map(self.point() for _ in self.order.points)

    def monotone_map(self) -> Map:
        """Draw any map, and return a monotone map that starts like it for as long as it can."""
        wanted = self.any_map()
        order = self.order

        def completed(images: dict[Point, Point]) -> dict[Point, Point] | None:
            if len(images) == order.size:
                return images
            m = order.ascending[len(images)]
            lower_images = [images[n] for n in images if order.leq(n, m)]
            for offset in order.points:
                image = (wanted[m] + offset) % order.size
                if all(order.leq(lower, image) for lower in lower_images):
                    whole = completed(images | {m: image})
                    if whole is not None:
                        return whole
            return None

        images = completed({})
        assert images is not None  # A constant map is monotone, so the search finds some map.
        return Map(images[n] for n in order.points)

    def any_kernel(self) -> Kernel:
        return _kernel([self.parts(self.unit, self.order.size) for _ in self.order.points])

    def monotone_kernel(self) -> Kernel:
        """Draw a kernel in which the row of each point dominates the rows of the points below."""
        rows = [[0] * self.order.size for _ in self.order.points]
        for weight in self.parts(self.unit, self.integer(1, 3)):
            for n, image in enumerate(self.monotone_map()):
                rows[n][image] += weight
        # That is a mixture of monotone maps. Not every monotone kernel is one, so move some mass.
        for _ in range(self.integer(0, 3)):
            n, (source, target) = self.point(), self.pair()
            moved = self.integer(0, rows[n][source])
            changed = [list(row) for row in rows]
            changed[n][source] -= moved
            changed[n][target] += moved
            if self._are_monotone(changed):
                rows = changed
        return _kernel(rows)

    def _are_monotone(self, rows: list[list[int]]) -> bool:
        order = self.order
        return all(
            dominated(order, Measure(rows[n]), Measure(rows[m])) for n, m in order.generators
        )


def _kernel(rows: list[list[int]]) -> Kernel:
    entries = {(n, m): mass for n, row in enumerate(rows) for m, mass in enumerate(row)}
    return Kernel(len(rows), entries)
