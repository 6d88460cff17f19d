"""The masses that a user's claim gets in plain Python, which stay exact when they are divided.

A `Fraction` alone is not enough. An empty sum, or an entry that a matrix does not store, is the
`int` 0. Dividing that gives the float 0.0, and a `Fraction` plus 0.0 is a rounded float.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

_open_logs: list[list[str]] = []


@contextmanager
def rounding_log() -> Iterator[list[str]]:
    """Collect a description of each rounded float that is reported while the block runs."""
    _open_logs.append([])
    try:
        yield _open_logs[-1]
    finally:
        _open_logs.pop()


def report_rounding(description: str) -> None:
    """Add a rounded float to the open `rounding_log`, if there is one."""
    if _open_logs:
        _open_logs[-1].append(description)


def is_unrounded(number: float) -> bool:
    """Whether a float has so few binary digits that it was meant exactly, like 0.0 or 1.5."""
    return math.isfinite(number) and abs(number) < 2**30 and (number * 2**20).is_integer()


def _kept_exact(operation: Callable[..., Any]) -> Any:
    """Turn an arithmetic method of `Fraction` into the same method of `ExactMass`."""

    def method(mass: "ExactMass", *others: object) -> object:
        if others and isinstance(others[0], float) and is_unrounded(others[0]):
            others = (Fraction(others[0]),)
        result = operation(mass, *others)
        if type(result) is Fraction:
            # The result is a new object. Calling the constructor would double the cost of a sum.
            result.__class__ = ExactMass
        return result

    return method


class ExactMass(Fraction):
    """A `Fraction` that takes floats like 0.0 exactly, and reports it if it becomes a float."""

    __slots__ = ()

    __add__ = _kept_exact(Fraction.__add__)
    __radd__ = _kept_exact(Fraction.__radd__)
    __sub__ = _kept_exact(Fraction.__sub__)
    __rsub__ = _kept_exact(Fraction.__rsub__)
    __mul__ = _kept_exact(Fraction.__mul__)
    __rmul__ = _kept_exact(Fraction.__rmul__)
    __truediv__ = _kept_exact(Fraction.__truediv__)
    __rtruediv__ = _kept_exact(Fraction.__rtruediv__)
    __pow__ = _kept_exact(Fraction.__pow__)
    __neg__ = _kept_exact(Fraction.__neg__)
    __pos__ = _kept_exact(Fraction.__pos__)
    __abs__ = _kept_exact(Fraction.__abs__)

    def __float__(self) -> float:
        report_rounding("a mass was turned into a float")
        return self.numerator / self.denominator

    def __repr__(self) -> str:
        return f"Fraction({self.numerator}, {self.denominator})"
