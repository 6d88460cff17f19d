"""Check that a coupling, or one step's α, is the algorithm's own, without running it.

The evidence may come from anywhere. If it is false, there is a finding. docs/bounds.md has the
argument.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice

from nawrotzki_contracts.checker import Finding, check_coupling
from nawrotzki_contracts.conditions import is_upward_closed
from nawrotzki_contracts.kinds import Mass, Pair, Point, Points
from nawrotzki_contracts.masses import Matrix, Measure
from nawrotzki_contracts.order import FiniteOrder
from nawrotzki_contracts.reach import is_line, positions, sweeps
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
    """Why `line` fails to show that Λ is the coupling that the algorithm reaches along `pairs`.

    The line is a linear extension of the order. With no pairs, the paper's enumeration is meant.
    """
    findings = check_coupling(order, mu, nu, Lambda, unit)
    if findings:
        return findings
    if not is_line(order.size, line):
        return [Finding("line", (), 0, 0)]
    position = positions(line)
    given = [] if pairs is None else pairs
    first = {given[k]: k for k in reversed(range(len(given)))}
    moves = [(n, m, _rank(pairs, first, n, m)) for n, m in sorted(Lambda.support) if n != m]
    descents = [(n, m) for n, m in order.generators if position[m] < position[n]]
    kept = [(n, Lambda[n, n], min(mu[n], nu[n])) for n in order.points]
    unvisited = [] if pairs is None else [(n, m) for n, m, rank in moves if rank == len(pairs)]
    early = islice(_unsettled(order, line, moves, pairs, first), 1)
    return [
        *(Finding("line", pair, 0, 0) for pair in descents),
        *(Finding("diagonal", (n,), x, most) for n, x, most in kept if x != most),
        *(Finding("unvisited", pair, Lambda[pair], 0) for pair in unvisited),
        *(Finding("step", pair, 0, 0) for pair in early),
    ]


def _rank(pairs: Sequence[Pair] | None, first: Mapping[Pair, int], n: int, m: int) -> int:
    """The first place of (n, m) in the pairs, or else their number; or in the enumeration."""
    if pairs is None:
        N = max(n, m)
        return N * N + N + n - m if N % 2 else N * N + N + m - n
    return first.get((n, m), len(pairs))


def _unsettled(
    order: FiniteOrder,
    line: Sequence[int],
    moves: Sequence[tuple[int, int, int]],
    pairs: Sequence[Pair] | None,
    first: Mapping[Pair, int],
) -> Iterator[Pair]:
    """The n ≺ m after whose rank some move leaves n, some enters m, and some crosses each gap."""
    size, position = order.size, positions(line)
    leaves = _latest(size, ((position[n], rank) for n, _, rank in moves))
    enters = _latest(size, ((m, rank) for _, m, rank in moves))
    crosses = _latest(
        size, ((p, rank) for n, m, rank in moves for p in range(position[n], position[m]))
    )
    successors = [sorted(set(uppers)) for uppers in order.successors]
    spans = [(p, size) for p in range(size) if leaves[p]]
    return (
        (line[p], m)
        for p, i, bits in sweeps(successors, line, spans, 1024)
        for m, until in zip(
            line[p:size],
            accumulate(crosses[p : size - 1], lambda a, b: min(a, b), initial=leaves[p]),
            strict=True,
        )
        if enters[m]
        if bits[m] >> i & 1
        if _rank(pairs, first, line[p], m) < min(until, enters[m])
    )


def _latest(size: int, marks: Iterator[tuple[int, int]]) -> list[int]:
    """The highest rank at each place."""
    latest = [0] * size
    for place, rank in marks:
        latest[place] = max(latest[place], rank)
    return latest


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
    """Whether `alpha` is shown to be α at (n, m), for a matrix whose column sums are μ.

    A set in 𝓡(n, m) bounds the infimum from above. A flow upwards bounds it from below, because
    it adds to no such set's slack. Evidence that is neither counts for nothing.
    """
    most = 0 if order.unrelated([(n, m)]) else min(mu[n] - nu[n], nu[m] - mu[m])
    inside = all(l in order.points for l in R)
    separates = inside and n not in R and m in R and is_upward_closed(order, R)
    high = min(most, nu.of(R) - mu.of(R)) if separates else most
    room = [nu[l] - mu[l] + out for l, out in enumerate(net_outflow(order.size, pairs, flow))]
    least = room[m] + sum(min(0, room[l]) for l in order.points if l not in (n, m))
    upwards = all(x >= 0 for x in flow) and not order.unrelated(pairs)
    low = min(most, least) if upwards else 0
    shown = max(0, high) <= alpha <= max(0, low)
    return [] if shown else [Finding("alpha", (n, m), alpha, max(0, high))]
