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
    row = bench.measure_row(bench.BenchCase("tree", 64, "200-bit"), ["check-bare", "ortools"], 60)
    assert {name: timing.remark for name, timing in row.items()} == {
        "ortools": "over 64 bits",
        "check-bare": "",
    }


def test_a_miss_is_bold_and_a_stopped_run_gives_a_bound(bench):
    one, four, stopped = bench.Timing(1), bench.Timing(4), bench.Timing(4, remark=">")
    pairs = (four, one), (one, four), (one, stopped), (stopped, four), (stopped, stopped)
    said = [bench.bench_report.ratio(top, bottom, 3) for top, bottom in pairs]
    assert said == ["**4.0**", "0.25", "< 0.25", "**> 1.0**", "—"]


@pytest.mark.parametrize("table", ["STEPS", "RUNS", "DECORATORS"])
def test_each_task_on_steps_and_runs_gets_its_verdict(bench, table, monkeypatch):
    monkeypatch.setattr(bench.contenders, "load_machine_code", lambda: None)
    given = bench.instance("sparse", 60, "tied")
    for name in getattr(bench, table):
        assert bench.contenders.ALL[name](given)()


def test_a_whole_run_fills_each_table_of_the_page(bench, tmp_path, monkeypatch):
    def measure_row(case, names):
        return dict.fromkeys(names, bench.Timing(77))

    timings = {
        bench.BenchCase(family, *key): measure_row(None, names.split())
        for key, names in bench.PLAN.items()
        for family in bench.FAMILIES
    }
    monkeypatch.setattr(bench, "measure_row", measure_row)
    page = Path(shutil.copy(EXAMPLES.parent / "docs/benchmark.md", tmp_path))
    bench.bench_report.write_solving(timings, [("a task", 77)], tmp_path)
    bench.bench_report.write_tables(bench.step_tables(), tmp_path)
    tables = [part.split("\n\n")[1].splitlines() for part in page.read_text().split("<!--")[1:]]
    assert [sum("| 77" in row for row in rows) for rows in tables] == [14, 7, 7, 6, 6, 3, 1]
    assert "fastest peer" in (tmp_path / "benchmark.svg").read_text()
