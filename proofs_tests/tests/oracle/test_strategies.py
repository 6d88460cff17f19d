"""`nz.strategies`: the range of its masses, and the state machine."""

import subprocess
import sys
from functools import partial

import pytest
from hypothesis import Phase, find, settings
from hypothesis.stateful import run_state_machine_as_test

import nawrotzki as nz
import nawrotzki_reference as paper
import steppers

WITHOUT_SHRINKING = [Phase.generate]


def has_a_mass_between(low, high, masses):
    return any(low < mass < high for mass in masses)


@pytest.mark.parametrize(("low", "high"), [(1e-6, 1e-2), (1e-15, 1e-8), (0, 1e-100)])
def test_masses_and_gaps_come_in_many_sizes(low, high):
    quickly = settings(max_examples=500, phases=WITHOUT_SHRINKING)
    distributions = nz.strategies.orders().flatmap(nz.strategies.distributions)
    dominated = nz.strategies.instances(dominated=True)
    moves = dominated.map(lambda instance: nz.couple(*instance).values())
    gaps = nz.strategies.instances(dominated=False).map(lambda instance: [nz.decide(*instance).gap])
    for masses in (distributions, moves, gaps):
        assert find(masses, partial(has_a_mass_between, low, high), settings=quickly)


def run(machine, examples=100):
    chosen = settings(machine.TestCase.settings, max_examples=examples, phases=WITHOUT_SHRINKING)
    run_state_machine_as_test(machine, settings=settings(chosen, report_multiple_bugs=False))


@pytest.mark.parametrize(
    "step",
    [None, steppers.in_place, nz.checked_step(steppers.in_floats, tolerance=1e-9)],
    ids=["reference", "in place", "in floats"],
)
def test_a_right_step_keeps_the_five_invariants(step):
    run(nz.strategies.step_machine(step), examples=25)


def adds_mass(order, nu, matrix, n, m):
    matrix[n, n] += 1


def skips_small_moves(order, nu, matrix, n, m):
    if steppers.amount(order, nu, matrix, n, m) > 1e-12:
        steppers.in_place(order, nu, matrix, n, m)


def changes_the_rows(order, nu, matrix, n, m):
    """Take the right step, but book the mass in the row of the point that receives it."""
    alpha = steppers.amount(order, nu, matrix, n, m)
    matrix[n, n] -= alpha
    matrix[m, m] += alpha


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (adds_mass, r"\(10\) the entries sum"),
        (partial(steppers.step, fault="transposed"), r"\(11\)|Proposition 10\.2"),
        (partial(steppers.step, fault="no-infimum"), r"\(12\) dominance is lost"),
        (partial(steppers.step, fault="above-m"), r"\(12\) dominance is lost"),
        (partial(steppers.step, fault="half"), r"Proposition 10\.2"),
        (skips_small_moves, r"Proposition 10\.2"),
        (changes_the_rows, "Definition 7"),
    ],
)
def test_a_wrong_step_is_found_and_named(step, words):
    with pytest.raises(AssertionError, match=words):
        run(nz.strategies.step_machine(step))


def takes_from_an_empty_entry(order, nu, matrix, n, m):
    steppers.in_place(order, nu, matrix, n, m)
    matrix[0, 1] -= 2
    matrix[1, 1] += 2


def moves_a_giver_off_the_diagonal(order, nu, matrix, n, m):
    steppers.in_place(order, nu, matrix, n, m)
    matrix[1, 0] += matrix[0, 0]
    matrix[0, 0] = 0


@pytest.mark.parametrize(
    ("step", "invariant"),
    [(takes_from_an_empty_entry, "is negative"), (moves_a_giver_off_the_diagonal, r"\(11\)")],
)
def test_the_invariants_that_usual_faults_break_second_can_fail_first(step, invariant, monkeypatch):
    machine = nz.strategies.step_machine(step)
    monkeypatch.setattr(machine.__base__, "the_step_is_phi", None)
    with pytest.raises(AssertionError, match=invariant):
        run(machine)


def test_the_invariants_are_checked_even_where_the_reference_agrees(monkeypatch):
    """If the reference forgot the infimum too, comparing with it would show nothing."""

    def alpha(order, nu, matrix, n, m):
        return max(0, min(paper.terms(order, nu, matrix, n, m)[:2])) if order.less(n, m) else 0

    monkeypatch.setattr(paper, "alpha", alpha)
    with pytest.raises(AssertionError, match="dominance is lost"):
        run(nz.strategies.step_machine(partial(steppers.step, fault="no-infimum")))


def test_bad_arguments_are_refused_at_once():
    with pytest.raises(nz.InvalidInput, match="needs a function"):
        nz.strategies.step_machine("step")
    with pytest.raises(nz.InvalidInput, match="must take an order, nu, matrix, n and m"):
        nz.strategies.step_machine(lambda order, mu, nu: None)
    with pytest.raises(nz.InvalidInput, match="max_points"):
        nz.strategies.step_machine(max_points=41)


UNDER_CROSSHAIR = """
from hypothesis import HealthCheck, Phase, given, settings
import nawrotzki as nz

under_crosshair = settings(
    backend="crosshair", deadline=None, database=None, derandomize=True,
    suppress_health_check=list(HealthCheck), phases=[Phase.generate],
)
instances = nz.strategies.instances(min_points=2, max_points=2)

@settings(under_crosshair, max_examples=5)
@given(instances)
def test_right(instance):
    nz.checked(nz.decide)(*instance)

@under_crosshair
@given(instances)
def test_wrong(instance):
    nz.checked(lambda order, mu, nu: {(n, n): mu[n] for n in order.points})(*instance)
"""


@pytest.mark.slow
def test_the_strategies_work_under_the_crosshair_backend(file):
    """It runs in another process, because importing CrossHair switches icontract off."""
    pytest.importorskip("hypothesis_crosshair_provider")
    path = file(UNDER_CROSSHAIR, "test_under_crosshair.py")
    command = [sys.executable, "-m", "pytest", "-q", path.name]
    output = subprocess.run(command, cwd=path.parent, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in output
    assert "ViolationError: (6) the column sums" in output
