"""The benchmark's results as the tables and the plot of docs/benchmark.md."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from families import FAMILIES, FORESTS

DOCS = Path(__file__).parents[1] / "docs"
SIZES = {10**3: "10³", 10**4: "10⁴", 10**5: "10⁵", 10**6: "10⁶"}
VERDICTS = {"dominated": "yes", "barely-not": "no, by one count", "far-not": "no, by far"}
PEERS = ("ortools", "scipy", "networkx", "pot")


class Case(NamedTuple):
    family: str
    size: int
    variant: str


class Result(NamedTuple):
    seconds: float | None
    mebibytes: int = 0
    remark: str = ""  # ">" if it was stopped after `seconds`

    def __str__(self) -> str:
        return f"{self.remark} {_short(self.seconds)}".strip() if self.seconds else self.remark


Results = dict[Case, dict[str, Result]]


def _short(value: float) -> str:
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def ratio(top: Result, bottom: Result, most: float = float("inf")) -> str:
    """Bold if it misses its target."""
    if not (top.seconds and bottom.seconds) or top.remark == bottom.remark == ">":
        return "—"
    value = top.seconds / bottom.seconds
    text = f"{'> ' * (top.remark == '>')}{'< ' * (bottom.remark == '>')}{_short(value)}"
    return f"**{text}**" if value > most or top.remark == ">" else text


def _table(header: list[str], rows: Iterable[Iterable[object]]) -> list[str]:
    lines = [header, ["---"] * len(header), *rows]
    return [f"| {' | '.join(map(str, cells))} |" for cells in lines]


def verdicts(results: Results) -> list[str]:
    def cells(family: str, size: int) -> Iterator[object]:
        rows = [results[Case(family, size, variant)] for variant in VERDICTS]
        yield from (family, SIZES[size])
        for row in rows:
            bottom, most = row["ortools"], 3 if row is rows[0] else 2
            if family in FORESTS and row is not rows[0]:
                bottom, most = rows[0]["decide"], 3
            yield from (row["decide"], ratio(row["decide"], bottom, most))
        yield max(row["decide"].mebibytes for row in rows)

    header = ["family", "points", *(x for said in VERDICTS.values() for x in (said, "÷")), "MiB"]
    return _table(header, (cells(x, size) for size in (10**5, 10**6) for x in FAMILIES))


def extra(results: Results) -> list[str]:
    def cells(family: str) -> Iterator[object]:
        yes, *others = (results[Case(family, 10**5, variant)] for variant in VERDICTS)
        yield family
        for row, name in (
            *((x, "decide") for x in (yes, *others)),
            (yes, "check"),
            (yes, "coupling"),
        ):
            yield f"{row[name]} / {row[f'{name}-bare']}"
        yield ratio(yes["coupling"], yes["ortools"], 5)
        yield results[Case(family, 10**5, "200-bit")]["decide"]

    header = ["family", *VERDICTS.values(), "`check`", "yes with its coupling", "÷ OR-Tools"]
    return _table([*header, "yes, 200 bits"], map(cells, FAMILIES))


def canonical(results: Results) -> list[str]:
    def cells(family: str) -> list[object]:
        small, large = (results[Case(family, size, "dominated")] for size in (2000, 10**4))
        both = f"{large['uncertified']} / {large['uncertified-bare']}"
        return [family, *small.values(), both, large["networkx"]]

    header = ["family", "2,000", "certified", "10⁴", "networkx, 10⁴"]
    return _table(header, map(cells, FAMILIES))


def tasks(times: Iterable[tuple[str, object]]) -> list[str]:
    return _table(["task", "seconds"], times)


def plot(results: Results, path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    def slowdown(row: dict[str, Result]) -> float:
        fastest = min(x for name in PEERS if name in row and (x := row[name].seconds))
        return (row["decide"].seconds or float("nan")) / fastest

    figure = Figure(figsize=(9, 3.3), layout="constrained")
    panels = figure.subplots(1, len(VERDICTS), sharey=True)
    for axes, (variant, said) in zip(panels, VERDICTS.items(), strict=True):
        axes.axhline(1, color="grey", linewidth=0.8)
        for family, marker in zip(FAMILIES, "os^vDPX", strict=True):
            values = [slowdown(results[Case(family, size, variant)]) for size in SIZES]
            axes.loglog(list(SIZES), values, marker=marker, markersize=4, label=family)
        axes.set(title=said, xlabel="points")
        axes.yaxis.set_major_formatter("{x:g}")
    panels[0].set_ylabel("our time ÷ the fastest peer's")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    with rc_context({"svg.hashsalt": "", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def write(results: Results, times: Iterable[tuple[str, object]], folder: Path = DOCS) -> None:
    """Each table replaces the one under the comment with its name."""
    page = folder / "benchmark.md"
    text = page.read_text(encoding="utf-8")
    tables = {make.__name__: make(results) for make in (verdicts, extra, canonical)}
    for name, lines in (tables | {"tasks": tasks(times)}).items():
        table = "\n".join([f"<!-- {name} -->", *lines, ""])
        text = re.sub(rf"<!-- {name} -->\n(\|.*\n)*", table, text)
    page.write_text(text, encoding="utf-8")
    plot(results, folder / "benchmark.svg")
