"""One step of the algorithm: Definitions 4, 7 and 9, under Remark 8 and Proposition 10."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import product

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    diagonal_on,
    dominated,
    has_column_sums,
    has_row_sums,
    monotone,
    nonnegative,
    unit_mass,
)
from nawrotzki_contracts.kinds import Point
from nawrotzki_reference.enforce import ensure, require


@require(lambda order, n, m: order.less(n, m), "Definition 4: n ≺ m")
@ensure(lambda order, m, result: order.above[m] in result, "Definition 4: the set above m is in 𝓡")
def R_nm(order: FiniteOrder, n: Point, m: Point) -> list[Points]:
    """Definition 4: the upward closed sets that hold m but not n."""
    return [R for R in order.upsets if n not in R and m in R]


def slack(nu: Measure, Lambda: Matrix, R: Points) -> Mass:
    """The sum of ν_l − λ_{*,l} over the points l of R."""
    return nu.of(R) - Lambda.column_sums.of(R)


def terms(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point
) -> tuple[Mass, Mass, Mass]:
    """Definition 7: the excess at n, the deficit at m, and the infimum over 𝓡(n, m)."""
    return (
        Lambda.column_sums[n] - nu[n],
        nu[m] - Lambda.column_sums[m],
        min(slack(nu, Lambda, R) for R in R_nm(order, n, m)),
    )


@ensure(lambda result: result >= 0, "Definition 7: α is not negative")
def alpha(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> Mass:
    """Definition 7: the least of the three terms if n ≺ m and it is positive, else 0.

    The paper has n ≼ m here, but 𝓡(n, n) is not defined.
    """
    if not order.less(n, m):
        return 0
    return max(0, min(terms(order, nu, Lambda, n, m)))


@lru_cache(maxsize=4)  # Several contracts of one step ask for the same S.
@ensure(lambda result: not pi_1(result) & pi_2(result), "Definition 9: π₁(S), π₂(S) are disjoint")
def S(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> frozenset[Pair]:
    """Definition 9: the pairs at which a step would move mass."""
    pairs = product(order.points, order.points)
    return frozenset((n, m) for n, m in pairs if alpha(order, nu, Lambda, n, m) > 0)


def pi_1(pairs: Iterable[Pair]) -> Points:
    """Definition 9: the first components."""
    return frozenset(n for n, _ in pairs)


def pi_2(pairs: Iterable[Pair]) -> Points:
    """Definition 9: the second components."""
    return frozenset(m for _, m in pairs)


@require(lambda nu: nonnegative(nu), "Proposition 10, repaired: no mass of ν is negative")
@require(lambda Lambda: nonnegative(Lambda), "(10) no entry is negative before the step")
@require(lambda Lambda, unit: unit_mass(Lambda, unit), "(10) the entries sum to 1 before the step")
@require(
    lambda order, nu, Lambda: diagonal_on(Lambda, pi_1(S(order, nu, Lambda))),
    "(11) the columns of π₁(S) are diagonal before the step",
)
@ensure(lambda result: nonnegative(result), "(10) no entry is negative after the step")
@ensure(lambda unit, result: unit_mass(result, unit), "(10) the entries sum to 1 after the step")
@ensure(
    lambda order, nu, result: diagonal_on(result, pi_1(S(order, nu, result))),
    "(11) the columns of π₁(S) are diagonal after the step",
)
@ensure(
    # Conditional, because the cuts of Section 3 need not be dominated.
    lambda order, nu, Lambda, result: (
        dominated(order, result.column_sums, nu) or not dominated(order, Lambda.column_sums, nu)
    ),
    "(12) dominance, if it held before the step, holds after it",
)
@ensure(
    lambda order, nu, Lambda, result: S(order, nu, result) <= S(order, nu, Lambda),
    "Proposition 10.2: S gains no pair",
)
@ensure(
    lambda order, nu, n, m, result: (n, m) not in S(order, nu, result),
    "Proposition 10.2: S loses the current pair",
)
@ensure(
    lambda Lambda, n, m, result: result.support <= Lambda.support | {(n, n), (n, m)},
    "Remark 8.1: the support gains at most (n, n) and (n, m)",
)
@ensure(
    lambda Lambda, result: has_row_sums(result, Lambda.row_sums),
    "Remark 8.2: the row sums stay",
)
@ensure(
    lambda order, nu, Lambda, n, m, result: has_column_sums(
        result, shifted(Lambda.column_sums, n, m, alpha(order, nu, Lambda, n, m))
    ),
    "Remark 8.3: α passes from column n to column m",
)
@ensure(lambda Lambda, result: monotone(Lambda, result), "Remark 3: the entries are monotone")
def phi(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass = 1
) -> Matrix:
    """Definition 7: move α from the entry (n, n) to (n, m). Only the contracts read `unit`."""
    moved = alpha(order, nu, Lambda, n, m)
    changes = {(n, n): Lambda[n, n] - moved, (n, m): Lambda[n, m] + moved}
    return Matrix(Lambda.size, {**Lambda.entries, **changes})


def shifted(columns: Measure, n: Point, m: Point, moved: Mass) -> Measure:
    """The right-hand side of Remark 8.3."""
    return Measure(
        column - (moved if l == n else 0) + (moved if l == m else 0)
        for l, column in enumerate(columns)
    )
