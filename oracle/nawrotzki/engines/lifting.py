"""`nawrotzki.lift`: a coupling on any relation, through an order of two levels."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nawrotzki.engines import solving
from nawrotzki.errors import InvalidInput
from nawrotzki.model.containers import as_list
from nawrotzki.model.masses import as_vector, by_number, labels_in
from nawrotzki.model.order import Labels, Order, as_pair, key_of
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import LabelledPair
from nawrotzki.support import collector
from nawrotzki.support.text import counted, exact, listed, quoted


@dataclass(frozen=True, repr=False)
class Lifting:
    """True if a coupling lives on the relation. Then `coupling` holds it, by (left, right).

    Otherwise `witness` is a set of left labels that breaks Hall's condition: μ gives it `gap` more
    than ν gives `neighbours`, the right labels that are related to it.
    """

    coupling: Mapping[LabelledPair, Fraction] | None = None
    witness: frozenset[Hashable] | None = None
    neighbours: frozenset[Hashable] | None = None
    gap: Fraction | None = None
    _words: str = ""

    def __bool__(self) -> bool:
        return self.coupling is not None

    def __repr__(self) -> str:
        return f"<Lifting: {self._words}>"


class _Entries(Mapping[LabelledPair, Fraction]):
    """As in a `Coupling`, any other pair of a left and a right label reads as 0."""

    def __init__(self, left: Labels, right: Labels, entries: dict[Any, Fraction]) -> None:
        self._left, self._right, self._entries = left, right, entries

    def _numbers(self, pair: object) -> tuple[int | None, int | None]:
        if not (isinstance(pair, tuple) and len(pair) == 2):
            return None, None
        return self._left.find(pair[0]), self._right.find(pair[1])

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        if None in (numbers := self._numbers(pair)):
            raise KeyError(pair)
        return self._entries.get(numbers, Fraction(0))

    def __contains__(self, pair: object) -> bool:
        return self._numbers(pair) in self._entries

    def get(self, pair: LabelledPair, default: Any = None, /) -> Any:
        return self._entries.get(self._numbers(pair), default)

    def __iter__(self) -> Iterator[LabelledPair]:
        return ((self._left.points[n], self._right.points[m]) for n, m in self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{pair!r}: {exact(x)}" for pair, x in self.items()) + "}"


@dataclass(frozen=True, eq=False)
class _Point:
    """A label on one side. It equals no other point, and messages show the label alone."""

    number: int
    label: Hashable

    def __str__(self) -> str:
        return quoted(self.label)


@collector.paused()
def lift(
    relation: Iterable[Iterable[Hashable]],
    mu: Mapping[Any, Any] | Iterable[Any],
    nu: Mapping[Any, Any] | Iterable[Any],
    *,
    normalize: bool = False,
) -> Lifting:
    """Is there a coupling of `mu` and `nu` that puts mass only on the (left, right) pairs?

    No closure is taken, and a label on the left is another point than the same label on the right.
    The masses are mappings by label, in which a missing label has mass 0, or lists by 0, 1, 2, ...
    """
    if isinstance(relation, Mapping):
        raise InvalidInput("relation must be a list of (left, right) pairs, not a mapping.")
    given = as_list(relation, "relation")
    if isinstance(relation, Set):  # The order of a set of strings changes from run to run.
        given.sort(key=repr)
    pairs = [_pair(pair, f"relation[{i}]") for i, pair in enumerate(given)]
    left, supply = _side(mu, [a for a, _ in pairs], "mu")
    right, demand = _side(nu, [b for _, b in pairs], "nu")
    lower, upper = ([_Point(*x) for x in enumerate(side.points)] for side in (left, right))
    arcs = [(lower[left.number(a, "left")], upper[right.number(b, "right")]) for a, b in pairs]
    order = Order.from_pairs(arcs, lower + upper)
    problem = Problem.read(order, supply + [0] * len(upper), [0] * len(lower) + demand, normalize)
    verdict = solving.fastest(problem)
    if (refusal := verdict.witness) is None:
        entries = {(a.number, b.number): x for (a, b), x in solving.coupling_of(verdict).items()}
        words = f"a coupling on {counted(len(entries), 'pair')} of the relation"
        return Lifting(_Entries(left, right, entries), _words=words)
    # The smallest set of largest gap holds no right point but those above its left points.
    stuck, reached = ([x.label for x in side if x in refusal.upset] for side in (lower, upper))
    words = (
        f"no coupling lives on the relation: mu gives {listed(stuck)} {exact(refusal.mu_mass)}, "
        f"but nu gives the related labels {listed(reached)} only {exact(refusal.nu_mass)}. "
        f"{problem.rounding_advice(refusal.gap)}"
    )
    return Lifting(None, frozenset(stuck), frozenset(reached), refusal.gap, words.strip())


def _pair(pair: object, place: str) -> list[Any]:
    try:
        ends = as_pair(pair, place)
        hash(tuple(ends))
    except (InvalidInput, TypeError):
        raise InvalidInput(f"{place} must be a pair of two labels, (left, right).") from None
    return ends


def _side(masses: Any, ends: list[Hashable], name: str) -> tuple[Labels, list[object]]:
    """The labels that have a mass or a partner, and the mass of each."""
    if (named := labels_in(masses, name)) is not None:
        labels = Labels({key_of(label): label for label in [*named, *ends]}.values())
        return labels, by_number(labels, masses, name)
    if isinstance(masses, Set):
        raise InvalidInput(f"{name} must be a mapping by label, or a list of masses.")
    listing = as_vector(masses, name)
    labels = Labels(range(len(listing)))
    for label in ends:
        if labels.find(label) is None:
            raise InvalidInput(
                f"The relation names {quoted(label)}, but {name} is a list of length "
                f"{len(listing):,}, whose labels are its positions. Give a mapping by label."
            )
    return labels, listing
