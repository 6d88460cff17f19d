"""Find out what a claim can see of how its input is stored.

One order can be given by different generating pairs, and one matrix can store its entries in
different ways. A claim that reads `order.successors` or `Lambda.entries` can tell these apart, so
the search must try each of them. A `View` names one such thing that a claim can see.
"""

from nawrotzki_proofs.language.forms import View
from nawrotzki_proofs.symbolic_execution import core, sources

_VIEW_THROUGH: dict[str, View] = {
    "successors": "generators",
    "generators": "generators",
    "pairs": "generators",
    "ascending": "generators",
    "FiniteOrder": "generators",  # `==` between two orders compares their generating pairs.
    "upsets": "upsets",
    "upward_closed_sets": "upsets",
    "entries": "entries",
    "values": "entries",
    "support": "entries",
}

# These functions of the core use such names, but their results depend only on the relation and on
# the masses. A test checks that of each.
INDEPENDENT_OF_STORAGE = frozenset(
    {"nonnegative", "unit_mass", "moves_upwards", "supported_in", "monotone", "distance"}
    | {"is_upward_closed", "dominated", "terms", "phi", "violating_set"}
    | {"R_L", "truncated", "inner_matrix", "inner_bound"}
)


def through_name(name: str) -> set[View]:
    """Return what an attribute, a class or a function of this name shows by itself."""
    if name in _VIEW_THROUGH:
        return {_VIEW_THROUGH[name]}
    return set()


def through_callable(value: object) -> set[View]:
    """Return what a call shows. A function of the core shows all that its code and callees do."""
    name = getattr(value, "__name__", "")
    body = core.body_of(value)
    if body is None or name in _VIEW_THROUGH or name in INDEPENDENT_OF_STORAGE:
        return through_name(name)
    used_names = {used for code in sources.nested_code(body.__code__) for used in code.co_names}
    views: set[View] = set()
    for used in used_names - {name}:
        views |= through_name(used) | through_callable(body.__globals__.get(used))
    return views
