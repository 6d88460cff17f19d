"""The benchmark's seeded instances, as plain Python lists of counts."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from random import Random

Pairs = list[tuple[int, int]]

VARIANTS = ("dominated", "barely-not", "200-bit")


@dataclass
class Instance:
    size: int
    pairs: Pairs
    mu: list[int]
    nu: list[int]


def grid(size: int, rng: Random) -> tuple[int, Pairs]:
    side = isqrt(size)
    across = [(n, n + 1) for n in range(side * side) if (n + 1) % side]
    return side * side, across + [(n, n + side) for n in range(side * (side - 1))]


def cube(size: int, rng: Random) -> tuple[int, Pairs]:
    bits = (size - 1).bit_length()
    return 2**bits, [(n, n | 1 << b) for n in range(2**bits) for b in range(bits) if ~n >> b & 1]


def sparse(size: int, rng: Random) -> tuple[int, Pairs]:
    return size, [(n, rng.randrange(n + 1, size)) for n in range(size - 1) for _ in range(3)]


def chain(size: int, rng: Random) -> tuple[int, Pairs]:
    return size, [(n, n + 1) for n in range(size - 1)]


FAMILIES: dict[str, Callable[[int, Random], tuple[int, Pairs]]] = {
    "grid": grid,
    "cube": cube,
    "sparse": sparse,
    "chain": chain,
}


def instance(family: str, size: int, variant: str, walk: int = 8) -> Instance:
    """Random counts μ; ν sends each point's count up a random walk of 0 to `walk` pairs.

    For "barely-not" no walk enters the upper half of the points, which is then a tight set, and
    one count of ν is taken out of it.
    """
    rng = Random(f"{family} {size} {variant}")
    size, pairs = FAMILIES[family](size, rng)
    pairs = sorted(set(pairs))
    half = size // 2 if variant == "barely-not" else 0
    uppers: list[list[int]] = [[] for _ in range(size)]
    for n, m in pairs:
        if not n < half <= m:
            uppers[n].append(m)
    mu = [rng.randint(1, 2**200 if variant == "200-bit" else 1000) for _ in range(size)]
    nu = [0] * size
    for point, mass in enumerate(mu):
        for _ in range(rng.randint(0, walk)):
            point = rng.choice(uppers[point] or [point])
        nu[point] += mass
    if half:
        nu[max(range(half, size), key=nu.__getitem__)] -= 1
        nu[0] += 1
    if family != "sparse":
        return Instance(size, pairs, mu, nu)
    old = rng.sample(range(size), size)
    new = {n: position for position, n in enumerate(old)}
    pairs = [(new[n], new[m]) for n, m in pairs]
    return Instance(size, pairs, [mu[n] for n in old], [nu[n] for n in old])
