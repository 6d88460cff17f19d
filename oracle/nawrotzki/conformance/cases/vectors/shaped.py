"""The vectors of each shape: its own, and those general vectors that can be put into it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product
from random import Random

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.random_instances import MassStyle, built, marginals
from nawrotzki.conformance.cases.shapes import (
    Shape,
    bipartite,
    chain,
    chain_in_shape,
    grid,
    has_shape,
    uniform_grid,
)
from nawrotzki.conformance.cases.vectors.vector import Vector
from nawrotzki.conformance.cases.vectors.verdicts import invalid_vectors

_LONGEST_CHAIN = 20  # In a relation, a chain has as many pairs as the square of its length.

# A relation has no closure to get wrong, and it needs at least two points.
_NOT_FOR_RELATIONS = ("implied-pair", "implied-twice", "one-point")
# Putting a chain into a relation doubles its points. That changes its cuts and its enumeration, so
# a vector about the paper's algorithm would seldom catch its fault any more. These few are kept,
# with the faults that they catch in a relation, where the infimum is never above the other terms.
_ALGORITHM_FOR_RELATIONS = {
    "step-excess-binds": "the deficit taken for α",
    "step-deficit-binds": "the excess taken for α",
    "approximant-chain": "a wrong N_k, or a wrong cut",
}


def shaped_vectors(shape: Shape, general: Iterable[Vector]) -> Iterator[Vector]:
    """Give the vectors of a shape other than "any", with the shape's name before their own."""
    own = {"chain": _chains, "grid": _grids, "bipartite": _relations}[shape]
    for vector in (*own(), *_borrowed(shape, general), *_invalid(shape)):
        yield replace(vector, name=f"{shape}.{vector.name}")


def _borrowed(shape: Shape, general: Iterable[Vector]) -> Iterator[Vector]:
    """Give the general vectors that have the shape already, and the short chains put into it."""
    for vector in general:
        instance = vector.instance
        if not isinstance(instance, Instance):
            continue
        is_short_chain = has_shape(instance, "chain") and instance.size <= _LONGEST_CHAIN
        if is_short_chain and (shape != "bipartite" or _suits_a_relation(vector)):
            yield _chain_vector_in_shape(vector, instance, shape)
        elif shape == "bipartite" and vector.op not in ("couple", "decide", "validate"):
            relation = _as_relation(instance)
            if relation is not None:
                yield replace(vector, instance=relation)


def _chain_vector_in_shape(vector: Vector, line: Instance, shape: Shape) -> Vector:
    catches = vector.catches
    if shape == "bipartite":
        catches = _ALGORITHM_FOR_RELATIONS.get(vector.name, catches)
    return replace(
        vector,
        name=vector.name.removeprefix("decide-"),
        catches=catches,
        instance=chain_in_shape(line, shape),
        op="couple" if vector.op == "decide" else vector.op,
    )


def _suits_a_relation(vector: Vector) -> bool:
    if vector.op in ("couple", "decide", "validate"):
        return vector.name not in _NOT_FOR_RELATIONS
    return vector.name in _ALGORITHM_FOR_RELATIONS


def _as_relation(instance: Instance) -> Instance | None:
    """Mark the left points, if the instance is bipartite as it stands."""
    left = 1 + max(n for n, count in enumerate(instance.mu) if count)
    relation = replace(instance, left=left)
    if has_shape(relation, "bipartite") and all(n < left <= m for n, m in instance.pairs):
        return relation
    return None


def _chains() -> Iterator[Vector]:
    for name, catches, mu, nu in (
        ("means-agree", "means compared", [0, 3, 0, 1], [1, 0, 3, 0]),
        ("larger-mean", "means or medians compared", [0, 4, 0, 0], [1, 0, 0, 3]),
        ("first-cut", "the first cut left out", [0, 3, 1, 0], [1, 0, 1, 2]),
        ("last-cut", "the last cut left out", [2, 1, 0, 1], [0, 1, 3, 0]),
        ("middle-cut", "only the ends compared", [1, 0, 3, 0], [0, 2, 0, 2]),
        ("masses-cross", "masses compared in place of their sums", [2, 0, 2, 0], [0, 2, 0, 2]),
        ("apart", "sums compared only where both have mass", [0, 1, 0, 1, 0], [1, 0, 0, 0, 1]),
    ):
        yield Vector(name, catches, chain(mu, nu))
    yield Vector("long-tie", "rounding that adds up", built("chain", 200, "tight"))
    yield Vector("long-barely-not", "a small gap, at size", built("chain", 200, "barely-not"))


def _box(sides: tuple[int, ...], mu: str, nu: str) -> Instance:
    """Make a whole box. μ and ν have one digit for each cell, row by row."""
    mu_counts = [int(digit) for digit in mu.replace(" ", "")]
    nu_counts = [int(digit) for digit in nu.replace(" ", "")]
    return grid(list(product(*map(range, sides))), mu_counts, nu_counts)


