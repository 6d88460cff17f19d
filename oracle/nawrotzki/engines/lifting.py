"""`nawrotzki.lift`: a coupling on any relation, through an order of two levels."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nawrotzki.engines import solving
from nawrotzki.errors import InvalidInput
from nawrotzki.model.listings import pairs_in, row_of
from nawrotzki.model.masses import assigned, keyed, require_same_axes
from nawrotzki.model.order import Labels, Order
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import LabelledPair
from nawrotzki.reading.containers import container
from nawrotzki.reading.scalars import as_point, key_of, spelt_by
from nawrotzki.reading.values import Column, Value
from nawrotzki.support import ambiguity, collector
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
    The masses come in any form that `couple` reads. A label that they leave out has mass 0, and
    masses without labels have their positions as labels: 0, 1, 2, ...
    """
    value, sides = container(relation, "relation"), (container(mu, "mu"), container(nu, "nu"))
    named = [x for side in sides if isinstance(side, Column) for x in side.axis.labels or ()]
    given = pairs_in(value, "relation", named)
    if isinstance(value, Column) and value.kind == "set":
        given.sort(key=repr)  # The order of a set of strings changes from run to run.
    lists = any(isinstance(spelt_by(x), tuple) for x in named) or not isinstance(value, Column)
    pairs = [_pair(pair, f"relation[{i}]", lists or not named) for i, pair in enumerate(given)]
    ends = [_distinct(pair[end] for pair in pairs) for end in (0, 1)]
    require_same_axes(ends[0], *sides)
    left, supply = _side(sides[0], ends[0], ends[1], "mu")
    right, demand = _side(sides[1], ends[1], ends[0], "nu")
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


def _pair(pair: Any, place: str, lists: bool) -> list[Any]:
    """A list stands for a tuple only if `lists`: if the masses may have tuples as labels."""
    ends = row_of(pair, place, wanted := "a pair of two labels, (left, right)", 2)
    if not lists and list in map(type, ends):
        raise InvalidInput(f"{place} must be {wanted}.")
    return [as_point(end, place) for end in ends]


def _distinct(labels: Iterable[Hashable]) -> Labels:
    return Labels(list({key_of(label): label for label in labels}.values()))


def _side(value: Value, ends: Labels, opposite: Labels, name: str) -> tuple[Labels, list[object]]:
    """The labels that have a mass or a partner, and the mass of each."""
    masses = keyed(ends, value, name, counting=True)
    if masses.keys is None:
        labels = Labels(range(len(masses.cells)))
        for label in (x for x in ends.points if labels.find(x) is None):
            raise InvalidInput(
                f"The relation names {quoted(label)}, but {name} is a list of length "
                f"{len(masses.cells):,}, whose labels are its positions. Give a mapping by label."
            )
        return labels, masses.cells
    keys = [ends.meant(as_point(key, name)) for key in masses.keys]
    labels, named = _distinct([*keys, *ends.points]), _distinct(keys)
    bare = labels.points[len(named.points) :]
    texts = [x for x in bare if named.meant(x) is not x and ends.find(spelt_by(x)) is None]
    strange = all(ends.find(x) is None and opposite.find(x) is None for x in keys)
    if texts or (keys and ends.points and strange):
        label = (texts or ends.points)[0]
        ambiguity.warn(
            f"The relation names {quoted(label)}, which has no mass: the labels of {name} are "
            f"{listed(keys)}.{named.hint(label)}"
        )
    return labels, assigned(labels, masses._replace(keys=keys), name)
