"""Search a claim with Z3: its code runs on Z3 terms, which covers all real masses at once."""

import operator
from functools import partial
from typing import cast

import z3

from nawrotzki_proofs.language.cases import Shape, filled
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.methods import confirming, models, proved_contracts, terms
from nawrotzki_proofs.methods.evaluation import ClaimRun, ClaimVariant, StopClaim
from nawrotzki_proofs.methods.evidence import Cause, Evidence
from nawrotzki_proofs.methods.lifting import LIFTED
from nawrotzki_proofs.methods.symbols import SYMBOLIC_BUILTINS
from nawrotzki_proofs.methods.terms import Z3Mass, as_expression, term
from nawrotzki_proofs.methods.z3_paths import Z3GaveUp, Z3Path, all_paths
from nawrotzki_proofs.symbolic_execution.contracted import Arguments, WithContracts, holds
from nawrotzki_proofs.symbolic_execution.core import Condition
from nawrotzki_proofs.symbolic_execution.rebinding import AnyFunction


def _holds_as_one_formula(condition: Condition, arguments: Arguments) -> bool:
    """Decide one of the reference's preconditions without splitting a user's path inside it."""
    with terms.deferring_comparisons(True):
        return holds(LIFTED, condition, arguments)


_USERS_CODE = WithContracts(
    SYMBOLIC_BUILTINS, proved_contracts.is_proved, decide_precondition=_holds_as_one_formula
)


class _ConjectureMass(Z3Mass):
    """A mass in a claim that a user wrote."""

    accepts_unrounded_floats = True


class _Z3Run(ClaimRun):
    """A run of the claim along one path. It assumes each hypothesis, and tests each conclusion."""

    def __init__(self, variant: ClaimVariant, path: Z3Path) -> None:
        super().__init__(variant)
        self.path = path
        self.is_broken = False  # If it is, the path's facts describe a counterexample.

    def on_hypothesis(self, holds: object) -> None:
        if holds is False:
            raise StopClaim
        self.path.add_facts(as_expression(holds))

    def on_conclusion(self, name: str, holds: object) -> None:
        denial = term(z3.Not, as_expression(holds))
        if not self.met and not self.path.is_possible():
            raise StopClaim  # No masses meet the hypotheses on this path.
        self.met = True
        if holds is not True and self.path.is_possible(denial):
            self.path.add_facts(denial)
            self.is_broken = True
            raise StopClaim


def search(variant: ClaimVariant, shape: Shape, seconds: float) -> Evidence:
    """Follow every path of the claim on one shape, for at most `seconds` of processor time."""
    claim = variant.claim
    mass_class = _ConjectureMass if claim.is_conjecture else Z3Mass
    variables: dict[str, z3.ArithRef] = {}

    def new_mass(name: str) -> Z3Mass:
        mass = mass_class.variable(name)
        variables[name] = mass.expression
        return mass

    case = filled(claim.parameters, shape, new_mass)
    body = _copy_to_follow(claim)
    if claim.routine:
        unit_range = term(operator.eq, variables["unit"], 1)  # A checked function knows no unit.
    else:
        unit_range = term(operator.gt, variables["unit"], 0)

    evidence = Evidence(cases=1)
    is_our_code = claim.is_builtin or claim.routine is not None
    try:
        for path in all_paths(seconds, defers_comparisons=is_our_code):
            path.add_facts(unit_range)
            run = _Z3Run(variant, path)
            error = confirming.error_from(path, partial(run.execute, body, case))
            _record(evidence, run, error, shape, variables)
            if evidence.is_final:
                break
    except Z3GaveUp:
        evidence.give_up(f"Z3 gave no answer in {seconds:g} s", Cause.TIMEOUT)
    return evidence


def _record(
    evidence: Evidence,
    run: _Z3Run,
    error: Exception | None,
    shape: Shape,
    variables: models.Variables,
) -> None:
    """Replay a finished path in plain Python, and add what that shows to the evidence."""
    variant = run.variant
    if run.is_broken or (error is not None and run.path.is_possible()):
        masses = models.solve(variables, run.path.facts, small=not variant.twin)
        confirming.replay_failing_path(evidence, run, error, shape, masses)
    elif error is None and variant.is_whole_claim:
        model = run.path.model()
        if model is None:
            return  # No masses meet the hypotheses on this path, so it counts for nothing.
        confirming.replay_passing_path(evidence, run, shape, models.masses_in(model, variables))
    evidence.record_path(run)


def _copy_to_follow(claim: Claim) -> AnyFunction:
    """Return the copy of the claim's body that runs on Z3 terms."""
    if claim.routine is not None:
        routine = _USERS_CODE(claim.routine.function)
        return LIFTED(claim.routine.on_terms(partial(_call_users_routine, routine)))
    assert claim.body is not None
    if claim.is_builtin:
        return LIFTED(claim.body)
    if claim.contracts:
        return _USERS_CODE(claim.body)
    return _USERS_CODE.without_contracts(claim.body)


def _call_users_routine(routine: AnyFunction, /, *positional: object, **named: object) -> object:
    """Call a checked function from our own claim: only on a possible path, and with real bools."""
    if not cast("Z3Path", terms.current_path()).is_possible():
        raise StopClaim
    with terms.deferring_comparisons(False):
        return routine(*positional, **named)
