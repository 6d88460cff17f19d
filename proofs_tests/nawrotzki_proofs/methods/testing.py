"""Method 1: Hypothesis on generated cases, with shrinking."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis.errors import Flaky

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.following.rebinding import BARE, Rebinding
from nawrotzki_proofs.following.screening import screened
from nawrotzki_proofs.generators import cases
from nawrotzki_proofs.language.cases import Case, weight
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.questions import Question, evaluate
from nawrotzki_proofs.notation import TERMS
from nawrotzki_reference import terms

Drawing = tuple[tuple[str, ...], bool, int]  # the parameters, whether to spoil, how many cases


def quiet(examples: int, *phases: Phase) -> settings:
    """Settings that depend on no profile, database or clock."""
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


class _Found(Exception):
    pass


def _tried(drawing: Drawing, test: Callable[[Case], None], *phases: Phase) -> None:
    parameters, spoilt, examples = drawing

    @seed(0)
    @quiet(examples, *phases)
    @given(cases(parameters, spoilt))
    def run(case: Case) -> None:
        test(case)

    with suppress(_Found, Flaky):
        run()


@cache
def _drawn(drawing: Drawing) -> list[Case]:
    """Drawing costs more than testing, and many claims have the same parameters."""
    drawn: list[Case] = []
    _tried(drawing, drawn.append)
    return drawn


def _shrunk(question: Question, drawing: Drawing, first: Case) -> Case:
    failures = [first]

    def test(case: Case) -> None:
        if evaluate(question, case).broken is not None:
            failures.append(case)
            raise _Found

    _tried(drawing, test, Phase.shrink)
    return min(failures, key=weight)


def search(question: Question, examples: int) -> Evidence:
    evidence, claim = Evidence(), question.claim
    steps: list[tuple[Any, ...]] = []

    def recorded(phi: Callable[..., Matrix]) -> Callable[..., Matrix]:
        def step(
            order: FiniteOrder, nu: Measure, Lambda: Matrix, n: int, m: int, unit: int = 1
        ) -> Matrix:
            steps.append((order, nu, Lambda, n, m))
            return phi(order, nu, Lambda, n, m, unit)

        return step

    watching = Rebinding(wrappers={"phi": recorded})
    parameters = tuple(name for name in claim.parameters if name not in ("order", "unit"))
    drawing = parameters, question.without is not None, examples
    for case in _drawn(drawing):
        steps.clear()
        outcome = evaluate(question, case, watching if claim.is_the_papers else None)
        met = outcome.met
        if met and not claim.is_the_papers and not screened(claim).obstacles:
            evaluate(question, case, watching)  # only to count the steps
        evidence.add(Evidence(1, met, hypotheses=outcome.hypotheses if met else []))
        for step in (steps or _own_step(case)) if met else []:
            evidence.binding.update(_binding(*step))
        if outcome.broken is not None:
            erratum = claim.false and claim.is_the_papers  # The solvers find its smallest case.
            evidence.replay(question, case if erratum else _shrunk(question, drawing, case))
            break
    return evidence


def _own_step(case: Case) -> list[tuple[Any, ...]]:
    names = ("order", "nu", "Lambda", "n", "m")
    return [tuple(case[name] for name in names)] if set(names) <= set(case) else []


def _binding(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: int, m: int) -> list[str]:
    """Which term of α is least alone, or "tie", at a step that moves mass."""
    if not order.less(n, m) or min(values := BARE(terms)(order, nu, Lambda, n, m)) <= 0:
        return []
    least = [name for name, value in zip(TERMS, values, strict=True) if value == min(values)]
    return least if len(least) == 1 else ["tie"]
