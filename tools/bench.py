"""The benchmark. It prints the Markdown tables of docs/benchmark.md."""

import argparse
import multiprocessing
import os
import pickle
import resource
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise, product
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import contenders
from families import FAMILIES, VARIANTS, instance
from nawrotzki.countable.builtin import geometric, heavy_tailed

EXAMPLES = Path(__file__).parents[1] / "examples"
SIZES = {10**3: "10³", 10**4: "10⁴", 10**5: "10⁵", 10**6: "10⁶"}
COLUMNS = ("decide", "coupling", "check", *contenders.OTHERS)

# What a run without --only measures: the columns for each size and kind of masses.
PLAN = {
    (10**3, "dominated"): ("decide", "ortools", "networkx", "scipy", "pot"),
    (10**4, "dominated"): ("decide", "coupling", "check", "couple", "ortools", "networkx", "scipy"),
    (10**4, "barely-not"): ("decide", "check"),
    (10**4, "200-bit"): ("decide", "coupling", "check", "couple", "networkx"),
    (10**5, "dominated"): ("decide", "coupling", "check", "ortools"),
    (10**5, "barely-not"): ("decide", "check", "ortools"),
    (10**5, "200-bit"): ("decide", "coupling", "check"),
    (10**6, "dominated"): ("decide", "coupling", "check", "ortools"),
}


class Case(NamedTuple):
    family: str
    size: int
    variant: str


class Result(NamedTuple):
    seconds: float | None
    mebibytes: int = 0
    remark: str = ""  # ">" if it was stopped after `seconds`

    def __str__(self) -> str:
        return f"{self.remark} {self.seconds:.3g}".strip() if self.seconds else self.remark


Results = dict[Case, dict[str, Result]]


def clock() -> float:
    """The processor time of this process and of the children that it has waited for."""
    # While a timer is set, `time.process_time` moves only in ticks of the kernel.
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def best_time(run: Callable[[], object]) -> tuple[float, Any]:
    """The least of five runs, or of as many as start within half a second, and the last result."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:
        result, start = None, clock()
        result = run()
        times.append(clock() - start)
    return min(times), result


def _measure(pipe: Connection, case: Case, names: list[str], folder: Path, patience: float) -> None:
    with open(folder / "instance", "rb") as file:
        given, name, answer = pickle.load(file), names[0], folder / "answer"
    try:
        if name == "check":
            run = contenders.check(given, answer)
        else:
            run = (contenders.OTHERS | {"decide": contenders.decide})[name](given)
    except contenders.Unfit as reason:
        return pipe.send({name: Result(None, remark=str(reason))})
    if name not in ("decide", "check", "ortools"):
        signal.setitimer(signal.ITIMER_PROF, patience)  # Its signal ends the process.
    seconds, verdict = best_time(run)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    remark = "WRONG" * (bool(verdict) == (case.variant == "barely-not"))
    results = {name: Result(seconds, peak >> (20 if sys.platform == "darwin" else 10), remark)}
    if name == "decide" and len(names) > 1:
        if verdict:
            contenders.load_machine_code()
            start = clock()
            assert verdict.coupling
            results["coupling"] = Result(seconds + clock() - start)
        contenders.save(verdict, answer)
    return pipe.send(results)


def measure(case: Case, names: list[str], folder: Path, patience: float) -> dict[str, Result]:
    """The first of the contenders, in a fresh process. `decide` leaves its answer for the rest."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["contenders"])
    ours, theirs = context.Pipe()
    process = context.Process(target=_measure, args=(theirs, case, names, folder, patience))
    process.start()
    theirs.close()
    try:
        return dict(ours.recv())
    except EOFError:
        process.join()
        late = process.exitcode == -signal.SIGPROF
        return {names[0]: Result(patience, remark=">") if late else Result(None, remark="crashed")}
    finally:
        process.kill()
        process.join()


