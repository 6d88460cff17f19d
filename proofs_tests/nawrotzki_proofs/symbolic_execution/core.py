"""A record of the trusted core as it was imported, so that no wrapper or patch can pass for it.

The core is the two packages `nawrotzki_contracts` and `nawrotzki_reference`.
"""

import builtins
import importlib
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Protocol

from nawrotzki_proofs.symbolic_execution import sources

_PACKAGES = ("nawrotzki_contracts", "nawrotzki_reference")

# Python adds or changes these attributes of a class when somebody first pickles an instance or
# reads the annotations. They have no effect on what the class computes.
_FILLED_ON_DEMAND = (
    "__slotnames__",
    "__annotations__",
    "__annotations_cache__",
    "__annotate__",
    "__annotate_func__",
)

_CacheWrapper = type(cache(len))


class Condition(Protocol):
    """One `@require` or `@ensure`, as icontract stores it on the decorated function."""

    condition_args: Sequence[str]
    description: str | None

    @property
    def condition(self) -> FunctionType:
        """The lambda that was written in the decorator."""


def preconditions(function: object) -> list[Condition]:
    """Return the function's `@require` conditions, in the order in which icontract checks them."""
    groups = getattr(function, "__preconditions__", ())
    return [condition for group in groups for condition in group]


def postconditions(function: object) -> list[Condition]:
    """Return the function's `@ensure` conditions, in the order in which icontract checks them."""
    return list(getattr(function, "__postconditions__", ()))


def package_of(function: FunctionType) -> str:
    """Name the top-level package in which the function's code was written.

    This does not use `__module__`, because `functools.wraps` copies that from another function.
    """
    module = str(function.__globals__.get("__name__"))
    return module.partition(".")[0]


def is_from_a_library(function: FunctionType) -> bool:
    """Tell whether the function belongs neither to the core, nor to a claim or its helpers."""
    package = package_of(function)
    if package in _PACKAGES:
        return False
    if package == "nawrotzki_proofs":
        return not function.__globals__["__name__"].startswith("nawrotzki_proofs.claims.")
    if package == "nawrotzki" or package in sys.stdlib_module_names:
        return True
    folders = Path(function.__code__.co_filename).parts
    return "site-packages" in folders or "dist-packages" in folders


def undecorated(value: object) -> object:
    """Remove icontract's wrappers and any `functools` cache, but no other wrapper."""
    while isinstance(value, _CacheWrapper) or _is_icontract_wrapper(value):
        value = vars(value)["__wrapped__"]
    return value


def _is_icontract_wrapper(value: object) -> bool:
    return (
        isinstance(value, FunctionType)
        and package_of(value) == "icontract"
        and hasattr(value, "__wrapped__")
    )


def modules_of(package_name: str) -> list[ModuleType]:
    """Import a package and every module in it."""
    package = importlib.import_module(package_name)
    submodules = pkgutil.walk_packages(package.__path__, prefix=f"{package_name}.")
    return [package, *(importlib.import_module(module.name) for module in submodules)]


# All of them are loaded now, so that a module which is loaded later does not look like a patch.
_MODULES = [module for package in _PACKAGES for module in modules_of(package)]


def _global_values() -> Iterator[tuple[str, object]]:
    """Yield the full name and the value of each global of the core, and of each built-in."""
    for module in (*_MODULES, builtins):
        for name, value in vars(module).items():
            if not name.startswith("__"):
                yield f"{module.__name__}.{name}", value


def _bodies_by_id() -> dict[int, FunctionType]:
    """Map the id of each function of the core, as it is imported, to its undecorated body."""
    bodies = {}
    for value in _IMPORTED_VALUES.values():
        body = undecorated(value)
        if isinstance(body, FunctionType) and package_of(body) in _PACKAGES:
            bodies[id(value)] = body
    return bodies


_IMPORTED_VALUES = dict(_global_values())
_BODIES = _bodies_by_id()
CLASSES = frozenset(
    value
    for value in _IMPORTED_VALUES.values()
    if isinstance(value, type) and value.__module__.startswith(_PACKAGES)
)


def body_of(value: object) -> FunctionType | None:
    """Return the function inside the contracts, if the value is one of the core's functions."""
    return _BODIES.get(id(value))


def _snapshot() -> dict[str, list[object]]:
    """For each name that a patch could change, list the objects that decide what it does."""
    values = dict(_global_values())
    for cls in (*CLASSES, Fraction):
        for name, value in vars(cls).items():
            if name not in _FILLED_ON_DEMAND:
                values[f"{cls.__name__}.{name}"] = value
    return {name: [value, *_replaceable_parts(value)] for name, value in values.items()}


def _replaceable_parts(value: object) -> list[object]:
    body = undecorated(value)
    if not isinstance(body, FunctionType):
        return []
    conditions = [*preconditions(value), *postconditions(value)]
    return [body.__code__, body.__defaults__, body.__kwdefaults__, *conditions]


_SNAPSHOT_AT_IMPORT = _snapshot()


def patched() -> list[str]:
    """List the names in the core, `Fraction` and the built-ins that changed since the import."""
    now = _snapshot()
    # A new name in a module can hide a built-in. A new built-in hides nothing.
    names = {*_SNAPSHOT_AT_IMPORT, *(name for name in now if not name.startswith("builtins."))}
    return sorted(
        name
        for name in names
        if not are_identical(now.get(name, []), _SNAPSHOT_AT_IMPORT.get(name, []))
    )


@cache
def digest() -> str:
    """Return a hash of all the core's code, which ignores comments, docstrings and layout."""
    files = [Path(str(module.__file__)) for module in _MODULES]
    return sources.digest(*(file.read_text(encoding="utf-8") for file in files))


digest()  # The files are read now, while they are still what was imported.


def are_identical(first: Sequence[object], second: Sequence[object]) -> bool:
    """Tell whether two sequences hold the very same objects, without calling their `==`."""
    return [id(item) for item in first] == [id(item) for item in second]
