"""What the readers hand over. It has been read, and not yet judged. Points are their numbers."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from nawrotzki.reading.labels import Labels
from nawrotzki.reading.values import NumPyArray
from nawrotzki_contracts import Mass, Matrix, Measure, Pair, Points

# For each coordinate, the rank of each point's value among the values of that coordinate.
Ranks = list[list[int]]

TermName = Literal["excess", "deficit", "infimum"]
TERM_NAMES: tuple[TermName, ...] = ("excess", "deficit", "infimum")


@dataclass(frozen=True)
class GivenOrder:
    """The points of an order, with either its generating pairs or its points' coordinates."""

    labels: Labels
    pairs: "list[Pair] | NumPyArray | None" = None
    ranks: Ranks | None = None


@dataclass(frozen=True)
class GivenDistributions:
    """The distributions μ and ν. The mass of the point n under μ is mu[n] / unit."""

    mu: Measure
    nu: Measure
    unit: int
    rounding: Fraction = Fraction(0)  # A gap below this may come from the user's floats.
    balance: "NumPyArray | None" = None  # mu − nu, if they came as arrays and 64 bits hold it


@dataclass(frozen=True)
class GivenRelation:
    """The input of `lift`: pairs of a left and a right number, and an unread mass per label."""

    left: Labels
    right: Labels
    pairs: list[Pair]
    mu: list[object]
    nu: list[object]


@dataclass(frozen=True)
class StepDetails:
    """What one step of a trace claims besides its pair and its α. None is no claim."""

    terms: dict[TermName, Mass]
    binding: frozenset[TermName] | None
    minimiser: Points | None
    left_S: frozenset[Pair] | None


@dataclass(frozen=True)
class GivenRun:
    """A logged run. Step i moves masses[i] / unit along pairs[i]. A trace also has details[i]."""

    pairs: list[Pair]
    masses: list[int]
    unit: int
    details: dict[int, StepDetails] = field(default_factory=dict)


@dataclass(frozen=True)
class GivenMatrix:
    """A matrix in which the mass from n to m is matrix[n, m] / unit.

    `run` holds the steps that are said to lead to it, if the answer came with any.
    """

    matrix: Matrix
    unit: int
    run: GivenRun | None = None


@dataclass(frozen=True)
class GivenRefusal:
    """A set that is said to forbid a coupling, with whatever else the answer states."""

    upset: Points
    gap: Mass | None = None
    mu_mass: Mass | None = None
    nu_mass: Mass | None = None
    run: GivenRun | None = None


Answer = GivenMatrix | GivenRefusal
