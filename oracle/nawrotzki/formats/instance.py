"""Read the instance format of schemas/instance.schema.json."""

from collections.abc import Hashable
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import (
    is_unused,
    require_keys,
    require_labels,
    require_list,
    require_pairs,
    require_version,
)
from nawrotzki.formats.shapes import require_stated_shape
from nawrotzki.model.listings import first_appearances
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.reading.scalars import key_of, spelt_by
from nawrotzki.support.text import quoted, suggestion
from nawrotzki_contracts import Mass

_KEYS = ("version", "description", "points", "order", "mu", "nu", "normalize")
_SHAPE_KEYS = ("coordinates", "left")


def read_instance(document: Any, normalize: bool = False, tolerance: Mass = 0) -> Problem:
    order, mu, nu, counts = read_parts(document)
    problem = Problem.read(order, mu, nu, normalize or counts, tolerance)
    require_stated_shape(document, problem)
    return problem


def read_parts(document: Any) -> tuple[Order, object, object, bool]:
    """The order, the masses as they are written, and whether they are counts."""
    require_version(document, "The instance")
    require_keys(document, "The instance", _KEYS + _SHAPE_KEYS, required=["order", "mu", "nu"])
    counts = False if is_unused(document.get("normalize")) else document["normalize"]
    if not isinstance(counts, bool):
        raise InvalidInput(f'"normalize" must be true or false, not {quoted(counts)}.')
    if not (is_unused(text := document.get("description")) or isinstance(text, str)):
        raise InvalidInput('"description" must be a string.')
    pairs = read_pairs(document)
    sides = document["mu"], document["nu"]
    for name, side in zip(("mu", "nu"), sides, strict=True):
        if not isinstance(side, list | dict):
            raise InvalidInput(f'"{name}" must be a list or an object, not {quoted(side)}.')
    lengths = [len(side) for side in sides if isinstance(side, list)]
    if len(set(lengths)) > 1:
        raise InvalidInput(
            f"mu and nu differ in length: {lengths[0]:,} and {lengths[1]:,}. Give one mass for "
            "each point, and write decimals with a point, not a comma."
        )
    points = _points(document, pairs, lengths)
    # JSON keys are strings, so the key "3" also names the point 3.
    integers = {str(point) for point in points if isinstance(point, int)}
    for point in points:
        if point in integers:
            raise InvalidInput(f"The points {point} and {quoted(point)} look alike. Rename one.")
    return Order.from_pairs(pairs, points), *sides, counts


def read_pairs(document: Any) -> list[Any]:
    """Some languages write an empty list as null."""
    return [] if document["order"] is None else require_pairs(document["order"], "order")


def may_have_strays(document: Any) -> bool:
    """Without "points", a misspelt label silently becomes a point that no pair has."""
    return is_unused(document.get("points")) and bool(document["order"])


def stray_label_advice(problem: Problem) -> str:
    paired = {n for pair in problem.core.generators for n in pair}
    for n, point in enumerate(problem.order.points):
        if isinstance(point, str) and n not in paired and problem.mu[n] != problem.nu[n]:
            hint = suggestion(point, problem.named(paired))
            return (
                f"The point {quoted(point)} is in no pair, so no mass can enter or leave it.{hint}"
            )
    return ""


def _points(document: dict[str, Any], pairs: list[Any], lengths: list[int]) -> list[Hashable]:
    if not is_unused(document.get("points")):
        return require_labels(require_list(document["points"], "points"), "points")
    if lengths:
        for i, pair in enumerate(pairs):
            for point in pair:
                if not isinstance(point, int):
                    raise InvalidInput(
                        f"order[{i}] names {quoted(point)}, but with masses in a list and no "
                        f'"points" the points are the integers 0 to {lengths[0] - 1}. Add "points".'
                    )
        return list(range(lengths[0]))
    points = first_appearances(pairs)
    paired = set(points)
    seen = {key_of(str(point)) for point in points if not isinstance(point, tuple)}
    for key in [*document["mu"], *document["nu"]]:
        if key_of(key) not in seen and spelt_by(key) not in paired:
            seen.add(key_of(key))
            points.append(key)
    return points
