"""The checker accepts only what is right, and the reference's witness is the one it promises."""

from collections.abc import Sequence
from functools import partial
from itertools import permutations, product

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Point,
    check_certificate,
    check_coupling,
    check_flow,
    check_refusal,
    dominated,
    is_coupling,
    is_distribution,
    is_upward_closed,
)
from nawrotzki_contracts.optimised.reach import without_hub, without_path, without_walk
from nawrotzki_proofs.claims.common import assume_1_and_2, in_naturals, paper_claim, subsets
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import diagonal, framed, iterate, restriction, strict_pairs, violating_set

# CrossHair covers few points, because each list of findings that the checker can give is a path.
checker_claim = partial(paper_claim, crosshair=(2, 3), leaves_out="Larger orders.")


@checker_claim("checker-flow")
def flow(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix) -> None:
    """A flow along the generating pairs that the checker accepts shows that ν dominates μ."""
    pairs = order.generators
    assume("the flow is accepted", not check_flow(pairs, mu, nu, [rival[p] for p in pairs]))
    conclude("(2) ν dominates μ", dominated(order, mu, nu))
    conclude("μ and ν have one total", sum(mu) == sum(nu))
    proper = [R for R in order.upsets if 0 < len(R) < order.size]
    twin("(2) is strict", lambda: all(mu.of(R) < nu.of(R) for R in proper))
    twin("μ dominates ν too", lambda: dominated(order, nu, mu))
    twin("μ(R) ≤ ν(R) on any set", lambda: all(mu.of(R) <= nu.of(R) for R in subsets(order)))


@checker_claim("checker-coupling", crosshair=(1, 2), z3=(1, 2))
def coupling(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, unit: Mass) -> None:
    """The checker accepts a matrix exactly when it has (3) to (6), and then ν dominates μ."""
    accepted = not check_coupling(order, mu, nu, rival, unit)
    conclude("(3) to (6)", is_coupling(order, mu, nu, rival, unit) == accepted)
    conclude("(2) ν dominates μ", not accepted or dominated(order, mu, nu))
    twin("dominance is enough to be accepted", lambda: accepted or not dominated(order, mu, nu))


