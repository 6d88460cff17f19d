"""The instances of the stage `search`. They depend on the seed, and on nothing else."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count, product
from random import Random
from typing import NamedTuple

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.random_instances import (
    MASSES,
    ORDERS,
    MassStyle,
    Numbering,
    built,
    marginals,
    partition,
)
from nawrotzki.conformance.cases.shapes import Shape, bipartite, uniform_grid
from nawrotzki_contracts import Mass, Matrix, Pair

# A value that is listed twice is drawn twice as often.
_SMALL_SIZES = (2, 3, 4, 4, 5, 5, 6, 6, 7, 7)
_LARGE_SIZES = (5, 6, 7, 9, 9, 12, 12, 17, 17, 33, 33, 65, 130, 260, 400)
_DOMINATED_SIZES = (3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 12, 17, 33)
_STYLES: tuple[MassStyle, ...] = (*MASSES, "tight", "barely-not", "barely-not")
_NUMBERINGS: tuple[Numbering, ...] = ("ascending", "shuffled", "shuffled", "descending")
_CORNERS = (1, 2, 3, 5)
_SMALL_UNITS = (2, 4, 8, 10, 12, 16, 100)
_LARGE_UNITS = (
    *(60, 10**4, 10**6, 10**30),
    *(2**31 + 11, 2**32 + 15, 2**53 + 5, 2**64 + 13, 2**200 + 235),
)
_UNEVEN_UNITS = (10**9, 2**64 + 13, 10**30, 2**200 + 235, 2**200 + 235)
_TIED_K = (1, 2, 3, 4, 5, 6, 8, 11, 17, 31, 38)


class _Recipe(NamedTuple):
    """What has been drawn for an instance before its order is."""

    size: int
    style: MassStyle
    unit: int
    uneven: bool  # whether the parcels of mass span many orders of magnitude


def any_instances(
    shape: Shape, seed: int, max_points: int | None, max_bits: int | None
) -> Iterator[Instance]:
    """Draw instances without end, dominated or not. A small one and a larger one take turns."""
    rng = Random(f"search {seed}")
    for turn in count():
        is_small = turn % 2 == 0
        size = rng.choice(_SMALL_SIZES if is_small else _LARGE_SIZES)
        uneven = rng.random() < 0.3
        even_units = _SMALL_UNITS if is_small else _LARGE_UNITS
        unit = _drawn_unit(_UNEVEN_UNITS if uneven else even_units, max_bits, rng)
        recipe = _Recipe(min(size, max_points or size), rng.choice(_STYLES), unit, uneven)
        yield _BUILDERS[shape](recipe, rng)


def dominated_instances(
    shape: Shape, seed: int, max_points: int | None, max_bits: int | None
) -> Iterator[Instance]:
    """Draw dominated instances without end, for the operations that follow the paper's algorithm.

    Each is made of parcels that move along related pairs. Four kinds of amounts take turns: small
    counts, all orders of magnitude, amounts that fade as the numbers of the points grow, and fading
    amounts whose tail ties with 1/(k·3^k).
    """
    rng = Random(f"dominated {seed}")
    for turn in count():
        size = rng.choice(_DOMINATED_SIZES)
        recipe = _Recipe(min(size, max_points or size), "spread", unit=100, uneven=False)
        instance = _BUILDERS[shape](recipe, rng)
        moves = _drawn_moves(instance, rng)
        amounts: list[Mass]
        if turn % 4 == 0:
            amounts = [*partition(_drawn_unit(_SMALL_UNITS, max_bits, rng), len(moves), rng)]
        elif turn % 4 == 1:
            unit = _drawn_unit(_UNEVEN_UNITS, max_bits, rng)
            amounts = [*partition(unit, len(moves), rng, uneven=True)]
        elif turn % 4 == 2:
            amounts = _fading(moves, rng)
        else:
            amounts = _tied_at_a_cut(moves, _fading(moves, rng), rng)
        plan = Matrix(instance.size, dict(zip(moves, amounts, strict=True)))
        yield instance.with_masses(plan.row_sums, plan.column_sums)


def _drawn_unit(units: tuple[int, ...], max_bits: int | None, rng: Random) -> int:
    unit = rng.choice(units)
    if max_bits and unit.bit_length() > max_bits:
        return rng.randrange(2 ** (max_bits - 1), 2**max_bits)
    return unit


def _drawn_moves(instance: Instance, rng: Random) -> list[Pair]:
    """Draw distinct pairs n ≼ m. In a bipartite order, each goes from the left to the right."""
    order = instance.problem.core
    upward = [(n, m) for n in order.points for m in sorted(order.above[n]) if n != m]
    moves = rng.sample(upward, min(len(upward), rng.randint(2, instance.size + 1)))
    if instance.left is None:
        moves.append((staying := rng.choice(order.points), staying))
    return moves


def _fading(moves: list[Pair], rng: Random) -> list[Mass]:
    """Draw amounts that get smaller as the numbers of their points grow, so tails are small."""
    base = rng.choice([2, 3, 10])
    return [Fraction(rng.randint(1, 3), base ** max(move)) for move in moves]


def _tied_at_a_cut(moves: list[Pair], amounts: list[Mass], rng: Random) -> list[Mass]:
    """Rescale the late amounts, so that ε_N is 1/(k·3^k), or a hair more, for some N and k."""
    last_points = sorted({max(move) for move in moves})
    if len(last_points) == 1:
        return amounts
    N, k = rng.choice(last_points[:-1]), rng.choice(_TIED_K)
    wanted_tail = Fraction(1, 2 * k * 3**k - rng.choice([0, 0, 1]))
    parcels = list(zip(moves, amounts, strict=True))
    early = sum(amount for move, amount in parcels if max(move) <= N)
    late = sum(amount for move, amount in parcels if max(move) > N)
    tail = sum(amount for move, amount in parcels for point in move if point > N)
    # This solves factor · tail / (early + factor · late) = wanted_tail.
    factor = wanted_tail * early / (tail - wanted_tail * late)
    return [amount * factor if max(move) > N else amount for move, amount in parcels]


def _any_order(recipe: _Recipe, rng: Random) -> Instance:
    if recipe.size == 1:
        kind = "chain"
    elif recipe.size <= 7:
        kind = rng.choice(["two-levels", "scattered", "scattered"])
    else:
        kind = rng.choice(list(ORDERS))
    return built(
        kind,
        recipe.size,
        recipe.style,
        recipe.unit,
        seed=rng.getrandbits(32),
        numbering=rng.choice(_NUMBERINGS),
        cluttered=rng.random() < 0.3,
        corners=rng.choice(_CORNERS),
        uneven=recipe.uneven,
    )


def _chain(recipe: _Recipe, rng: Random) -> Instance:
    seed = rng.getrandbits(32)
    return built("chain", recipe.size, recipe.style, recipe.unit, seed, uneven=recipe.uneven)


def _grid(recipe: _Recipe, rng: Random) -> Instance:
    """Draw a whole box, or some of the cells of a box that is up to three times as large."""
    is_whole = rng.random() < 0.6
    sides = _box_sides(recipe.size if is_whole else 3 * recipe.size, rng)
    box = list(product(*map(range, sides)))
    instance = uniform_grid(sorted(rng.sample(box, min(recipe.size, len(box)))))
    corners = rng.choice(_CORNERS)
    order = instance.problem.core
    mu, nu = marginals(order, recipe.style, recipe.unit, rng, corners, recipe.uneven)
    holds_2_by_3 = len(sides) == 2 and sides[0] >= 2 and sides[1] >= 3
    if is_whole and holds_2_by_3 and recipe.style == "equal":
        # With a chequered 2 × 3 pattern, each orthant passes, but a union of two fails.
        rows = sorted(rng.sample(range(sides[0]), 2))
        columns = sorted(rng.sample(range(sides[1]), 3))
        for (i, row), (j, column) in product(enumerate(rows), enumerate(columns)):
            side = nu if (i + j) % 2 else mu
            side[row * sides[1] + column] += 1
    instance = instance.with_masses(mu, nu)
    return instance.shuffled(rng) if rng.random() < 0.6 else instance


def _box_sides(most_cells: int, rng: Random) -> list[int]:
    """Grow a box of two to four axes along random axes, up to a number of cells."""
    sides = [1] * rng.choice([2, 2, 2, 3, 3, 4])
    cells = 1
    for axis in rng.choices(range(len(sides)), k=most_cells):
        grown = cells + cells // sides[axis]
        if grown <= most_cells:
            cells = grown
            sides[axis] += 1
    return sides


def _relation(recipe: _Recipe, rng: Random) -> Instance:
    """Draw a relation, and parcels that move along its pairs.

    For a style with a tight set, some points of each side are *inner*. An inner left point is
    related only to inner right points, and those get no mass from anywhere else.
    """
    size = recipe.size
    left = rng.choice([max(1, size // 2), rng.randrange(1, max(2, size))])
    right = max(1, size - left)
    inner_left, inner_right = set(range(left)), set(range(right))
    if recipe.style in ("tight", "barely-not"):
        inner_left = {n for n in range(left) if n == 0 or rng.random() < 0.5}
        inner_right = {m for m in range(right) if m == 0 or rng.random() < 0.5}
    drawn = rng.choice([size, 2 * size, 4 * size])
    pairs = [(0, 0), *((rng.randrange(left), rng.randrange(right)) for _ in range(drawn))]
    pairs = [(n, m) for n, m in pairs if m in inner_right or n not in inner_left]
    usable = [(n, m) for n, m in pairs if (n in inner_left) == (m in inner_right)]
    moves = [(0, 0), *rng.choices(usable, k=rng.choice([size // 2 + 1, 2 * size]))]
    amounts = partition(recipe.unit, len(moves), rng, recipe.uneven)
    supply, demand = [0] * left, [0] * right
    for (n, m), amount in zip(moves, amounts, strict=True):
        destination = rng.randrange(right) if recipe.style == "unrelated" else m
        supply[n] += amount
        demand[destination] += amount
    if recipe.style == "barely-not":
        outer_right = [m for m in range(right) if m not in inner_right]
        demand[0] -= 1
        demand[rng.choice(outer_right or [0])] += 1
    keeps_repeats = rng.random() < 0.2
    relation = pairs if keeps_repeats else list(dict.fromkeys(pairs))
    return bipartite(relation, supply, demand).shuffled(rng)


_BUILDERS: dict[Shape, Callable[[_Recipe, Random], Instance]] = {
    "any": _any_order,
    "chain": _chain,
    "grid": _grid,
    "bipartite": _relation,
}
