"""Read what the titles of columns and the names of axes say."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from nawrotzki.reading.values import Names
from nawrotzki.support import ambiguity
from nawrotzki.support.text import listed


class ColumnRole(Enum):
    """What a column of a coupling holds."""

    FROM = "from"
    TO = "to"
    MASS = "mass"


_TITLES_BY_ROLE = {
    ColumnRole.FROM: "from source src origin lower left tail row i u mu",
    ColumnRole.TO: "to target dst dest destination upper right head col j v nu",
    ColumnRole.MASS: "mass flow weight value data amount p prob probability",
}
_ROLE_BY_TITLE = {
    title: role for role, titles in _TITLES_BY_ROLE.items() for title in titles.split()
}


class TripleColumns(NamedTuple):
    """The positions of the three columns that make up (from, to, mass)."""

    lower: int
    upper: int
    mass: int


def role_of(title: object) -> ColumnRole | None:
    """Return the role that a title gives its column, or None if the title says nothing."""
    if not isinstance(title, str):
        return None
    return _ROLE_BY_TITLE.get(title.strip(" _").lower())


def say_to_before_from(titles: Sequence[object]) -> bool:
    """Whether these are two titles such as ("to", "from"), which reverse the usual order."""
    return [role_of(title) for title in titles] == [ColumnRole.TO, ColumnRole.FROM]


def triple_columns(titles: Sequence[object]) -> TripleColumns | None:
    """Return the positions of the columns for from, to and mass, if their titles tell."""

    def positions_of(role: ColumnRole) -> list[int]:
        return [i for i, title in enumerate(titles) if role_of(title) is role]

    lower = positions_of(ColumnRole.FROM)
    upper = positions_of(ColumnRole.TO)
    mass = positions_of(ColumnRole.MASS)
    if len(lower) == len(upper) == 1:
        if len(titles) == 3:  # The third column holds the masses, whatever its title is.
            mass = [i for i in range(3) if i not in lower + upper]
        return TripleColumns(lower[0], upper[0], mass[0]) if len(mass) == 1 else None
    if len(titles) == 3 and len(mass) == 1:
        first, second = (i for i in range(3) if i not in mass)
        return TripleColumns(first, second, mass[0])
    return None


def names_conflict(names: Names, other_names: Names) -> bool:
    """Whether some name stands at different positions in the two tuples."""
    for position, name in enumerate(names):
        if name is None or name not in other_names:
            continue
        if position >= len(other_names) or other_names[position] != name:
            return True
    return False


def in_parentheses(names: Sequence[object]) -> str:
    """Write names for a message, as in ("x", "y")."""
    return "(" + listed(names).removeprefix("{").removesuffix("}") + ")"


def warn_if_levels_conflict(name: str, names: Names, other: str, other_names: Names) -> None:
    """Warn if the inputs `name` and `other` have the same index levels in different orders."""
    if names_conflict(names, other_names):
        ambiguity.warn(
            f"The index levels of {name} are {in_parentheses(names)}, but those of {other} are "
            f"{in_parentheses(other_names)}. They are read by position, not by name. Put them in "
            "one order, as with reorder_levels."
        )
