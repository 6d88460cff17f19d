"""Put a contract around each call of a user's function, however it is made.

These are not icontract's decorators, which skip a call that begins while another is in progress: a
nested one, a recursive one, or one in a thread that shares the context.
"""

import inspect
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.model.order import Order
from nawrotzki.reading.containers import is_container
from nawrotzki.stepping.marks import MARK, Contract
from nawrotzki.support.text import listed, quoted

# From the arguments in their roles, and all by name: checks the preconditions, and gives the
# function that checks the result.
Admit = Callable[[list[Any], dict[str, Any]], Callable[[object], None]]

_ROLES = {"coupling": ("mu", "nu"), "step": ("nu", "matrix", "n", "m")}
_SPELLINGS = {"mu": ("mu", "μ"), "nu": ("nu", "ν"), "matrix": ("matrix", "Lambda", "Λ")}
_RECEIVERS = ("self", "cls")
_VARIADIC = {inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD}


def wrapped(function: Any, contract: Contract, admit: Admit) -> Any:
    if isinstance(function, staticmethod | classmethod):
        return type(function)(wrapped(function.__func__, contract, admit))
    if isinstance(function, partial):
        for i, value in enumerate(function.args):
            if isinstance(value, Order):  # The partial's own signature would hide it.
                inner = wrapped(partial(function.func, *function.args[:i]), contract, admit)
                return partial(inner, *function.args[i:], **function.keywords)
    signature, roles = inspect.signature(function), _ROLES[contract.kind]
    kinds = [x.kind for name, x in signature.parameters.items() if name not in _RECEIVERS]
    if len(kinds) <= len(roles) and _VARIADIC.isdisjoint(kinds):
        raise InvalidInput(f"{quoted(function)} must take {_wanted(roles)}, in that order.")

    @wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        given = _by_name(call)
        found = [given[name] for name in _parameters(given, roles)]
        # Reading an iterator uses it up, so the function gets a list in its place.
        lists = {id(x): list(x) for x in found if isinstance(x, Iterator)}
        verify = admit([lists.get(id(x), x) for x in found], given)
        positional = [lists.get(id(x), x) for x in call.args]
        keywords = {name: lists.get(id(x), x) for name, x in call.kwargs.items()}
        return _Result(verify).of(partial(function, *positional, **keywords))

    @wraps(function)
    async def coroutine(*args: Any, **kwargs: Any) -> Any:
        return await wrapper(*args, **kwargs)

    outer = coroutine if inspect.iscoroutinefunction(function) else wrapper
    setattr(outer, MARK, contract._replace(function=function))
    return outer


def _wanted(roles: tuple[str, ...]) -> str:
    return f"an order, {', '.join(roles[:-1])} and {roles[-1]}"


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


def _parameters(given: dict[str, Any], roles: tuple[str, ...]) -> list[str]:
    """The names of the order, of the two containers, and for a step of the two points."""
    if len(given) <= len(roles):
        raise InvalidInput(f"A checked function must be called with {_wanted(roles)}.")
    orders = [name for name in ["order", *given] if isinstance(given.get(name), Order)]
    found = (orders or list(given))[:1]
    found += _two(given, found, roles[:2], True)
    return found + _two(given, found, roles[2:], False) if roles[2:] else found


def _two(given: dict[str, Any], taken: list[str], roles: tuple[str, ...], lists: bool) -> list[str]:
    """By their names, or else the two that come next, or else the only two that could be meant."""
    free = [name for name in given if name not in taken]
    named = [next((x for x in _SPELLINGS.get(role, [role]) if x in free), "") for role in roles]
    if all(named):
        return named
    fit = [name for name in free if is_container(given[name])] if lists else free
    last = max(map(list(given).index, taken))
    for two in (list(given)[last + 1 : last + 3], fit, free):
        if len(two) == 2 and (set(two) <= set(fit) or len(fit) < 2):
            turned = lists and (two[0] == named[1] or two[1] == named[0])
            return two[::-1] if turned else two
    raise InvalidInput(
        f"Among the parameters {listed(list(given))} it is not plain which two are {roles[0]} and "
        f"{roles[1]}. Give them those names, or take the order first and them in their turn."
    )


@dataclass(frozen=True)
class _Result:
    """The result of one call, verified in whichever way it arrives."""

    verify: Callable[[object], None]

    def of(self, run: Callable[[], object]) -> object:
        with self._refusals():
            result = run()
            if inspect.isawaitable(result):
                return self._awaited(result)
            if isinstance(result, AsyncIterator):
                return self._streamed(result)
            if isinstance(result, Iterator):
                result = list(result)
            self.verify(result)  # A lazy result may refuse only when it is read.
        return result

    async def _awaited(self, pending: Awaitable[object]) -> object:
        with self._refusals():
            result = await pending
        return self.of(lambda: result)

    async def _streamed(self, stream: AsyncIterator[object]) -> AsyncIterator[object]:
        with self._refusals():
            rows = [row async for row in stream]
        self.verify(rows)
        for row in rows:
            yield row

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except NotDominated as refusal:
            self.verify(refusal)
            raise
