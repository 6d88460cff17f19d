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
    seconds: float = 0


def junit(title: str, cases: Sequence[TestCase]) -> bytes:
    outcomes = [case.outcome for case in cases]
    counts = {
        "tests": str(len(cases)),
        "failures": str(outcomes.count("failure")),
        "errors": "0",
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = Element("testsuites", counts)
    # Jenkins's schema allows "skipped" here, but not on the root.
    suite = SubElement(root, "testsuite", counts, skipped=str(outcomes.count("skipped")))
    suite.set("name", title)
    for case in cases:
        # XML cannot hold control characters, even escaped.
        element = SubElement(suite, "testcase", classname=case.group, name=printable(case.name))
        element.set("time", f"{case.seconds:.3f}")
        if case.outcome != "passed":
            child = SubElement(element, case.outcome, message=printable(case.message))
            child.text = printable_lines(case.details)
        elif case.details:
            SubElement(element, "system-out").text = printable_lines(case.details)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
