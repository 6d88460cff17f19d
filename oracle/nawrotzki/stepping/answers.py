"""Check everything that a user's answer claims: its evidence, its steps and their details."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from nawrotzki.engines import checking, solving
from nawrotzki.model.problem import Problem
from nawrotzki.model.results import Report, Violation
from nawrotzki.reading.given import (
    Answer,
    GivenMatrix,
    GivenRefusal,
    GivenRun,
)
from nawrotzki.support.text import compact
from nawrotzki_contracts import Mass, Matrix, Pair


def check_everything(
    problem: Problem,
    given: Answer | GivenRun,
    canonical: bool = False,
    tolerance: Mass = 0,
    certify: bool = False,
) -> Report:
    """Check an answer or a run from a user. The report is true only if every claim in it holds."""
    canonical = canonical or certify
    if isinstance(given, GivenRun):
        return _check_run_and_details(problem, given, canonical, tolerance)
    if canonical:
        report = solving.check_canonical(problem, given, tolerance, certify)
    else:
        report = checking.check_answer(problem, given, tolerance)
    violations = list(report.violations)
    if isinstance(given, GivenRefusal):
        violations += _wrong_stated_masses(problem, given, tolerance)
    if given.run is not None:
        violations += _wrong_steps_beside(problem, given, given.run, canonical, tolerance)
    return replace(report, violations=tuple(violations))


def _wrong_stated_masses(
    problem: Problem, refusal: GivenRefusal, tolerance: Mass
) -> Iterator[Violation]:
    """Check the masses that a `NotDominated` states, if its right gap hides that they are wrong."""
    if refusal.mu_mass is None or refusal.nu_mass is None:
        return
    mu_mass = problem.value(problem.mu.of(refusal.upset))
    nu_mass = problem.value(problem.nu.of(refusal.upset))
    if refusal.gap is not None and abs(refusal.gap - (mu_mass - nu_mass)) > tolerance:
        return  # The checker has reported the gap, and the masses would repeat the same fault.
    for name, stated, true in (("mu", refusal.mu_mass, mu_mass), ("nu", refusal.nu_mass, nu_mass)):
        if abs(stated - true) > tolerance:
            message = (
                f"(2) the stated {name}_mass is {compact(stated, 60)}, but {name} gives the set "
                f"{compact(true, 60)}"
            )
            yield Violation("stated-gap", (), Fraction(stated), true, message)


def _wrong_steps_beside(
    problem: Problem, answer: Answer, run: GivenRun, canonical: bool, tolerance: Mass
) -> list[Violation]:
    """Check the steps that come with an answer. Beside a coupling, they must end in it."""
    report = _check_run_and_details(problem, run, canonical, tolerance)
    if isinstance(answer, GivenRefusal):
        # No run ends in a coupling here, so only the steps themselves can be wrong.
        return [violation for violation in report.violations if violation.step is not None]
    if not report:
        return [_about_the_steps(violation) for violation in report.violations]
    end = _logged_end(problem, run)
    mismatch = checking.differences(problem, answer, end, tolerance, 'the end of "steps"')
    return [replace(violation, condition="steps") for violation in mismatch.violations]


def _about_the_steps(violation: Violation) -> Violation:
    """Make it plain that a violation is about the steps, and not about the coupling beside them."""
    if violation.step is not None:
        return violation
    return replace(violation, message=f'at the end of "steps": {violation.message}')


def _logged_end(problem: Problem, run: GivenRun) -> GivenMatrix:
    """Return the matrix to which the logged masses lead from the diagonal μ."""
    entries: dict[Pair, Mass] = {(n, n): mass * run.unit for n, mass in enumerate(problem.mu)}
    for (n, m), mass in zip(run.pairs, run.masses, strict=True):
        moved = mass * problem.unit
        entries[n, n] -= moved
        entries[n, m] = entries.get((n, m), 0) + moved
    return GivenMatrix(Matrix(len(problem.order), entries), problem.unit * run.unit)


def _check_run_and_details(
    problem: Problem, run: GivenRun, canonical: bool, tolerance: Mass
) -> Report:
    """Check the mass that each step moves. If those are right, check the details of a trace."""
    # These load the solver and the reference, which an answer without steps does not need.
    from nawrotzki.stepping.runs import check_run
    from nawrotzki.stepping.traces import wrong_details

    report = check_run(problem, run, canonical, tolerance)
    has_wrong_step = any(violation.step is not None for violation in report.violations)
    if has_wrong_step or not run.details:
        return report
    return replace(report, violations=(*wrong_details(problem, run, tolerance), *report.violations))
