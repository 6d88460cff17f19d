"""The mark that `nz.checked` and `nz.checked_step` leave on a function, and how to find it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Literal, NamedTuple

from nawrotzki_contracts import Mass

# A user's function may take and return anything.
UserFunction = Callable[..., Any]
Listener = Callable[[UserFunction], None]

_MARK = "__nawrotzki_contract__"
_listeners: list[Listener] = []


class Contract(NamedTuple):
    """What a decorator demands of a function, with the options that the user gave it."""

    kind: Literal["coupling", "step"]
    function: UserFunction  # the function as it was written, without the decorator
    tolerance: Mass = 0
    canonical: bool = False
    normalize: bool = False
    given: UserFunction | None = None
    answer: UserFunction | None = None


def mark(wrapper: UserFunction, contract: Contract) -> None:
    """Record on `wrapper` that it enforces the contract, and tell every listener."""
    setattr(wrapper, _MARK, contract)
    for listener in _listeners:
        listener(wrapper)


def contract_of(function: object) -> Contract | None:
    """Return the contract on a function, a method or a partial, or None if it has none."""
    while isinstance(function, partial):
        function = function.func
    found = getattr(function, _MARK, None)
    return found if isinstance(found, Contract) else None


@contextmanager
def on_decoration(listener: Listener) -> Iterator[None]:
    """Call `listener` with each function that is put under a contract while the block runs.

    This also finds a function that another decorator hides, or that a factory makes.
    """
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
