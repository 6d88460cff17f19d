"""The instances of the second stage: every small order of a shape, and its everyday ties."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import merge
from itertools import accumulate, combinations, combinations_with_replacement, compress, product
from random import Random

from nawrotzki.conformance.cases.everyday import everyday_ties
from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.shapes import bipartite, chain, grid
from nawrotzki.model.layout import covers
from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.orders import labelled

Masses = Iterator[tuple[list[int], list[int]]]


def small_instances(shape: str) -> Iterator[Instance]:
    """The same on each run, and those on fewer points first."""
    every = {"any": _orders, "chain": _chains, "grid": _grids, "bipartite": _relations}[shape]
    return iter(merge(every(), everyday_ties(shape), key=lambda x: x.size))


def _in_parts(size: int, parts: int) -> list[list[int]]:
    """Each distribution in halves, thirds or other parts, as counts."""
    draws = combinations_with_replacement(range(size), parts)
    return [[drawn.count(n) for n in range(size)] for drawn in draws]


def _both(size: int, parts: int) -> Masses:
    return product(_in_parts(size, parts), _in_parts(size, parts))


def _orders() -> Iterator[Instance]:
    rng = Random(0)
    for size in range(1, 5):
        for order in labelled(size):
            pairs = covers(order)
            for mu, nu in _both(size, 2) if size <= 3 else _patterns(order, rng):
                yield Instance.of(pairs, mu, nu)


def _patterns(order: FiniteOrder, rng: Random) -> Masses:
    """Mass along the covers, with and without a count out of place, and along random pairs."""
    edges = covers(order) or [(0, 0)]
    upward = [(n, m) for n in order.points for m in sorted(order.above[n])]
    anywhere = list(product(order.points, order.points))
    for moves in (
        edges,
        edges[::2],
        [edges[0], edges[-1]],
        [*edges, rng.choice(anywhere)],
        *(rng.choices(pool, k=count) for pool in (upward, anywhere) for count in (2, 5)),
    ):
        starts, ends = zip(*moves, strict=True)
        yield [starts.count(n) for n in order.points], [ends.count(n) for n in order.points]


def _chains() -> Iterator[Instance]:
    for size in range(1, 7):
        yield from (chain(mu, nu) for mu, nu in _both(size, 4 if size <= 4 else 2))
        for mu, nu in _both(size, 10) if size == 3 else ():
            slack = list(accumulate(a - b for a, b in zip(mu, nu, strict=True)))
            if mu != nu and min(slack[:-1]) == 0:  # a tie, which floats may break
                yield chain(mu, nu)


def _grids() -> Iterator[Instance]:
    def box(*sides: int) -> list[tuple[int, ...]]:
        return list(product(*map(range, sides)))

    three = [list(map(int, cells)) for cells in product([0, 1], repeat=6) if sum(cells) == 3]
    few = [{ranked(cells) for cells in combinations(box(3, 3), size)} for size in (1, 2, 3)]
    rng = Random(0)
    for places, masses in (
        *((places, _both(len(places), 2)) for sets in few for places in sorted(sets)),
        (box(2, 2), _both(4, 3)),
        (box(2, 3), product(three, three)),
        (box(3, 2), product(three, three)),
        (box(2, 2, 2), _both(8, 2)),
    ):
        frame = grid(places, [1] * len(places), [1] * len(places))
        for mu, nu in masses:
            plain = Instance.of(frame.pairs, mu, nu)
            yield replace(plain, coordinates=frame.coordinates).shuffled(rng)


def _relations() -> Iterator[Instance]:
    rng = Random(0)
    for left, right in sorted(product(range(1, 4), repeat=2), key=sum):
        every = list(product(range(left), range(right)))
        for kept in product([False, True], repeat=len(every)):
            masses = list(product(_in_parts(left, 2), _in_parts(right, 2)))
            if left == right == 3:
                mu, nu = rng.choices(_in_parts(3, 4), k=2)
                masses = [([1, 1, 1], [1, 1, 1]), (mu, nu)]
            yield from (bipartite(compress(every, kept), mu, nu) for mu, nu in masses)
