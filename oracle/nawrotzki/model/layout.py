"""The shape of an order's Hasse diagram: its edges, its levels and the place of each point."""

from nawrotzki_contracts import FiniteOrder, Pair

Position = tuple[float, float]


def covers(order: FiniteOrder) -> list[Pair]:
    """Return the pairs n ≺ m that have no point between them."""
    return [
        (n, m)
        for n, m in order.generators
        if not any(order.less(between, m) for between in order.successors[n])
    ]


def heights(order: FiniteOrder) -> list[int]:
    """Return, for each point, the length of the longest chain below it."""
    height = [0] * order.size
    for n in order.ascending:
        for m in order.successors[n]:
            if height[m] <= height[n]:
                height[m] = height[n] + 1
    return height


def levels(order: FiniteOrder) -> list[list[int]]:
    """Group the points by their height, from the lowest level up."""
    height = heights(order)
    rows: list[list[int]] = [[] for _ in range(max(height) + 1)]
    for n in order.points:
        rows[height[n]].append(n)
    return rows


def positions(order: FiniteOrder) -> dict[int, Position]:
    """Place each point at (x, level), near the points that it covers.

    The points of a level are one unit apart, and are centred on x = 0.
    """
    edges = covers(order)
    placed: dict[int, Position] = {}

    def mean_x_below(m: int) -> float:
        xs = [placed[n][0] for n, upper in edges if upper == m]
        return sum(xs) / len(xs) if xs else 0

    for level, row in enumerate(levels(order)):
        leftmost = -(len(row) - 1) / 2
        for i, n in enumerate(sorted(row, key=mean_x_below)):
            placed[n] = (leftmost + i, level)
    return placed
