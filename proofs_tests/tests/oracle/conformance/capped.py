"""Routines with a fixed buffer or a capped search, and routines that are wrong on one shape.

Most give only a verdict, which is the hardest kind to catch.
"""

from fractions import Fraction as F
from itertools import accumulate, product
from math import inf, lcm
from typing import NamedTuple

import nawrotzki as nz
from nawrotzki.conformance.cases.tight import VERDICT_FAMILIES
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.function import FunctionUnderTest
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Record
from nawrotzki.conformance.scale import FamilyTest
from nawrotzki_contracts import FiniteOrder


class Full(Exception):
    pass


def flow(order, mu, nu, dimension=None, cap=inf, way=1):
    """A greedy start, then shortest augmenting paths. `way` is the direction of each scan."""

    def use(name, amount):
        if name == dimension and amount > cap:
            raise Full

    unit, size, pairs = lcm(*{x.denominator for x in mu + nu}), len(mu), order.pairs
    mu, nu = ([x.numerator * (unit // x.denominator) for x in side] for side in (mu, nu))
    left = [a - b for a, b in zip(mu, nu, strict=True)]
    uppers, inflow = [[] for _ in mu], [{} for _ in mu]
    for n, m in sorted(pairs)[::way]:
        uppers[n].append(m)
        inflow[m][n] = 0
    use("bits", unit.bit_length())
    use("points", size)
    use("cells", size)
    use("pairs", len(pairs))
    use("listed-pairs", len(pairs))
    use("successors", max(map(len, uppers)))
    use("predecessors", max(map(len, inflow)))
    for n in range(size)[::way]:
        for m in uppers[n]:
            if (moved := min(left[n], -left[m])) > 0:
                inflow[m][n], left[n], left[m] = moved, left[n] - moved, left[m] + moved
    reroutes = 0
    for start in range(size)[::way]:
        while left[start] > 0:
            came, waiting = {start: (None, 1, 0)}, [start]  # from where, steps, levels
            for end in waiting:
                _, steps, levels = came[end]
                use("path", steps)
                use("height", levels)
                if left[end] < 0:
                    break
                onward = [(m, (end, steps, levels + 1)) for m in uppers[end]]
                onward += [(n, (end, steps + 1, 0)) for n, x in inflow[end].items() if x]
                fresh = {point: how for point, how in onward if point not in came}
                came |= fresh
                waiting += fresh
            else:
                use("generators", sum(came.keys().isdisjoint(inflow[n]) for n in came))
                return False
            path = [(came[end][0], end)]
            while path[-1][0] != start:
                path.append((came[path[-1][0]][0], path[-1][0]))
            back = [inflow[a][b] for a, b in path if b in inflow[a]]
            if back:
                reroutes += 1
            use("reroutes", reroutes)
            moved = min(left[start], -left[end], *back)
            left[start], left[end] = left[start] - moved, left[end] + moved
            for a, b in path:
                if b in inflow[a]:
                    inflow[a][b] -= moved
                else:
                    inflow[b][a] += moved
    return True


def sweep(order, mu, nu, dimension=None, cap=inf):
    """On a chain: go up with a queue of the mass that waits."""
    unit = lcm(*{x.denominator for x in mu + nu})
    mu, nu = ([x.numerator * (unit // x.denominator) for x in side] for side in (mu, nu))
    used = {"bits": unit.bit_length(), "points": len(mu)}
    if dimension == "reroutes":  # those that a start from the top, with the lowest giver, needs
        used[dimension] = sum(a > 0 for a in mu) // 2
    queue, head, entries = [], 0, 0  # [origin, mass, destinations so far]
    for m, (supply, wanted) in enumerate(zip(mu, nu, strict=True)):
        if supply:
            queue.append([m, supply, 0])
        used["predecessors"] = len(queue) - head
        while True:
            if used.get(dimension, 0) > cap:
                raise Full
            if not wanted:
                break
            if head == len(queue):
                return False
            parcel = queue[head]
            moved = min(wanted, parcel[1])
            wanted, parcel[1], parcel[2] = wanted - moved, parcel[1] - moved, parcel[2] + 1
            if parcel[0] != m:
                entries += 1
            if parcel[1] == 0:
                head += 1
            used |= {"successors": parcel[2], "path": m - parcel[0], "pairs": entries}
    return True


class Capped(NamedTuple):
    """When its room in one dimension runs out, it says `then`.

    To say no for want of generators would be right, so there it gives a witness from too few.
    """

    shape: str
    dimension: str
    cap: int
    then: bool
    way: int = 1

    def __str__(self):
        return f"{self.shape}-{self.cap}-{self.dimension}-then-{self.then}"

    def __call__(self, order, mu, nu):
        try:
            if self.shape == "chain":
                return sweep(order, mu, nu, self.dimension, self.cap)
            return flow(order, mu, nu, self.dimension, self.cap, self.way)
        except Full:
            if self.dimension != "generators" or self.then:
                return self.then
        upset, above = nz.decide(order, mu, nu).upset, FiniteOrder(len(mu), order.pairs).above
        lowest = upset - {m for n, m in order.pairs if n in upset}
        return set().union(*(above[n] for n in sorted(lowest)[: self.cap]))

    def family_entry(self, seed, bisection_seconds=0):
        """What a default run reports for this dimension's family. No other case has a say in it."""
        options = Options(shape=self.shape, seed=seed, timeout=600)
        examiner = Examiner(FunctionUnderTest(self, options), options, Record("", []))
        (family,) = (x for x in VERDICT_FAMILIES if x.name == self.dimension)
        return FamilyTest(examiner, family).run(bisection_seconds)

    def fails_its_family(self, seed):
        return self.family_entry(seed).outcome == "failed"


# For each dimension, a cap that programs have, and one just below what a default run promises.
_CAPS = {
    "successors": (32, 1100),
    "predecessors": (8, 1100),
    "height": (64, 1100),
    "path": (40, 1100),
    "reroutes": (1000, 1100),
    "generators": (50, 1100),
    "points": (2048, 5000),
    "cells": (1024, 5000),
    "pairs": (4096, 5000),
    "listed-pairs": (4096, 5000),
    "bits": (1024, 1100),
}


def _capped():
    for i, family in enumerate(VERDICT_FAMILIES):
        for j, shape in enumerate(family.shapes):
            for k, cap in enumerate(_CAPS[family.name]):
                way = 1 if (i + j // 2) % 2 else -1
                yield Capped(shape, family.name, cap, bool((j + k) % 2), way)


CAPPED = list(_capped())


def float_sums(order, mu, nu):
    sums = (accumulate(map(float, side[:-1])) for side in (mu, nu))
    return all(a >= b for a, b in zip(*sums, strict=True))


def last_cut_left_out(order, mu, nu):
    return all(a >= b for a, b in zip(accumulate(mu[:-2]), accumulate(nu[:-2]), strict=True))


def orthants_only(order, mu, nu, coordinates):
    excess = [(p, a - b) for p, a, b in zip(coordinates, mu, nu, strict=True) if a != b]
    return all(
        sum(
            sign * x
            for p, x in excess
            if all(sign * (a - c) >= 0 for a, c in zip(p, corner, strict=True))
        )
        <= 0
        for corner in product(*map(set, zip(*coordinates, strict=True)))
        for sign in (1, -1)
    )


def two_axes_only(order, mu, nu, coordinates):
    cells = sorted({place[:2] for place in coordinates})
    sides = [dict.fromkeys(cells, F(0)) for _ in range(2)]
    for place, a, b in zip(coordinates, mu, nu, strict=True):
        sides[0][place[:2]] += a
        sides[1][place[:2]] += b
    return bool(nz.decide(nz.Order.coordinatewise(cells), *sides))


def hall_on_single_points(order, mu, nu, left):
    pairs = order.pairs
    return all(mu[n] <= sum(nu[m] for a, m in pairs if a == n) for n in range(left))


def related_to_its_copy(order, mu, nu, left):
    copies = [(n, left + n) for n in range(min(left, len(mu) - left))]
    return flow(nz.Order.from_pairs(order.pairs + copies, order.points), mu, nu)


SHAPED = [
    ("chain", float_sums),
    ("chain", last_cut_left_out),
    ("grid", orthants_only),
    ("grid", two_axes_only),
    ("bipartite", hall_on_single_points),
    ("bipartite", related_to_its_copy),
]
