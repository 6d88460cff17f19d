"""Search a claim with CrossHair's path explorer, on symbolic integer masses.

CrossHair only computes with the masses and chooses the paths. The code around them runs untraced,
so none of CrossHair's models of Python's containers takes part. CrossHair enforces no contract and
skips no call here, so it has no reason to drop a path. If it drops one, the search is inconclusive.
"""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from math import lcm
from typing import Self

import crosshair
import z3

from nawrotzki_proofs.language.cases import Shape, filled
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods import confirming, models, proved_contracts, terms
from nawrotzki_proofs.methods.evaluation import ClaimVariant, ConcreteRun
from nawrotzki_proofs.methods.evidence import NEEDS_FRACTIONS, Cause, Evidence, Inconclusive
from nawrotzki_proofs.methods.lifting import LIFTED_BUILTINS
from nawrotzki_proofs.methods.symbols import SYMBOLIC_BUILTINS, Operation, SymbolicMass
from nawrotzki_proofs.symbolic_execution.contracted import WithContracts
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction, Rebinding

_USERS_CODE = WithContracts(SYMBOLIC_BUILTINS, proved_contracts.is_proved)
_OUR_CODE = Rebinding(LIFTED_BUILTINS)


class _NotHomogeneous(Exception):
    """The claim did something after which integer masses no longer stand for all fractions."""

    def __init__(self, why: Inconclusive) -> None:
        super().__init__(why)
        self.why = why


_DIVIDES_OR_ROUNDS = Inconclusive(
    "integers do not stand for fractions in this claim: it divides by a mass, or rounds one",
    Cause.NOT_HOMOGENEOUS,
    "Let Z3 search the claim",
)


class HomogeneousMass(SymbolicMass):
    """A symbolic integer over a known denominator, with its degree in the masses and the unit.

    A mass has degree 1, a product of two masses degree 2, and a constant degree 0. The constant 0
    has every degree, which is written as None. Only values of one degree may be added or compared.
    So no comparison changes when all masses and the unit are multiplied by one positive number,
    and a proof for integer masses holds for all rational masses.
    """

    accepts_unrounded_floats = True  # CrossHair searches only claims, and no checked function.

    def __init__(self, numerator: int, denominator: int, degree: int | None) -> None:
        self.numerator = numerator
        self.denominator = denominator
        self.degree = degree

    @classmethod
    def constant(cls, value: Fraction) -> Self:
        return cls(value.numerator, value.denominator, degree=None if value == 0 else 0)

    @classmethod
    def extreme(cls, beats: Operation, masses: Sequence[Self]) -> Self:
        from nawrotzki_proofs.methods.crosshair_explorer import expression_of, symbolic_integer

        degree = _common_degree(masses)
        numerators, denominator = _over_one_denominator(masses)
        best, *others = expressions = [expression_of(each) for each in numerators]
        for other in others:
            best = z3.If(beats(best, other), best, other)
        # These facts follow from the term, but the solver is much faster when it is told them.
        terms.current_path().add_facts(*(beats(best, each) for each in expressions))
        return cls(symbolic_integer(best), denominator, degree)

    def combine(self, operation: Operation, other: Self) -> Self:
        if operation is operator.mul:
            return self._multiply(other)
        if operation is operator.add and self.degree is None:
            return other
        if other.degree is None:
            return self  # Every `sum` adds a 0, and a new term for it would be wasted.
        degree = _common_degree([self, other])
        numerators, denominator = _over_one_denominator([self, other])
        return type(self)(_traced(operation, *numerators), denominator, degree)

    def _multiply(self, other: Self) -> Self:
        if self.degree is None or other.degree is None:
            return self.constant(Fraction(0))
        numerator = _traced(operator.mul, self.numerator, other.numerator)
        denominator = self.denominator * other.denominator
        return type(self)(numerator, denominator, self.degree + other.degree)

    def divide(self, divisor: Self) -> Self:
        raise _NotHomogeneous(_DIVIDES_OR_ROUNDS)

    def __floor__(self) -> Self:
        raise _NotHomogeneous(_DIVIDES_OR_ROUNDS)

    def compare(self, operation: Operation, other: Self) -> terms.Truth:
        from nawrotzki_proofs.methods.crosshair_explorer import expression_of

        _common_degree([self, other])
        numerators, _ = _over_one_denominator([self, other])
        truth = _traced(operation, *numerators)
        if type(truth) is bool:
            return truth
        return terms.comparison_result(expression_of(truth))


def _traced(operation: Operation, first: int, second: int) -> int:
    """Apply an operator to two integers. CrossHair's integers compute only while it traces."""
    if type(first) is int and type(second) is int:
        return operation(first, second)  # type: ignore[no-any-return]
    with crosshair.ResumedTracing():
        return operation(first, second)  # type: ignore[no-any-return]


def _common_degree(masses: Sequence[HomogeneousMass]) -> int | None:
    """Return the one degree of the masses, or raise `_NotHomogeneous` if they have several."""
    degrees = {mass.degree for mass in masses if mass.degree is not None}
    if len(degrees) > 1:
        raise _NotHomogeneous(NEEDS_FRACTIONS)
    return degrees.pop() if degrees else None


