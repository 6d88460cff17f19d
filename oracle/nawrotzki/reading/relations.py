"""Read the input of `lift`: a relation between left and right labels, with a mass for each label.

Nothing lists the points here. The labels of a side are those that have a mass or a partner.
"""

from collections.abc import Hashable, Iterable
from typing import Any

from nawrotzki.errors import InvalidInput
from nawrotzki.reading.containers import as_row, recognise
from nawrotzki.reading.given import GivenRelation
from nawrotzki.reading.labels import Labels, as_point, lookup_key, parsed_key
from nawrotzki.reading.masses import assign_to_points, require_same_axes, with_keys
from nawrotzki.reading.pairs import rows_of_pairs
from nawrotzki.reading.values import Column, PlainValue
from nawrotzki.support import ambiguity
from nawrotzki.support.text import listed, quoted


def read_relation(relation: object, mu: object, nu: object) -> GivenRelation:
    """Read (left, right) pairs, with μ on the left labels and ν on the right labels."""
    value = recognise(relation, "relation")
    mu, nu = recognise(mu, "mu"), recognise(nu, "nu")
    pairs = _read_pairs(value, keys=[*_keys_of(mu), *_keys_of(nu)])
    left_ends = _distinct(left for left, _ in pairs)
    right_ends = _distinct(right for _, right in pairs)
    require_same_axes(left_ends, mu, nu)
    left, mu_cells = _read_side(mu, left_ends, right_ends, "mu")
    right, nu_cells = _read_side(nu, right_ends, left_ends, "nu")
    numbered = [(left.number(a, "left"), right.number(b, "right")) for a, b in pairs]
    return GivenRelation(left, right, numbered, mu_cells, nu_cells)


def _keys_of(masses: PlainValue) -> list[Any]:
    if isinstance(masses, Column) and masses.axis.labels is not None:
        return masses.axis.labels
    return []


def _read_pairs(relation: PlainValue, keys: list[Any]) -> list[tuple[Hashable, Hashable]]:
    """Return the pairs of labels. `keys` are the labels that the masses have, if they have any."""
    rows = rows_of_pairs(relation, "relation", keys)
    if isinstance(relation, Column) and relation.kind == "set":
        rows = sorted(rows, key=repr)  # The order of a set of strings changes from run to run.
    # A list inside a pair may be a list of partners. It stands for a tuple only if labels can be.
    labels_may_be_tuples = (
        not keys
        or not isinstance(relation, Column)
        or any(isinstance(parsed_key(key), tuple) for key in keys)
    )
    wanted = "a pair of two labels, (left, right)"
    pairs = []
    for i, row in enumerate(rows):
        place = f"relation[{i}]"
        left, right = as_row(row, place, wanted, 2)
        if list in (type(left), type(right)) and not labels_may_be_tuples:
            raise InvalidInput(f"{place} must be {wanted}.")
        pairs.append((as_point(left, place), as_point(right, place)))
    return pairs


def _distinct(labels: Iterable[Hashable]) -> Labels:
    return Labels(list({lookup_key(label): label for label in labels}.values()))


def _read_side(
    value: PlainValue, ends: Labels, opposite_ends: Labels, name: str
) -> tuple[Labels, list[object]]:
    """Return the labels of one side, and the mass of each. `ends` are those in the relation."""
    masses = with_keys(ends, value, name, more_points=True)
    if masses.keys is None:
        positions = Labels(range(len(masses.cells)))
        for end in ends.points:
            if positions.find(end) is None:
                raise InvalidInput(
                    f"The relation names {quoted(end)}, but {name} is a list of length "
                    f"{len(masses.cells):,}, whose labels are its positions. Give a mapping by "
                    "label."
                )
        return positions, masses.cells
    keys = [ends.label_of_key(as_point(key, name)) for key in masses.keys]
    labels = _distinct([*keys, *ends.points])
    _warn_if_labels_seem_misspelt(keys, ends, opposite_ends, name)
    return labels, assign_to_points(labels, masses._replace(keys=keys), name)


def _warn_if_labels_seem_misspelt(
    keys: list[Hashable], ends: Labels, opposite_ends: Labels, name: str
) -> None:
    """Warn if a label in the relation has no mass, although the masses seem meant for it."""
    with_mass = _distinct(keys)
    suspects = [
        end
        for end in ends.points
        # The relation has the text "3", and the masses have the number 3, which is in no pair.
        if with_mass.label_of_key(end) is not end and ends.find(parsed_key(end)) is None
    ]
    no_key_is_in_a_pair = all(
        ends.find(key) is None and opposite_ends.find(key) is None for key in keys
    )
    if not suspects and keys and no_key_is_in_a_pair:
        suspects = list(ends.points)
    if suspects:
        ambiguity.warn(
            f"The relation names {quoted(suspects[0])}, which has no mass: the labels of {name} "
            f"are {listed(keys)}.{with_mass.hint_for(suspects[0])}"
        )
