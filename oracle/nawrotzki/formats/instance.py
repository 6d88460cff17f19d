"""The instance format of schemas/instance.schema.json."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from nawrotzki.errors import InvalidInput
from nawrotzki.formats.fields import require_labels, require_list, require_pairs, require_version
from nawrotzki.formats.shapes import require_stated_shape
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.reading.keys import is_unused, require_keys
from nawrotzki.reading.labels import lookup_key, parsed_key
from nawrotzki.reading.orders import points_in_pairs
from nawrotzki.support.text import quoted, suggestion
from nawrotzki_contracts import Mass

_KEYS = ("version", "description", "points", "order", "mu", "nu", "normalize")
_SHAPE_KEYS = ("coordinates", "left")


class InstanceParts(NamedTuple):
    """An instance whose order has been read, with the masses still as they are written."""

    order: Order
    mu: object
    nu: object
    normalize: bool


def read_instance(document: Any, normalize: bool = False, tolerance: Mass = 0) -> Problem:
    """Read a parsed instance file. Either the file or the caller may ask to `normalize`."""
    parts = read_parts(document)
    problem = Problem.read(parts.order, parts.mu, parts.nu, normalize or parts.normalize, tolerance)
    require_stated_shape(document, problem)
    return problem


def read_parts(document: Any) -> InstanceParts:
    """Check the keys of an instance and read its order. Its masses need not sum to 1 yet."""
    require_version(document, "The instance")
    require_keys(document, "The instance", _KEYS + _SHAPE_KEYS, required=["order", "mu", "nu"])
    normalize = False if is_unused(document.get("normalize")) else document["normalize"]
    if not isinstance(normalize, bool):
        raise InvalidInput(f'"normalize" must be true or false, not {quoted(normalize)}.')
    description = document.get("description")
    if not is_unused(description) and not isinstance(description, str):
        raise InvalidInput('"description" must be a string.')
    pairs = read_pairs(document)
    points = _points(document, pairs, _length_of_mass_lists(document))
    _refuse_lookalike_points(points)
    return InstanceParts(Order.from_pairs(pairs, points), document["mu"], document["nu"], normalize)


def read_pairs(document: Mapping[str, Any]) -> list[Any]:
    """Return the pairs under "order", as labels."""
    if document["order"] is None:  # Some languages write an empty list as null.
        return []
    return require_pairs(document["order"], "order")


def infers_its_points(document: Mapping[str, Any]) -> bool:
    """Whether the points are inferred beside some pairs, so that a misspelling becomes a point."""
    return is_unused(document.get("points")) and bool(document["order"])


def unpaired_point_advice(problem: Problem) -> str:
    """Point out a label that is in no pair and has unequal masses. Return "" if there is none."""
    paired = {n for pair in problem.core.generators for n in pair}
    for n, point in enumerate(problem.order.points):
        if isinstance(point, str) and n not in paired and problem.mu[n] != problem.nu[n]:
            hint = suggestion(point, problem.named(paired))
            return (
                f"The point {quoted(point)} is in no pair, so no mass can enter or leave it.{hint}"
            )
    return ""


def _length_of_mass_lists(document: Mapping[str, Any]) -> int | None:
    """Return the length of those of "mu" and "nu" that are lists, or None if both are objects."""
    lengths = []
    for name in ("mu", "nu"):
        masses = document[name]
        if isinstance(masses, list):
            lengths.append(len(masses))
        elif not isinstance(masses, dict):
            raise InvalidInput(f'"{name}" must be a list or an object, not {quoted(masses)}.')
    if len(set(lengths)) > 1:
        raise InvalidInput(
            f"mu and nu differ in length: {lengths[0]:,} and {lengths[1]:,}. Give one mass for "
            "each point, and write decimals with a point, not a comma."
        )
    return lengths[0] if lengths else None


def _points(document: Mapping[str, Any], pairs: list[Any], length: int | None) -> list[Hashable]:
    """Return the points: those listed, or else 0 to length − 1, or else every label that occurs."""
    if not is_unused(document.get("points")):
        return require_labels(require_list(document["points"], "points"), "points")
    if length is not None:
        _require_integer_points(pairs, length)
        return list(range(length))
    points = points_in_pairs(pairs)
    paired = set(points)
    known_keys = {lookup_key(str(point)) for point in points if not isinstance(point, tuple)}
    for key in [*document["mu"], *document["nu"]]:
        if lookup_key(key) not in known_keys and parsed_key(key) not in paired:
            known_keys.add(lookup_key(key))
            points.append(key)
    return points


def _require_integer_points(pairs: list[Any], length: int) -> None:
    for i, pair in enumerate(pairs):
        for point in pair:
            if not isinstance(point, int):
                raise InvalidInput(
                    f"order[{i}] names {quoted(point)}, but with masses in a list and no "
                    f'"points" the points are the integers 0 to {length - 1}. Add "points".'
                )


def _refuse_lookalike_points(points: list[Hashable]) -> None:
    """Refuse both 3 and "3" as points, because the key "3" in a JSON object could name either."""
    integers_as_text = {str(point) for point in points if isinstance(point, int)}
    for point in points:
        if point in integers_as_text:
            raise InvalidInput(f"The points {point} and {quoted(point)} look alike. Rename one.")
