"""Hypotheses and notation that several claims share."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    diagonal_on,
    dominated,
    nonnegative,
    unit_mass,
)
from nawrotzki_proofs.language.claiming import assume, claim
from nawrotzki_reference import CountableProblem, S, diagonal, iterate, pi_1, strict_pairs

# A claim must see a wrong step, where a contract would stop it.
statement = partial(claim, contracts=False, numbered=False, crosshair=(2, 4), z3=(3, 4))
about_cuts = partial(statement, numbered=True, finite_part=True, z3=(2, 4))

INFINITE = "Infinite orders."


def subsets(order: FiniteOrder) -> list[Points]:
    """By size, so that the whole order is the last."""
    sizes = range(order.size + 1)
    return [frozenset(R) for size in sizes for R in combinations(order.points, size)]


def assume_1_and_2(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    assume("(1) μ ≥ 0", nonnegative(mu))
    assume("(1) ν ≥ 0", nonnegative(nu))
    assume("(1) μ sums to 1", unit_mass(mu, unit))
    assume("(1) ν sums to 1", unit_mass(nu, unit))
    assume("(2) ν dominates μ", dominated(order, mu, nu))


def assume_covering(order: FiniteOrder, pairs: Sequence[Pair]) -> None:
    assume("the sequence covers ≺", all(pair in pairs for pair in strict_pairs(order)))


def assume_10_and_11(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, unit: Mass
) -> frozenset[Pair]:
    """Gives S(Λ), which is costly to find twice."""
    assume("(10) Λ ≥ 0", nonnegative(Lambda))
    assume("(10) Λ sums to 1", unit_mass(Lambda, unit))
    active = S(order, nu, Lambda)
    assume("(11) the columns of π₁(S) are diagonal", diagonal_on(Lambda, pi_1(active)))
    return active


def assume_12(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> None:
    assume("(12) ν dominates the columns", dominated(order, Lambda.column_sums, nu))


def run(order: FiniteOrder, mu: Measure, nu: Measure) -> list[Matrix]:
    """Λ^(0), Λ^(1), ... along the paper's enumeration. The last is the limit."""
    return iterate(order, nu, diagonal(mu), strict_pairs(order))


def in_naturals(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> CountableProblem:
    """A finite problem as the start of a countable one, whose other points carry no mass."""
    return CountableProblem(order.leq, mu.__getitem__, nu.__getitem__, unit)
