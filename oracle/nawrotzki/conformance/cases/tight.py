"""The families of the stage `scale`. Each grows in one dimension, and has no slack in it.

A family gives a few instances for each size. Some are dominated, and need all of the size. They
trip a routine that says no when it runs out of room. The others break dominance by one count, and
trip a routine that says yes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import isqrt
from random import Random
from typing import Literal, get_args

from nawrotzki.conformance.cases.instances import Instance, ranked
from nawrotzki.conformance.cases.random_instances import pairs_of_rows
from nawrotzki.conformance.cases.shapes import SHAPES, Shape, chain, chain_in_shape
from nawrotzki.conformance.cases.two_levels import TwoLevels
from nawrotzki.protocol.messages import VERDICT_OPS, Op
from nawrotzki.support import limits
from nawrotzki.support.text import counted

Depth = Literal["quick", "deep"]
DEPTHS: tuple[Depth, ...] = get_args(Depth)

Cases = Iterator[Instance]
Builder = Callable[[Shape, int, Random], Cases]


@dataclass(frozen=True)
class Family:
    """Instances of growing size in one dimension, and the operations that they are sent to."""

    dimension: str
    noun: str  # what the size counts
    build: Builder
    least_size: int = 1
    quick_sizes: tuple[int, ...] = (18, 75, 300, 1_200)
    deepest_size: int = 70_000
    shapes: tuple[Shape, ...] = SHAPES
    ops: tuple[Op, ...] = VERDICT_OPS

    @property
    def name(self) -> str:
        """The name in reports and among the known failures, such as "path" or "step-path"."""
        return self.dimension if self.ops == VERDICT_OPS else f"{self.ops[0]}-{self.dimension}"

    def cases(self, shape: Shape, size: int, seed: int) -> Cases:
        """Give the instances of one size."""
        return self.build(shape, size, Random(f"{self.name} {size} {seed}"))

    def sizes(self, depth: Depth) -> list[int]:
        """List the sizes in ascending order, so that a slow routine is tested as far as it gets."""
        sizes = list(self.quick_sizes)
        if depth == "quick":
            return sizes
        while 6 * sizes[-1] < self.deepest_size:
            sizes.append(4 * sizes[-1])
        return [*sizes, self.deepest_size]

    def in_words(self, size: int) -> str:
        """Write a size with its noun, such as "32 successors"."""
        return counted(size, self.noun)


def _chain_cases(mu: list[int], nu: list[int]) -> Cases:
    """Give a chain that has slack at each cut, and then two that are barely not dominated."""
    yield chain(mu, nu)
    yield from _broken_chains(mu, nu)


def _broken_chains(mu: list[int], nu: list[int]) -> Cases:
    """Add a point at the bottom, or at the top, that breaks dominance by half a count."""
    mu, nu = [2 * count for count in mu], [2 * count for count in nu]
    yield chain([0, mu[0] + 1, *mu[1:]], [1, *nu])
    yield chain([*mu, 1], [nu[0] + 1, *nu[1:], 0])


def _dominated_and_not(levels: TwoLevels, shape: Shape, rng: Random) -> Cases:
    yield levels.instance(shape, rng)
    yield levels.barely_not_dominated().instance(shape, rng)


def _star(takers: int, rng: Random) -> TwoLevels:
    return TwoLevels.from_moves((0, taker, rng.randint(1, 3)) for taker in range(takers))


def _successors(shape: Shape, size: int, rng: Random) -> Cases:
    """Make one giver need all of its `size` takers."""
    star = _star(size, rng)
    if shape == "chain":
        return _chain_cases(star.supply + [0] * size, [0, *star.demand])
    return _dominated_and_not(star, shape, rng)


def _predecessors(shape: Shape, size: int, rng: Random) -> Cases:
    """Make one taker need all of its `size` givers."""
    star = _star(size, rng).mirrored()
    if shape == "chain":
        return _chain_cases([*star.supply, 0], [0] * size + star.demand)
    return _dominated_and_not(star, shape, rng)


def _height(shape: Shape, size: int, rng: Random) -> Cases:
    """Make all the mass climb the whole of a chain."""
    for line in _chain_cases([1] + [0] * size, [0] * size + [1]):
        yield line if shape == "chain" else chain_in_shape(line, shape).shuffled(rng)


def _fence(givers: int, mass_to_first: int) -> TwoLevels:
    """Make a fence in which giver n sends this mass to taker n, and 1 to taker n + 1."""
    moves = []
    for n in range(givers):
        moves += [(n, n, mass_to_first), (n, n + 1, 1)]
    return TwoLevels.from_moves(moves)


def _path(shape: Shape, size: int, rng: Random) -> Cases:
    """Give fences with one coupling, in which a greedy start leaves one long augmenting path.

    If the takers' numbers follow the fence, a greedy start leans every giver to the same side, for
    one of the two directions. A routine that does not go by the numbers meets a shuffled fence
    that is nearly a matching.
    """
    if shape == "chain":
        yield from _height(shape, size, rng)
        return
    even, uneven = _fence(size, 1), _fence(size, 8)
    yield even.instance(shape, rng, "ascending", "descending")
    yield even.instance(shape, rng, "ascending", "ascending")
    yield uneven.instance(shape, rng)
    yield even.barely_not_dominated().instance(shape, rng, "ascending", "descending")


def _reroutes(shape: Shape, size: int, rng: Random) -> Cases:
    """Give `size` separate fences, in each of which a greedy start must be undone.

    In each fence, two givers share a taker that either could fill alone. It has the lowest number
    of the three takers, or the highest, so that a greedy start does fill it from one giver.
    """
    if shape == "chain":  # A start that sends mass as high as it can strands half the givers.
        alternating = [1, 0] * (2 * size - 1)
        yield from _chain_cases([2, *reversed(alternating), 0], [0, *alternating, 2])
        return
    fences = TwoLevels.from_moves(
        (2 * fence + giver, 3 * fence + giver + offset, 1)
        for fence in range(size)
        for giver in (0, 1)
        for offset in (0, 1)
    )
    shared_first = sorted(rng.sample(range(3 * size), 3 * size), key=lambda taker: taker % 3 != 1)
    # The broken fence has the first giver and the last, so that no scan is done with it early.
    givers = [2 * size - 2, *rng.sample(range(2 * size - 2), 2 * size - 2), 2 * size - 1]
    for takers in (shared_first, shared_first[::-1]):
        yield fences.instance(shape, rng, takers=takers)
        yield fences.barely_not_dominated().instance(shape, rng, givers, [*takers, 3 * size])
    if size > 100:
        yield _wide_fences(size).instance(shape, rng)


def _wide_fences(reroutes: int) -> TwoLevels:
    """Make fences that need about so many reroutes, in whichever order a routine goes.

    Each giver has five takers. It starves those that it meets after the shared one, which are two
    on average. We take a few fences less, so that chance seldom makes it more than `reroutes`.
    """
    moves = []
    for fence in range(reroutes // 2 - isqrt(reroutes)):
        for giver in (0, 1):
            for taker in range(4 * giver, 4 * giver + 5):
                is_shared = taker == 4
                moves.append((2 * fence + giver, 9 * fence + taker, 4 if is_shared else 1))
    return TwoLevels.from_moves(moves)


def _comb(pairs: int, rng: Random) -> TwoLevels:
    """Make a tree in which each giver has five takers, and shares the last with the next giver."""
    return TwoLevels.from_moves((i // 5, i - i // 5, rng.randint(1, 3)) for i in range(pairs))


def _generators(shape: Shape, size: int, rng: Random) -> Cases:
    """Give `size` givers that break Hall's condition only all together."""
    pairs = size + max(0, size - 2) // 4
    return _dominated_and_not(_comb(pairs, rng).mirrored(), shape, rng)


