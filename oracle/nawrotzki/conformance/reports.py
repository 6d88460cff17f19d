"""Write a conformance run as text, as JSON and as JUnit cases."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from nawrotzki.conformance.operations import OPERATIONS
from nawrotzki.conformance.record import Entry, Failure, Outcome, Record
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps
from nawrotzki.formats.junit import TestCase
from nawrotzki.support.text import counted, exact, printable, printable_lines, quoted, shortened

_FAULTS_SHOWN = 12
_REASONS_SHOWN = 8
_KEYS_SHOWN = 8
_LOG_LINES_SHOWN = 8


class Conformance(Record):
    """The result of a conformance run. It is true if the run passed, and `str` gives its report."""

    def __repr__(self) -> str:
        return text(self)


# Text


def text(report: Record) -> str:
    """Write the whole report. Its last line is the verdict."""
    sections = ["\n".join(_stage_lines(report))]
    if report.unsupported:
        sections.append(_unsupported(report))
    if report.tolerant:
        sections.append(_forgiven(report))
    if report.smallest:
        sections.append(_smallest(report, report.smallest))
    if report:
        sections.append(_extent_of_the_pass(report))
    sections.append(headline(report))
    return printable_lines("\n\n".join(sections))


def headline(report: Record) -> str:
    """Give the verdict in one line."""
    name = printable(report.name)
    if report.failed:
        return f"{name} does not conform."
    if any(entry.outcome == "stale" for entry in report.entries):
        return f"{name} does not pass: remove the stale entries from the known failures."
    if not report and report.unsupported:
        return f"{name} does not pass: it declined every case, so nothing was tested."
    if not report:
        return f"{name} does not pass: nothing was tested."
    limits = len(limits_of_the_pass(report))
    verdict = f"{name} conforms."
    if limits:
        verdict = f"{name} conforms, with {counted(limits, 'limit')} listed above."
    if report.refused_ties:
        verdict += f" But {_refused_ties(report)}."
    return verdict


def limits_of_the_pass(report: Record) -> list[str]:
    """List, in sentences, all that the run forgave or left out."""
    sentences = list(report.allowances)
    if report.unread_keys:
        keys = [quoted(key) for key in report.unread_keys[:_KEYS_SHOWN]]
        if len(report.unread_keys) > _KEYS_SHOWN:
            keys.append("and more")
        sentences.append(f"These keys of its replies were not checked: {', '.join(keys)}.")
    if report.unsupported:
        sentences.append(f"It declined {counted(report.unsupported.total(), 'case')}.")
    if stalled := [entry.name for entry in report.entries if entry.outcome == "not-reached"]:
        sentences.append(
            f"The full size was not reached in {', '.join(stalled)}. If it is only slow, a larger "
            "--timeout (timeout= in Python) tests more of it."
        )
    if known := [entry for entry in report.entries if entry.outcome == "known-failure"]:
        sentences.append(f"It has {counted(len(known), 'known failure')}.")
    return sentences


def _extent_of_the_pass(report: Record) -> str:
    counts = ", ".join(f"{count:,} {op}" for op, count in report.passed.items())
    lines = [f"Right replies: {counts}."]
    if limits := limits_of_the_pass(report):
        lines.append("Limits of this pass:")
        lines += [f"  - {printable(sentence)}" for sentence in limits]
    return "\n".join(lines)


def _stage_lines(report: Record) -> list[str]:
    whole_stages = [entry for entry in report.entries if entry.name == entry.stage]
    families = [entry for entry in report.entries if entry.reach is not None]
    named = [entry for entry in report.entries if entry.stage not in (entry.name, "scale")]
    lines = []
    if named:
        outcomes = Counter(entry.outcome for entry in named)
        counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
        lines.append(f"{named[0].stage}: {counts}")
    for entry in named:
        if entry.outcome not in ("passed", "skipped"):
            lines.append(f"  {_entry_line(entry)}")
    reasons = Counter(entry.note for entry in named if entry.outcome == "skipped")
    for reason, count in reasons.most_common(_REASONS_SHOWN):
        lines.append(f"  skipped {count}: {printable(reason)}")
    for entry in whole_stages:
        lines.append(printable(f"{entry.stage}: {entry.outcome} ({entry.note})"))
    if families:
        lines.append("scale:")
        lines.append("  Each family of cases grows in the one way that its name says.")
        lines.append("  Its reach is the largest size at which every reply was right.")
        width = max(13, *(len(entry.name) for entry in families))
        for entry in families:
            outcome = entry.outcome.replace("-", " ")
            lines.append(f"  {entry.name:{width}} {outcome:12} {printable(entry.note)}")
    return lines


def _entry_line(entry: Entry) -> str:
    note = entry.note
    if entry.outcome == "failed" and entry.stage != "scale" and entry.failure:
        note = shortened(f"{entry.failure.kind}: {entry.failure.faults[0]}", 300)
    return printable(f"{entry.outcome} {entry.name}: {note}")


def _unsupported(report: Record) -> str:
    lines = [f"It declined {counted(report.unsupported.total(), 'case')} as unsupported:"]
    reasons = report.unsupported.most_common()
    for reason, count in reasons[:_REASONS_SHOWN]:
        lines.append(f"  {count:,}: {printable(reason)}")
    if others := reasons[_REASONS_SHOWN:]:
        cases = sum(count for _, count in others)
        lines.append(f"  {cases:,}: {counted(len(others), 'other reason')}")
    return "\n".join(lines)


def _refused_ties(report: Record) -> str:
    cases = counted(report.refused_ties, "case")
    return f"it refuses exact ties on decimals or other everyday masses, in {cases}"


def _forgiven(report: Record) -> str:
    count = f"The tolerance forgave {counted(report.forgiven, 'verdict')}."
    if report.first_refused_tie:
        example = _details(report.first_refused_tie, "tie")
        return f"{count} Among them, {_refused_ties(report)}. The first:\n{example}"
    if report.first_forgiven:
        return f"{count} The first:\n{_details(report.first_forgiven, 'forgiven')}"
    return count


def _smallest(report: Record, failure: Failure) -> str:
    origin = f" (from {report.found_by.name})" if report.found_by else ""
    lines = []
    if report.first_failure:
        lines += [
            f"The first failure{_size(report.first_failure)}{origin}:",
            _details(report.first_failure),
            "Shrinking led to a failure of other conditions, which may have another cause.",
            "",
        ]
    lines += [f"The smallest failure found{_size(failure)}{origin}:", _details(failure)]
    if not report.minimal:
        lines.append("  The shrinking ran out of time, so there may be a smaller one.")
    lines += [_field("hint", hint) for hint in report.hints]
    if report.saved:
        lines.append(_field("saved as", report.saved))
    if report.replay:
        lines.append(_field("replay", report.replay))
    return "\n".join(lines)


def _size(failure: Failure) -> str:
    return f", on {counted(failure.instance.size, 'point')}" if failure.instance else ""


def _details(failure: Failure, label: str = "") -> str:
    """Write the faults of a failure, then its request, the reply and a right reply."""
    label = label or failure.kind
    lines = [f"  {label}: {printable(fault)}" for fault in failure.faults[:_FAULTS_SHOWN]]
    if len(failure.faults) > _FAULTS_SHOWN:
        lines.append(f"  ... and {len(failure.faults) - _FAULTS_SHOWN:,} more")
    lines += [_field("diagnosis", sentence) for sentence in failure.diagnosis]
    document = _failure_document(failure)
    for name, key in (("request", "request"), ("reply", "reply"), ("right", "right_reply")):
        if document[key] is not None:
            lines.append(_field(name, shortened(dumps(document[key]), 700)))
    if failure.continuation:  # These are needed to confirm the fault, so they get more room.
        lines.append(_field("whole", shortened(dumps(document["whole_problem"]), 5000)))
        lines.append(_field("limit", shortened(dumps(document["limit"]), 5000)))
    lines += [_field("log", line) for line in failure.log.splitlines()[-_LOG_LINES_SHOWN:]]
    return "\n".join(lines)


def _field(name: str, value: str) -> str:
    return f"  {name + ':':10} {value}"


# JSON


def document(report: Record) -> Document:
    """Write the report for `--json`."""
    smallest = _optional_failure(report.smallest)
    if smallest is not None:
        smallest |= {"saved": report.saved, "replay": report.replay, "shrunk_fully": report.minimal}
    return {
        "version": VERSION,
        "name": report.name,
        "conforms": bool(report),
        "allowances": report.allowances,
        "right_replies": dict(report.passed),
        "unsupported": dict(report.unsupported),
        "unread_keys": report.unread_keys,
        "reach": {entry.name: entry.reach for entry in report.entries if entry.reach is not None},
        "thresholds": {entry.name: entry.threshold for entry in report.entries if entry.threshold},
        "hints": report.hints,
        "forgiven": report.forgiven,
        "first_forgiven": _optional_failure(report.first_forgiven),
        "refused_ties": report.refused_ties,
        "first_refused_tie": _optional_failure(report.first_refused_tie),
        "results": [_entry_document(entry) for entry in report.entries],
        "first_failure": _optional_failure(report.first_failure),
        "smallest_failure": smallest,
    }


def _entry_document(entry: Entry) -> Document:
    return {
        "stage": entry.stage,
        "name": entry.name,
        "outcome": entry.outcome,
        "note": entry.note,
        "kind": entry.failure.kind if entry.failure else None,
        "faults": entry.failure.faults[:_FAULTS_SHOWN] if entry.failure else [],
    }


def _optional_failure(failure: Failure | None) -> Document | None:
    return None if failure is None else _failure_document(failure)


def _failure_document(failure: Failure) -> Document:
    trial, whole = failure.trial, failure.continuation
    return {
        "kind": failure.kind,
        "faults": failure.faults,
        "diagnosis": list(failure.diagnosis),
        "points": failure.instance.size if failure.instance else None,
        "request": trial.request if trial else None,
        "reply": _as_json(failure.reply),
        "right_reply": OPERATIONS[trial.request["op"]].reply_to_show(trial) if trial else None,
        "whole_problem": whole.instance.message() if whole else None,
        "limit": whole.instance.triples(whole.limit) if whole else None,
        "log": failure.log,
    }


def _as_json(value: object) -> object:
    """Turn a reply into JSON values. A number that a float may not hold becomes its text."""
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): _as_json(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return exact(value) if isinstance(value, Fraction) else str(value)


# JUnit

_JUNIT_OUTCOMES: dict[Outcome, Literal["passed", "failure", "skipped"]] = {
    "passed": "passed",
    "failed": "failure",
    "stale": "failure",
    "known-failure": "skipped",
    "skipped": "skipped",
    "not-reached": "skipped",
}


def test_cases(report: Record) -> list[TestCase]:
    """Give a JUnit case for each entry, and a few more that show what the run left out."""
    cases = [_test_case(report, entry) for entry in report.entries]
    if report.unsupported:
        declined = counted(report.unsupported.total(), "unsupported case")
        cases.append(TestCase("run", "unsupported", "skipped", declined, _unsupported(report)))
    if limits := limits_of_the_pass(report):
        if report.tolerant:
            limits.append(_forgiven(report))
        body = "\n".join(limits)
        cases.append(TestCase("run", "allowances", "passed" if report else "skipped", "", body))
    if report.first_refused_tie:
        example = _details(report.first_refused_tie)
        cases.append(TestCase("run", "ties", "skipped", _refused_ties(report), example))
    if not report and not any(case.outcome == "failure" for case in cases):
        cases.append(TestCase("run", "tested-something", "failure", headline(report)))
    return cases


def _test_case(report: Record, entry: Entry) -> TestCase:
    if entry is report.found_by and report.smallest:
        body = _smallest(report, report.smallest)
    elif entry.failure:
        body = _details(entry.failure)
    elif entry.stage == "scale":
        body = entry.note
    else:
        body = ""
    outcome = _JUNIT_OUTCOMES[entry.outcome]
    return TestCase(entry.stage, entry.name, outcome, _entry_line(entry), body, entry.seconds)
