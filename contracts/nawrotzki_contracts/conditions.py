"""One predicate for each of the paper's numbered conditions."""

from collections.abc import Iterable

from nawrotzki_contracts.kinds import Mass, Point, Points
from nawrotzki_contracts.masses import Matrix, Measure, stored
from nawrotzki_contracts.order import FiniteOrder


def nonnegative(masses: Measure | Matrix) -> bool:
    """First half of (1), (3) and (10): no mass is negative."""
    return all(mass >= 0 for mass in masses.values())


def unit_mass(masses: Measure | Matrix, unit: Mass = 1) -> bool:
    """Second half of (1), (3) and (10): the masses sum to 1."""
    return sum(masses.values()) == unit


def is_distribution(masses: Measure | Matrix, unit: Mass = 1) -> bool:
    """(1) for a measure; (3) and (10) for a matrix."""
    return nonnegative(masses) and unit_mass(masses, unit)


def is_upward_closed(order: FiniteOrder, R: Points) -> bool:
    """With each of its points, R holds every point above it."""
    return all(m in R for n in R for m in order.successors[n])


def dominated(order: FiniteOrder, mu: Measure, nu: Measure) -> bool:
    """(2), and (12) when mu is a matrix's column sums: μ(R) ≤ ν(R) for each upward closed R."""
    return all(mu.of(R) <= nu.of(R) for R in order.upsets)


def moves_upwards(order: FiniteOrder, Lambda: Matrix) -> bool:
    """(4): λ_nm ≠ 0 only where n ≼ m."""
    return all(Lambda[n, m] == 0 for n, m in Lambda.entries if not order.leq(n, m))


def has_row_sums(Lambda: Matrix, mu: Measure) -> bool:
    """(5): λ_{n,*} = μ_n for each n."""
    return all(row == mass for row, mass in zip(Lambda.row_sums, mu, strict=True))


def has_column_sums(Lambda: Matrix, nu: Measure) -> bool:
    """(6): λ_{*,m} = ν_m for each m."""
    return all(column == mass for column, mass in zip(Lambda.column_sums, nu, strict=True))


def is_coupling(
    order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, unit: Mass = 1
) -> bool:
    """(3) to (6) together."""
    return (
        is_distribution(Lambda, unit)
        and moves_upwards(order, Lambda)
        and has_row_sums(Lambda, mu)
        and has_column_sums(Lambda, nu)
    )


def no_excess(mu: Measure, nu: Measure, n: Point) -> bool:
    """(7): μ_n ≤ ν_n."""
    return mu[n] <= nu[n]


def no_deficit(mu: Measure, nu: Measure, m: Point) -> bool:
    """(8): μ_m ≥ ν_m."""
    return mu[m] >= nu[m]


def has_tight_set(mu: Measure, nu: Measure, family: Iterable[Points]) -> bool:
    """(9), given the family 𝓡(n, m): the least value of ν(R) − μ(R) is 0."""
    return min(nu.of(R) - mu.of(R) for R in family) == 0


def diagonal_on(Lambda: Matrix, points: Iterable[Point]) -> bool:
    """(11), given the points π₁(S): each of their columns sums to its diagonal entry."""
    return all(Lambda.column_sums[n] == Lambda[n, n] for n in points)


def monotone(before: Matrix, after: Matrix) -> bool:
    """Remark 3: no diagonal entry has grown, and no other entry has shrunk."""
    return all(
        after[n, m] <= before[n, m] if n == m else after[n, m] >= before[n, m]
        for n, m in stored(before, after)
    )


def supported_in(masses: Measure | Matrix, L: Points) -> bool:
    """(17): a measure vanishes outside L, a matrix outside L × L."""
    if isinstance(masses, Matrix):
        return all(masses[pair] == 0 for pair in masses.entries if not L.issuperset(pair))
    return all(mass == 0 for n, mass in enumerate(masses) if n not in L)
