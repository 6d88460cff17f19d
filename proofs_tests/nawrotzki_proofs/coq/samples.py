"""Seeded arguments on which a translated function and its Python are compared.

Most arguments are well formed, so that the function's conditions hold and the two values can be
compared. A few are malformed on purpose, so that the conditions themselves are tested too.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from random import Random

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair
from nawrotzki_proofs.coq.translator.model_types import PAIR, ModelType
from nawrotzki_reference import CountableProblem

_CHANCE_OF_MALFORMED = 0.08  # for each argument, or for each point in it


@dataclass(frozen=True)
class ExtendedOrder:
    """A finite order as an order on ℕ, in which each later point is related only to itself."""

    order: FiniteOrder

    def __call__(self, n: int, m: int) -> bool:
        return n == m or (n < self.order.size and self.order.leq(n, m))


@dataclass(frozen=True)
class ExtendedMeasure:
    """A finite measure as a function on ℕ, which gives each later point the mass 0."""

    measure: Measure

    def __call__(self, n: int) -> Mass:
        return self.measure[n] if n < len(self.measure) else 0


class ArgumentSampler:
    """Draws the arguments of one call from one random order with a coupling on it.

    Arguments that are drawn independently would almost never meet a precondition together.
    """

    def __init__(self, random: Random, most_points: int) -> None:
        self._random = random
        # The largest size is three times as likely as each of the others.
        self._size = min(random.randint(1, most_points + 2), most_points)

        self._linear_extension = random.sample(range(self._size), self._size)
        density = random.choice([0.3, 0.6])
        candidates = combinations(self._linear_extension, 2)
        self._generators = [pair for pair in candidates if random.random() < density]
        self._order = FiniteOrder(self._size, self._generators)

        # Coq does not reduce a fraction, so along many steps its terms would explode.
        self._integer_masses = self._size == most_points or random.random() < 0.3
        smallest_mass: Mass = 1 if self._integer_masses else Fraction(1, 2)
        places = [*self._generators, *((n, n) for n in self._linear_extension)]
        entries = {pair: smallest_mass * random.randrange(4) for pair in places}
        self._coupling = Matrix(self._size, entries)
        self._unit = sum(self._coupling.values())

        self._mu, self._nu = self._coupling.row_sums, self._coupling.column_sums
        if random.random() < 0.25:  # Exchanged, they are usually not dominated.
            self._mu, self._nu = self._nu, self._mu
        self._n, self._m = random.choice(self._generators or places)

    def arguments(self, parameters: Mapping[str, ModelType]) -> list[object]:
        """Draw one value for each parameter, from its name and its type."""
        return [self._value(name, kind) for name, kind in parameters.items()]

    def _value(self, name: str, kind: ModelType) -> object:
        random = self._random
        match kind.kind, kind.parts:
            case "Sequence", _ if name == "line" and not self._malformed():
                ascends = random.random() < 0.8
                return self._linear_extension if ascends else self._linear_extension[::-1]
            case "Sequence", _ if name == "successors":
                return self._order.successors
            case "int", _:
                return self._integer(name)
            case "Mass" | "Fraction", _:
                usual = {"unit": self._unit, "tolerance": 0}
                if name in usual and not self._malformed():
                    return usual[name]
                return self._any_mass()
            case "Optional", [item]:
                return random.choice([None, self._value(name, item)])
            case "tuple", items:
                return tuple(self._value("", item) for item in items)
            case "dict", _:
                return self._matrix().entries
            case "Places", _:
                return {pair: k for k, pair in enumerate(self._sequence_of_pairs())}
            case "str", _:
                return "row"  # The only strings in the core are the clauses of its findings.
            case "FiniteOrder", _:
                return self._order
            case "Measure", _:
                return self._measure(name)
            case "Matrix", _:
                return self._matrix()
            case "Masses", _:
                return random.choice([self._measure(name), self._matrix()])
            case "Callable", [_, _, _]:  # two points and the result
                return ExtendedOrder(self._order)
            case "Callable", _:
                return ExtendedMeasure(self._mu)
            case "CountableProblem", _:
                mu = ExtendedMeasure(self._measure("mu"))
                nu = ExtendedMeasure(self._measure("nu"))
                return CountableProblem(ExtendedOrder(self._order), mu, nu, self._unit)
            case "frozenset", _:
                return frozenset(self._some_points())
            case _, [item] if item == PAIR:
                return self._sequence_of_pairs()
            case _, [ModelType("int")]:
                return self._some_points()
            case _, [item]:  # One for each generating pair, as a flow has.
                return [self._value("", item) for _ in self._generators]
        raise TypeError(f"no sample has the type {kind}")

    def _malformed(self) -> bool:
        """Decide whether the value that is being drawn should be malformed."""
        return self._random.random() < _CHANCE_OF_MALFORMED

    def _integer(self, name: str) -> int:
        """Draw a point, unless the name asks for a size or a budget. Often n ≺ m holds."""
        if name in ("n", "m") and self._random.random() < 0.6:
            return self._n if name == "n" else self._m
        if name == "size":
            return self._size
        if name == "budget":
            return self._point() + 2
        return self._point()

    def _point(self) -> int:
        """Draw a point of the order. A malformed one lies just outside it."""
        if self._malformed():
            return self._size
        return self._random.randrange(self._size)

    def _some_points(self) -> list[int]:
        """Draw most of the points, in any order. A malformed list has one more, often a repeat."""
        chosen = [n for n in range(self._size) if self._random.random() < 0.8]
        self._random.shuffle(chosen)
        if self._malformed():
            chosen.append(self._point())
        return chosen

    def _any_mass(self) -> Mass:
        """Draw a small mass, which may be negative."""
        numerator = self._random.randint(-2, 4)
        denominator = 1 if self._integer_masses else self._random.randint(1, 3)
        return Fraction(numerator, denominator)

    def _measure(self, name: str) -> Measure:
        """Return ν if the name asks for it, or else μ. A malformed measure may be too short."""
        if self._malformed():
            length = self._size - self._random.randrange(2)
            return Measure(self._any_mass() for _ in range(length))
        return self._nu if name in ("nu", "wanted") else self._mu

    def _matrix(self) -> Matrix:
        """Draw the algorithm's start, the coupling or any matrix. A malformed one is too large."""
        start = {(n, n): mass for n, mass in enumerate(self._mu)}
        size = self._size + 1 if self._malformed() else self._size
        square = product(range(size), range(size))
        anything = {pair: self._any_mass() for pair in square if self._random.random() < 0.4}
        return Matrix(size, self._random.choice([start, self._coupling.entries, anything]))

    def _sequence_of_pairs(self) -> list[Pair]:
        """Draw either arbitrary pairs, or all the pairs n ≺ m in any order."""
        if self._random.random() < 0.4:
            return [(self._point(), self._point()) for _ in self._generators]
        points = self._order.points
        strict = [(n, m) for n, m in product(points, points) if self._order.less(n, m)]
        return self._random.sample(strict, len(strict))
