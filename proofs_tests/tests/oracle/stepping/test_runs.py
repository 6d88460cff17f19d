"""`check_run`, and runs on the command line."""

from fractions import Fraction as F
from itertools import product
from random import Random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
import steppers
from nawrotzki.engines import certified
from nawrotzki.engines.improving import rank
from nawrotzki.errors import InternalError
from nawrotzki_contracts import Finding
from support import EXAMPLES, THREE, fits

FORK = nz.Order.from_pairs([(0, 3), (0, 4), (1, 3), (1, 2)])
MU, NU = ([F(x, 5) for x in side] for side in ([2, 3, 0, 0, 0], [0, 0, 1, 3, 1]))
PAIRS = [(3, 3), (1, 2), (0, 3), (2, 4), (1, 3), (0, 3), (0, 4)]


def found(report):
    return [(x.step, x.condition) for x in report.violations]


@pytest.mark.parametrize(
    ("fault", "pairs", "first"),
    [
        ("no-infimum", PAIRS, [(3, "dominance"), (3, "step")]),
        ("above-m", PAIRS, [(3, "dominance"), (3, "step")]),
        ("half", PAIRS, [(2, "shrinking"), (2, "step")]),
        ("transposed", PAIRS, [(2, "nonnegative"), (2, "diagonal"), (2, "step")]),
    ],
)
def test_the_first_wrong_step_is_named(fault, pairs, first):
    assert nz.check_run(FORK, MU, NU, steppers.log(FORK, MU, NU, pairs))
    report = nz.check_run(FORK, MU, NU, steppers.log(FORK, MU, NU, pairs, fault))
    assert found(report) == first
    assert f"step {first[0][0]}: Definition 7" in str(report)


def test_an_ignored_excess_and_mass_that_moves_nowhere():
    chain, mu, nu = nz.Order.from_pairs([(0, 1), (1, 2)]), [F(1, 2), F(1, 2), 0], [0, 0, 1]
    steps = steppers.log(chain, mu, nu, [(1, 2)], "no-excess")
    assert found(nz.check_run(chain, mu, nu, steps)) == [
        (1, "nonnegative"),
        (1, "shrinking"),
        (1, "step"),
    ]
    assert found(nz.check_run(chain, mu, nu, [(0, 2, 0.5), (1, 1, 0.5)])) == [(2, "step")]


@settings(max_examples=60)
@given(nz.strategies.instances(max_points=5), st.randoms(use_true_random=True))
def test_any_sequence_against_a_step_of_our_own(instance, rng):
    order, mu, nu = instance
    pairs = list(product(order.points, repeat=2)) * 2
    rng.shuffle(pairs)
    steps, verdict = steppers.log(order, mu, nu, pairs), nz.decide(*instance)
    moving = [step for step in steps if step[2]]
    rounded = steppers.log(order, list(map(float, mu)), list(map(float, nu)), pairs)
    # A tolerance rightly forgives the gaps and the moves that are smaller than it.
    is_coarse = all(mass.denominator < 10**4 for mass in mu + nu)
    tolerances = [0, 1e-9] if is_coarse else [0]
    at_the_end = set() if verdict else {(None, "column")}
    for log in (steps, moving):
        assert set(found(nz.check_run(order, mu, nu, log))) == at_the_end
    in_floats = nz.check_run(order, mu, nu, rounded, tolerance=1e-9)
    if verdict or verdict.gap < 1e-12:
        assert in_floats
    elif verdict.gap > 1e-9:
        assert set(found(in_floats)) == at_the_end
    if moving:
        assert set(found(nz.check_run(order, mu, nu, moving[:-1]))) == {(None, "column")}
    i = rng.randrange(len(steps))
    steps[i] = (*steps[i][:2], steps[i][2] + F(rng.choice([-1, 1]), 10**6))
    for tolerance in (0, 1e-9):
        assert found(nz.check_run(order, mu, nu, steps, tolerance=tolerance))[-1] == (i + 1, "step")
    if verdict:
        papers = [(*step.pair, step.alpha) for step in nz.trace(*instance)]
        same = moving == [step for step in papers if step[2]]
        for tolerance in tolerances:
            assert nz.check_run(order, mu, nu, papers, True, tolerance)
            assert bool(nz.check_run(order, mu, nu, moving, True, tolerance)) == same


@pytest.mark.parametrize(
    ("pairs", "nu", "taken", "earlier"),
    [
        (list(product([0, 1], [2, 3])), [0, 0, 4, 4, 0], (0, 2), (1, 2)),
        ([(0, 2), (0, 3), (1, 4)], [0, 0, 2, 3, 3], (0, 3), (0, 2)),  # not dominated
    ],
)
def test_canonical_names_the_move_that_was_skipped(pairs, nu, taken, earlier):
    order, mu, nu = (
        nz.Order.from_pairs(pairs, range(5)),
        [F(1, 2)] * 2 + [0] * 3,
        [F(x, 8) for x in nu],
    )
    steps = steppers.log(order, mu, nu, [taken])
    assert all(x.step is None for x in nz.check_run(order, mu, nu, steps).violations)
    (skipped,) = nz.check_run(order, mu, nu, steps, canonical=True).violations
    assert (skipped.step, skipped.condition) == (1, "canonical")
    assert skipped.place == earlier


