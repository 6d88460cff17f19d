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
    """One way in which an answer is wrong.

    `clause` names the condition that is broken, such as "row" for a wrong row sum. `place` holds
    the points at which it is broken: a pair for an entry, one point for a row or a column, and no
    point for the whole answer. `actual` is the mass that the answer has there, and `expected` is
    the mass that it is compared with. Both are 0 if the clause compares no masses.
    """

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
    """Check that `Lambda` is a coupling of `mu` and `nu` that moves mass only upwards.

    These are the paper's conditions (3) to (6). The result has a finding for each negative entry,
    for a total other than `unit`, for each entry at a pair that does not go upwards, and for each
    wrong row sum or column sum. It is empty if the matrix is right.

    Each of these five clauses is forgiven if its errors, added up over all its places, are at most
    `tolerance`.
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
    """Check that moving the mass `flow[i]` along each `pairs[i]` turns `mu` into `nu`.

    The result has a finding for each negative amount, and for each point that ends with the wrong
    mass. If it is empty, then `mu` is dominated by `nu` in every order that has these pairs: the
    flow can enter an upward closed set, but it cannot leave one.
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
    """Check that the set `R` is a witness that `mu` is not dominated by `nu`.

    `R` must be upward closed, and its gap μ(R) − ν(R) must be positive. If `stated_gap` is given,
    it must be within `tolerance` of that gap. The result is empty if all of this holds. A point of
    `R` outside the order raises `IndexError`.

    A gap that is not positive is forgiven if moving `tolerance` of mass into `R` would make it
    positive. Nothing can move into the empty set or into the whole order, so those two sets are
    never accepted.
    """
    if not all(n in order.points for n in R):
        raise IndexError(R)
    gap = mu.of(R) - nu.of(R)
    stated = gap if stated_gap is None else stated_gap
    leaks = [(n, m) for n in sorted(R) for m in order.successors[n] if m not in R]
    no_gap = gap + tolerance <= 0 or len(R) in (0, order.size)
    misstated = magnitude(stated - gap) > tolerance
    about_closure = [Finding("upward-closed", pair, 0, 0) for pair in leaks]
    about_gap = [Finding("gap", (), mu.of(R), nu.of(R))] if no_gap else []
    about_stated_gap = [Finding("stated-gap", (), stated, gap)] if misstated else []
    return [*about_closure, *about_gap, *about_stated_gap]


def _differences(clause: Clause, sums: Measure, wanted: Measure) -> list[Finding]:
    """Return a finding of this clause for each point at which `sums` differs from `wanted`."""
    return [
        Finding(clause, (n,), actual, expected)
        for n, (actual, expected) in enumerate(zip(sums, wanted, strict=True))
        if actual != expected
    ]
