"""Test the condition of a certificate at every pair n ≺ m, without listing those pairs.

A certificate shows that a coupling is the one that the algorithm builds. It is a linear extension
of the order, called the *line*. A *gap* here is the space between two neighbours in the line, and
not a difference of masses. A *move* is a positive entry of the coupling off the diagonal. It
*leaves* its row's point, *enters* its column's point, and *crosses* the gaps between the two. The
*rank* of a pair is the place at which the algorithm first visits it, so a move of higher rank is
made later. The section "The certificates" of docs/bounds.md has the argument.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from nawrotzki_contracts.kinds import Pair
from nawrotzki_contracts.optimised.reach import positions, sweeps
from nawrotzki_contracts.order import FiniteOrder


def rank_of(pairs: Sequence[Pair] | None, first: Mapping[Pair, int], n: int, m: int) -> int:
    """Return the first place of (n, m) in `pairs`, or `len(pairs)` if it does not occur there.

    `first` holds the first place of each of the pairs. If `pairs` is None, the result is the place
    of (n, m) in the paper's enumeration.

    That enumeration begins (0, 0), (0, 1), (1, 1), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2).
    """
    if pairs is None:
        # The square {0..N − 1}² takes the first N² places, and (N, N) comes N places later. The
        # enumeration walks along the edge through (N, N) in a direction that alternates with N.
        N = max(n, m)
        return N * N + N + n - m if N % 2 else N * N + N + m - n
    return first.get((n, m), len(pairs))


def unsettled_pairs(
    order: FiniteOrder,
    line: Sequence[int],
    moves: Sequence[tuple[int, int, int]],
    pairs: Sequence[Pair] | None,
    first: Mapping[Pair, int],
) -> Iterator[Pair]:
    """Yield each pair n ≺ m at which the line fails to show that the step moved all it could.

    A pair (n, m) is yielded if the moves of higher rank meet all three of these conditions:

    - One of them leaves n, so n still had an excess after the step.
    - One of them enters m, so m still had a deficit.
    - Each gap between n and m is crossed by one of them, so no final part of the line is a tight
      set that would have stopped the step.

    For example, take the chain 0 ≺ 1 ≺ 2 ≺ 3 with the moves (0, 2) and (1, 3). Both have a higher
    rank than (1, 2). One leaves 1, the other enters 2, and both cross the gap between 1 and 2. So
    (1, 2) is yielded: the algorithm would have moved mass there first.

    `moves` holds a triple (n, m, rank) for each move. `pairs` and `first` are as for `rank_of`.
    """
    size, position = order.size, positions(line)
    # The highest rank of a move that leaves each position, that enters each point, and that
    # crosses the gap after each position.
    leaves = _highest_ranks(size, ((position[n], rank) for n, _, rank in moves))
    enters = _highest_ranks(size, ((m, rank) for _, m, rank in moves))
    crosses = _highest_ranks(
        size, ((p, rank) for n, m, rank in moves for p in range(position[n], position[m]))
    )
    successors = [sorted(set(uppers)) for uppers in order.successors]
    # Only a point that some move leaves can be the n of such a pair. Each span asks `sweeps` for
    # the points above one such n, from its position p to the end of the line.
    spans = [(p, size) for p in range(size) if leaves[p]]
    # For each n = `line[p]`, go through the points m from there to the end of the line.
    # - `sweeps` serves 1024 spans at a time. Bit i of `bits[m]` says that n ≼ m.
    # - `until` is the running minimum of `leaves[p]` and of `crosses` at the gaps passed so far.
    #   The first and third conditions hold exactly if the rank of (n, m) is below `until`.
    # - The second condition holds exactly if that rank is below `enters[m]`.
    return (
        (line[p], m)
        for p, i, bits in sweeps(successors, line, spans, 1024)
        for m, until in zip(
            line[p:size],
            accumulate(crosses[p : size - 1], lambda a, b: min(a, b), initial=leaves[p]),
            strict=True,
        )
        if enters[m]
        if (bits[m] >> i) & 1
        if rank_of(pairs, first, line[p], m) < min(until, enters[m])
    )


def _highest_ranks(size: int, marks: Iterator[tuple[int, int]]) -> list[int]:
    """Given marks (place, rank), return the highest rank at each place, or 0 where it has none."""
    highest = [0] * size
    for place, rank in marks:
        highest[place] = max(highest[place], rank)
    return highest
