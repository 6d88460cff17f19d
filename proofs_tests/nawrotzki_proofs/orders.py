"""Every partial order of a given size, with each numbering or up to isomorphism."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations

from nawrotzki_contracts import FiniteOrder, Pair

Relation = tuple[Pair, ...]  # the pairs n ≺ m, sorted


@cache
def up_to_isomorphism(size: int) -> tuple[FiniteOrder, ...]:
    """One order of each shape: 1, 2, 5, 16, 63 and 318 on one to six points.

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
    """Each order under each numbering: 1, 3, 19, 219 and 4,231 on one to five points."""
    shapes = map(_relation, up_to_isomorphism(size))
    return _orders(size, {pairs for shape in shapes for pairs in _renumberings(size, shape)})


def _relation(order: FiniteOrder) -> list[Pair]:
    return [(n, m) for n in order.points for m in order.above[n] if n != m]


def _renumberings(size: int, pairs: list[Pair]) -> Iterator[Relation]:
    for new in permutations(range(size)):
        yield tuple(sorted([(new[n], new[m]) for n, m in pairs]))


def _orders(size: int, relations: Iterable[Relation]) -> tuple[FiniteOrder, ...]:
    return tuple(FiniteOrder(size, pairs) for pairs in sorted(relations, key=lambda r: (len(r), r)))
