"""What both solvers put in place of a mass: it acts as a rational does, or it raises.

It adds, subtracts, multiplies and compares. On those, an `int` and a `Fraction` of one value agree.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn, Self

Operation = Callable[[Any, Any], Any]


class NotFollowed(TypeError):
    """The claim asked of a mass what a symbolic one cannot answer."""


def _refusal(what: str) -> Any:
    def refuse(*_: object) -> NoReturn:
        raise NotFollowed(what)

    return refuse


def _arithmetic(operation: Operation) -> Any:
    return lambda self, other: self.combined(operation, self.of(other))


def _comparison(operation: Operation) -> Any:
    return lambda self, other: self.compared(operation, self.of(other))


class Symbol(ABC):
    @classmethod
    @abstractmethod
    def constant(cls, value: Fraction) -> Self: ...

    @classmethod
    @abstractmethod
    def extreme(cls, beats: Operation, items: Sequence[Self]) -> Self:
        """The least or the greatest as one value, which splits no path."""

    @abstractmethod
    def combined(self, operation: Operation, other: Self) -> Self: ...

    @abstractmethod
    def compared(self, operation: Operation, other: Self) -> Any: ...

    @classmethod
    def of(cls, value: object) -> Self:
        if isinstance(value, cls):
            return value
        if not isinstance(value, int | Fraction):
            raise NotFollowed(f"a mass together with a {type(value).__name__}")
        return cls.constant(Fraction(value))

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    __truediv__ = __rtruediv__ = _refusal("`/` on a mass")
    __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refusal("`//` on a mass")
    __mod__ = __rmod__ = _refusal("`%` on a mass")
    __index__ = __int__ = __float__ = _refusal("a mass used as an int or a float")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refusal("the rounding of a mass")
    __repr__ = __str__ = __format__ = _refusal("a mass turned into text")
    __hash__ = _refusal("a mass in a set or as a key")

    def __pow__(self, exponent: object) -> Self:
        if type(exponent) is not int or exponent < 1:
            raise NotFollowed("`**` on a mass, but for a positive integer exponent")
        return reduce(operator.mul, [self] * exponent)

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> Self:
        return self.combined(operator.mul, self.of(-1))

    def __abs__(self) -> Self:
        return self.extreme(operator.ge, [self, -self])

    def __bool__(self) -> bool:
        return bool(self != 0)


def _merging(plain: Callable[..., Any], beats: Operation) -> Callable[..., Any]:
    def extreme(*values: Any, **options: Any) -> Any:
        if options or not values:
            return plain(*values, **options)
        items = list(values[0] if len(values) == 1 else values)
        symbol = next((item for item in items if isinstance(item, Symbol)), None)
        if symbol is None:
            return plain(items)
        return symbol.extreme(beats, [symbol.of(item) for item in items])

    return extreme


BUILTINS: dict[Callable[..., Any], Callable[..., Any]] = {
    min: _merging(min, operator.le),
    max: _merging(max, operator.ge),
    print: lambda *_, **__: None,
}