def test_small_errors_add_up():
    order, size = nz.Order.from_pairs([(0, m) for m in range(1, 11)]), 11
    steps = [(0, m, F(1, 10) - F(1, 1000)) for m in range(1, size)]
    mu, nu = {0: 1}, [0] + [F(1, 10)] * 10
    report = nz.check_run(order, mu, nu, steps, tolerance="1/100")
    assert found(report) == [(6, "step")]
    assert "errors of earlier steps" in str(report)


def test_steps_in_any_container():
    steps = [(n, m, float(x)) for n, m, x in steppers.log(FORK, MU, NU, PAIRS)]
    table = pd.DataFrame(steps, columns=["from", "to", "mass"])
    for log in (iter(steps), np.array(steps), table[["mass", "to", "from"]], {"steps": steps}):
        assert nz.check_run(FORK, [2, 3, 0, 0, 0], NU, log, normalize=True)
    for log, words in (
        (set(steps), "in the order of the run"),
        ({(0, 3): 1}, "in the order of the run"),
        ([(0, 3)], r"steps\[0\] must be a list of three"),
        ([(0, 9, 1)], r"steps\[0\] names 9"),
        ([(0, 3, "x")], r"The mass of steps\[0\]"),
    ):
        with pytest.raises(nz.InvalidInput, match=words):
            nz.check_run(FORK, MU, NU, log)


def test_a_long_run_on_a_large_order():
    rng, order = Random(0), nz.Order.coordinatewise(list(np.ndindex(15, 15)))
    moves = [(a, tuple(rng.randint(x, 14) for x in a)) for a in order.points]
    mu, nu = (pd.Series([x[i] for x in moves]).value_counts().to_dict() for i in (0, 1))
    coupling = nz.couple(order, mu, nu, normalize=True)
    steps = [(a, b, x) for (a, b), x in coupling.items() if a != b]
    steps.sort(key=lambda x: rank([order.points.index(point) for point in x[:2]]))
    assert nz.check_run(order, mu, nu, steps, canonical=True, normalize=True)
    steps[50] = (*steps[50][:2], steps[50][2] / 2)
    assert found(nz.check_run(order, mu, nu, steps, normalize=True)) == [
        (51, "shrinking"),
        (51, "step"),
    ]


def broken_tie(gap):
    """Two separate pairs, the first of which has `gap` more to give than its taker wants."""
    order = nz.Order.from_pairs([(0, 1), (2, 3)])
    return order, [F(1, 2) + gap, 0, F(1, 2) - gap, 0], [0, F(1, 2), 0, F(1, 2)]


@pytest.mark.parametrize("canonical", [False, True])
def test_a_tie_that_rounding_broke_takes_no_flow_for_each_step(monkeypatch, canonical):
    monkeypatch.delattr(certified, "check_alpha")
    steps = [(0, 1, 0.5), (2, 3, 0.5)]
    assert nz.check_run(*broken_tie(F(1, 10**17)), steps, canonical, tolerance=1e-9)


def test_a_mended_tie_excuses_no_wrong_step_and_no_real_gap():
    problem = broken_tie(F(1, 10**17))
    short = [(0, 1, 0.5), (2, 3, 0.499999)]
    assert found(nz.check_run(*problem, short, tolerance=1e-9))[-1] == (2, "step")
    assert found(nz.check_run(*problem, short[:1], tolerance=1e-9))[-1] == (None, "column")
    turned = [(2, 3, 0.5), (0, 1, 0.5)]
    assert found(nz.check_run(*problem, turned, True, tolerance=1e-9)) == [(1, "canonical")]
    assert not nz.check_run(*problem, turned)
    assert not nz.check_run(*broken_tie(F(1, 10**8)), turned, tolerance=1e-9)


def test_a_right_run_rests_on_the_certificate(monkeypatch):
    monkeypatch.setattr(certified, "check_certificate", lambda *_: [Finding("step", (), 0, 0)])
    with pytest.raises(InternalError):
        nz.check_run(FORK, MU, NU, steppers.log(FORK, MU, NU, PAIRS))


@pytest.mark.parametrize("name", ["three-points", "rand-health-visits"])
def test_couple_writes_a_run_that_check_takes(cli, file, name):
    instance = EXAMPLES / f"{name}.json"
    run = cli("couple", instance, "--run").json
    assert fits("run", run)
    ran = cli("check", instance, file(run), "--canonical")
    assert (ran.code, "run" in ran.out) == (0, True)
    run["steps"][0][2] = "1e-9"
    ran = cli("check", instance, file(run), "--json")
    assert (ran.code, ran.json["violations"][-1]["step"]) == (1, 1)


def test_a_run_along_other_pairs_and_bad_runs(cli, file):
    instance, along = file(THREE), '[["low", "high"], ["mid", "high"], ["low", "high"]]'
    run = cli("couple", instance, "--run", "--along", along).json
    assert run["steps"] == [["low", "high", "1/2"], ["mid", "high", "1/4"]]
    assert cli("check", instance, file(run)).code == 0
    assert cli("check", instance, file(run), "--canonical").code == 1
    assert cli("check", instance, file({"steps": []})).code == 1
    assert cli("couple", EXAMPLES / "grid-not-dominated.json", "--run").json["dominated"] is False
    assert cli("couple", instance, "--run", "--any").code == 2
    for bad in ({"steps": [["low", "high"]]}, {"steps": [], "version": 2}, {"steps": [], "x": 1}):
        assert (cli("check", instance, file(bad)).code, fits("run", bad)) == (2, False)
