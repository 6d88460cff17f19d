"""Instances of any size, built from a seed.

Released vectors are made with `built`, so its results for their arguments must never change.
"""

from collections.abc import Callable
from itertools import combinations, pairwise
from math import isqrt
from random import Random
from typing import Literal, get_args

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki_contracts import FiniteOrder, Pair

# μ is a sum of parcels, and ν is the same parcels after each has moved. The styles differ in how:
#   spread      Each parcel moves to any point above it.
#   tight       The same, but no parcel enters one upward closed set, which so has no slack.
#   equal       No parcel moves.
#   fading      Each point has a parcel a third the size of the one before, which moves a little.
#   barely-not  As tight, and then one count leaves the tight set, which breaks dominance.
#   unrelated   Each parcel moves anywhere.
MassStyle = Literal["spread", "tight", "equal", "fading", "barely-not", "unrelated"]
MASSES: tuple[MassStyle, ...] = get_args(MassStyle)

Numbering = Literal["ascending", "descending", "shuffled"]


def _chain(size: int, rng: Random) -> list[Pair]:
    return list(pairwise(range(size)))


def _antichain(size: int, rng: Random) -> list[Pair]:
    return []


def _fence(size: int, rng: Random) -> list[Pair]:
    return [(n + 1, n) if n % 2 else (n, n + 1) for n in range(size - 1)]


def _grid(size: int, rng: Random) -> list[Pair]:
    return pairs_of_rows(size, isqrt(size))


def _cube(size: int, rng: Random) -> list[Pair]:
    """Put each number above those that have one of its binary digits cleared."""
    return [(m - 2**bit, m) for m in range(size) for bit in range(m.bit_length()) if m >> bit & 1]


def _two_levels(size: int, rng: Random) -> list[Pair]:
    return [(n, rng.randrange(size // 2, size)) for n in range(size // 2) for _ in range(3)]


def _sparse(size: int, rng: Random) -> list[Pair]:
    return [(n, rng.randrange(n + 1, size)) for n in range(size - 1) for _ in range(2)]


def _scattered(size: int, rng: Random) -> list[Pair]:
    return [pair for pair in combinations(range(size), 2) if rng.random() * size < 3]


ORDERS: dict[str, Callable[[int, Random], list[Pair]]] = {
    "chain": _chain,
    "antichain": _antichain,
    "fence": _fence,
    "grid": _grid,
    "cube": _cube,
    "two-levels": _two_levels,
    "sparse": _sparse,
    "scattered": _scattered,
}


def pairs_of_rows(size: int, width: int) -> list[Pair]:
    """List the covering pairs of a grid whose cells are numbered row by row."""
    along_rows = [(n, n + 1) for n in range(size - 1) if (n + 1) % width]
    along_columns = [(n, n + width) for n in range(size - width)]
    return along_rows + along_columns


def built(
    kind: str,
    size: int,
    masses: MassStyle = "spread",
    unit: int = 10**6,
    seed: int = 0,
    numbering: Numbering = "ascending",
    cluttered: bool = False,
    corners: int = 1,
    uneven: bool = False,
) -> Instance:
    """Build an instance on one of the `ORDERS`.

    A `cluttered` one also lists implied and repeated pairs. See `marginals` for the last two.
    """
    rng = Random(seed)
    pairs = ORDERS[kind](size, rng)
    order = FiniteOrder(size, pairs)
    mu, nu = marginals(order, masses, unit, rng, corners, uneven)
    if cluttered:
        implied = [(n, rng.choice(sorted(order.above[n]))) for n in order.points]
        pairs += implied + pairs[::3]
        rng.shuffle(pairs)
    old_numbers = list(order.points)
    if numbering == "descending":
        old_numbers.reverse()
    elif numbering == "shuffled":
        rng.shuffle(old_numbers)
    return Instance.of(pairs, mu, nu).renumbered(old_numbers)


def marginals(
    order: FiniteOrder,
    style: MassStyle,
    unit: int,
    rng: Random,
    corners: int = 1,
    uneven: bool = False,
) -> tuple[list[int], list[int]]:
    """Draw the counts of μ and ν.

    Where the style has a tight set, it is the set above `corners` points. `uneven` parcels have
    sizes across all the orders of magnitude that the unit allows.
    """
    size = order.size
    if style == "fading":
        origins = list(order.points)
        amounts = [3 ** (size - n) for n in order.points]
    else:
        parcels = rng.choice([size // 2 + 1, 2 * size])
        origins = [rng.randrange(size) for _ in range(parcels)]
        amounts = partition(unit, parcels, rng, uneven)
    tight_set: set[int] = set()
    if style in ("tight", "barely-not"):
        tight_set = {m for n in origins[:corners] for m in order.above[n]}
    mu, nu = [0] * size, [0] * size
    for origin, amount in zip(origins, amounts, strict=True):
        mu[origin] += amount
        nu[rng.choice(_destinations(order, origin, style, tight_set))] += amount
    if style == "barely-not":
        outside = [n for n in order.points if n not in tight_set]
        nu[max(sorted(tight_set), key=nu.__getitem__)] -= 1
        nu[rng.choice(outside or [origins[0]])] += 1
    return mu, nu


def _destinations(
    order: FiniteOrder, origin: int, style: MassStyle, tight_set: set[int]
) -> list[int]:
    """List the points to which a parcel may move."""
    if style == "equal":
        return [origin]
    if style == "unrelated":
        return list(order.points)
    above = order.above[origin]
    if style == "fading":
        return sorted(above)[:4]
    return sorted(above if origin in tight_set else above - tight_set)


def partition(total: int, parts: int, rng: Random, uneven: bool = False) -> list[int]:
    """Split a total into random parts, of which the first is not 0.

    The parts are of similar size, unless they are `uneven`. Then each number of digits is about as
    likely as any other.
    """
    if not uneven:
        marks = sorted(rng.randrange(1, max(2, total)) for _ in range(parts - 1))
        return [high - low for low, high in pairwise([0, *marks, total])]
    ceilings = [min(total, 2 ** rng.randint(1, total.bit_length())) for _ in range(parts - 1)]
    marks = sorted(rng.randint(1, ceiling) for ceiling in ceilings)
    amounts = [high - low for low, high in pairwise([0, *marks, total])]
    rng.shuffle(amounts)
    return sorted(amounts, key=lambda amount: amount == 0)
