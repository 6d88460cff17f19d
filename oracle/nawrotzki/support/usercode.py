"""Run a user's own Python file: a countable problem, or claims to audit.

The code that runs is the code that was written. The file and the modules beside it are compiled
from their source each time, and with their `assert` statements even under `python -O`.
"""

import ast
import sys
import traceback
from collections.abc import Sequence
from contextlib import ExitStack, redirect_stdout
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from itertools import count
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from nawrotzki.errors import InvalidInput

_undo_last_file = ExitStack()
_module_numbers = count()


def names_in(path: str) -> dict[str, Any]:
    """Run the file, once, and return its global names. What it prints goes to standard error.

    The file may import its neighbours, and a module of a package may use relative imports. It does
    not see the neighbours of a file that ran before it.
    """
    file = Path(path).resolve()
    if not file.is_file():
        raise InvalidInput(f"Cannot read {path}: there is no such file.")
    try:
        return vars(_load(file))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(file)]
        place = f"{path}, line {lines[-1]}" if lines else path
        raise InvalidInput(f"{place} raised {type(error).__name__}: {error}") from None


def forget_last_file() -> None:
    """Take the folders of the file that ran last off the path, and unload its neighbours."""
    _undo_last_file.close()


class _AsWrittenLoader(SourceFileLoader):
    """Compiles a module from its source with no optimisation, and uses no cached bytecode."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True, optimize=0)


class _AsWrittenFinder:
    """Gives `_AsWrittenLoader` the modules that are imported from the user's folders.

    Under `python -O` it does so for installed libraries too, since a claim may use their asserts.
    """

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        for finder in sys.meta_path:
            spec = None if finder is self else finder.find_spec(name, path, target)
            if spec is None:
                continue
            if type(spec.loader) is SourceFileLoader and self._applies_to(name, spec.loader.path):
                spec.loader = _AsWrittenLoader(name, spec.loader.path)
            return spec
        return None

    def _applies_to(self, name: str, file: str) -> bool:
        if sys.flags.optimize and name.partition(".")[0] not in sys.stdlib_module_names:
            return True
        # The module a.b.c is a/b/c.py or a/b/c/__init__.py, below some folder of the path.
        module = Path(file).parent if Path(file).name == "__init__.py" else Path(file)
        imported_from = module.parents[name.count(".") :][:1]
        return any(folder in self._folders for folder in imported_from)


@cache
def _load(file: Path) -> ModuleType:
    forget_last_file()
    package = _outermost_package(file)
    import_root = package.parent if package else file.parent
    path_before, modules_before = list(sys.path), set(sys.modules)
    finder = _AsWrittenFinder([import_root, file.parent])
    sys.meta_path.insert(0, finder)
    _undo_last_file.callback(sys.meta_path.remove, finder)
    sys.path.insert(0, str(import_root))
    if package:
        sys.path.append(str(file.parent))  # A module of a package may import a neighbour by name.
    try:
        with redirect_stdout(sys.stderr):
            if package:
                return _import_from_package(file, package)
            return _run_alone(file)
    finally:
        # The file's functions may still import a neighbour, so its folders stay on the path. They
        # go to the end, where no neighbour hides a library from us.
        added = [entry for entry in sys.path if entry not in path_before]
        sys.path[:] = path_before + added
        _undo_last_file.callback(_unload_neighbours, import_root, added, modules_before)


def _outermost_package(file: Path) -> Path | None:
    """The folder of the top-level package to which the file belongs, if there is one.

    A folder with no `__init__.py` counts if one of the file's relative imports reaches it.
    """
    imports = ast.walk(ast.parse(file.read_bytes(), file))
    reach = max((node.level for node in imports if isinstance(node, ast.ImportFrom)), default=0)
    if file.suffix != ".py" or "." in file.stem:
        return None  # No module can have this name, so the file is a script.
    package = None
    for level, folder in enumerate(file.parents, start=1):
        if level > reach and not (folder / "__init__.py").is_file():
            break
        package = folder
    return package


def _run_alone(file: Path) -> ModuleType:
    """Run a file that is in no package, under a name that no other module has."""
    name = f"user_file_{next(_module_numbers)}"
    loader = _AsWrittenLoader(name, str(file))
    module = ModuleType(name)
    module.__file__ = str(file)
    sys.modules[name] = module
    loader.exec_module(module)
    return module


def _import_from_package(file: Path, package: Path) -> ModuleType:
    top_level = package.name if _is_importable(package) else _import_under_new_name(package)
    parts = file.relative_to(package).with_suffix("").parts
    if parts[-1] == "__init__":
        parts = parts[:-1]
    module = import_module(".".join([top_level, *parts]))
    if module.__file__ is None or Path(module.__file__).resolve() != file:
        raise ImportError(f"the name {module.__name__} belongs to {module.__file__}")
    return module


def _is_importable(package: Path) -> bool:
    """Whether the folder's name leads to this package, and not to another module of that name."""
    spec = find_spec(package.name) if package.name.isidentifier() else None
    folders = spec.submodule_search_locations if spec else None
    return any(Path(folder).resolve() == package for folder in folders or [])


def _import_under_new_name(package: Path) -> str:
    """Import a package whose own name is taken or is no identifier, and return its new name."""
    name = f"user_package_{next(_module_numbers)}"
    spec = ModuleSpec(name, None, is_package=True)
    if (start := package / "__init__.py").is_file():
        loader = _AsWrittenLoader(name, str(start))
        spec = spec_from_file_location(name, start, loader=loader) or spec
    spec.submodule_search_locations = [str(package)]
    module = sys.modules[name] = module_from_spec(spec)
    if spec.loader:
        spec.loader.exec_module(module)
    return name


def _unload_neighbours(import_root: Path, added: list[str], modules_before: set[str]) -> None:
    """Unload what was imported from a file's folders, and take those folders off the path."""
    folders = {import_root, *(Path(entry).resolve() for entry in added)}
    new_modules = set(sys.modules) - modules_before
    neighbours = {name for name in new_modules if "." not in name and _lies_in(name, folders)}
    for name in new_modules:
        if name.partition(".")[0] in neighbours:
            del sys.modules[name]
    sys.path[:] = [entry for entry in sys.path if entry not in added]


def _lies_in(module_name: str, folders: set[Path]) -> bool:
    """Whether a loaded top-level module or package stands directly in one of the folders."""
    spec: ModuleSpec | None = getattr(sys.modules[module_name], "__spec__", None)
    if spec is None:
        return False
    if spec.submodule_search_locations:
        places = list(spec.submodule_search_locations)
    elif spec.has_location and spec.origin:
        places = [spec.origin]
    else:
        return False  # It is built into Python.
    return any(Path(place).parent.resolve() in folders for place in places)
