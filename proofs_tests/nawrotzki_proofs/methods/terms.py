"""Z3 terms that Python code can use as masses and as truth values.

Code runs on them along one path at a time. When the code needs to know whether a comparison is
true, the current path chooses an answer, and the other answer gets a path of its own.

In a user's claim each comparison gives a real `bool` at once. In our own code it gives a `Formula`,
which splits the path only if Python asks for its value. That makes far fewer paths.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Protocol, Self

import z3

from nawrotzki_proofs.methods.symbols import Operation, SymbolicMass


class SolverPath(Protocol):
    """One way through the code, which a solver is following."""

    defers_comparisons: bool  # A comparison gives a `Formula`, and not a `bool`.

    def branch(self, condition: z3.BoolRef) -> bool:
        """Choose a truth value that the condition can have on this path."""

    def add_facts(self, *facts: z3.BoolRef) -> None:
        """Record that these formulas are true on this path."""


_active_paths: list[SolverPath] = []  # One search may start another, so this is a stack.


def current_path() -> SolverPath:
    return _active_paths[-1]


@contextmanager
def following(path: SolverPath) -> Iterator[None]:
    """Let the path decide every comparison of symbolic masses inside the block."""
    _active_paths.append(path)
    try:
        yield
    finally:
        _active_paths.pop()


@contextmanager
def deferring_comparisons(defers: bool) -> Iterator[None]:
    """Set whether comparisons give a `Formula`, on the current path and inside the block."""
    path = current_path()
    before = path.defers_comparisons
    path.defers_comparisons = defers
    try:
        yield
    finally:
        path.defers_comparisons = before


# Each entry holds its operands too, so that the ids in its key stay in use.
_TERMS: dict[tuple[object, ...], tuple[z3.ExprRef, object]] = {}
_MOST_TERMS = 2**16


def term(constructor: Callable[..., z3.ExprRef], *operands: object) -> z3.ExprRef:
    """Return `constructor(*operands)`, from a cache if it was built before.

    Building a Z3 term is slow, and every path builds much the same terms.
    """
    key = (constructor, *[each if type(each) is str else id(each) for each in operands])
    if key not in _TERMS:
        if len(_TERMS) >= _MOST_TERMS:
            _TERMS.clear()
        _TERMS[key] = constructor(*operands), operands
    return _TERMS[key][0]


class Formula:
    """A truth value that is not decided yet."""

    def __init__(self, expression: z3.BoolRef) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        return current_path().branch(self.expression)

    def __eq__(self, other: object) -> "Formula":  # type: ignore[override]
        return Formula(term(operator.eq, self.expression, as_expression(other)))


Truth = Formula | bool


def as_expression(truth: object) -> z3.BoolRef:
    """Turn a `Formula` or a `bool` into a Z3 expression."""
    if isinstance(truth, Formula):
        return truth.expression
    if not isinstance(truth, bool):
        raise TypeError(f"a hypothesis or conclusion must be a bool, not {type(truth).__name__}")
    return term(z3.BoolVal, truth)


def comparison_result(expression: z3.BoolRef) -> Truth:
    """Return what a comparison of masses gives on the current path."""
    path = current_path()
    if path.defers_comparisons:
        return Formula(expression)
    return path.branch(expression)


class Z3Mass(SymbolicMass):
    """A mass that may be any real number."""

    def __init__(self, expression: z3.ArithRef) -> None:
        self.expression = expression

    @classmethod
    def variable(cls, name: str) -> Self:
        return cls(term(z3.Real, name))

    @classmethod
    def constant(cls, value: Fraction) -> Self:
        return cls(term(z3.RealVal, str(value)))

    @classmethod
    def extreme(cls, beats: Operation, masses: Sequence[Self]) -> Self:
        best, *others = expressions = [mass.expression for mass in masses]
        for other in others:
            best = term(z3.If, term(beats, best, other), best, other)
        # These facts follow from the term, but Z3 is much faster when it is told them.
        current_path().add_facts(*(term(beats, best, each) for each in expressions))
        return cls(best)

    def combine(self, operation: Operation, other: Self) -> Self:
        return type(self)(term(operation, self.expression, other.expression))

    def divide(self, divisor: Self) -> Self:
        # Z3 gives x / 0 an arbitrary value, so the path must first rule that case out.
        if not divisor:
            raise ZeroDivisionError("a mass is divided by 0")
        return self.combine(operator.truediv, divisor)

    def compare(self, operation: Operation, other: Self) -> Truth:
        return comparison_result(term(operation, self.expression, other.expression))

    def __floor__(self) -> Self:
        return type(self)(term(z3.ToReal, term(z3.ToInt, self.expression)))
