"""The trusted core as it was imported, so that a wrapper or a patch cannot pass for it."""

import builtins
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from types import FunctionType
from typing import Any

import nawrotzki_reference  # noqa: F401  (loads each module of both packages)

_PACKAGES = ("nawrotzki_contracts", "nawrotzki_reference")
_NOTES = (
    "__slotnames__",
    "__annotations__",
    "__annotations_cache__",
)  # Python adds them on demand.
_CACHED = type(cache(len))


def package_of(function: FunctionType) -> str:
    """Unlike `__module__`, this is nothing that `functools.wraps` copies."""
    return str(function.__globals__.get("__name__")).partition(".")[0]


def is_foreign(function: FunctionType) -> bool:
    """Whether it is a library's: neither the core's, nor a claim's, nor a helper of a claim."""
    package = package_of(function)
    if package == "nawrotzki_proofs":
        return not function.__globals__["__name__"].startswith("nawrotzki_proofs.claims.")
    installed = {"site-packages", "dist-packages"}.intersection(
        function.__code__.co_filename.replace("\\", "/").split("/")
    )
    return package not in _PACKAGES and bool(
        installed or package == "nawrotzki" or package in sys.stdlib_module_names
    )


def _peeled(value: Any) -> Any:
    """Without icontract's layers and a cache, and with every other wrapper."""
    while isinstance(value, _CACHED) or (
        isinstance(value, FunctionType)
        and package_of(value) == "icontract"
        and hasattr(value, "__wrapped__")
    ):
        value = value.__wrapped__
    return value


def _members() -> Iterator[tuple[str, Any]]:
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in _PACKAGES or module is builtins:
            yield from ((f"{name}.{key}", x) for key, x in vars(module).items() if key[:2] != "__")


_MEMBERS = dict(_members())
_FUNCTIONS = {
    id(value): inner
    for value in _MEMBERS.values()
    if isinstance(inner := _peeled(value), FunctionType) and package_of(inner) in _PACKAGES
}
CLASSES = frozenset(
    value
    for value in _MEMBERS.values()
    if isinstance(value, type) and value.__module__.startswith(_PACKAGES)
)


def bare(value: object) -> FunctionType | None:
    """The function inside the contracts, if the value is one of the core's own functions."""
    return _FUNCTIONS.get(id(value))


def preconditions(function: object) -> list[Any]:
    return [each for group in getattr(function, "__preconditions__", ()) for each in group]


def postconditions(function: object) -> list[Any]:
    return list(getattr(function, "__postconditions__", ()))


def _state() -> dict[str, list[object]]:
    members = dict(_members())
    for kind in (*CLASSES, Fraction):
        members |= {
            f"{kind.__name__}.{key}": x for key, x in vars(kind).items() if key not in _NOTES
        }
    return {name: [value, *_parts(value)] for name, value in members.items()}


def _parts(value: object) -> list[object]:
    if not isinstance(inner := _peeled(value), FunctionType):
        return []
    contracts = [*preconditions(value), *postconditions(value)]
    return [inner.__code__, inner.__defaults__, inner.__kwdefaults__, *contracts]


_IMPORTED = _state()


def patched() -> list[str]:
    """The names in the core, `Fraction` and the built-ins that have changed since the import."""
    now = _state()
    # A new name in a module can hide a built-in. A new built-in hides nothing.
    names = {*_IMPORTED, *(name for name in now if not name.startswith("builtins."))}
    return sorted(
        name
        for name in names
        if list(map(id, now.get(name, []))) != list(map(id, _IMPORTED.get(name, [])))
    )
