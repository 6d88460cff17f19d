"""`nawrotzki.checked`: Theorem 2 as conditions on each call of a user's function.

The conditions are not icontract's decorators, which skip a call that begins while another is in
progress: a nested one, a recursive one, or one in a thread that shares the context.
"""

import inspect
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar, overload

from icontract import ViolationError

from nawrotzki.engines import checking, solving
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.formats.answers import read_answer
from nawrotzki.model.order import Order
from nawrotzki.model.problem import Problem
from nawrotzki.reading.containers import is_container
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.support.text import listed, quoted
from nawrotzki_contracts import Mass

P = ParamSpec("P")
R = TypeVar("R")

_POSTCONDITIONS = {
    "nonnegative": "(3) no entry is negative",
    "total": "(3) the entries sum to 1",
    "support": "(4) mass moves only upwards",
    "row": "(5) the row sums are μ",
    "column": "(6) the column sums are ν",
    "upward-closed": "(2) the witness is upward closed",
    "gap": "(2) the witness has more μ than ν",
    "stated-gap": "(2) the stated gap is right",
    "canonical": "the coupling is the paper's",
}
_SIDES = (("mu", "μ"), ("nu", "ν"))
_RECEIVERS = ("self", "cls")
_VARIADIC = {inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD}


@overload
def checked(function: Callable[P, R], /) -> Callable[P, R]: ...
@overload
def checked(
    *, canonical: bool = False, tolerance: object = 0, normalize: bool = False
) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def checked(
    function: Any = None,
    /,
    *,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
) -> Any:
    """Put (1) before and (2) to (6) after each call of a function of an order, mu and nu.

    μ and ν are the parameters named `mu` and `nu`, or else the two that follow the order, or else
    the only two containers. A broken condition raises `icontract.ViolationError`, also under
    `python -O`. A refusal is checked whether it is returned or raised. The options are those of
    `check`; the function gets the masses as they were given.
    """
    allowed = read_tolerance(tolerance)
    again: Any = partial(checked, canonical=canonical, tolerance=tolerance, normalize=normalize)
    if function is None:
        return again
    if isinstance(function, staticmethod | classmethod):
        return type(function)(again(function.__func__))
    if isinstance(function, partial):
        for i, value in enumerate(function.args):
            if isinstance(value, Order):  # The partial's own signature would hide it.
                inner = again(partial(function.func, *function.args[:i]))
                return partial(inner, *function.args[i:], **function.keywords)
    signature = inspect.signature(function)
    kinds = [x.kind for name, x in signature.parameters.items() if name not in _RECEIVERS]
    if len(kinds) < 3 and _VARIADIC.isdisjoint(kinds):
        raise InvalidInput(f"{quoted(function)} must take an order, mu and nu, in that order.")

    @wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        problem, run = _admitted(function, call, normalize, allowed)
        return _Judge(problem, canonical, allowed).called(run)

    @wraps(function)
    async def coroutine(*args: Any, **kwargs: Any) -> Any:
        return await wrapper(*args, **kwargs)

    return coroutine if inspect.iscoroutinefunction(function) else wrapper


def _admitted(
    function: Callable[..., object], call: inspect.BoundArguments, normalize: bool, tolerance: Mass
) -> tuple[Problem, Callable[[], object]]:
    """The problem that the call poses, if it satisfies (1), and the call, ready to be made."""
    given = _by_name(call)
    order, *sides = _roles(given)
    # Reading an iterator uses it up, so the function gets a list in its place.
    lists = {id(side): list(side) for side in sides if isinstance(side, Iterator)}
    mu, nu = (lists.get(id(side), side) for side in sides)
    try:
        problem = Problem.read(order, mu, nu, normalize or bool(given.get("normalize")), tolerance)
    except InvalidInput as error:
        raise _broken("(1) μ and ν are distributions on the order", [str(error)]) from None
    args = [lists.get(id(x), x) for x in call.args]
    kwargs = {name: lists.get(id(x), x) for name, x in call.kwargs.items()}
    return problem, partial(function, *args, **kwargs)


def _by_name(call: inspect.BoundArguments) -> dict[str, Any]:
    """The arguments in the order of the parameters, with *args and **kwargs spread out."""
    given: dict[str, Any] = {}
    for name, value in call.arguments.items():
        kind = call.signature.parameters[name].kind
        if kind is inspect.Parameter.VAR_POSITIONAL:
            given |= {f"{name}[{i}]": x for i, x in enumerate(value)}
        elif kind is inspect.Parameter.VAR_KEYWORD:
            given |= {key: x for key, x in value.items() if key not in given}
        elif name not in _RECEIVERS:
            given[name] = value
    return given


def _roles(given: dict[str, Any]) -> list[Any]:
    """The order, μ and ν among the arguments."""
    if len(given) < 3:
        raise InvalidInput("A checked function must be called with an order, mu and nu.")
    names = list(given)
    orders = [name for name in ["order", *names] if isinstance(given.get(name), Order)]
    order = (orders or names)[0]
    mu, nu = (next((x for x in spellings if x in given), None) for spellings in _SIDES)
    others = [name for name in names if name != order]
    lists = [name for name in others if is_container(given[name])]
    for two in ([mu, nu], names[names.index(order) + 1 :][:2], lists, others):
        fits = two == [mu, nu] or set(two) <= set(lists) or len(lists) < 2
        if fits and len(two) == 2 and None not in two and {mu, nu} <= {*two, None}:
            two.sort(key=lambda name: (name != mu, name == nu))
            return [given[name] for name in (order, *two) if name]
    raise InvalidInput(
        f"Among the parameters {listed(names)} it is not plain which two are the masses. Name them "
        "mu and nu, or put them right after the order."
    )


@dataclass(frozen=True)
class _Judge:
    """The postconditions of one call, in whichever way its result arrives."""

    problem: Problem
    canonical: bool
    tolerance: Mass

    def called(self, run: Callable[[], object]) -> object:
        with self._refusals():
            result = run()
            if inspect.isawaitable(result):
                return self._awaited(result)
            if isinstance(result, AsyncIterator):
                return self._streamed(result)
            if isinstance(result, Iterator):
                result = list(result)
        self._require_right(result)
        return result

    async def _awaited(self, pending: Awaitable[object]) -> object:
        with self._refusals():
            result = await pending
        return self.called(lambda: result)

    async def _streamed(self, stream: AsyncIterator[object]) -> AsyncIterator[object]:
        with self._refusals():
            rows = [row async for row in stream]
        self._require_right(rows)
        for row in rows:
            yield row

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except NotDominated as refusal:
            self._require_right(refusal)
            raise

    def _require_right(self, result: object) -> None:
        try:
            with self._refusals():  # A lazy result may refuse only when it is read.
                answer = read_answer(self.problem.labels, result)
        except InvalidInput as error:
            raise _broken("the result is a coupling or a refusal", [str(error)]) from None
        judge = solving.check_canonical if self.canonical else checking.check_answer
        if found := judge(self.problem, answer, self.tolerance).violations:
            first = min((x.condition for x in found), key=list(_POSTCONDITIONS).index)
            raise _broken(
                _POSTCONDITIONS[first], [x.message for x in found if x.condition == first]
            )


def _broken(condition: str, faults: list[str]) -> ViolationError:
    return ViolationError("\n  ".join([condition, *faults[:20]]))
