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
    is_distribution,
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
    """A partial order and two distributions on the natural numbers, each given as a function.

    `leq(n, m)` says whether n ≼ m. `mu(n)` and `nu(n)` are the two masses of the point n. `unit` is
    the number that stands for the total mass 1.
    """

    leq: PartialOrder
    mu: MassFunction
    nu: MassFunction
    unit: Mass = 1


class OverBudget(Exception):
    """Raised if every cut within the budget leaves out too much mass.

    If the masses sum to less than 1, a larger budget may never be enough.
    """


@require(lambda L: len(set(L)) == len(L), "Definition 18: L names each point once")
@ensure(
    lambda leq, L, result: all(
        result.leq(i, j) == leq(L[i], L[j]) for i, j in product(result.points, result.points)
    ),
    "Theorem 2: ≼ is a partial order",
)
def restriction(leq: PartialOrder, L: Sequence[int]) -> FiniteOrder:
    """Return the order `leq` on the points `L`, with each point renamed to its position in `L`."""
    return FiniteOrder(
        len(L), [(i, j) for i, n in enumerate(L) for j, m in enumerate(L) if leq(n, m)]
    )


@require(lambda L, n, m: L.issuperset((n, m)), "Definition 18: n and m are in L")
@require(lambda leq, n, m: n != m and leq(n, m), "Definition 18: n ≺ m")
def R_L(leq: PartialOrder, L: Points, n: int, m: int) -> list[Points]:
    """Return the subsets of `L` that are upward closed within `L`, and contain m but not n.

    This is 𝓡^L(n, m) of Definition 18. It equals 𝓡(n, m) of the restriction to `L`, so the
    algorithm uses these sets when it runs on a restriction.
    """
    points = sorted(L)
    family = R_nm(restriction(leq, points), points.index(n), points.index(m))
    return [frozenset(points[i] for i in R) for R in family]


@ensure(lambda result: nonnegative(result), "(1) no mass of the cut is negative")
@ensure(lambda unit, result: unit_mass(result, unit), "(1) the cut sums to 1")
def cut(mass: MassFunction, N: int, unit: Mass = 1) -> Measure:
    """Return a distribution on the points 0 to N, in which N takes all the mass from N onwards.

    This is μ_N or ν_N in the proof of Theorem 15.
    """
    head = [mass(n) for n in range(N)]
    return Measure([*head, unit - sum(head)])


@ensure(lambda result: result >= 0, "(21) ε_N is not negative")
def epsilon(problem: CountableProblem, N: int) -> Mass:
    """Return twice the mass that μ and ν together have beyond the point N.

    This is ε_N in the proof of Theorem 15: the ℓ¹ error that cutting both at N makes.
    """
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
    """Return the point at which the k-th approximant is cut: the least N with ε_N ≤ 1/(k·3^k).

    This is N_k in the proof of Theorem 15. The search looks at `budget` points at most, and raises
    `OverBudget` if none of them serves.
    """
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
    """Return the matrix after the first k steps on the problem cut at N.

    This is Λ_N^(k) in the proof of Theorem 15. The cut μ_N need not be dominated by the cut ν_N.
    """
    # The order may have fewer than k pairs, so only {0..N}² is searched for them. By (18), a step
    # outside that square changes nothing.
    order = restriction(problem.leq, range(N + 1))
    mu_N, nu_N = cut(problem.mu, N, problem.unit), cut(problem.nu, N, problem.unit)
    return iterate(order, nu_N, diagonal(mu_N), strict_pairs(order)[:k], problem.unit)[-1]


@require(lambda k: k >= 1, "Theorem 15: the sequence starts at k = 1")
@ensure(
    lambda problem, result: is_distribution(result, problem.unit),
    "(3) no entry of the approximant is negative, and they sum to 1",
)
@ensure(
    lambda problem, result: all(
        result[n, m] == 0 for n, m in result.entries if not problem.leq(n, m)
    ),
    "(4) the approximant moves mass only upwards",
)
@ensure(
    lambda problem, result: has_row_sums(result, cut(problem.mu, result.size - 1, problem.unit)),
    "(5) the row sums of the approximant are μ, cut at its last point",
)
@ensure(
    lambda problem, k, result: epsilon(problem, result.size - 1) * k * 3**k <= problem.unit,
    "Theorem 15: the error of the cut, grown by 3^k as in (21), is at most 1/k",
)
def approximant(problem: CountableProblem, k: int, budget: int) -> Matrix:
    """Return the k-th finite approximation to the coupling of a countable problem.

    This is Δ^(k) of Theorem 15: the matrix after k steps on the problem cut at `N_k`. It is within
    1/k, in ℓ¹, of the matrix after k steps on the whole problem. If the cut needs more than
    `budget` points, `OverBudget` is raised.
    """
    N = N_k(problem, k, budget)
    return truncated(problem, N, k)


@require(lambda leq, n, m: n != m and leq(n, m), "Theorem 15.3: n ≺ m")
@require(lambda eps: eps > 0, "Theorem 15.3: ε is positive")
@ensure(lambda eps, result: result >= 1 / eps, "Theorem 15.3: the error 1/k₀ is at most ε")
@ensure(
    lambda n, m, result: result >= max(n, m) ** 2,
    "Theorem 15.3: k₀ ≥ max(n, m)², so the step at (n, m) has been taken",
)
@ensure(
    lambda n, m, eps, result: result < 1 / eps + 1 or result == max(n, m) ** 2,
    "Theorem 15.3: k₀ is the least such k",
)
def k_0(leq: PartialOrder, n: int, m: int, eps: Fraction) -> int:
    """Return a k from which on the entry (n, m) of each approximant is within `eps` of its limit.

    This is k₀ of Theorem 15.3. It needs n strictly below m, because the statement is false on the
    diagonal.
    """
    return max(ceil(1 / eps), max(n, m) ** 2)
