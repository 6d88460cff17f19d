"""Cut the search of the contracts into tasks, and perform one task in any process."""

import time
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Literal, Protocol

import icontract

from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import orders
from nawrotzki_proofs.contract_search import arguments
from nawrotzki_proofs.contract_search.arguments import OrderOnNaturals, ParameterType
from nawrotzki_proofs.contract_search.evidence import (
    ContractEvidence,
    ContractViolation,
    SearchIncomplete,
    SearchMethod,
    SearchOutcome,
    SuspectedCall,
)
from nawrotzki_proofs.contract_search.functions import DecoratedFunction, decorated_functions
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithPreconditions, check_call
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction
from nawrotzki_proofs.symbolic_execution.screening import Screening
from nawrotzki_reference import switch_on

DepthName = Literal["quick", "deep"]

# The most points of each method. Hypothesis only samples them.
MOST_POINTS: dict[DepthName, dict[SearchMethod, int]] = {
    "quick": {"hypothesis": 5, "crosshair": 2, "z3": 3},
    "deep": {"hypothesis": 6, "crosshair": 3, "z3": 4},
}

# Up to here a solver gets each order under every numbering of its points, and beyond under one.
RENUMBERED_POINTS: dict[SearchMethod, int] = {"crosshair": 2, "z3": 3}

_GENERATED_CASES: dict[DepthName, int] = {"quick": 150, "deep": 1000}
_SECONDS_FOR_ONE_TASK: dict[DepthName, float] = {"quick": 300, "deep": 3600}


@dataclass(frozen=True)
class ContractTask:
    """One method on one function.

    A solver searches the orders of exactly `size` points. Hypothesis draws orders up to that size.
    """

    function: str
    method: SearchMethod
    size: int
    depth: DepthName = "quick"


def tasks(depth: DepthName, methods: Collection[str]) -> list[ContractTask]:
    """List the tasks of an audit. Those of `methods` that are not searches get none."""
    planned = []
    for name in decorated_functions():
        for method, most in MOST_POINTS[depth].items():
            if method in methods:
                sizes = [most] if method == "hypothesis" else range(most + 1)
                planned += [ContractTask(name, method, size, depth) for size in sizes]
    return planned


def unfinished(task: ContractTask, reason: str) -> ContractEvidence:
    """Return the evidence of a task that was stopped from outside, for this reason."""
    return ContractEvidence(incomplete=reason)


def perform(task: ContractTask, seconds: float | None = None) -> ContractEvidence:
    """Run a task. A solver stops after `seconds` of processor time, or after a generous default."""
    start = time.process_time()
    if seconds is None:
        seconds = _SECONDS_FOR_ONE_TASK[task.depth]
    evidence = ContractEvidence()
    try:
        function = decorated_functions()[task.function]
        if task.method == "hypothesis":
            _generate_cases(function, task, evidence)
        else:
            _solve(function, task, evidence, deadline=start + seconds)
    except SearchIncomplete as reason:
        evidence.incomplete = str(reason)
    except Exception as error:  # The generators and the list of orders call the core too.
        evidence.incomplete = f"the search raised {type(error).__name__}: {error}"
    evidence.seconds = time.process_time() - start
    return evidence


def _generate_cases(
    function: DecoratedFunction, task: ContractTask, evidence: ContractEvidence
) -> None:
    from nawrotzki_proofs.contract_search import with_hypothesis

    search = partial(with_hypothesis.search, function, task.size, _GENERATED_CASES[task.depth])
    _search_each_condition(function, search, evidence)


def _solve(
    function: DecoratedFunction, task: ContractTask, evidence: ContractEvidence, deadline: float
) -> None:
    """Run a solver on each template of the task's size."""
    solver = _solver(task.method, function)

    def search(template: Arguments, ignored: Collection[int]) -> SearchOutcome:
        seconds_left = deadline - time.process_time()
        if seconds_left <= 0:
            raise SearchIncomplete("the time ran out")
        return solver.search(template, ignored, seconds_left)

    _screen(function, evidence)
    types = arguments.signature_of(function)
    for finite_order in _orders(task):
        order = OrderOnNaturals(finite_order)
        for template in arguments.templates(types, order, solver.fractions):
            _search_each_condition(function, partial(search, template), evidence)
        if not _can_depend_on(order, types.values()):
            break  # Every other order of this size would repeat the same search.


class _TemplateSolver(Protocol):
    @property
    def fractions(self) -> Sequence[Fraction] | None:
        """The values of a `Fraction` parameter, or None if the solver takes a symbolic one."""

    def search(
        self, template: Arguments, ignored: Collection[int], seconds: float
    ) -> SearchOutcome:
        """Search one template, without the postconditions whose numbers are in `ignored`."""


