"""Copies of a claim and of the functions that it calls, with some names bound to other values.

A copy runs the same code object. Only the core's own functions lose their contracts, which a world
may put back in its own way. The originals are not touched.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from types import CellType, FunctionType, ModuleType
from typing import Any

from nawrotzki_proofs.symbolic_execution import core, sources

Function = Callable[..., Any]
Wrapper = Callable[[Any], Function]


class Rebinding:
    """`builtins` replaces built-in functions. `wrappers` wraps core functions, by name."""

    def __init__(
        self,
        builtins: Mapping[Function, Function] | None = None,
        wrappers: Mapping[str, Wrapper] | None = None,
    ) -> None:
        self._builtins, self._wrappers = builtins or {}, wrappers or {}
        # Holding each original keeps its id in use.
        self._copies: dict[int, tuple[object, Any]] = {
            id(plain): (plain, other) for plain, other in self._builtins.items()
        }

    def __call__(self, value: Any) -> Any:
        """What stands for the value in this world."""
        if id(value) in self._copies:
            return self._copies[id(value)][1]
        if type(value) is ModuleType:
            return _Module(self, value)
        if type(value) is tuple:
            return tuple(map(self, value))
        if type(value) is partial:  # One copy, because two would not be equal.
            bound = partial(self(value.func), *self(value.args), **self._named(value.keywords))
            return self._copies.setdefault(id(value), (value, bound))[1]
        function = core.bare(value) or value
        if not isinstance(function, FunctionType) or core.is_foreign(function):
            return value
        names = {plain.__name__: other for plain, other in self._builtins.items()}
        names |= function.__globals__
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, names, None, function.__defaults__, cells)
        copy.__kwdefaults__ = function.__kwdefaults__
        made = self.dressed(value, copy) if core.bare(value) else copy
        self._copies[id(value)] = value, made  # before what it calls, which may call it again
        copy.__defaults__ = self(function.__defaults__)
        copy.__kwdefaults__ = self._named(function.__kwdefaults__ or {})
        for name in sources.global_names(function.__code__) & function.__globals__.keys():
            names[name] = self(names[name])
        for cell, old in zip(cells, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # An empty cell stays empty.
                cell.cell_contents = self(old.cell_contents)
        return made

    def _named(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self(value) for name, value in values.items()}

    def dressed(self, original: Function, copy: FunctionType) -> Function:
        """What is called in place of a core function, given a copy without its contracts."""
        wrapper = self._wrappers.get(copy.__name__)
        return wrapper(copy) if wrapper else copy


class _Module:
    def __init__(self, world: Rebinding, module: ModuleType) -> None:
        self._world, self._module = world, module

    def __getattr__(self, name: str) -> Any:
        return self._world(getattr(self._module, name))


BARE = Rebinding()
