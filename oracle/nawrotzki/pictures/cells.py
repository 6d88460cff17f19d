"""Where each point goes in a heat map: on its grid if it has one, else row by row as listed."""

import re
from dataclasses import dataclass
from itertools import product
from math import ceil, prod
from typing import Any

from nawrotzki.model import layout
from nawrotzki.model.problem import Problem
from nawrotzki.support.text import label
from nawrotzki_contracts import FiniteOrder

Place = tuple[int, ...]


@dataclass(frozen=True)
class Cells:
    """The point n is in the row and column `places[n]`. Columns have names only on a grid."""

    places: list[tuple[int, int]]
    width: int
    rows: list[str]
    columns: list[str]
    block: int = 0  # Beyond two dimensions, the rows come in blocks of this many.


def cells_of(problem: Problem) -> Cells:
    points = problem.order.points
    if places := _coordinates(problem.core):
        return _on_whole_grid(points, places)
    axes = problem.labels.grid
    if len(axes) > 1 and prod(map(len, axes)) <= 4 * len(points):
        rows = {row: i for i, row in enumerate(product(*axes[:-1]))}
        columns = {x: j for j, x in enumerate(axes[-1])}
        return Cells(
            [(rows[point[:-1]], columns[point[-1]]) for point in points],
            len(columns),
            [" ".join(map(label, row)) for row in rows],
            list(map(label, columns)),
            len(axes[-2]) if len(axes) > 2 else 0,
        )
    width = ceil(len(points) ** 0.5)
    wrapped = [divmod(n, width) for n in range(len(points))]
    return Cells(wrapped, width, list(map(label, points[::width])), [])


def _coordinates(order: FiniteOrder) -> list[Place]:
    """Each point's place, if the order is a product of two or more chains. Otherwise empty.

    A point of such a grid is the join of those below it, or else the next one on an axis.
    """
    height = layout.heights(order)
    atoms = [n for n in order.points if height[n] == 1]
    if height.count(0) != 1 or not 2 <= len(atoms) <= order.size.bit_length():
        return []
    places = [(0,) * len(atoms)] * order.size
    for n in order.ascending:
        if height[n] == 1:
            places[n] = tuple(int(n == atom) for atom in reversed(atoms))
        elif height[n] > sum(places[n]):
            places[n] = tuple(x + (x > 0) for x in places[n])
        for m in order.successors[n]:
            places[m] = tuple(map(max, places[m], places[n]))
    shape = [max(axis) + 1 for axis in zip(*places, strict=True)]
    steps = {(n, m) for n, m in order.generators if sum(places[m]) == sum(places[n]) + 1}
    edges = sum(order.size - order.size // length for length in shape)
    return places if len(set(places)) == order.size == prod(shape) and len(steps) == edges else []


def _on_whole_grid(points: tuple[Any, ...], places: list[Place]) -> Cells:
    words = [_words(point) for point in points]
    origin = words[min(range(len(places)), key=places.__getitem__)]
    atoms = {place.index(1): words[n] for n, place in enumerate(places) if sum(place) == 1}
    # The axes go in the order in which the labels speak of them.
    axes = sorted(atoms, key=lambda k: (_first_difference(origin, atoms[k]), k))
    places = [tuple(place[k] for k in axes) for place in places]
    shape = [x + 1 for x in max(places)]
    listing = sorted(range(len(places)), key=places.__getitem__)
    width = shape[-1]
    position = {n: divmod(i, width) for i, n in enumerate(listing)}

    def name(line: list[int]) -> str:
        """What the labels along a row or a column have in common."""
        parts = zip(*(words[n] for n in line), strict=False)
        return " ".join(x[0] for x in parts if len(set(x)) == 1) or label(points[line[0]])

    rows = [name(listing[i : i + width]) for i in range(0, len(listing), width)]
    columns = [name(listing[j::width]) for j in range(width)]
    block = shape[-2] if len(shape) > 2 else 0
    return Cells([position[n] for n in range(len(points))], width, rows, columns, block)


def _words(point: object) -> list[str]:
    if isinstance(point, tuple):
        return list(map(label, point))
    return re.split(r"[\s,;]+", label(point).strip("()[] "))


def _first_difference(one: list[str], other: list[str]) -> int:
    return next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), 0)
