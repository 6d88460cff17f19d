"""Find the functions of the reference that have a contract, and read their conditions."""

import ast
from dataclasses import dataclass
from functools import cache
from types import FunctionType
from typing import cast

import nawrotzki_reference
from nawrotzki_proofs.symbolic_execution import core, sources
from nawrotzki_proofs.symbolic_execution.contracted import CallOutcome
from nawrotzki_proofs.symbolic_execution.core import Condition
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction

# Every function has this condition after its postconditions. A failed postcondition of a function
# that it calls does not count against it, because that function has a search of its own.
RAISES_NOTHING = "it raises nothing, and meets the preconditions of the functions that it calls"


@dataclass(frozen=True)
class DecoratedFunction:
    """A function with a contract.

    Its conditions are numbered: first the postconditions, in the order in which icontract checks
    them, and then `RAISES_NOTHING`.
    """

    name: str
    decorated: AnyFunction

    @property
    def body(self) -> FunctionType:
        """The function without its decorators."""
        return cast("FunctionType", core.undecorated(self.decorated))

    @property
    def line(self) -> int:
        """The line of the function's first decorator."""
        return self.body.__code__.co_firstlineno

    @property
    def preconditions(self) -> list[Condition]:
        return core.preconditions(self.decorated)

    @property
    def postconditions(self) -> list[Condition]:
        return core.postconditions(self.decorated)

    @property
    def raises_nothing(self) -> int:
        """The number of the condition `RAISES_NOTHING`."""
        return len(self.postconditions)

    def description(self, number: int) -> str:
        """Return the words that the report uses for a condition."""
        if number == self.raises_nothing:
            return RAISES_NOTHING
        return describe(self.postconditions[number])

    def broken_by(self, outcome: CallOutcome) -> int | None:
        """Return the number of the condition that a call broke, or None if it broke none."""
        if outcome.broken is not None:
            return outcome.broken
        # `OverBudget` is an answer that the reference gives on purpose.
        if outcome.error is None or isinstance(outcome.error, nawrotzki_reference.OverBudget):
            return None
        return self.raises_nothing


def describe(condition: Condition) -> str:
    """Return a condition's description, or its source text if it has none."""
    if condition.description:
        return condition.description
    code = condition.condition.__code__
    match sources.definitions(code):
        case [ast.Lambda(body=expression), *_]:
            return ast.unparse(expression)
    return f"the condition at {sources.place(code.co_filename, code.co_firstlineno)}"


@cache
def decorated_functions() -> dict[str, DecoratedFunction]:
    """Find each function of the reference that has a contract, in the order of the paper."""
    found: dict[str, DecoratedFunction] = {}
    for module in core.modules_of("nawrotzki_reference"):
        for name, value in vars(module).items():
            has_contract = core.preconditions(value) or core.postconditions(value)
            is_known = any(value is function.decorated for function in found.values())
            if has_contract and not is_known:
                unique_name = f"{module.__name__}.{name}" if name in found else name
                found[unique_name] = DecoratedFunction(unique_name, value)
    return dict(sorted(found.items(), key=lambda item: _place_in_the_paper(item[1])))


_MODULES_IN_THE_PAPERS_ORDER = ("step", "algorithm", "countable", "bounds")


def _place_in_the_paper(function: DecoratedFunction) -> tuple[int, str, int]:
    """Sort by module and then by line. A module that is not listed above comes last."""
    module = function.body.__module__.rpartition(".")[2]
    listed = _MODULES_IN_THE_PAPERS_ORDER
    position = listed.index(module) if module in listed else len(listed)
    return position, module, function.line
