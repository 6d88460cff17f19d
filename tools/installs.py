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

from families import instance

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("wheel", "sdist", "git")


def run(*words: object, cwd: Path, stdin: str = "") -> subprocess.CompletedProcess[str]:
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    line = [str(word) for word in words]
    ran = subprocess.run(line, cwd=cwd, input=stdin, env=clean, capture_output=True, text=True)
    if ran.returncode:
        sys.exit(f"Exit code {ran.returncode}: {' '.join(line)}\n{ran.stdout}{ran.stderr}")
    return ran


def requirement(source: str, scratch: Path) -> str:
    if source == "git":
        return f"git+{ROOT.as_uri()}"
    run(sys.executable, "-m", "build", f"--{source}", "--outdir", scratch / "dist", cwd=ROOT)
    (built,) = (scratch / "dist").iterdir()
    return str(built)


def try_the_main_job(python: Path, folder: Path) -> int:
    """A coupling large enough for Numba. Gives how often the command asked for that."""
    folder.mkdir(exist_ok=True)
    given = instance("grid-3d", 10**4, "dominated")
    problem = {"order": given.pairs, "mu": given.mu, "nu": given.nu}
    document = {key: x.tolist() for key, x in problem.items()} | {"normalize": True}
    (folder / "large.json").write_text(json.dumps(document))
    ran = run(python, "-m", "nawrotzki", "couple", "large.json", "--json", cwd=folder)
    run(python, "-m", "nawrotzki", "check", "large.json", "-", cwd=folder, stdin=ran.stdout)
    return ran.stderr.count("nawrotzki[fast]")


def megabytes(python: Path) -> int:
    files = python.parents[1].glob("lib/*/site-packages/**/*")
    return sum(x.stat().st_size for x in files if "__pycache__" not in x.parts) // 10**6


def try_every_subcommand(python: Path, folder: Path) -> None:
    for name in ("contracts", "reference"):
        (folder / name).mkdir(parents=True)
        (folder / name / "__init__.py").write_text("raise SystemExit('a package of the user')\n")
    shutil.copy(ROOT / "examples/three-points.json", folder / "x.json")
    script, module = [python.with_name("nawrotzki")], [python, "-m", "nawrotzki"]
    answer = run(*script, "couple", "x.json", "--json", "--plot", "x.svg", cwd=folder).stdout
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
    index = json.loads(run(*module, "vectors", "suite", "--json", cwd=folder).stdout)
    expected = [index["vectors"][0]["file"], "schemas/instance.schema.json"]
    typed = list(python.parents[1].glob("lib/*/site-packages/nawrotzki*/py.typed"))
    if len(typed) != 4 or not all((folder / "suite" / name).is_file() for name in expected):
        sys.exit("The installation lacks py.typed or a schema.")


def try_coq(python: Path, folder: Path, claims: list[str]) -> None:
    """The theories ship in the wheel, and checking them leaves the installation as it was."""

    def installed() -> set[Path]:
        return {x for x in python.parents[1].rglob("*") if "__pycache__" not in x.parts}

    before, start = installed(), time.monotonic()
    audit = [python, "-m", "nawrotzki", "audit"]
    for name in ("true.py", "true.v"):
        shutil.copy(ROOT / "examples/conjectures" / name, folder)
    for chosen in [[*claims, "true.py"]] if claims else [[], ["true.py"]]:
        print(run(*audit, "--methods", "coq", "--no-cache", *chosen, cwd=folder).stdout)
    run(*audit, "--export", "project", cwd=folder)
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
            wanted = requirement(source, scratch)
            install = python, "-m", "pip", "install", "--no-compile"
            run(*install, wanted, cwd=scratch)
            if try_the_main_job(python, scratch / "work") != 1:
                sys.exit("Without extras, the main job must run with no Numba, and say so once.")
            print(f"Without extras it takes {megabytes(python)} MB, and the main job works.")
            # The pip of Python 3.11 cannot read an extra in front of a URL with no host.
            extras = ["matplotlib", "numba"] if source == "git" else [f"{wanted}[fast,plot]"]
            run(*install, *extras, cwd=scratch)
            if try_the_main_job(python, scratch / "work") and sys.platform == "linux":
                sys.exit("The extra fast does not bring Numba.")
            print(f"With fast and plot it takes {megabytes(python)} MB.")
            try_every_subcommand(python, scratch / "work")
            if arguments.coq is not None:
                try_coq(python, scratch / "work", arguments.coq)
            version = run(python, "--version", cwd=scratch).stdout.strip()
            print(f"Installed from {source} on {version}: every subcommand works.")


if __name__ == "__main__":
    main()
