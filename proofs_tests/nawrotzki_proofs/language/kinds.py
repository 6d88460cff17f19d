"""The kinds of parameter that a claim can have, and the range of each.

To add a kind, write one subclass of `Range` here, and enter it in `Kind` and `KINDS`. All three
searches then cover it. To use it in Coq goals too, give it a row in `coq/translator/goals.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING, Literal

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Pair, Points
from nawrotzki_proofs.language.values import Kernel, Map, SingleMass, Value
from nawrotzki_proofs.orders import all_pairs, subsets

if TYPE_CHECKING:  # Importing Hypothesis is slow, and every command imports this module.
    from nawrotzki_proofs.language.sampling import Sampler

# Every case has one order and one unit, so those two kinds need no `Range`.
Kind = Literal[
    "order",
    "unit",
    "mass",
    "measure",
    "matrix",
    "kernel",
    "point",
    "pair",
    "points",
    "pairs",
    "map",
    "positive",
    "natural",
]
Parameters = Mapping[str, Kind]  # the kind of each parameter of a claim, by its name

# Gives the mass at a place, which is () for a single mass, (n,) in a measure or (n, m) in a matrix.
MassAt = Callable[..., Mass]

LARGEST_INTEGER = 4  # The solvers try each integer parameter up to this value.


class Range(ABC):
    """What one kind of parameter ranges over, for the solvers and for Hypothesis."""

    spelling = ""  # how a user writes the annotation
    annotations: tuple[object, ...] = ()  # the values of the annotations that mean this kind
    usual_names: tuple[str, ...] = ()  # the names that mean this kind without an annotation
    in_scope = ""  # what the scope of a proof says after the parameter's name, if anything

    # The most points that a claim with such a parameter gets by default, quick and deep.
    crosshair_points = (3, 4)
    z3_points = (4, 5)

    def choices(self, order: FiniteOrder) -> Sequence[Value] | None:
        """List the values that a solver tries one by one. Return None if they are not listed."""
        return None

    def fill(self, order: FiniteOrder, places: Sequence[Pair], mass_at: MassAt) -> Value | None:
        """Build the value from symbolic masses. Return None if it holds no masses.

        `places` are the entries that the value must store, if it is a matrix.
        """
        return None

    def conditions(self, value: Value, unit: Mass) -> Iterator[bool]:
        """Yield the conditions under which a value from `fill` lies in the range."""
        return iter(())

    def just_outside(self, order: FiniteOrder) -> Value | None:
        """Give a value that is made of integers but is out of range, or None if there is none."""
        return None

    @abstractmethod
    def draw_typical(self, sampler: "Sampler") -> Value:
        """Draw a value that is likely to meet the hypotheses that claims usually have."""

    def draw_any(self, sampler: "Sampler") -> Value:
        """Draw a value from the whole range."""
        return self.draw_typical(sampler)


class MassRange(Range):
    spelling = "Mass"
    annotations = (Mass,)

    def fill(self, order: FiniteOrder, places: Sequence[Pair], mass_at: MassAt) -> Value:
        return SingleMass(mass_at())

    def draw_typical(self, sampler: "Sampler") -> Value:
        return SingleMass(sampler.integer(0, sampler.unit))

    def draw_any(self, sampler: "Sampler") -> Value:
        return SingleMass(sampler.any_masses(1)[0])


class MeasureRange(Range):
    spelling = "Measure"
    annotations = (Measure,)
    usual_names = ("mu", "nu", "nu2")

    def fill(self, order: FiniteOrder, places: Sequence[Pair], mass_at: MassAt) -> Value:
        return Measure([mass_at(n) for n in order.points])

    def draw_typical(self, sampler: "Sampler") -> Value:
        return Measure(sampler.parts(sampler.unit, sampler.order.size))

    def draw_any(self, sampler: "Sampler") -> Value:
        return Measure(sampler.any_masses(sampler.order.size))


class MatrixRange(Range):
    spelling = "Matrix"
    annotations = (Matrix,)
    usual_names = ("Lambda", "Lambda2", "Lambda3", "rival")

    def fill(self, order: FiniteOrder, places: Sequence[Pair], mass_at: MassAt) -> Value:
        return Matrix(order.size, {(n, m): mass_at(n, m) for n, m in places})

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.coupling

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.any_matrix()


class KernelRange(Range):
    spelling = "Kernel"
    annotations = (Kernel,)
    in_scope = "as every kernel"

    # A claim about a kernel multiplies masses, which is much harder for a solver than adding them.
    crosshair_points = (0, 0)
    z3_points = (2, 3)

    def fill(self, order: FiniteOrder, places: Sequence[Pair], mass_at: MassAt) -> Value:
        return Kernel(order.size, {(n, m): mass_at(n, m) for n, m in places})

    def conditions(self, value: Value, unit: Mass) -> Iterator[bool]:
        assert isinstance(value, Kernel)
        for entry in value.values():
            yield entry >= 0
        for row_sum in value.row_sums:
            yield row_sum == unit

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.any_kernel() if sampler.one_in(4) else sampler.monotone_kernel()

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.any_kernel()


class PointRange(Range):
    spelling = "Point"  # At run time this is `int`, so `parameters` looks at how it is spelled.
    usual_names = ("n", "m", "N")

    def choices(self, order: FiniteOrder) -> Sequence[Value]:
        return order.points

    def just_outside(self, order: FiniteOrder) -> Value:
        return order.size

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.point()


class PairRange(Range):
    spelling = "Pair"
    annotations = (Pair,)

    def choices(self, order: FiniteOrder) -> Sequence[Value]:
        return all_pairs(order)

    def just_outside(self, order: FiniteOrder) -> Value:
        return order.size, order.size

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.step()

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.pair()


class SetRange(Range):
    spelling = "Points"
    annotations = (Points,)
    usual_names = ("R1", "R2", "L")

    def choices(self, order: FiniteOrder) -> Sequence[Value]:
        return subsets(order)

    def just_outside(self, order: FiniteOrder) -> Value:
        return frozenset({order.size})

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.one_of(sampler.order.upsets)

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.any_set()


class SequenceRange(Range):
    """Sequences are too many to list them all, so `forms` chooses those that a solver tries."""

    spelling = "Sequence[Pair]"
    annotations = (Sequence[Pair], list[Pair], tuple[Pair, ...])
    usual_names = ("pairs",)

    def just_outside(self, order: FiniteOrder) -> Value:
        return [(order.size, order.size)]

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.covering_sequence(sampler.order)

    def draw_any(self, sampler: "Sampler") -> Value:
        pairs = [sampler.pair() for _ in range(sampler.integer(0, 4 * sampler.order.size))]
        return tuple(pairs) if sampler.one_in(2) else pairs


class MapRange(Range):
    spelling = "Map"
    annotations = (Map,)
    in_scope = "as every map"

    # An order of 4 points has 256 maps, and each is a search of its own.
    crosshair_points = (2, 3)
    z3_points = (3, 4)

    def choices(self, order: FiniteOrder) -> Sequence[Value]:
        return [Map(images) for images in product(order.points, repeat=order.size)]

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.any_map() if sampler.one_in(4) else sampler.monotone_map()

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.any_map()


class NaturalRange(Range):
    spelling = "int"
    annotations: tuple[object, ...] = (int,)
    in_scope = f"from 0 to {LARGEST_INTEGER}"
    least = 0

    def choices(self, order: FiniteOrder) -> Sequence[Value]:
        return range(self.least, LARGEST_INTEGER + 1)

    def draw_typical(self, sampler: "Sampler") -> Value:
        return sampler.integer(self.least, sampler.one_of([3, 9]))

    def draw_any(self, sampler: "Sampler") -> Value:
        return sampler.integer(self.least, 1000)


class PositiveRange(NaturalRange):
    """The range of the paper's k, which starts at 1."""

    spelling = ""
    annotations = ()
    usual_names = ("k",)
    in_scope = f"from 1 to {LARGEST_INTEGER}"
    least = 1

    def just_outside(self, order: FiniteOrder) -> Value:
        return 0


KINDS: Mapping[Kind, Range] = {
    "mass": MassRange(),
    "measure": MeasureRange(),
    "matrix": MatrixRange(),
    "kernel": KernelRange(),
    "point": PointRange(),
    "pair": PairRange(),
    "points": SetRange(),
    "pairs": SequenceRange(),
    "map": MapRange(),
    "positive": PositiveRange(),
    "natural": NaturalRange(),
}

# The kind of each name that needs no annotation.
KIND_BY_NAME: Parameters = {
    "order": "order",
    "unit": "unit",
    **{name: kind for kind, values in KINDS.items() for name in values.usual_names},
}


def names_of_kind(parameters: Parameters, *kinds: Kind) -> list[str]:
    """List the parameters that have one of these kinds, in the order of the signature."""
    return [name for name, kind in parameters.items() if kind in kinds]


def ranges_of(parameters: Parameters) -> dict[str, Range]:
    """Give the range of each parameter other than the order and the unit."""
    return {name: KINDS[kind] for name, kind in parameters.items() if kind in KINDS}
