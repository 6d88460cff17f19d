"""Turn the benchmark's measurements into the tables and the plot of docs/benchmark.md."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from contenders import PEERS
from families import FAMILIES, FORESTS

DOCS = Path(__file__).parents[1] / "docs"
SIZES = {10**3: "10³", 10**4: "10⁴", 10**5: "10⁵", 10**6: "10⁶"}
VERDICTS = {"dominated": "yes", "barely-not": "no, by one count", "far-not": "no, by far"}
STOPPED = ">"

# A target is the most that our time may be, as a multiple of another time.
_TARGET_FOR_YES = 3
_TARGET_FOR_NO = 2
_TARGET_FOR_NO_ON_A_FOREST = 3
_TARGET_FOR_COUPLING = 5
_TARGET_FOR_STEPS_AND_RUNS = 3


class BenchCase(NamedTuple):
    """The arguments of `families.instance`."""

    family: str
    size: int
    variant: str


class Timing(NamedTuple):
    """One contender's time and peak memory on one case. Without a time, the remark says why."""

    seconds: float | None
    mebibytes: int = 0
    remark: str = ""  # It is STOPPED if the contender was stopped after `seconds`.

    def __str__(self) -> str:
        if not self.seconds:
            return self.remark
        return f"{self.remark} {_two_digits(self.seconds)}".strip()


Row = dict[str, Timing]  # by the contender's name
Timings = dict[BenchCase, Row]
Table = list[str]  # lines of Markdown


def _two_digits(value: float) -> str:
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def ratio(top: Timing, bottom: Timing, target: float) -> str:
    """Divide two times. The result is bold if it misses the target, or may miss it."""
    if not (top.seconds and bottom.seconds) or top.remark == bottom.remark == STOPPED:
        return "—"
    value = top.seconds / bottom.seconds
    text = _two_digits(value)
    if top.remark == STOPPED:
        return f"**> {text}**"
    if bottom.remark == STOPPED:
        text = f"< {text}"
    return f"**{text}**" if value > target else text


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    lines = [header, ["---"] * len(header), *rows]
    return [f"| {' | '.join(map(str, cells))} |" for cells in lines]


def verdicts_table(timings: Timings) -> Table:
    header = ["family", "points"]
    for title in VERDICTS.values():
        header += [title, "÷"]
    rows = [_verdicts_row(timings, family, size) for size in (10**5, 10**6) for family in FAMILIES]
    return _table([*header, "MiB"], rows)


def _verdicts_row(timings: Timings, family: str, size: int) -> list[object]:
    yes, *noes = (timings[BenchCase(family, size, variant)] for variant in VERDICTS)
    cells: list[object] = [family, SIZES[size]]
    cells += [yes["decide"], ratio(yes["decide"], yes["ortools"], _TARGET_FOR_YES)]
    for no in noes:
        if family in FORESTS:
            slowdown = ratio(no["decide"], yes["decide"], _TARGET_FOR_NO_ON_A_FOREST)
        else:
            slowdown = ratio(no["decide"], no["ortools"], _TARGET_FOR_NO)
        cells += [no["decide"], slowdown]
    return [*cells, max(row["decide"].mebibytes for row in (yes, *noes))]


def _with_and_without_extra(row: Row, name: str) -> str:
    return f"{row[name]} / {row[f'{name}-bare']}"


def extra_table(timings: Timings) -> Table:
    rows = []
    for family in FAMILIES:
        yes, *noes = (timings[BenchCase(family, 10**5, variant)] for variant in VERDICTS)
        rows.append(
            [
                family,
                *(_with_and_without_extra(row, "decide") for row in (yes, *noes)),
                _with_and_without_extra(yes, "check"),
                _with_and_without_extra(yes, "coupling"),
                ratio(yes["coupling"], yes["ortools"], _TARGET_FOR_COUPLING),
                timings[BenchCase(family, 10**5, "200-bit")]["decide"],
            ]
        )
    header = ["family", *VERDICTS.values(), "`check`", "yes with its coupling", "÷ OR-Tools"]
    return _table([*header, "yes, 200 bits"], rows)


