"""Sums over the entries of a matrix, and over a flow.

`Matrix` is only modelled in Coq. Its sums stand here as plain functions, so that they are proved.
"""

from collections.abc import Iterator, Mapping, Sequence

from nawrotzki_contracts.kinds import Mass, Pair, magnitude


def row_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]:
    """Return the sum of each row of the matrix with these entries."""
    sums: list[Mass] = [0] * size
    for (n, _), mass in entries:
        sums[n] += mass
    return sums


def column_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]:
    """Return the sum of each column of the matrix with these entries."""
    sums: list[Mass] = [0] * size
    for (_, m), mass in entries:
        sums[m] += mass
    return sums


def total_difference(a: Mapping[Pair, Mass], b: Mapping[Pair, Mass]) -> Mass:
    """Return the sum of the absolute differences of a and b. A missing entry counts as 0."""
    return sum(magnitude(a.get(pair, 0) - b.get(pair, 0)) for pair in {**a, **b})


def net_outflow(size: int, pairs: Sequence[Pair], flow: Sequence[Mass]) -> list[Mass]:
    """Return what leaves each point minus what enters it, if `flow[i]` moves along `pairs[i]`."""
    net: list[Mass] = [0] * size
    for (n, m), mass in zip(pairs, flow, strict=True):
        if not (0 <= n < size and 0 <= m < size):
            raise IndexError(n, m)
        net[n] += mass
        net[m] -= mass
    return net
