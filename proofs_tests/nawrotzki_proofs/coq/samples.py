"""Seeded arguments for a translated function: mostly well formed, and now and then not."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from random import Random

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure
from nawrotzki_proofs.coq.translator.terms import PAIR, Type
from nawrotzki_reference import CountableProblem

_SLIP = 0.08  # the chance that an argument is ill formed


@dataclass(frozen=True)
class Relation:
    """An order on ℕ in which the points past a finite order are related to themselves only."""

    order: FiniteOrder

    def __call__(self, n: int, m: int) -> bool:
        return n == m or (n < self.order.size and self.order.leq(n, m))


@dataclass(frozen=True)
class Masses:
    """A measure, continued with zeros."""

    head: Measure

    def __call__(self, n: int) -> Mass:
        return self.head[n] if n < len(self.head) else 0


class Sample:
    """One order with a coupling on it. The arguments of one call are drawn from these."""

    def __init__(self, random: Random, most_points: int) -> None:
        self._random, self._size = random, min(random.randint(1, most_points + 2), most_points)
        ranked = self._ranked = random.sample(range(self._size), self._size)
        density = random.choice([0.3, 0.6])
        self._pairs = [pair for pair in combinations(ranked, 2) if random.random() < density]
        self._order = FiniteOrder(self._size, self._pairs)
        # Coq does not reduce a fraction, so along many steps its terms would explode.
        self._whole = self._size == most_points or random.random() < 0.3
        part: Mass = 1 if self._whole else Fraction(1, 2)
        places = [*self._pairs, *((n, n) for n in ranked)]
        self._coupling = Matrix(self._size, {p: part * random.randrange(4) for p in places})
        self._unit = sum(self._coupling.values())
        self._sides = [self._coupling.row_sums, self._coupling.column_sums]
        if random.random() < 0.25:
            self._sides.reverse()
        self._pair = random.choice(self._pairs or places)

    def arguments(self, parameters: Mapping[str, Type]) -> list[object]:
        return [self._value(name, kind) for name, kind in parameters.items()]

    def _slips(self) -> bool:
        return self._random.random() < _SLIP

    def _point(self) -> int:
        return self._size if self._slips() else self._random.randrange(self._size)

    def _mass(self) -> Mass:
        return Fraction(
            self._random.randint(-2, 4), 1 if self._whole else self._random.randint(1, 3)
        )

    def _some(self) -> list[int]:
        chosen = [n for n in range(self._size) if self._random.random() < 0.8]
        return self._random.sample(chosen, len(chosen)) + [self._point()] * self._slips()

    def _measure(self, name: str) -> Measure:
        if self._slips():
            return Measure(self._mass() for _ in range(self._size - self._random.randrange(2)))
        return self._sides[name in ("nu", "wanted")]

    def _matrix(self) -> Matrix:
        diagonal = {(n, n): mass for n, mass in enumerate(self._sides[0])}
        size = self._size + self._slips()
        square = product(range(size), range(size))
        anything = {pair: self._mass() for pair in square if self._random.random() < 0.4}
        return Matrix(size, self._random.choice([diagonal, self._coupling.entries, anything]))

    def _sequence_of_pairs(self) -> list[tuple[int, int]]:
        if self._random.random() < 0.4:
            return [(self._point(), self._point()) for _ in self._pairs]
        points = self._order.points
        strict = [(n, m) for n, m in product(points, points) if self._order.less(n, m)]
        return self._random.sample(strict, len(strict))

    def _value(self, name: str, kind: Type) -> object:
        random = self._random
        match kind.kind, kind.parts:
            case "Sequence", _ if name == "line" and not self._slips():
                return self._ranked if random.random() < 0.8 else self._ranked[::-1]
            case "Sequence", _ if name == "successors":
                return self._order.successors
            case "int", _ if name in ("n", "m") and random.random() < 0.6:
                return self._pair[name == "m"]
            case "int", _:
                return {"size": self._size, "budget": self._point() + 2}.get(name, self._point())
            case "Mass" | "Fraction", _:
                usual = {"unit": self._unit, "tolerance": 0}
                return usual[name] if name in usual and not self._slips() else self._mass()
            case "Optional", [item]:
                return random.choice([None, self._value(name, item)])
            case "tuple", items:
                return tuple(self._value("", item) for item in items)
            case "dict", _:
                return self._matrix().entries
            case "Places", _:
                return {pair: k for k, pair in enumerate(self._sequence_of_pairs())}
            case "str", _:
                return "row"
            case "FiniteOrder", _:
                return self._order
            case "Measure", _:
                return self._measure(name)
            case "Matrix", _:
                return self._matrix()
            case "Masses", _:
                return random.choice([self._measure(name), self._matrix()])
            case "Callable", _:
                return Relation(self._order) if len(kind.parts) == 3 else Masses(self._sides[0])
            case "CountableProblem", _:
                mu, nu = Masses(self._measure("mu")), Masses(self._measure("nu"))
                return CountableProblem(Relation(self._order), mu, nu, self._unit)
            case "frozenset", _:
                return frozenset(self._some())
            case _, [item] if item == PAIR:
                return self._sequence_of_pairs()
            case _, [Type("int")]:
                return self._some()
            case _, [item]:
                return [self._value("", item) for _ in self._pairs]
        raise TypeError(f"no sample has the type {kind}")
