"""Run a user's own Python file: a countable problem, or claims to audit."""

import sys
import traceback
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from nawrotzki.errors import InvalidInput


@cache
def names_in(path: str) -> dict[str, Any]:
    """What the file defines. It may import its neighbours, and its prints go to standard error."""
    file = Path(path).resolve()
    if not file.is_file():
        raise InvalidInput(f"Cannot read {path}: there is no such file.")
    sys.path.append(str(file.parent))
    module = ModuleType(f"user_file_{len(sys.modules)}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(file.read_bytes(), file, "exec"), vars(module))
        return vars(module)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(file)]
        raise InvalidInput(
            f"{path}{''.join(lines[-1:])} raised {type(error).__name__}: {error}"
        ) from None
