"""The keys by which an instance describes its order a second time: "coordinates" and "left".

The pairs alone decide the answer, so a key that says something else is refused.
"""

from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import is_unused, require_list
from nawrotzki.model.order import Order, core_of
from nawrotzki.model.problem import Problem
from nawrotzki.reading.rationals import whole
from nawrotzki.support.text import quoted


def stated_shape(document: Any) -> tuple[Any, Any]:
    """The two values, with whole numbers as integers, and None for one that is not used."""
    coordinates, left = document.get("coordinates"), whole(document.get("left"))
    if isinstance(coordinates, list):
        coordinates = [list(map(whole, x)) if isinstance(x, list) else x for x in coordinates]
    no_left = is_unused(left) or (type(left) is int and left == 0)
    return None if is_unused(coordinates) else coordinates, None if no_left else left


def require_stated_shape(document: Any, problem: Problem) -> None:
    coordinates, left = stated_shape(document)
    if coordinates is not None:
        _require_grid(require_list(coordinates, "coordinates"), problem)
    if left is not None:
        _require_bipartite(left, problem)


def _require_grid(coordinates: list[Any], problem: Problem) -> None:
    points = problem.order.points
    if len(coordinates) != len(points) or not all(
        isinstance(place, list) and all(type(x) is int for x in place) for place in coordinates
    ):
        raise InvalidInput('"coordinates" must have one list of integers for each point.')
    try:
        grid = core_of(Order.coordinatewise(coordinates))
    except InvalidInput as error:
        raise type(error)(f'"coordinates": {error}') from None
    for one, other, keys in (
        (grid, problem.core, '"coordinates", but not by "order"'),
        (problem.core, grid, '"order", but not by "coordinates"'),
    ):
        for n, m in other.unrelated(one.generators):
            raise InvalidInput(
                f"The point {quoted(points[n])} is below {quoted(points[m])} by {keys}. "
                "The two must give the same order."
            )


def _require_bipartite(left: object, problem: Problem) -> None:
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
