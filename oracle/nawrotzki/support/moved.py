"""A pickle names each class by its module. These are the modules that stored pickles may name."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, cast

_HOMES = {
    "nawrotzki.order": ["model.order"],
    "nawrotzki.model.rationals": ["reading.rationals"],
    "nawrotzki.problem": ["model.problem"],
    "nawrotzki.results": ["model.results"],
    "nawrotzki.conformance.decorator": ["decorator"],
    "nawrotzki.conformance.instances": ["conformance.cases.instances"],
    "nawrotzki.conformance.results": ["conformance.record", "conformance.reports"],
    "nawrotzki.conformance.trials": ["conformance.cases.trials"],
}


class _Importer:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # It is a loader too. Saying so with `importlib.abc` would slow every command's start.
        return ModuleSpec(name, cast("Any", self)) if name in _HOMES else None

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        for home in _HOMES[module.__name__]:
            names = vars(import_module(f"nawrotzki.{home}"))
            vars(module).update({key: x for key, x in names.items() if not key.startswith("_")})


def keep_importable() -> None:
    sys.meta_path.append(_Importer())
