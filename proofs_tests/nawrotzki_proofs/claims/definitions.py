"""Each predicate and definition of the core, compared with the same thing written out again.

The other claims take these on trust. A predicate that always held would only make them easier.
"""

from fractions import Fraction
from functools import partial
from itertools import combinations, islice, pairwise, product
from operator import ge, le

import nawrotzki_contracts as contracts
import nawrotzki_reference as reference
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Point, Points
from nawrotzki_proofs.claims.common import INFINITE, in_naturals, paper_claim, subsets
from nawrotzki_proofs.language.claiming import assume, conclude, twin

# CrossHair is off, because it would take a path for each outcome of each comparison.
definition = partial(paper_claim, crosshair=(0, 0), z3=(3, 4), leaves_out=INFINITE)

_CHECKED_POINTS = 12  # The enumeration and k₀ are checked on this many points.


def closed_sets(order: FiniteOrder) -> list[Points]:
    """List the upward closed sets without the help of `order.upsets`. The whole order is last."""
    related = [(n, m) for n, m in product(order.points, repeat=2) if order.leq(n, m)]
    return [R for R in subsets(order) if all(m in R for n, m in related if n in R)]


def absolute(mass: Mass) -> Mass:
    return max(mass, -mass)


def assume_distributions(mu: Measure, nu: Measure, unit: Mass) -> None:
    assume("(1)", all(contracts.is_distribution(masses, unit) for masses in (mu, nu)))


