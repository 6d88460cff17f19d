"""Consequences A to F. They are this project's, not the paper's: see docs/bounds.md."""

from collections.abc import Iterable, Sequence
from itertools import product

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Point,
    distance,
    dominated,
    is_coupling,
    magnitude,
    nonnegative,
)
from nawrotzki_proofs.claims.common import (
    assume_1_and_2,
    assume_covering,
    canonical_run,
    cut_claim,
    in_naturals,
    paper_claim,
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

INFINITE_SUPPORTS = "Infinite supports, which the written proof covers."


def is_forest(size: int, edges: Iterable[Pair]) -> bool:
    """Whether the edges, taken without their direction, form no cycle."""
    component = list(range(size))
    for n, m in edges:
        kept, merged = component[n], component[m]
        if kept == merged:
            return False
        component = [kept if label == merged else label for label in component]
    return True


def has_largest_diagonal(Lambda: Matrix, mu: Measure, nu: Measure) -> bool:
    """Whether each point keeps min(μ_n, ν_n), which is the most that a coupling allows."""
    return all(Lambda[n, n] == min(mu[n], nu[n]) for n in range(Lambda.size))


@paper_claim("consequence-a", finite_part=True, leaves_out=INFINITE_SUPPORTS)
def consequence_a(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass
) -> None:
    """The coupling has min(μ_n, ν_n) on its diagonal, and its other entries form a forest."""
    assume_covering(order, pairs)
    assume_1_and_2(order, mu, nu, unit)
    Lambda = nawrotzki(order, mu, nu, pairs, unit)
    edges = [(n, m) for n, m in Lambda.entries if n != m and Lambda[n, m] != 0]
    conclude("the diagonal is min(μ, ν)", has_largest_diagonal(Lambda, mu, nu))
    conclude("the rest is a forest", is_forest(order.size, edges))
    twin("at most one entry is off the diagonal", lambda: len(edges) <= 1)
    twin(
        "the forest has no path of two pairs",
        lambda: len(pi_1(edges)) + len(pi_2(edges)) == 2 * len(edges),
    )


@paper_claim("consequence-b", finite_part=True, leaves_out=INFINITE_SUPPORTS)
def consequence_b(
    order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, pairs: Sequence[Pair], unit: Mass
) -> None:
    """Along its sequence, the coupling is lexicographically largest among those with the same
    diagonal."""
    assume_covering(order, pairs)
    assume("the rival is a coupling", is_coupling(order, mu, nu, rival, unit))
    assume("the rival's diagonal is min(μ, ν)", has_largest_diagonal(rival, mu, nu))
    Lambda = nawrotzki(order, mu, nu, pairs, unit)
    leads = [Lambda[pair] - rival[pair] for pair in pairs]
    differed_before = [any(lead != 0 for lead in leads[:k]) for k in range(len(leads))]
    conclude(
        "the first difference is in its favour",
        all(any([lead >= 0, differed_before[k]]) for k, lead in enumerate(leads)),
    )
    twin("no pair carries anything", lambda: all(Lambda[pair] == 0 for pair in pairs))
    twin("it is the largest at every pair", lambda: all(lead >= 0 for lead in leads))


@paper_claim("consequence-c", finite_part=True, leaves_out=INFINITE_SUPPORTS)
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


@cut_claim("consequence-c-bound", leaves_out=INFINITE_SUPPORTS)
def consequence_c_bound(
    order: FiniteOrder, mu: Measure, nu: Measure, N: Point, k: int, unit: Mass
) -> None:
    """After k steps on the cut at N, the columns' error plus 2·3^k·ε_N bounds the ℓ¹ error."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    Delta = truncated(problem, N, k)
    error = distance(Delta, canonical_run(order, mu, nu)[-1])
    conclude("the bound holds", error <= l1_bound(problem, k, Delta))
    twin("ε_N alone is a bound", lambda: error <= epsilon(problem, N))
    columns = residual(cut(problem.nu, N, unit), Delta)
    twin("the columns' error alone is a bound", lambda: error <= columns)
    twin("99/100 of the bound is one", lambda: 100 * error <= 99 * l1_bound(problem, k, Delta))


def entry_error(Lambda: Matrix, other: Matrix, N: Point) -> Mass:
    """Give the largest difference between two matrices on the points 0 to N."""
    kept = range(N + 1)
    return max(magnitude(Lambda[n, m] - other[n, m]) for n in kept for m in kept)


def in_intervals(Lambda: Matrix, problem: CountableProblem, inner: Matrix, shortfall: Mass) -> bool:
    """Whether each entry of Λ lies in the interval that the inner matrix gives for it.

    `shortfall` is how far a true mass may lie above the problem's.
    """
    inside = []
    for n, m in product(range(inner.size), repeat=2):
        low, high = interval(problem, inner, n, m, shortfall)
        inside += [low <= Lambda[n, m], Lambda[n, m] <= high]
    return all(inside)


def conclude_d(Lambda: Matrix, problem: CountableProblem, N: Point, shortfall: Mass) -> Matrix:
    """Conclude D.1 to D.4 for the framed cut, with Λ as the limit. Return the inner matrix."""
    frame = framed(problem, restriction(problem.leq, range(N + 1)))
    conclude("D.1 the framed cut is dominated", dominated(*frame))
    inner = inner_matrix(problem, N, canonical_run(*frame)[-1])
    conclude("D.2 each entry is within τ", entry_error(Lambda, inner, N) <= tau(problem, N))
    conclude("each entry is in its interval", in_intervals(Lambda, problem, inner, shortfall))
    lower = lower_matrix(problem, inner)
    conclude("D.3 the lower matrix is below", all(lower[p] <= Lambda[p] for p in lower.entries))
    conclude("D.4 the inner bound", distance(inner, Lambda) <= inner_bound(problem, inner))
    return inner


@cut_claim("consequence-d", leaves_out=INFINITE_SUPPORTS)
def consequence_d(order: FiniteOrder, mu: Measure, nu: Measure, N: Point, unit: Mass) -> None:
    """The framed cut is dominated, each entry of its coupling is within τ of the limit's, and
    both ℓ¹ bounds hold."""
    assume("a point lies beyond the cut, if only with no mass", N + 1 in order.points)
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    Lambda = canonical_run(order, mu, nu)[-1]
    inner = conclude_d(Lambda, problem, N, 0)
    error, tails = distance(inner, Lambda), tau(problem, N)

    def along_reversed_pairs() -> Matrix:
        frame, frame_mu, frame_nu = framed(problem, restriction(order.leq, range(N + 1)))
        return nawrotzki(frame, frame_mu, frame_nu, strict_pairs(frame)[::-1], unit)

    twin("the inner matrix is the limit", lambda: error == 0)
    twin("D.2 with τ = 0", lambda: entry_error(Lambda, inner, N) == 0)
    twin("D.2 with 0.49·τ", lambda: 100 * entry_error(Lambda, inner, N) <= 49 * tails)
    twin(
        "D.2 with the frame's pairs reversed",
        lambda: entry_error(Lambda, along_reversed_pairs(), N) <= tails,
    )
    twin("D.3 with nothing taken off", lambda: all(inner[p] <= Lambda[p] for p in inner.entries))
    twin("D.4 with K = 1", lambda: error <= unit - sum(inner.values()) + 2 * tails)


@cut_claim("consequence-e", leaves_out=INFINITE_SUPPORTS)
def consequence_e(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """For each N with N(N+1)/2 ≤ k, Δ^(k) is within ε_N + 1/k of the limit in ℓ¹."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    error = distance(approximant(problem, k, order.size), canonical_run(order, mu, nu)[-1])
    eps = [epsilon(problem, N) for N in order.points]
    eps_in_reach = [eps[N] for N in order.points if k >= N * (N + 1) // 2]
    conclude("the rate holds", all(k * error <= k * x + unit for x in eps_in_reach))
    twin("without 1/k", lambda: all(error <= x for x in eps_in_reach))
    twin("with ε_N/2", lambda: all(2 * k * error <= k * x + 2 * unit for x in eps_in_reach))
    twin("N ≤ k is enough", lambda: all(k * error <= k * x + unit for x in eps[: k + 1]))


@cut_claim("consequence-f", leaves_out=INFINITE_SUPPORTS, crosshair=(1, 2), z3=(2, 2))
def consequence_f(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    mu_low: Measure,
    nu_low: Measure,
    N: Point,
    unit: Mass,
) -> None:
    """D holds as it stands for a framed cut that is built from lower bounds on the masses."""
    assume_1_and_2(order, mu, nu, unit)
    assume("no lower bound is negative", all([nonnegative(mu_low), nonnegative(nu_low)]))
    assume("μ is above its lower bounds", all(mu_low[n] <= mu[n] for n in order.points))
    assume("ν is above its lower bounds", all(nu_low[n] <= nu[n] for n in order.points))
    problem = in_naturals(order, mu_low, nu_low, unit)
    Lambda = canonical_run(order, mu, nu)[-1]
    inner = conclude_d(Lambda, problem, N, tau(problem, N))
    true_tails = tau(in_naturals(order, mu, nu, unit), N)
    twin("D.2 with the true tails for τ", lambda: entry_error(Lambda, inner, N) <= true_tails)
    twin("the intervals of exact masses hold", lambda: in_intervals(Lambda, problem, inner, 0))
    twin("D.2 with 0.99·τ", lambda: 100 * entry_error(Lambda, inner, N) <= 99 * tau(problem, N))
