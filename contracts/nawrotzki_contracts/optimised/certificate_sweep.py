"""Test the condition of a certificate at every pair n ≺ m, without listing those pairs.

A *move* is a positive entry of the coupling off the diagonal. The *rank* of a pair is the place at
which the algorithm first visits it. The line of a certificate is a linear extension of the order,
and a *gap* lies between two neighbours in that line. docs/bounds.md has the argument.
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
    """Yield each pair n ≺ m at which the line fails to show that the step moved all that it could.

    That is so if, among the moves of higher rank than (n, m), one leaves n, one enters m, and each
    gap between n and m is crossed by one. `moves` holds a triple (n, m, rank) for each move.
    `pairs` and `first` are as for `rank_of`.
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
    spans = [(p, size) for p in range(size) if leaves[p]]
    # From each position p that a move leaves, go through the later points m of the line. `until`
    # is the least of `leaves[p]` and of `crosses` at the gaps passed so far. The bit says that
    # `line[p]` ≼ m.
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
