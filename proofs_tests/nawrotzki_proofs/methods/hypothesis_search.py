"""Test a claim on cases that Hypothesis generates, and shrink the first case that fails."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Point
from nawrotzki_proofs.generators import Style, cases
from nawrotzki_proofs.language import forms
from nawrotzki_proofs.language.cases import Case, complexity, filled, normalised, shapes
from nawrotzki_proofs.language.claiming import Claim
from nawrotzki_proofs.language.kinds import Kind, names_of_kind, ranges_of
from nawrotzki_proofs.methods.evaluation import ClaimVariant, evaluate
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.symbolic_execution.rebinding import BARE, Rebinding
from nawrotzki_proofs.symbolic_execution.screening import screened
from nawrotzki_reference import terms

# The share of each style, in sixteenths of the search's `examples`. Each style has a run of its
# own, because Hypothesis neglects all but the first if it is left to choose.
_BUILTIN_SHARES: dict[Style, int] = {
    "valid": 9,
    "equal": 2,
    "small": 3,
    "excess": 1,
    "deficit": 1,
    "infimum": 1,
    "blocked": 1,
    "undominated": 1,
    "signed": 1,
    "perturbed": 2,
    "free": 8,
}
# A user's claim gets more cases, because there may be no proof behind it.
_USER_SHARES: dict[Style, int] = {
    "valid": 16,
    "equal": 2,
    "small": 6,
    "excess": 3,
    "deficit": 3,
    "infimum": 6,
    "blocked": 3,
    "undominated": 8,
    "signed": 3,
    "perturbed": 8,
    "free": 40,
}
# When a hypothesis is dropped, only a case that breaks it can be a counterexample.
_DROPPING_SHARES: dict[Style, int] = {
    "blocked": 1,
    "undominated": 2,
    "signed": 2,
    "perturbed": 12,
    "free": 8,
}

# A claim that is known to be false is searched again with further seeds, until it is refuted.
_SEEDS_FOR_AN_ERRATUM = 20
_SEEDS_FOR_A_USERS_FALSE_CLAIM = 4  # Each seed gives a user's claim far more cases.

_SHRINKING_ATTEMPTS = 800  # Without a limit, shrinking a case with huge counts can take minutes.

_LARGEST_UNIT = 2**64  # A user's claim gets a case with a larger unit in fractions of the unit 1.


@dataclass(frozen=True)
class _Batch:
    """One run of Hypothesis."""

    parameters: tuple[tuple[str, Kind], ...]
    style: Style
    count: int
    seed: int


class _StepArguments(NamedTuple):
    order: FiniteOrder
    nu: Measure
    Lambda: Matrix
    n: Point
    m: Point


def quiet(examples: int, *phases: Phase) -> settings:
    """Give settings for Hypothesis that depend on no profile, no database and no clock."""
    return settings(
        settings.get_profile("default"),
        max_examples=examples,
        phases=[Phase.generate, *phases],
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=Verbosity.quiet,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )


def search(variant: ClaimVariant, examples: int, first_seed: int = 0) -> Evidence:
    """Test the claim on the empty order, and then on generated cases until one fails."""
    evidence, claim = Evidence(), variant.claim
    for form in forms.usual(claim.parameters, FiniteOrder(0, [])):
        for shape in shapes(claim.parameters, form):
            empty = filled(claim.parameters, shape, lambda _: 1)
            if evaluate(variant, empty).broken is not None:
                evidence.replay(variant, empty)

    tester = _Tester(variant, evidence)
    for number in range(first_seed, first_seed + _number_of_seeds(claim)):
        if evidence.is_final:
            break
        batches = _batches(variant, examples, number)
        drawn = [(batch, case) for batch in batches for case in _drawn(batch)]
        # Shrinking seldom removes a point, so the small orders come first.
        for batch, case in sorted(drawn, key=lambda entry: entry[1].order.size):
            if evidence.is_final:
                break
            tester.test(batch, case)
    return evidence


def _number_of_seeds(claim: Claim) -> int:
    if not claim.false:
        return 1
    return _SEEDS_FOR_AN_ERRATUM if claim.is_builtin else _SEEDS_FOR_A_USERS_FALSE_CLAIM


def _batches(variant: ClaimVariant, examples: int, seed_number: int) -> Iterator[_Batch]:
    claim = variant.claim
    if variant.without is not None:
        shares = dict(_DROPPING_SHARES)
    elif claim.is_builtin:
        shares = dict(_BUILTIN_SHARES)
    else:
        shares = dict(_USER_SHARES)
    if claim.routine is not None:
        shares["undominated"] = 20  # A wrong "yes" often shows only where (2) fails by very little.
    if claim.is_conjecture:
        measures = names_of_kind(claim.parameters, "measure")
        matrices = names_of_kind(claim.parameters, "matrix")
        if matrices:
            shares["marginals"] = 16
        if len(measures) + len(matrices) > 2 or len(matrices) > 1:
            shares["chain"] = 12
        if set(measures) - {"mu", "nu"}:
            shares["increasing"] = 12
    # The order's name makes no difference to a case. Without it, more claims share their batches.
    parameters = tuple(item for item in claim.parameters.items() if item[1] != "order")
    for style, share in shares.items():
        yield _Batch(parameters, style, max(1, examples * share // 16), seed_number)


class _Tester:
    """Runs a claim on generated cases, and adds what happens to the evidence."""

    def __init__(self, variant: ClaimVariant, evidence: Evidence) -> None:
        self._variant, self._claim, self._evidence = variant, variant.claim, evidence
        self._steps: list[_StepArguments] = []
        self._recording_steps = Rebinding(wrappers={"phi": self._recorded})

    def test(self, batch: _Batch, drawn: Case) -> None:
        claim, evidence = self._claim, self._evidence
        case = _in_a_fitting_unit(claim, drawn)
        self._steps.clear()
        run = evaluate(self._variant, case, self._recording_steps if claim.is_builtin else None)
        evidence.cases += 1
        failed = run.broken is not None
        # A hypothesis that comes after a first conclusion must be met too.
        if run.met and (failed or not run.stopped):
            evidence.record_met(case.order)
            evidence.add(Evidence(hypotheses=run.hypotheses))
            self._count_binding_terms(case)
            if not failed:
                self._check_narrowed_integers(case)
        if failed:
            is_erratum = claim.false and claim.is_builtin  # The solvers find its smallest case.
            smallest = case if is_erratum else _shrunk(self._variant, batch, case)
            evidence.replay(self._variant, smallest)

    def _recorded(self, phi: Callable[..., Matrix]) -> Callable[..., Matrix]:
        def recording_phi(
            order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass = 1
        ) -> Matrix:
            self._steps.append(_StepArguments(order, nu, Lambda, n, m))
            return phi(order, nu, Lambda, n, m, unit)

        return recording_phi

    def _count_binding_terms(self, case: Case) -> None:
        """Count which term of α was the least at each step that the case takes or describes."""
        if self._claim.is_conjecture and not screened(self._claim).obstacles:
            # A user's claim was judged untouched. This second run only records its steps.
            evaluate(self._variant, case, self._recording_steps)
        for step in self._steps or _described_steps(self._claim, case):
            if not step.order.less(step.n, step.m):
                continue
            values = dict(zip(TERMS, BARE(terms)(*step), strict=True))
            least = min(values.values())
            if least > 0:
                binding = [term for term in TERMS if values[term] == least]
                self._evidence.binding[binding[0] if len(binding) == 1 else "tie"] += 1

    def _check_narrowed_integers(self, case: Case) -> None:
        """With `n: int` the author may mean a point, or any integer. Refuse it if that matters.

        If the claim raises an error on the other integers, the author cannot have meant them.
        """
        if not (self._claim.is_conjecture and self._variant.is_whole_claim):
            return
        for name, values in ranges_of(self._claim.parameters).items():
            outside = values.just_outside(case.order)
            if outside is None or not self._claim.signature[name].narrowed:
                continue
            run = evaluate(self._variant, case.with_values({name: outside}))
            if run.broken is not None and not run.raised:
                reading = values.spelling or f"an integer {name} >= 1"
                self._evidence.give_up(
                    f"the `int` in the annotation of {name} is unclear. The claim was searched as "
                    f'if it said {reading}, but "{run.broken}" fails for {name} = {outside} on an '
                    f"order of size {case.order.size}",
                    advice="Write Point for a point, or add a hypothesis that excludes this value",
                )


def _in_a_fitting_unit(claim: Claim, case: Case) -> Case:
    """A user's claim that has no parameter `unit` takes it to be 1."""
    if claim.is_conjecture and ("unit" not in claim.parameters or case.unit > _LARGEST_UNIT):
        return normalised(case)
    return case


