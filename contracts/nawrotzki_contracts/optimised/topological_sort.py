"""Kahn's topological sort, on plain lists. The one in `graphlib` is several times slower."""

from collections.abc import Sequence


def topological_sort(successors: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """List the points so that each comes before all of its successors.

    A point on a cycle, or above one, can never be placed. It is left out of the result.
    """
    unplaced_predecessors = [0] * len(successors)
    for uppers in successors:
        for m in uppers:
            unplaced_predecessors[m] += 1
    placed = [n for n, count in enumerate(unplaced_predecessors) if count == 0]
    # The list is also the queue: the loop reaches the points that it appends.
    for n in placed:
        for m in successors[n]:
            unplaced_predecessors[m] -= 1
            if not unplaced_predecessors[m]:
                placed.append(m)
    return tuple(placed)
