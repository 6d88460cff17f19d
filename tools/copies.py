"""A copy of contracts/ and reference/, for the tools that change them."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
PACKAGES = [ROOT / "contracts/nawrotzki_contracts", ROOT / "reference/nawrotzki_reference"]


@contextmanager
def copy_of_core() -> Iterator[str]:
    with TemporaryDirectory() as folder:
        for package in PACKAGES:
            ignore = shutil.ignore_patterns("__pycache__")
            shutil.copytree(package, Path(folder, package.name), ignore=ignore)
        yield folder
