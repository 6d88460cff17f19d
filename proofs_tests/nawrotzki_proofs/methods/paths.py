"""Method 2: CrossHair follows every path through the reference's code, with integer masses.

CrossHair only explores here. It enforces no contracts and skips no calls, so it has no ground to
discard a path, and a path that ends without an outcome is a doubt.
"""

import inspect
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

import z3
from crosshair import core_and_libs  # noqa: F401  (registers the models of built-in functions)
from crosshair.core import explore_paths
from crosshair.libimpl.builtinslib import SymbolicInt
from crosshair.options import DEFAULT_OPTIONS
from crosshair.statespace import RootNode, StateSpace, VerificationStatus, context_statespace
from crosshair.tracers import NoTracing

from nawrotzki_proofs.cases import Case, filled, scaled
from nawrotzki_proofs.evidence import Evidence
from nawrotzki_proofs.methods.models import solved_case
from nawrotzki_proofs.questions import Outcome, Question, evaluate, prepared
from nawrotzki_proofs.rebinding import Rebinding
from nawrotzki_reference.enforce import switch_on

switch_on()


def _merging(plain: Callable[..., Any], beats: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    """`min` or `max` as one symbolic value. CrossHair's own would split the path at each item."""

    def extreme(*values: Any, **options: Any) -> Any:
        items = list(values[0] if len(values) == 1 else values)
        with NoTracing():
            kinds = {SymbolicInt if isinstance(x, SymbolicInt) else type(x) for x in items}
            if SymbolicInt in kinds and kinds <= {SymbolicInt, int} and not options:
                numbers = [z3.IntVal(x) if type(x) is int else x.var for x in items]
                best = reduce(lambda a, b: z3.If(beats(a, b), a, b), numbers)
                for x in numbers:
                    context_statespace().add(beats(best, x))
                return SymbolicInt(best)
        return plain(items, **options)

    return extreme


MERGING = Rebinding({"min": _merging(min, operator.le), "max": _merging(max, operator.ge)})


def search(question: Question, shape: Case, seconds: float) -> Evidence:
    evidence = Evidence(cases=1)
    parameters = question.claim.parameters
    body, arguments = prepared(question.claim, MERGING)
    variables: dict[str, Any] = {}
    witnesses: list[Case | None] = []
    failures: list[Case | None] = []

    def symbol(name: str) -> SymbolicInt:
        mass = SymbolicInt(name)
        variables[name] = mass.var
        return mass

    def run(_: object) -> Outcome:
        with NoTracing():
            case = arguments(filled(parameters, shape, symbol))
            context_statespace().add(variables["unit"] > 0)
            outcome = Outcome(question)
        outcome.hear(body, case)
        return outcome

    def finish(
        space: StateSpace, _: object, __: object, outcome: Any, error: Any, *___: object
    ) -> bool:
        with NoTracing():
            failed = error is not None or outcome is None or outcome.broken is not None
            if failed or (outcome.met and not witnesses):
                case = solved_case(parameters, shape, variables, space.solver.assertions(), failed)
                (failures if failed else witnesses).append(case)
            return failed

    root = RootNode()
    options = DEFAULT_OPTIONS.overlay(
        per_condition_timeout=seconds,
        per_path_timeout=seconds,
        max_uninteresting_iterations=sys.maxsize,
        analysis_kind=(),
    )
    explore_paths(run, inspect.Signature(), options, root, finish)
    evidence.met = bool(witnesses or failures)
    confirmed = root.child.get_result().verification_status is VerificationStatus.CONFIRMED
    if failures and failures[0]:
        evidence.replay(question, failures[0])
    elif failures or not (root.child.is_exhausted() and confirmed):
        evidence.doubt = f"the search was not exhausted in {seconds:g} s"
    elif witnesses and not _is_scale_free(question, witnesses[0]):
        evidence.doubt = "integers do not stand for fractions in this claim: pass `unit` on"
    return evidence


def _is_scale_free(question: Question, witness: Case | None) -> bool:
    """A claim that compares masses with the constant 1 has, in integers, only point masses."""
    if witness is None:
        return False
    outcomes = [evaluate(question, scaled(witness, x)) for x in (1, 1009, Fraction(1, 1009))]
    return all(outcome.met and outcome.broken is None for outcome in outcomes)
