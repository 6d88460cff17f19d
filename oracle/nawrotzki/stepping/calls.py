"""Put a contract around each call of a user's function, however the call is made.

These are not icontract's decorators, which skip a call that begins while another is in progress: a
nested one, a recursive one, or one in a thread that shares the context.
"""

import inspect
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial, wraps
from typing import Any

from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.model.order import Order
from nawrotzki.stepping.marks import Contract, UserFunction, mark
from nawrotzki.stepping.parameters import (
    Selector,
    arguments_by_name,
    find_roles,
    require_enough_parameters,
    roles_of,
    signature_of,
)
from nawrotzki.support.text import quoted

# A postcondition raises `ViolationError` if the answer of a call is wrong. A precondition raises it
# if the arguments are wrong, and otherwise returns the postcondition for that call.
Postcondition = Callable[[object], None]
Precondition = Callable[[Contract, "Call"], Postcondition]


def enforce(contract: Contract, precondition: Precondition) -> UserFunction:
    """Wrap the contract's function, so that each call is checked before and after it runs."""
    function = contract.function
    if isinstance(function, staticmethod | classmethod):
        inner = enforce(contract._replace(function=function.__func__), precondition)
        return type(function)(inner)
    if not callable(function):
        raise InvalidInput(f"Only a function can be checked, not {quoted(function)}.")
    if isinstance(function, partial):
        # A partial's signature hides the arguments that it holds. So it is applied again outside
        # the contract, from the first argument on that the contract needs to see.
        first = _first_argument_to_show(function, contract)
        if first is not None:
            shorter = partial(function.func, *function.args[:first])
            inner = enforce(contract._replace(function=shorter), precondition)
            return partial(inner, *function.args[first:], **function.keywords)
    wrapper = _wrapper(contract, precondition)
    mark(wrapper, contract)
    return wrapper


def _first_argument_to_show(function: "partial[object]", contract: Contract) -> int | None:
    """Return the place of the first argument of a partial that the contract may need."""
    for place, value in enumerate(function.args):
        if contract.given or isinstance(value, Order):
            return place
    return None


def _wrapper(contract: Contract, precondition: Precondition) -> UserFunction:
    function = contract.function
    try:
        signature = signature_of(function)
    except ValueError:
        raise InvalidInput(
            f"{quoted(function)} does not tell its parameters, so it cannot be checked. Check a "
            "Python function that calls it."
        ) from None
    given = answer = None
    if contract.given is None:
        require_enough_parameters(function, contract.kind)
    else:
        given = Selector("given", contract.given, function)
    if contract.answer is not None:
        answer = Selector("answer", contract.answer, function)

    @wraps(function)
    def wrapper(*args: object, **kwargs: object) -> object:
        call = Call(contract, signature.bind(*args, **kwargs), given, answer)
        postcondition = precondition(contract, call)
        return _RunningCall(call, postcondition).checked_result(call.run)

    @wraps(function)
    async def coroutine(*args: object, **kwargs: object) -> object:
        pending = wrapper(*args, **kwargs)
        assert inspect.isawaitable(pending)
        return await pending

    return coroutine if inspect.iscoroutinefunction(function) else wrapper


class Call:
    """One call of a checked function. `roles` holds the order, ν and so on, as it got them."""

    def __init__(
        self,
        contract: Contract,
        arguments: inspect.BoundArguments,
        given: Selector | None,
        answer: Selector | None,
    ) -> None:
        self._contract, self._given, self._answer = contract, given, answer
        arguments.apply_defaults()
        self._arguments = arguments
        self.roles: list[Any] = self._find_roles()  # These are the user's objects, as yet unread.
        self._replace_iterators()

    def option(self, name: str) -> object:
        """Return the argument of this name, or None if the function has none."""
        return arguments_by_name(self._arguments).get(name)

    def run(self) -> object:
        """Run the user's function."""
        return self._contract.function(*self._arguments.args, **self._arguments.kwargs)

    def roles_afterwards(self) -> list[object]:
        """Return the roles once the function has run. `given` may then find other objects."""
        return self.roles if self._given is None else self._find_roles()

    def answer_in(self, result: object) -> object:
        """Return the part of the function's result that is to be checked."""
        if self._answer is None:
            return result
        return self._answer(self._arguments.arguments | {"result": result})

    def _find_roles(self) -> list[object]:
        kind = self._contract.kind
        if self._given is None:
            return find_roles(arguments_by_name(self._arguments), kind)
        found, wanted = self._given(self._arguments.arguments), roles_of(kind)
        if not isinstance(found, Sequence) or len(found) != len(wanted):
            raise InvalidInput(
                f"{self._given.title} must return ({', '.join(wanted)}), not {quoted(found)}."
            )
        if not isinstance(found[0], Order):
            raise InvalidInput(
                f"{self._given.title} must return an Order first, such as "
                f"Order.from_pairs([(0, 1)]), not {quoted(found[0])}."
            )
        return list(found)

    def _replace_iterators(self) -> None:
        """Reading an iterator uses it up, so we and the function both get a list in its place."""
        lists = {id(value): list(value) for value in self.roles if isinstance(value, Iterator)}
        if not lists:
            return

        def replaced(value: object) -> object:
            return lists.get(id(value), value)

        old = self._arguments
        keywords = {name: replaced(value) for name, value in old.kwargs.items()}
        self._arguments = old.signature.bind(*map(replaced, old.args), **keywords)
        self._arguments.apply_defaults()
        self.roles = [replaced(value) for value in self.roles]


class _RunningCall:
    """Checks the result of one call, whether it is returned, awaited, streamed or raised."""

    def __init__(self, call: Call, postcondition: Postcondition) -> None:
        self._call, self._postcondition = call, postcondition

    def checked_result(self, run: Callable[[], object]) -> object:
        with self._checking_refusals():
            result = run()
            if inspect.isawaitable(result):
                return self._awaited(result)
            if isinstance(result, AsyncIterator):
                return self._streamed(result)
            if isinstance(result, Iterator):
                result = list(result)
            # This stays inside the block, because a lazy result may refuse only when it is read.
            self._postcondition(self._call.answer_in(result))
        return result

    async def _awaited(self, pending: Awaitable[object]) -> object:
        with self._checking_refusals():
            result = await pending
        return self.checked_result(lambda: result)

    async def _streamed(self, stream: AsyncIterator[object]) -> AsyncIterator[object]:
        with self._checking_refusals():
            rows = [row async for row in stream]
        self._postcondition(self._call.answer_in(rows))
        for row in rows:
            yield row

    @contextmanager
    def _checking_refusals(self) -> Iterator[None]:
        """Check a `NotDominated` that the block raises, and let it pass on if it is right."""
        try:
            yield
        except NotDominated as refusal:
            self._postcondition(refusal)
            raise
