"""The grid that an order's points lie on, if they are tuples."""

from collections.abc import Sequence
from typing import Any

from nawrotzki.model.order import Labels


def grid_axes(labels: Labels) -> list[list[Any]]:
    """The values that each coordinate takes: ascending, or as they are met if they have no order.

    It is empty unless the points are tuples of one length.
    """
    points = labels.points
    if not all(isinstance(point, tuple) for point in points) or len(set(map(len, points))) != 1:
        return []
    stated = labels.levels or [None] * len(points[0])
    return [_ascending(*axis) for axis in zip(zip(*points, strict=True), stated, strict=True)]


def _ascending(values: Sequence[Any], levels: Sequence[Any] | None) -> list[Any]:
    met = dict.fromkeys(values)
    if levels is not None:
        return [level for level in levels if level in met]
    try:
        return sorted(met)
    except TypeError:
        return list(met)
