from xml.etree import ElementTree

import pytest

from nawrotzki.formats import junit


@pytest.mark.parametrize("outcome", ["failure", "error", "skipped"])
@pytest.mark.parametrize("details", ["", "more", "the reason, and more"])
def test_the_body_holds_the_reason_once(outcome, details):
    case = junit.TestCase("group\x1b", "name", outcome, "the reason", details)
    root = ElementTree.fromstring(junit.junit("title", [case]))
    assert int(root.get("errors")) == len(root.findall(".//error"))
    element = root.find(f".//{outcome}")
    assert element.get("message") == "the reason"
    assert element.text.count("the reason") == 1
    assert details in element.text
