"""The sums over a matrix's entries and over a flow."""

from collections.abc import Iterator, Mapping, Sequence

from nawrotzki_contracts.kinds import Mass, Pair, magnitude


def row_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]:
    sums: list[Mass] = [0] * size
    for (n, _), mass in entries:
        sums[n] += mass
    return sums


def column_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]:
    sums: list[Mass] = [0] * size
    for (_, m), mass in entries:
        sums[m] += mass
    return sums


def total_difference(a: Mapping[Pair, Mass], b: Mapping[Pair, Mass]) -> Mass:
    return sum(magnitude(a.get(pair, 0) - b.get(pair, 0)) for pair in {**a, **b})


def net_outflow(size: int, pairs: Sequence[Pair], flow: Sequence[Mass]) -> list[Mass]:
    """What leaves each point minus what enters it, when `flow[i]` moves along `pairs[i]`."""
    net: list[Mass] = [0] * size
    for (n, m), mass in zip(pairs, flow, strict=True):
        if not (0 <= n < size and 0 <= m < size):
            raise IndexError(n, m)
        net[n] += mass
        net[m] -= mass
    return net
