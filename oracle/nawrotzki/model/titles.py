"""What the titles of columns and the names of axes say."""

from collections.abc import Sequence
from typing import Any

from nawrotzki.reading.values import Names
from nawrotzki.support import ambiguity
from nawrotzki.support.text import listed

_FROM = {"from", "source", "src", "origin", "lower", "left", "tail", "row", "i", "u", "mu"}
_TO = {
    "to",
    "target",
    "dst",
    "dest",
    "destination",
    "upper",
    "right",
    "head",
    "col",
    "j",
    "v",
    "nu",
}
_MASS = {"mass", "flow", "weight", "value", "data", "amount", "p", "prob", "probability"}


def role(title: object) -> int | None:
    """0 if a title says where mass comes from, 1 if where it goes, and 2 if how much it is."""
    word = title.strip(" _").lower() if isinstance(title, str) else ""
    return next((i for i, words in enumerate((_FROM, _TO, _MASS)) if word in words), None)


def reversed_ends(titles: Sequence[object]) -> bool:
    return list(map(role, titles)) == [1, 0]


def roles(titles: list[Any]) -> list[int] | None:
    """The places of the columns for from, to and mass, if their titles tell."""
    places = range(len(titles))
    lower, upper, masses = ([i for i in places if role(titles[i]) == x] for x in range(3))
    if len(lower) == len(upper) == 1:
        rest = [i for i in places if i not in lower + upper]
        masses = rest if len(rest) == 1 else masses
        return lower + upper + masses if len(masses) == 1 else None
    if len(titles) == 3 and len(masses) == 1:
        return [i for i in places if i not in masses] + masses
    return None


def conflict(names: Names, others: Names) -> bool:
    """Whether some name stands at different places in the two."""
    return any(
        name is not None and name in others and others[i : i + 1] != (name,)
        for i, name in enumerate(names)
    )


def spelt(names: Sequence[object]) -> str:
    return f"({listed(names)[1:-1]})"


def warn_of_levels(name: str, names: Names, other: str, others: Names) -> None:
    if conflict(names, others):
        ambiguity.warn(
            f"The index levels of {name} are {spelt(names)}, but those of {other} are "
            f"{spelt(others)}. They are read by position, not by name. Put them in one order, "
            "as with reorder_levels."
        )
