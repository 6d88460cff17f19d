"""Build the order on the points' numbers, from generating pairs or from coordinates."""

from math import prod

from nawrotzki.reading.given import Ranks
from nawrotzki.reading.values import NumPyArray
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import FiniteOrder, Pair

# From this many points and pairs together, an order is packed into arrays. A smaller one is held
# as tuples, which saves a command the import of NumPy.
_PACKED = 4000


def numbered_order(
    size: int, pairs: "list[Pair] | NumPyArray | None", ranks: Ranks | None
) -> FiniteOrder:
    """Return the order that the pairs generate. With no pairs, compare the points' ranks."""
    if pairs is None:
        return _coordinatewise_order(size, ranks or [])
    if size + len(pairs) < _PACKED:
        return FiniteOrder(size, pairs if isinstance(pairs, list) else pairs.tolist())
    from nawrotzki.model.packed import PackedOrder

    return PackedOrder(size, pairs)


def _coordinatewise_order(size: int, ranks: Ranks) -> FiniteOrder:
    if not ranks:  # There is no point, or only the empty tuple.
        return FiniteOrder(size, [])
    fills_grid = prod(max(axis) + 1 for axis in ranks) == size
    covers: list[Pair] | None = None  # Those of a large grid are found within NumPy.
    if not fills_grid:
        covers = _covers_of_scattered_points(list(zip(*ranks, strict=True)))
    elif size < _PACKED:
        covers = _covers_of_small_grid(list(zip(*ranks, strict=True)))
    if covers is not None and size + len(covers) < _PACKED:
        return FiniteOrder(size, covers)
    import numpy as np

    from nawrotzki.model.packed import PackedOrder, grid_covers

    coordinates = np.array(ranks, np.int32).T
    return PackedOrder(size, grid_covers(coordinates) if covers is None else covers, coordinates)


def _covers_of_small_grid(points: list[tuple[int, ...]]) -> list[Pair]:
    """Pair each point of a full grid with the next point along each axis."""
    number_of = {point: n for n, point in enumerate(points)}
    covers = []
    for n, point in enumerate(points):
        for axis, rank in enumerate(point):
            neighbour = (*point[:axis], rank + 1, *point[axis + 1 :])
            if neighbour in number_of:
                covers.append((n, number_of[neighbour]))
    return covers


def _covers_of_scattered_points(points: list[tuple[int, ...]]) -> list[Pair]:
    """Find the covering pairs of points that do not fill their grid, in quadratic time."""
    import numpy as np

    # Once the points are sorted, a later point is above an earlier one in the first coordinate.
    # So only the other coordinates are compared. `rest` has one row for each of those.
    numbers = sorted(range(len(points)), key=points.__getitem__)
    rest = np.array([points[n][1:] for n in numbers], np.int32).T.copy()
    covers = []
    for i, n in enumerate(with_progress_bar(numbers, "comparing points")):
        later_is_above = (rest[:, i + 1 :] >= rest[:, i, None]).all(axis=0)
        above = i + 1 + np.flatnonzero(later_is_above)
        covers += [(n, numbers[j]) for j in _minimal_among(above, rest)]
    return covers


def _minimal_among(positions: NumPyArray, rest: NumPyArray) -> list[int]:
    """Return those of the sorted points at these positions that are above no other one of them."""
    import numpy as np

    if positions.size and len(rest) == 1:
        # In the plane, they are the points whose second coordinate is lower than all before.
        lowest_so_far = np.minimum.accumulate(rest[0, positions])
        is_new_low = lowest_so_far[1:] < lowest_so_far[:-1]
        return [positions[0], *positions[1:][is_new_low]]
    minimal = []
    while positions.size:
        minimal.append(positions[0])  # In sorted order, nothing that remains is below the first.
        is_not_above_it = (rest[:, positions] < rest[:, positions[:1]]).any(axis=0)
        positions = positions[is_not_above_it]
    return minimal
