"""The keys by which an instance describes its order a second time: "coordinates" and "left".

The pairs alone decide the answer, so a key that says something else is refused.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import require_list
from nawrotzki.model.order import Order, core_of
from nawrotzki.model.problem import Problem
from nawrotzki.reading.keys import is_unused
from nawrotzki.reading.rationals import integer_if_whole
from nawrotzki.support.text import quoted
from nawrotzki_contracts import Pair


class StatedShape(NamedTuple):
    """The raw values of the two keys. A key that is not used gives None."""

    coordinates: Any
    left: Any


def stated_shape(document: Mapping[str, Any]) -> StatedShape:
    """Return the two keys' values, with each whole number as an integer."""
    coordinates = document.get("coordinates")
    if is_unused(coordinates):
        coordinates = None
    elif isinstance(coordinates, list):
        coordinates = [
            list(map(integer_if_whole, place)) if isinstance(place, list) else place
            for place in coordinates
        ]
    left = integer_if_whole(document.get("left"))
    if is_unused(left) or (type(left) is int and left == 0):  # A struct writes 0 when unused.
        left = None
    return StatedShape(coordinates, left)


def require_stated_shape(document: Mapping[str, Any], problem: Problem) -> None:
    """Refuse an instance whose "coordinates" or "left" contradict its pairs or its masses."""
    shape = stated_shape(document)
    if shape.coordinates is not None:
        _require_same_order(require_list(shape.coordinates, "coordinates"), problem)
    if shape.left is not None:
        _require_two_sides(shape.left, problem)


def _require_same_order(coordinates: list[Any], problem: Problem) -> None:
    if len(coordinates) != len(problem.order) or not all(map(_is_list_of_integers, coordinates)):
        raise InvalidInput('"coordinates" must have one list of integers for each point.')
    try:
        grid = core_of(Order.coordinatewise(coordinates))
    except InvalidInput as error:
        raise type(error)(f'"coordinates": {error}') from None
    only_in_grid = problem.core.unrelated(grid.generators)
    if only_in_grid:
        raise _orders_differ(problem, only_in_grid[0], '"coordinates", but not by "order"')
    only_in_pairs = grid.unrelated(problem.core.generators)
    if only_in_pairs:
        raise _orders_differ(problem, only_in_pairs[0], '"order", but not by "coordinates"')


def _is_list_of_integers(place: object) -> bool:
    return isinstance(place, list) and all(type(coordinate) is int for coordinate in place)


def _orders_differ(problem: Problem, pair: Pair, keys: str) -> InvalidInput:
    lower, upper = (quoted(problem.order.points[n]) for n in pair)
    return InvalidInput(
        f"The point {lower} is below {upper} by {keys}. The two must give the same order."
    )


def _require_two_sides(left: object, problem: Problem) -> None:
    """Check that the first `left` points are the lower side of a relation, and hold all of μ."""
    points = problem.order.points
    if type(left) is not int or not 0 < left < len(points):
        raise InvalidInput(
            f'"left" must be a count below the number of points, not {quoted(left)}.'
        )
    for n, m in problem.core.generators:
        if not n < left <= m:
            raise InvalidInput(
                f'With "left": {left}, the pair from {quoted(points[n])} to {quoted(points[m])} '
                "does not lead from the left to the right."
            )
    if any(problem.mu[left:]) or any(problem.nu[:left]):
        raise InvalidInput(
            f'With "left": {left}, mu must lie on that many first points, and nu on the rest.'
        )
