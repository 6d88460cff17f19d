"""Section 3: Theorem 15 to Corollary 20."""

from collections.abc import Sequence
from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Point,
    Points,
    distance,
    magnitude,
    nonnegative,
    supported_in,
)
from nawrotzki_proofs.claims.common import (
    INFINITE,
    assume_1_and_2,
    canonical_run,
    cut_claim,
    in_naturals,
    paper_claim,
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
LARGER_ORDERS = (
    "Larger orders, on which it follows from lemma-16 and corollary-17-step by induction."
)


@cut_claim("theorem-15", leaves_out=FINITE_SUPPORT)
def theorem_15(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """Δ^(k) is within 1/k of Λ^(k) in ℓ¹, and from k₀ on its entry at n ≺ m is within ε = 1/k of
    the limit's."""
    assume_1_and_2(order, mu, nu, unit)
    matrices = canonical_run(order, mu, nu)
    limit = matrices[-1]
    Lambda_k = matrices[k] if k < len(matrices) else limit
    Delta = approximant(in_naturals(order, mu, nu, unit), k, order.size)
    settled = [p for p in strict_pairs(order) if k >= k_0(order.leq, *p, Fraction(1, k))]
    conclude("Δ^(k) ≥ 0", nonnegative(Delta))
    conclude("15.2", k * distance(Lambda_k, Delta) <= unit)
    conclude("15.3", all(k * magnitude(Delta[p] - limit[p]) <= unit for p in settled))
    twin("Δ^(k) is Λ^(k)", lambda: distance(Lambda_k, Delta) == 0)
    twin(
        "15.3 needs no k₀",
        lambda: all(k * magnitude(Delta[p] - limit[p]) <= unit for p in strict_pairs(order)),
    )
    twin("Δ^(k) is within 1/k of the limit", lambda: k * distance(limit, Delta) <= unit)


@cut_claim("theorem-15-estimate", leaves_out="Infinite supports.")
def estimate_21(order: FiniteOrder, mu: Measure, nu: Measure, N: Point, k: int, unit: Mass) -> None:
    """(21): after k steps, the run on the cut at N is within 3^k·ε_N of the true run."""
    assume_1_and_2(order, mu, nu, unit)
    problem = in_naturals(order, mu, nu, unit)
    Lambda = iterate(order, nu, diagonal(mu), strict_pairs(order)[:k])[-1]
    error = distance(Lambda, truncated(problem, N, k)) + distance(nu, cut(problem.nu, N, unit))
    conclude("(21)", error <= 3**k * epsilon(problem, N))
    twin("(21) with ε_N/2", lambda: 2 * error <= epsilon(problem, N))
    twin("(21) with 99/100 for 3^k", lambda: 100 * error <= 99 * epsilon(problem, N))


@paper_claim("lemma-16", leaves_out=INFINITE)
def lemma_16(
    order: FiniteOrder,
    nu: Measure,
    nu2: Measure,
    Lambda: Matrix,
    Lambda2: Matrix,
    n: Point,
    m: Point,
) -> None:
    """(16): α changes by no more than Λ and ν do, in ℓ¹."""
    change = magnitude(alpha(order, nu, Lambda, n, m) - alpha(order, nu2, Lambda2, n, m))
    conclude("(16)", change <= distance(Lambda, Lambda2) + distance(nu, nu2))
    twin("(16) without ν", lambda: change <= distance(Lambda, Lambda2))
    twin(
        "(16) with 99/100",
        lambda: 100 * change <= 99 * (distance(Lambda, Lambda2) + distance(nu, nu2)),
    )


@paper_claim("corollary-17", leaves_out=LARGER_ORDERS, crosshair=(2, 3), z3=(2, 3))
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


@paper_claim("corollary-17-step", leaves_out=INFINITE)
def corollary_17_step(
    order: FiniteOrder,
    nu: Measure,
    nu2: Measure,
    Lambda: Matrix,
    Lambda2: Matrix,
    n: Point,
    m: Point,
) -> None:
    """The induction step: Φ adds at most twice the change of α to the distance."""
    change = magnitude(alpha(order, nu, Lambda, n, m) - alpha(order, nu2, Lambda2, n, m))
    apart = distance(phi(order, nu, Lambda, n, m), phi(order, nu2, Lambda2, n, m))
    conclude("at most twice", apart <= distance(Lambda, Lambda2) + 2 * change)
    twin("at most once", lambda: apart <= distance(Lambda, Lambda2) + change)
    twin("at most 1.99 times", lambda: 100 * (apart - distance(Lambda, Lambda2)) <= 199 * change)


def assume_17(nu: Measure, Lambda: Matrix, L: Points) -> None:
    """Assume that ν and Λ have no mass outside the set L."""
    assume("(17) ν vanishes outside L", supported_in(nu, L))
    assume("(17) Λ vanishes outside L × L", supported_in(Lambda, L))


@paper_claim("lemma-19", leaves_out="An infinite order around L.")
def lemma_19(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, L: Points, n: Point, m: Point
) -> None:
    """If ν and Λ live on L, then so does each step, and the infimum may range over 𝓡^L."""
    assume_17(nu, Lambda, L)
    moved = alpha(order, nu, Lambda, n, m)
    conclude("(18)", any([n in L and m in L, moved == 0]))
    conclude("(19)", supported_in(phi(order, nu, Lambda, n, m), L))
    if n in L and m in L and order.less(n, m):
        within = min(slack(nu, Lambda, R) for R in R_L(order.leq, L, n, m))
        _, deficit, infimum = terms(order, nu, Lambda, n, m)
        conclude("(20)", infimum == within)
        twin("the infimum is the deficit", lambda: within == deficit)
    twin("α is always 0", lambda: moved == 0)


@paper_claim(
    "corollary-20",
    leaves_out="An infinite order around L. Finiteness itself is evident.",
    repaired="The infimum is taken only for n ≺ m.",
)
def corollary_20(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, L: Points, n: Point, m: Point
) -> None:
    """If ν and Λ live on L, then α can be computed from the order on L alone."""
    assume("n and m are in L", n in L and m in L)
    assume_17(nu, Lambda, L)
    points = sorted(L)
    number = {point: position for position, point in enumerate(points)}
    order_on_L = restriction(order.leq, points)
    nu_on_L = Measure([nu[l] for l in points])
    Lambda_on_L = Matrix(len(L), {(number[a], number[b]): Lambda[a, b] for a in L for b in L})
    moved = alpha(order_on_L, nu_on_L, Lambda_on_L, number[n], number[m])
    conclude("the same α", moved == alpha(order, nu, Lambda, n, m))

    def needs_no_infimum() -> bool:
        if not order.less(n, m):
            return True
        excess, deficit, _ = terms(order, nu, Lambda, n, m)
        return moved == max(0, min(excess, deficit))

    twin("the two points alone are enough", needs_no_infimum)
    twin("α is always 0", lambda: moved == 0)
