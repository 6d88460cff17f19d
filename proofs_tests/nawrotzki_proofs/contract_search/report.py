"""Turn the evidence of the tasks into a result for each function, condition and method."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from nawrotzki_proofs.contract_search import arguments
from nawrotzki_proofs.contract_search.arguments import ParameterType
from nawrotzki_proofs.contract_search.evidence import (
    ContractEvidence,
    ContractViolation,
    SearchMethod,
)
from nawrotzki_proofs.contract_search.functions import (
    DecoratedFunction,
    decorated_functions,
    describe,
)
from nawrotzki_proofs.contract_search.running import RENUMBERED_POINTS, ContractTask

# Generated cases are no test unless this many of them meet the preconditions.
LEAST_RETURNED = 10

_METHODS: tuple[SearchMethod, ...] = ("hypothesis", "crosshair", "z3")

# The evidence of one method on one function, by the size of each task.
_EvidenceBySize = Mapping[int, ContractEvidence]


@dataclass(frozen=True)
class ContractResult:
    """What one method found, for one condition or for all of them together."""

    method: SearchMethod
    status: Literal["proved", "tested", "refuted", "inconclusive"]
    scope: str  # what was covered, or else why the result is not a pass
    points: int = 0  # of the largest orders that a proof covers
    violation: ContractViolation | None = None


@dataclass(frozen=True)
class ConditionReport:
    description: str
    line: int
    results: tuple[ContractResult, ...]  # one for each method


@dataclass(frozen=True)
class FunctionReport:
    name: str
    file: str
    line: int
    preconditions: tuple[str, ...]  # their descriptions
    conditions: tuple[ConditionReport, ...]  # the postconditions, and then `RAISES_NOTHING`


@dataclass(frozen=True)
class ContractReport:
    results: tuple[ContractResult, ...]  # one for each method, over all the functions
    functions: tuple[FunctionReport, ...]
    violations: tuple[ContractViolation, ...]  # the smallest one of each refuted condition
    seconds: Mapping[SearchMethod, float]  # of processor time


def gather(found: Mapping[ContractTask, ContractEvidence]) -> ContractReport:
    """Build the report for the methods that occur in `found`.

    Tasks may be missing. A proof then ends at the last size before the first missing one.
    """
    evidence: dict[tuple[str, SearchMethod], dict[int, ContractEvidence]] = defaultdict(dict)
    seconds: dict[SearchMethod, float] = defaultdict(float)
    for task, of_task in found.items():
        evidence[task.function, task.method][task.size] = of_task
        seconds[task.method] += of_task.seconds
    methods = [method for method in _METHODS if method in seconds]
    functions = [
        _function_report(function, {method: evidence[name, method] for method in methods})
        for name, function in decorated_functions().items()
    ]
    violations = []
    for function in functions:
        for condition in function.conditions:
            if candidates := [each.violation for each in condition.results if each.violation]:
                violations.append(min(candidates, key=_size_of))
    summaries = [_summary(method, functions) for method in methods]
    return ContractReport(tuple(summaries), tuple(functions), tuple(violations), dict(seconds))


def _size_of(violation: ContractViolation) -> tuple[int, int]:
    return violation.points, len(violation.call)


def _function_report(
    function: DecoratedFunction, evidence: Mapping[SearchMethod, _EvidenceBySize]
) -> FunctionReport:
    def condition_report(number: int, line: int) -> ConditionReport:
        results = [_result(function, number, method, evidence[method]) for method in evidence]
        return ConditionReport(function.description(number), line, tuple(results))

    # icontract lists the decorators from the bottom up, and the report from the top down.
    postconditions = [
        condition_report(number, postcondition.condition.__code__.co_firstlineno)
        for number, postcondition in reversed(list(enumerate(function.postconditions)))
    ]
    return FunctionReport(
        name=function.name,
        file=function.body.__code__.co_filename,
        line=function.line,
        preconditions=tuple(describe(each) for each in reversed(function.preconditions)),
        conditions=(*postconditions, condition_report(function.raises_nothing, function.line)),
    )


def _result(
    function: DecoratedFunction, condition: int, method: SearchMethod, evidence: _EvidenceBySize
) -> ContractResult:
    """Decide what one method's evidence shows about one condition."""
    violations = [
        each.violations[condition] for each in evidence.values() if condition in each.violations
    ]
    if violations:
        violation = min(violations, key=_size_of)
        scope = f"a counterexample{_on_points(violation)}, replayed"
        return ContractResult(method, "refuted", scope, violation=violation)
    if method == "hypothesis":
        return _result_of_testing(condition, evidence)

    returned = 0
    size = 0
    while size in evidence:
        if reason := _reason_to_doubt(condition, evidence[size]):
            if size > 1:
                reason += f" (the search is complete up to {_in_points(size - 1)})"
            return ContractResult(method, "inconclusive", reason)
        if size > 0:  # Even absurd preconditions may hold of no points.
            returned += evidence[size].returned
        size += 1
    if returned == 0:
        return ContractResult(method, "inconclusive", "vacuous: no call met the preconditions")
    types = arguments.signature_of(function).values()
    return ContractResult(method, "proved", _scope(method, size - 1, types), points=size - 1)