def _described_steps(claim: Claim, case: Case) -> list[_StepArguments]:
    """List the step that the case describes, if the claim has the parameters of one."""
    takes_two_points = claim.parameters.get("n") == claim.parameters.get("m") == "point"
    match [case.values.get(name) for name in ("nu", "Lambda", "n", "m")]:
        case [Measure() as nu, Matrix() as Lambda, int(n), int(m)] if takes_two_points:
            return [_StepArguments(case.order, nu, Lambda, n, m)]
    return []


class _ClaimFailed(Exception):
    """Tells Hypothesis that it has a case to shrink."""


class _ShrunkEnough(BaseException):
    """Ends the shrinking. Hypothesis would take an `Exception` for a further failure."""


def _run_hypothesis(batch: _Batch, test: Callable[[Case], None], *phases: Phase) -> None:
    """Call `test` on each case of the batch. With `Phase.shrink`, also shrink a failure."""
    strategy = cases(dict(batch.parameters), batch.style)
    attempts = count()

    @st.composite
    def counted_cases(draw: st.DrawFn) -> Case:
        # The count is kept here, because most attempts to shrink end before they reach `test`.
        if Phase.shrink in phases and next(attempts) > batch.count + _SHRINKING_ATTEMPTS:
            raise _ShrunkEnough
        return draw(strategy)

    @seed(batch.seed)
    @quiet(batch.count, *phases)
    @given(counted_cases())
    def run(case: Case) -> None:
        test(case)

    run()


@cache
def _drawn(batch: _Batch) -> list[Case]:
    """List a batch's cases. Drawing costs more than testing, and many claims share a batch."""
    drawn: list[Case] = []
    _run_hypothesis(batch, drawn.append)
    return drawn


def _shrunk(variant: ClaimVariant, batch: _Batch, failure: Case) -> Case:
    """Run the batch again with shrinking, and return the simplest case that fails."""
    failures = [failure]

    def test(drawn: Case) -> None:
        case = _in_a_fitting_unit(variant.claim, drawn)
        if evaluate(variant, case).broken is not None:
            failures.append(case)
            raise _ClaimFailed

    # The failures are already in the list. If the claim is flaky, their replay reports that.
    with suppress(_ClaimFailed, _ShrunkEnough, Flaky):
        _run_hypothesis(batch, test, Phase.shrink)
    return min(failures, key=complexity)
