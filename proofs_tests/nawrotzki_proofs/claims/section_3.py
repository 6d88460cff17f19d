"""Section 3: Theorem 15 to Corollary 20."""

from collections.abc import Sequence
from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Points,
    distance,
    magnitude,
    nonnegative,
    supported_in,
)
from nawrotzki_proofs.claims.common import (
    INFINITE,
    about_cuts,
    assume_1_and_2,
    in_naturals,
    run,
    statement,
)
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import (
    R_L,
    alpha,
    approximant,
    cut,
    diagonal,
    epsilon,
    iterate,
    k_0,
    phi,
    restriction,
    slack,
    strict_pairs,
    terms,
    truncated,
)

FINITE_SUPPORT = "Infinite supports, and the limit as k grows."
LONGER = "Larger orders, on which it follows from lemma-16 and corollary-17-step by induction."


@about_cuts("theorem-15", leaves_out=FINITE_SUPPORT)
def theorem_15(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """Δ^(k) is within 1/k of Λ^(k) in ℓ¹, and from k₀ on its entry at n ≺ m is within ε = 1/k of
    the limit's."""
    assume_1_and_2(order, mu, nu, unit)
    matrices = run(order, mu, nu)
    Delta = approximant(in_naturals(order, mu, nu, unit), k, order.size)
    settled = [p for p in strict_pairs(order) if k >= k_0(order.leq, *p, Fraction(1, k))]
    conclude("Δ^(k) ≥ 0", nonnegative(Delta))
    conclude("15.2", k * distance(matrices[: k + 1][-1], Delta) <= unit)
    conclude("15.3", all(k * magnitude(Delta[p] - matrices[-1][p]) <= unit for p in settled))
    twin("Δ^(k) is Λ^(k)", lambda: distance(matrices[: k + 1][-1], Delta) == 0)
    twin(
        "15.3 needs no k₀",
        lambda: all(k * magnitude(Delta[p] - matrices[-1][p]) <= unit for p in strict_pairs(order)),
    )
    twin("Δ^(k) is within 1/k of the limit", lambda: k * distance(matrices[-1], Delta) <= unit)


@about_cuts("theorem-15-estimate", leaves_out="Infinite supports.")
def estimate_21(order: FiniteOrder, mu: Measure, nu: Measure, N: int, k: int, unit: Mass) -> None:
    """(21): after k steps, the cut at N has cost at most 3^k·ε_N."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    Lambda = iterate(order, nu, diagonal(mu), strict_pairs(order)[:k])[-1]
    error = distance(Lambda, truncated(problem, N, k)) + distance(nu, cut(problem.nu, N, unit))
    conclude("(21)", error <= 3**k * epsilon(problem, N))
    twin("(21) with ε_N/2", lambda: 2 * error <= epsilon(problem, N))
    twin("(21) with 99/100 for 3^k", lambda: 100 * error <= 99 * epsilon(problem, N))


@statement("lemma-16", leaves_out=INFINITE)
def lemma_16(
    order: FiniteOrder, nu: Measure, nu2: Measure, Lambda: Matrix, Lambda2: Matrix, n: int, m: int
) -> None:
    """(16): α changes by no more than Λ and ν do, in ℓ¹."""
    change = magnitude(alpha(order, nu, Lambda, n, m) - alpha(order, nu2, Lambda2, n, m))
    conclude("(16)", change <= distance(Lambda, Lambda2) + distance(nu, nu2))
    twin("(16) without ν", lambda: change <= distance(Lambda, Lambda2))
    twin(
        "(16) with 99/100",
        lambda: 100 * change <= 99 * (distance(Lambda, Lambda2) + distance(nu, nu2)),
    )


@statement("corollary-17", leaves_out=LONGER, crosshair=(2, 3), z3=(2, 3))
def corollary_17(
    order: FiniteOrder,
    nu: Measure,
    nu2: Measure,
    Lambda: Matrix,
    Lambda2: Matrix,
    pairs: Sequence[Pair],
) -> None:
    """Two runs along one sequence are at most 3^k times as far apart after k steps."""
    runs = zip(iterate(order, nu, Lambda, pairs), iterate(order, nu2, Lambda2, pairs), strict=True)
    apart = [distance(first, second) + distance(nu, nu2) for first, second in runs]
    conclude("at most 3^k·ε", all(x <= 3**k * apart[0] for k, x in enumerate(apart)))
    twin("at most ε", lambda: apart[-1] <= apart[0])
    twin(
        "at most 2.99^k·ε",
        lambda: all(100**k * x <= 299**k * apart[0] for k, x in enumerate(apart)),
    )


@statement("corollary-17-step", leaves_out=INFINITE)
def corollary_17_step(
    order: FiniteOrder, nu: Measure, nu2: Measure, Lambda: Matrix, Lambda2: Matrix, n: int, m: int
) -> None:
    """The induction step: Φ adds at most twice the change of α to the distance."""
    change = magnitude(alpha(order, nu, Lambda, n, m) - alpha(order, nu2, Lambda2, n, m))
    apart = distance(phi(order, nu, Lambda, n, m), phi(order, nu2, Lambda2, n, m))
    conclude("at most twice", apart <= distance(Lambda, Lambda2) + 2 * change)
    twin("at most once", lambda: apart <= distance(Lambda, Lambda2) + change)
    twin("at most 1.99 times", lambda: 100 * (apart - distance(Lambda, Lambda2)) <= 199 * change)


def assume_17(nu: Measure, Lambda: Matrix, L: Points) -> None:
    assume("(17) ν vanishes outside L", supported_in(nu, L))
    assume("(17) Λ vanishes outside L × L", supported_in(Lambda, L))


@statement("lemma-19", leaves_out="An infinite order around L.")
def lemma_19(order: FiniteOrder, nu: Measure, Lambda: Matrix, L: Points, n: int, m: int) -> None:
    """If ν and Λ live on L, then so does each step, and the infimum may range over 𝓡^L."""
    assume_17(nu, Lambda, L)
    moved = alpha(order, nu, Lambda, n, m)
    conclude("(18)", any([n in L and m in L, moved == 0]))
    conclude("(19)", supported_in(phi(order, nu, Lambda, n, m), L))
    if n in L and m in L and order.less(n, m):
        within = min(slack(nu, Lambda, R) for R in R_L(order.leq, L, n, m))
        conclude("(20)", terms(order, nu, Lambda, n, m)[2] == within)
        twin("the infimum is the deficit", lambda: within == terms(order, nu, Lambda, n, m)[1])
    twin("α is always 0", lambda: moved == 0)


@statement(
    "corollary-20",
    leaves_out="An infinite order around L. Finiteness itself is evident.",
    repaired="The infimum is taken only for n ≺ m.",
)
def corollary_20(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, L: Points, n: int, m: int
) -> None:
    """If ν and Λ live on L, then α can be computed from the order on L alone."""
    assume("n and m are in L", n in L and m in L)
    assume_17(nu, Lambda, L)
    points = sorted(L)
    inside = {(i, j): Lambda[a, b] for i, a in enumerate(points) for j, b in enumerate(points)}
    small = restriction(order.leq, points), Measure([nu[l] for l in points]), Matrix(len(L), inside)
    moved = alpha(*small, points.index(n), points.index(m))
    conclude("the same α", moved == alpha(order, nu, Lambda, n, m))
    twin(
        "the two points alone are enough",
        lambda: not order.less(n, m) or moved == max(0, min(terms(order, nu, Lambda, n, m)[:2])),
    )
    twin("α is always 0", lambda: moved == 0)
