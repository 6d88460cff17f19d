"""The types of points and of masses.

A mass is a `Fraction`, or an `int` that counts parts of a common `unit`: with unit 6, the mass 2
means 1/3. The mathematics only adds, subtracts and compares, so one body of code serves both.
"""

from fractions import Fraction
from typing import cast

Point = int
"""A point of a finite order: an integer from 0 up to, but not including, the order's size."""

Pair = tuple[Point, Point]
"""Two points (n, m). Where mass moves along a pair, it moves from n to m."""

Points = frozenset[Point]
"""A set of points."""

Mass = int | Fraction
"""An exact amount of probability: a fraction, or an integer that counts parts of a `unit`."""


def magnitude(mass: Mass) -> Mass:
    """Return the absolute value of a mass. Unlike `abs`, this has the type `Mass` for mypy."""
    return cast("Mass", abs(mass))
