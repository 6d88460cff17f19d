"""`nz.lift`: a coupling on any relation.

The relation becomes an order of two levels, with the left labels below and the right labels above.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from nawrotzki.engines import solving
from nawrotzki.errors import NotDominated
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Coupling, LabelledPair
from nawrotzki.reading.given import GivenRelation
from nawrotzki.reading.labels import Labels
from nawrotzki.reading.relations import read_relation
from nawrotzki.support import collector
from nawrotzki.support.text import counted, exact, listed, quoted
from nawrotzki_contracts import Pair

# The number of a left label and of a right label. An unknown label has None.
_Numbers = tuple[int | None, int | None]


@dataclass(frozen=True, repr=False)
class Lifting:
    """The result of `lift`. It is true if some coupling puts mass only on the relation's pairs.

    Attributes:
        coupling: If the result is true, this maps each `(left, right)` pair to its mass.
        witness: If the result is false, this is a set of left labels that has too much mass.
        neighbours: The right labels that are related to some label of the witness.
        gap: The mass that `mu` gives the witness, minus the mass that `nu` gives the neighbours.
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
    """The masses of a lifting. Any other pair of a left and a right label reads as 0."""

    def __init__(self, left: Labels, right: Labels, entries: dict[_Numbers, Fraction]) -> None:
        self._left, self._right, self._entries = left, right, entries

    def _numbers(self, pair: object) -> _Numbers:
        if not (isinstance(pair, tuple) and len(pair) == 2):
            return None, None
        return self._left.find(pair[0]), self._right.find(pair[1])

    def __getitem__(self, pair: LabelledPair) -> Fraction:
        numbers = self._numbers(pair)
        if None in numbers:
            raise KeyError(pair)
        return self._entries.get(numbers, Fraction(0))

    def __contains__(self, pair: object) -> bool:
        return self._numbers(pair) in self._entries

    def get(self, pair: LabelledPair, default: Any = None, /) -> Any:
        return self._entries.get(self._numbers(pair), default)

    def __iter__(self) -> Iterator[LabelledPair]:
        pairs = cast("Iterable[Pair]", self._entries)  # The stored labels are all known.
        return ((self._left.points[n], self._right.points[m]) for n, m in pairs)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{pair!r}: {exact(mass)}" for pair, mass in self.items()) + "}"


@dataclass(frozen=True, eq=False)
class _SidedLabel:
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
    """Decide whether some coupling of `mu` and `nu` puts mass only on the pairs of a relation.

    The relation need not be an order. No closure is taken, and a label on the left is a different
    point from the same label on the right.

    Args:
        relation: The allowed pairs, each as `(left, right)`.
        mu: The masses of the left labels, in any form that `couple` reads. A label that is left out
            has the mass 0. The labels of a plain sequence are its positions 0, 1, 2, ...
        nu: The masses of the right labels, given in the same way.
        normalize: Divide each of `mu` and `nu` by its total, so that they may be counts.

    Raises:
        InvalidInput: The input cannot be used. The message says why.
    """
    given = read_relation(relation, mu, nu)
    lower = [_SidedLabel(number, label) for number, label in enumerate(given.left.points)]
    upper = [_SidedLabel(number, label) for number, label in enumerate(given.right.points)]
    order = Order.from_pairs([(lower[n], upper[m]) for n, m in given.pairs], lower + upper)
    mu_on_both_levels = given.mu + [0] * len(upper)
    nu_on_both_levels = [0] * len(lower) + given.nu
    problem = Problem.read(order, mu_on_both_levels, nu_on_both_levels, normalize)
    verdict = solving.fastest(problem)
    if verdict.witness is None:
        return _with_coupling(given, solving.coupling_of(verdict))
    return _with_witness(problem, verdict.witness, lower, upper)


def _with_coupling(given: GivenRelation, coupling: Coupling) -> Lifting:
    entries = {(left.number, right.number): mass for (left, right), mass in coupling.items()}
    words = f"a coupling on {counted(len(entries), 'pair')} of the relation"
    return Lifting(_Entries(given.left, given.right, entries), _words=words)


def _with_witness(
    problem: Problem, refusal: NotDominated, lower: list[_SidedLabel], upper: list[_SidedLabel]
) -> Lifting:
    # The smallest set of largest gap holds no right point but those above its left points.
    witness = [point.label for point in lower if point in refusal.upset]
    neighbours = [point.label for point in upper if point in refusal.upset]
    words = (
        f"no coupling lives on the relation: mu gives {listed(witness)} {exact(refusal.mu_mass)}, "
        f"but nu gives the related labels {listed(neighbours)} only {exact(refusal.nu_mass)}. "
        f"{problem.rounding_advice(refusal.gap)}"
    )
    return Lifting(None, frozenset(witness), frozenset(neighbours), refusal.gap, words.strip())
