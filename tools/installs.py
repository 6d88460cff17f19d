"""Install the project as a user would, and run every subcommand from a folder of the user's."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("wheel", "sdist", "git")


def run(*words: object, cwd: Path, stdin: str = "") -> str:
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    line = [str(word) for word in words]
    ran = subprocess.run(line, cwd=cwd, input=stdin, env=clean, capture_output=True, text=True)
    if ran.returncode:
        sys.exit(f"Exit code {ran.returncode}: {' '.join(line)}\n{ran.stdout}{ran.stderr}")
    return ran.stdout


def requirements(source: str, scratch: Path) -> list[str]:
    if source == "git":
        # The pip of Python 3.11 cannot read an extra in front of a URL with no host.
        return [f"git+{ROOT.as_uri()}", "matplotlib"]
    run(sys.executable, "-m", "build", f"--{source}", "--outdir", scratch / "dist", cwd=ROOT)
    (built,) = (scratch / "dist").iterdir()
    return [f"{built}[plot]"]


def try_every_subcommand(python: Path, folder: Path) -> None:
    for name in ("contracts", "reference"):
        (folder / name).mkdir(parents=True)
        (folder / name / "__init__.py").write_text("raise SystemExit('a package of the user')\n")
    shutil.copy(ROOT / "examples/three-points.json", folder / "x.json")
    script, module = [python.with_name("nawrotzki")], [python, "-m", "nawrotzki"]
    answer = run(*script, "couple", "x.json", "--json", "--plot", "x.svg", cwd=folder)
    run(*module, "check", "x.json", "-", "--canonical", cwd=folder, stdin=answer)
    run(*module, "couple", "x.json", "--trace", cwd=folder)
    run(*script, "approximate", "geometric", "-k", 5, cwd=folder)
    run(*module, "audit", "proposition-5", "--html", "x.html", cwd=folder)
    run(
        *script,
        "conform",
        "--stages",
        "vectors,search",
        "--examples",
        9,
        "--",
        *module,
        "serve",
        cwd=folder,
    )
    index = json.loads(run(*module, "vectors", "suite", "--json", cwd=folder))
    expected = [index["vectors"][0]["file"], "schemas/instance.schema.json"]
    typed = list(python.parents[1].glob("lib/*/site-packages/nawrotzki*/py.typed"))
    if len(typed) != 4 or not all((folder / "suite" / name).is_file() for name in expected):
        sys.exit("The installation lacks py.typed or a schema.")


def try_coq(python: Path, folder: Path, claims: list[str]) -> None:
    """The theories ship in the wheel, and checking them leaves the installation as it was."""

    def installed() -> set[Path]:
        return {x for x in python.parents[1].rglob("*") if "__pycache__" not in x.parts}

    before, start = installed(), time.monotonic()
    print(run(python, "-m", "nawrotzki", "audit", "--methods", "coq", *claims, cwd=folder))
    print(f"The proofs took {time.monotonic() - start:.0f} s.")
    if new := installed() - before:
        sys.exit(f"The audit wrote {min(new)}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sources", nargs="+", choices=SOURCES, default=SOURCES)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    parser.add_argument("--coq", nargs="*", metavar="CLAIM", help="check these proofs too, or all")
    arguments = parser.parse_args()
    for source in arguments.sources:
        with TemporaryDirectory() as name:
            scratch, python = Path(name), Path(name, "venv/bin/python")
            run(arguments.python, "-m", "venv", "venv", cwd=scratch)
            wanted = requirements(source, scratch)
            run(python, "-m", "pip", "install", "--no-compile", *wanted, cwd=scratch)
            try_every_subcommand(python, scratch / "work")
            if arguments.coq is not None:
                try_coq(python, scratch / "work", arguments.coq)
            version = run(python, "--version", cwd=scratch).strip()
            print(f"Installed from {source} on {version}: every subcommand works.")


if __name__ == "__main__":
    main()
