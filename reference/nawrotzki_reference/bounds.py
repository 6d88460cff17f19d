"""Error bounds that the paper does not state: consequences C, D and F of docs/bounds.md.

The limit of the algorithm cannot be computed from finite data, so no contract here mentions it.
The contracts say what finite data do show of each bound: that it covers the error that can be seen,
and by how much it may exceed that error. That the bounds hold for the limit is proved in Coq.
"""

from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    distance,
    magnitude,
    nonnegative,
    unit_mass,
)
from nawrotzki_reference.countable import CountableProblem, cut, epsilon
from nawrotzki_reference.enforce import ensure, require
from nawrotzki_reference.step import pi_1, pi_2


def residual(nu: Measure, Lambda: Matrix) -> Mass:
    """Return the ℓ¹ distance between the column sums of `Lambda` and `nu`.

    For a matrix that the algorithm has reached, this is also its ℓ¹ distance to the limit
    (consequence C).
    """
    return distance(Lambda.column_sums, nu)


def column_error(problem: CountableProblem, Delta: Matrix) -> Mass:
    """Return the ℓ¹ distance between the column sums of `Delta` and the whole of ν.

    No coupling is nearer to `Delta` than this, so every true error bound is at least as large.
    """
    # The cut one point beyond the matrix gathers all the mass for which it has no column.
    return residual(cut(problem.nu, Delta.size, problem.unit), Delta)


@require(lambda k: k >= 0, "C: the number of steps is not negative")
@require(lambda Delta: Delta.size > 0, "C: the matrix has at least one point")
@ensure(
    lambda problem, Delta, result: result >= column_error(problem, Delta),
    "C: the bound covers the error of the column sums",
)
@ensure(
    lambda problem, k, Delta, result: (
        result <= column_error(problem, Delta) + (2 * 3**k + 1) * epsilon(problem, Delta.size - 1)
    ),
    "C: the bound exceeds the error of the column sums by at most (2·3^k + 1)·ε_N",
)
def l1_bound(problem: CountableProblem, k: int, Delta: Matrix) -> Mass:
    """Return a bound on the ℓ¹ distance from `Delta` to the limit (consequence C).

    `Delta` must be the matrix after k steps on a cut, as `truncated` and `approximant` return it.
    For the k-th approximant, the bound is at most 3/k above the true distance.
    """
    N = Delta.size - 1
    three_to_k: int = 3**k  # Without the annotation, mypy allows for a negative k and a float.
    return residual(cut(problem.nu, N, problem.unit), Delta) + 2 * three_to_k * epsilon(problem, N)


def tau(problem: CountableProblem, N: int) -> Mass:
    """Return the mass that μ and ν together have beyond the point N.

    This is τ of consequence D. Each entry of the inner matrix is within τ of the limit's.
    """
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
    """Return the order and the two distributions of the framed cut (consequence D).

    `prefix` is the problem's order on the points 0 to N. The framed cut adds a least point N + 1,
    which takes the rest of μ, and a greatest point N + 2, which takes the rest of ν. Unlike the
    paper's cut, it is dominated whenever the whole problem is.
    """
    # With these numbers, the paper's enumeration visits the pairs inside {0..N}² first.
    least, greatest = prefix.size, prefix.size + 1
    frame = [pair for n in prefix.points for pair in ((least, n), (n, greatest))]
    mu, nu = [problem.mu(n) for n in prefix.points], [problem.nu(n) for n in prefix.points]
    return (
        FiniteOrder(prefix.size + 2, [*prefix.generators, *frame]),
        Measure([*mu, problem.unit - sum(mu), 0]),
        Measure([*nu, 0, problem.unit - sum(nu)]),
    )


def inner_matrix(problem: CountableProblem, N: int, x: Matrix) -> Matrix:
    """Return the part on the points 0 to N of `x`, the canonical coupling of the framed cut.

    This is the inner matrix of consequence D. Its diagonal is the limit's own, min(μ_n, ν_n) by
    consequence A, and is not read from `x`.
    """
    inside = {(n, m): x[n, m] for n, m in x.entries if max(n, m) <= N}
    kept = {(n, n): min(problem.mu(n), problem.nu(n)) for n in range(N + 1)}
    return Matrix(N + 1, {**inside, **kept})


@require(lambda inner: inner.size > 0, "D.4: the inner matrix has at least one point")
@ensure(
    lambda problem, inner, result: result >= problem.unit - sum(inner.values()),
    "D.4: the bound covers the mass that the inner matrix lacks",
)
@ensure(
    lambda problem, inner, result: (
        result <= problem.unit - sum(inner.values()) + 2 * inner.size * tau(problem, inner.size - 1)
    ),
    "D.4: the bound exceeds the mass that is lacking by at most 2τ for each point",
)
def inner_bound(problem: CountableProblem, inner: Matrix) -> Mass:
    """Return a bound on the ℓ¹ distance from the inner matrix to the limit (consequence D.4).

    `inner` must be the matrix that `inner_matrix` returns.
    """
    moved = [(n, m) for n, m in inner.support if n != m]
    fewer = min(len(pi_1(moved)), len(pi_2(moved)))
    return problem.unit - sum(inner.values()) + 2 * fewer * tau(problem, inner.size - 1)


