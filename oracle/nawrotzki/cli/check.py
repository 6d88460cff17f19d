"""`nawrotzki check`: check one or more answers or runs against an instance."""

import os
import textwrap
import time
from argparse import Namespace
from dataclasses import dataclass
from typing import Any

from nawrotzki.cli.output import BAD_INPUT, NO, YES, note, say, say_json
from nawrotzki.errors import InvalidInput
from nawrotzki.formats import files
from nawrotzki.formats.answers import read_answer_document
from nawrotzki.formats.documents import Document, report_document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.instance import read_instance
from nawrotzki.formats.runs import is_run, parse_document_or_log, read_run
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report
from nawrotzki.reading.given import Answer, GivenMatrix, GivenRun
from nawrotzki.reading.rationals import read_tolerance
from nawrotzki.stepping.answers import check_everything
from nawrotzki.support import collector
from nawrotzki.support.text import compact, counted, printable
from nawrotzki_contracts import Mass


@dataclass(frozen=True)
class _CheckedFile:
    """The outcome for one file. `report` is None if it got no verdict, and `text` then says why."""

    path: str
    report: Report | None
    text: str
    seconds: float

    @property
    def exit_code(self) -> int:
        if self.report is None:
            return BAD_INPUT
        return YES if self.report.valid else NO


@collector.paused()
def run(arguments: Namespace) -> int:
    _require_usable_paths(arguments)
    tolerance = read_tolerance(arguments.tolerance)
    problem = files.load(
        arguments.instance, lambda document: read_instance(document, arguments.normalize, tolerance)
    )
    checked = [_check_file(problem, path, arguments, tolerance) for path in arguments.answers]
    if arguments.junit:
        files.write(arguments.junit, _junit_report(arguments.instance, checked), make_folder=True)
    if len(checked) == 1:
        _print_one(checked[0], arguments.json)
    elif arguments.json:
        say_json(_document_of_several(checked))
    else:
        _print_several(checked)
    # A file without a verdict outweighs an invalid one, which outweighs a valid one.
    return max(file.exit_code for file in checked)


def _require_usable_paths(arguments: Namespace) -> None:
    inputs = [arguments.instance, *arguments.answers]
    if inputs.count(files.STANDARD_INPUT) > 1:
        raise InvalidInput("Only one of INSTANCE and ANSWER can be standard input.")
    if arguments.junit is None:
        return
    if os.path.realpath(arguments.junit) in map(os.path.realpath, inputs):
        raise InvalidInput(f"--junit would overwrite the input {printable(arguments.junit)}.")
    files.require_writable(arguments.junit, make_folder=True)


def _check_file(problem: Problem, path: str, arguments: Namespace, tolerance: Mass) -> _CheckedFile:
    canonical = arguments.canonical or arguments.certify

    def read_and_check(document: Any) -> tuple[Report, str]:
        given: Answer | GivenRun
        if is_run(document):
            given = read_run(problem.labels, document)
        else:
            given = read_answer_document(problem.labels, document)
        report = check_everything(problem, given, canonical, tolerance, arguments.certify)
        return report, _verdict_text(report, given, canonical, tolerance)

    started = time.perf_counter()
    report: Report | None
    try:
        report, text = files.load(path, read_and_check, parse_document_or_log)
    except InvalidInput as error:
        report, text = None, str(error)  # It is reported with the rest, and gives exit code 2.
    return _CheckedFile(path, report, text, time.perf_counter() - started)


def _verdict_text(
    report: Report, given: Answer | GivenRun, canonical: bool, tolerance: Mass
) -> str:
    if not report.valid:
        lines = [str(report)]
    elif tolerance:
        lines = [
            f"Valid within the tolerance {compact(tolerance)}. That does not decide a near-tie."
        ]
        lines += [f"The tolerance forgave this: {violation}." for violation in report.forgiven]
    else:
        lines = [f"Valid: {_what_is_valid(given, canonical and not report.caveat)}."]
    if report.valid and not isinstance(given, GivenRun) and given.run is not None:
        lines.append("Its steps are right too.")
    if report.caveat:
        lines.append(report.caveat)
    return "\n".join(lines)


def _what_is_valid(given: Answer | GivenRun, is_canonical: bool) -> str:
    if isinstance(given, GivenRun):
        which = "the paper's run" if is_canonical else "a run of the algorithm"
        return f"{which}, which ends in a coupling of mu and nu"
    if isinstance(given, GivenMatrix):
        which = "the canonical coupling" if is_canonical else "a coupling"
        return f"{which} of mu and nu that moves mass only upwards"
    return "an upward closed set that holds more of mu than of nu"


def _print_one(file: _CheckedFile, as_json: bool) -> None:
    if file.report is None:
        note(f"nawrotzki: {file.text}")
    elif as_json:
        say_json(report_document(file.report))
    else:
        say(file.text)


def _print_several(checked: list[_CheckedFile]) -> None:
    for file in checked:
        text = f"No verdict. {printable(file.text)}" if file.report is None else file.text
        say(f"{files.shown_name(file.path)}:\n{textwrap.indent(text, '  ')}")
    codes = [file.exit_code for file in checked]
    say(
        f"{counted(len(checked), 'file')}: {codes.count(YES):,} valid, "
        f"{codes.count(NO):,} invalid, {codes.count(BAD_INPUT):,} without a verdict."
    )


def _document_of_several(checked: list[_CheckedFile]) -> Document:
    answers = []
    for file in checked:
        if file.report is None:
            answers.append({"file": file.path, "valid": False, "error": file.text})
        else:
            report = report_document(file.report)
            del report["version"]
            answers.append({"file": file.path, **report})
    all_valid = all(file.exit_code == YES for file in checked)
    return {"version": VERSION, "valid": all_valid, "answers": answers}


def _junit_report(instance: str, checked: list[_CheckedFile]) -> bytes:
    from nawrotzki.formats.junit import TestCase, junit  # XML would slow every other check's start.

    group = files.shown_name(instance)
    cases = []
    for file in checked:
        name = files.shown_name(file.path)
        if file.report is None:
            case = TestCase(group, name, "error", file.text, "", file.seconds)
        elif file.report.valid:
            case = TestCase(group, name, "passed", "", file.text, file.seconds)
        else:
            first = file.report.violations[0].message
            case = TestCase(group, name, "failure", first, file.text, file.seconds)
        cases.append(case)
    return junit("nawrotzki check", cases)
