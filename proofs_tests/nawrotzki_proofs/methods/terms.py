"""Z3 terms that the reference's code can take for masses.

In a user's claim a comparison gives a real `bool`, with a path for each outcome. The paper's claims
get a `Truth`, which splits the path only where Python asks for its value.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Protocol, Self

import z3

from nawrotzki_contracts import Matrix, Measure
from nawrotzki_proofs.methods.symbols import Operation, Symbol


class Run(Protocol):
    memo: dict[object, Any]
    lazy: bool  # A comparison gives a `Truth`.

    def branch(self, condition: Any) -> bool: ...
    def hint(self, *valid: Any) -> None: ...


runs: list[Run] = []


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
    return z3.BoolVal(value)


class Truth:
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        return runs[-1].branch(self.expression)

    def __eq__(self, other: object) -> Any:
        return Truth(self.expression == formula(other))


def comparison(expression: Any) -> Truth | bool:
    return Truth(expression) if runs[-1].lazy else runs[-1].branch(expression)


class Term(Symbol):
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    @classmethod
    def constant(cls, value: Fraction) -> Self:
        return cls(z3.RealVal(str(value)))

    @classmethod
    def extreme(cls, beats: Operation, items: Sequence[Self]) -> Self:
        numbers = [item.expression for item in items]
        best = reduce(lambda a, b: z3.If(beats(a, b), a, b), numbers)
        runs[-1].hint(*(beats(best, x) for x in numbers))
        return cls(best)

    def combined(self, operation: Operation, other: Self) -> Self:
        return type(self)(operation(self.expression, other.expression))

    def compared(self, operation: Operation, other: Self) -> Truth | bool:
        return comparison(operation(self.expression, other.expression))


def remembered(plain: Callable[..., Any]) -> Callable[..., Any]:
    """A cache for `slack`: building terms costs more than solving."""

    def slack(nu: Measure, Lambda: Matrix, R: Any) -> Any:
        if (type(nu), type(Lambda), type(R)) != (Measure, Matrix, frozenset):
            return plain(nu, Lambda, R)
        key, memo = (id(nu), id(Lambda), R), runs[-1].memo
        if key not in memo:
            memo[key] = plain(nu, Lambda, R), nu, Lambda  # Holding them keeps the ids in use.
        return memo[key][0]

    return slack
