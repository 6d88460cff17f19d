"""`check_step`, `checked_step`, and `conform` on a step."""

import asyncio
from fractions import Fraction as F
from functools import partial
from itertools import product
from operator import sub, truediv
from random import Random

import numpy as np
import pytest
from icontract import ViolationError

import nawrotzki as nz
import nawrotzki_reference as paper
import steppers
from nawrotzki.engines import certified
from nawrotzki.engines.checking import after_moves
from nawrotzki.engines.flow import couplings, maxflow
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


@pytest.fixture(params=["reference", "a flow for each pair", "guided search"])
def either_way(request, monkeypatch):
    """Treat the small orders of these tests as orders of each size are treated."""
    if request.param != "reference":
        monkeypatch.setattr(states, "_REFERENCE_POINTS", 0)
    if request.param == "guided search":
        monkeypatch.setattr(states, "_EXHAUSTIVE_POINTS", 0)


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


def random_step(rng, size):
    """Return a dominated start on counts, a pair that may move mass, and the total count."""
    pairs = [sorted(rng.sample(range(size), 2)) for _ in range(2 * size)]
    order = nz.Order.from_pairs(pairs, range(size))
    mu, nu = [0] * size, [0] * size
    moves = rng.choices(pairs, k=size)
    for n, m in moves:
        count = rng.randint(1, 9)
        mu[n] += count
        nu[m] += count
    return order, Measure(mu), Measure(nu), tuple(moves[0]), sum(mu)


def damaged(rng, right, pair, loses_mass):
    """Move a little too much or too little, at the pair or anywhere, or else lose some mass."""
    entries = dict(right.entries)
    n, m = pair
    anywhere = rng.choice(sorted(right.support)), (n, rng.randrange(right.size))
    source, target = rng.choice([((n, n), (n, m)), ((n, m), (n, n)), anywhere])
    amount = rng.randint(1, 5)
    entries[source] = entries.get(source, 0) - amount
    if not loses_mass:
        entries[target] = entries.get(target, 0) + amount
    return Matrix(right.size, entries)


def broken_by_the_reference(order, nu, before, pair, after, unit):
    S = paper.S(order, nu, after)
    holds = {
        "nonnegative": min(after.values()) >= 0,
        "total": sum(after.values()) == unit,
        "diagonal": diagonal_on(after, paper.pi_1(S)),
        "dominance": dominated(order, after.column_sums, nu),
        "shrinking": paper.S(order, nu, before) - {pair} >= S,
        "step": after == paper.phi(order, nu, before, *pair, unit),
    }
    return {name for name in holds if not holds[name]}


@pytest.mark.parametrize("loses_mass", [False, True])
@pytest.mark.parametrize(("divide", "tolerance"), [(F, 0), (truediv, 1e-9)], ids=["exact", "float"])
@pytest.mark.parametrize("rounds", [5, pytest.param(40, marks=pytest.mark.slow)])
def test_wrong_steps_on_9_to_12_points_agree_with_the_reference(
    rounds, divide, tolerance, loses_mass
):
    rng = Random(f"{rounds} {tolerance} {loses_mass}")
    for size in [9, 10, 11, 12] * rounds:
        order, mu, nu, pair, unit = random_step(rng, size)
        before = paper.diagonal(mu)
        right = paper.phi(core_of(order), nu, before, *pair, unit)
        after = damaged(rng, right, pair, loses_mass)
        given_nu = [divide(count, unit) for count in nu]
        given_before, given_right, given_after = (
            {place: divide(count, unit) for place, count in matrix.entries.items()}
            for matrix in (before, right, after)
        )
        assert nz.check_step(order, given_nu, given_before, pair, given_right, tolerance)
        report = nz.check_step(order, given_nu, given_before, pair, given_after, tolerance)
        found = {violation.condition for violation in report.violations}
        assert found == broken_by_the_reference(core_of(order), nu, before, pair, after, unit)


@pytest.mark.parametrize(("share", "broken"), [(F(1, 2), "shrinking"), (1000, "dominance")])
def test_a_wrong_amount_on_a_large_order_takes_few_flows(monkeypatch, share, broken):
    order, mu, nu, _, unit = random_step(Random(1), 2000)
    pair = min(couplings.most_moves(core_of(order), list(map(sub, mu, nu))))
    before = paper.diagonal(mu)
    alpha = certified.alpha(core_of(order), nu, mu, *pair)
    after = after_moves(before, {pair: share * alpha})
    flows, route = [], maxflow.route

    def count_and_route(*arguments):
        flows.append(arguments)
        return route(*arguments)

    monkeypatch.setattr(maxflow, "route", count_and_route)
    monkeypatch.setattr(couplings, "route", count_and_route)
    given_before, given_after = (
        {place: F(count, unit) for place, count in matrix.entries.items()}
        for matrix in (before, after)
    )
    report = nz.check_step(order, [F(count, unit) for count in nu], given_before, pair, given_after)
    assert {broken, "step"} <= {violation.condition for violation in report.violations}
    assert len(flows) <= 4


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
    state = states.MatrixState(
        core_of(FORK), Measure([5, 0, 0, 0, 0]), paper.diagonal(Measure([0] * 4 + [5]))
    )
    monkeypatch.setattr(states, "_REFERENCE_POINTS", 0)
    assert state.set_of_largest_gap() == {4}
    route = maxflow.route
    monkeypatch.setattr(maxflow, "route", lambda *x: (route(*x)[0], frozenset()))
    with pytest.raises(InternalError):
        state.set_of_largest_gap()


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
