"""Which points lie above which, found from the generating pairs without listing the closure."""

from collections.abc import Iterable, Iterator, Sequence

from nawrotzki_contracts.kinds import Pair


def is_line(size: int, line: Sequence[int]) -> bool:
    """It names each point once."""
    return len(line) == size and set(line).issuperset(range(size))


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


def without_path(
    successors: Sequence[Sequence[int]], line: Sequence[int], pairs: Sequence[Pair], width: int
) -> list[Pair]:
    """The pairs that sweeps along the line fail to show related. If it ascends, none is."""
    if not is_line(len(successors), line):
        return list(pairs)
    targets: list[list[int]] = [[] for _ in line]
    for n, m in pairs:
        if n != m:
            targets[n].append(m)
    far = [set(ms).difference(successors[n]) if ms else ms for n, ms in enumerate(targets)]
    position = positions(line)
    spans = [(p, max(position[m] for m in far[n])) for p, n in enumerate(line) if far[n]]
    swept = sweeps(successors, line, spans, width)
    return [(line[p], m) for p, i, bits in swept for m in far[line[p]] if not bits[m] >> i & 1]


def without_walk(pairs: Sequence[Pair], steps: Iterator[tuple[int, int, int]]) -> list[Pair]:
    """The pairs that the steps fail to show related.

    A step (i, lower, upper) offers pairs[i] a generating pair, to get on from where it stands.
    """
    reached = [n for n, _ in pairs]
    for i, lower, upper in steps:
        if reached[i] == lower:
            reached[i] = upper
    return [(n, m) for (n, m), end in zip(pairs, reached, strict=True) if end != m]


def without_hub(
    pairs: Sequence[Pair],
    hubs: Sequence[int],
    size: int,
    lower: Sequence[int],
    upper: Sequence[int],
) -> list[Pair]:
    """The pairs for which the generating pairs (lower[i], upper[i]) show no n ≼ hub ≼ m."""
    below = spread(size, hubs, zip(lower, upper, strict=True))
    above = spread(size, hubs, zip(reversed(upper), reversed(lower), strict=True))
    return [(n, m) for n, m in pairs if not above[n] & below[m]]


def without_rise(pairs: Iterable[Pair], axes: Sequence[Sequence[int]]) -> list[Pair]:
    """For an order that compares coordinates: each pair, once for each axis on which it falls."""
    return [(n, m) for n, m in pairs for axis in axes if axis[n] > axis[m]]