@definition("conditions-on-measures")
def on_measures(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """The predicates for (1), (2), (7) to (9) and (17) hold exactly when those conditions do."""
    points = order.points
    none_negative = min(mu) >= 0
    sums_to_one = sum(mu) == unit
    conclude("(1) μ ≥ 0", contracts.nonnegative(mu) == none_negative)
    conclude("(1) μ sums to 1", contracts.unit_mass(mu, unit) == sums_to_one)
    conclude("(1)", contracts.is_distribution(mu, unit) == all([none_negative, sums_to_one]))

    closed = closed_sets(order)
    slack = {R: sum(nu[l] - mu[l] for l in R) for R in closed}
    conclude("(2)", contracts.dominated(order, mu, nu) == (min(slack.values()) >= 0))
    conclude("(7)", all(contracts.no_excess(mu, nu, n) == (nu[n] - mu[n] >= 0) for n in points))
    conclude("(8)", all(contracts.no_deficit(mu, nu, m) == (mu[m] - nu[m] >= 0) for m in points))
    family = [R for R in closed if R]
    least_is_zero = all([all(slack[R] >= 0 for R in family), any(slack[R] == 0 for R in family)])
    conclude("(9)", contracts.has_tight_set(mu, nu, family) == least_is_zero)

    outside = {L: sum(absolute(mu[n]) for n in points if n not in L) for L in subsets(order)}
    conclude("(17)", all(contracts.supported_in(mu, L) == (outside[L] == 0) for L in outside))
    called_closed = [R for R in subsets(order) if contracts.is_upward_closed(order, R)]
    conclude("closed", called_closed == closed)
    conclude("ℓ¹", contracts.distance(mu, nu) == sum(absolute(mu[n] - nu[n]) for n in points))
    twin("(1) asks for μ > 0", lambda: contracts.nonnegative(mu) == (min(mu) > 0))
    twin(
        "(2) leaves the whole order out",
        lambda: contracts.dominated(order, mu, nu) == all(slack[R] >= 0 for R in closed[:-1]),
    )


@definition("conditions-on-matrices", z3=(2, 3), numbered=True)
def on_matrices(
    order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, Lambda2: Matrix, unit: Mass
) -> None:
    """The predicates for (3) to (6), (11), (17) and Remark 3 hold exactly when those do."""
    points = order.points
    places = list(product(points, points))
    entries = [rival[pair] for pair in places]
    distribution = all([min(entries) >= 0, sum(entries) == unit])
    upwards = all(rival[n, m] == 0 for n, m in places if m not in order.above[n])
    rows = all(sum(rival[n, m] for m in points) == mu[n] for n in points)
    columns = all(sum(rival[n, m] for n in points) == nu[m] for m in points)
    coupling = all([distribution, upwards, rows, columns])
    conclude("(3)", contracts.is_distribution(rival, unit) == distribution)
    conclude("(4)", contracts.moves_upwards(order, rival) == upwards)
    conclude("(5)", contracts.has_row_sums(rival, mu) == rows)
    conclude("(6)", contracts.has_column_sums(rival, nu) == columns)
    conclude("(3) to (6)", contracts.is_coupling(order, mu, nu, rival, unit) == coupling)

    for L in subsets(order):
        off_diagonal = [sum(rival[n, m] for n in points if n != m) for m in L]
        conclude("(11)", contracts.diagonal_on(rival, L) == all(x == 0 for x in off_diagonal))
        within = all(rival[n, m] == 0 for n, m in places if n not in L or m not in L)
        conclude("(17)", contracts.supported_in(rival, L) == within)

    falls = [rival[n, n] - Lambda2[n, n] for n in points]
    rises = [Lambda2[n, m] - rival[n, m] for n, m in places if n != m]
    changes = falls + rises
    conclude("Remark 3", contracts.monotone(rival, Lambda2) == (min(changes) >= 0))
    conclude("ℓ¹", contracts.distance(rival, Lambda2) == sum(absolute(x) for x in changes))
    twin("Remark 3 is strict", lambda: contracts.monotone(rival, Lambda2) == (min(changes) > 0))
    twin("(3) to (5) make a coupling", lambda: coupling == all([distribution, upwards, rows]))


@definition("definitions-of-section-2")
def of_section_2(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> None:
    """𝓡(n, m), α, S and its projections are those of Definitions 4, 7 and 9."""
    points, closed = order.points, closed_sets(order)
    deficit = [nu[m] - sum(Lambda[n, m] for n in points) for m in points]
    alphas: dict[Pair, Mass] = {}
    for n, m in product(points, points):
        alphas[n, m] = 0
        if n != m and order.leq(n, m):
            family = {R for R in closed if m in R and n not in R}
            conclude("Definition 4", set(reference.R_nm(order, n, m)) == family)
            slacks = [sum(deficit[l] for l in R) for R in family]
            alphas[n, m] = max(min(-deficit[n], deficit[m], *slacks), 0)
    conclude("α", all(reference.alpha(order, nu, Lambda, n, m) == alphas[n, m] for n, m in alphas))

    active = reference.S(order, nu, Lambda)
    moving = [pair for pair in alphas if alphas[pair] > 0]
    conclude("S", sorted(active) == moving)
    conclude("π₁", set(reference.pi_1(active)) == {n for n, _ in moving})
    conclude("π₂", set(reference.pi_2(active)) == {m for _, m in moving})
    twin("S has one pair at most", lambda: len(moving) <= 1)


@definition("enumeration", numbered=True, leaves_out=f"Points from {_CHECKED_POINTS} on.")
def enumeration(order: FiniteOrder) -> None:
    """The enumeration turns as the paper's does, and k₀ is the larger of 1/ε and max(n, m)²."""
    pairs = list(islice(reference.enumeration(), _CHECKED_POINTS**2))
    conclude("it starts along the first row", pairs[:2] == [(0, 0), (0, 1)])
    step_lengths = {abs(n - a) + abs(m - b) for (a, b), (n, m) in pairwise(pairs)}
    conclude("it goes from neighbour to neighbour", step_lengths == {1})
    for N in range(_CHECKED_POINTS + 1):
        square = set(product(range(N), repeat=2))
        conclude("it finishes each square first", set(pairs[: N * N]) == square)
    kept = [(n, m) for n, m in pairs if max(n, m) < order.size and order.less(n, m)]
    conclude("only the pairs n ≺ m are kept", reference.strict_pairs(order) == kept)

    rounded_up_inverses = [(Fraction(3), 1), (Fraction(1, 5), 5), (Fraction(3, 100), 34)]
    for n, m in combinations(range(_CHECKED_POINTS), 2):
        for eps, inverse in rounded_up_inverses:
            on_the_usual_order = reference.k_0(le, n, m, eps)
            on_the_reversed_order = reference.k_0(ge, m, n, eps)
            conclude("k₀", on_the_usual_order == on_the_reversed_order == max(inverse, m * m))
    twin("the pairs come row by row", lambda: kept == sorted(kept))


def cut_at(N: Point, masses: Measure) -> Measure:
    """Keep the points 0 to N, and give the point N all the mass from N on."""
    return Measure([*masses[:N], sum(masses[N:])])


def tails(N: Point, mu: Measure, nu: Measure) -> Mass:
    """Add the masses that μ and ν have beyond the point N."""
    return sum(mu[N + 1 :]) + sum(nu[N + 1 :])


@definition("definitions-of-section-3", numbered=True, z3=(2, 4))
def of_section_3(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """μ_N, ε_N, N_k and Δ^(k) are those of the proof of Theorem 15."""
    assume_distributions(mu, nu, unit)
    problem, points = in_naturals(order, mu, nu, unit), order.points
    eps = [2 * tails(N, mu, nu) for N in points]
    conclude("ε_N", all(reference.epsilon(problem, N) == eps[N] for N in points))
    cuts = [reference.cut(problem.mu, N, unit) for N in points]
    conclude("μ_N", all(contracts.distance(cuts[N], cut_at(N, mu)) == 0 for N in points))
    N_k = next(N for N in points if k * 3**k * eps[N] <= unit)
    conclude("N_k", reference.N_k(problem, k, order.size) == N_k)

    prefix = FiniteOrder(N_k + 1, [p for p in reference.strict_pairs(order) if max(p) <= N_k])
    Delta = reference.diagonal(cut_at(N_k, mu))
    for n, m in reference.strict_pairs(prefix)[:k]:
        Delta = reference.phi(prefix, cut_at(N_k, nu), Delta, n, m)
    conclude("Δ^(k)", contracts.distance(reference.approximant(problem, k, order.size), Delta) == 0)
    twin("ε at N_k is below 1/(k·3^k)", lambda: k * 3**k * eps[N_k] < unit)


@definition("definitions-of-the-bounds", z3=(2, 3))
def of_the_bounds(
    order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, N: Point, unit: Mass
) -> None:
    """τ and the bounds of consequences C and D are those that docs/bounds.md proves."""
    assume_distributions(mu, nu, unit)
    problem, kept = in_naturals(order, mu, nu, unit), range(N + 1)
    tau = tails(N, mu, nu)
    conclude("τ", reference.tau(problem, N) == tau)

    inner = reference.inner_matrix(problem, N, Lambda)
    entries = {(n, m): min(mu[n], nu[n]) if n == m else Lambda[n, m] for n in kept for m in kept}
    conclude("the inner matrix", contracts.distance(inner, Matrix(N + 1, entries)) == 0)
    assume("no entry is negative", contracts.nonnegative(inner))
    lowered = {(n, m): x if n == m else max(x - tau, 0) for (n, m), x in entries.items()}
    lower = reference.lower_matrix(problem, inner)
    conclude("D.3", contracts.distance(lower, Matrix(N + 1, lowered)) == 0)

    moving = [(n, m) for (n, m), x in entries.items() if n != m and x != 0]
    senders, receivers = {n for n, _ in moving}, {m for _, m in moving}
    K = min(len(senders), len(receivers))
    missing = unit - sum(entries.values())
    conclude("D.4", reference.inner_bound(problem, inner) == missing + 2 * K * tau)

    nu_N = cut_at(N, nu)
    column_error = sum(absolute(sum(entries[n, m] for n in kept) - nu_N[m]) for m in kept)
    bounds = [reference.l1_bound(problem, k, inner) for k in range(5)]
    conclude("C", all(bound == column_error + 4 * 3**k * tau for k, bound in enumerate(bounds)))
    twin("τ is the tail of ν", lambda: reference.tau(problem, N) == sum(nu[N + 1 :]))
