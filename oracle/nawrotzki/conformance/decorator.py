"""`nawrotzki.checked`: Theorem 2 as icontract conditions on a user's function."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar, cast, overload

from icontract import ViolationError

from nawrotzki import checking, solving
from nawrotzki.answers import read_answer
from nawrotzki.errors import InvalidInput, NotDominated
from nawrotzki.problem import Problem
from nawrotzki.rationals import read_tolerance
from nawrotzki.text import quoted
from nawrotzki_contracts import Mass
from nawrotzki_reference.enforce import ensure, require, switch_on

P = ParamSpec("P")
R = TypeVar("R")

_POSTCONDITIONS = {
    "canonical": "the coupling is the paper's",
    "stated-gap": "(2) the stated gap is right",
    "gap": "(2) the witness has more μ than ν",
    "upward-closed": "(2) the witness is upward closed",
    "column": "(6) the column sums are ν",
    "row": "(5) the row sums are μ",
    "support": "(4) mass moves only upwards",
    "total": "(3) the entries sum to 1",
    "nonnegative": "(3) no entry is negative",
    "readable": "the result is a coupling or a refusal",
}


@overload
def checked(function: Callable[P, R], /) -> Callable[P, R]: ...
@overload
def checked(
    *, canonical: bool = False, tolerance: object = 0
) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def checked(function: Any = None, /, *, canonical: bool = False, tolerance: object = 0) -> Any:
    """Put (1) before and (2) to (6) after a function whose first arguments are order, mu and nu.

    A broken condition raises `icontract.ViolationError`, also under `python -O`. A refusal is
    checked whether it is returned or raised.
    """
    allowed = read_tolerance(tolerance)
    if function is None:
        return partial(checked, canonical=canonical, tolerance=tolerance)
    signature = inspect.signature(function)
    names = [name for name in signature.parameters if name not in ("self", "cls")][:3]
    if len(names) < 3:
        raise InvalidInput(f"{quoted(function)} must take an order, mu and nu, in that order.")

    @wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        switch_on()
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        for name in names[1:]:
            if isinstance(call.arguments[name], Iterator):  # Reading it would use it up.
                call.arguments[name] = list(call.arguments[name])
        order, mu, nu = (call.arguments[name] for name in names)
        try:
            problem: Problem | str = Problem.read(
                order, mu, nu, bool(call.arguments.get("normalize"))
            )
        except InvalidInput as error:
            problem = str(error)
        outcome = _call(problem, lambda: function(*call.args, **call.kwargs), canonical, allowed)
        if outcome.raised:
            raise outcome.value
        return outcome.value

    return wrapper


@dataclass
class _Outcome:
    value: Any
    raised: bool
    broken: dict[str, list[str]]


def _with_postconditions(function: Callable[..., _Outcome]) -> Callable[..., _Outcome]:
    def clause(name: str, description: str) -> Any:
        return ensure(
            lambda result: name not in result.broken,
            description,
            error=lambda result: ViolationError(
                "\n  ".join([description, *result.broken[name][:20]])
            ),
        )

    for name, description in reversed(_POSTCONDITIONS.items()):
        function = clause(name, description)(function)
    return function


@require(
    lambda problem: isinstance(problem, Problem),
    "(1) μ and ν are distributions on the order",
    error=lambda problem: ViolationError(
        f"(1) μ and ν are distributions on the order\n  {problem}"
    ),
)
@_with_postconditions
def _call(
    problem: Problem | str, run: Callable[[], object], canonical: bool, tolerance: Mass
) -> _Outcome:
    problem = cast("Problem", problem)
    try:
        outcome = _Outcome(run(), False, {})
    except NotDominated as refusal:
        outcome = _Outcome(refusal, True, {})
    if isinstance(outcome.value, Iterator):
        outcome.value = list(outcome.value)
    try:
        answer = read_answer(problem.labels, outcome.value)
    except InvalidInput as error:
        outcome.broken["readable"] = [str(error)]
        return outcome
    judge = solving.check_canonical if canonical else checking.check_answer
    for found in judge(problem, answer, tolerance).violations:
        outcome.broken.setdefault(found.condition, []).append(found.message)
    return outcome
