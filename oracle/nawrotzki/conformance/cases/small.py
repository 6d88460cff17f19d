"""The instances of the stage `small`: each small order of a shape, tiny amounts, everyday ties.

An *everyday tie* is a dominated instance with a gap of exactly 0, on the masses that people type:
decimals, thirds, and counts over a small total.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from heapq import merge
from itertools import (
    accumulate,
    combinations,
    combinations_with_replacement,
    compress,
    pairwise,
    product,
)
from math import fsum
from operator import add
from random import Random

from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.shapes import Shape, bipartite, chain, chain_in_shape, uniform_grid
from nawrotzki.model.layout import covers
from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.orders import labelled

LARGEST_EVERYDAY_TOTAL = 1000  # percentages with one decimal
_EVERYDAY_TOTALS = (3, 6, 7, 9, 10, 12, 20, 30, 49, 100, LARGEST_EVERYDAY_TOTAL)
_MOST_DRAWS = 3000
_TINY_DIGITS = (3, 6, 9, 12, 15, 18, 30)

Counts = list[int]


def small_instances(shape: Shape) -> Iterator[Instance]:
    """Give the same instances on each run, and those on fewer points first."""
    groups = (_EVERY_ORDER[shape](), tiny_amounts(shape), everyday_ties(shape))
    return iter(merge(*groups, key=lambda instance: instance.size))


# Every small order


def _distributions(size: int, parts: int) -> list[Counts]:
    """List each distribution in halves, thirds or other parts, as counts."""
    draws = combinations_with_replacement(range(size), parts)
    return [[drawn.count(n) for n in range(size)] for drawn in draws]


def _pairs_of_distributions(size: int, parts: int) -> Iterator[tuple[Counts, Counts]]:
    distributions = _distributions(size, parts)
    return product(distributions, distributions)


def _orders() -> Iterator[Instance]:
    rng = Random(0)
    for size in range(1, 5):
        for order in labelled(size):
            pairs = covers(order)
            masses = _pairs_of_distributions(size, 2) if size <= 3 else _patterns(order, rng)
            for mu, nu in masses:
                yield Instance.of(pairs, mu, nu)


def _patterns(order: FiniteOrder, rng: Random) -> Iterator[tuple[Counts, Counts]]:
    """Move single counts along covering pairs, along related pairs and along any pairs."""
    edges = covers(order) or [(0, 0)]
    upward = [(n, m) for n in order.points for m in sorted(order.above[n])]
    anywhere = list(product(order.points, order.points))
    for moves in (
        edges,
        edges[::2],
        [edges[0], edges[-1]],
        [*edges, rng.choice(anywhere)],
        rng.choices(upward, k=2),
        rng.choices(upward, k=5),
        rng.choices(anywhere, k=2),
        rng.choices(anywhere, k=5),
    ):
        starts, ends = zip(*moves, strict=True)
        yield [starts.count(n) for n in order.points], [ends.count(n) for n in order.points]


def _chains() -> Iterator[Instance]:
    for size in range(1, 7):
        parts = 4 if size <= 4 else 2
        for mu, nu in _pairs_of_distributions(size, parts):
            yield chain(mu, nu)
        if size == 3:
            yield from _ties_in_tenths(size)


def _ties_in_tenths(size: int) -> Iterator[Instance]:
    for mu, nu in _pairs_of_distributions(size, 10):
        slacks = list(accumulate(a - b for a, b in zip(mu, nu, strict=True)))
        if mu != nu and min(slacks[:-1]) == 0:
            yield chain(mu, nu)


def _grids() -> Iterator[Instance]:
    rng = Random(0)
    for places, masses in _grid_layouts():
        instance = uniform_grid(places)
        for mu, nu in masses:
            yield instance.with_masses(mu, nu).shuffled(rng)


def _grid_layouts() -> Iterator[tuple[Sequence[Sequence[int]], Iterator[tuple[Counts, Counts]]]]:
    """Give each arrangement of points, with the masses that it is tried with."""

    def box(*sides: int) -> list[tuple[int, ...]]:
        return list(product(*map(range, sides)))

    for size in (1, 2, 3):
        arrangements = {ranked(cells) for cells in combinations(box(3, 3), size)}
        for places in sorted(arrangements):
            yield places, _pairs_of_distributions(size, 2)
    yield box(2, 2), _pairs_of_distributions(4, 3)
    on_three_cells = [list(cells) for cells in product([0, 1], repeat=6) if sum(cells) == 3]
    yield box(2, 3), product(on_three_cells, on_three_cells)
    yield box(3, 2), product(on_three_cells, on_three_cells)
    yield box(2, 2, 2), _pairs_of_distributions(8, 2)


def _relations() -> Iterator[Instance]:
    rng = Random(0)
    for left, right in sorted(product(range(1, 4), repeat=2), key=sum):
        all_pairs = list(product(range(left), range(right)))
        for kept in product([False, True], repeat=len(all_pairs)):
            if left == right == 3:
                supply, demand = rng.choices(_distributions(3, 4), k=2)
                masses = [([1, 1, 1], [1, 1, 1]), (supply, demand)]
            else:
                masses = list(product(_distributions(left, 2), _distributions(right, 2)))
            for supply, demand in masses:
                yield bipartite(compress(all_pairs, kept), supply, demand)


_EVERY_ORDER: dict[Shape, Callable[[], Iterator[Instance]]] = {
    "any": _orders,
    "chain": _chains,
    "grid": _grids,
    "bipartite": _relations,
}


# Tiny amounts


@cache
def tiny_amounts(shape: Shape) -> tuple[Instance, ...]:
    """Give chains in which one count in 10³ to 10³⁰ must move, must stay, or breaks dominance."""
    lines = []
    for digits in _TINY_DIGITS:
        half = 10**digits // 2
        lines.append(chain([half + 1, half - 1], [half, half]))
        lines.append(chain([2 * half, 0], [1, 2 * half - 1]))
        lines.append(chain([half, half], [half + 1, half - 1]))
    return tuple(chain_in_shape(line, shape) for line in lines)


# Everyday ties


@cache
def everyday_ties(shape: Shape) -> tuple[Instance, ...]:
    """Give the everyday ties of a shape: the same on each run, and those on fewer points first."""
    ties = dict.fromkeys(_tie_in_shape(mu, nu, shape) for mu, nu in _ties_that_floats_break())
    inexact = [tie for tie in ties if not is_exact_in_floats(tie.unit)]
    return tuple(sorted(inexact, key=lambda tie: tie.size))


def is_exact_in_floats(unit: int) -> bool:
    """Say whether counts over this unit are multiples of 1/64, which floats add with no error."""
    return 64 % unit == 0


def _tie_in_shape(mu: Counts, nu: Counts, shape: Shape) -> Instance:
    if shape != "bipartite":
        return chain_in_shape(chain(mu, nu), shape)
    # A point with no mass would be a tie of its own, and so would excuse any refusal.
    left = [n for n, mass in enumerate(mu) if mass]
    right = [m for m, mass in enumerate(nu) if mass]
    relation = [(i, j) for i, n in enumerate(left) for j, m in enumerate(right) if n <= m]
    return bipartite(relation, [mu[n] for n in left], [nu[m] for m in right])


def _ties_that_floats_break() -> Iterator[tuple[Counts, Counts]]:
    """For each total, give one chain for each way in which float sums break its ties.

    Floats add most such masses with no visible error. So we draw many ties, and keep one only if
    it shows an error that no earlier one has shown.
    """
    rng = Random(0)
    for total in _EVERYDAY_TOTALS:
        seen: set[tuple[int, ...]] = set()
        for _ in range(min(30 * total, _MOST_DRAWS)):
            size = rng.choice([3, 4])
            mu, nu, cut = _drawn_tie(total, min(size, total), rng)
            # The totals always tie. Where nothing else does, no tolerance excuses a refusal.
            tied_parts = [slice(None)] if cut == len(mu) else [slice(cut), slice(cut, None)]
            signs = [sign for part in tied_parts for sign in _signs(mu[part], nu[part], total)]
            errors = {(size, len(tied_parts), way, sign) for way, sign in enumerate(signs)}
            if not errors <= seen:
                seen |= errors
                yield mu, nu


def _drawn_tie(total: int, size: int, rng: Random) -> tuple[Counts, Counts, int]:
    """Draw μ, ν and a cut. The running sums of ν meet those of μ there, and are less elsewhere."""
    mu_sums = [0, *sorted(rng.sample(range(1, total), size - 1)), total]
    cut = rng.randint(1, size)
    nu_sums = [0]
    for n in range(1, size + 1):
        nu_sums.append(mu_sums[n] if n in (cut, size) else rng.randrange(nu_sums[-1], mu_sums[n]))
    mu = [high - low for low, high in pairwise(mu_sums)]
    nu = [high - low for low, high in pairwise(nu_sums)]
    return mu, nu, cut


def _signs(mu: Counts, nu: Counts, total: int) -> list[int]:
    """Give the sign of μ − ν in floats: added upwards, downwards, precisely, and by differences."""
    first = [count / total for count in mu]
    second = [count / total for count in nu]
    # `reduce` adds one by one. Since Python 3.12, `sum` makes up for its own rounding.
    differences = (
        reduce(add, first) - reduce(add, second),
        reduce(add, first[::-1]) - reduce(add, second[::-1]),
        fsum(first) - fsum(second),
        reduce(add, [a - b for a, b in zip(first, second, strict=True)]),
    )
    return [_sign(difference) for difference in differences]


def _sign(number: float) -> int:
    if number == 0:
        return 0
    return 1 if number > 0 else -1
