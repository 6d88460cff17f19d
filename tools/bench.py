"""The benchmark. A whole run rewrites the tables and the plot of docs/benchmark.md."""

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
from contextlib import suppress
from fractions import Fraction
from importlib import import_module
from itertools import product
from multiprocessing.connection import Connection
from operator import le
from pathlib import Path
from typing import Any

import bench_report
import contenders
import nawrotzki as nz
from bench_report import PEERS, VERDICTS, Case, Result, Results
from families import FAMILIES, REFUSED, VARIANTS, instance
from nawrotzki.countable.builtin import geometric, heavy_tailed

EXAMPLES = Path(__file__).parents[1] / "examples"
BARE = "-bare"  # After a contender's name: without the extra "fast".
COLUMNS = [*contenders.ALL, *(name + BARE for name in contenders.OURS)]

# What a run without --only measures, for each size and kind of masses.
PLAN = {
    (10**3, "dominated"): "decide ortools scipy networkx pot",
    (2000, "dominated"): "uncertified certified",
    (10**4, "dominated"): "decide ortools scipy networkx uncertified uncertified-bare",
    **dict.fromkeys(product([10**3, 10**4], REFUSED), "decide ortools scipy"),
    (10**5, "dominated"): "decide ortools decide-bare coupling coupling-bare check check-bare",
    **{(10**5, variant): "decide ortools decide-bare" for variant in REFUSED},
    (10**5, "200-bit"): "decide",
    **{(10**6, variant): "decide ortools" for variant in VERDICTS},
}
# What takes too long for every family. Each has its contenders, and the families that get it.
SINGLE = {
    "`couple --certify` on 10⁴ points": ("certified", 10**4, "dominated", "chain sparse"),
    "`check_run` on 4,000 points, right / with a halved step": (
        "run wrong-run",
        4000,
        "dominated",
        "chain grid sparse",
    ),
    "`check` of moves of up to 200 cells on 500² points, with / without the extra": (
        "check check-bare",
        500**2,
        "far-moves",
        "grid",
    ),
}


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


def _measure(pipe: Connection, case: Case, name: str, path: Path, patience: float) -> None:
    if name.endswith(BARE):
        contenders.hide_numba()
    try:
        run = contenders.ALL[name.removesuffix(BARE)](pickle.loads(path.read_bytes()))
    except contenders.Unfit as reason:
        return pipe.send(Result(None, remark=str(reason)))
    signal.setitimer(signal.ITIMER_PROF, patience)  # Its signal ends the process.
    seconds, verdict = best_time(run)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if bool(verdict) == (case.variant in REFUSED):
        return pipe.send(Result(None, remark="WRONG"))
    return pipe.send(Result(seconds, peak >> (20 if sys.platform == "darwin" else 10)))


def measure(case: Case, name: str, path: Path, patience: float) -> Result:
    """One contender, in a fresh process."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["contenders"])
    ours, theirs = context.Pipe()
    process = context.Process(target=_measure, args=(theirs, case, name, path, patience))
    process.start()
    theirs.close()
    try:
        result: Result = ours.recv()
        return result
    except EOFError:
        process.join()
        late = process.exitcode == -signal.SIGPROF
        return Result(patience, remark=">") if late else Result(None, remark="crashed")
    finally:
        process.kill()
        process.join()


def measure_row(case: Case, names: list[str], patience: float) -> dict[str, Result]:
    """A peer is stopped after `patience` seconds, or three times our verdict's if that is more."""
    results: dict[str, Result] = {}
    with tempfile.TemporaryDirectory() as folder:
        # Made here, so that the memory which that takes is not counted.
        path = Path(folder, "instance")
        path.write_bytes(pickle.dumps(instance(*case), protocol=5))
        for name in names:
            ours = results.get("decide", Result(None)).seconds or 0
            limit = max(patience, 3 * ours) if name in PEERS else 600
            results[name] = measure(case, name, path, limit)
    return results


def _poisson() -> object:
    from scipy.stats import poisson

    return nz.Countable(le, poisson(1).pmf, poisson(2).pmf, relative_error=1e-12).within(1e-9)


def _hopeless() -> None:
    def mass(n: int) -> Fraction:
        return (1 - Fraction(1, 10**9)) ** n / 10**9

    with suppress(nz.LimitExceeded):
        nz.Countable(le, mass, mass).within("1e-6")
        sys.exit("A hopeless request was not refused.")


def single_tasks() -> Iterator[tuple[str, object]]:
    def command(*words: str) -> Callable[[], object]:
        line = [sys.executable, "-m", "nawrotzki", "couple", *words]
        cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as in an installed package
        return lambda: subprocess.run(line, stdout=subprocess.DEVNULL, check=True, env=cached)

    survey = str(EXAMPLES / "rand-health-visits.json")
    tasks = {
        "`couple rand-health-visits.json`, whole process": command(survey),
        "The same with `--engine literal`": command(survey, "--engine", "literal"),
        "`approximant(100)` of `geometric`": lambda: geometric().approximant(100),
        "`entry(0, 5, within=1/100)` of `heavy-tailed`": lambda: heavy_tailed().entry(
            0, 5, within=Fraction(1, 100)
        ),
        "`within(1e-9)` of Poisson 1 below Poisson 2, from SciPy": _poisson,
        "Refusing `within(1e-6)` for μ = ν geometric with p = 10⁻⁹": _hopeless,
    }
    import_module("scipy.stats")
    start = clock()
    contenders.load_machine_code()
    yield "Loading Numba and the compiled searches", Result(clock() - start)
    for name, task in tasks.items():
        yield name, Result(best_time(task)[0])
    for name, (names, size, variant, families) in SINGLE.items():
        for family in families.split():
            row = measure_row(Case(family, size, variant), names.split(), 0)
            yield f"{name}: {family}", " / ".join(map(str, row.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=sorted({x for x, _ in PLAN}))
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--masses", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.add_argument("--only", nargs="+", choices=COLUMNS, help="these, on every instance")
    parser.add_argument("--patience", type=float, default=8, help="seconds for a peer")
    parser.add_argument("--resume", type=Path, help="a file that keeps the rows already measured")
    arguments = parser.parse_args()
    kept = arguments.resume
    results: Results = pickle.loads(kept.read_bytes()) if kept and kept.exists() else {}
    for size, variant, family in product(arguments.sizes, arguments.masses, arguments.families):
        case, names = Case(family, size, variant), PLAN.get((size, variant), "").split()
        if (arguments.only or names) and case not in results:
            results[case] = row = measure_row(case, arguments.only or names, arguments.patience)
            print(*case, *(f"{name} {x}" for name, x in row.items()), sep=" | ", flush=True)
            if kept:
                kept.write_bytes(pickle.dumps(results))
    if not arguments.sizes:
        print(*bench_report.tasks(single_tasks()), sep="\n")
    elif not arguments.only and all(Case(x, *key) in results for x in FAMILIES for key in PLAN):
        bench_report.write(results, single_tasks())


if __name__ == "__main__":
    main()
