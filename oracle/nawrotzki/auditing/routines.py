"""A function under `nz.checked` or `nz.checked_step`, as a claim."""

import asyncio
import inspect
from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any

from icontract import ViolationError

from nawrotzki.errors import NotDominated
from nawrotzki.model.order import Order
from nawrotzki.stepping.marks import Contract, contract_of
from nawrotzki.support import usercode
from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Points
from nawrotzki_proofs.claims import routines
from nawrotzki_proofs.language.claiming import Body, CheckedRoutine, Claim
from nawrotzki_proofs.methods.symbols import NotFollowed

Function = Callable[..., Any]


@cache
def claims_of(file: str) -> list[Claim]:
    """One for each such function that the file names, and for each such method of its classes."""
    names, found = usercode.names_in(file), dict[int, Claim]()
    for name, value in names.items():
        if isinstance(value, type) and value.__module__ == names["__name__"]:
            found |= {id(claim): claim for claim in _methods(name, value)}
        elif callable(value) and (contract := contract_of(value)) and id(value) not in found:
            # The solvers follow the function as it was written, so nothing else may wrap it.
            bare = inspect.isfunction(value) and vars(value).get("__wrapped__") is contract.function
            found[id(value)] = _claim(name, contract, partial(_itself, value), followed=bare)
    return list(found.values())


def _itself(function: Function) -> Function:
    return function


def _methods(title: str, kind: type) -> Iterator[Claim]:
    def bound(name: str) -> Function:
        plain = inspect.isfunction(inspect.getattr_static(kind, name))
        method: Function = getattr(kind() if plain else kind, name)
        return method

    for name in dir(kind):
        if contract := contract_of(getattr(kind, name, None)):
            yield _claim(f"{title}.{name}", contract, partial(bound, name), followed=False)


def _claim(name: str, contract: Contract, get: Callable[[], Function], followed: bool) -> Claim:
    def on_terms(function: Function) -> Body:
        if contract.kind == "step":
            return routines.step_on_terms(partial(_bare_step, function))
        return routines.coupling_on_terms(partial(_bare_answer, function), contract.canonical)

    is_step = contract.kind == "step"
    # A step's infimum first matters on 4 points. A whole coupling has too many paths there.
    reach = (4, 5) if is_step else (3, 4)
    return Claim(
        name,
        routines.STEP if is_step else routines.COUPLING,
        (routines.step if is_step else routines.coupling)(partial(_fault, get)),
        z3=reach if followed else (0, 0),
        routine=CheckedRoutine(contract.function, on_terms),
    )


def _arguments(order: FiniteOrder, *rest: object) -> list[Any]:
    """As `nz.conform` gives them. A mass that is not stored is a `Fraction` too."""

    def given(value: object) -> object:
        if isinstance(value, Matrix):
            places = product(order.points, order.points)
            return {pair: value.entries.get(pair, Fraction(0)) for pair in places}
        return list(value) if isinstance(value, Measure) else value

    return [Order.from_pairs(order.generators, order.points), *map(given, rest)]


def _fault(get: Callable[[], Function], order: FiniteOrder, *rest: object) -> str:
    """What the contracts say, or what the function raised. A call that does not fit raises."""
    function, arguments = get(), _arguments(order, *rest)
    inspect.signature(function).bind(*arguments)
    try:
        result = function(*arguments)
        if inspect.isawaitable(result) or isinstance(result, AsyncIterator):
            asyncio.run(_finished(result))
    except NotDominated:
        pass  # The contracts have confirmed it.
    except ViolationError as error:
        return "; ".join(line.strip() for line in str(error).splitlines())
    except (Exception, SystemExit) as error:
        return f"it raised {type(error).__name__}: {error}"
    return ""


async def _finished(result: Any) -> None:
    result = await result if inspect.isawaitable(result) else result
    if isinstance(result, AsyncIterator):
        async for _ in result:
            pass


def _bare_step(function: Function, order: FiniteOrder, *rest: object) -> Matrix:
    arguments = _arguments(order, *rest)
    result = function(*arguments)
    return _matrix(order, arguments[2] if result is None else result)


def _bare_answer(function: Function, order: FiniteOrder, *rest: object) -> Matrix | Points:
    result = function(*_arguments(order, *rest))
    return frozenset(result) if isinstance(result, set | frozenset) else _matrix(order, result)


def _matrix(order: FiniteOrder, result: object) -> Matrix:
    if not isinstance(result, Mapping) or not all(type(key) is tuple for key in result):
        raise NotFollowed("a result that is no dict by pair")
    return Matrix(order.size, result)
