"""JUnit XML, as CI servers read it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from nawrotzki.support.text import printable, printable_lines


class TestCase(NamedTuple):
    group: str
    name: str
    outcome: Literal["passed", "failure", "skipped"]
    message: str = ""
    details: str = ""


def junit(title: str, cases: Sequence[TestCase]) -> bytes:
    outcomes = [case.outcome for case in cases]
    counts = {
        "tests": str(len(cases)),
        "failures": str(outcomes.count("failure")),
        "errors": "0",
        "skipped": str(outcomes.count("skipped")),
    }
    root = Element("testsuites", counts)
    suite = SubElement(root, "testsuite", counts, name=title)
    for case in cases:
        # XML cannot hold control characters, even escaped.
        element = SubElement(suite, "testcase", classname=case.group, name=printable(case.name))
        if case.outcome != "passed":
            child = SubElement(element, case.outcome, message=printable(case.message))
            child.text = printable_lines(case.details)
        elif case.details:
            SubElement(element, "system-out").text = printable_lines(case.details)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