def canonical_table(timings: Timings) -> Table:
    rows = []
    for family in FAMILIES:
        small, large = (timings[BenchCase(family, size, "dominated")] for size in (2000, 10**4))
        on_large = _with_and_without_extra(large, "uncertified")
        rows.append([family, small["uncertified"], small["certified"], on_large, large["networkx"]])
    return _table(["family", "2,000", "certified", "10⁴", "networkx, 10⁴"], rows)


def comparison_table(timings: Timings, titles: Mapping[str, str]) -> Table:
    """Show each contender's time, and divide the later ones by the first."""
    first, *others = titles
    header = ["family", "points", titles[first]]
    for name in others:
        header += [titles[name], "÷"]
    rows = []
    for case, row in timings.items():
        cells: list[object] = [case.family, SIZES.get(case.size, f"{case.size:,}"), row[first]]
        for name in others:
            cells += [row[name], ratio(row[name], row[first], _TARGET_FOR_STEPS_AND_RUNS)]
        rows.append(cells)
    return _table(header, rows)


def milliseconds_table(timings: Timings, titles: Mapping[str, str]) -> Table:
    rows = []
    for case, row in timings.items():
        times = [row[name] for name in titles]
        scaled = [time._replace(seconds=time.seconds and 1000 * time.seconds) for time in times]
        rows.append([case.size, *scaled])
    return _table(["points", *titles.values()], rows)


def tasks_table(times: Iterable[tuple[str, object]]) -> Table:
    return _table(["task", "seconds"], times)


def plot(timings: Timings, path: Path) -> None:
    """Draw our time for a verdict, divided by that of the fastest peer."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    def slowdown(row: Row) -> float:
        peers = [row[name].seconds for name in PEERS if name in row]
        fastest = min(seconds for seconds in peers if seconds)
        return (row["decide"].seconds or float("nan")) / fastest

    figure = Figure(figsize=(9, 3.3), layout="constrained")
    panels = figure.subplots(1, len(VERDICTS), sharey=True)
    for axes, (variant, title) in zip(panels, VERDICTS.items(), strict=True):
        axes.axhline(1, color="grey", linewidth=0.8)
        for family, marker in zip(FAMILIES, "os^vDPX", strict=True):
            values = [slowdown(timings[BenchCase(family, size, variant)]) for size in SIZES]
            axes.loglog(list(SIZES), values, marker=marker, markersize=4, label=family)
        axes.set(title=title, xlabel="points")
        axes.yaxis.set_major_formatter("{x:g}")
    panels[0].set_ylabel("our time ÷ the fastest peer's")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    with rc_context({"svg.hashsalt": "", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def write_tables(tables: Mapping[str, Table], folder: Path = DOCS) -> None:
    """Put each table into the page, in place of the one under the comment with its name."""
    page = folder / "benchmark.md"
    text = page.read_text(encoding="utf-8")
    for name, lines in tables.items():
        table = "\n".join([f"<!-- {name} -->", "", *lines, ""])
        text, found = re.subn(rf"<!-- {name} -->\n\n(\|.*\n)*", table, text)
        if not found:
            raise ValueError(f"{page} has no place for the table {name}.")
    page.write_text(text, encoding="utf-8")


def write_solving(
    timings: Timings, times: Iterable[tuple[str, object]], folder: Path = DOCS
) -> None:
    """Write the plot, and every table that is not about steps and runs."""
    tables = {
        "verdicts": verdicts_table(timings),
        "extra": extra_table(timings),
        "canonical": canonical_table(timings),
        "tasks": tasks_table(times),
    }
    write_tables(tables, folder)
    plot(timings, folder / "benchmark.svg")