def _points(shape: Shape, size: int, rng: Random) -> Cases:
    """Give many points, on which the little that happens is at the highest or lowest numbers."""
    if shape == "chain":
        yield chain([1] + [0] * (size - 1), [0] * (size - 1) + [1])
        yield from _broken_chains([1] + [0] * (size - 2), [0] * (size - 2) + [1])
        return
    one_pair = _star(1, rng)
    dominated, broken = one_pair.padded(size), one_pair.barely_not_dominated().padded(size)
    yield dominated.instance(shape, rng, "descending", "descending")
    yield dominated.mirrored().instance(shape, rng, "descending", "descending")
    yield broken.mirrored().instance(shape, rng, "descending", "descending")
    yield broken.instance(shape, rng, "ascending", "ascending")


def _needed_pairs(shape: Shape, size: int, rng: Random) -> Cases:
    """Give a tree of `size` pairs, each of which must carry mass."""
    if shape == "chain":
        moving = [rng.randint(1, 3) for _ in range(size)]
        staying = [rng.randint(1, 3) for _ in range(size)]
        mu = [leaves + stays for leaves, stays in zip(moving, staying, strict=True)]
        nu = [comes + stays for comes, stays in zip([0, *moving], [*staying, 0], strict=True)]
        yield from _chain_cases([*mu, 0], nu)
        return
    comb = _comb(size, rng)
    yield from _dominated_and_not(comb, shape, rng)
    yield comb.mirrored().instance(shape, rng)


def _listed_pairs(shape: Shape, size: int, rng: Random) -> Cases:
    """Give many pairs on few points. Giver n has the takers from n on, and needs the first."""
    side = isqrt(2 * size) + 1
    band = [(n, n + offset) for offset in range(side) for n in reversed(range(side - offset))]
    mass_at_offset = {0: 4, 1: 1}
    levels = TwoLevels.from_moves((n, m, mass_at_offset.get(m - n, 0)) for n, m in band[:size])
    yield levels.instance(shape, rng, "ascending", "ascending")  # Its last pair is a needed one.
    yield from _dominated_and_not(levels, shape, rng)