def _result_of_testing(condition: int, evidence: _EvidenceBySize) -> ContractResult:
    for of_task in evidence.values():
        if reason := _reason_to_doubt(condition, of_task):
            return ContractResult("hypothesis", "inconclusive", reason)
    returned = sum(of_task.returned for of_task in evidence.values())
    if returned < LEAST_RETURNED:
        reason = f"vacuous: only {returned} generated calls met the preconditions"
        return ContractResult("hypothesis", "inconclusive", reason)
    scope = f"{returned:,} generated calls that met the preconditions"
    return ContractResult("hypothesis", "tested", f"{scope}, on up to {_in_points(max(evidence))}")


def _reason_to_doubt(condition: int, evidence: ContractEvidence) -> str:
    return evidence.undecided.get(condition, evidence.incomplete)


def _scope(method: SearchMethod, points: int, types: Collection[ParameterType]) -> str:
    """Say what a solver has covered of a function whose parameters have these types."""
    has_problem = ParameterType.COUNTABLE_PROBLEM in types
    has_countable_order = has_problem or ParameterType.COUNTABLE_ORDER in types
    has_mass_function = has_problem or ParameterType.MASS_FUNCTION in types
    parts = []
    if ParameterType.ORDER in types or has_countable_order:
        numbering = "each numbering"
        if points > RENUMBERED_POINTS[method]:
            numbering += f" up to {RENUMBERED_POINTS[method]} points, one beyond"
        parts.append(f"all orders of up to {_in_points(points)} ({numbering})")
    else:
        parts.append(f"up to {_in_points(points)}")
    parts.append("all real masses" if method == "z3" else "all integer masses over any unit")
    if sum(each in arguments.ORDER_TYPES for each in types) > 1:
        parts.append("the same order in each parameter that holds one")
    if has_countable_order or has_mass_function:
        parts.append("on ℕ, no mass and no related pair beyond those points")
    if ParameterType.INTEGER in types:
        parts.append("integers from 0 to the number of points")
    if ParameterType.FRACTION in types and method == "crosshair":
        parts.append(f"the fractions {', '.join(map(str, arguments.SAMPLE_FRACTIONS))}")
    if ParameterType.MATRIX in types:
        parts.append("matrices that store every entry")
    if ParameterType.SEQUENCE_OF_POINTS in types:
        parts.append("sequences of points that are no longer than the order")
    if ParameterType.SEQUENCE_OF_PAIRS in types:
        parts.append(
            "sequences of at most one pair, and of all strict pairs (in each ordering if there are "
            f"at most {arguments.MOST_PAIRS_TO_PERMUTE})"
        )
    return "; ".join(parts)


def _summary(method: SearchMethod, functions: Sequence[FunctionReport]) -> ContractResult:
    """Combine one method's results. A refutation outranks a doubt, and a doubt outranks a pass."""
    results = [
        (function, condition, result)
        for function in functions
        for condition in function.conditions
        for result in condition.results
        if result.method == method
    ]
    if violations := [result.violation for _, _, result in results if result.violation]:
        violation = min(violations, key=_size_of)
        scope = (
            f'a counterexample to "{violation.condition}" of {violation.function}'
            f"{_on_points(violation)}, replayed"
        )
        return ContractResult(method, "refuted", scope, violation=violation)
    for function, condition, result in results:
        if result.status == "inconclusive":
            scope = f'"{condition.description}" of {function.name}: {result.scope}'
            return ContractResult(method, "inconclusive", scope)
    counts = f"{len(results)} conditions of {len(functions)} functions"
    if method == "hypothesis":
        return ContractResult(method, "tested", f"{counts}, on generated calls")
    points = min(result.points for _, _, result in results)
    scope = (
        f"{_scope(method, points, [ParameterType.ORDER])}; {counts}, each within the limits that "
        "its own result states"
    )
    return ContractResult(method, "proved", scope, points)


def _on_points(violation: ContractViolation) -> str:
    return f" on {_in_points(violation.points)}" if violation.points else ""


def _in_points(count: int) -> str:
    return "1 point" if count == 1 else f"{count} points"