def measure_row(case: Case, names: list[str], patience: float) -> dict[str, Result]:
    results: dict[str, Result] = {}
    with tempfile.TemporaryDirectory() as folder:
        # Made here, so that the memory which that takes is not counted.
        Path(folder, "instance").write_bytes(pickle.dumps(instance(*case), protocol=5))
        # The two that are compared most closely run one after the other.
        jobs = [[name] for name in names if name == "ortools"]
        readers = [name for name in names if name in ("coupling", "check")]
        jobs += [["decide", *readers]] * bool(readers or "decide" in names)
        jobs += [[name] for name in names if name not in ("ortools", "decide", "coupling")]
        for job in jobs:
            results |= measure(case, job, Path(folder), patience)
    return results


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def ratio(top: Result | None, bottom: Result | None, most: float) -> str:
    """Bold if it misses its target."""
    if (
        not (top and top.seconds and bottom and bottom.seconds)
        or top.remark == bottom.remark == ">"
    ):
        return "—"
    value = top.seconds / bottom.seconds
    text = f"{'> ' * (top.remark == '>')}{'< ' * (bottom.remark == '>')}{value:#.3g}".rstrip(".")
    return f"**{text}**" if value > most or top.remark == ">" else text


def targets(results: Results) -> None:
    def cells(family: str, variant: str) -> Iterator[str]:
        at = {size: results.get(Case(family, size, variant), {}).get for size in SIZES}
        for size in (10**5, 10**6):
            yield ratio(at[size]("decide"), at[size]("ortools"), 3)
        peak = (at[10**6]("decide") or Result(None)).mebibytes
        yield f"**{peak}**" if peak >= 1024 else str(peak or "—")
        yield ratio(at[10**5]("coupling"), at[10**5]("ortools"), 20 if family == "tree" else 10)
        for small, large in pairwise((10**4, 10**5, 10**6)):
            yield ratio(at[large]("check"), at[small]("check"), 15)
        yield ratio(at[10**4]("couple"), at[10**4]("networkx"), 1)

    header(
        *("family", "masses", "verdict ÷ OR-Tools, 10⁵", "the same, 10⁶", "MiB, 10⁶"),
        *("with coupling ÷ OR-Tools, 10⁵", "check, 10⁵ ÷ 10⁴", "check, 10⁶ ÷ 10⁵"),
        "couple ÷ networkx, 10⁴",
    )
    for variant, family in product(VARIANTS, FAMILIES):
        if set(found := list(cells(family, variant))) != {"—"}:
            row(family, variant, *found)


def single_tasks() -> None:
    def command(*words: str) -> Callable[[], object]:
        line = [sys.executable, "-m", "nawrotzki", *words]
        cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as in an installed package
        return lambda: subprocess.run(line, stdout=subprocess.DEVNULL, check=False, env=cached)

    header("task", "seconds")
    for path in sorted(EXAMPLES.glob("*.json")):
        seconds, _ = best_time(command("couple", str(path)))
        row(f"`couple {path.name}`, whole process", f"{seconds:.2f}")
    survey = str(EXAMPLES / "rand-health-visits.json")
    tasks = {
        "`couple rand-health-visits.json --engine literal`, whole process": command(
            "couple", survey, "--engine", "literal"
        ),
        "`approximant(100)` of `geometric`": lambda: geometric().approximant(100),
        "`entry(0, 5, within=1/100)` of `heavy-tailed`": lambda: heavy_tailed().entry(
            0, 5, within=Fraction(1, 100)
        ),
    }
    for name, task in tasks.items():
        row(name, f"{best_time(task)[0]:.2f}")
    start = clock()
    contenders.load_machine_code()
    row("loading Numba and the compiled searches", f"{clock() - start:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=list(SIZES))
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--masses", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.add_argument("--only", nargs="+", choices=COLUMNS, help="these columns, on every row")
    parser.add_argument("--patience", type=float, default=12, help="seconds for a peer or couple")
    arguments = parser.parse_args()
    results: Results = {}
    header("family", "points", "masses", "verdict", "with coupling", *COLUMNS[2:])
    for size, variant, family in product(arguments.sizes, arguments.masses, arguments.families):
        usual = PLAN.get((size, variant), ()) if size in SIZES else COLUMNS
        if names := [name for name in COLUMNS if name in (arguments.only or usual)]:
            case = Case(family, size, variant)
            results[case] = measure_row(case, names, arguments.patience)
            cells = (results[case].get(name, "") for name in COLUMNS)
            row(family, SIZES.get(size, f"{size:,}"), variant, *cells)
    targets(results)
    if len(sys.argv) == 1 or not arguments.sizes:
        single_tasks()


if __name__ == "__main__":
    main()
