"""Search a function's contract with CrossHair, for all integer masses.

This does what `crosshair check` does, through the same public interface: it hands CrossHair a small
function with a postcondition, and reads CrossHair's verdict. It shares no symbolic code with the Z3
search, so a fault in either cannot hide in both.

The function that CrossHair analyses evaluates the reference's conditions itself. CrossHair must not
enforce them, because it drops every path on which the contract of a called function fails.
"""

import sys
from collections.abc import Collection, Iterator, Mapping, Set
from fractions import Fraction
from typing import Literal, Self

from crosshair import NoTracing, ResumedTracing, realize
from crosshair.core_and_libs import (
    AnalysisKind,
    MessageType,
    analyze_function,
    proxy_for_type,
    run_checkables,
)
from crosshair.options import AnalysisOptionSet

from nawrotzki_contracts import Matrix, Pair
from nawrotzki_proofs.contract_search import arguments
from nawrotzki_proofs.contract_search.arguments import Unknown
from nawrotzki_proofs.contract_search.evidence import SearchIncomplete, SearchOutcome, SuspectedCall
from nawrotzki_proofs.contract_search.functions import DecoratedFunction
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithPreconditions, check_call
from nawrotzki_reference.enforce import ensure, switch_on

switch_on()  # Importing CrossHair has switched icontract off.

_Operator = Literal["+", "-", "*", "<", "<=", "=="]


class CrossHairContractSearch:
    """Searches one function, on one template at a time."""

    fractions = arguments.SAMPLE_FRACTIONS

    def __init__(self, function: DecoratedFunction) -> None:
        self._function = function
        self._types = arguments.signature_of(function)
        self._copies = WithPreconditions({Matrix: _LazySupportMatrix})

    def search(
        self, template: Arguments, ignored: Collection[int], seconds: float
    ) -> SearchOutcome:
        """Have CrossHair follow every path, or stop at the first on which a condition fails."""
        function = self._function
        suspects: list[SuspectedCall] = []
        returned = 0

        @ensure(lambda result: result)
        def keeps_its_contract() -> bool:
            nonlocal returned
            with NoTracing():
                _results.clear()
                integers: dict[str, int] = {}

                def new_mass(unknown: Unknown) -> _TracedMass:
                    integers[unknown.name] = proxy_for_type(int, unknown.name)
                    return _TracedMass(integers[unknown.name])

                symbolic = arguments.fill(template, new_mass, _LazySupportMatrix)
                if not all(arguments.type_promises(self._types, symbolic)):
                    return True
                outcome = check_call(self._copies, function.decorated, symbolic, ignored)
                broken = function.broken_by(outcome)
                if broken is not None:
                    values = {name: realize(integer) for name, integer in integers.items()}
                    numbers = arguments.fill_with_numbers(template, values)
                    suspects.append(SuspectedCall(numbers, broken, outcome.error))
                    return False
                if outcome.returned:
                    returned += 1
                return True

        options = AnalysisOptionSet(
            analysis_kind=[AnalysisKind.icontract],
            per_condition_timeout=seconds,
            per_path_timeout=seconds,
            max_uninteresting_iterations=sys.maxsize,
        )
        messages = run_checkables(analyze_function(keeps_its_contract, options))
        if suspects:
            return SearchOutcome(returned, suspects[0])
        if [message.state for message in messages] != [MessageType.CONFIRMED]:
            verdict = " ".join(message.message for message in messages).rstrip(".")
            raise SearchIncomplete(f'CrossHair did not cover every path, and said "{verdict}"')
        return SearchOutcome(returned)


# The results on the current path. Each entry holds its operands, so that their ids stay in use.
_results: dict[tuple[_Operator, int, int], tuple[int, int, int]] = {}


def _traced(first: int, operator: _Operator, second: int) -> int:
    """Apply an operator to two of CrossHair's integers. A comparison gives a plain 1 or 0.

    The conditions of one function repeat much of each other's work, so each result is kept until
    the path ends.
    """
    key = operator, id(first), id(second)
    if key not in _results:
        _results[key] = _apply(first, operator, second), first, second
    return _results[key][0]


def _apply(first: int, operator: _Operator, second: int) -> int:
    # CrossHair's integers compute only while it traces. It looks for a contract on each function
    # that is called meanwhile, so writing the operators out is four times quicker than passing one.
    with ResumedTracing():
        match operator:
            case "+":
                return first + second
            case "-":
                return first - second
            case "*":
                return first * second
            case "<":
                return 1 if first < second else 0
            case "<=":
                return 1 if first <= second else 0
            case "==":
                return 1 if first == second else 0


