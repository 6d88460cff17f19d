"""JUnit XML, as CI servers read it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from nawrotzki.support.text import printable, printable_lines


class TestCase(NamedTuple):
    """One row of a report. `message` says in one line why the case did not pass."""

    group: str
    name: str
    outcome: Literal["passed", "failure", "error", "skipped"]
    message: str = ""
    details: str = ""
    seconds: float = 0


def junit(title: str, cases: Sequence[TestCase]) -> bytes:
    """An XML document with one suite, which has this title and holds the cases."""
    outcomes = [case.outcome for case in cases]
    counts = {
        "tests": str(len(cases)),
        "failures": str(outcomes.count("failure")),
        "errors": str(outcomes.count("error")),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = Element("testsuites", counts)
    # Jenkins's schema allows "skipped" here, but not on the root.
    suite = SubElement(root, "testsuite", counts, skipped=str(outcomes.count("skipped")))
    suite.set("name", printable(title))
    suite.extend(_element(case) for case in cases)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _element(case: TestCase) -> Element:
    # XML cannot hold control characters, even escaped, so all text is made printable.
    element = Element("testcase", classname=printable(case.group), name=printable(case.name))
    element.set("time", f"{case.seconds:.3f}")
    if case.outcome != "passed":
        reason = SubElement(element, case.outcome, message=printable(case.message))
        reason.text = printable_lines(_body(case))
    elif case.details:
        SubElement(element, "system-out").text = printable_lines(case.details)
    return element


def _body(case: TestCase) -> str:
    """The details together with the message, because some CI pages show only the body."""
    if case.message in case.details:
        return case.details
    return f"{case.message}\n\n{case.details}".rstrip()
