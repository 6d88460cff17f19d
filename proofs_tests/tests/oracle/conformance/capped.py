"""Routines with a fixed buffer or a capped search, and routines that are wrong on one shape.

Most give only a verdict, which is the hardest kind to catch.
"""

from fractions import Fraction as F
from itertools import accumulate, product
from math import inf, lcm
from types import SimpleNamespace
from typing import NamedTuple

import nawrotzki as nz
from nawrotzki.conformance.cases.tight import VERDICT_FAMILIES
from nawrotzki.conformance.examiner import Examiner
from nawrotzki.conformance.function import FunctionUnderTest
from nawrotzki.conformance.options import Options
from nawrotzki.conformance.record import Record
from nawrotzki.conformance.scale import FamilyTest
from nawrotzki_contracts import FiniteOrder


class OutOfRoom(Exception):
    """A routine has reached its cap."""


def in_counts(mu, nu):
    unit = lcm(*{mass.denominator for mass in mu + nu})
    mu_counts = [mass.numerator * (unit // mass.denominator) for mass in mu]
    nu_counts = [mass.numerator * (unit // mass.denominator) for mass in nu]
    return mu_counts, nu_counts, unit


class Visit(NamedTuple):
    """How a search came to a point: from where, and past how many givers and levels."""

    came_from: int | None
    givers: int
    levels: int


def flow(order, mu, nu, dimension=None, cap=inf, way=1):
    """Decide dominance by a greedy start, and then shortest augmenting paths.

    It raises `OutOfRoom` if it needs more than `cap` in the named dimension. `way` is 1 or −1, for
    the direction of each scan.
    """

    def use(name, amount):
        if name == dimension and amount > cap:
            raise OutOfRoom

    mu, nu, unit = in_counts(mu, nu)
    size, pairs = len(mu), order.pairs
    excess = [a - b for a, b in zip(mu, nu, strict=True)]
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

    def search(start):
        """Return the arcs of a path to a deficit, from its end backwards, or None."""
        visits, waiting = {start: Visit(None, 1, 0)}, [start]
        for point in waiting:
            _, givers, levels = visits[point]
            use("path", givers)
            use("height", levels)
            if excess[point] < 0:
                path = []
                while point != start:
                    path.append((visits[point].came_from, point))
                    point = visits[point].came_from
                return path
            onward = [(m, Visit(point, givers, levels + 1)) for m in uppers[point]]
            onward += [(n, Visit(point, givers + 1, 0)) for n, x in inflow[point].items() if x]
            fresh = {neighbour: visit for neighbour, visit in onward if neighbour not in visits}
            visits |= fresh
            waiting += fresh
        lowest = [n for n in visits if visits.keys().isdisjoint(inflow[n])]
        use("generators", len(lowest))
        return None

    for n in range(size)[::way]:
        for m in uppers[n]:
            moved = max(0, min(excess[n], -excess[m]))
            inflow[m][n] += moved
            excess[n] -= moved
            excess[m] += moved
    reroutes = 0
    for start in range(size)[::way]:
        while excess[start] > 0:
            path = search(start)
            if path is None:
                return False
            _, end = path[0]
            room_back = [inflow[a][b] for a, b in path if b in inflow[a]]
            if room_back:
                reroutes += 1
            use("reroutes", reroutes)
            moved = min(excess[start], -excess[end], *room_back)
            excess[start] -= moved
            excess[end] += moved
            for a, b in path:
                if b in inflow[a]:
                    inflow[a][b] -= moved
                else:
                    inflow[b][a] += moved
    return True


def sweep(order, mu, nu, dimension=None, cap=inf):
    """Decide dominance on a chain, by going up with a queue of the mass that waits."""
    mu, nu, unit = in_counts(mu, nu)
    used = {"bits": unit.bit_length(), "points": len(mu)}
    if dimension == "reroutes":  # those that a start from the top, with the lowest giver, needs
        used[dimension] = sum(a > 0 for a in mu) // 2
    queue, head, entries = [], 0, 0
    for m, (supply, wanted) in enumerate(zip(mu, nu, strict=True)):
        if supply:
            queue.append(SimpleNamespace(origin=m, mass=supply, destinations=0))
        used["predecessors"] = len(queue) - head
        while True:
            if used.get(dimension, 0) > cap:
                raise OutOfRoom
            if not wanted:
                break
            if head == len(queue):
                return False
            parcel = queue[head]
            moved = min(wanted, parcel.mass)
            wanted -= moved
            parcel.mass -= moved
            parcel.destinations += 1
            if parcel.origin != m:
                entries += 1
            if parcel.mass == 0:
                head += 1
            used |= {"successors": parcel.destinations, "path": m - parcel.origin, "pairs": entries}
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
        except OutOfRoom:
            if self.dimension != "generators" or self.then:
                return self.then
        upset, above = nz.decide(order, mu, nu).upset, FiniteOrder(len(mu), order.pairs).above
        lowest = upset - {m for n, m in order.pairs if n in upset}
        return set().union(*(above[n] for n in sorted(lowest)[: self.cap]))

    def family_entry(self, seed, bisection_seconds=0):
        """Return what a default run reports for the family of this dimension."""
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
    """Give each cap in each shape. The answers and the directions alternate, to mix them well."""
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