def _shuffled_box(sides: tuple[int, ...], style: MassStyle) -> Instance:
    rng = Random(0)
    box = uniform_grid(list(product(*map(range, sides))))
    mu, nu = marginals(box.problem.core, style, 10**6, rng)
    return box.with_masses(mu, nu).shuffled(rng)


def _grids() -> Iterator[Vector]:
    for name, catches, sides, mu, nu in (
        ("diagonal-move", "moves along one axis only", (2, 2), "10 00", "00 01"),
        ("across", "the lexicographic order, or sums of coordinates", (2, 2), "01 00", "00 10"),
        ("across-back", "the lexicographic order, by columns", (2, 2), "00 10", "01 00"),
        ("upper-orthants-pass", "marginals or upper orthants alone", (2, 2), "01 10", "10 01"),
        ("lower-orthants-pass", "marginals or lower orthants alone", (2, 2), "10 01", "01 10"),
        ("all-orthants-pass", "orthants alone", (2, 3), "101 010", "010 101"),
        ("all-orthants-pass-tall", "orthants alone", (3, 2), "10 01 10", "01 10 01"),
        ("staircase", "unions above two points of μ alone", (3, 3), "003 030 300", "100 004 040"),
        ("greedy", "greedy moves along a row", (2, 3), "110 000", "010 100"),
        ("greedy-tall", "greedy moves along a column", (3, 2), "10 10 00", "01 10 00"),
        ("third-axis", "a third coordinate ignored", (2, 2, 2), "01 00 00 00", "00 00 00 10"),
        ("parity", "orthants or pairs of axes alone", (2, 2, 2), "10 01 01 10", "01 10 10 01"),
    ):
        yield Vector(name, catches, _box(sides, mu, nu))
    holes = grid([(2, 2), (0, 0), (1, 3), (3, 1)], [0, 3, 0, 0], [1, 0, 1, 1])
    yield Vector("holes", "a whole box assumed, or its points in order", holes)
    mixed_up = "axes mixed up, at size"
    yield Vector("wide", mixed_up, _shuffled_box((7, 24), "tight"))
    yield Vector("wide-barely-not", mixed_up, _shuffled_box((7, 24), "barely-not"))
    yield Vector("four-axes", mixed_up, _shuffled_box((3, 2, 4, 3), "spread"))


def _relations() -> Iterator[Vector]:
    swap, path = [(0, 1), (1, 0)], list(pairwise(range(3)))
    shared = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3)]
    for name, catches, relation, supply, demand in (
        ("one-pair", "the two sides mixed up", [(0, 0)], [1], [1]),
        ("no-pair", "each point related to its copy", [], [1], [1]),
        ("swap", "a cycle refused", swap, [1, 3], [3, 1]),
        ("swap-equal", "equal measures taken for related", swap, [1, 3], [1, 3]),
        ("not-transitive", "a transitive closure taken", path, [1, 0, 0], [0, 0, 1]),
        ("not-symmetric", "a symmetric closure taken", [(0, 1)], [0, 1], [1, 0]),
        ("no-classes", "connected parts compared", [(0, 0), (0, 1), (1, 1)], [1, 3], [3, 1]),
        ("greedy-first", "no reroute", [(0, 0), (0, 1), (1, 0)], [1, 1], [1, 1]),
        ("greedy-last", "no reroute", [(0, 0), (0, 1), (1, 1)], [1, 1], [1, 1]),
        ("greedy-back", "no reroute, from the end", [(0, 1), (1, 0), (1, 1)], [1, 1], [1, 1]),
        ("halves", "a matching taken for a coupling", shared, [2, 2, 2], [1, 2, 2, 1]),
        ("union", "Hall's condition on single points", [(0, 0), (1, 0)], [2, 2], [3, 1]),
        ("whole", "Hall's condition on small sets", shared, [4, 4, 5], [2, 4, 4, 2, 1]),
        ("idle-points", "a partner demanded where there is no mass", [(1, 2)], [0, 1], [0, 0, 1]),
        ("repeated-pairs", "a pair counted twice", [(0, 0), (0, 0), (1, 1)], [3, 1], [2, 2]),
    ):
        yield Vector(name, catches, bipartite(relation, supply, demand))


def _invalid(shape: Shape) -> Iterator[Vector]:
    """Give instances in which only the masses are invalid, so that the order keeps its shape."""
    if shape == "bipartite":
        valid = bipartite([(0, 0), (0, 1)], [2], [1, 1])
    else:
        valid = chain_in_shape(chain([2, 0, 0], [0, 1, 1]), shape)
    changes: dict[str, dict[str, object]] = {
        "negative-mass": {"nu": ["0", "-1", "2"]},
        "total-below-1": {"mu": ["1/2", "0", "0"], "nu": ["0", "1/2", "0"]},
        "total-off-by-1e-30": {"nu": ["0", "1", f"1/{10**30}"]},
        "not-a-number": {"mu": ["NaN", "0", "0"]},
    }
    return invalid_vectors(valid, changes)
