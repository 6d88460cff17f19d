"""Plant each bug of planted.toml in a copy of the core, and see the quick audit fail on it."""

import argparse
import subprocess
import sys
import tomllib
from pathlib import Path

from copies import ROOT, copy_of_core


def outcome(claim: str, file: str, text: str, bug: str) -> str:
    """The quick audit runs each claim alone, so one claim that fails is enough."""
    with copy_of_core() as folder:
        (path,) = Path(folder).glob(f"*/{file}")
        if path.read_text().count(text) != 1:
            return "STALE"
        path.write_text(path.read_text().replace(text, bug))
        # With -m, the copies in the working folder come before the installed packages.
        command = [sys.executable, "-m", "nawrotzki", "audit", claim, "--jobs", "1"]
        ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return "noticed" if ran.returncode == 1 and "(UNEXPECTED)" in ran.stdout else "MISSED"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="part of a file name")
    only = parser.parse_args().only
    bugs = tomllib.loads((ROOT / "tools/planted.toml").read_text())["bugs"]
    outcomes = []
    for claim, file, text, bug in bugs:
        if only in file:
            outcomes.append(outcome(claim, file, text, bug))
            print(f"{outcomes[-1]} by {claim}: {file}: {text!r} → {bug!r}", flush=True)
    print(f"The quick audit noticed {outcomes.count('noticed')} of {len(outcomes)} planted bugs.")
    return int(outcomes.count("noticed") < len(outcomes))


if __name__ == "__main__":
    sys.exit(main())
