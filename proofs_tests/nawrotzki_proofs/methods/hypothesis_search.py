"""Method 1: Hypothesis on generated cases, with shrinking."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis.errors import Flaky

from nawrotzki_contracts import FiniteOrder, Matrix, Measure
from nawrotzki_proofs.generators import cases
from nawrotzki_proofs.language import forms
from nawrotzki_proofs.language.cases import Case, filled, shapes, weight
from nawrotzki_proofs.language.parameters import NAMED, Kind, Parameters
from nawrotzki_proofs.methods.evidence import Evidence
from nawrotzki_proofs.methods.questions import Question, evaluate
from nawrotzki_proofs.notation import TERMS
from nawrotzki_proofs.symbolic_execution.rebinding import BARE, Rebinding
from nawrotzki_proofs.symbolic_execution.screening import screened
from nawrotzki_reference import terms

Drawing = tuple[tuple[tuple[str, Kind], ...], str, int]  # the parameters, the style, how many cases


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
    parameters, style, examples = drawing

    @seed(0)
    @quiet(examples, *phases)
    @given(cases(dict(parameters), style))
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


def _drawings(question: Question, examples: int) -> Iterator[Drawing]:
    """Each style has a run of its own: left to choose, Hypothesis neglects all but the first."""
    claim = question.claim
    kinds = tuple((x, kind) for x, kind in claim.parameters.items() if kind != "order")
    if question.without is not None:
        counts = {"spoilt": examples, "loose": examples // 2}
    else:
        counts = {"valid": examples * 5 // 8, "equal": examples // 8}
        counts |= dict.fromkeys(TERMS, max(1, examples // 16))
        counts |= {"spoilt": examples // 8, "loose": examples // 2}
        if not claim.is_the_papers:  # No proof may stand behind it, so it is worth more time.
            counts |= {"valid": examples, "spoilt": examples // 2, "loose": examples * 3}
            counts["marginals"] = examples * ("matrix" in claim.parameters.values())
    return ((kinds, style, count) for style, count in counts.items() if count)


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
    for form in forms.usual(claim.parameters, FiniteOrder(0, [])):
        for shape in shapes(claim.parameters, form):
            empty = filled(claim.parameters, shape, lambda _: 1)
            if evaluate(question, empty).broken is not None:
                evidence.replay(question, empty)
    drawn = [(x, case) for x in _drawings(question, examples) for case in _drawn(x)]
    # Shrinking seldom removes a point, so the small orders come first.
    for drawing, case in sorted(drawn, key=lambda each: each[1]["order"].size):
        if evidence.is_final:
            break
        steps.clear()
        outcome = evaluate(question, case, watching if claim.is_the_papers else None)
        # A hypothesis that comes after a first conclusion must be met too.
        met = outcome.met and (outcome.broken is not None or not outcome.stopped)
        if met and not (claim.is_the_papers or claim.subject or screened(claim).obstacles):
            evaluate(question, case, watching)  # only to count the steps
        found = Evidence(1, 1, hypotheses=outcome.hypotheses, points=case["order"].size)
        evidence.add(found if met else Evidence(1))
        for step in (steps or _own_step(claim.parameters, case)) if met else []:
            evidence.binding.update(_binding(*step))
        if outcome.broken is not None:
            erratum = claim.false and claim.is_the_papers  # The solvers find its smallest case.
            evidence.replay(question, case if erratum else _shrunk(question, drawing, case))
    return evidence


def _own_step(parameters: Parameters, case: Case) -> list[tuple[Any, ...]]:
    names = ("order", "nu", "Lambda", "n", "m")
    usual = all(parameters.get(name) == NAMED[name] for name in names[1:])
    return [tuple(case[name] for name in names)] if usual else []


def _binding(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: int, m: int) -> list[str]:
    """Which term of α is least alone, or "tie", at a step that moves mass."""
    if not order.less(n, m) or min(values := BARE(terms)(order, nu, Lambda, n, m)) <= 0:
        return []
    least = [name for name, value in zip(TERMS, values, strict=True) if value == min(values)]
    return least if len(least) == 1 else ["tie"]
