"""Check that a coupling, or the α of one step, is the algorithm's own, without running it.

The evidence may come from anywhere: false evidence leads to a finding, and never to acceptance.
docs/bounds.md has the argument.
"""

from collections.abc import Sequence
from itertools import islice

from nawrotzki_contracts.checker import Finding, check_coupling
from nawrotzki_contracts.conditions import is_upward_closed
from nawrotzki_contracts.kinds import Mass, Pair, Point, Points
from nawrotzki_contracts.masses import Matrix, Measure
from nawrotzki_contracts.optimised.certificate_sweep import rank_of, unsettled_pairs
from nawrotzki_contracts.optimised.reach import is_line, positions
from nawrotzki_contracts.order import FiniteOrder
from nawrotzki_contracts.sums import net_outflow


def check_certificate(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    Lambda: Matrix,
    line: Sequence[int],
    pairs: Sequence[Pair] | None = None,
    unit: Mass = 1,
) -> list[Finding]:
    """Check that `Lambda` is the coupling that the algorithm reaches along the sequence `pairs`.

    If `pairs` is None, the paper's enumeration is meant, so the coupling must be the canonical
    one. `line` is the certificate: a linear extension of the order, which shows that each step
    moved as much mass as it could.

    An empty result confirms the coupling. A finding means that either the matrix or the line is
    wrong.
    """
    findings = check_coupling(order, mu, nu, Lambda, unit)
    if findings:
        return findings
    if not is_line(order.size, line):
        return [Finding("line", (), 0, 0)]
    position = positions(line)
    given = [] if pairs is None else pairs
    # Going backwards, the first occurrence of a pair overwrites its later ones.
    first = {given[k]: k for k in reversed(range(len(given)))}
    moves = [(n, m, rank_of(pairs, first, n, m)) for n, m in sorted(Lambda.support) if n != m]
    descents = [(n, m) for n, m in order.generators if position[m] < position[n]]
    kept = [(n, Lambda[n, n], min(mu[n], nu[n])) for n in order.points]
    unvisited = [] if pairs is None else [(n, m) for n, m, rank in moves if rank == len(pairs)]
    # There may be quadratically many such pairs, so only the first is reported.
    unsettled = islice(unsettled_pairs(order, line, moves, pairs, first), 1)
    return [
        *(Finding("line", pair, 0, 0) for pair in descents),
        *(Finding("diagonal", (n,), x, most) for n, x, most in kept if x != most),
        *(Finding("unvisited", pair, Lambda[pair], 0) for pair in unvisited),
        *(Finding("step", pair, 0, 0) for pair in unsettled),
    ]


def check_alpha(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    n: Point,
    m: Point,
    alpha: Mass,
    R: Points,
    pairs: Sequence[Pair],
    flow: Sequence[Mass],
) -> list[Finding]:
    """Check that `alpha` is the mass that a step moves from n to m, when the column sums are `mu`.

    The evidence has two parts. `R` is an upward closed set that contains m but not n, and its
    slack bounds α from above. The flow moves `flow[i]` upwards along `pairs[i]`, and what it
    leaves unbalanced bounds α from below. Evidence that is not of this kind gives no bound.

    The result is empty if both bounds equal `alpha`. Otherwise it has one finding.
    """
    # α is at most the excess at n and the deficit at m.
    cap = 0 if order.unrelated([(n, m)]) else min(mu[n] - nu[n], nu[m] - mu[m])

    inside = all(l in order.points for l in R)
    separates = inside and n not in R and m in R and is_upward_closed(order, R)
    high = min(cap, nu.of(R) - mu.of(R)) if separates else cap

    # A flow upwards adds to the slack of no upward closed set. After it, a set with m and without
    # n has at least the deficit left at m, minus the excess left at all the other points.
    deficit = [nu[l] - mu[l] + out for l, out in enumerate(net_outflow(order.size, pairs, flow))]
    least_slack = deficit[m] + sum(min(0, deficit[l]) for l in order.points if l not in (n, m))
    upwards = all(x >= 0 for x in flow) and not order.unrelated(pairs)
    low = min(cap, least_slack) if upwards else 0

    confirmed = max(0, high) <= alpha <= max(0, low)
    return [] if confirmed else [Finding("alpha", (n, m), alpha, max(0, high))]
