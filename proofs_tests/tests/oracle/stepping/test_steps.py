"""`check_step`, `checked_step`, and `conform` on a step."""

import asyncio
from fractions import Fraction as F
from functools import partial
from itertools import product
from random import Random

import numpy as np
import pytest
from icontract import ViolationError

import nawrotzki as nz
import nawrotzki_reference as paper
import steppers
from nawrotzki.conformance.cases.shaped_vectors import vectors_of
from nawrotzki.conformance.cases.trials import trials
from nawrotzki.engines.flow import maxflow
from nawrotzki.errors import InternalError
from nawrotzki.model.order import core_of
from nawrotzki.stepping import states
from nawrotzki_contracts import Matrix, Measure, diagonal_on, dominated

FORK = nz.Order.from_pairs([(0, 3), (0, 4), (1, 3), (1, 2)])
CHAIN = nz.Order.from_pairs([(0, 1), (1, 2)])
CASES = {
    "infimum": (FORK, [2, 3, 0, 0, 0], [0, 0, 1, 3, 1], (0, 3)),
    "excess": (CHAIN, [4, 1, 0], [0, 0, 5], (1, 2)),
}


def case(name):
    order, mu, nu, pair = CASES[name]
    return order, [F(x, 5) for x in nu], steppers.start([F(x, 5) for x in mu]), pair


