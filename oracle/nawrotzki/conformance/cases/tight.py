"""The families of the last stage. Each grows in one dimension, and has no slack in it.

A family gives a few instances for each size: dominated ones that need all of the size, and others
that break dominance by one count. The former trip a routine that says no when it runs out of room,
and the latter one that says yes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import isqrt
from random import Random

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.levels import Levels
from nawrotzki.conformance.cases.shapes import SHAPES, chain, recast
from nawrotzki.support import limits
from nawrotzki.support.text import counted

DEPTHS = ("quick", "deep")

Cases = Iterator[Instance]


@dataclass(frozen=True)
class Family:
    name: str
    unit: str  # what its size counts
    build: Callable[[str, int, Random], Cases]
    least: int = 1
    quick: tuple[int, ...] = (18, 75, 300, 1_200)
    deep: int = 70_000
    shapes: tuple[str, ...] = SHAPES

    def cases(self, shape: str, size: int, seed: int) -> Cases:
        return self.build(shape, size, Random(f"{self.name} {size} {seed}"))

    def sizes(self, depth: str) -> list[int]:
        """Small ones first, so that a slow routine is tested as far as it gets."""
        sizes = list(self.quick)
        while depth == "deep" and sizes[-1] < self.deep:
            sizes.append(4 * sizes[-1] if 6 * sizes[-1] < self.deep else self.deep)
        return sizes

    def worded(self, size: int) -> str:
        return counted(size, self.unit)


def _line(mu: list[int], nu: list[int]) -> Cases:
    """A chain that has slack at each cut, then with one point more that breaks it at either end."""
    yield chain(mu, nu)
    mu, nu = [2 * x for x in mu], [2 * x for x in nu]
    yield chain([0, mu[0] + 1, *mu[1:]], [1, *nu])
    yield chain([*mu, 1], [nu[0] + 1, *nu[1:], 0])


def _both_ways(levels: Levels, shape: str, rng: Random) -> Cases:
    yield levels.numbered(shape, rng)
    yield levels.overdrawn().numbered(shape, rng)


def _star(size: int, rng: Random) -> Levels:
    return Levels.carrying((0, m, rng.randint(1, 3)) for m in range(size))


def _successors(shape: str, size: int, rng: Random) -> Cases:
    star = _star(size, rng)
    if shape == "chain":
        return _line(star.supply + [0] * size, [0, *star.demand])
    return _both_ways(star, shape, rng)


def _predecessors(shape: str, size: int, rng: Random) -> Cases:
    star = _star(size, rng).mirrored()
    if shape == "chain":
        return _line([*star.supply, 0], [0] * size + star.demand)
    return _both_ways(star, shape, rng)


def _height(shape: str, size: int, rng: Random) -> Cases:
    """All the mass climbs the whole of a chain."""
    for line in _line([1] + [0] * size, [0] * size + [1]):
        yield line if shape == "chain" else recast(line, shape).shuffled(rng)


def _path(shape: str, size: int, rng: Random) -> Cases:
    """A fence with one coupling. Givers that all lean to one side must all be moved back.

    They do lean if the takers' numbers follow the fence, in one of the two directions. A routine
    that goes by no numbers is met by a shuffled fence that is nearly a matching.
    """
    if shape == "chain":
        yield from _height(shape, size, rng)
        return
    even, uneven = (
        Levels.carrying(move for n in range(size) for move in ((n, n, mass), (n, n + 1, 1)))
        for mass in (1, 8)
    )
    yield even.numbered(shape, rng, 1, -1)
    yield even.numbered(shape, rng, 1, 1)
    yield uneven.numbered(shape, rng)
    yield even.overdrawn().numbered(shape, rng, 1, -1)


def _reroutes(shape: str, size: int, rng: Random) -> Cases:
    """Separate fences, in each of which two givers share a taker that either could fill alone.

    It has the lowest number of the three takers, or the highest, so that a greedy start fills it.
    A routine that goes by no numbers avoids half of these, and is met by wider fences.
    """
    if shape == "chain":  # A start that sends mass as high as it can strands half the givers.
        between = [1, 0] * (2 * size - 1)
        yield from _line([2, *between[::-1], 0], [0, *between, 2])
        return
    fences = Levels.carrying(
        (2 * i + n, 3 * i + n + m, 1) for i in range(size) for n in (0, 1) for m in (0, 1)
    )
    shared_first = sorted(rng.sample(range(3 * size), 3 * size), key=lambda m: m % 3 != 1)
    # The overdrawn fence has the first giver and the last, so that no scan is done with it early.
    givers = [2 * size - 2, *rng.sample(range(2 * size - 2), 2 * size - 2), 2 * size - 1]
    for takers in (shared_first, shared_first[::-1]):
        yield fences.numbered(shape, rng, takers=takers)
        yield fences.overdrawn().numbered(shape, rng, givers, [*takers, 3 * size])
    # In any order of its five takers, a giver starves those after the shared one: two on average.
    if size > 100:
        wide = size // 2 - isqrt(size)  # so that chance seldom makes it more than `size`
        yield Levels.carrying(
            (2 * i + n, 9 * i + 4 * n + m, 4 if 4 * n + m == 4 else 1)
            for i in range(wide)
            for n in (0, 1)
            for m in range(5)
        ).numbered(shape, rng)


def _comb(pairs: int, rng: Random) -> Levels:
    """A tree in which each giver has five takers, and shares the last with the next giver."""
    return Levels.carrying((i // 5, i - i // 5, rng.randint(1, 3)) for i in range(pairs))


def _generators(shape: str, size: int, rng: Random) -> Cases:
    """A set of givers that breaks Hall's condition only as a whole."""
    return _both_ways(_comb(size + max(0, size - 2) // 4, rng).mirrored(), shape, rng)


def _points(shape: str, size: int, rng: Random) -> Cases:
    """Next to nothing happens, but at the highest or the lowest numbers."""
    if shape == "chain":
        yield chain([1] + [0] * (size - 1), [0] * (size - 1) + [1])
        yield from islice(_line([1] + [0] * (size - 2), [0] * (size - 2) + [1]), 1, None)
        return
    pair = _star(1, rng)
    right, wrong = pair.padded(size), pair.overdrawn().padded(size)
    yield right.numbered(shape, rng, -1, -1)
    yield right.mirrored().numbered(shape, rng, -1, -1)
    yield wrong.mirrored().numbered(shape, rng, -1, -1)
    yield wrong.numbered(shape, rng, 1, 1)


def _needed_pairs(shape: str, size: int, rng: Random) -> Cases:
    if shape == "chain":
        moving, staying = ([rng.randint(1, 3) for _ in range(size)] for _ in range(2))
        mu = [a + b for a, b in zip(moving, staying, strict=True)]
        nu = [a + b for a, b in zip([0, *moving], [*staying, 0], strict=True)]
        yield from _line([*mu, 0], nu)
        return
    comb = _comb(size, rng)
    yield from _both_ways(comb, shape, rng)
    yield comb.mirrored().numbered(shape, rng)


def _listed_pairs(shape: str, size: int, rng: Random) -> Cases:
    """Many pairs on few points. Giver n has takers from n on, and cannot do without the first."""
    side = isqrt(2 * size) + 1
    band = [(n, n + width) for width in range(side) for n in reversed(range(side - width))]
    plan = [(n, m, {0: 4, 1: 1}.get(m - n, 0)) for n, m in band[:size]]
    levels = Levels.carrying(plan)
    yield levels.numbered(shape, rng, 1, 1)  # The last pair of the list is a needed one.
    yield from _both_ways(levels, shape, rng)


def _cells(shape: str, size: int, rng: Random) -> Cases:
    """The first cells of a square, row by row, for a routine that needs a full box."""
    side = isqrt(size - 1) + 1
    pairs = [(n, n + 1) for n in range(size - 1) if (n + 1) % side]
    pairs += [(n, n + side) for n in range(size - side)]
    mu, nu = [0] * size, [0] * size
    for n, m in pairs:
        mu[n] += 2
        nu[m] += 2
    places = tuple(divmod(n, side) for n in range(size))
    yield replace(Instance.of(pairs, mu, nu), coordinates=places).shuffled(rng)
    # One count too many at the last cell, which is below no other, and then too few at the first.
    for n, m, extra in ((size - 1, 0, nu[-1] + 1), (1, 0, mu[0] + 1)):
        more, wanted = list(mu), list(nu)
        more[n] += extra
        wanted[m] += extra
        yield replace(Instance.of(pairs, more, wanted), coordinates=places)


def _bits(shape: str, size: int, rng: Random) -> Cases:
    """Two masses that differ by one count, either way, in a unit of exactly so many bits."""
    power, odd = 2 ** (size // 2), 2 ** (size - size // 2) - 1
    drawn = rng.randrange(2 ** (size - 1), 2**size)
    for unit, low in (
        (2 ** (size - 1) + 3, 2 ** (size - 1) - 1),  # a carry through every bit
        (2 ** (size - 1) + 1, 0),  # the least mass against none
        (drawn, rng.randrange(1, drawn - 1)),
        (power * odd, power * pow(-power, -1, odd)),  # Each mass has half the bits.
    ):
        first, second = [unit - low, low], [unit - low - 1, low + 1]
        yield recast(chain(first, second), shape)
        yield recast(chain(second, first), shape)


_MANY = (80, 325, 1_300, 2_600, 5_200)
_LEVELLED = ("any", "grid", "bipartite")
_MOST_BITS = limits.DIGITS * 3_321_928 // 10**6  # log₂ 10, rounded down

FAMILIES = (
    Family("successors", "successor", _successors),
    Family("predecessors", "predecessor", _predecessors),
    Family("height", "level", _height, shapes=("any", "grid")),
    Family("path", "step", _path),
    Family("reroutes", "reroute", _reroutes),
    Family("generators", "generator", _generators, shapes=_LEVELLED),
    Family("points", "point", _points, least=3, quick=_MANY),
    Family("cells", "cell", _cells, least=2, quick=_MANY, shapes=("grid",)),
    Family("pairs", "needed pair", _needed_pairs, quick=_MANY),
    Family("listed-pairs", "listed pair", _listed_pairs, 7, _MANY, shapes=_LEVELLED),
    Family("bits", "bit", _bits, least=3, deep=_MOST_BITS),
)
