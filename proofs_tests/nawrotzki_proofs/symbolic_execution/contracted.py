"""The reference's contracts on symbolic masses, so that a proof covers the calls that would raise.

icontract itself cannot run here: its messages and the cache of S ask a mass for its text and hash.
"""

import inspect
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any

from icontract import ViolationError

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.rebinding import Function, Rebinding

# Under their preconditions, the paper's own claims prove each contract that these meet inside and
# afterwards. Following those again would multiply the paths of every user's claim.
SETTLED = ("alpha", "S", "phi", "nawrotzki", "diagonal")

Holds = Callable[[Function, dict[str, Any]], bool]


class Contracted(Rebinding):
    """A world with contracts. `quickly` may decide a settled function's precondition."""

    def __init__(
        self,
        builtins: Mapping[Function, Function],
        quickly: Holds | None = None,
    ) -> None:
        super().__init__(builtins)
        self.without = Rebinding(builtins)
        self._quickly = quickly or _asking(self.without)

    def dressed(self, original: Function, copy: FunctionType) -> Function:
        before, after = core.preconditions(original), core.postconditions(original)
        fully = _checked(copy, copy, before, after, _asking(self)) if before or after else copy
        if copy.__name__ not in SETTLED:
            return fully
        settled = _checked(self.without(original), copy, before, [], self._quickly)
        return lambda *values, **named: (settled if _fit(*values, *named.values()) else fully)(
            *values, **named
        )


def _fit(*arguments: object) -> bool:
    """Whether they have one size, as they have in the paper's claims."""
    sizes = {x.size for x in arguments if isinstance(x, FiniteOrder | Matrix)}
    return len(sizes | {len(x) for x in arguments if isinstance(x, Measure)}) <= 1


def _asking(world: Rebinding) -> Holds:
    return lambda condition, arguments: bool(world(condition)(**arguments))


def _checked(
    inner: Function, shape: FunctionType, before: list[Any], after: list[Any], holds: Holds
) -> Function:
    signature = inspect.signature(shape)

    def check(contracts: list[Any], known: dict[str, Any]) -> None:
        for contract in contracts:
            if not holds(contract.condition, {x: known[x] for x in contract.condition_args}):
                raise ViolationError(contract.description)

    def call(*arguments: Any, **named: Any) -> Any:
        bound = signature.bind(*arguments, **named)
        bound.apply_defaults()
        check(before, bound.arguments)
        result = inner(*arguments, **named)
        check(after, {**bound.arguments, "result": result})
        return result

    return call
