"""Section 3: the algorithm on cuts of a countable problem, as in the proof of Theorem 15."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, product
from math import ceil

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Points,
    has_row_sums,
    moves_upwards,
    nonnegative,
    unit_mass,
)
from nawrotzki_contracts.masses import MassFunction
from nawrotzki_contracts.order import PartialOrder
from nawrotzki_reference.algorithm import diagonal, iterate, strict_pairs
from nawrotzki_reference.enforce import ensure, require
from nawrotzki_reference.step import R_nm


@dataclass(frozen=True)
class CountableProblem:
    """A partial order and two distributions on ℕ, each given as a function."""

    leq: PartialOrder
    mu: MassFunction
    nu: MassFunction
    unit: Mass = 1


class OverBudget(Exception):
    """No cut within the budget is fine enough. None ever is, if the masses sum to less than 1."""


@require(lambda L: len(set(L)) == len(L), "Definition 18: L names each point once")
@ensure(
    lambda leq, L, result: all(
        result.leq(i, j) == leq(L[i], L[j]) for i, j in product(result.points, result.points)
    ),
    "Theorem 2: ≼ is a partial order",
)
def restriction(leq: PartialOrder, L: Sequence[int]) -> FiniteOrder:
    """The order on the finitely many points L, each renamed to its position in L."""
    return FiniteOrder(
        len(L), [(i, j) for i, n in enumerate(L) for j, m in enumerate(L) if leq(n, m)]
    )


@require(lambda L, n, m: L.issuperset((n, m)), "Definition 18: n and m are in L")
def R_L(leq: PartialOrder, L: Points, n: int, m: int) -> list[Points]:
    """Definition 18: the sets that are upward closed within L and hold m but not n.

    This is 𝓡(n, m) of the restriction to L, so Section 2 run on a restriction uses 𝓡^L.
    """
    points = sorted(L)
    family = R_nm(restriction(leq, points), points.index(n), points.index(m))
    return [frozenset(points[i] for i in R) for R in family]


@ensure(lambda result: nonnegative(result), "(1) no mass of the cut is negative")
@ensure(lambda unit, result: unit_mass(result, unit), "(1) the cut sums to 1")
def cut(mass: MassFunction, N: int, unit: Mass = 1) -> Measure:
    """Theorem 15: μ_N or ν_N on {0..N}. The point N takes all the mass from N on."""
    head = [mass(n) for n in range(N)]
    return Measure([*head, unit - sum(head)])


@ensure(lambda result: result >= 0, "(21) ε_N is not negative")
def epsilon(problem: CountableProblem, N: int) -> Mass:
    """Theorem 15: ε_N, twice the mass that μ and ν have beyond N."""
    return 2 * (2 * problem.unit - sum(problem.mu(n) + problem.nu(n) for n in range(N + 1)))


@require(lambda k: k >= 1, "Theorem 15: the sequence starts at k = 1")
@ensure(
    lambda problem, k, result: epsilon(problem, result) * k * 3**k <= problem.unit,
    "Theorem 15: ε at N_k is at most 1/(k·3^k)",
)
@ensure(
    lambda problem, k, result: (
        result == 0 or epsilon(problem, result - 1) * k * 3**k > problem.unit
    ),
    "Theorem 15: N_k is the least such N",
)
def N_k(problem: CountableProblem, k: int, budget: int) -> int:
    """Theorem 15: where to cut for the k-th approximant, looking at `budget` points at most."""
    masses = (problem.mu(n) + problem.nu(n) for n in range(budget))
    for N, seen in enumerate(accumulate(masses)):
        if 2 * (2 * problem.unit - seen) * k * 3**k <= problem.unit:
            return N
    raise OverBudget


@require(lambda k: k >= 0, "(14) the number of steps is not negative")
@ensure(lambda result: nonnegative(result), "(3) no entry of a cut's matrix is negative")
@ensure(
    lambda problem, N, result: moves_upwards(restriction(problem.leq, range(N + 1)), result),
    "(4) a cut's mass moves only upwards",
)
@ensure(
    lambda problem, N, result: has_row_sums(result, cut(problem.mu, N, problem.unit)),
    "(5) a cut's row sums are μ_N",
)
def truncated(problem: CountableProblem, N: int, k: int) -> Matrix:
    """Theorem 15: Λ_N^(k), the matrix after k steps on μ_N and ν_N, dominated or not.

    The order may have fewer than k pairs, so only {0..N}² is searched. By (18), a pair outside
    it changes nothing.
    """
    order = restriction(problem.leq, range(N + 1))
    mu_N, nu_N = cut(problem.mu, N, problem.unit), cut(problem.nu, N, problem.unit)
    return iterate(order, nu_N, diagonal(mu_N), strict_pairs(order)[:k], problem.unit)[-1]


def approximant(problem: CountableProblem, k: int, budget: int) -> Matrix:
    """Theorem 15: Δ^(k)."""
    N = N_k(problem, k, budget)
    return truncated(problem, N, k)


@require(lambda leq, n, m: n != m and leq(n, m), "Theorem 15.3: n ≺ m")
@require(lambda eps: eps > 0, "Theorem 15.3: ε is positive")
def k_0(leq: PartialOrder, n: int, m: int, eps: Fraction) -> int:
    """Theorem 15.3: from this k on, δ^(k)_nm is within ε of its limit. False for n = m."""
    return max(ceil(1 / eps), max(n, m) ** 2)
