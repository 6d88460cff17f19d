"""The benchmark runs, and its instances have the verdicts that it expects. No time is judged."""

import shutil
from importlib import import_module
from pathlib import Path

import pytest

from support import EXAMPLES


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES.parent / "tools")
    return import_module("bench")


@pytest.mark.parametrize("variant", ["dominated", "barely-not", "far-not", "200-bit", "far-moves"])
def test_each_family_has_its_verdict(bench, variant):
    for family in bench.FAMILIES:
        given = bench.instance(family, 64, variant)
        for contender in (bench.contenders.decide, bench.contenders.networkx):
            assert bool(contender(given)()) == (not variant.endswith("not"))


def test_a_row_is_measured_in_other_processes(bench):
    row = bench.measure_row(bench.Case("tree", 64, "200-bit"), ["check-bare", "ortools"], 60)
    assert {name: x.remark for name, x in row.items()} == {
        "ortools": "over 64 bits",
        "check-bare": "",
    }


def test_a_miss_is_bold_and_a_stopped_run_gives_a_bound(bench):
    one, four, stopped = bench.Result(1), bench.Result(4), bench.Result(4, remark=">")
    pairs = (four, one), (one, four), (one, stopped), (stopped, four), (stopped, stopped)
    said = [bench.bench_report.ratio(top, bottom, 3) for top, bottom in pairs]
    assert said == ["**4.0**", "0.25", "< 0.25", "**> 1.0**", "—"]


def test_a_whole_run_fills_each_table_of_the_page(bench, tmp_path):
    results = {
        bench.Case(family, *key): dict.fromkeys(names.split(), bench.Result(77))
        for key, names in bench.PLAN.items()
        for family in bench.FAMILIES
    }
    page = Path(shutil.copy(EXAMPLES.parent / "docs/benchmark.md", tmp_path))
    bench.bench_report.write(results, [("a task", 77)], tmp_path)
    tables = [part.split("\n\n")[0].splitlines()[3:] for part in page.read_text().split("<!--")[1:]]
    assert [sum("| 77" in row for row in rows) for rows in tables] == [14, 7, 7, 1]
    assert "fastest peer" in (tmp_path / "benchmark.svg").read_text()