@checker_claim("checker-refusal", z3=(2, 3))
def refusal(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The checker accepts a set exactly when it is upward closed and has more μ than ν."""
    assume("μ and ν have one total", sum(mu) == sum(nu))
    accepted = {R: not check_refusal(order, mu, nu, R) for R in subsets(order)}
    closed = {R: is_upward_closed(order, R) for R in accepted}
    is_witness = {R: all([closed[R], mu.of(R) > nu.of(R)]) for R in accepted}
    conclude(
        "it accepts the witnesses and no other set",
        all(is_witness[R] == accepted[R] for R in accepted),
    )
    conclude(
        "there is none exactly if (2)", dominated(order, mu, nu) == (not any(accepted.values()))
    )
    proper = [R for R in accepted if closed[R] and 0 < len(R) < order.size]
    twin("a tie is a witness", lambda: all((mu.of(R) >= nu.of(R)) == accepted[R] for R in proper))


# On two points the findings already make too many paths for a search.
@checker_claim("checker-tolerance", crosshair=(0, 0), z3=(0, 0))
def tolerance(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, T: Mass) -> None:
    """Within a tolerance T, a coupling leaves no gap above 4T, and a witness has one above −T."""
    assume("T ≥ 0", T >= 0)
    gaps = {R: mu.of(R) - nu.of(R) for R in order.upsets}
    coupled = not check_coupling(order, mu, nu, rival, sum(rival.values()), T)
    conclude("no gap is above 4T", not coupled or all(gap <= 4 * T for gap in gaps.values()))
    accepted = [R for R in subsets(order) if not check_refusal(order, mu, nu, R, None, T)]
    conclude("a witness is proper", all(R in gaps and 0 < len(R) < order.size for R in accepted))
    conclude("its gap is above −T", all(gaps[R] + T > 0 for R in accepted))


@checker_claim("checker-support", numbered=True, crosshair=(0, 0), z3=(3, 3))
def support(order: FiniteOrder, mu: Measure) -> None:
    """The checker's fast tests of n ≼ m never take an unrelated pair for a related one, whatever
    hints they get. With the points in ascending order, the sweep finds exactly the unrelated
    pairs."""
    every = list(product(order.points, order.points))
    arcs = order.generators
    unrelated = {(n, m) for n, m in every if not order.leq(n, m)}
    lower, upper = [n for n, _ in arcs], [m for _, m in arcs]
    # Each of these returns the pairs that it cannot show to be related. Their hints are arbitrary.
    after_sweep = without_path(order.successors, order.points, every, 2)
    after_walks = without_walk(every, ((i, n, m) for n, m in arcs for i in range(len(every))))
    after_hubs = without_hub(every, order.points, order.size, lower, upper)
    remainders = [after_sweep, after_walks, after_hubs]
    conclude("each unrelated pair is kept", all(unrelated.issubset(kept) for kept in remainders))
    conclude("the sweep is exact", set(order.unrelated(every)) == unrelated)
    one_row = Matrix(order.size, {(0, m): mass for m, mass in enumerate(mu)})
    conclude("the sums", all([one_row.row_sums[0] == sum(mu), one_row.column_sums == mu]))
    twin("any line will do", lambda: set(after_sweep) == unrelated)


@checker_claim("checker-run", numbered=True, crosshair=(0, 0), z3=(2, 3))
def run(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Some linear extension of the order certifies the paper's coupling, and none certifies the
    coupling of the reversed enumeration if that differs."""
    assume_1_and_2(order, mu, nu, unit)
    pairs = strict_pairs(order)
    final = iterate(order, nu, diagonal(mu), pairs, unit)[-1]
    rival = iterate(order, nu, diagonal(mu), pairs[::-1], unit)[-1]
    lines = [line for line in permutations(order.points) if _is_linear_extension(order, line)]

    def certifies(line: Sequence[int], matrix: Matrix) -> bool:
        return not check_certificate(order, mu, nu, matrix, line, None, unit)

    conclude("the paper's coupling has a line", any(certifies(line, final) for line in lines))
    conclude("no other has", rival == final or not any(certifies(line, rival) for line in lines))
    twin("the points in their order are a line", lambda: certifies(order.points, final))


def _is_linear_extension(order: FiniteOrder, line: Sequence[int]) -> bool:
    return all(line.index(n) < line.index(m) for n, m in order.generators)


@checker_claim(
    "countable-refutation",
    numbered=True,
    crosshair=(0, 0),
    z3=(2, 3),
    finite_part=True,
    leaves_out="Larger and infinite orders.",
)
def refutation(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass, N: Point) -> None:
    """The points above a witness on the framed cut refute (2), with at least its gap."""
    # Here μ and ν swap roles, because most generated cases have ν above μ.
    assume("(1)", is_distribution(mu, unit) and is_distribution(nu, unit))
    problem = in_naturals(order, nu, mu, unit)
    frame, frame_nu, frame_mu = framed(problem, restriction(order.leq, range(N + 1)))
    gaps = {}  # for each witness, its gap on the framed cut and its gap on the whole order
    for R in frame.upsets:
        if not check_refusal(frame, frame_nu, frame_mu, R):
            above = {m for n in R if n <= N for m in order.above[n]}
            gaps[R] = frame_nu.of(R) - frame_mu.of(R), nu.of(above) - mu.of(above)
    conclude("the gap is no smaller", all(0 < seen <= whole for seen, whole in gaps.values()))
    twin("the gap is the same", lambda: all(seen == whole for seen, whole in gaps.values()))


@checker_claim("violating-set", z3=(2, 3))
def witness(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The witness against (2) is the least of the upward closed sets with the largest gap."""
    # Here μ and ν swap roles, because most generated cases have ν above μ.
    assume("μ does not dominate ν", not dominated(order, nu, mu))
    found = violating_set(order, nu, mu)
    gaps = {R: nu.of(R) - mu.of(R) for R in order.upsets}
    gap = nu.of(found) - mu.of(found)
    conclude("it is upward closed, with a gap", all([found in gaps, gap > 0]))
    conclude("no gap is larger", all(other <= gap for other in gaps.values()))
    conclude("it is the least such set", all(gaps[R] < gap for R in gaps if not found <= R))
    twin("no other gap is as large", lambda: all(gaps[R] < gap for R in gaps if found != R))