def _solver(method: SearchMethod, function: DecoratedFunction) -> _TemplateSolver:
    """Import a solver only when a task needs it, because that takes a while."""
    if method == "crosshair":
        from nawrotzki_proofs.contract_search.with_crosshair import CrossHairContractSearch

        return CrossHairContractSearch(function)
    from nawrotzki_proofs.contract_search.with_z3 import Z3ContractSearch

    return Z3ContractSearch(function)


def _orders(task: ContractTask) -> Iterator[FiniteOrder]:
    """Yield the orders of a solver's task, each given by its covering pairs."""
    listed: Sequence[FiniteOrder]
    if task.size <= RENUMBERED_POINTS[task.method]:
        listed, known_count = orders.labelled(task.size), orders.COUNT_LABELLED[task.size]
    else:
        listed, known_count = (
            orders.up_to_isomorphism(task.size),
            orders.COUNT_UP_TO_ISOMORPHISM[task.size],
        )
    if len(set(listed)) != known_count:
        raise SearchIncomplete(f"the core is broken: it miscounts the orders of {task.size} points")
    for order in listed:
        if misreading := orders.misreading(order):
            raise SearchIncomplete(f"the core is broken: {misreading}")
        yield orders.by_covers(order)


def _can_depend_on(order: OrderOnNaturals, types: Collection[ParameterType]) -> bool:
    """Tell whether another order could have changed the search that was just run on this one."""
    return (
        order.was_read or ParameterType.ORDER in types or ParameterType.SEQUENCE_OF_PAIRS in types
    )


def _screen(function: DecoratedFunction, evidence: ContractEvidence) -> None:
    """Keep a solver away from code that could tell its symbolic masses from real ones."""
    for code in (function.body, *(each.condition for each in function.preconditions)):
        if obstacles := Screening(code).obstacles:
            raise SearchIncomplete(f"the solvers cannot follow {obstacles[0]}")
    for number, postcondition in enumerate(function.postconditions):
        if obstacles := Screening(postcondition.condition).obstacles:
            evidence.undecided[number] = f"the solvers cannot follow {obstacles[0]}"


def _search_each_condition(
    function: DecoratedFunction,
    search: Callable[[Collection[int]], SearchOutcome],
    evidence: ContractEvidence,
) -> None:
    """Repeat a search until it finds nothing more. Each run ignores the conditions found so far."""
    while True:
        ignored = {*evidence.violations, *evidence.undecided}
        outcome = search(ignored)
        evidence.returned += outcome.returned
        suspect = outcome.suspect
        if suspect is None:
            return
        violation = _replay(function, suspect)
        if violation is not None:
            evidence.violations[suspect.condition] = violation
            reason = "the search stopped at a call that raises"
        else:
            reason = _why_not_replayed(suspect)
            evidence.undecided[suspect.condition] = reason
        if suspect.condition == function.raises_nothing:
            raise SearchIncomplete(reason)


def _why_not_replayed(suspect: SuspectedCall) -> str:
    if suspect.error is None:
        return "a counterexample did not replay in plain Python"
    return f"the search could not follow the code: {type(suspect.error).__name__}: {suspect.error}"


def _replay(function: DecoratedFunction, suspect: SuspectedCall) -> ContractViolation | None:
    """Repeat a suspected call in plain Python, under icontract. Return None if it is harmless."""
    others = set(range(function.raises_nothing)) - {suspect.condition}
    outcome = check_call(WithPreconditions(), function.decorated, suspect.arguments, others)
    if function.broken_by(outcome) != suspect.condition:
        return None
    description = function.description(suspect.condition)
    error = _error_under_icontract(function.decorated, suspect.arguments)
    if outcome.error is None and description not in str(error):
        # icontract stops at the first condition that fails, so this one must be checked alone.
        predicate = function.postconditions[suspect.condition].condition
        decorate = icontract.ensure(predicate, description, enabled=True)
        error = _error_under_icontract(
            decorate(WithPreconditions()(function.body)), suspect.arguments
        )
    if error is None:
        return None
    values = suspect.arguments
    order = arguments.order_in(values)
    written = ", ".join(f"{name}={arguments.as_python(value)}" for name, value in values.items())
    return ContractViolation(
        function=function.name,
        condition=description,
        call=f"{function.name}({written})",
        error=_with_its_type(error),
        points=order.size,
        pairs=tuple(order.generators),
    )


def _error_under_icontract(decorated: AnyFunction, values: Arguments) -> Exception | None:
    switch_on()
    try:
        decorated(**values)
    except Exception as error:
        return error
    return None


def _with_its_type(error: Exception) -> str:
    if isinstance(error, icontract.ViolationError):
        return f"icontract.ViolationError: {error}"
    return f"{type(error).__name__}: {error}"
