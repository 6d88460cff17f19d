"""Each predicate and definition of the core, against the same thing written out a second time.

The other claims take these at their word: an emptied predicate would only make them easier.
"""

from fractions import Fraction
from functools import partial
from itertools import combinations, islice, pairwise, product
from operator import ge, le

import nawrotzki_contracts as said
import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Points
from nawrotzki_proofs.claims.common import in_naturals, statement, subsets
from nawrotzki_proofs.language.claiming import assume, conclude, twin

# CrossHair would take a path for each outcome of each comparison.
definition = partial(statement, crosshair=(0, 0), z3=(3, 4), leaves_out="Infinite orders.")

_EDGE = 12  # of the square in which the enumeration and k₀ are checked


def closed_sets(order: FiniteOrder) -> list[Points]:
    below = [(n, m) for n, m in product(order.points, repeat=2) if order.leq(n, m)]
    return [R for R in subsets(order) if all(m in R for n, m in below if n in R)]


def size(mass: Mass) -> Mass:
    return max(mass, -mass)


@definition("conditions-on-measures")
def on_measures(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """The predicates for (1), (2), (7) to (9) and (17) hold exactly when those conditions do."""
    closed, points = closed_sets(order), order.points
    room = {R: sum(nu[l] - mu[l] for l in R) for R in closed}
    signs, total = min(mu) >= 0, sum(mu) == unit
    conclude("(1) μ ≥ 0", said.nonnegative(mu) == signs)
    conclude("(1) μ sums to 1", said.unit_mass(mu, unit) == total)
    conclude("(1)", said.is_distribution(mu, unit) == all([signs, total]))
    conclude("(2)", said.dominated(order, mu, nu) == (min(room.values()) >= 0))
    conclude("(7)", all(said.no_excess(mu, nu, n) == (nu[n] - mu[n] >= 0) for n in points))
    conclude("(8)", all(said.no_deficit(mu, nu, m) == (mu[m] - nu[m] >= 0) for m in points))
    tight = all([all(room[R] >= 0 for R in closed if R), any(room[R] == 0 for R in closed if R)])
    conclude("(9)", said.has_tight_set(mu, nu, [R for R in closed if R]) == tight)
    outside = {L: sum(size(mu[n]) for n in points if n not in L) for L in subsets(order)}
    conclude("(17)", all(said.supported_in(mu, L) == (x == 0) for L, x in outside.items()))
    conclude("closed", [R for R in subsets(order) if said.is_upward_closed(order, R)] == closed)
    conclude("ℓ¹", said.distance(mu, nu) == sum(size(mu[n] - nu[n]) for n in points))
    twin("(1) asks for μ > 0", lambda: said.nonnegative(mu) == (min(mu) > 0))
    twin(
        "(2) leaves the whole order out",
        lambda: said.dominated(order, mu, nu) == all(room[R] >= 0 for R in closed[:-1]),
    )


@definition("conditions-on-matrices", z3=(2, 3), numbered=True)
def on_matrices(
    order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, Lambda2: Matrix, unit: Mass
) -> None:
    """The predicates for (3) to (6), (11), (17) and Remark 3 hold exactly when those do."""
    x, points = rival, order.points
    places = list(product(points, points))
    signs, total = min(x[p] for p in places) >= 0, sum(x[p] for p in places) == unit
    upwards = all(x[n, m] == 0 for n, m in places if m not in order.above[n])
    rows = all(sum(x[n, m] for m in points) == mu[n] for n in points)
    columns = all(sum(x[n, m] for n in points) == nu[m] for m in points)
    conclude("(3)", said.is_distribution(x, unit) == all([signs, total]))
    conclude("(4)", said.moves_upwards(order, x) == upwards)
    conclude("(5)", said.has_row_sums(x, mu) == rows)
    conclude("(6)", said.has_column_sums(x, nu) == columns)
    coupling = all([signs, total, upwards, rows, columns])
    conclude("(3) to (6)", said.is_coupling(order, mu, nu, x, unit) == coupling)
    for L in subsets(order):
        others = [sum(x[n, m] for n in points if n != m) for m in L]
        conclude("(11)", said.diagonal_on(x, L) == all(rest == 0 for rest in others))
        within = all(x[n, m] == 0 for n, m in places if n not in L or m not in L)
        conclude("(17)", said.supported_in(x, L) == within)
    gains = [(Lambda2[n, m] - x[n, m]) * (-1 if n == m else 1) for n, m in places]
    conclude("Remark 3", said.monotone(x, Lambda2) == (min(gains) >= 0))
    conclude("ℓ¹", said.distance(x, Lambda2) == sum(size(gain) for gain in gains))
    twin("Remark 3 is strict", lambda: said.monotone(x, Lambda2) == (min(gains) > 0))
    twin("(3) to (5) make a coupling", lambda: coupling == all([signs, total, upwards, rows]))


@definition("definitions-of-section-2")
def of_section_2(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> None:
    """𝓡(n, m), α, S and its projections are those of Definitions 4, 7 and 9."""
    points, closed = order.points, closed_sets(order)
    lack = [nu[m] - sum(Lambda[n, m] for n in points) for m in points]
    wanted: dict[tuple[int, int], Mass] = dict.fromkeys(product(points, points), 0)
    for n, m in wanted:
        if n != m and order.leq(n, m):
            family = {R for R in closed if R & {n, m} == {m}}
            conclude("Definition 4", set(paper.R_nm(order, n, m)) == family)
            least = min(-lack[n], lack[m], *(sum(lack[l] for l in R) for R in family))
            wanted[n, m] = max(least, 0)
    conclude("α", all(paper.alpha(order, nu, Lambda, *p) == x for p, x in wanted.items()))
    active, moving = paper.S(order, nu, Lambda), [p for p, x in wanted.items() if x > 0]
    conclude("S", sorted(active) == moving)
    conclude("π₁", set(paper.pi_1(active)) == {n for n, _ in moving})
    conclude("π₂", set(paper.pi_2(active)) == {m for _, m in moving})
    twin("S has one pair at most", lambda: len(moving) <= 1)


@definition("enumeration", numbered=True, leaves_out=f"Points from {_EDGE} on.")
def walk(order: FiniteOrder) -> None:
    """The enumeration turns as the paper's does, and k₀ is the larger of 1/ε and max(n, m)²."""
    pairs = list(islice(paper.enumeration(), _EDGE**2))
    steps = {abs(n - a) + abs(m - b) for (a, b), (n, m) in pairwise(pairs)}
    squares = (set(pairs[: N * N]) == set(product(range(N), repeat=2)) for N in range(_EDGE + 1))
    conclude("it starts along the first row", pairs[:2] == [(0, 0), (0, 1)])
    conclude("it goes from neighbour to neighbour", steps == {1})
    conclude("it finishes each square first", all(squares))
    kept = [(n, m) for n, m in pairs if max(n, m) < order.size and order.less(n, m)]
    conclude("only the pairs n ≺ m are kept", paper.strict_pairs(order) == kept)
    for n, m in combinations(range(_EDGE), 2):
        for eps, least in ((Fraction(3), 1), (Fraction(1, 5), 5), (Fraction(3, 100), 34)):
            rising, falling = paper.k_0(le, n, m, eps), paper.k_0(ge, m, n, eps)
            conclude("k₀", rising == falling == max(least, m * m))
    twin("the pairs come row by row", lambda: kept == sorted(kept))


@definition("definitions-of-section-3", numbered=True, z3=(2, 4))
def of_section_3(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """μ_N, ε_N, N_k and Δ^(k) are those of the proof of Theorem 15."""
    assume("(1)", all(said.is_distribution(x, unit) for x in (mu, nu)))
    problem = in_naturals(order, mu, nu, unit)
    eps = [2 * sum([*mu[N + 1 :], *nu[N + 1 :]]) for N in order.points]
    cuts = [[Measure([*x[:N], sum(x[N:])]) for x in (mu, nu)] for N in order.points]
    conclude("ε_N", all(paper.epsilon(problem, N) == eps[N] for N in order.points))
    errors = (said.distance(paper.cut(problem.mu, N, unit), cuts[N][0]) for N in order.points)
    conclude("μ_N", all(error == 0 for error in errors))
    N = next(N for N in order.points if k * 3**k * eps[N] <= unit)
    conclude("N_k", paper.N_k(problem, k, order.size) == N)
    prefix = FiniteOrder(N + 1, [p for p in paper.strict_pairs(order) if max(p) <= N])
    Delta = paper.diagonal(cuts[N][0])
    for n, m in paper.strict_pairs(prefix)[:k]:
        Delta = paper.phi(prefix, cuts[N][1], Delta, n, m)
    conclude("Δ^(k)", said.distance(paper.approximant(problem, k, order.size), Delta) == 0)
    twin("ε at N_k is below 1/(k·3^k)", lambda: k * 3**k * eps[N] < unit)


@definition("definitions-of-the-bounds", z3=(2, 3))
def of_the_bounds(
    order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, N: int, unit: Mass
) -> None:
    """τ and the bounds of consequences C and D are those that docs/bounds.md proves."""
    assume("(1)", all(said.is_distribution(x, unit) for x in (mu, nu)))
    problem, L = in_naturals(order, mu, nu, unit), range(N + 1)
    tau, inner = sum([*mu[N + 1 :], *nu[N + 1 :]]), paper.inner_matrix(problem, N, Lambda)
    conclude("τ", paper.tau(problem, N) == tau)
    X = {(n, m): min(mu[n], nu[n]) if n == m else Lambda[n, m] for n in L for m in L}
    conclude("the inner matrix", said.distance(inner, Matrix(N + 1, X)) == 0)
    assume("no entry is negative", said.nonnegative(inner))
    lower = {(n, m): x if n == m else max(x - tau, 0) for (n, m), x in X.items()}
    conclude("D.3", said.distance(paper.lower_matrix(problem, inner), Matrix(N + 1, lower)) == 0)
    moved = [(n, m) for (n, m), x in X.items() if n != m and x != 0]
    K = min(len({n for n, _ in moved}), len({m for _, m in moved}))
    conclude("D.4", paper.inner_bound(problem, inner) == unit - sum(X.values()) + 2 * K * tau)
    nu_N = [*nu[:N], sum(nu[N:])]
    error = sum(size(sum(X[n, m] for n in L) - nu_N[m]) for m in L)
    bounds = (paper.l1_bound(problem, k, inner) == error + 4 * 3**k * tau for k in range(5))
    conclude("C", all(bounds))
    twin("τ is the tail of ν", lambda: paper.tau(problem, N) == sum(nu[N + 1 :]))
