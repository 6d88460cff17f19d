"""Where each point goes in a heat map: on its grid if it has one, and otherwise row by row."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product
from math import ceil, prod, sqrt
from typing import Any

from nawrotzki.model import layout
from nawrotzki.model.problem import Problem
from nawrotzki.support.text import label
from nawrotzki_contracts import FiniteOrder

Coordinates = tuple[int, ...]

_MOST_CELLS_PER_POINT = 4  # A grid with more holes than this is not drawn as a grid.


@dataclass(frozen=True)
class Arrangement:
    """The point n is in the row and the column `places[n]`. Columns have names only on a grid."""

    places: list[tuple[int, int]]
    width: int
    rows: list[str]
    columns: list[str]
    rows_per_block: int = 0  # A grid of more than two dimensions is drawn as several blocks.


def arrange_points(problem: Problem) -> Arrangement:
    points = problem.order.points
    coordinates = _coordinates_in_product(problem.core)
    if coordinates is not None:
        return _on_full_grid(points, coordinates)
    axes = problem.labels.grid
    if len(axes) > 1 and prod(map(len, axes)) <= _MOST_CELLS_PER_POINT * len(points):
        return _on_grid_of_labels(points, axes)
    width = ceil(sqrt(len(points)))
    places = [divmod(n, width) for n in range(len(points))]
    return Arrangement(places, width, rows=list(map(label, points[::width])), columns=[])


def _on_grid_of_labels(points: Sequence[tuple[Any, ...]], axes: list[list[Any]]) -> Arrangement:
    """Arrange tuples with their last coordinate across, and all the others down."""
    row_of = {start: i for i, start in enumerate(product(*axes[:-1]))}
    column_of = {last: j for j, last in enumerate(axes[-1])}
    return Arrangement(
        places=[(row_of[point[:-1]], column_of[point[-1]]) for point in points],
        width=len(column_of),
        rows=[" ".join(map(label, start)) for start in row_of],
        columns=list(map(label, column_of)),
        rows_per_block=len(axes[-2]) if len(axes) > 2 else 0,
    )


def _coordinates_in_product(order: FiniteOrder) -> list[Coordinates] | None:
    """Return each point's coordinates if the order is a product of two or more chains."""
    height = layout.heights(order)
    atoms = [n for n in order.points if height[n] == 1]  # Each axis starts with one of these.
    if height.count(0) != 1 or not 2 <= len(atoms) <= order.size.bit_length():
        return None
    # Assume that it is such a product. Each point is then the coordinatewise maximum of the
    # points below it, or else it lies on an axis, one step beyond that maximum.
    coordinates = [(0,) * len(atoms)] * order.size
    for n in order.ascending:
        if height[n] == 1:
            coordinates[n] = tuple(1 if atom == n else 0 for atom in reversed(atoms))
        elif height[n] > sum(coordinates[n]):
            coordinates[n] = tuple(x + 1 if x > 0 else 0 for x in coordinates[n])
        for m in order.successors[n]:
            coordinates[m] = tuple(map(max, coordinates[m], coordinates[n]))
    return coordinates if _is_full_grid(order, coordinates) else None


def _is_full_grid(order: FiniteOrder, coordinates: list[Coordinates]) -> bool:
    """Whether the points fill a grid, and the order has each edge of that grid."""
    shape = [max(axis) + 1 for axis in zip(*coordinates, strict=True)]
    if not len(set(coordinates)) == order.size == prod(shape):
        return False
    edges = {(n, m) for n, m in order.generators if sum(coordinates[m]) == sum(coordinates[n]) + 1}
    return len(edges) == sum(order.size - order.size // length for length in shape)


def _on_full_grid(points: Sequence[Hashable], coordinates: list[Coordinates]) -> Arrangement:
    """Arrange a product of chains, and name its rows and columns from the words in the labels."""
    words = [_words_in(point) for point in points]
    axes = _axes_as_labels_name_them(words, coordinates)
    coordinates = [tuple(place[axis] for axis in axes) for place in coordinates]
    shape = [x + 1 for x in max(coordinates)]
    width = shape[-1]
    row_by_row = sorted(range(len(points)), key=coordinates.__getitem__)
    place_of = {n: divmod(i, width) for i, n in enumerate(row_by_row)}

    def name_of(line: list[int]) -> str:
        """Return the words that all labels along a row or a column have in common."""
        by_position = zip(*(words[n] for n in line), strict=False)
        common = [variants[0] for variants in by_position if len(set(variants)) == 1]
        return " ".join(common) or label(points[line[0]])

    return Arrangement(
        places=[place_of[n] for n in range(len(points))],
        width=width,
        rows=[name_of(row_by_row[i : i + width]) for i in range(0, len(points), width)],
        columns=[name_of(row_by_row[j::width]) for j in range(width)],
        rows_per_block=shape[-2] if len(shape) > 2 else 0,
    )


def _axes_as_labels_name_them(words: list[list[str]], coordinates: list[Coordinates]) -> list[int]:
    """Sort the axes by the position of the word that changes with one step along each."""
    origin = words[coordinates.index(min(coordinates))]
    changed_word = {
        place.index(1): _first_difference(origin, words[n])
        for n, place in enumerate(coordinates)
        if sum(place) == 1
    }
    return sorted(changed_word, key=lambda axis: (changed_word[axis], axis))


def _words_in(point: Hashable) -> list[str]:
    if isinstance(point, tuple):
        return list(map(label, point))
    return re.split(r"[\s,;]+", label(point).strip("()[] "))


def _first_difference(words: list[str], other_words: list[str]) -> int:
    for i, (word, other_word) in enumerate(zip(words, other_words, strict=False)):
        if word != other_word:
            return i
    return 0
