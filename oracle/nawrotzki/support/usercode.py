"""Run a user's own Python file: a countable problem, or claims to audit."""

import sys
import traceback
from contextlib import ExitStack, redirect_stdout
from functools import cache
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import Any

from nawrotzki.errors import InvalidInput

_neighbourhood = ExitStack()  # of the file that ran last
_numbers = count()


def names_in(path: str) -> dict[str, Any]:
    """What the file defines. Its prints go to standard error.

    It may import its neighbours, and it does not see those of a file that ran before it.
    """
    file = Path(path).resolve()
    if not file.is_file():
        raise InvalidInput(f"Cannot read {path}: there is no such file.")
    try:
        return _run(file)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(file)]
        raise InvalidInput(
            f"{path}{''.join(lines[-1:])} raised {type(error).__name__}: {error}"
        ) from None


def leave() -> None:
    """Forget the neighbours of the file that ran last."""
    _neighbourhood.close()


@cache
def _run(file: Path) -> dict[str, Any]:
    leave()
    folder, before, known = str(file.parent), list(sys.path), set(sys.modules)
    module = ModuleType(f"user_file_{next(_numbers)}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    sys.path.insert(0, folder)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(file.read_bytes(), file, "exec"), vars(module))
    finally:
        # Its functions may still import a neighbour, but no neighbour hides a library from us.
        added = [entry for entry in sys.path if entry not in before]
        sys.path[:] = before + added
        _neighbourhood.callback(_forget, added, [folder, *added], known | {module.__name__})
    return vars(module)


def _forget(added: list[str], folders: list[str], known: set[str]) -> None:
    """Take a file's entries off the path, and unload what was imported from its folders."""
    homes = {Path(folder).resolve() for folder in folders}
    new, neighbours = set(sys.modules) - known, set()
    for name in new:
        spec = getattr(sys.modules[name], "__spec__", None)
        if spec and "." not in name:
            places = spec.submodule_search_locations or [spec.origin] * spec.has_location
            if any(Path(place).parent.resolve() in homes for place in places):
                neighbours.add(name)
    for name in new:
        if name.partition(".")[0] in neighbours:
            del sys.modules[name]
    sys.path[:] = [entry for entry in sys.path if entry not in added]
