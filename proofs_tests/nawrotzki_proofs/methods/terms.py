"""Z3 terms that the reference's code can take for masses, and for the truth values they give.

Z3's own classes would answer `bool(a == b)` by comparing syntax. These ask the current run to
branch. The stand-ins at the end avoid most branches; test_audit_encodings.py compares each with
the function that it replaces.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, Protocol

import z3

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.rebinding import Rebinding
from nawrotzki_reference import alpha


class Run(Protocol):
    memo: dict[object, Any]

    def branch(self, condition: Any) -> bool: ...
    def hint(self, *valid: Any) -> None: ...


runs: list[Run] = []


def number(value: Any) -> Any:
    if isinstance(value, Term):
        return value.expression
    if not isinstance(value, int | Fraction):
        raise TypeError(f"Z3 takes exact masses, not {type(value).__name__}")
    return z3.RealVal(str(Fraction(value)))


def formula(value: Any) -> Any:
    if isinstance(value, Truth):
        return value.expression
    if not isinstance(value, bool):
        raise TypeError(f"expected a bool, not {type(value).__name__}")
    return z3.BoolVal(value)


class Truth:
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        return runs[-1].branch(self.expression)

    def __eq__(self, other: object) -> Any:
        return Truth(self.expression == formula(other))


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[["Term", Any], "Term"]:
    return lambda self, other: Term(operation(self.expression, number(other)))


def _comparison(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda self, other: Truth(operation(self.expression, number(other)))


class Term:
    def __init__(self, expression: Any) -> None:
        self.expression = expression

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __neg__(self) -> "Term":
        return Term(-self.expression)

    def __abs__(self) -> Any:
        return _max(self, -self)

    def __bool__(self) -> bool:
        return bool(self != 0)


def _extreme(plain: Callable[..., Any], beats: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def extreme(*values: Any, **options: Any) -> Any:
        items = list(values[0] if len(values) == 1 else values)
        if options or not any(isinstance(item, Term) for item in items):
            return plain(items, **options)
        numbers = [number(item) for item in items]
        best = reduce(lambda a, b: z3.If(beats(a, b), a, b), numbers)
        runs[-1].hint(*(beats(best, x) for x in numbers))
        return Term(best)

    return extreme


_min, _max = _extreme(min, operator.le), _extreme(max, operator.ge)


def _connective(decisive: bool, join: Callable[..., Any]) -> Callable[[Iterable[Any]], Any]:
    def connective(items: Iterable[Any]) -> Any:
        undecided = []
        for item in items:
            if isinstance(item, Truth):
                undecided.append(item.expression)
            elif bool(item) is decisive:
                return decisive
        return Truth(join(undecided)) if undecided else not decisive

    return connective


_all, _any = _connective(False, z3.And), _connective(True, z3.Or)


def _implies(premise: Any, consequence: Any) -> Any:
    return Truth(z3.Implies(formula(premise), formula(consequence)))


class Subset:
    """A set in which each possible member has a condition."""

    def __init__(self, members: Mapping[Any, Any]) -> None:
        self.members = members

    @classmethod
    def of(cls, items: Iterable[Any]) -> "Subset":
        return items if isinstance(items, Subset) else cls(dict.fromkeys(items, True))

    def __le__(self, other: Iterable[Any]) -> Any:
        theirs = Subset.of(other).members
        return _all(_implies(held, theirs.get(x, False)) for x, held in self.members.items())

    def __ge__(self, other: Iterable[Any]) -> Any:
        return Subset.of(other) <= self

    def __eq__(self, other: Any) -> Any:
        return _all([self <= other, self >= other])

    def __sub__(self, other: Iterable[Any]) -> "Subset":
        removed = set(other)
        return Subset({x: held for x, held in self.members.items() if x not in removed})

    def __contains__(self, item: object) -> bool:
        return bool(self.members.get(item, False))

    def __iter__(self) -> Iterator[Any]:
        return (x for x, held in self.members.items() if held)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(_any(self.members.values()))


def _S(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> Subset:
    pairs = [(n, m) for n in order.points for m in order.points]
    return Subset({pair: ON_TERMS(alpha)(order, nu, Lambda, *pair) > 0 for pair in pairs})


def _pi_1(pairs: Iterable[Any]) -> Subset:
    members = Subset.of(pairs).members
    firsts = dict.fromkeys(n for n, _ in members)
    return Subset({n: _any(held for p, held in members.items() if p[0] == n) for n in firsts})


def _diagonal_on(plain: Callable[..., Any]) -> Callable[..., Any]:
    return lambda Lambda, points: _all(
        _implies(held, plain(Lambda, [n])) for n, held in Subset.of(points).members.items()
    )


def _slack(plain: Callable[..., Any]) -> Callable[..., Any]:
    """Only a cache: building terms costs more than solving."""

    def slack(nu: Measure, Lambda: Matrix, R: Iterable[int]) -> Any:
        key, memo = (id(nu), id(Lambda), frozenset(R)), runs[-1].memo
        if key not in memo:
            memo[key] = plain(nu, Lambda, key[2]), nu, Lambda  # Holding them keeps the ids in use.
        return memo[key][0]

    return slack


ON_TERMS = Rebinding(
    builtins={"min": _min, "max": _max, "all": _all, "any": _any},
    wrappers={
        "S": lambda _: _S,
        "pi_1": lambda _: _pi_1,
        "diagonal_on": _diagonal_on,
        "slack": _slack,
    },
)
