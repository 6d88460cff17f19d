"""Plant the faults of planted.toml in a copy of the core, and check that the audit notices each."""

import argparse
import json
import subprocess
import sys
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal

from copies import ROOT, copy_of_core

# A fault is stale if the text that it changes is no longer in the core.
Outcome = Literal["noticed", "MISSED", "STALE"]


def audit(folder: str, *words: str) -> subprocess.CompletedProcess[str]:
    """Run the quick audit. With -m, the copies in the folder come before the installed packages."""
    command = [sys.executable, "-m", "nawrotzki", "audit", *words, "--jobs", "1"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def try_bug(claim: str, file: str, text: str, replacement: str) -> Outcome:
    """Plant one bug, and audit the claim that should fail. The whole audit would fail with it."""
    with copy_of_core() as folder:
        (path,) = Path(folder).glob(f"*/{file}")
        source = path.read_text(encoding="utf-8")
        if source.count(text) != 1:
            return "STALE"
        path.write_text(source.replace(text, replacement), encoding="utf-8")
        ran = audit(folder, claim)
    return "noticed" if ran.returncode == 1 and "(UNEXPECTED)" in ran.stdout else "MISSED"


def try_conditions(conditions: Mapping[str, str]) -> Iterator[tuple[str, Outcome]]:
    """Plant a false postcondition on each function, and yield each function with its outcome.

    They are planted all at once, because the report has a result for each condition.
    """
    with copy_of_core() as folder:
        for path in Path(folder, "nawrotzki_reference").glob("*.py"):
            source = path.read_text(encoding="utf-8")
            for name, condition in conditions.items():
                decorator = f'@ensure({condition}, "planted")'
                source = source.replace(f"\ndef {name}(", f"\n{decorator}\ndef {name}(")
            path.write_text(source, encoding="utf-8")
        ran = audit(folder, "contracts", "--json")
    (claim,) = json.loads(ran.stdout)["claims"]
    statuses = {
        function["name"]: [result["status"] for result in condition["results"]]
        for function in claim["functions"]
        for condition in function["conditions"]
        if condition["description"] == "planted"
    }
    for name in conditions:
        if name not in statuses:
            yield name, "STALE"
        elif ran.returncode == 1 and "refuted" in statuses[name]:
            yield name, "noticed"
        else:
            yield name, "MISSED"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only", default="", help='part of a file name, or "@ensure" for the false conditions'
    )
    only = parser.parse_args().only
    faults = tomllib.loads((ROOT / "tools/planted.toml").read_text(encoding="utf-8"))
    outcomes = []
    for claim, file, text, replacement in faults["bugs"]:
        if only in file:
            outcome = try_bug(claim, file, text, replacement)
            outcomes.append(outcome)
            print(f"{outcome} by {claim}: {file}: {text!r} → {replacement!r}", flush=True)
    if only in ("", "@ensure"):
        for name, outcome in try_conditions(faults["conditions"]):
            outcomes.append(outcome)
            print(f"{outcome} by contracts: {name}: {faults['conditions'][name]}")
    noticed = outcomes.count("noticed")
    print(f"The quick audit noticed {noticed} of {len(outcomes)} planted faults.")
    return 0 if noticed == len(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
