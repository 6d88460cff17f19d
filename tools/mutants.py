"""Mutation testing of contracts/ and reference/, with cosmic-ray's operators.

Each mutant is written to a copy of the two packages, and the tests in proofs_tests/tests/core are
run on that copy. The mutant dies if a test fails. A survivor must be listed in
equivalent-mutants.toml, with the reason why it behaves as the original does.
"""

import argparse
import ast
import gc
import multiprocessing
import os
import resource
import signal
import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

# These are imported before the fork, so that no mutant pays for them.
import hypothesis.strategies  # noqa: F401
import icontract  # noqa: F401
import pytest
from cosmic_ray import plugins
from cosmic_ray.mutating import mutate_code

from copies import PACKAGES, ROOT, copy_of_core

# A mutant that needs more processor time or more memory than this has made some loop endless.
MOST_SECONDS = 30
MOST_BYTES = 4 * 2**30
LEAST_PERCENT_KILLED = 95

_WORDS_OF_SLOW_TESTS = ("enforcement", "reference", "beyond")


class Mutant(NamedTuple):
    """One file of the core, with one small change."""

    file: str  # its path, starting with the name of its package
    change: str  # the changed line, or "without" and the removed line
    source: str  # the whole changed file


class QuickestFirst:
    """A plugin for pytest. Most mutants die in the quick tests, so it puts the slow ones last."""

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items.sort(key=_is_slow)


def _is_slow(test: pytest.Item) -> bool:
    if any(word in test.nodeid for word in _WORDS_OF_SLOW_TESTS):
        return True
    return isinstance(test, pytest.Function) and hasattr(test.obj, "hypothesis")


def mutants(only: str) -> Iterator[Mutant]:
    """Yield the distinct mutants of each file of the core whose name contains `only`."""
    for package in PACKAGES:
        for path in sorted(package.rglob("*.py")):
            if only in path.name:
                file = path.relative_to(package.parent).as_posix()
                yield from _mutants_of(file, path.read_text("utf-8"))


def _mutants_of(file: str, original: str) -> Iterator[Mutant]:
    seen = {_tree_without_annotations(original)}
    for source in _mutated_sources(original):
        try:
            tree = _tree_without_annotations(source)
        except SyntaxError:  # Such a mutant would die without any test.
            continue
        if tree not in seen:
            seen.add(tree)
            yield Mutant(file, _changed_line(original, source), source)


def _mutated_sources(original: str) -> Iterator[str]:
    """Apply each operator that needs no configuration, at each place where it fits."""
    for name in sorted(plugins.operator_names()):
        operator_class = plugins.get_operator(name)
        if operator_class.arguments():
            continue
        operator, occurrence = operator_class(), 0
        while (source := mutate_code(original, operator, occurrence)) is not None:
            yield source
            occurrence += 1


def _tree_without_annotations(source: str) -> str:
    """Return the syntax tree as text. Mutated annotations die at import, so they do not count."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.arg | ast.AnnAssign):
            node.annotation = ast.Constant(None)
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
    return ast.dump(tree)


def _changed_line(original: str, source: str) -> str:
    """Describe a mutant by its first changed line, as equivalent-mutants.toml lists it."""
    old, new = original.splitlines(), source.splitlines()
    first = next(i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b)
    if len(new) < len(old):
        removed = next(line for line in old[first:] if line)
        description = f"without {removed.strip()}"
    else:
        description = new[first]
    without_comment = description.partition("  #")[0]
    return without_comment.strip()


def survives(mutant: Mutant) -> bool:
    """Return whether all the tests of the core pass on the mutant."""
    gc.freeze()  # pytest collects garbage, and need not walk through all that was imported.
    with copy_of_core() as folder:
        Path(folder, mutant.file).write_text(mutant.source, "utf-8")
        process = multiprocessing.get_context("fork").Process(target=_run_tests, args=(folder,))
        process.start()
        process.join()
        return process.exitcode == 0


def _run_tests(folder: str) -> None:
    """Test the copy in this folder without any output, and exit with pytest's code."""
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    signal.alarm(20 * MOST_SECONDS)  # This ends a mutant that waits and uses no processor time.
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    sys.path.insert(0, folder)
    os.environ["PYTHONPATH"] = folder
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, sys.stdout.fileno())
    os.dup2(nowhere, sys.stderr.fileno())
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    options = ["-x", "-q", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
    os._exit(pytest.main([*options, str(ROOT / "proofs_tests/tests/core")], [QuickestFirst()]))


def _listed_as_equivalent() -> Counter[str]:
    """Count the listed changes, so that a line does not excuse the same text in another place."""
    groups = tomllib.loads((ROOT / "tools/equivalent-mutants.toml").read_text("utf-8"))
    return Counter(change for group in groups["equivalent"] for change in group["changes"])


def _surviving_changes(every: list[Mutant], equivalent: Counter[str], jobs: int) -> Counter[str]:
    """Test each mutant, and print each survivor as soon as it is known."""
    survivors: Counter[str] = Counter()
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        for mutant, survived in zip(every, pool.map(survives, every), strict=True):
            if survived:
                survivors[mutant.change] += 1
                verdict = "equivalent" if mutant.change in equivalent else "SURVIVED"
                print(f"{verdict} {mutant.file}: {mutant.change}", flush=True)
    return survivors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="mutate only the files whose name contains this")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="mutants tested at once")
    arguments = parser.parse_args()

    every = list(mutants(arguments.only))
    if not every:
        parser.error(f"no file with {arguments.only!r} in its name has a mutant")
    sys.dont_write_bytecode = False  # The tests are then compiled once, and not for each mutant.
    untouched = (PACKAGES[0] / "order.py").read_text("utf-8")
    if not survives(Mutant("nawrotzki_contracts/order.py", "", untouched)):
        print("The tests fail without any mutation.")
        return 2

    equivalent = _listed_as_equivalent()
    survivors = _surviving_changes(every, equivalent, arguments.jobs)
    unexplained = survivors - equivalent
    # Only a run on all the files can show that a listed mutant no longer survives.
    stale = [] if arguments.only else sorted(equivalent - survivors)
    for change in stale:
        print(f"STALE entry: {change}")
    killed = len(every) - survivors.total()
    print(
        f"{killed} of {len(every)} mutants died ({killed / len(every):.1%}). {survivors.total()} "
        f"survived, of which {unexplained.total()} are not shown equivalent."
    )
    too_few_killed = 100 * killed < LEAST_PERCENT_KILLED * len(every)
    return 1 if unexplained or stale or too_few_killed else 0


if __name__ == "__main__":
    sys.exit(main())
