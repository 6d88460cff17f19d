"""Hypotheses and notation that several of the built-in claims share.

These claims write `all([a, b])` and `any([a, b])` where one would expect `a and b` and `a or b`.
For a solver, `and`, `or`, `not` and `if` split the search in two whenever they depend on a mass.
In a built-in claim, `all` and `any` become a single formula instead.
"""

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

# The contracts are off, so that a claim gets to see a wrong step which a contract would stop.
paper_claim = partial(claim, contracts=False, numbered=False, crosshair=(2, 4), z3=(3, 4))

# A cut keeps the points with the lowest numbers, so a claim about cuts depends on the numbering.
cut_claim = partial(paper_claim, numbered=True, finite_part=True, z3=(2, 4))

INFINITE = "Infinite orders."


def subsets(order: FiniteOrder) -> list[Points]:
    """List every set of points, the smaller sets first.

    A solver follows only the core and this package's claims, so `orders.subsets` cannot serve.
    """
    sizes = range(order.size + 1)
    return [frozenset(R) for size in sizes for R in combinations(order.points, size)]


def assume_1_and_2(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Assume that μ and ν are distributions, and that ν dominates μ."""
    assume("(1) μ ≥ 0", nonnegative(mu))
    assume("(1) ν ≥ 0", nonnegative(nu))
    assume("(1) μ sums to 1", unit_mass(mu, unit))
    assume("(1) ν sums to 1", unit_mass(nu, unit))
    assume("(2) ν dominates μ", dominated(order, mu, nu))


def assume_covering(order: FiniteOrder, pairs: Sequence[Pair]) -> None:
    """Assume that every pair n ≺ m occurs in the sequence."""
    assume("the sequence covers ≺", all(pair in pairs for pair in strict_pairs(order)))


def assume_10_and_11(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, unit: Mass
) -> frozenset[Pair]:
    """Assume the invariants (10) and (11). Return S(Λ), which is costly to compute again."""
    assume("(10) Λ ≥ 0", nonnegative(Lambda))
    assume("(10) Λ sums to 1", unit_mass(Lambda, unit))
    active = S(order, nu, Lambda)
    assume("(11) the columns of π₁(S) are diagonal", diagonal_on(Lambda, pi_1(active)))
    return active


def assume_12(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> None:
    """Assume the invariant (12), that ν dominates the column sums of Λ."""
    assume("(12) ν dominates the columns", dominated(order, Lambda.column_sums, nu))


def canonical_run(order: FiniteOrder, mu: Measure, nu: Measure) -> list[Matrix]:
    """List Λ^(0), Λ^(1), ... along the paper's enumeration. The last of them is the limit."""
    return iterate(order, nu, diagonal(mu), strict_pairs(order))


def in_naturals(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> CountableProblem:
    """Present a finite problem as a countable one, whose further points carry no mass."""
    return CountableProblem(order.leq, mu.__getitem__, nu.__getitem__, unit)
