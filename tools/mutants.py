"""Mutation testing of contracts/ and reference/, with cosmic-ray's operators.

Each mutant is written to a copy of the two packages and meets the tests in proofs_tests/tests/core.
A survivor must be listed, with the reason why it is equivalent, in equivalent-mutants.toml.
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

# Imported before the fork, so that no mutant pays for them.
import hypothesis.strategies  # noqa: F401
import icontract  # noqa: F401
import pytest
from cosmic_ray import plugins
from cosmic_ray.mutating import mutate_code

from copies import PACKAGES, ROOT, copy_of_core

SECONDS = 30  # of processor time. A mutant that needs more has made some loop endless.


class Mutant(NamedTuple):
    file: str
    change: str  # the changed line, or "without" and the removed one
    source: str


class QuickestFirst:
    """A plugin for pytest. Most mutants die in the quick tests, so the long ones come last."""

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        def slow(item: pytest.Item) -> bool:
            named = any(word in item.nodeid for word in ("enforcement", "reference", "beyond"))
            return named or hasattr(getattr(item, "obj", None), "hypothesis")

        items.sort(key=slow)


def mutants(only: str) -> Iterator[Mutant]:
    operators = [plugins.get_operator(name) for name in sorted(plugins.operator_names())]
    files = {
        str(path.relative_to(package.parent)): path
        for package in PACKAGES
        for path in sorted(package.rglob("*.py"))
        if only in path.name
    }
    for file, path in files.items():
        original = path.read_text()
        seen = {_behaviour(original)}
        for operator in (kind() for kind in operators if not kind.arguments()):
            occurrence = 0
            while (source := mutate_code(original, operator, occurrence)) is not None:
                occurrence += 1
                if (behaviour := _behaviour(source)) and behaviour not in seen:
                    seen.add(behaviour)
                    yield Mutant(file, _change(original, source), source)


def _behaviour(source: str) -> str | None:
    """The syntax tree without its annotations, whose mutants would die for free at import."""
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return None
    for node in ast.walk(tree):
        for field in {"annotation", "returns"}.intersection(node._fields):
            setattr(node, field, None)
    return ast.dump(tree)


def _change(original: str, source: str) -> str:
    old, new = original.splitlines(), source.splitlines()
    first = next(i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b)
    line = (
        f"without {next(filter(None, old[first:])).strip()}" if len(new) < len(old) else new[first]
    )
    return line.split("  #")[0].strip()


def survives(mutant: Mutant) -> bool:
    gc.freeze()  # pytest collects garbage, and need not walk all that was imported.
    with copy_of_core() as folder:
        Path(folder, mutant.file).write_text(mutant.source)
        process = multiprocessing.get_context("fork").Process(target=_test, args=(folder,))
        process.start()
        process.join()
        return process.exitcode == 0


def _test(folder: str) -> None:
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    signal.alarm(20 * SECONDS)
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    sys.path.insert(0, folder)
    os.environ["PYTHONPATH"] = folder
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    options = ["-x", "-q", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
    os._exit(pytest.main([*options, str(ROOT / "proofs_tests/tests/core")], [QuickestFirst()]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="part of a file name")
    only = parser.parse_args().only
    listed = tomllib.loads((ROOT / "tools/equivalent-mutants.toml").read_text())["equivalent"]
    # Counted, so that a listed line does not also excuse the same text in another place.
    equivalent = Counter(change for group in listed for change in group["changes"])
    sys.dont_write_bytecode = False  # The tests are compiled once, and not for each mutant.
    untouched = PACKAGES[0] / "order.py"
    if not survives(Mutant("nawrotzki_contracts/order.py", "", untouched.read_text())):
        print("The tests fail without any mutation.")
        return 2
    every, survivors = list(mutants(only)), []
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        for mutant, alive in zip(every, pool.map(survives, every), strict=True):
            if alive:
                survivors.append(mutant.change)
                verdict = "equivalent" if mutant.change in equivalent else "SURVIVED"
                print(f"{verdict} {mutant.file}: {mutant.change}", flush=True)
    killed, unexplained = len(every) - len(survivors), Counter(survivors) - equivalent
    stale = [] if only else list(equivalent - Counter(survivors))
    for change in sorted(stale):
        print(f"STALE entry: {change}")
    print(f"{killed} of {len(every)} mutants died ({killed / len(every):.1%}). ", end="")
    print(f"{len(survivors)} survived, of which {unexplained.total()} are not shown equivalent.")
    return int(bool(unexplained or stale) or 100 * killed < 95 * len(every))


if __name__ == "__main__":
    sys.exit(main())