@require(
    lambda inner: inner.size > 0 and all(inner[n, n] >= 0 for n in range(inner.size)),
    "D: the inner matrix has a diagonal, with no negative entry",
)
@ensure(lambda result: nonnegative(result), "D: no entry of the lower matrix is negative")
def lower_matrix(problem: CountableProblem, inner: Matrix) -> Matrix:
    """Return the inner matrix with each entry off the diagonal lowered by τ, but not below 0.

    No entry of the result is above the limit's. So its ℓ¹ distance to the limit is exactly 1 minus
    its total (consequence D.3).
    """
    error = tau(problem, inner.size - 1)
    lowered = {(n, m): max(0, inner[n, m] - error) for n, m in inner.entries if n != m}
    return Matrix(inner.size, {**inner.entries, **lowered})


@require(lambda r: r >= 0, "F: the relative error is not negative")
@ensure(lambda value, result: value < 0 or result >= 0, "F: the lower bound is not negative")
@ensure(
    lambda value, r, result: value < 0 or magnitude(value - result) <= r * result,
    "F: the lower bound is itself a mass that the value may stand for",
)
@ensure(
    lambda value, r, result: value - result >= r * result,
    "F: the value is too far above every smaller mass",
)
def from_below(value: Mass, r: Fraction) -> Mass:
    """Return the least mass x that `value` may stand for, if its relative error is at most r.

    That is the least x with |value − x| ≤ r·x. All of consequence D holds with such lower bounds in
    place of the true masses (consequence F). A negative value gives a lower bound too, but not
    the least such x.
    """
    return value / (1 + r)


def entry_cap(problem: CountableProblem, n: int, m: int, doubt: Mass) -> Mass:
    """Return the most mass that the limit can move from n to another point m (consequence A).

    Mass moves only upwards, and no more of it than the excess at n or the deficit at m. Each of
    those two may be up to `doubt` larger than the problem says.
    """
    if not problem.leq(n, m):
        return 0
    return max(0, min(problem.mu(n) - problem.nu(n), problem.nu(m) - problem.mu(m)) + doubt)


@require(lambda inner, n, m: max(n, m) < inner.size, "D.2: n and m are points of the inner matrix")
@require(lambda doubt: doubt >= 0, "F: the doubt is not negative")
@require(lambda inner, n, m: inner[n, m] >= 0, "D: the inner entry is not negative")
@require(
    lambda problem, inner, n, m, doubt: n == m or inner[n, m] <= entry_cap(problem, n, m, doubt),
    "A: the inner entry moves no more mass than can move",
)
@ensure(lambda result: result[0] >= 0, "(3) the interval contains no negative number")
@ensure(
    lambda inner, n, m, result: result[0] <= inner[n, m] and inner[n, m] <= result[1],
    "D.2: the interval contains the inner entry",
)
@ensure(
    lambda problem, inner, n, m, result: (
        n == m or result[0] <= max(0, inner[n, m] - tau(problem, inner.size - 1))
    ),
    "D.2: the interval reaches down by τ, or to 0",
)
@ensure(
    lambda problem, inner, n, m, doubt, result: (
        n == m
        or result[1]
        >= min(inner[n, m] + tau(problem, inner.size - 1), entry_cap(problem, n, m, doubt))
    ),
    "D.2: the interval reaches up by τ, or to the most that can move",
)
@ensure(
    lambda problem, inner, n, m, result: (
        n == m or result[1] - result[0] <= 2 * tau(problem, inner.size - 1)
    ),
    "D.2: the interval is at most 2τ wide",
)
@ensure(
    lambda inner, n, m, doubt, result: n != m or result[1] == inner[n, m] + doubt,
    "A and F: on the diagonal, the interval reaches up by the doubt",
)
@ensure(
    lambda inner, n, m, result: n != m or result[0] == inner[n, m],
    "A and F: on the diagonal, the interval starts at the inner entry",
)
def interval(
    problem: CountableProblem, inner: Matrix, n: int, m: int, doubt: Mass
) -> tuple[Mass, Mass]:
    """Return a lower and an upper bound on the limit's entry (n, m) (consequences A, D.2 and F).

    `inner` must be the matrix that `inner_matrix` returns. No mass of the problem may be more than
    `doubt` below the true mass. So `doubt` is 0 for exact masses, and τ serves for any others.
    """
    x, error = inner[n, m], tau(problem, inner.size - 1)
    if n == m:
        return x, x + doubt
    if not problem.leq(n, m):
        return 0, 0
    room = min(problem.mu(n) - problem.nu(n), problem.nu(m) - problem.mu(m)) + doubt
    return max(0, x - error), max(0, min(x + error, room))
