"""Z3 terms that the reference's code can take for masses.

In a user's claim a comparison gives a real `bool`, with a path for each outcome. The paper's claims
get a `Truth`, which splits the path only where Python asks for its value.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Protocol, Self

import z3

from nawrotzki_proofs.methods.symbols import Operation, Symbol


class Run(Protocol):
    lazy: bool  # A comparison gives a `Truth`.

    def branch(self, condition: Any) -> bool: ...
    def hint(self, *valid: Any) -> None: ...


runs: list[Run] = []


_BUILT: dict[tuple[object, ...], tuple[Any, object]] = {}
_MOST_BUILT = 2**16


def built(maker: Callable[..., Any], *parts: Any) -> Any:
    """`maker(*parts)`, kept: building a term is slow, and each path builds much the same ones."""
    key = (maker, *[part if type(part) is str else id(part) for part in parts])
    if key not in _BUILT:
        if len(_BUILT) >= _MOST_BUILT:
            _BUILT.clear()
        _BUILT[key] = maker(*parts), parts  # Holding them keeps the ids in use.
    return _BUILT[key][0]


def error_in(run: Run, work: Callable[[], None]) -> Exception | None:
    """Do the work with `run` deciding each branch."""
    runs.append(run)
    try:
        work()
    except Exception as error:
        return error
    finally:
        runs.pop()
    return None


def formula(value: Any) -> Any:
    if isinstance(value, Truth):
        return value.expression
    if not isinstance(value, bool):
        raise TypeError(f"a hypothesis or conclusion must be a bool, not {type(value).__name__}")
    return built(z3.BoolVal, value)


class Truth:
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        return runs[-1].branch(self.expression)

    def __eq__(self, other: object) -> Any:
        return Truth(built(operator.eq, self.expression, formula(other)))


def comparison(expression: Any) -> Truth | bool:
    return Truth(expression) if runs[-1].lazy else runs[-1].branch(expression)


class Term(Symbol):
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    @classmethod
    def constant(cls, value: Fraction) -> Self:
        return cls(built(z3.RealVal, str(value)))

    @classmethod
    def extreme(cls, beats: Operation, items: Sequence[Self]) -> Self:
        numbers = [item.expression for item in items]
        best = reduce(lambda a, b: built(z3.If, built(beats, a, b), a, b), numbers)
        runs[-1].hint(*(built(beats, best, x) for x in numbers))
        return cls(best)

    def combined(self, operation: Operation, other: Self) -> Self:
        return type(self)(built(operation, self.expression, other.expression))

    def compared(self, operation: Operation, other: Self) -> Truth | bool:
        return comparison(built(operation, self.expression, other.expression))
