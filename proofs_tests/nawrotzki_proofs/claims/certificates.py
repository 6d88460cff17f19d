"""The checker accepts only what is right, and the reference's witness is the one it promises."""

from collections.abc import Sequence
from functools import partial
from itertools import permutations, product

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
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
from nawrotzki_proofs.claims.common import assume_1_and_2, in_naturals, statement, subsets
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import diagonal, framed, iterate, restriction, strict_pairs, violating_set

# The checker lists its findings, so that each set of them is a path.
certificate = partial(statement, crosshair=(2, 3), leaves_out="Larger orders.")


@certificate("checker-flow")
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


@certificate("checker-coupling", crosshair=(1, 2), z3=(1, 2))
def coupling(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, unit: Mass) -> None:
    """The checker accepts a matrix exactly when it has (3) to (6), and then ν dominates μ."""
    accepted = not check_coupling(order, mu, nu, rival, unit)
    conclude("(3) to (6)", is_coupling(order, mu, nu, rival, unit) == accepted)
    conclude("(2) ν dominates μ", not accepted or dominated(order, mu, nu))
    twin("dominance is enough to be accepted", lambda: accepted or not dominated(order, mu, nu))


@certificate("checker-refusal", z3=(2, 3))
def refusal(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The checker accepts a set exactly when it is upward closed and has more μ than ν."""
    assume("μ and ν have one total", sum(mu) == sum(nu))
    accepted = {R: not check_refusal(order, mu, nu, R) for R in subsets(order)}
    closed = {R: is_upward_closed(order, R) for R in accepted}
    right = (all([closed[R], mu.of(R) > nu.of(R)]) == accepted[R] for R in accepted)
    conclude("it accepts the witnesses and no other set", all(right))
    conclude(
        "there is none exactly if (2)", dominated(order, mu, nu) == (not any(accepted.values()))
    )
    proper = [R for R in accepted if closed[R] and 0 < len(R) < order.size]
    twin("a tie is a witness", lambda: all((mu.of(R) >= nu.of(R)) == accepted[R] for R in proper))


# On two points the findings already make too many paths for a search.
@certificate("checker-tolerance", crosshair=(0, 0), z3=(0, 0))
def tolerance(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, x: Mass) -> None:
    """Within a tolerance T, a coupling leaves no gap above 4T, and a witness has one above −T."""
    assume("T ≥ 0", x >= 0)
    gaps = {R: mu.of(R) - nu.of(R) for R in order.upsets}
    coupled = not check_coupling(order, mu, nu, rival, sum(rival.values()), x)
    conclude("no gap is above 4T", not coupled or all(gap <= 4 * x for gap in gaps.values()))
    accepted = [R for R in subsets(order) if not check_refusal(order, mu, nu, R, None, x)]
    conclude("a witness is proper", all(R in gaps and 0 < len(R) < order.size for R in accepted))
    conclude("its gap is above −T", all(gaps[R] + x > 0 for R in accepted))


@certificate("checker-support", numbered=True, crosshair=(0, 0), z3=(3, 3))
def support(order: FiniteOrder, mu: Measure) -> None:
    """No line, walk or hub shows an unrelated pair as related. An ascending sweep is exact."""
    every, arcs = list(product(order.points, order.points)), order.generators
    unrelated = {(n, m) for n, m in every if not order.leq(n, m)}
    lower, upper = [n for n, _ in arcs], [m for _, m in arcs]
    sieved = [
        without_path(order.successors, order.points, every, 2),
        without_walk(every, ((i, n, m) for n, m in arcs for i in range(len(every)))),
        without_hub(every, order.points, order.size, lower, upper),
    ]
    conclude("each unrelated pair is kept", all(unrelated.issubset(kept) for kept in sieved))
    conclude("the sweep is exact", set(order.unrelated(every)) == unrelated)
    corner = Matrix(order.size, {(0, m): mass for m, mass in enumerate(mu)})
    conclude("the sums", all([corner.row_sums[0] == sum(mu), corner.column_sums == mu]))
    twin("any line will do", lambda: set(sieved[0]) == unrelated)


@certificate("checker-run", numbered=True, crosshair=(0, 0), z3=(2, 3))
def run(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Some line certifies the paper's coupling, and none certifies another matrix."""
    assume_1_and_2(order, mu, nu, unit)
    pairs = strict_pairs(order)
    final, rival = (iterate(order, nu, diagonal(mu), x, unit)[-1] for x in (pairs, pairs[::-1]))
    lines = [x for x in permutations(order.points) if _ascends(order, x)]

    def shows(line: Sequence[int], matrix: Matrix) -> bool:
        return not check_certificate(order, mu, nu, matrix, line, None, unit)

    conclude("the paper's coupling has a line", any(shows(line, final) for line in lines))
    conclude("no other has", rival == final or not any(shows(line, rival) for line in lines))
    twin("the points in their order are a line", lambda: shows(order.points, final))


def _ascends(order: FiniteOrder, line: Sequence[int]) -> bool:
    return all(line.index(n) < line.index(m) for n, m in order.generators)


@certificate(
    "countable-refutation",
    numbered=True,
    crosshair=(0, 0),
    z3=(2, 3),
    finite_part=True,
    leaves_out="Larger and infinite orders.",
)
def refutation(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass, N: int) -> None:
    """The points above a witness on the framed cut refute (2), with at least its gap."""
    # The two have changed places, because most generated cases have ν above μ.
    assume("(1)", is_distribution(mu, unit) and is_distribution(nu, unit))
    cut, more, less = framed(in_naturals(order, nu, mu, unit), restriction(order.leq, range(N + 1)))
    gaps = {}
    for R in cut.upsets:
        if not check_refusal(cut, more, less, R):
            above = {m for n in R if n <= N for m in order.above[n]}
            gaps[R] = more.of(R) - less.of(R), nu.of(above) - mu.of(above)
    conclude("the gap is no smaller", all(0 < seen <= whole for seen, whole in gaps.values()))
    twin("the gap is the same", lambda: all(seen == whole for seen, whole in gaps.values()))


@certificate("violating-set", z3=(2, 3))
def witness(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The witness against (2) is the least of the upward closed sets with the largest gap."""
    # The two have changed places, because most generated cases have ν above μ.
    assume("μ does not dominate ν", not dominated(order, nu, mu))
    found = violating_set(order, nu, mu)
    gaps = {R: nu.of(R) - mu.of(R) for R in order.upsets}
    gap = nu.of(found) - mu.of(found)
    conclude("it is upward closed, with a gap", all([found in gaps, gap > 0]))
    conclude("no gap is larger", all(other <= gap for other in gaps.values()))
    conclude("it is the least such set", all(gaps[R] < gap for R in gaps if not found <= R))
    twin("no other gap is as large", lambda: all(gaps[R] < gap for R in gaps if found != R))
