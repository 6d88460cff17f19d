"""Consequences A to F. They are this project's, not the paper's: see docs/bounds.md."""

from collections.abc import Iterable, Sequence

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    distance,
    dominated,
    is_coupling,
    magnitude,
    nonnegative,
)
from nawrotzki_proofs.claims.common import (
    about_cuts,
    assume_1_and_2,
    assume_covering,
    in_naturals,
    run,
    statement,
)
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import (
    CountableProblem,
    approximant,
    cut,
    diagonal,
    epsilon,
    framed,
    inner_bound,
    inner_matrix,
    iterate,
    l1_bound,
    lower_matrix,
    nawrotzki,
    pi_1,
    pi_2,
    residual,
    restriction,
    strict_pairs,
    tau,
    truncated,
)
from nawrotzki_reference.bounds import interval

WRITTEN = "Infinite supports, which the written proof covers."


def is_forest(size: int, edges: Iterable[Pair]) -> bool:
    tree = list(range(size))
    for n, m in edges:
        if tree[n] == tree[m]:
            return False
        tree = [tree[n] if root == tree[m] else root for root in tree]
    return True


def keeps_the_most(Lambda: Matrix, mu: Measure, nu: Measure) -> bool:
    return all(Lambda[n, n] == min(mu[n], nu[n]) for n in range(Lambda.size))


@statement("consequence-a", finite_part=True, leaves_out=WRITTEN)
def consequence_a(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass
) -> None:
    """The coupling has min(μ_n, ν_n) on its diagonal, and its other entries form a forest."""
    assume_covering(order, pairs)
    assume_1_and_2(order, mu, nu, unit)
    Lambda = nawrotzki(order, mu, nu, pairs, unit)
    edges = [(n, m) for n, m in Lambda.entries if n != m and Lambda[n, m] != 0]
    conclude("the diagonal is min(μ, ν)", keeps_the_most(Lambda, mu, nu))
    conclude("the rest is a forest", is_forest(order.size, edges))
    twin("at most one entry is off the diagonal", lambda: len(edges) <= 1)
    twin(
        "the forest has no path of two pairs",
        lambda: len(pi_1(edges)) + len(pi_2(edges)) == 2 * len(edges),
    )


@statement("consequence-b", finite_part=True, leaves_out=WRITTEN)
def consequence_b(
    order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, pairs: Sequence[Pair], unit: Mass
) -> None:
    """Along its sequence, the coupling is lexicographically largest among those with the same
    diagonal."""
    assume_covering(order, pairs)
    assume("the rival is a coupling", is_coupling(order, mu, nu, rival, unit))
    assume("the rival's diagonal is min(μ, ν)", keeps_the_most(rival, mu, nu))
    Lambda = nawrotzki(order, mu, nu, pairs, unit)
    gaps = [Lambda[pair] - rival[pair] for pair in pairs]
    unbeaten = (any([gap >= 0, *(x != 0 for x in gaps[:k])]) for k, gap in enumerate(gaps))
    conclude("the first difference is in its favour", all(unbeaten))
    twin("no pair carries anything", lambda: all(Lambda[pair] == 0 for pair in pairs))
    twin("it is the largest at every pair", lambda: all(gap >= 0 for gap in gaps))


@statement("consequence-c", finite_part=True, leaves_out=WRITTEN)
def consequence_c(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass
) -> None:
    """The ℓ¹ distance from Λ^(k) to the limit is the error of its column sums."""
    assume_covering(order, pairs)
    assume_1_and_2(order, mu, nu, unit)
    matrices = iterate(order, nu, diagonal(mu), pairs)
    errors = [(distance(Lambda, matrices[-1]), residual(nu, Lambda)) for Lambda in matrices]
    conclude("the two are equal", all(true == computed for true, computed in errors))
    twin("half of it is enough", lambda: all(2 * true <= computed for true, computed in errors))
    twin("99/100 of it is", lambda: all(100 * true <= 99 * computed for true, computed in errors))


