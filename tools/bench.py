"""The benchmark. It prints the Markdown tables of docs/benchmark.md."""

import argparse
import multiprocessing
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from contenders import CONTENDERS, Unfit
from families import FAMILIES, VARIANTS, instance
from nawrotzki.countable.builtin import geometric, heavy_tailed

EXAMPLES = Path(__file__).parents[1] / "examples"


class Result(NamedTuple):
    seconds: float | None
    mebibytes: int = 0
    remark: str = ""

    def __str__(self) -> str:
        return f"{self.seconds:.3g}{self.remark}" if self.seconds else self.remark


Results = dict[tuple[str, int, str, str], Result]


def best_time(run: Callable[[], object]) -> float:
    """The least of five runs, or of as many as start within three seconds."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 3:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def _measure(pipe: Connection, family: str, size: int, variant: str, name: str) -> None:
    answers = []
    try:
        run = CONTENDERS[name](instance(family, size, variant))
        pipe.send("ready")
        seconds = best_time(lambda: answers.append(run()))
    except Unfit as reason:
        pipe.send("ready")
        pipe.send(Result(None, remark=str(reason)))
        return
    right = set(answers) == {variant != "barely-not"}
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    pipe.send(
        Result(seconds, peak >> (20 if sys.platform == "darwin" else 10), "" if right else " WRONG")
    )


def measure(case: tuple[str, int, str, str], patience: float) -> Result:
    """One contender on one instance, in a process of its own."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_measure, args=(theirs, *case))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(patience) else Result(None, remark=f"> {patience:g}")
    except EOFError:
        return Result(None, remark="crashed")
    finally:
        process.kill()
        process.join()


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def finite(sizes: Sequence[int], names: Sequence[str], patience: float) -> Results:
    results: Results = {}
    header("family", "points", "masses", *names)
    for size in sizes:
        for family in FAMILIES:
            for variant in VARIANTS:
                cases = [(family, size, variant, name) for name in names]
                results |= {case: measure(case, patience) for case in cases}
                points = f"{instance(family, size, variant).size:,}"
                row(family, points, variant, *(results[case] for case in cases))
    return results


def targets(results: Results, patience: float) -> None:
    def ratio(family: str, variant: str, top: tuple[int, str], bottom: tuple[int, str]) -> str:
        a, b = (results.get((family, size, variant, name)) for size, name in (top, bottom))
        if not (a and b) or not all(x.seconds or x.remark.startswith(">") for x in (a, b)):
            return "—"
        sign = {(True, True): "", (False, True): "> ", (True, False): "< "}
        value = (a.seconds or patience) / (b.seconds or patience)
        known = bool(a.seconds), bool(b.seconds)
        return f"{sign[known]}{value:.3g}" if known in sign else "—"

    header(
        *("family", "masses", "networkx ÷ decide", "couple ÷ networkx", "check, 10⁵ ÷ 10⁴"),
        *("check at 10⁵, MiB", "decide at 10⁵, MiB"),
    )
    for family in FAMILIES:
        for variant in VARIANTS:
            large = [results.get((family, 10**5, variant, name)) for name in ("check", "decide")]
            row(
                family,
                variant,
                ratio(family, variant, (10**4, "networkx"), (10**4, "decide")),
                ratio(family, variant, (10**4, "couple"), (10**4, "networkx")),
                ratio(family, variant, (10**5, "check"), (10**4, "check")),
                *(result.mebibytes if result else "—" for result in large),
            )


def single_tasks() -> None:
    def command(*words: str) -> Callable[[], object]:
        line = [sys.executable, "-m", "nawrotzki", *words]
        cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as in an installed package
        return lambda: subprocess.run(line, stdout=subprocess.DEVNULL, check=False, env=cached)

    header("task", "seconds")
    for path in sorted(EXAMPLES.glob("*.json")):
        seconds = best_time(command("couple", str(path)))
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
        row(name, f"{best_time(task):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=[10**3, 10**4, 10**5])
    parser.add_argument("--only", nargs="+", choices=CONTENDERS, default=list(CONTENDERS))
    parser.add_argument("--patience", type=float, default=20, help="seconds for one measurement")
    arguments = parser.parse_args()
    if arguments.sizes:
        targets(finite(arguments.sizes, arguments.only, arguments.patience), arguments.patience)
    single_tasks()


if __name__ == "__main__":
    main()
