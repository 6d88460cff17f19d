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
from collections.abc import Iterable, Iterator
from fractions import Fraction
from importlib import import_module
from itertools import product
from multiprocessing.connection import Connection
from operator import le
from pathlib import Path

import bench_report
import contenders
import nawrotzki as nz
from bench_report import STOPPED, VERDICTS, BenchCase, Row, Table, Timing, Timings
from contenders import PEERS, Task
from families import FAMILIES, REFUSED, VARIANTS, instance
from nawrotzki.countable.builtin import geometric, heavy_tailed

EXAMPLES = Path(__file__).parents[1] / "examples"
BARE = "-bare"  # After a contender's name, this means that it runs without the extra "fast".
CONTENDERS = [*contenders.ALL, *(name + BARE for name in contenders.OURS)]

_MOST_RUNS = 5
_SECONDS_FOR_RUNS = 0.5
_OUR_TIME_LIMIT = 600

# The contenders that a run without --only measures on every family, by size and kind of masses.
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

# The contenders of the tables on steps and runs, with the titles of their columns.
STEPS = {
    "step": "right",
    "half-step": "moves half",
    "overshooting-step": "moves too much",
    "losing-step": "loses the mass",
}
RUNS = {"run": "exact", "wrong-run": "one step halved", "float-run": "in floats"}
DECORATORS = {
    "checked": "`nz.checked`",
    "checked-step": "`nz.checked_step`, if mass moves",
    "checked-idle-step": "`nz.checked_step`, if none moves",
}
STEP_FAMILIES = ("chain", "grid", "sparse")


def clock() -> float:
    """Return the processor time of this process and of the children that it has waited for."""
    # While a timer is set, `time.process_time` moves only in ticks of the kernel.
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def best_time(task: Task) -> tuple[float, object]:
    """Run a task a few times, and return its least time and its last result."""
    times: list[float] = []
    while len(times) < _MOST_RUNS and sum(times) < _SECONDS_FOR_RUNS:
        result = None  # The last result is freed before the clock starts.
        start = clock()
        result = task()
        times.append(clock() - start)
    return min(times), result


