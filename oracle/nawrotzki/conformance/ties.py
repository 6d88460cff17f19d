"""Whether a dominated problem is so near to a tie that a tolerance excuses a bare "no"."""

from math import ceil

from nawrotzki.conformance.cases.everyday import LARGEST_TOTAL
from nawrotzki.engines import solving
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, numbered
from nawrotzki_contracts import Mass, Measure


def is_everyday_tie(problem: Problem) -> bool:
    """Is it dominated, on counts over a small total, with a gap of exactly 0 on a proper set?"""
    coupling = solving.fastest(problem).coupling if problem.unit <= LARGEST_TOTAL else None
    return coupling is not None and nearly_refuted(problem, coupling, problem.value(1))


def nearly_refuted(problem: Problem, coupling: Coupling, tolerance: Mass) -> bool:
    """Is there an upward closed set, neither empty nor everything, with a gap above −tolerance?

    Such a set separates the point 0 from some other. It cannot be left along a pair, nor entered
    by a mass of the coupling that is as large as the tolerance, so only the points that these do
    not join to 0 have to be tried.
    """
    margin, points = ceil(tolerance * problem.unit), problem.core.points
    wide = [(m, n) for (n, m), mass in numbered(coupling).items() if mass >= margin]
    for inside in (True, False):  # whether the set holds 0
        arcs: list[list[int]] = [[] for _ in points]
        for n, m in [*problem.core.generators, *wide]:
            arcs[n if inside else m].append(m if inside else n)
        joined: set[int] = set()
        for point in points:
            if point in joined:
                continue
            if point and _separable(problem, *((0, point) if inside else (point, 0)), margin):
                return True
            waiting = [point]
            while waiting:
                if (n := waiting.pop()) not in joined:
                    joined.add(n)
                    waiting += arcs[n]
    return False


def _separable(problem: Problem, inside: int, outside: int, margin: int) -> bool:
    """More of μ at one point and of ν at the other breaks just the sets with less slack."""
    mu, nu = list(problem.mu), list(problem.nu)
    mu[inside] += margin
    nu[outside] += margin
    heavier = Problem(problem.order, Measure(mu), Measure(nu), problem.unit + margin)
    return not solving.fastest(heavier)
