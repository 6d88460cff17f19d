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
Shape = tuple[int, Array, Array]  # the size, and the lower and the upper point of each pair

REFUSED = ("barely-not", "far-not")
VARIANTS = ("dominated", *REFUSED, "200-bit", "far-moves")
MOST_POINTS = 10**6


class Instance(NamedTuple):
    size: int
    pairs: Array
    mu: Array
    nu: Array


def _box(*sides: int) -> Shape:
    points = np.arange(np.prod(sides)).reshape(sides)
    lower = [np.delete(points, -1, axis).ravel() for axis in range(len(sides))]
    upper = [np.delete(points, 0, axis).ravel() for axis in range(len(sides))]
    return points.size, np.concatenate(lower), np.concatenate(upper)


def grid(size: int, rng: Generator) -> Shape:
    return _box(*[isqrt(size)] * 2)


def cube(size: int, rng: Generator) -> Shape:
    size, lower, upper = _box(*[2] * (size - 1).bit_length())
    return min(size, MOST_POINTS), lower[upper < MOST_POINTS], upper[upper < MOST_POINTS]


def sparse(size: int, rng: Generator) -> Shape:
    lower = np.arange(size - 1).repeat(3)
    return size, lower, rng.integers(lower + 1, size)


def chain(size: int, rng: Generator) -> Shape:
    return _box(size)


def grid_3d(size: int, rng: Generator) -> Shape:
    side = round(size ** (1 / 3))
    return _box(side, side, round(size / side**2))


def layered(size: int, rng: Generator) -> Shape:
    width = isqrt(size)
    lower = np.arange(width * (width - 1)).repeat(3)
    return width**2, lower, (lower // width + 1) * width + rng.integers(width, size=len(lower))


def tree(size: int, rng: Generator) -> Shape:
    upper = np.arange(1, size)
    return size, rng.integers(upper), upper


FAMILIES: dict[str, Callable[[int, Generator], Shape]] = {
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


def instance(family: str, size: int, variant: str) -> Instance:
    """Random counts μ; ν sends each point's count up a random walk of 0 to 8 pairs.

    For "barely-not" no walk enters the upper half of the points, which is then a tight set, and
    one count of ν is taken out of it. "far-not" swaps μ and ν, and "far-moves" walks up to 200.
    """
    seed = crc32(f"{family} {size} {variant}".encode())
    rng = np.random.default_rng(seed)
    size, lower, upper = FAMILIES[family](size, rng)
    codes = np.sort(lower * size + upper)
    lower, upper = np.divmod(codes[np.diff(codes, prepend=-1) > 0], size)
    half = size // 2 if variant == "barely-not" else 0
    open_to_walks = (lower >= half) | (upper < half)
    walk = 200 if variant == "far-moves" else 8
    ends = _walks(size, lower[open_to_walks], upper[open_to_walks], walk, rng)
    mu: Array = rng.integers(1, 1001, size)
    if variant == "200-bit":
        wide = Random(seed)
        mu = np.array([wide.randint(1, 2**200) for _ in range(size)], object)
    nu = np.zeros_like(mu)
    np.add.at(nu, ends, mu)
    if half:
        nu[half + nu[half:].argmax()] -= 1
        nu[0] += 1
    if variant == "far-not":
        mu, nu = nu, mu
    pairs = np.column_stack([lower, upper])
    if family not in SHUFFLED:
        return Instance(size, pairs, mu, nu)
    old = rng.permutation(size)
    return Instance(size, old.argsort()[pairs], mu[old], nu[old])


def _walks(size: int, lower: Array, upper: Array, most: int, rng: Generator) -> Array:
    """Where a random walk from each point ends. `lower` is sorted."""
    first = np.searchsorted(lower, np.arange(size + 1))
    at, lengths = np.arange(size), rng.integers(most + 1, size=size)
    for step in range(most):
        moving = np.flatnonzero((lengths > step) & (first[at] < first[at + 1]))
        at[moving] = upper[rng.integers(first[at[moving]], first[at[moving] + 1])]
    return at