def _over_one_denominator(masses: Sequence[HomogeneousMass]) -> tuple[list[int], int]:
    """Return the numerators of the masses over their least common denominator, and that."""
    denominator = lcm(*(mass.denominator for mass in masses))
    numerators = []
    for mass in masses:
        factor = denominator // mass.denominator
        if factor == 1:
            numerators.append(mass.numerator)
        else:
            numerators.append(_traced(operator.mul, mass.numerator, factor))
    return numerators, denominator


class _CrossHairRun(ConcreteRun):
    """A run of the claim along one path. Each hypothesis and conclusion is a branch."""

    def on_hypothesis(self, holds: terms.Truth) -> None:
        super().on_hypothesis(_decided(holds))

    def on_conclusion(self, name: str, holds: terms.Truth) -> None:
        super().on_conclusion(name, _decided(holds))


def _decided(holds: terms.Truth) -> bool:
    """Branch on a formula. Any other value is passed on as it is, to be checked for its type."""
    return bool(holds) if isinstance(holds, terms.Formula) else holds


@dataclass(frozen=True)
class _FinishedPath:
    run: _CrossHairRun
    error: Exception | None
    masses: models.MassValues | None  # that lead along the path, if they were needed and found


def search(variant: ClaimVariant, shape: Shape, seconds: float) -> Evidence:
    """Follow every path of the claim on one shape, for at most `seconds` of processor time."""
    if problem := _problem_with_explorer():
        return Evidence(cases=1, inconclusive=problem)
    from nawrotzki_proofs.methods import crosshair_explorer as explorer

    claim = variant.claim
    body = _copy_to_follow(claim)
    finished: list[_FinishedPath] = []

    def follow_one_path() -> bool:
        variables: dict[str, z3.ArithRef] = {}

        def new_mass(name: str) -> HomogeneousMass:
            integer = explorer.symbolic_integer(name)
            variables[name] = explorer.expression_of(integer)
            return HomogeneousMass(integer, denominator=1, degree=1)

        case = filled(claim.parameters, shape, new_mass)
        path = explorer.CrossHairPath(defers_comparisons=claim.is_builtin)
        path.add_facts(variables["unit"] > 0)
        run = _CrossHairRun(variant)
        error = confirming.error_from(path, partial(run.execute, body, case))
        has_failed = error is not None or run.broken is not None
        masses = None
        if has_failed or variant.is_whole_claim:
            masses = models.solve(variables, path.facts, small=has_failed and not variant.twin)
        finished.append(_FinishedPath(run, error, masses))
        return not has_failed

    is_exhausted = explorer.explore(follow_one_path, seconds)
    evidence = Evidence(cases=1)
    for path in reversed(finished):  # If a path has failed, it is the last one.
        if not evidence.is_final:
            _record(evidence, path, shape)
    if not evidence.is_final and not is_exhausted:
        evidence.give_up(f"the search was not exhausted in {seconds:g} s", Cause.TIMEOUT)
    return evidence


def _record(evidence: Evidence, path: _FinishedPath, shape: Shape) -> None:
    """Replay a finished path in plain Python, and add what that shows to the evidence."""
    run = path.run
    evidence.record_path(run)
    if isinstance(path.error, _NotHomogeneous):
        evidence.inconclusive = path.error.why
    elif path.error is not None or run.broken is not None:
        confirming.replay_failing_path(evidence, run, path.error, shape, path.masses)
    elif run.variant.is_whole_claim:
        confirming.replay_passing_path(evidence, run, shape, path.masses)


def _copy_to_follow(claim: Claim) -> AnyFunction:
    """Return the copy of the claim's body that runs on symbolic integers."""
    assert claim.body is not None
    if claim.is_builtin:
        return _OUR_CODE(claim.body)
    if claim.contracts:
        return _USERS_CODE(claim.body)
    return _USERS_CODE.without_contracts(claim.body)


@cache
def _problem_with_explorer() -> Inconclusive | None:
    """Say why the installed CrossHair's path explorer cannot be used, or return None if it can."""
    try:
        signs = _explore_known_example()
    except Exception as error:  # A changed private interface can raise anything.
        detail = f"{type(error).__name__}: {error}"
    else:
        if signs == [-1, 0, 1]:
            return None
        detail = "it did not find the three paths of a known example"
    return Inconclusive(
        f"CrossHair {crosshair.__version__} has changed the private interface of its path "
        f"explorer, which this search needs ({detail})",
        advice="Install crosshair-tool 0.0.117, or pass --methods hypothesis,z3",
    )


def _explore_known_example() -> list[int]:
    """Explore the sign of x + 1, and list the sign on each path if the search was exhausted."""
    from nawrotzki_proofs.methods import crosshair_explorer as explorer

    signs = []

    def follow_one_path() -> bool:
        path = explorer.CrossHairPath(defers_comparisons=False)
        number = explorer.expression_of(_traced(operator.add, explorer.symbolic_integer("x"), 1))
        if path.branch(number > 0):
            signs.append(1)
        elif path.branch(number < 0):
            signs.append(-1)
        else:
            signs.append(0)
        return len(path.facts) > 0

    return sorted(signs) if explorer.explore(follow_one_path, seconds=60) else []
