"""Run the reference's own code objects with its contracts peeled off.

A claim must see a wrong step, where a contract would stop it, and CrossHair discards a path on
which a called function breaks its contract. So a claim runs in private copies of the modules'
namespaces. The imported modules are not touched, and their contracts stay on for everyone else.
"""

import inspect
from collections.abc import Callable, Mapping
from types import FunctionType, ModuleType
from typing import Any

_CORE = ("nawrotzki_contracts", "nawrotzki_reference", "nawrotzki_proofs.claims")

Wrapper = Callable[[Callable[..., Any]], Callable[..., Any]]


class Rebinding:
    """`builtins` replaces built-in functions. `wrappers` wraps core functions, both by name."""

    def __init__(
        self,
        builtins: Mapping[str, object] | None = None,
        wrappers: Mapping[str, Wrapper] | None = None,
    ) -> None:
        self._builtins, self._wrappers = builtins or {}, wrappers or {}
        self._namespaces: dict[int, tuple[object, dict[str, Any]]] = {}
        self._functions: dict[object, Callable[..., Any]] = {}

    def __call__(self, function: Any) -> Callable[..., Any]:
        core = function.__module__.startswith(_CORE)
        bare = inspect.unwrap(function) if core else function
        namespace = self._namespace(bare.__globals__)
        if bare not in self._functions:
            copy = FunctionType(bare.__code__, namespace, None, bare.__defaults__, bare.__closure__)
            copy.__kwdefaults__ = bare.__kwdefaults__
            wrapper = self._wrappers.get(bare.__name__) if core else None
            self._functions[bare] = wrapper(copy) if wrapper else copy
        return self._functions[bare]

    def _namespace(self, original: dict[str, Any]) -> dict[str, Any]:
        if id(original) not in self._namespaces:
            copy = {**self._builtins, **original}
            self._namespaces[id(original)] = original, copy  # Holding it keeps its id in use.
            for name, value in list(original.items()):
                if isinstance(value, ModuleType) and value.__name__.startswith(_CORE):
                    copy[name] = ModuleType(value.__name__)
                    vars(copy[name]).update(self._namespace(vars(value)))
                elif _is_core_function(value) or getattr(value, "__globals__", None) is original:
                    copy[name] = self(value)
        return self._namespaces[id(original)][1]


def _is_core_function(value: Any) -> bool:
    if not callable(value) or isinstance(value, type):
        return False
    bare = inspect.unwrap(value)
    return isinstance(bare, FunctionType) and bare.__module__.startswith(_CORE)


BARE = Rebinding()
