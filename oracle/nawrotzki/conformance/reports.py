"""A conformance run as text, as JSON and as JUnit cases."""

from collections import Counter
from fractions import Fraction
from typing import Any, Literal

from nawrotzki.conformance.record import Entry, Failure, Record
from nawrotzki.formats.documents import Document
from nawrotzki.formats.fields import VERSION
from nawrotzki.formats.jsontext import dumps
from nawrotzki.formats.junit import TestCase
from nawrotzki.reading.rationals import Numeral
from nawrotzki.support.text import counted, exact, printable, printable_lines, shortened

_FAULTS_SHOWN = 12
_REASONS_SHOWN = 8


class Conformance(Record):
    """True if the implementation conforms. `str` gives the report."""

    def __repr__(self) -> str:
        return text(self)


def headline(report: Record) -> str:
    name, outcomes = printable(report.name), Counter(entry.outcome for entry in report.entries)
    if outcomes["failed"]:
        return f"{name} does not conform."
    if outcomes["stale"]:
        return f"{name} does not pass: remove the stale entries from the known failures."
    if not report:
        why = "it declined every case, so " * bool(report.unsupported)
        return f"{name} does not pass: {why}nothing was tested."
    replies = ", ".join(f"{count:,} {op}" for op, count in report.passed.items())
    known, declined = outcomes["known-failure"], report.unsupported.total()
    stalled = [entry.name for entry in report.entries if entry.outcome == "not-reached"]
    limits = [
        *report.allowances,
        *[f"leaving out {counted(declined, 'unsupported case')}"] * bool(declined),
        *[f"with the full size not reached in {', '.join(stalled)}"] * bool(stalled),
        *[f"but for {counted(known, 'known failure')}"] * bool(known),
    ]
    passed = f"{', '.join([f'{name} conforms', *limits])}. Right replies: {replies}."
    return f"{passed} But {_refused_ties(report)}." if report.refused_ties else passed


def _refused_ties(report: Record) -> str:
    count = counted(report.refused_ties, "case")
    return f"it refuses exact ties on decimals or other everyday masses: a wrong no in {count}"


def text(report: Record) -> str:
    named = [entry for entry in report.entries if entry.stage not in (entry.name, "scale")]
    lines = []
    if outcomes := Counter(entry.outcome for entry in named):
        counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
        lines.append(f"{named[0].stage}: {counts}")
    lines += [f"  {_line(entry)}" for entry in named if entry.outcome not in ("passed", "skipped")]
    lines += [
        printable(f"{e.stage}: {e.outcome} ({e.note})") for e in report.entries if e.name == e.stage
    ]
    if families := [entry for entry in report.entries if entry.reach is not None]:
        lines.append("scale:")
        lines += [
            f"  {e.name:13} {e.outcome.replace('-', ' '):12} {printable(e.note)}" for e in families
        ]
    if report.unsupported:
        lines += ["", _unsupported(report)]
    if report.tolerant:
        lines += ["", _forgiven(report)]
    if report.smallest:
        lines += ["", _smallest(report, report.smallest)]
    return printable_lines("\n".join([*lines, "", headline(report)]))


def _line(entry: Entry) -> str:
    fault = f"{entry.failure.kind}: {entry.failure.faults[0]}" if entry.failure else ""
    worded = entry.outcome != "failed" or entry.stage == "scale"
    note = entry.note if worded else shortened(fault, 110)
    return printable(f"{entry.outcome} {entry.name}: {note}")


def _unsupported(report: Record) -> str:
    reasons = report.unsupported.most_common()
    lines = [f"  {count:,}: {printable(reason)}" for reason, count in reasons[:_REASONS_SHOWN]]
    if others := reasons[_REASONS_SHOWN:]:
        lines.append(f"  {sum(x for _, x in others):,}: {counted(len(others), 'other reason')}")
    return "\n".join(
        [f"It declined {counted(report.unsupported.total(), 'case')} as unsupported:", *lines]
    )


def _forgiven(report: Record) -> str:
    count = f"The tolerance forgave {counted(report.forgiven, 'verdict')}."
    if example := report.first_refused_tie:
        return f"{count} Among them, {_refused_ties(report)}. The first:\n{details(example, 'tie')}"
    example = report.first_forgiven
    return f"{count} The first:\n{details(example, 'forgiven')}" if example else count


