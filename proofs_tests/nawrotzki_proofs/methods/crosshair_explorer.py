"""Everything that the search of claims needs from CrossHair's private interface.

CrossHair promises nothing about these names. So `crosshair_search` imports this module only when it
needs it, and tries it on a known example first. The search of the contracts does not use it.
"""

import inspect
import sys
from collections.abc import Callable

import z3
from crosshair import core_and_libs  # noqa: F401  (This registers the models of Python's types.)
from crosshair.core import explore_paths
from crosshair.libimpl.builtinslib import SymbolicInt
from crosshair.options import DEFAULT_OPTIONS
from crosshair.statespace import RootNode, VerificationStatus, context_statespace
from crosshair.tracers import NoTracing

from nawrotzki_reference import switch_on

switch_on()  # Importing CrossHair has switched icontract off.


class CrossHairPath:
    """The path that CrossHair is following now."""

    def __init__(self, defers_comparisons: bool) -> None:
        self.defers_comparisons = defers_comparisons
        self._space = context_statespace()

    def branch(self, condition: z3.BoolRef) -> bool:
        return bool(self._space.choose_possible(condition))

    def add_facts(self, *facts: z3.BoolRef) -> None:
        for fact in facts:
            self._space.add(fact)

    @property
    def facts(self) -> list[z3.BoolRef]:
        return list(self._space.solver.assertions())


def symbolic_integer(name_or_term: str | z3.ArithRef) -> int:
    """Make one of CrossHair's integers: a new one with this name, or one with this value."""
    return SymbolicInt(name_or_term)  # type: ignore[return-value]


def expression_of(value: int) -> z3.ExprRef:
    """Return the Z3 term of a plain integer, or of one of CrossHair's integers or truth values."""
    if type(value) is int:
        return z3.IntVal(value)
    return value.var  # type: ignore[attr-defined]


def explore(run: Callable[[], bool], seconds: float) -> bool:
    """Call `run` once for each path, until it returns False. It runs without CrossHair's tracing.

    Return True only if no path is left, and `run` came to its end on each of them.
    """
    root = RootNode()
    options = DEFAULT_OPTIONS.overlay(
        per_condition_timeout=seconds,
        per_path_timeout=seconds,
        max_uninteresting_iterations=sys.maxsize,
        analysis_kind=(),
    )

    def run_untraced(_arguments: object) -> bool:
        with NoTracing():
            return run()

    def reason_to_stop(
        _space: object, _before: object, _after: object, returned: object, *_error: object
    ) -> str | None:
        if returned is None:  # The path raised an exception, or CrossHair dropped it.
            return "lost"
        return None if returned else "asked"

    exploration = explore_paths(run_untraced, inspect.Signature(), options, root, reason_to_stop)
    has_lost_a_path = next(iter(exploration), None) == "lost"
    is_confirmed = root.child.get_result().verification_status is VerificationStatus.CONFIRMED
    return not has_lost_a_path and is_confirmed and root.child.is_exhausted()