class _TracedMass:
    """One of CrossHair's integers, over a known positive denominator.

    Tracing every instruction makes the reference many times slower. So the reference runs untraced,
    and this class switches the tracing on for each operation on a mass.
    """

    def __init__(self, numerator: int, denominator: int = 1) -> None:
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def _of(cls, value: object) -> Self:
        if isinstance(value, cls):
            return value
        if isinstance(value, int | Fraction):
            return cls(value.numerator, value.denominator)
        raise TypeError(f"a mass together with a {type(value).__name__}")

    def _over_one_denominator(self, other: Self) -> tuple[int, int, int]:
        """Return the two numerators over a common denominator, and then that denominator."""
        if self.denominator == other.denominator:
            return self.numerator, other.numerator, self.denominator
        mine = _traced(self.numerator, "*", other.denominator)
        theirs = _traced(other.numerator, "*", self.denominator)
        return mine, theirs, self.denominator * other.denominator

    def _add_or_subtract(self, operator: _Operator, other: object) -> Self:
        if type(other) is int and other == 0:
            return self  # Every `sum` adds a 0, and tracing that would be wasted.
        mine, theirs, denominator = self._over_one_denominator(self._of(other))
        return type(self)(_traced(mine, operator, theirs), denominator)

    def _compare(self, operator: _Operator, other: object) -> bool:
        mine, theirs, _ = self._over_one_denominator(self._of(other))
        return bool(_traced(mine, operator, theirs))

    def __add__(self, other: object) -> Self:
        return self._add_or_subtract("+", other)

    def __sub__(self, other: object) -> Self:
        return self._add_or_subtract("-", other)

    def __rsub__(self, other: object) -> Self:
        return self._of(other) - self

    def __mul__(self, other: object) -> Self:
        factor = self._of(other)
        numerator = _traced(self.numerator, "*", factor.numerator)
        return type(self)(numerator, self.denominator * factor.denominator)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> Self:
        if not isinstance(divisor, int | Fraction):
            raise TypeError("a division by a mass")
        return self * (1 / Fraction(divisor))

    def __pow__(self, exponent: int) -> Self:
        if type(exponent) is not int or exponent < 1:
            raise TypeError("`**` on a mass, unless the exponent is a positive integer")
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __neg__(self) -> Self:
        return self * -1

    def __abs__(self) -> Self:
        with ResumedTracing():
            numerator = abs(self.numerator)
        return type(self)(numerator, self.denominator)

    def __lt__(self, other: object) -> bool:
        return self._compare("<", other)

    def __le__(self, other: object) -> bool:
        return self._compare("<=", other)

    def __gt__(self, other: object) -> bool:
        return self._of(other) < self

    def __ge__(self, other: object) -> bool:
        return self._of(other) <= self

    def __eq__(self, other: object) -> bool:
        return self._compare("==", other)

    def __bool__(self) -> bool:
        return self != 0


class _LazySupport(Set[Pair]):
    """The places of a matrix's nonzero entries. An entry is compared with 0 only if that matters.

    Comparing all nine entries of a matrix on three points would multiply the paths by 512.
    """

    def __init__(self, entries: Mapping[Pair, object]) -> None:
        self._entries = entries

    def __contains__(self, pair: object) -> bool:
        return pair in self._entries and self._entries[pair] != 0  # type: ignore[index]

    def __iter__(self) -> Iterator[Pair]:
        return (pair for pair in self._entries if pair in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __or__(self, other: Set[Pair]) -> "_LazySupport":  # type: ignore[override]
        return _LazySupport({**self._entries, **dict.fromkeys(other, 1)})

    def __le__(self, other: Set[object]) -> bool:
        # A place that holds the very same mass in both matrices is in both supports or in neither.
        theirs = other._entries if isinstance(other, _LazySupport) else {}
        changed = [pair for pair, mass in self._entries.items() if theirs.get(pair) is not mass]
        return all(pair in other or pair not in self for pair in changed)

    def __getattr__(self, name: str) -> object:
        """Offer the named methods of a `frozenset`, such as `issubset`."""
        return getattr(frozenset(self), name)

    @classmethod
    def _from_iterable(cls, pairs: Iterator[Pair]) -> frozenset[Pair]:  # type: ignore[override]
        """Tell the operators that are inherited from `Set` how to build their result."""
        return frozenset(pairs)


class _LazySupportMatrix(Matrix):
    @property
    def support(self) -> _LazySupport:  # type: ignore[override]
        return _LazySupport(self.entries)
