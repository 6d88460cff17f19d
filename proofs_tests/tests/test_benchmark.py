"""The benchmark runs, and its instances have the verdicts that it expects. No time is judged."""

from importlib import import_module

import pytest

from support import EXAMPLES


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES.parent / "tools")
    return import_module("bench")


@pytest.mark.parametrize("variant", ["dominated", "barely-not", "200-bit"])
def test_each_family_has_its_verdict(bench, variant):
    for family in bench.FAMILIES:
        given = bench.instance(family, 64, variant)
        for contender in (bench.contenders.decide, bench.contenders.networkx):
            assert bool(contender(given)()) == (variant != "barely-not")


def test_a_row_is_measured_in_other_processes(bench):
    row = bench.measure_row(bench.Case("tree", 64, "200-bit"), ["decide", "ortools"], 60)
    assert {name: x.remark for name, x in row.items()} == {"ortools": "over 64 bits", "decide": ""}


def test_a_miss_is_bold_and_a_stopped_run_gives_a_bound(bench):
    one, four, stopped = bench.Result(1), bench.Result(4), bench.Result(4, remark=">")
    pairs = (four, one), (one, four), (one, stopped), (stopped, four), (stopped, stopped)
    said = [bench.ratio(top, bottom, 3) for top, bottom in pairs]
    assert said == ["**4.00**", "0.250", "< 0.250", "**> 1.00**", "—"]