@about_cuts("consequence-c-bound", leaves_out=WRITTEN)
def consequence_c_bound(
    order: FiniteOrder, mu: Measure, nu: Measure, N: int, k: int, unit: Mass
) -> None:
    """After k steps on the cut at N, the columns' error plus 2·3^k·ε_N bounds the ℓ¹ error."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    Delta = truncated(problem, N, k)
    error = distance(Delta, run(order, mu, nu)[-1])
    conclude("the bound holds", error <= l1_bound(problem, k, Delta))
    twin("ε_N alone is a bound", lambda: error <= epsilon(problem, N))
    columns = residual(cut(problem.nu, N, unit), Delta)
    twin("the columns' error alone is a bound", lambda: error <= columns)
    twin("99/100 of the bound is one", lambda: 100 * error <= 99 * l1_bound(problem, k, Delta))


def worst(Lambda: Matrix, x: Matrix, N: int) -> Mass:
    return max(magnitude(Lambda[n, m] - x[n, m]) for n in range(N + 1) for m in range(N + 1))


def in_intervals(Lambda: Matrix, problem: CountableProblem, inner: Matrix, doubt: Mass) -> bool:
    L = range(inner.size)
    found = [(Lambda[n, m], interval(problem, inner, n, m, doubt)) for n in L for m in L]
    return all(all([low <= x, x <= high]) for x, (low, high) in found)


def conclude_d(Lambda: Matrix, problem: CountableProblem, N: int, doubt: Mass) -> Matrix:
    """D.1 to D.4 for the framed cut of `problem`, with Λ as the limit. Gives the inner matrix."""
    frame = framed(problem, restriction(problem.leq, range(N + 1)))
    conclude("D.1 the framed cut is dominated", dominated(*frame))
    inner = inner_matrix(problem, N, run(*frame)[-1])
    conclude("D.2 each entry is within τ", worst(Lambda, inner, N) <= tau(problem, N))
    conclude("each entry is in its interval", in_intervals(Lambda, problem, inner, doubt))
    lower = lower_matrix(problem, inner)
    conclude("D.3 the lower matrix is below", all(lower[p] <= Lambda[p] for p in lower.entries))
    conclude("D.4 the inner bound", distance(inner, Lambda) <= inner_bound(problem, inner))
    return inner


@about_cuts("consequence-d", leaves_out=WRITTEN)
def consequence_d(order: FiniteOrder, mu: Measure, nu: Measure, N: int, unit: Mass) -> None:
    """The framed cut is dominated, each entry of its coupling is within τ of the limit's, and
    both ℓ¹ bounds hold."""
    assume("a point lies beyond the cut, if only with no mass", N + 1 in order.points)
    assume_1_and_2(order, mu, nu, unit)
    problem, Lambda = in_naturals(order, mu, nu, unit), run(order, mu, nu)[-1]
    inner = conclude_d(Lambda, problem, N, 0)
    frame = framed(problem, restriction(order.leq, range(N + 1)))
    error, tails = distance(inner, Lambda), tau(problem, N)
    twin("the inner matrix is the limit", lambda: error == 0)
    twin("D.2 with τ = 0", lambda: worst(Lambda, inner, N) == 0)
    twin("D.2 with 0.49·τ", lambda: 100 * worst(Lambda, inner, N) <= 49 * tails)
    twin(
        "D.2 with the frame's pairs reversed",
        lambda: worst(Lambda, nawrotzki(*frame, strict_pairs(frame[0])[::-1], unit), N) <= tails,
    )
    twin("D.3 with nothing taken off", lambda: all(inner[p] <= Lambda[p] for p in inner.entries))
    twin("D.4 with K = 1", lambda: error <= unit - sum(inner.values()) + 2 * tails)


@about_cuts("consequence-e", leaves_out=WRITTEN)
def consequence_e(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """For each N with N(N+1)/2 ≤ k, Δ^(k) is within ε_N + 1/k of the limit in ℓ¹."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    error = distance(approximant(problem, k, order.size), run(order, mu, nu)[-1])
    eps = [epsilon(problem, N) for N in order.points]
    served = [eps[N] for N in order.points if k >= N * (N + 1) // 2]
    conclude("the rate holds", all(k * error <= k * x + unit for x in served))
    twin("without 1/k", lambda: all(error <= x for x in served))
    twin("with ε_N/2", lambda: all(2 * k * error <= k * x + 2 * unit for x in served))
    twin("N ≤ k is enough", lambda: all(k * error <= k * x + unit for x in eps[: k + 1]))


@about_cuts("consequence-f", leaves_out=WRITTEN, crosshair=(1, 2), z3=(2, 2))
def consequence_f(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    mu_low: Measure,
    nu_low: Measure,
    N: int,
    unit: Mass,
) -> None:
    """D holds as it stands for a framed cut that is built from lower bounds on the masses."""
    assume_1_and_2(order, mu, nu, unit)
    assume("no lower bound is negative", all([nonnegative(mu_low), nonnegative(nu_low)]))
    assume("μ is above its lower bounds", all(mu_low[n] <= mu[n] for n in order.points))
    assume("ν is above its lower bounds", all(nu_low[n] <= nu[n] for n in order.points))
    problem, Lambda = in_naturals(order, mu_low, nu_low, unit), run(order, mu, nu)[-1]
    inner = conclude_d(Lambda, problem, N, tau(problem, N))
    true_tails = tau(in_naturals(order, mu, nu, unit), N)
    twin("D.2 with the true tails for τ", lambda: worst(Lambda, inner, N) <= true_tails)
    twin("the intervals of exact masses hold", lambda: in_intervals(Lambda, problem, inner, 0))
    twin("D.2 with 0.99·τ", lambda: 100 * worst(Lambda, inner, N) <= 99 * tau(problem, N))
