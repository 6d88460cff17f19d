"""Which Python is translated."""

import importlib
import pkgutil

import nawrotzki_contracts
import nawrotzki_reference
from nawrotzki_proofs.coq.translator.program import Program

# Primitives.v models the first two. The third only switches icontract on.
_UNTRANSLATED = (
    "nawrotzki_contracts.masses",
    "nawrotzki_contracts.order",
    "nawrotzki_reference.enforce",
)


def core() -> Program:
    """Every other module of the installed contracts and reference."""
    names = []
    for package in (nawrotzki_contracts, nawrotzki_reference):
        inside = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        names += [package.__name__, *sorted(module.name for module in inside)]
    modules = [importlib.import_module(name) for name in names if name not in _UNTRANSLATED]
    return Program(modules)
