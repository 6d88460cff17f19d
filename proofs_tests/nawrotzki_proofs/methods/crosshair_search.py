"""Method 2: CrossHair follows every path through the reference's code, with integer masses.

CrossHair only computes with masses and explores. The code around them runs untraced, so none of
CrossHair's models of Python's containers takes part. It enforces no contracts and skips no calls,
so it has no ground to discard a path, and a path that ends without an outcome is a doubt.
"""

import inspect
import operator
import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import partial, reduce
from math import lcm
from typing import Any, Self

import z3
from crosshair import core_and_libs  # noqa: F401  (registers the models of built-in functions)
from crosshair.core import explore_paths
from crosshair.libimpl.builtinslib import SymbolicInt
from crosshair.options import DEFAULT_OPTIONS
from crosshair.statespace import RootNode, StateSpace, VerificationStatus, context_statespace
from crosshair.tracers import NoTracing, ResumedTracing

from nawrotzki_proofs.language.cases import Case, filled
from nawrotzki_proofs.methods import terms
from nawrotzki_proofs.methods.confirming import confirm, explain
from nawrotzki_proofs.methods.evidence import NOT_HOMOGENEOUS, Evidence
from nawrotzki_proofs.methods.lifting import CONNECTIVES
from nawrotzki_proofs.methods.models import solved_case
from nawrotzki_proofs.methods.questions import Outcome, Question
from nawrotzki_proofs.methods.symbols import BUILTINS, Operation, Symbol
from nawrotzki_proofs.symbolic_execution.contracted import Contracted
from nawrotzki_proofs.symbolic_execution.rebinding import Rebinding
from nawrotzki_reference.enforce import switch_on

switch_on()

_WORLD, _PAPERS = Contracted(BUILTINS), Rebinding(CONNECTIVES)


class _NotHomogeneous(Exception):
    pass


class Count(Symbol):
    """`value / parts`, where `value` is a homogeneous polynomial in the masses and the unit.

    Only equal degrees are added or compared, and 0 has every degree. So multiplying all masses and
    the unit by one positive number changes no comparison, and integers stand for all rationals.
    """

    def __init__(self, value: Any, degree: int | None, parts: int = 1) -> None:
        self.value, self.degree, self.parts = value, degree, parts

    @classmethod
    def constant(cls, value: Fraction) -> Self:
        return cls(value.numerator, 0 if value else None, value.denominator)

    @classmethod
    def extreme(cls, beats: Operation, items: Sequence[Self]) -> Self:
        values, degree, parts = _alike(items)
        numbers = [z3.IntVal(x) if type(x) is int else x.var for x in values]
        best = reduce(lambda a, b: z3.If(beats(a, b), a, b), numbers)
        terms.runs[-1].hint(*(beats(best, x) for x in numbers))
        return cls(SymbolicInt(best), degree, parts)

    def combined(self, operation: Operation, other: Self) -> Self:
        if operation is operator.add and None in (self.degree, other.degree):
            return other if self.degree is None else self  # Each sum starts with 0.
        if operation is operator.mul:
            values, parts = [self.value, other.value], self.parts * other.parts
            zero = self.degree is None or other.degree is None
            degree = None if zero else (self.degree or 0) + (other.degree or 0)
        else:
            values, degree, parts = _alike([self, other])
        return type(self)(_traced(operation, *values), degree, parts)

    def compared(self, operation: Operation, other: Self) -> terms.Truth | bool:
        truth = _traced(operation, *_alike([self, other])[0])
        return truth if type(truth) is bool else terms.comparison(truth.var)


def _traced(operation: Operation, first: Any, second: Any) -> Any:
    if type(first) is type(second) is int:
        return operation(first, second)
    with ResumedTracing():
        return operation(first, second)


def _alike(items: Sequence[Count]) -> tuple[list[Any], int | None, int]:
    """The values over one denominator, their one degree, and that denominator."""
    degrees, parts = {x.degree for x in items} - {None}, lcm(*(x.parts for x in items))
    if len(degrees) > 1:
        raise _NotHomogeneous
    values = [
        x.value if x.parts == parts else _traced(operator.mul, x.value, parts // x.parts)
        for x in items
    ]
    return values, next(iter(degrees), None), parts


class _Path(Outcome):
    """One way through the claim, as CrossHair chooses it."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.lazy = question.claim.is_the_papers

    def branch(self, condition: Any) -> bool:
        return bool(context_statespace().choose_possible(condition))

    def hint(self, *valid: Any) -> None:
        for fact in valid:
            context_statespace().add(fact)

    def given(self, holds: Any) -> None:
        super().given(bool(holds) if isinstance(holds, terms.Truth) else holds)

    def needed(self, name: str, holds: Any) -> None:
        super().needed(name, bool(holds) if isinstance(holds, terms.Truth) else holds)


def search(question: Question, shape: Case, seconds: float) -> Evidence:
    evidence, claim = Evidence(cases=1), question.claim
    world = _PAPERS if claim.is_the_papers else _WORLD if claim.contracts else _WORLD.without
    body = world(claim.body)
    variables: dict[str, Any] = {}
    ends: list[tuple[Outcome, Exception | None, Case | None]] = []

    def symbol(name: str) -> Count:
        mass = SymbolicInt(name)
        variables[name] = mass.var
        return Count(mass, 1)

    def run(_: object) -> bool:
        with NoTracing():
            case, space = filled(claim.parameters, shape, symbol), context_statespace()
            space.add(variables["unit"] > 0)
            outcome = _Path(question)
            error = terms.error_in(outcome, partial(outcome.hear, body, case))
            failed, found = error is not None or outcome.broken is not None, None
            if failed or question.is_plain:
                facts = space.solver.assertions()
                shown = failed and not question.twin
                found = solved_case(claim.parameters, shape, variables, facts, small=shown)
            ends.append((outcome, error, found))
            return failed

    def finish(_: StateSpace, __: object, ___: object, failed: Any, *____: object) -> bool | None:
        if failed is None:
            evidence.doubt = "a path ended without an outcome"
        return None if failed is False else True

    root = RootNode()
    options = DEFAULT_OPTIONS.overlay(
        per_condition_timeout=seconds,
        per_path_timeout=seconds,
        max_uninteresting_iterations=sys.maxsize,
        analysis_kind=(),
    )
    # The exploration pauses at the first path for which `finish` returns something.
    next(iter(explore_paths(run, inspect.Signature(), options, root, finish)), None)
    for outcome, error, case in reversed(ends):  # A failure is the last.
        if not evidence.is_final:
            _weigh(evidence, outcome, error, case)
    confirmed = root.child.get_result().verification_status is VerificationStatus.CONFIRMED
    if not (evidence.is_final or (root.child.is_exhausted() and confirmed)):
        evidence.doubt = f"the search was not exhausted in {seconds:g} s"
    return evidence


def _weigh(evidence: Evidence, path: Outcome, error: Exception | None, case: Case | None) -> None:
    evidence.note(path)
    if isinstance(error, _NotHomogeneous):
        evidence.doubt = NOT_HOMOGENEOUS
    elif error is None and path.broken is None:
        if path.question.is_plain:
            confirm(evidence, path, case)
    elif case is None:
        evidence.doubt = "the solver gave no masses for a path that failed"
    elif error:
        explain(evidence, path.question, error, case)
    else:
        evidence.replay(path.question, case)
