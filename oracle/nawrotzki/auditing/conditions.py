"""Report the search of the reference's contracts by condition: as text, JSON and JUnit cases."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

from nawrotzki.auditing import METHOD_TITLES
from nawrotzki.formats.documents import Document
from nawrotzki.formats.junit import TestCase
from nawrotzki.support.text import counted, table
from nawrotzki_proofs.contract_search import (
    ConditionReport,
    ContractReport,
    ContractResult,
    ContractViolation,
    FunctionReport,
)


def holds(result: ContractResult) -> bool:
    return result.status in ("proved", "tested")


def short_result(result: ContractResult) -> str:
    """A result for a cell of a table, such as "proved to 3 points"."""
    if result.status == "proved":
        return f"proved to {counted(result.points, 'point')}"
    return result.status


def scopes(function: FunctionReport) -> list[str]:
    """Each method's scope. One that all the function's conditions share is given only once."""
    lines = []
    for results in zip(*(condition.results for condition in function.conditions), strict=True):
        in_words = [_result_in_words(result) for result in results]
        usual = max(in_words, key=in_words.count)
        lines.append(usual)
        for condition, words in zip(function.conditions, in_words, strict=True):
            if words != usual:
                lines.append(f'but for "{condition.description}", {words}')
    return lines


def _result_in_words(result: ContractResult) -> str:
    return f"{result.method}: {result.status}: {result.scope}"


def _file_of(function: FunctionReport) -> str:
    """The function's file from its package on, which is the same wherever it is installed."""
    path = Path(function.file)
    return f"{path.parent.name}/{path.name}"


def violation_in_words(violation: ContractViolation) -> str:
    """The broken condition, the call that breaks it, and the error that this call raises."""
    return f'counterexample: {violation.function} breaks "{violation.condition}"\n' + indent(
        f"{violation.call}\n{violation.error}", "  "
    )


def text(report: ContractReport) -> str:
    """A table of conditions for each function, and then each counterexample."""
    parts = [_function_text(function) for function in report.functions]
    parts += map(violation_in_words, report.violations)
    return "\n\n".join(parts)


def _function_text(function: FunctionReport) -> str:
    methods = [METHOD_TITLES[result.method] for result in function.conditions[0].results]
    rows = [(*map(short_result, x.results), x.description) for x in function.conditions]
    lines = [f"requires: {precondition}" for precondition in function.preconditions]
    lines += [table((*methods, "condition"), rows), *scopes(function)]
    heading = f"{function.name} ({_file_of(function)}, line {function.line})"
    return f"{heading}\n" + indent("\n".join(lines), "  ")


def documents(report: ContractReport) -> list[Document]:
    """The value of the key "functions" in the JSON report."""
    return [
        {
            "name": function.name,
            "file": _file_of(function),
            "line": function.line,
            "preconditions": list(function.preconditions),
            "conditions": [_condition_document(condition) for condition in function.conditions],
        }
        for function in report.functions
    ]


def _condition_document(condition: ConditionReport) -> Document:
    return {
        "description": condition.description,
        "line": condition.line,
        "results": [
            {
                "method": result.method,
                "status": result.status,
                "scope": result.scope,
                "points": result.points,
                "counterexample": result.violation and violation_document(result.violation),
            }
            for result in condition.results
        ],
    }


def violation_document(violation: ContractViolation) -> Document:
    """A violation in the form of a claim's counterexample, with the call and its error."""
    return {
        "broken": violation.condition,
        "undefined": False,
        "case": {
            "points": list(range(violation.points)),
            "order": [list(pair) for pair in violation.pairs],
        },
        "function": violation.function,
        "call": violation.call,
        "error": violation.error,
    }


def test_cases(report: ContractReport) -> Iterator[TestCase]:
    """One case for each condition. It passes only if every method confirmed the condition."""
    for function in report.functions:
        for condition in function.conditions:
            lines = [_result_in_words(result) for result in condition.results]
            lines += [violation_in_words(x.violation) for x in condition.results if x.violation]
            failures = [f"{x.method}: {x.status}" for x in condition.results if not holds(x)]
            yield TestCase(
                f"audit.contracts.{function.name}",
                condition.description,
                "failure" if failures else "passed",
                "; ".join(failures),
                "\n".join(lines),
            )
