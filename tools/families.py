"""The benchmark's seeded instances, as NumPy arrays of pairs and counts."""

from collections.abc import Callable
from math import isqrt
from random import Random
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]
OrderArrays = tuple[int, Array, Array]  # the size, and the lower and the upper point of each pair

REFUSED = ("barely-not", "far-not")
VARIANTS = ("dominated", "tied", *REFUSED, "200-bit", "far-moves")
MOST_POINTS = 10**6


class BenchInstance(NamedTuple):
    """An order on the points 0 to size − 1, as rows of (lower, upper), with counts for μ and ν."""

    size: int
    pairs: Array
    mu: Array
    nu: Array


def _box(*sides: int) -> OrderArrays:
    """Return a grid with so many points along each axis."""
    points = np.arange(np.prod(sides)).reshape(sides)
    lower = [np.delete(points, -1, axis).ravel() for axis in range(len(sides))]
    upper = [np.delete(points, 0, axis).ravel() for axis in range(len(sides))]
    return points.size, np.concatenate(lower), np.concatenate(upper)


def grid(size: int, rng: Generator) -> OrderArrays:
    side = isqrt(size)
    return _box(side, side)


def cube(size: int, rng: Generator) -> OrderArrays:
    """Return the smallest Boolean cube of at least this size, cut off at `MOST_POINTS`."""
    dimensions = (size - 1).bit_length()
    size, lower, upper = _box(*[2] * dimensions)
    kept = upper < MOST_POINTS
    return min(size, MOST_POINTS), lower[kept], upper[kept]


def sparse(size: int, rng: Generator) -> OrderArrays:
    """Put each point below three random later ones."""
    lower = np.arange(size - 1).repeat(3)
    return size, lower, rng.integers(lower + 1, size)


def chain(size: int, rng: Generator) -> OrderArrays:
    return _box(size)


def grid_3d(size: int, rng: Generator) -> OrderArrays:
    side = round(size ** (1 / 3))
    return _box(side, side, round(size / side**2))


def layered(size: int, rng: Generator) -> OrderArrays:
    """Put each point below three random points of the next layer."""
    width = isqrt(size)
    lower = np.arange(width * (width - 1)).repeat(3)
    start_of_next_layer = (lower // width + 1) * width
    return width**2, lower, start_of_next_layer + rng.integers(width, size=len(lower))


def tree(size: int, rng: Generator) -> OrderArrays:
    """Put each point above one random earlier point."""
    upper = np.arange(1, size)
    return size, rng.integers(upper), upper


FAMILIES: dict[str, Callable[[int, Generator], OrderArrays]] = {
    "grid": grid,
    "cube": cube,
    "sparse": sparse,
    "chain": chain,
    "grid-3d": grid_3d,
    "layered": layered,
    "tree": tree,
}
FORESTS = ("chain", "tree")
SHUFFLED = ("sparse", "grid-3d", "layered", "tree")


def instance(family: str, size: int, variant: str) -> BenchInstance:
    """Draw random counts for μ. For ν, send each count up a random walk of 0 to 8 pairs.

    For "tied", no walk enters the upper half of the points, so that half is a tight set. For
    "barely-not", one count of ν is then taken out of it. "far-not" swaps μ and ν. In "far-moves", a
    walk has up to 200 pairs. In "200-bit", the counts have that size.
    """
    seed = crc32(f"{family} {size} {variant}".encode())
    rng = np.random.default_rng(seed)
    size, lower, upper = FAMILIES[family](size, rng)
    lower, upper = _sorted_without_repeats(size, lower, upper)
    half = size // 2 if variant in ("tied", "barely-not") else 0
    enters_upper_half = (lower < half) & (upper >= half)
    longest_walk = 200 if variant == "far-moves" else 8
    ends = _walks(size, lower[~enters_upper_half], upper[~enters_upper_half], longest_walk, rng)
    mu: Array = rng.integers(1, 1001, size)
    if variant == "200-bit":
        wide = Random(seed)
        mu = np.array([wide.randint(1, 2**200) for _ in range(size)], object)
    nu = np.zeros_like(mu)
    np.add.at(nu, ends, mu)
    if variant == "barely-not":
        nu[half + nu[half:].argmax()] -= 1
        nu[0] += 1
    if variant == "far-not":
        mu, nu = nu, mu
    pairs = np.column_stack([lower, upper])
    if family not in SHUFFLED:
        return BenchInstance(size, pairs, mu, nu)
    old_number = rng.permutation(size)
    new_number = old_number.argsort()
    return BenchInstance(size, new_number[pairs], mu[old_number], nu[old_number])


def _sorted_without_repeats(size: int, lower: Array, upper: Array) -> tuple[Array, Array]:
    codes = np.sort(lower * size + upper)
    is_new = np.diff(codes, prepend=-1) > 0
    lower, upper = np.divmod(codes[is_new], size)
    return lower, upper


def _walks(size: int, lower: Array, upper: Array, longest: int, rng: Generator) -> Array:
    """Return where a random walk from each point ends. `lower` must be sorted."""
    first_pair = np.searchsorted(lower, np.arange(size + 1))
    at, lengths = np.arange(size), rng.integers(longest + 1, size=size)
    for step in range(longest):
        can_rise = first_pair[at] < first_pair[at + 1]
        moving = np.flatnonzero((lengths > step) & can_rise)
        at[moving] = upper[rng.integers(first_pair[at[moving]], first_pair[at[moving] + 1])]
    return at
