"""Every partial order of a given size, with each numbering or up to isomorphism."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations, product

from nawrotzki_contracts import FiniteOrder, Pair

Relation = tuple[Pair, ...]  # the pairs n ≺ m, sorted

# The numbers of partial orders on 0 to 6 points: OEIS A000112 and A001035.
SHAPES = (1, 1, 2, 5, 16, 63, 318)
NUMBERINGS = (1, 1, 3, 19, 219, 4231, 130023)


@cache
def up_to_isomorphism(size: int) -> tuple[FiniteOrder, ...]:
    """One order of each shape, given by all of its pairs.

    Each arises from a smaller one by a new least point below an upward closed set.
    """
    if size == 0:
        return (FiniteOrder(0, []),)
    shapes = {
        min(_renumberings(size, [*_relation(smaller), *((size - 1, m) for m in R)]))
        for smaller in up_to_isomorphism(size - 1)
        for R in smaller.upsets
    }
    return _orders(size, shapes)


@cache
def labelled(size: int) -> tuple[FiniteOrder, ...]:
    """Each order under each numbering, given by all of its pairs."""
    shapes = map(_relation, up_to_isomorphism(size))
    return _orders(size, {pairs for shape in shapes for pairs in _renumberings(size, shape)})


def numberings(order: FiniteOrder) -> tuple[FiniteOrder, ...]:
    """The order under each numbering, given by all of its pairs."""
    return _orders(order.size, set(_renumberings(order.size, _relation(order))))


def by_covers(order: FiniteOrder) -> FiniteOrder:
    """The order, given by its covering pairs alone."""
    pairs = set(_relation(order))
    covers = [
        (n, m) for n, m in sorted(pairs) if not any({(n, l), (l, m)} <= pairs for l in order.points)
    ]
    return FiniteOrder(order.size, covers)


def fault(order: FiniteOrder) -> str:
    """Where the core misreads an order of these lists. The solvers take its word for all this."""
    points = range(order.size)
    leq = {*order.generators, *zip(points, points, strict=True)}
    subsets = (frozenset(R) for size in range(order.size + 1) for R in combinations(points, size))
    upsets = [R for R in subsets if all(m in R for n, m in leq if n in R)]
    for given in (by_covers(order), order):
        if {pair for pair in product(points, points) if given.leq(*pair)} != leq:
            return f"`leq` is wrong on {given}"
        if any(given.less(n, m) != (n != m and (n, m) in leq) for n in points for m in points):
            return f"`less` is wrong on {given}"
        if sorted(map(sorted, given.upsets)) != sorted(map(sorted, upsets)):
            return f"`upsets` is wrong on {given}"
    return ""


def _relation(order: FiniteOrder) -> list[Pair]:
    return [(n, m) for n in order.points for m in order.above[n] if n != m]


def _renumberings(size: int, pairs: list[Pair]) -> Iterator[Relation]:
    for new in permutations(range(size)):
        yield tuple(sorted([(new[n], new[m]) for n, m in pairs]))


def _orders(size: int, relations: Iterable[Relation]) -> tuple[FiniteOrder, ...]:
    return tuple(FiniteOrder(size, pairs) for pairs in sorted(relations, key=lambda r: (len(r), r)))
