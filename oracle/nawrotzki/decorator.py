"""`nz.checked` and `nz.checked_step`: Theorem 2 and Proposition 10 on a user's function."""

from collections.abc import Callable, Sequence
from typing import ParamSpec, TypeVar, overload

from icontract import ViolationError

from nawrotzki.errors import InvalidInput, NotDominated, abridged
from nawrotzki.formats.answers import read_answer
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Violation
from nawrotzki.reading.matrices import read_matrix
from nawrotzki.reading.numbers import truth_value
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.stepping.answers import check_everything
from nawrotzki.stepping.calls import Call, Postcondition, enforce
from nawrotzki.stepping.marks import Contract, UserFunction
from nawrotzki.stepping.steps import StepCheck

P = ParamSpec("P")
R = TypeVar("R")

# The description of each postcondition of `checked`. The first that is broken is reported.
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
_MOST_FAULTS_SHOWN = 20


@overload
def checked(
    function: Callable[P, R],
    /,
    *,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> Callable[P, R]: ...
@overload
def checked(
    *,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def checked(
    function: UserFunction | None = None,
    /,
    *,
    canonical: bool = False,
    tolerance: object = 0,
    normalize: bool = False,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> UserFunction:
    """Check every call of a function that couples two distributions, or says whether one can.

    Before each call, `mu` and `nu` must be distributions on the order. After it, the answer must
    be right. An answer is anything that `check` reads, a Boolean that says whether a coupling
    exists, or a raised `NotDominated`. The function gets its arguments as they were given, and the
    caller gets its result. The checks also run under `python -O`.

    Args:
        function: The function to check. Unless `given` is used, one argument is an `Order`. The
            distributions are the parameters named `mu` and `nu`, or else the two that follow the
            order, or else the only two containers.
        canonical: Demand the coupling that the paper's algorithm builds.
        tolerance: The total error to forgive, for a function that works in floats.
        normalize: Divide each of `mu` and `nu` by its total before checking.
        given: A function that returns `(order, mu, nu)`. It takes any of the checked function's
            parameters by name, including `self`.
        answer: A function that returns the answer to check. It takes `result`, or any of the
            checked function's parameters, by name.

    Raises:
        icontract.ViolationError: A call breaks a condition. The message names the condition.
        InvalidInput: `given` or `answer` names an unknown parameter, or raises an exception.
    """
    allowed = read_tolerance(tolerance)

    def decorate(function: UserFunction) -> UserFunction:
        contract = Contract("coupling", function, allowed, canonical, normalize, given, answer)
        return enforce(contract, _before_coupling)

    return decorate if function is None else decorate(function)


def _before_coupling(contract: Contract, call: Call) -> Postcondition:
    """Check that μ and ν are distributions, and return the check of the answer."""
    order, mu, nu = call.roles
    # A function with a `normalize` parameter of its own, like `nz.couple`, is taken at its word.
    normalize = contract.normalize or bool(call.option("normalize"))
    try:
        problem = Problem.read(order, mu, nu, normalize, contract.tolerance)
    except InvalidInput as error:
        raise _broken("(1) μ and ν are distributions on the order", [str(error)]) from None

    def after_coupling(result: object) -> None:
        verdict = truth_value(result)
        if verdict is None:
            _require_right_evidence(contract, problem, result)
        else:
            _require_right_verdict(contract, problem, verdict)

    return after_coupling


def _require_right_verdict(contract: Contract, problem: Problem, verdict: bool) -> None:
    # This loads all the cases of `conform`, so it waits until a Boolean comes.
    from nawrotzki.conformance.operations.verdicts import judge_bare_verdict

    if faults := judge_bare_verdict(problem, verdict, contract.tolerance).faults:
        raise _broken("the verdict is right", faults)
    if verdict and contract.canonical:
        fault = "it returned True, but canonical=True needs a coupling."
        raise _broken(_POSTCONDITIONS["canonical"], [fault])


def _require_right_evidence(contract: Contract, problem: Problem, result: object) -> None:
    try:
        answer = read_answer(problem.labels, result)
    except InvalidInput as error:
        raise _unreadable("the result is a coupling or a refusal", error, contract) from None
    report = check_everything(problem, answer, contract.canonical, contract.tolerance)
    messages = _messages_by_condition(report.violations)
    for condition, description in _POSTCONDITIONS.items():
        if condition in messages:
            raise _broken(description, messages[condition])
    if not report:
        faults = [violation.message for violation in report.violations]
        raise _broken("the steps that come with the answer are right", faults)


@overload
def checked_step(
    function: Callable[P, R],
    /,
    *,
    tolerance: object = 0,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> Callable[P, R]: ...
@overload
def checked_step(
    *,
    tolerance: object = 0,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> Callable[[Callable[P, R]], Callable[P, R]]: ...
def checked_step(
    function: UserFunction | None = None,
    /,
    *,
    tolerance: object = 0,
    given: Callable[..., object] | None = None,
    answer: Callable[..., object] | None = None,
) -> UserFunction:
    """Check every call of a function that takes one step of the algorithm.

    The function takes `(order, nu, matrix, n, m)` and moves mass from the point `n` to the point
    `m`. It returns the next matrix, or it changes the matrix and returns None. Each call is judged
    as by `check_step`. The checks also run under `python -O`.

    Args:
        function: The function to check. Its parameters are found by name, or else by position.
        tolerance: The total error to forgive, for a function that works in floats.
        given: A function that returns `(order, nu, matrix, n, m)`. It takes any of the checked
            function's parameters by name, including `self`. If the step returns None, `given` is
            called again afterwards to get the next matrix.
        answer: A function that returns the next matrix. It takes `result`, or any of the checked
            function's parameters, by name.

    Raises:
        icontract.ViolationError: A step is wrong. The message names each invariant that it breaks.
        InvalidInput: `given` or `answer` names an unknown parameter, or raises an exception.
    """
    allowed = read_tolerance(tolerance)

    def decorate(function: UserFunction) -> UserFunction:
        contract = Contract("step", function, allowed, given=given, answer=answer)
        return enforce(contract, _before_step)

    return decorate if function is None else decorate(function)


def _before_step(contract: Contract, call: Call) -> Postcondition:
    """Check the matrix that a step starts from, and return the check of the next matrix."""
    order, nu, matrix, n, m = call.roles
    try:
        step = StepCheck.read(order, nu, matrix, (n, m), contract.tolerance)
    except InvalidInput as error:
        raise _broken("Proposition 10: the step starts from (10) and (11)", [str(error)]) from None

    def after_step(result: object) -> None:
        if isinstance(result, NotDominated):
            fault = f"A step never refuses, but this one said: {result}"
            raise _broken("the result is a matrix", [fault])
        if result is None:
            _, _, result, _, _ = call.roles_afterwards()
        try:
            after = read_matrix(step.problem.labels, result, "the next matrix")
        except InvalidInput as error:
            raise _unreadable("the result is a matrix", error, contract) from None
        if messages := _messages_by_condition(step.judge(after).violations):
            first_of_each = [found[0] for found in messages.values()]
            raise _broken(f"the step breaks {', '.join(messages)}", first_of_each)

    return after_step


def _messages_by_condition(violations: Sequence[Violation]) -> dict[str, list[str]]:
    messages: dict[str, list[str]] = {}
    for violation in violations:
        messages.setdefault(violation.condition, []).append(violation.message)
    return messages


def _unreadable(description: str, error: InvalidInput, contract: Contract) -> ViolationError:
    faults = [str(error)]
    if contract.answer is None:
        faults.append("If the answer is not the whole result, pick it out with answer=.")
    return _broken(description, faults)


def _broken(description: str, faults: Sequence[str]) -> ViolationError:
    """Make the error for a broken condition: its description, and then one fault on each line."""
    shown = [abridged(fault) for fault in faults[:_MOST_FAULTS_SHOWN]]
    return ViolationError("\n  ".join([description, *shown]))
