"""Couple two distributions on a partial order upwards, exactly, or show why that is impossible.

The names in `__all__` are the public interface. Submodules other than `strategies` are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nawrotzki.api import check, check_run, check_step, couple, decide, trace
from nawrotzki.engines.lifting import Lifting, lift
from nawrotzki.errors import InvalidInput, LimitExceeded, NotDominated
from nawrotzki.model.order import Order
from nawrotzki.model.results import Coupling, Report, Step, Verdict, Violation
from nawrotzki.support import moved as _moved
from nawrotzki.support.version import __version__ as __version__

if TYPE_CHECKING:
    from nawrotzki import strategies
    from nawrotzki.conformance.function import conform
    from nawrotzki.countable.approximation import Approximation
    from nawrotzki.countable.checking import BoundCheck
    from nawrotzki.countable.problem import Countable
    from nawrotzki.decorator import checked, checked_step

_moved.keep_importable()

__all__ = [
    "Approximation",
    "BoundCheck",
    "Countable",
    "Coupling",
    "InvalidInput",
    "Lifting",
    "LimitExceeded",
    "NotDominated",
    "Order",
    "Report",
    "Step",
    "Verdict",
    "Violation",
    "check",
    "check_run",
    "check_step",
    "checked",
    "checked_step",
    "conform",
    "couple",
    "decide",
    "lift",
    "strategies",
    "trace",
]

# These are loaded on first use, so that a command pays only for the libraries it needs.
_MODULE_OF_LAZY_NAME = {
    "Approximation": "countable.approximation",
    "BoundCheck": "countable.checking",
    "Countable": "countable.problem",
    "checked": "decorator",
    "checked_step": "decorator",
    "conform": "conformance.function",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "strategies":
            return import_module("nawrotzki.strategies")
        if name in _MODULE_OF_LAZY_NAME:
            return getattr(import_module(f"nawrotzki.{_MODULE_OF_LAZY_NAME[name]}"), name)
        raise AttributeError(f"module 'nawrotzki' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