def _smallest(report: Record, failure: Failure) -> str:
    size = f", on {counted(failure.instance.size, 'point')}" if failure.instance else ""
    origin = f" (from {report.found_by.name})" if report.found_by else ""
    lines = [f"The smallest failure found{size}{origin}:", details(failure)]
    if not report.minimal:
        lines.append("  The shrinking ran out of time, so there may be a smaller one.")
    lines += [f"  hint:      {cure}" for cure in report.cures]
    if report.saved:
        lines.append(f"  saved as:  {report.saved}")
    if report.replay:
        lines.append(f"  replay:    {report.replay}")
    return "\n".join(lines)


def details(failure: Failure, label: str = "") -> str:
    label = label or failure.kind
    lines = [f"{label}: {printable(fault)}" for fault in failure.faults[:_FAULTS_SHOWN]]
    if len(failure.faults) > _FAULTS_SHOWN:
        lines.append(f"... and {len(failure.faults) - _FAULTS_SHOWN:,} more")
    shown = _failure(failure)
    for name, key in (("request:", "request"), ("reply:", "reply"), ("right:", "right_reply")):
        if shown[key] is not None:
            lines.append(f"{name:10} {shortened(dumps(shown[key]), 700)}")
    lines += [f"log:       {line}" for line in failure.log.splitlines()[-8:]]
    return "\n".join(f"  {line}" for line in lines)


def _plain(value: Any) -> Any:
    """A reply as JSON values. A number that no float could hold becomes its text."""
    if isinstance(value, dict):
        return {key: _plain(x) for key, x in value.items()}
    if isinstance(value, list):
        return [_plain(x) for x in value]
    if isinstance(value, Fraction):
        return exact(value)
    return str(value) if isinstance(value, Numeral) else value


def _failure(failure: Failure) -> Document:
    return {
        "kind": failure.kind,
        "faults": failure.faults,
        "points": failure.instance.size if failure.instance else None,
        "request": failure.trial.request if failure.trial else None,
        "reply": _plain(failure.reply),
        "right_reply": failure.trial.evidence if failure.trial else None,
        "log": failure.log,
    }


def document(report: Record) -> Document:
    where = {"saved": report.saved, "replay": report.replay, "shrunk_fully": report.minimal}
    return {
        "version": VERSION,
        "name": report.name,
        "conforms": bool(report),
        "allowances": report.allowances,
        "right_replies": dict(report.passed),
        "unsupported": dict(report.unsupported),
        "reach": {x.name: x.reach for x in report.entries if x.reach is not None},
        "thresholds": {x.name: x.threshold for x in report.entries if x.threshold},
        "hints": report.cures,
        "forgiven": report.forgiven,
        "first_forgiven": report.first_forgiven and _failure(report.first_forgiven),
        "refused_ties": report.refused_ties,
        "first_refused_tie": report.first_refused_tie and _failure(report.first_refused_tie),
        "results": [
            {
                "stage": entry.stage,
                "name": entry.name,
                "outcome": entry.outcome,
                "note": entry.note,
                "kind": entry.failure.kind if entry.failure else None,
                "faults": entry.failure.faults[:_FAULTS_SHOWN] if entry.failure else [],
            }
            for entry in report.entries
        ],
        "smallest_failure": report.smallest and _failure(report.smallest) | where,
    }


def test_cases(report: Record) -> list[TestCase]:
    outcomes: dict[str, Literal["passed", "failure", "skipped"]] = {
        "passed": "passed",
        "failed": "failure",
        "stale": "failure",
    }
    cases = []
    for entry in report.entries:
        body = details(entry.failure) if entry.failure else entry.note * (entry.stage == "scale")
        if entry is report.found_by and report.smallest:
            body = _smallest(report, report.smallest)
        outcome = outcomes.get(entry.outcome, "skipped")
        cases.append(TestCase(entry.stage, entry.name, outcome, _line(entry), body, entry.seconds))
    if report.unsupported:
        declined = counted(report.unsupported.total(), "unsupported case")
        cases.append(TestCase("run", "unsupported", "skipped", declined, _unsupported(report)))
    if report.allowances:
        said = "\n".join([*report.allowances, *[_forgiven(report)] * report.tolerant])
        cases.append(TestCase("run", "allowances", "passed" if report else "skipped", "", said))
    if example := report.first_refused_tie:
        cases.append(TestCase("run", "ties", "skipped", _refused_ties(report), details(example)))
    if not report and not any(case.outcome == "failure" for case in cases):
        cases.append(TestCase("run", "tested-something", "failure", headline(report)))
    return cases
