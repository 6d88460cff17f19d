"""Find the covering pairs of an order that is given by a rule instead of by pairs."""

from collections.abc import Callable, Sequence
from itertools import compress, pairwise
from math import prod
from operator import itemgetter
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.scalars import key_of
from nawrotzki.support import ambiguity
from nawrotzki.support.progress import watched
from nawrotzki.support.text import listed, quoted, suggestion
from nawrotzki_contracts import FiniteOrder, Pair

# For each coordinate: its values from lowest to highest, and each point's place among them.
Levels = tuple[tuple[Any, ...] | None, ...]
Ranks = list[list[int]]

_PACKED = 4000  # points and pairs together


def predicate_covers(leq: Callable[[Any, Any], object], points: Sequence[object]) -> list[Pair]:
    """The covering pairs of `leq`, after checking that it is a partial order on the points.

    It is enough to check that each cover's set of upper points lies strictly inside its lower
    point's: antisymmetry and transitivity follow by induction on the size of that set.
    """
    rows = [_truths([leq(a, b) for b in points]) for a in watched(points, "comparing points")]
    for n, row in enumerate(rows):
        if not row[n]:
            a = quoted(points[n])
            raise InvalidInput(
                f"The relation is not reflexive: leq({a}, {a}) is false. Pass ≤, not <."
            )
    masks = [int.from_bytes(row, "little") for row in rows]
    heights = [-mask.bit_count() for mask in masks]
    covers = []
    for n, row in enumerate(rows):
        covered, known = 0, bytes(len(rows))
        for m in sorted(compress(range(len(rows)), row), key=heights.__getitem__):
            if m != n and not known[m]:
                if rows[m][n] or masks[m] & ~masks[n]:
                    raise _not_an_order(points, rows, n, m)
                covers.append((n, m))
                covered |= masks[m]
                known = covered.to_bytes(len(rows), "little")
    return covers


def _truths(answers: list[object]) -> bytes:
    try:
        return bytes(map(bool, answers))
    except (TypeError, ValueError) as error:
        raise InvalidInput(
            f"leq must return True or False, not an array or the like. {error}"
        ) from None


def covers_as_given(
    leq: Callable[[Any, Any], object], given: Sequence[object], labels: Sequence[object]
) -> list[Pair]:
    """A predicate that cannot take rows as they were given, such as a look-up, gets tuples."""
    try:
        return predicate_covers(leq, given)
    except (TypeError, ValueError) as error:
        if isinstance(error, InvalidInput) or list(map(type, given)) == list(map(type, labels)):
            raise
    covers = predicate_covers(leq, labels)
    ambiguity.warn(
        "leq fails on the points as they were given, so it got their rows as tuples, on which <= "
        "is lexicographic. Give the points as tuples."
    )
    return covers


def _not_an_order(points: Sequence[object], rows: list[bytes], n: int, m: int) -> InvalidInput:
    a, b = quoted(points[n]), quoted(points[m])
    if rows[m][n]:
        return InvalidInput(
            f"The relation is not antisymmetric: leq({a}, {b}) and leq({b}, {a}) both hold."
        )
    c = quoted(next(point for k, point in enumerate(points) if rows[m][k] and not rows[n][k]))
    return InvalidInput(
        f"The relation is not transitive: leq({a}, {b}) and leq({b}, {c}) hold, "
        f"but leq({a}, {c}) does not."
    )


def coordinate_ranks(points: Sequence[tuple[Any, ...]], levels: Levels = ()) -> Ranks:
    """The ranks of distinct tuples that are compared in each coordinate."""
    for point in points:
        if len(point) != len(points[0]):
            raise InvalidInput(
                f"The points {quoted(points[0])} and {quoted(point)} differ in length."
            )
    if levels and points and len(levels) != len(points[0]):
        raise InvalidInput(
            f"levels has length {len(levels)}, but the points have length {len(points[0])}. "
            "Give a list from lowest to highest, or None, for each coordinate."
        )
    columns = [list(map(itemgetter(i), points)) for i in range(len(points[0]) if points else 0)]
    columns = list(map(_keys, columns))
    stated = [None if x is None else _keys(x) for x in levels or [None] * len(columns)]
    axes = [_ranks(values, i, stated[i]) for i, values in enumerate(columns)]
    return [list(map(axis.__getitem__, values)) for axis, values in zip(axes, columns, strict=True)]