def _time_in_this_process(case: BenchCase, name: str, path: Path, limit: float) -> Timing:
    if name.endswith(BARE):
        contenders.hide_numba()
    try:
        task = contenders.ALL[name.removesuffix(BARE)](pickle.loads(path.read_bytes()))
    except contenders.Unfit as reason:
        return Timing(None, remark=str(reason))
    signal.setitimer(signal.ITIMER_PROF, limit)  # Its signal ends the process.
    seconds, says_dominated = best_time(task)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    units_per_mebibyte = 2**20 if sys.platform == "darwin" else 2**10
    is_dominated = case.variant not in REFUSED
    if bool(says_dominated) != is_dominated:
        return Timing(None, remark="WRONG")
    return Timing(seconds, peak // units_per_mebibyte)


def _send_timing(pipe: Connection, case: BenchCase, name: str, path: Path, limit: float) -> None:
    pipe.send(_time_in_this_process(case, name, path, limit))


def measure(case: BenchCase, name: str, path: Path, limit: float) -> Timing:
    """Time one contender in a fresh process, on the instance that is stored at `path`."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["contenders"])
    our_end, their_end = context.Pipe()
    process = context.Process(target=_send_timing, args=(their_end, case, name, path, limit))
    process.start()
    their_end.close()
    try:
        timing: Timing = our_end.recv()
        return timing
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGPROF:
            return Timing(limit, remark=STOPPED)
        return Timing(None, remark="crashed")
    finally:
        process.kill()
        process.join()


def measure_row(case: BenchCase, names: Iterable[str], patience: float = 0) -> Row:
    """Time these contenders on one case.

    A peer is stopped after `patience` seconds, or three times our own verdict if that is more.
    """
    row: Row = {}
    with tempfile.TemporaryDirectory() as folder:
        # The instance is made here, so that the memory which that takes is not counted.
        path = Path(folder, "instance")
        path.write_bytes(pickle.dumps(instance(*case), protocol=5))
        for name in names:
            our_seconds = row.get("decide", Timing(None)).seconds or 0
            limit = max(patience, 3 * our_seconds) if name in PEERS else _OUR_TIME_LIMIT
            row[name] = measure(case, name, path, limit)
    return row


def _print_row(case: BenchCase, row: Row) -> None:
    print(*case, *(f"{name} {timing}" for name, timing in row.items()), sep=" | ", flush=True)


def step_tables() -> dict[str, Table]:
    """Measure `check_step`, `check_run` and the decorators."""

    def measured(
        names: Iterable[str], sizes: list[int], families: Iterable[str], variant: str = "dominated"
    ) -> Timings:
        timings = {}
        for size, family in product(sizes, families):
            case = BenchCase(family, size, variant)
            timings[case] = measure_row(case, names)
            _print_row(case, timings[case])
        return timings

    steps = measured(STEPS, [10**3, 10**5], STEP_FAMILIES)
    runs = measured(RUNS, [400, 4000], STEP_FAMILIES, "tied")
    decorators = measured(DECORATORS, [5, 50, 500], ["sparse"])
    return {
        "steps": bench_report.comparison_table(steps, STEPS),
        "runs": bench_report.comparison_table(runs, RUNS),
        "decorators": bench_report.milliseconds_table(decorators, DECORATORS),
    }


def _couple_command(*options: str) -> Task:
    survey = str(EXAMPLES / "rand-health-visits.json")
    command = [sys.executable, "-m", "nawrotzki", "couple", survey, *options]
    with_bytecode = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as in an installed package
    return lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True, env=with_bytecode)


def _geometric_approximant() -> object:
    return geometric().approximant(100)


def _heavy_tailed_entry() -> object:
    return heavy_tailed().entry(0, 5, within=Fraction(1, 100))


def _poisson_coupling() -> object:
    from scipy.stats import poisson

    return nz.Countable(le, poisson(1).pmf, poisson(2).pmf, relative_error=1e-12).within(1e-9)


def _hopeless_request() -> None:
    def mass(n: int) -> Fraction:
        return (1 - Fraction(1, 10**9)) ** n / 10**9

    try:
        nz.Countable(le, mass, mass).within("1e-6")
    except nz.LimitExceeded:
        return
    sys.exit("A hopeless request was not refused.")


def single_tasks() -> Iterator[tuple[str, object]]:
    """Measure the tasks that are not run on every family, and yield each title with its time."""
    import_module("scipy.stats")
    start = clock()
    contenders.load_machine_code()
    yield "Loading Numba and the compiled searches", Timing(clock() - start)
    tasks = {
        "`couple rand-health-visits.json`, whole process": _couple_command(),
        "The same with `--engine literal`": _couple_command("--engine", "literal"),
        "`approximant(100)` of `geometric`": _geometric_approximant,
        "`entry(0, 5, within=1/100)` of `heavy-tailed`": _heavy_tailed_entry,
        "`within(1e-9)` of Poisson 1 below Poisson 2, from SciPy": _poisson_coupling,
        "Refusing `within(1e-6)` for μ = ν geometric with p = 10⁻⁹": _hopeless_request,
    }
    for title, task in tasks.items():
        seconds, _ = best_time(task)
        yield title, Timing(seconds)
    for family in ("chain", "sparse"):
        row = measure_row(BenchCase(family, 10**4, "dominated"), ["certified"])
        yield f"`couple --certify` on 10⁴ points: {family}", row["certified"]
    row = measure_row(BenchCase("grid", 500**2, "far-moves"), ["check", "check-bare"])
    title = "`check` of moves of up to 200 cells on 500² points, with / without the extra: grid"
    yield title, f"{row['check']} / {row['check-bare']}"


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=sorted({size for size, _ in PLAN}))
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--masses", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.add_argument("--only", nargs="+", choices=CONTENDERS, help="time just these contenders")
    parser.add_argument("--patience", type=float, default=8, help="the seconds that a peer gets")
    parser.add_argument("--resume", type=Path, help="a file that keeps the rows already measured")
    parser.add_argument(
        "--steps", action="store_true", help="rewrite just the tables on steps, runs and decorators"
    )
    return parser.parse_args()


def _measure_cases(arguments: argparse.Namespace) -> Timings:
    saved = arguments.resume
    timings: Timings = pickle.loads(saved.read_bytes()) if saved and saved.exists() else {}
    for size, variant, family in product(arguments.sizes, arguments.masses, arguments.families):
        case = BenchCase(family, size, variant)
        names = arguments.only or PLAN.get((size, variant), "").split()
        if names and case not in timings:
            timings[case] = measure_row(case, names, arguments.patience)
            _print_row(case, timings[case])
            if saved:
                saved.write_bytes(pickle.dumps(timings))
    return timings


def main() -> None:
    arguments = _parse_arguments()
    if arguments.steps:
        bench_report.write_tables(step_tables())
        return
    if not arguments.sizes:
        print(*bench_report.tasks_table(single_tasks()), sep="\n")
        return
    timings = _measure_cases(arguments)
    is_complete = all(BenchCase(family, *key) in timings for family in FAMILIES for key in PLAN)
    if is_complete and not arguments.only:
        bench_report.write_solving(timings, single_tasks())
        bench_report.write_tables(step_tables())


if __name__ == "__main__":
    main()
