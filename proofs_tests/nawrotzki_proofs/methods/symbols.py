"""The base class of the symbolic masses with which the solvers run a claim.

A symbolic mass behaves as a `Fraction` does, or else it raises `NotFollowed`. It never gives an
answer that a real mass would not give.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, ClassVar, NoReturn, Self

from nawrotzki_proofs.language.exactness import is_unrounded
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction, Replacements

# An operator such as `operator.add`. It is applied to the solvers' own values, which have no types.
Operation = Callable[[Any, Any], Any]


class NotFollowed(TypeError):
    """The code did something with a mass that a symbolic mass cannot do. The text says what."""


def _refused(what: str) -> Callable[..., NoReturn]:
    """Make a method that raises `NotFollowed`."""

    def refuse(*_: object) -> NoReturn:
        raise NotFollowed(what)

    return refuse


class SymbolicMass(ABC):
    """A mass whose value is not known. Each solver has a subclass."""

    # In a user's claim, a float such as 0.0 or 0.5 counts as the fraction that it equals. The
    # `ExactMass` on which the claim is replayed does the same. A plain `Fraction` would round.
    accepts_unrounded_floats: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def constant(cls, value: Fraction) -> Self:
        """Make a symbolic mass with a known value."""

    @classmethod
    @abstractmethod
    def extreme(cls, beats: Operation, masses: Sequence[Self]) -> Self:
        """Return the least mass if `beats` is ≤, or the greatest if it is ≥, on a single path."""

    @abstractmethod
    def combine(self, operation: Operation, other: Self) -> Self:
        """Add, subtract or multiply two masses."""

    @abstractmethod
    def divide(self, divisor: Self) -> Self:
        """Divide by a symbolic mass. On a path where it is 0, raise `ZeroDivisionError`."""

    @abstractmethod
    def compare(self, operation: Operation, other: Self) -> object:
        """Compare two masses. The result is a `bool`, or a formula that can act as one."""

    @classmethod
    def of(cls, value: object) -> Self:
        """Turn the other operand of an operation into a symbolic mass."""
        if isinstance(value, cls):
            return value
        if isinstance(value, float) and cls.accepts_unrounded_floats and is_unrounded(value):
            return cls.constant(Fraction(value))
        if not isinstance(value, int | Fraction):
            raise NotFollowed(f"a mass together with a {type(value).__name__}")
        return cls.constant(Fraction(value))

    def __add__(self, other: object) -> Self:
        return self.combine(operator.add, self.of(other))

    def __sub__(self, other: object) -> Self:
        return self.combine(operator.sub, self.of(other))

    def __rsub__(self, other: object) -> Self:
        return self.of(other).combine(operator.sub, self)

    def __mul__(self, other: object) -> Self:
        return self.combine(operator.mul, self.of(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> Self:
        if isinstance(divisor, int | Fraction):
            return self * (1 / Fraction(divisor))
        return self.divide(self.of(divisor))

    def __rtruediv__(self, dividend: object) -> Self:
        return self.of(dividend).divide(self)

    def __pow__(self, exponent: object) -> Self:
        if type(exponent) is not int or exponent < 1:
            raise NotFollowed("`**` on a mass, unless the exponent is a positive integer")
        return reduce(operator.mul, [self] * exponent)

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> Self:
        return self * -1

    def __abs__(self) -> Self:
        return self.extreme(operator.ge, [self, -self])

    def __lt__(self, other: object) -> object:
        return self.compare(operator.lt, self.of(other))

    def __le__(self, other: object) -> object:
        return self.compare(operator.le, self.of(other))

    def __gt__(self, other: object) -> object:
        return self.compare(operator.gt, self.of(other))

    def __ge__(self, other: object) -> object:
        return self.compare(operator.ge, self.of(other))

    def __eq__(self, other: object) -> object:  # type: ignore[override]
        return self.compare(operator.eq, self.of(other))

    def __ne__(self, other: object) -> object:  # type: ignore[override]
        return self.compare(operator.ne, self.of(other))

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __floor__(self) -> Self:
        raise NotFollowed("the rounding of a mass")

    def __ceil__(self) -> Self:
        return -(-self).__floor__()

    __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refused("`//` on a mass")
    __mod__ = __rmod__ = _refused("`%` on a mass")
    __index__ = __int__ = __float__ = _refused("a mass used as an int or a float")
    __round__ = __trunc__ = _refused("the rounding of a mass")
    __repr__ = __str__ = __format__ = _refused("a mass turned into text")
    __hash__ = _refused("a mass in a set or as a key")


def _on_one_path(builtin: AnyFunction, beats: Operation) -> AnyFunction:
    """Make a version of `min` or `max` that does not split the path for each comparison."""

    def extreme(*values: Any, **options: object) -> object:
        if options or not values:
            return builtin(*values, **options)
        items = list(values[0]) if len(values) == 1 else list(values)
        for item in items:
            if isinstance(item, SymbolicMass):
                return item.extreme(beats, [item.of(each) for each in items])
        return builtin(items)

    return extreme


def _print_nothing(*_values: object, **_options: object) -> None:
    """Replace `print`, because a symbolic mass has no text."""


# What the solvers' copies of a claim use in place of these built-in functions.
SYMBOLIC_BUILTINS: Replacements = {
    min: _on_one_path(min, operator.le),
    max: _on_one_path(max, operator.ge),
    print: _print_nothing,
}
