"""Check the reference's contracts on masses that may be symbolic.

icontract's own wrappers cannot do that: their messages ask a mass for its text, and the cache of
`S` asks for its hash. So the conditions are read from the decorators, and evaluated here.
"""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import cast

from icontract import ViolationError

from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.core import Condition
from nawrotzki_proofs.symbolic_execution.rebinding import (
    AnyFunction,
    Rebinding,
    Replacements,
    Wrappers,
)

Arguments = Mapping[str, object]  # of one call, by the names of the parameters

# Decides whether a condition holds for the arguments.
Decider = Callable[[Condition, Arguments], bool]

# Tells whether it is proved that a call like this one keeps every contract that it meets, for all
# masses that satisfy the function's preconditions.
ContractProver = Callable[[AnyFunction, Arguments], bool]


def holds(rebinding: Rebinding, condition: Condition, arguments: Arguments) -> bool:
    """Evaluate the rebinding's copy of a condition on those of the arguments that it names."""
    named = {name: arguments[name] for name in condition.condition_args if name in arguments}
    return bool(rebinding(condition.condition)(**named))


class WithPreconditions(Rebinding):
    """Copies in which each call of the reference checks its preconditions, and nothing else."""

    def wrap_core_function(self, original: AnyFunction, copy: FunctionType) -> AnyFunction:
        body = super().wrap_core_function(original, copy)
        preconditions = core.preconditions(original)
        if not preconditions:
            return body
        signature = inspect.signature(copy)

        def call(*positional: object, **named: object) -> object:
            arguments = _by_name(signature, positional, named)
            for condition in preconditions:
                _require(holds(self, condition, arguments), condition)
            return body(*positional, **named)

        return call


class WithContracts(Rebinding):
    """Copies in which a call raises `ViolationError` exactly where the real reference would.

    Following a postcondition splits a path many times. So each call first asks `is_proved`. If the
    answer is yes, only the call's preconditions are checked, by `decide_precondition` if that is
    given. Otherwise every contract is followed, those inside the call too.
    """

    def __init__(
        self,
        replacements: Replacements,
        is_proved: ContractProver,
        wrappers: Wrappers | None = None,
        decide_precondition: Decider | None = None,
    ) -> None:
        super().__init__(replacements, wrappers)
        self.without_contracts = Rebinding(replacements, wrappers)
        self._is_proved = is_proved
        self._decide_precondition = decide_precondition or self._holds_without_contracts

    def _holds_without_contracts(self, condition: Condition, arguments: Arguments) -> bool:
        return holds(self.without_contracts, condition, arguments)

    def wrap_core_function(self, original: AnyFunction, copy: FunctionType) -> AnyFunction:
        body = super().wrap_core_function(original, copy)
        preconditions = core.preconditions(original)
        postconditions = core.postconditions(original)
        if not preconditions and not postconditions:
            return body
        signature = inspect.signature(copy)

        def call(*positional: object, **named: object) -> object:
            arguments = _by_name(signature, positional, named)
            if self._is_proved(original, arguments):
                for condition in preconditions:
                    _require(self._decide_precondition(condition, arguments), condition)
                return self.without_contracts(original)(*positional, **named)
            for condition in preconditions:
                _require(holds(self, condition, arguments), condition)
            result = body(*positional, **named)
            for condition in postconditions:
                _require(holds(self, condition, {**arguments, "result": result}), condition)
            return result

        return call


def _by_name(
    signature: inspect.Signature, positional: tuple[object, ...], named: Arguments
) -> Arguments:
    bound = signature.bind(*positional, **named)
    bound.apply_defaults()
    return bound.arguments


def _require(is_true: bool, condition: Condition) -> None:
    if not is_true:
        raise ViolationError(condition.description)


@dataclass(frozen=True)
class CallOutcome:
    """What happened on one call of a decorated function."""

    returned: bool = False  # The preconditions held, and the function gave a result.
    broken: int | None = None  # the position of the first postcondition that failed or raised
    error: Exception | None = None  # what that postcondition raised, or else what the call raised

    @property
    def failed(self) -> bool:
        return self.broken is not None or self.error is not None


def check_call(
    rebinding: Rebinding, function: AnyFunction, arguments: Arguments, ignored: Collection[int] = ()
) -> CallOutcome:
    """Call a copy of a decorated function if its preconditions hold, and check its postconditions.

    `ignored` holds the positions of postconditions that are not to be checked. The rebinding
    decides which contracts are checked on the calls that the function makes.
    """
    body = rebinding(cast("AnyFunction", core.undecorated(function)))
    try:
        if not all(holds(rebinding, each, arguments) for each in core.preconditions(function)):
            return CallOutcome()
        result = body(**arguments)
    except Exception as error:
        return CallOutcome(error=error)
    for position, condition in enumerate(core.postconditions(function)):
        if position in ignored:
            continue
        try:
            if not holds(rebinding, condition, {**arguments, "result": result}):
                return CallOutcome(returned=True, broken=position)
        except Exception as error:
            return CallOutcome(returned=True, broken=position, error=error)
    return CallOutcome(returned=True)
