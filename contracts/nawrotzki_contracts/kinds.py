"""Points and masses.

A mass is a `Fraction`, or an `int` that counts parts of a common `unit`: with unit 6, the mass 2
means 1/3. The mathematics only adds, subtracts and compares, so one body of code serves both.
"""

from fractions import Fraction
from typing import cast

Point = int  # below the size of the order beside it
Pair = tuple[Point, Point]
Points = frozenset[Point]
Mass = int | Fraction


def magnitude(mass: Mass) -> Mass:
    """`abs`, with the type that mypy cannot infer for a union."""
    return cast("Mass", abs(mass))