def _keys(values: Sequence[Any]) -> list[Any]:
    plain = set(map(type, values)) <= {int, float, str}
    return list(values if plain else key_of(tuple(values)))


def core_from(size: int, pairs: Any, ranks: Ranks | None = None) -> FiniteOrder:
    """The order of a list or an array of pairs, or else of the points' ranks.

    A small one is held as tuples, which saves a command the import of NumPy.
    """
    if ranks is not None:
        if not ranks or prod(max(axis) + 1 for axis in ranks) != size:
            pairs = _scattered_covers(list(zip(*ranks, strict=True)))
        elif size < _PACKED:
            pairs = _grid_covers(list(zip(*ranks, strict=True)))
    if pairs is not None and size + len(pairs) < _PACKED:
        return FiniteOrder(size, pairs if isinstance(pairs, list) else pairs.tolist())
    import numpy as np

    from nawrotzki.model.packed import PackedOrder, grid_covers

    if not ranks:
        return PackedOrder(size, pairs)
    coordinates = np.array(ranks, np.int32).T
    return PackedOrder(size, grid_covers(coordinates) if pairs is None else pairs, coordinates)


def _grid_covers(ranked: list[tuple[int, ...]]) -> list[Pair]:
    number = {point: n for n, point in enumerate(ranked)}
    return [
        (n, number[upper])
        for n, point in enumerate(ranked)
        for axis, x in enumerate(point)
        if (upper := (*point[:axis], x + 1, *point[axis + 1 :])) in number
    ]


def ascending(values: Sequence[Any], levels: Sequence[Any] | None) -> list[Any]:
    """The distinct values: by their levels, by their own order, or else as they are met."""
    met = dict.fromkeys(values)
    try:
        return sorted(met) if levels is None else [level for level in levels if level in met]
    except TypeError:
        return list(met)


def _ranks(values: Sequence[Any], axis: int, levels: Sequence[Any] | None) -> dict[object, int]:
    ranks = {value: rank for rank, value in enumerate(ascending(values, levels))}
    if levels is None:
        _require_chain(list(ranks), axis)
    for value in (x for x in dict.fromkeys(values) if x not in ranks):
        hint = suggestion(value, levels or ()) if isinstance(value, str) else ""
        raise InvalidInput(
            f"Coordinate {axis} has the value {quoted(value)}, which is not among its "
            f"levels {listed(levels or ())}.{hint}"
        )
    return ranks


def _require_chain(values: list[Any], axis: int) -> None:
    try:
        total = all(a < b for a, b in pairwise(values)) and all(a <= a for a in values)
    except TypeError:
        total = False
    if not total:
        raise InvalidInput(
            f"The values in coordinate {axis} cannot all be compared: it has a missing value, "
            "mixed types or a type with no order. State its order with levels= in "
            "Order.coordinatewise."
        )
    if len(values) > 1 and isinstance(values[0], str | bytes):
        chain = " < ".join(map(quoted, values[:6])) + " < …" * (len(values) > 6)
        ambiguity.warn(
            f"Coordinate {axis} is text, and is compared alphabetically: {chain}. State its order "
            "with levels= in Order.coordinatewise, or convert it to numbers or ordered categories."
        )


def _scattered_covers(ranked: list[tuple[int, ...]]) -> list[Pair]:
    import numpy as np

    # In lexicographic order, the first point still above n is always a cover of n.
    numbers = sorted(range(len(ranked)), key=ranked.__getitem__)
    # That order settles the first coordinate.
    grid = np.array([ranked[n][1:] for n in numbers], np.int32).T.copy()
    covers = []
    for i, n in enumerate(watched(numbers, "comparing points")):
        above = i + 1 + np.flatnonzero((grid[:, i + 1 :] >= grid[:, i, None]).all(axis=0))
        if len(grid) == 1 and above.size:  # In the plane, the covers are the record lows.
            lows = np.minimum.accumulate(grid[0, above])
            records = [above[0], *above[1:][lows[1:] < lows[:-1]]]
            covers += [(n, numbers[m]) for m in records]
            continue
        while above.size:
            covers.append((n, numbers[above[0]]))
            above = above[(grid[:, above] < grid[:, above[:1]]).any(axis=0)]
    return covers
