"""`nz.checked` and `nz.checked_step`: Theorem 2 and Proposition 10 on a user's function."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, overload

from icontract import ViolationError

from nawrotzki.engines import checking, solving
from nawrotzki.errors import InvalidInput, NotDominated, abridged
from nawrotzki.formats.answers import read_answer
from nawrotzki.formats.couplings import read_matrix
from nawrotzki.model.problem import Problem
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.stepping.calls import Admit, wrapped
from nawrotzki.stepping.marks import Contract
from nawrotzki.stepping.steps import Start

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

    def admit(found: list[Any], given: dict[str, Any]) -> Callable[[object], None]:
        order, mu, nu = found
        try:
            problem = Problem.read(
                order, mu, nu, normalize or bool(given.get("normalize")), allowed
            )
        except InvalidInput as error:
            raise _broken("(1) μ and ν are distributions on the order", [str(error)]) from None

        def verify(result: object) -> None:
            try:
                answer = read_answer(problem.labels, result)
            except InvalidInput as error:
                raise _broken("the result is a coupling or a refusal", [str(error)]) from None
            judge = solving.check_canonical if canonical else checking.check_answer
            if wrong := judge(problem, answer, allowed).violations:
                first = min((x.condition for x in wrong), key=list(_POSTCONDITIONS).index)
                faults = [x.message for x in wrong if x.condition == first]
                raise _broken(_POSTCONDITIONS[first], faults)

        return verify

    return _decorated(function, Contract("coupling", allowed, canonical, normalize), admit)


@overload
def checked_step(function: Callable[P, R], /) -> Callable[P, R]: ...
@overload
def checked_step(*, tolerance: object = 0) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def checked_step(function: Any = None, /, *, tolerance: object = 0) -> Any:
    """Hold each call of a function `(order, nu, matrix, n, m)` to `check_step`.

    It returns the next matrix, or changes `matrix` in place and returns None. A broken invariant
    raises `icontract.ViolationError`. The parameters are found as `checked` finds them.
    """
    allowed = read_tolerance(tolerance)

    def admit(found: list[Any], _: dict[str, Any]) -> Callable[[object], None]:
        order, nu, matrix, *pair = found
        try:
            start = Start.read(order, nu, matrix, pair, allowed)
        except InvalidInput as error:
            raise _broken(
                "Proposition 10: the step starts from (10) and (11)", [str(error)]
            ) from None

        def verify(result: object) -> None:
            try:
                if isinstance(result, NotDominated):
                    raise InvalidInput(f"A step never refuses, but this one said: {result}")
                labels = start.problem.labels
                after = read_matrix(labels, matrix if result is None else result, "the next matrix")
            except InvalidInput as error:
                raise _broken("the result is a matrix", [str(error)]) from None
            if wrong := start.judge(after).violations:
                first = {x.condition: x.message for x in reversed(wrong)}
                names = list(dict.fromkeys(x.condition for x in wrong))
                raise _broken(f"the step breaks {', '.join(names)}", [first[x] for x in names])

        return verify

    return _decorated(function, Contract("step", allowed), admit)


def _decorated(function: Any, contract: Contract, admit: Admit) -> Any:
    def decorate(function: Any) -> Any:
        return wrapped(function, contract, admit)

    return decorate if function is None else decorate(function)


def _broken(condition: str, faults: list[str]) -> ViolationError:
    return ViolationError("\n  ".join([condition, *map(abridged, faults[:20])]))
