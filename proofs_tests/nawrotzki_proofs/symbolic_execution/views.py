"""What a claim can see of how its input is held, through each name and function that it uses."""

from nawrotzki_proofs.language.forms import View
from nawrotzki_proofs.symbolic_execution import core, sources

# A second order shows the generating pairs too, because `==` compares them.
_SHOWING: dict[View, str] = {
    "generators": "successors generators pairs ascending FiniteOrder",
    "upsets": "upsets upward_closed_sets",
    "entries": "entries values support",
}
_SHOWS = {name: view for view, names in _SHOWING.items() for name in names.split()}

# These use such names, but their results depend only on the relation and the masses.
BY_VALUE = frozenset(
    {"nonnegative", "unit_mass", "moves_upwards", "supported_in", "monotone", "distance"}
    | {"is_upward_closed", "dominated", "terms", "phi", "violating_set"}
    | {"R_L", "truncated", "inner_matrix", "inner_bound"}
)


def of_name(name: str) -> set[View]:
    return {_SHOWS[name]} if name in _SHOWS else set()


def of_callable(value: object) -> set[View]:
    """A function of the core shows all that its code does, unless it is listed as by value."""
    name, function = getattr(value, "__name__", ""), core.bare(value)
    if function is None or name in _SHOWS or name in BY_VALUE:
        return of_name(name)
    used = {x for code in sources.within(function.__code__) for x in code.co_names} - {name}
    return {view for x in used for view in of_name(x) | of_callable(function.__globals__.get(x))}