def _cells(shape: Shape, size: int, rng: Random) -> Cases:
    """Give the first cells of a square, row by row, for a routine that needs a full box."""
    width = isqrt(size - 1) + 1
    pairs = pairs_of_rows(size, width)
    mu, nu = [0] * size, [0] * size
    for n, m in pairs:
        mu[n] += 2
        nu[m] += 2
    places = tuple(divmod(n, width) for n in range(size))
    square = replace(Instance.of(pairs, mu, nu), coordinates=places)
    yield square.shuffled(rng)
    # First the last cell, which is below no other, has one count too many. Then the first cell,
    # which is above no other, has one count too few.
    for giver, taker, extra in ((size - 1, 0, nu[-1] + 1), (1, 0, mu[0] + 1)):
        broken_mu, broken_nu = list(mu), list(nu)
        broken_mu[giver] += extra
        broken_nu[taker] += extra
        yield square.with_masses(broken_mu, broken_nu)


def _bits(shape: Shape, size: int, rng: Random) -> Cases:
    """Give two masses that differ by one count, either way, in a unit of exactly `size` bits."""
    power, odd = 2 ** (size // 2), 2 ** (size - size // 2) - 1
    drawn = rng.randrange(2 ** (size - 1), 2**size)
    for unit, upper_count in (
        (2 ** (size - 1) + 3, 2 ** (size - 1) - 1),  # Adding 1 carries through every bit.
        (2 ** (size - 1) + 1, 0),  # The least mass stands against none.
        (drawn, rng.randrange(1, drawn - 1)),
        (power * odd, power * pow(-power, -1, odd)),  # Each denominator has half the bits.
    ):
        lower = [unit - upper_count, upper_count]
        higher = [unit - upper_count - 1, upper_count + 1]
        yield chain_in_shape(chain(lower, higher), shape)
        yield chain_in_shape(chain(higher, lower), shape)


_MANY = (80, 325, 1_300, 2_600, 5_200)
_NOT_CHAINS: tuple[Shape, ...] = ("any", "grid", "bipartite")
_MOST_BITS = limits.DIGITS * 3_321_928 // 10**6  # The factor is log₂ 10, rounded down.

VERDICT_FAMILIES = (
    Family("successors", "successor", _successors),
    Family("predecessors", "predecessor", _predecessors),
    Family("height", "level", _height, shapes=("any", "grid")),
    Family("path", "step", _path),
    Family("reroutes", "reroute", _reroutes),
    Family("generators", "generator", _generators, shapes=_NOT_CHAINS),
    Family("points", "point", _points, least_size=3, quick_sizes=_MANY),
    Family("cells", "cell", _cells, least_size=2, quick_sizes=_MANY, shapes=("grid",)),
    Family("pairs", "needed pair", _needed_pairs, quick_sizes=_MANY),
    Family(
        "listed-pairs",
        "listed pair",
        _listed_pairs,
        least_size=7,
        quick_sizes=_MANY,
        shapes=_NOT_CHAINS,
    ),
    Family("bits", "bit", _bits, least_size=3, deepest_size=_MOST_BITS),
)


def _families_of(op: Op, quick: int, deep: int, dimensions: tuple[str, ...]) -> Iterator[Family]:
    """Give some of the families to an operation that takes steps, with limits on their sizes."""
    for family in VERDICT_FAMILIES:
        if family.dimension == "bits":  # It adds no points, so it needs no limit.
            yield replace(family, ops=(op,))
        elif family.dimension in dimensions:
            sizes = tuple(size for size in family.quick_sizes if size <= quick)
            build = family.build
            if family.dimension != "points":
                build = partial(_after_a_first_pair, family.build)
            yield replace(family, ops=(op,), build=build, quick_sizes=sizes, deepest_size=deep)


def _after_a_first_pair(build: Builder, shape: Shape, size: int, rng: Random) -> Cases:
    """Add to each instance two points, with one count to move at the first pair of the enumeration.

    A step in a star needs no flow through the star. But the infimum of this first step is right
    only if the excess of the whole instance has been routed.
    """
    for instance in build(shape, size, rng):
        if shape == "chain":
            yield chain([1, 0, *instance.mu], [0, 1, *instance.nu])
            continue
        giver, taker = instance.size, instance.size + 1
        coordinates = None
        if instance.coordinates is not None:  # The new points lie left of all others, and higher.
            beside = [(-2, instance.size), (-1, instance.size)]
            coordinates = ranked([*instance.coordinates, *beside])
        left = None if instance.left is None else instance.left + 1
        pairs = (*instance.pairs, (giver, taker))
        larger = Instance(pairs, (*instance.mu, 1, 0), (*instance.nu, 0, 1), coordinates, left)
        first_right = instance.left or 0
        yield larger.renumbered([giver, *range(first_right), taker, *range(first_right, giver)])


_DIMENSIONS = ("successors", "predecessors", "height", "path", "points")

FAMILIES = (
    *VERDICT_FAMILIES,
    *_families_of("step", 1_300, 20_000, (*_DIMENSIONS, "reroutes")),
    *_families_of("run", 1_300, 20_000, _DIMENSIONS),
    *_families_of("approximant", 325, 900, _DIMENSIONS),
)
