"""Instances of any size, built from a seed."""

from collections.abc import Callable
from itertools import combinations, pairwise
from math import isqrt
from random import Random

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki_contracts import FiniteOrder, Pair


def _grid(size: int, rng: Random) -> list[Pair]:
    side = isqrt(size)
    across = [(n, n + 1) for n in range(size - 1) if (n + 1) % side]
    return across + [(n, n + side) for n in range(size - side)]


ORDERS: dict[str, Callable[[int, Random], list[Pair]]] = {
    "chain": lambda size, rng: list(pairwise(range(size))),
    "antichain": lambda size, rng: [],
    "fence": lambda size, rng: [(n + 1, n) if n % 2 else (n, n + 1) for n in range(size - 1)],
    "grid": _grid,
    "cube": lambda size, rng: [
        (m - 2**bit, m) for m in range(size) for bit in range(m.bit_length()) if m >> bit & 1
    ],
    "two-levels": lambda size, rng: [
        (n, rng.randrange(size // 2, size)) for n in range(size // 2) for _ in range(3)
    ],
    "sparse": lambda size, rng: [
        (n, rng.randrange(n + 1, size)) for n in range(size - 1) for _ in range(2)
    ],
    "scattered": lambda size, rng: [
        (n, m) for n, m in combinations(range(size), 2) if rng.random() * size < 3
    ],
}

MASSES = ("spread", "tight", "equal", "fading", "barely-not", "unrelated")


def built(
    kind: str,
    size: int,
    masses: str = "spread",
    unit: int = 10**6,
    seed: int = 0,
    numbering: str = "ascending",
    cluttered: bool = False,
    corners: int = 1,
) -> Instance:
    """ν is μ moved up in parcels, so it dominates, except in these styles.

    "tight" and "barely-not" let no parcel into the set above `corners` points, and the latter then
    takes 1/unit out of it. "unrelated" moves the parcels anywhere.
    """
    rng = Random(seed)
    pairs = ORDERS[kind](size, rng)
    order = FiniteOrder(size, pairs)
    mu, nu = marginals(order, masses, unit, rng, corners)
    if cluttered:
        implied = [(n, rng.choice(sorted(order.above[n]))) for n in order.points]
        pairs += implied + pairs[::3]
        rng.shuffle(pairs)
    old = list(order.points)[:: -1 if numbering == "descending" else 1]
    if numbering == "shuffled":
        rng.shuffle(old)
    return Instance.of(pairs, mu, nu).renumbered(old)


def marginals(
    order: FiniteOrder, masses: str, unit: int, rng: Random, corners: int = 1
) -> tuple[list[int], list[int]]:
    size = order.size
    if masses == "fading":
        origins, amounts = list(order.points), [3 ** (size - n) for n in order.points]
    else:
        origins = [rng.randrange(size) for _ in range(rng.choice([size // 2 + 1, 2 * size]))]
        marks = sorted(rng.randrange(1, max(2, unit)) for _ in origins[1:])
        amounts = [b - a for a, b in pairwise([0, *marks, unit])]
    lowest = origins[:corners] if masses in ("tight", "barely-not") else []
    sealed = frozenset[int]().union(*(order.above[n] for n in lowest))
    mu, nu = [0] * size, [0] * size
    for n, amount in zip(origins, amounts, strict=True):
        targets = sorted(order.above[n] if n in sealed else order.above[n] - sealed)
        if masses in ("equal", "fading", "unrelated"):
            targets = {"equal": [n], "fading": targets[:4], "unrelated": [*order.points]}[masses]
        mu[n] += amount
        nu[rng.choice(targets)] += amount
    if masses == "barely-not":
        inside = max(sorted(sealed), key=nu.__getitem__)
        nu[inside] -= 1
        nu[rng.choice([n for n in order.points if n not in sealed] or [origins[0]])] += 1
    return mu, nu
