"""The instances of the third stage. They depend on the seed, and on nothing else."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise, product
from random import Random

from nawrotzki.conformance.cases.families import MASSES, ORDERS, built, marginals
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import bipartite, grid

_TINY = (2, 3, 4, 4, 5, 5, 6, 6, 7, 7)
_LARGE = (5, 6, 7, 9, 9, 12, 12, 17, 17, 33, 33, 65, 130, 260, 400)
_MASSES = (*MASSES, "tight", "barely-not", "barely-not")
_CORNERS = (1, 2, 3, 5)
_SMALL_UNITS = (2, 4, 8, 10, 12, 16, 100)
_UNITS = (60, 10**4, 10**6, 2**31 + 11, 2**32 + 15, 2**53 + 5, 2**64 + 13, 10**30, 2**200 + 235)


def searched(
    shape: str, seed: int, max_points: int | None, max_bits: int | None
) -> Iterator[Instance]:
    """Without end, a tiny instance and a larger one by turns."""
    rng = Random(f"search {seed}")
    build = {"any": _order, "chain": _chain, "grid": _grid, "bipartite": _relation}[shape]
    for turn in count():
        size = rng.choice(_LARGE if turn % 2 else _TINY)
        unit = rng.choice(_UNITS if turn % 2 else _SMALL_UNITS)
        if max_bits and unit >> max_bits:
            unit = rng.randrange(2 ** (max_bits - 1), 2**max_bits)
        yield build(min(size, max_points or size), rng.choice(_MASSES), unit, rng)


def _order(size: int, masses: str, unit: int, rng: Random) -> Instance:
    kind = rng.choice(list(ORDERS) if size > 7 else ["two-levels", "scattered", "scattered"])
    numbering = rng.choice(["ascending", "shuffled", "shuffled", "descending"])
    kind = kind if size > 1 else "chain"
    seed, cluttered = rng.getrandbits(32), rng.random() < 0.3
    return built(kind, size, masses, unit, seed, numbering, cluttered, rng.choice(_CORNERS))


def _chain(size: int, masses: str, unit: int, rng: Random) -> Instance:
    return built("chain", size, masses, unit, rng.getrandbits(32))


def _grid(size: int, masses: str, unit: int, rng: Random) -> Instance:
    """A whole box, or some of the cells of a larger one."""
    sides, whole = [1] * rng.choice([2, 2, 2, 3, 3, 4]), rng.random() < 0.6
    cells, room = 1, size if whole else 3 * size
    for axis in rng.choices(range(len(sides)), k=size):
        if (grown := cells + cells // sides[axis]) <= room:
            cells, sides[axis] = grown, sides[axis] + 1
    box = list(product(*map(range, sides)))
    places = sorted(rng.sample(box, min(size, len(box))))
    frame = grid(places, [1] * len(places), [1] * len(places))
    mu, nu = marginals(frame.problem.core, masses, unit, rng, rng.choice(_CORNERS))
    if whole and masses == "equal" and len(sides) == 2 and sides[0] > 1 and sides[1] > 2:
        # A chequered 2 × 3 pattern: each orthant passes, and a union of two fails.
        rows, columns = (sorted(rng.sample(range(sides[i]), 2 + i)) for i in (0, 1))
        for (i, row), (j, column) in product(enumerate(rows), enumerate(columns)):
            (nu if (i + j) % 2 else mu)[row * sides[1] + column] += 1
    instance = replace(Instance.of(frame.pairs, mu, nu), coordinates=frame.coordinates)
    return instance.shuffled(rng) if rng.random() < 0.6 else instance


def _relation(size: int, masses: str, unit: int, rng: Random) -> Instance:
    """Parcels move along pairs. A sealed set of right points gets none from outside its part."""
    left = rng.choice([max(1, size // 2), rng.randrange(1, max(2, size))])
    right = max(1, size - left)
    sealing = masses in ("tight", "barely-not")
    inner_left, inner_right = (
        [n == 0 or (sealing and rng.random() < 0.5) for n in range(side)] for side in (left, right)
    )
    drawn = rng.choice([size, 2 * size, 4 * size])
    pairs = [(0, 0), *((rng.randrange(left), rng.randrange(right)) for _ in range(drawn))]
    if sealing:
        pairs = [(n, m) for n, m in pairs if inner_right[m] or not inner_left[n]]
    used = [(n, m) for n, m in pairs if not sealing or inner_left[n] == inner_right[m]]
    moves = [(0, 0), *rng.choices(used, k=rng.choice([size // 2 + 1, 2 * size]))]
    marks = sorted(rng.randrange(1, max(2, unit)) for _ in moves[1:])
    supply, demand = [0] * left, [0] * right
    for (n, m), (low, high) in zip(moves, pairwise([0, *marks, unit]), strict=True):
        supply[n] += high - low
        demand[rng.randrange(right) if masses == "unrelated" else m] += high - low
    if masses == "barely-not":
        demand[0] -= 1
        demand[rng.choice([m for m in range(right) if not inner_right[m]] or [0])] += 1
    relation = pairs if rng.random() < 0.2 else list(dict.fromkeys(pairs))
    return bipartite(relation, supply, demand).shuffled(rng)
