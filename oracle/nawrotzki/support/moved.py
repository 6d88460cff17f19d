"""Keep stored pickles loading after a module has moved.

A pickle names each class by its module. So each old module name stays importable, and offers the
public names of the modules that replaced it.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, cast

# Each old module, with the modules inside `nawrotzki` that replaced it.
_NEW_HOMES = {
    "nawrotzki.order": ["model.order"],
    "nawrotzki.model.rationals": ["reading.rationals"],
    "nawrotzki.problem": ["model.problem"],
    "nawrotzki.results": ["model.results"],
    "nawrotzki.conformance.decorator": ["decorator"],
    "nawrotzki.conformance.instances": ["conformance.cases.instances"],
    "nawrotzki.conformance.results": ["conformance.record", "conformance.reports"],
    "nawrotzki.conformance.trials": ["conformance.cases.trials"],
}


class _OldModuleImporter:
    """The finder and the loader of the old modules. Python asks it after all its own finders."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # Inheriting from `importlib.abc.Loader` would spare the cast, but slow every start.
        return ModuleSpec(name, cast("Any", self)) if name in _NEW_HOMES else None

    def create_module(self, spec: ModuleSpec) -> None:
        """Return None, so that Python creates an ordinary empty module."""

    def exec_module(self, module: ModuleType) -> None:
        for home in _NEW_HOMES[module.__name__]:
            for name, value in vars(import_module(f"nawrotzki.{home}")).items():
                if not name.startswith("_"):
                    setattr(module, name, value)


def keep_importable() -> None:
    """Make the old module names importable. None of them is loaded until a pickle asks for it."""
    sys.meta_path.append(_OldModuleImporter())
