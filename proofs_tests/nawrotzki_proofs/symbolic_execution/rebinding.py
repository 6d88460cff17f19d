"""Copy a function and everything that it calls, with some names bound to other values.

A solver needs its own `min`, say, which does not split a path. Patching the built-in would change
it for the whole process. So the solver runs a copy of each function: the same code object, with
globals of its own. The originals are not touched.

In a copy the core's functions have no contracts. `contracted` can put them back.
"""

from collections.abc import Callable, Mapping
from functools import partial
from types import CellType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

from nawrotzki_proofs.symbolic_execution import core, sources

# The copies stand for users' functions of every signature.
AnyFunction = Callable[..., Any]
Replacements = Mapping[AnyFunction, AnyFunction]
Wrappers = Mapping[str, Callable[[FunctionType], AnyFunction]]

T = TypeVar("T")


class Rebinding:
    """A set of copies that call each other. Call it with a function to get that function's copy.

    `replacements` maps built-in functions or classes to what the copies use in their place.
    `wrappers` maps the name of a function of the core to a decorator for its copy.
    """

    def __init__(
        self, replacements: Replacements | None = None, wrappers: Wrappers | None = None
    ) -> None:
        self._replacements = replacements or {}
        self._wrappers = wrappers or {}
        self._copies: dict[int, object] = {}
        self._originals: list[object] = []  # While they are held here, their ids stay in use.
        for original, replacement in self._replacements.items():
            self._remember(original, replacement)

    def __call__(self, value: T) -> T:
        """Return what the copies use for this value. For most values that is the value itself."""
        return cast("T", self._rebound(value))

    def wrap_core_function(self, original: AnyFunction, copy: FunctionType) -> AnyFunction:
        """Return what the copies call for a function of the core, given its undecorated copy."""
        wrapper = self._wrappers.get(copy.__name__)
        return wrapper(copy) if wrapper else copy

    def _rebound(self, value: object) -> object:
        if id(value) in self._copies:
            return self._copies[id(value)]
        if type(value) is ModuleType:
            return _ReboundModule(self, value)
        if type(value) is tuple:
            return tuple(self(item) for item in value)
        if type(value) is partial:
            # It is remembered because two copies of one `partial` would not be equal.
            copy = partial(
                self(value.func), *self(value.args), **self._rebound_values(value.keywords)
            )
            self._remember(value, copy)
            return copy
        function = core.body_of(value) or value
        if isinstance(function, FunctionType) and not core.is_from_a_library(function):
            return self._copy_function(cast("AnyFunction", value), function)
        return value

    def _copy_function(self, original: AnyFunction, body: FunctionType) -> AnyFunction:
        """Copy `body`, which is `original` itself or, in the core, `original` undecorated."""
        new_globals = {old.__name__: new for old, new in self._replacements.items()}
        new_globals |= body.__globals__
        old_cells = body.__closure__ or ()
        new_cells = tuple(CellType() for _ in old_cells)
        copy = FunctionType(body.__code__, new_globals, None, body.__defaults__, new_cells)
        copy.__kwdefaults__ = body.__kwdefaults__
        wrapped = self.wrap_core_function(original, copy) if core.body_of(original) else copy

        # The copy is remembered before its callees are copied, because they may call it again.
        self._remember(original, wrapped)
        copy.__defaults__ = self(body.__defaults__)
        copy.__kwdefaults__ = self._rebound_values(body.__kwdefaults__ or {})
        for name in sources.global_names(body.__code__) & body.__globals__.keys():
            new_globals[name] = self(new_globals[name])
        for new_cell, old_cell in zip(new_cells, old_cells, strict=True):
            if is_filled(old_cell):
                new_cell.cell_contents = self(old_cell.cell_contents)
        return wrapped

    def _rebound_values(self, values: Mapping[str, object]) -> dict[str, object]:
        return {name: self(value) for name, value in values.items()}

    def _remember(self, original: object, copy: object) -> None:
        self._copies[id(original)] = copy
        self._originals.append(original)


class _ReboundModule:
    """Stands for a module, so that `module.function` gives the function's copy."""

    def __init__(self, rebinding: Rebinding, module: ModuleType) -> None:
        self._rebinding = rebinding
        self._module = module

    def __getattr__(self, name: str) -> object:
        return self._rebinding(getattr(self._module, name))


def is_filled(cell: CellType) -> bool:
    """Tell whether a closure's variable has a value. Reading one that has none raises an error."""
    try:
        _ = cell.cell_contents
    except ValueError:
        return False
    return True


# `BARE(phi)` is the reference's `phi`, with no contract on it or on anything that it calls.
BARE = Rebinding()
