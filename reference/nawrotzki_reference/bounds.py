"""Error bounds that the paper does not state: consequences C, D and F of docs/bounds.md."""

from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    distance,
    nonnegative,
    unit_mass,
)
from nawrotzki_reference.countable import CountableProblem, cut, epsilon
from nawrotzki_reference.enforce import ensure, require
from nawrotzki_reference.step import pi_1, pi_2


def residual(nu: Measure, Lambda: Matrix) -> Mass:
    """C: the ℓ¹ error of the column sums, which is the ℓ¹ distance from Λ^(k) to the limit."""
    return distance(Lambda.column_sums, nu)


def l1_bound(problem: CountableProblem, k: int, Delta: Matrix) -> Mass:
    """C: a bound on the ℓ¹ distance from Δ = Λ_N^(k) to the limit."""
    N = Delta.size - 1
    three_to_k: int = 3**k
    return residual(cut(problem.nu, N, problem.unit), Delta) + 2 * three_to_k * epsilon(problem, N)


def tau(problem: CountableProblem, N: int) -> Mass:
    """D: τ, the mass that μ and ν have beyond N."""
    return 2 * problem.unit - sum(problem.mu(n) + problem.nu(n) for n in range(N + 1))


@ensure(
    lambda problem, result: all(unit_mass(side, problem.unit) for side in result[1:]),
    "(1) both sides of the framed cut sum to 1",
)
@ensure(
    lambda result: all(nonnegative(side) for side in result[1:]),
    "(1) no mass of the framed cut is negative",
)
def framed(problem: CountableProblem, prefix: FiniteOrder) -> tuple[FiniteOrder, Measure, Measure]:
    """D: the order on {0..N} between a new least point N + 1 and a new greatest point N + 2.

    The least point takes the rest of μ and the greatest the rest of ν. With these numbers, the
    paper's enumeration visits the pairs inside {0..N}² first.
    """
    least, greatest = prefix.size, prefix.size + 1
    frame = [pair for n in prefix.points for pair in ((least, n), (n, greatest))]
    mu, nu = [problem.mu(n) for n in prefix.points], [problem.nu(n) for n in prefix.points]
    return (
        FiniteOrder(prefix.size + 2, [*prefix.generators, *frame]),
        Measure([*mu, problem.unit - sum(mu), 0]),
        Measure([*nu, 0, problem.unit - sum(nu)]),
    )


def inner_matrix(problem: CountableProblem, N: int, x: Matrix) -> Matrix:
    """A and D: the limit's own diagonal on {0..N}, and x elsewhere inside {0..N}²."""
    inside = {(n, m): x[n, m] for n, m in x.entries if max(n, m) <= N}
    kept = {(n, n): min(problem.mu(n), problem.nu(n)) for n in range(N + 1)}
    return Matrix(N + 1, {**inside, **kept})


def inner_bound(problem: CountableProblem, inner: Matrix) -> Mass:
    """D.4: a bound on the ℓ¹ distance from the inner matrix to the limit."""
    moved = [(n, m) for n, m in inner.support if n != m]
    fewer = min(len(pi_1(moved)), len(pi_2(moved)))
    return problem.unit - sum(inner.values()) + 2 * fewer * tau(problem, inner.size - 1)


@require(
    lambda inner: inner.size > 0 and all(inner[n, n] >= 0 for n in range(inner.size)),
    "D: the inner matrix has a diagonal, with no negative entry",
)
@ensure(lambda result: nonnegative(result), "D: no entry of the lower matrix is negative")
def lower_matrix(problem: CountableProblem, inner: Matrix) -> Matrix:
    """D.3: a matrix below the limit in every entry, so at 1 minus its total from it in ℓ¹."""
    error = tau(problem, inner.size - 1)
    lowered = {(n, m): max(0, inner[n, m] - error) for n, m in inner.entries if n != m}
    return Matrix(inner.size, {**inner.entries, **lowered})


def from_below(value: Mass, r: Fraction) -> Mass:
    """F: the least mass x with |value − x| ≤ r·x. All of D holds with such lower bounds."""
    return value / (1 + r)


def interval(
    problem: CountableProblem, inner: Matrix, n: int, m: int, doubt: Mass
) -> tuple[Mass, Mass]:
    """A, D.2 and F: two bounds on the limit's entry, if no mass is more than `doubt` too low.

    `doubt` is 0 for exact masses, and τ always serves.
    """
    x, error = inner[n, m], tau(problem, inner.size - 1)
    if n == m:
        return x, x + doubt
    if not problem.leq(n, m):
        return 0, 0
    room = min(problem.mu(n) - problem.nu(n), problem.nu(m) - problem.mu(m)) + doubt
    return max(0, x - error), max(0, min(x + error, room))
