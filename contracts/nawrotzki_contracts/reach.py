"""Which points lie above which, found from the generating pairs without listing the closure."""

from collections.abc import Iterator, Sequence

from nawrotzki_contracts.order import Pair


def is_line(size: int, line: Sequence[int]) -> bool:
    """It names each point once."""
    return len(line) == size and frozenset(line) == frozenset(range(size))


def positions(line: Sequence[int]) -> list[int]:
    """Where each point stands in the line."""
    position = [0] * len(line)
    for p, n in enumerate(line):
        position[n] = p
    return position


def spread(size: int, sources: Sequence[int], arcs: Iterator[Pair]) -> list[int]:
    """Bit i at m: some of the arcs, in the order in which they come, lead from sources[i] to m."""
    bits = [0] * size
    for i, n in enumerate(sources):
        bits[n] |= 1 << i
    for n, m in arcs:
        if bits[n]:
            bits[m] |= bits[n]
    return bits


def sweeps(
    successors: Sequence[Sequence[int]], line: Sequence[int], spans: Sequence[Pair], width: int
) -> Iterator[tuple[int, int, list[int]]]:
    """For each span (p, q) a triple (p, i, bits), where bit i at m says that line[p] ≼ m.

    If the line ascends, no such m up to the position q is missed. One sweep serves `width` spans,
    which keeps the memory linear.
    """
    return (
        (p, i, bits)
        for batch in (spans[k : k + width] for k in range(0, len(spans), width))
        for bits in [_sweep(successors, line, batch)]
        for i, (p, _) in enumerate(batch)
    )


def _sweep(
    successors: Sequence[Sequence[int]], line: Sequence[int], spans: Sequence[Pair]
) -> list[int]:
    stretch = line[min(p for p, _ in spans) : max(q for _, q in spans)]
    arcs = ((n, m) for n in stretch for m in successors[n])
    return spread(len(line), [line[p] for p, _ in spans], arcs)
