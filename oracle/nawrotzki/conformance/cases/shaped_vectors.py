"""The vectors of each shape. A name is the shape's, a dot, and the case's."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise, product
from random import Random

from nawrotzki.conformance.cases import vectors as general
from nawrotzki.conformance.cases.families import built, marginals
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import SHAPES, bipartite, chain, grid, has_shape, recast
from nawrotzki.conformance.cases.vectors import Vector
from nawrotzki.formats.documents import Document


@cache
def vectors_of(shape: str) -> dict[str, Vector]:
    if shape == "any":
        return general.vectors()
    own = {"chain": _chains, "grid": _grids, "bipartite": _relations}[shape]
    found = [*own(), *_recast(shape), *_invalid(shape)]
    named = [replace(vector, name=f"{shape}.{vector.name}") for vector in found]
    return {vector.name: vector for vector in named}


def vector_named(name: str) -> Vector | None:
    shape = name.partition(".")[0]
    return vectors_of(shape if shape in SHAPES and "." in name else "any").get(name)


def _recast(shape: str) -> Iterator[Vector]:
    """The general vectors that are short chains. A relation has no closure to get wrong."""
    for vector in general.vectors().values():
        line = vector.instance
        if not isinstance(line, Instance) or line.size > 20 or not has_shape(line, "chain"):
            continue
        if shape != "bipartite" or not vector.name.startswith(("implied-", "one-point")):
            op = "couple" if vector.op == "decide" else vector.op
            yield Vector(
                vector.name.removeprefix("decide-"), vector.catches, recast(line, shape), op
            )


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
    """One digit for each cell, row by row."""
    counts = ([int(digit) for digit in side.replace(" ", "")] for side in (mu, nu))
    return grid(list(product(*map(range, sides))), *counts)


def _grids() -> Iterator[Vector]:
    for name, catches, sides, mu, nu in (
        ("diagonal-move", "moves along one axis only", (2, 2), "10 00", "00 01"),
        ("across", "the lexicographic order, or sums of coordinates", (2, 2), "01 00", "00 10"),
        ("across-back", "the lexicographic order, by columns", (2, 2), "00 10", "01 00"),
        ("upper-orthants-pass", "marginals or upper orthants alone", (2, 2), "01 10", "10 01"),
        ("lower-orthants-pass", "marginals or lower orthants alone", (2, 2), "10 01", "01 10"),
        ("all-orthants-pass", "orthants alone", (2, 3), "101 010", "010 101"),
        ("all-orthants-pass-tall", "orthants alone", (3, 2), "10 01 10", "01 10 01"),
        ("staircase", "unions of two orthants alone", (3, 3), "003 030 300", "100 004 040"),
        ("greedy", "greedy moves along a row", (2, 3), "110 000", "010 100"),
        ("greedy-tall", "greedy moves along a column", (3, 2), "10 10 00", "01 10 00"),
        ("third-axis", "a third coordinate ignored", (2, 2, 2), "01 00 00 00", "00 00 00 10"),
        ("parity", "orthants or pairs of axes alone", (2, 2, 2), "10 01 01 10", "01 10 10 01"),
    ):
        yield Vector(name, catches, _box(sides, mu, nu))
    holes = grid([(2, 2), (0, 0), (1, 3), (3, 1)], [0, 3, 0, 0], [1, 0, 1, 1])
    yield Vector("holes", "a whole box assumed, or its points in order", holes)
    for name, lengths, masses in (
        ("wide", (7, 24), "tight"),
        ("wide-barely-not", (7, 24), "barely-not"),
        ("four-axes", (3, 2, 4, 3), "spread"),
    ):
        places, rng = list(product(*map(range, lengths))), Random(0)
        order = grid(places, [1] * len(places), [1] * len(places)).problem.core
        instance = grid(places, *marginals(order, masses, 10**6, rng)).shuffled(rng)
        yield Vector(name, "axes mixed up, at size", instance)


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


def _invalid(shape: str) -> Iterator[Vector]:
    """Only the masses are at fault, so that the order keeps its shape."""
    valid = recast(chain([2, 0, 0], [0, 1, 1]), shape)
    if shape == "bipartite":
        valid = bipartite([(0, 0), (0, 1)], [2], [1, 1])
    faults: dict[str, Document] = {
        "negative-mass": {"nu": ["0", "-1", "2"]},
        "total-below-1": {"mu": ["1/2", "0", "0"], "nu": ["0", "1/2", "0"]},
        "total-off-by-1e-30": {"nu": ["0", "1", f"1/{10**30}"]},
        "not-a-number": {"mu": ["NaN", "0", "0"]},
    }
    return general.refused(valid, faults)