@pytest.fixture(params=["reference", "flows"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(states, "_SMALL", 8 if request.param == "reference" else 0)


@pytest.mark.parametrize(
    ("fault", "name", "broken"),
    [
        ("no-infimum", "infimum", "dominance step"),
        ("above-m", "infimum", "dominance step"),
        ("half", "infimum", "shrinking step"),
        ("no-excess", "excess", "nonnegative shrinking step"),
        ("not-lowered", "excess", "total dominance shrinking step"),
        ("transposed", "excess", "diagonal shrinking step"),
    ],
)
def test_each_fault_is_named(either_way, fault, name, broken):
    order, nu, before, pair = case(name)
    assert nz.check_step(order, nu, before, pair, steppers.step(order, nu, before, *pair))
    after = steppers.step(order, nu, before, *pair, fault)
    report = nz.check_step(order, nu, before, pair, after)
    assert [x.condition for x in report.violations] == broken.split()
    for function in (steppers.step, steppers.in_place):
        with pytest.raises(ViolationError, match=f"the step breaks {broken.replace(' ', ', ')}"):
            nz.checked_step(function)(order, nu, dict(before), *pair, fault)


def test_the_evidence(either_way):
    order, nu, before, pair = case("infimum")
    after = steppers.step(order, nu, before, *pair, "no-infimum")
    lost, step = nz.check_step(order, nu, before, pair, after).violations
    assert (lost.place, lost.actual, lost.expected, lost.step) == ((1, 2, 3), 1, F(4, 5), None)
    assert "(12)" in lost.message and "a gap of 1/5" in lost.message
    assert (step.place, step.actual, step.expected) == (pair, F(2, 5), F(1, 5))
    assert "excess 2/5, deficit 3/5, infimum 1/5 at {1, 2, 3}; binding: infimum" in step.message


def test_both_ways_agree_with_the_references_predicates_on_damaged_steps(either_way):
    rng, seen = Random(0), set()
    for _ in range(250):
        size = rng.randint(2, 5)
        pairs = [sorted(rng.sample(range(size), 2)) for _ in range(size + 1)]
        order = nz.Order.from_pairs(pairs, range(size))
        moves, core = rng.choices(pairs + [[n, n] for n in range(size)], k=6), core_of(order)
        mu, nu = (
            Measure(F([x[i] for x in moves].count(n), 6) for n in range(size)) for i in (0, 1)
        )
        n, m = rng.choice(pairs)
        before = paper.diagonal(mu)
        entries = dict((right := paper.phi(core, nu, before, n, m)).entries)
        for change in rng.choice([[-1, 1], [-1, 1], [1]]):
            place = rng.choice([(k := rng.randrange(size), k), (k, rng.randrange(size))])
            entries[place] = entries.get(place, 0) + F(change, 6)
        S = paper.S(core, nu, after := Matrix(size, entries))
        holds = {
            "nonnegative": min(after.values()) >= 0,
            "total": sum(after.values()) == 1,
            "diagonal": diagonal_on(after, paper.pi_1(S)),
            "dominance": dominated(core, after.column_sums, nu),
            "shrinking": paper.S(core, nu, before) - {(n, m)} >= S,
            "step": after == right,
        }
        report = nz.check_step(order, nu, dict(before.entries), (n, m), entries)
        found = {x.condition for x in report.violations}
        assert found == {name for name in holds if not holds[name]}
        seen |= found
    assert seen == set(holds)


def test_dominance_is_not_asked_of_a_step_that_starts_without_it(either_way):
    before = steppers.start([F(1, 2), 0, F(1, 2)])
    report = nz.check_step(CHAIN, [0, 1, 0], before, (0, 1), {(0, 2): F(1, 2), (2, 2): F(1, 2)})
    assert [x.condition for x in report.violations] == ["step"]
    assert nz.check_step(CHAIN, [0, 1, 0], before, (0, 1), {(0, 1): F(1, 2), (2, 2): F(1, 2)})


@pytest.mark.parametrize(
    ("nu", "before", "pair", "words"),
    [
        ([0, 0, 1], {(0, 0): 2, (1, 1): -1}, (0, 1), r"breaks \(10\) the entry from 1 to 1"),
        ([0, 0, 1], {(0, 0): 2}, (0, 1), r"breaks \(10\) .* total of 2"),
        ([0, 0, 1], {(0, 1): 1}, (0, 1), r"breaks \(11\) column 1 .* from 1 to 2"),
        ([0, 0, 5], {(0, 0): 1}, (0, 1), "nu sums to 5.*divide by the total"),
        ([0, 0, 1], {(0, 0): 1}, (0, 7), "pair names 7"),
        ([0, 0, 1], {(0, 0): 1}, 0, "pair must be two points"),
        ([0, 0, 1], {(0, 7): 1}, (0, 1), r"before\[0\] names 7"),
    ],
)
def test_a_bad_start_is_bad_input(either_way, nu, before, pair, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.check_step(CHAIN, nu, before, pair, before)
    if pair:
        with pytest.raises(ViolationError, match=words):
            nz.checked_step(steppers.step)(CHAIN, nu, before, *pair)


def test_a_tolerance_is_a_distance_from_phi():
    order, nu, before, pair = case("excess")
    after = steppers.step(order, nu, before, *pair)
    after[1, 2] += F(1, 1000)
    after[1, 1] -= F(1, 1000)
    assert nz.check_step(order, nu, before, pair, after, tolerance="2/1000")
    report = nz.check_step(order, nu, before, pair, after, tolerance="19/10000")
    assert [x.condition for x in report.violations] == ["step"]


def test_a_whole_run_in_place_on_an_array_of_floats(either_way):
    order, rng = nz.Order.coordinatewise(list(np.ndindex(2, 3))), np.random.default_rng(0)
    order = nz.Order.from_pairs(core_of(order).generators)
    for _ in range(5):
        plan = rng.random((6, 6)) * [[order.leq(n, m) for m in range(6)] for n in range(6)]
        mu, nu = (plan.sum(axis) / plan.sum() for axis in (1, 0))
        matrix = np.diag(mu)
        for pair in product(range(6), repeat=2):
            assert (
                nz.checked_step(tolerance=1e-9)(steppers.in_place)(order, nu, matrix, *pair) is None
            )
        assert nz.check(order, mu, nu, matrix, tolerance=1e-9)


async def awaited(order, nu, matrix, n, m, fault):
    steppers.in_place(order, nu, matrix, n, m, fault)


def streamed(order, nu, matrix, n, m, fault):
    yield from ((*pair, x) for pair, x in steppers.step(order, nu, matrix, n, m, fault).items())


class Solver:
    @nz.checked_step
    def step(self, poset, target, plan, i, j, fault):
        return steppers.step(poset, target, plan, i, j, fault)


@pytest.mark.parametrize(
    "call",
    [
        lambda *x: asyncio.run(nz.checked_step(awaited)(*x)),
        nz.checked_step(streamed),
        Solver().step,
        lambda o, *x: nz.checked_step(partial(steppers.step, o))(*x),
        lambda o, nu, L, n, m, f: nz.checked_step(steppers.step)(
            m=m, n=n, matrix=L, nu=nu, order=o, fault=f
        ),
        lambda o, nu, L, n, m, f: nz.checked_step(
            lambda P, nu, i, j, on: steppers.step(on, nu, P, i, j, f)
        )(L, nu, n, m, o),
    ],
)
def test_each_way_of_calling_is_checked(call):
    order, nu, before, pair = case("infimum")
    call(order, nu, dict(before), *pair, None)
    with pytest.raises(ViolationError, match=r"Proposition 10\.2"):
        call(order, nu, dict(before), *pair, "half")


def test_what_is_no_step():
    order, nu, before, pair = case("infimum")
    with pytest.raises(nz.InvalidInput, match="must take an order, nu, matrix, n and m"):
        nz.checked_step(lambda order, mu, nu: 0)
    with pytest.raises(ViolationError, match="the result is a matrix"):
        nz.checked_step(lambda *_: F(1, 5))(order, nu, before, *pair)
    with pytest.raises(ViolationError, match="never refuses"):
        nz.checked_step(lambda *_: nz.couple(CHAIN, [0, 0, 1], [1, 0, 0]))(order, nu, before, *pair)


def test_a_false_set_of_largest_gap_does_not_get_out(monkeypatch):
    state = states.State(
        core_of(FORK), Measure([5, 0, 0, 0, 0]), paper.diagonal(Measure([0] * 4 + [5]))
    )
    monkeypatch.setattr(states, "_SMALL", 0)
    assert state.worst_set() == {4}
    route = maxflow.route
    monkeypatch.setattr(maxflow, "route", lambda *x: (route(*x)[0], frozenset()))
    with pytest.raises(InternalError):
        state.worst_set()


@pytest.mark.parametrize("fault", steppers.FAULTS)
def test_conform_finds_each_fault_on_at_most_five_points(fault):
    with pytest.raises(AssertionError, match=r"on [2-5] points(.|\n)*the step breaks") as caught:
        nz.conform(nz.checked_step(partial(steppers.step, fault=fault)))
    assert (caught.value.args[0].smallest.kind, caught.value.args[0].cures) == ("wrong", [])


@pytest.mark.parametrize(
    "function",
    [nz.checked_step(steppers.in_place), nz.checked_step(tolerance=1e-9)(steppers.in_floats)],
)
def test_right_steps_conform(function):
    assert nz.conform(function, stages=["vectors", "search"], examples=20).passed["step"] > 100


def test_conform_has_cases_in_which_each_term_binds_alone():
    alone = set()
    for vector in vectors_of("any").values():
        for trial in trials("step", vector.instance) if vector.op == "step" else ():
            problem, pair = trial.instance.problem, trial.request["pair"]
            if problem.core.less(*pair):
                terms = paper.terms(problem.core, problem.nu, trial.before, *pair)
                if min(terms) > 0 and terms.count(min(terms)) == 1:
                    alone.add(terms.index(min(terms)))
    assert alone == {0, 1, 2}
