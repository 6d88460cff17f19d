"""The shape of an order's Hasse diagram: its edges, its levels and the place of each point."""

from nawrotzki_contracts import FiniteOrder, Pair

Position = tuple[float, float]


def covers(order: FiniteOrder) -> list[Pair]:
    """The pairs n ≺ m with nothing between them."""
    return [
        (n, m)
        for n, m in order.generators
        if not any(order.less(between, m) for between in order.successors[n])
    ]


def heights(order: FiniteOrder) -> list[int]:
    """For each point, the length of the longest chain below it."""
    height = [0] * order.size
    for n in order.ascending:
        for m in order.successors[n]:
            if height[m] <= height[n]:
                height[m] = height[n] + 1
    return height


def levels(order: FiniteOrder) -> list[list[int]]:
    """The points by their height."""
    height = heights(order)
    rows: list[list[int]] = [[] for _ in range(max(height) + 1)]
    for n in order.points:
        rows[height[n]].append(n)
    return rows


def positions(order: FiniteOrder) -> dict[int, Position]:
    """(x, level), one unit apart and centred on x = 0, each point near those that it covers."""
    from statistics import fmean  # The flow engine loads this module, and has no use for it.

    edges = covers(order)
    placed: dict[int, Position] = {}
    for level, row in enumerate(levels(order)):
        row.sort(key=lambda m: fmean([placed[n][0] for n, upper in edges if upper == m] or [0]))
        placed |= {n: (i - (len(row) - 1) / 2, level) for i, n in enumerate(row)}
    return placed
