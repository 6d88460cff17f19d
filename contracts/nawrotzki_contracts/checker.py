"""The independent checker for each kind of answer.

It calls no solver, enumerates no sets and uses no assertion, so it serves large orders and gives
the same verdicts under `python -O`. An empty list of findings means that the answer is right.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from nawrotzki_contracts.kinds import Mass, Pair, Points, magnitude
from nawrotzki_contracts.masses import Matrix, Measure
from nawrotzki_contracts.order import FiniteOrder
from nawrotzki_contracts.sums import net_outflow

Clause = Literal[
    "nonnegative",
    "total",
    "support",
    "row",
    "column",
    "upward-closed",
    "gap",
    "stated-gap",
    "balance",
    "line",
    "diagonal",
    "unvisited",
    "step",
    "alpha",
]


class Finding(NamedTuple):
    """A broken clause: at the points `place` the answer has `actual`, against `expected`."""

    clause: Clause
    place: tuple[int, ...]
    actual: Mass
    expected: Mass


def check_coupling(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    Lambda: Matrix,
    unit: Mass = 1,
    tolerance: Mass = 0,
) -> list[Finding]:
    """Every place where Λ breaks one of (3) to (6).

    A clause is forgiven if its errors, added up over all places, are within the tolerance.
    """
    support = (pair for pair, x in Lambda.entries.items() if x != 0)
    clauses = [
        [Finding("nonnegative", pair, x, 0) for pair, x in Lambda.entries.items() if x < 0],
        [Finding("total", (), sum(Lambda.values()), unit)],
        [Finding("support", pair, Lambda[pair], 0) for pair in order.unrelated(support)],
        _differences("row", Lambda.row_sums, mu),
        _differences("column", Lambda.column_sums, nu),
    ]
    return [
        finding
        for findings in clauses
        if sum(magnitude(finding.actual - finding.expected) for finding in findings) > tolerance
        for finding in findings
    ]


def check_flow(
    pairs: Sequence[Pair], mu: Measure, nu: Measure, flow: Sequence[Mass]
) -> list[Finding]:
    """Every place where moving `flow[i]` along `pairs[i]` fails to turn μ into ν.

    With no finding, (2) holds in every order that has these pairs: mass can enter an upward closed
    set, but cannot leave it.
    """
    arcs = zip(pairs, flow, strict=True)
    excess = Measure([before - after for before, after in zip(mu, nu, strict=True)])
    return [
        *(Finding("nonnegative", pair, x, 0) for pair, x in arcs if x < 0),
        *_differences("balance", Measure(net_outflow(len(mu), pairs, flow)), excess),
    ]


def check_refusal(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    R: Points,
    stated_gap: Mass | None = None,
    tolerance: Mass = 0,
) -> list[Finding]:
    """Every reason why R fails to refute (2).

    A missing gap is forgiven if moving `tolerance` of mass into R would open one. Nothing can
    move into the empty set or the whole order, so those two are never accepted.
    """
    if not all(n in order.points for n in R):
        raise IndexError(R)
    gap = mu.of(R) - nu.of(R)
    stated = gap if stated_gap is None else stated_gap
    leaks = [(n, m) for n in sorted(R) for m in order.successors[n] if m not in R]
    no_gap = gap + tolerance <= 0 or len(R) in (0, order.size)
    misstated = magnitude(stated - gap) > tolerance
    return [
        *(Finding("upward-closed", pair, 0, 0) for pair in leaks),
        *([Finding("gap", (), mu.of(R), nu.of(R))] if no_gap else []),
        *([Finding("stated-gap", (), stated, gap)] if misstated else []),
    ]


def _differences(clause: Clause, sums: Measure, wanted: Measure) -> list[Finding]:
    return [
        Finding(clause, (n,), actual, expected)
        for n, (actual, expected) in enumerate(zip(sums, wanted, strict=True))
        if actual != expected
    ]
