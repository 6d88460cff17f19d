"""Every partial order of a given size, with each numbering or up to isomorphism."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations, product

from nawrotzki_contracts import FiniteOrder, Pair, Points

Relation = tuple[Pair, ...]  # all pairs n ≺ m of an order, sorted

MOST_POINTS = 6  # No search uses a larger order.

# The numbers of partial orders on 0 to 6 points: OEIS A000112 and A001035.
COUNT_UP_TO_ISOMORPHISM = (1, 1, 2, 5, 16, 63, 318)
COUNT_LABELLED = (1, 1, 3, 19, 219, 4231, 130023)


@cache
def up_to_isomorphism(size: int) -> tuple[FiniteOrder, ...]:
    """List one order from each isomorphism class. Each is given by all of its pairs.

    Every order arises from a smaller one by putting a new point below an upward closed set.
    """
    if size == 0:
        return (FiniteOrder(0, []),)
    new_point = size - 1
    relations = set()
    for smaller in up_to_isomorphism(size - 1):
        for upset in smaller.upsets:
            pairs = _related_pairs(smaller) + [(new_point, m) for m in upset]
            relations.add(min(_renumbered(size, pairs)))
    return _sorted_orders(size, relations)


@cache
def labelled(size: int) -> tuple[FiniteOrder, ...]:
    """List each order under each numbering. Each is given by all of its pairs."""
    relations: set[Relation] = set()
    for order in up_to_isomorphism(size):
        relations.update(_renumbered(size, _related_pairs(order)))
    return _sorted_orders(size, relations)


def numberings(order: FiniteOrder) -> tuple[FiniteOrder, ...]:
    """List one order under each numbering. Each is given by all of its pairs."""
    return _sorted_orders(order.size, set(_renumbered(order.size, _related_pairs(order))))


def by_covers(order: FiniteOrder) -> FiniteOrder:
    """Return the same order, given by its covering pairs alone."""
    related = set(_related_pairs(order))

    def is_cover(n: int, m: int) -> bool:
        return not any((n, l) in related and (l, m) in related for l in order.points)

    return FiniteOrder(order.size, [(n, m) for n, m in sorted(related) if is_cover(n, m)])


def all_pairs(order: FiniteOrder) -> list[Pair]:
    """List every pair of points, related or not, row by row."""
    return list(product(order.points, order.points))


def subsets(order: FiniteOrder) -> list[Points]:
    """List every set of points, the smaller sets first."""
    sizes = range(order.size + 1)
    return [frozenset(R) for size in sizes for R in combinations(order.points, size)]


def has_related_pair(order: FiniteOrder) -> bool:
    """Whether some point of the order lies strictly below another."""
    return any(order.successors)


def misreading(order: FiniteOrder) -> str:
    """Say what the core gets wrong about an order from these lists, or return "" if nothing.

    The solvers take `leq`, `less` and `upsets` on trust, so each search checks them first.
    """
    less = set(order.generators)
    leq = less | {(n, n) for n in order.points}
    upsets = [R for R in subsets(order) if all(m in R for n, m in less if n in R)]
    for given in (by_covers(order), order):
        if {pair for pair in all_pairs(order) if given.leq(*pair)} != leq:
            return f"`leq` is wrong on {given}"
        if {pair for pair in all_pairs(order) if given.less(*pair)} != less:
            return f"`less` is wrong on {given}"
        if sorted(map(sorted, given.upsets)) != sorted(map(sorted, upsets)):
            return f"`upsets` is wrong on {given}"
    return ""


def _related_pairs(order: FiniteOrder) -> list[Pair]:
    return [(n, m) for n in order.points for m in order.above[n] if n != m]


def _renumbered(size: int, pairs: list[Pair]) -> Iterator[Relation]:
    for new_number in permutations(range(size)):
        yield tuple(sorted((new_number[n], new_number[m]) for n, m in pairs))


def _sorted_orders(size: int, relations: Iterable[Relation]) -> tuple[FiniteOrder, ...]:
    """Turn relations into orders, those with the fewest pairs first."""
    by_size = sorted(relations, key=lambda relation: (len(relation), relation))
    return tuple(FiniteOrder(size, relation) for relation in by_size)
