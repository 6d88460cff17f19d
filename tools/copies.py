"""A temporary copy of contracts/ and reference/, for the tools that plant changes in them."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
PACKAGES = [ROOT / "contracts/nawrotzki_contracts", ROOT / "reference/nawrotzki_reference"]


@contextmanager
def copy_of_core() -> Iterator[str]:
    """Copy both packages into a temporary folder, and give the path of that folder."""
    with TemporaryDirectory() as folder:
        for package in PACKAGES:
            ignore = shutil.ignore_patterns("__pycache__")
            shutil.copytree(package, Path(folder, package.name), ignore=ignore)
        yield folder
