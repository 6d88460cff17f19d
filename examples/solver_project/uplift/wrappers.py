"""Functions that build a `Solver` from an instance.

`nz.conform` and `nawrotzki audit` make up their own instances, and cannot know how to turn one into
a `Solver`. They call these functions instead.
"""

from collections.abc import Hashable
from fractions import Fraction

import nawrotzki as nz

from .solver import Solver, Table


def by_point(order: nz.Order, masses: list[Fraction]) -> dict[Hashable, Fraction]:
    return dict(zip(order.points, masses, strict=True))


@nz.checked_step
def step(order: nz.Order, nu: list[Fraction], matrix: Table, n: int, m: int) -> Table:
    # A step does not look at mu, so any distribution will do in its place.
    solver = Solver(order, mu=by_point(order, nu), nu=by_point(order, nu))
    solver.table = matrix
    solver.advance(n, m)
    return solver.table


@nz.checked
def couple(order: nz.Order, mu: list[Fraction], nu: list[Fraction]) -> Table | set[Hashable]:
    answer, _ = Solver(order, by_point(order, mu), by_point(order, nu)).solve()
    return answer
