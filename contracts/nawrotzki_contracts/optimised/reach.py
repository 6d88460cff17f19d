"""Confirm that n ≼ m from the generating pairs alone, without listing the whole order.

Each `without_` function takes some pairs, with evidence that they are related, and returns the
pairs that the evidence does not confirm. False evidence can leave a related pair in the result,
but it can never take an unrelated pair out.

A *line* is a list of all the points. It *ascends* if each point comes after every point below it.
A *sweep* follows the generating pairs along a line, for many starting points at once: each point
holds an integer, whose bit i says that the i-th starting point has reached it.
"""

from collections.abc import Iterable, Iterator, Sequence

from nawrotzki_contracts.kinds import Pair


def is_line(size: int, line: Sequence[int]) -> bool:
    """Return whether `line` names each of the points 0 to size − 1 exactly once."""
    return len(line) == size and set(line).issuperset(range(size))


def positions(line: Sequence[int]) -> list[int]:
    """Return the position of each point in the line, so that `line[result[n]]` is n."""
    position = [0] * len(line)
    for p, n in enumerate(line):
        position[n] = p
    return position


def spread(size: int, sources: Sequence[int], arcs: Iterator[Pair]) -> list[int]:
    """Follow each arc once, in the given order, and return which sources have reached each point.

    Bit i of the result at m is set if these arcs lead from `sources[i]` to m.
    """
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
    """For each span (p, q) of positions, find the points above `line[p]` up to the position q.

    Each span gives a triple (p, i, bits). If bit i of `bits[m]` is set, then `line[p]` ≼ m. If the
    line ascends, no such m up to the position q is missed. One sweep serves only `width` spans,
    which keeps the memory linear in the size of the order.
    """
    batches = (spans[k : k + width] for k in range(0, len(spans), width))
    swept = ((batch, _sweep(successors, line, batch)) for batch in batches)
    return ((p, i, bits) for batch, bits in swept for i, (p, _) in enumerate(batch))


def _sweep(
    successors: Sequence[Sequence[int]], line: Sequence[int], spans: Sequence[Pair]
) -> list[int]:
    """Spread one bit from the start of each span, over the part of the line that they cover."""
    covered = line[min(p for p, _ in spans) : max(q for _, q in spans)]
    arcs = ((n, m) for n in covered for m in successors[n])
    return spread(len(line), [line[p] for p, _ in spans], arcs)


def without_path(
    successors: Sequence[Sequence[int]], line: Sequence[int], pairs: Sequence[Pair], width: int
) -> list[Pair]:
    """Return the pairs (n, m) for which sweeps along the line find no path from n to m.

    If the line ascends, these are exactly the pairs for which n ≼ m is false.
    """
    if not is_line(len(successors), line):
        return list(pairs)
    targets: list[list[int]] = [[] for _ in line]
    for n, m in pairs:
        if n != m:
            targets[n].append(m)
    # A generating pair needs no sweep. Many points have no target, and no set is built for those.
    far = [set(ms).difference(successors[n]) if ms else ms for n, ms in enumerate(targets)]
    position = positions(line)
    spans = [(p, max(position[m] for m in far[n])) for p, n in enumerate(line) if far[n]]
    swept = sweeps(successors, line, spans, width)
    return [(line[p], m) for p, i, bits in swept for m in far[line[p]] if not (bits[m] >> i) & 1]


def without_walk(pairs: Sequence[Pair], steps: Iterator[tuple[int, int, int]]) -> list[Pair]:
    """Return the pairs (n, m) whose walk does not lead from n to m.

    Each pair has a walk that starts at its n. A step (i, lower, upper) offers the generating pair
    (lower, upper) to the walk of `pairs[i]`, which takes it only if it now stands at `lower`.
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
    """Return the pairs (n, m) for which no point h among the hubs is found with n ≼ h ≼ m.

    The generating pairs are (lower[i], upper[i]). They are followed once upwards, in the given
    order, and once downwards, in the opposite order.
    """
    below = spread(size, hubs, zip(lower, upper, strict=True))
    above = spread(size, hubs, zip(reversed(upper), reversed(lower), strict=True))
    return [(n, m) for n, m in pairs if not above[n] & below[m]]


def without_rise(pairs: Iterable[Pair], axes: Sequence[Sequence[int]]) -> list[Pair]:
    """Return the pairs (n, m) of a grid in which some coordinate of n is larger than that of m.

    `axis[n]` is one coordinate of the point n. A pair is listed once for each such axis.
    """
    return [(n, m) for n, m in pairs for axis in axes if axis[n] > axis[m]]
