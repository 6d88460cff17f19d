"""Finite orders, and the optimised code that confirms related pairs, against a naive closure."""

from dataclasses import FrozenInstanceError
from itertools import combinations, pairwise, product
from random import Random

import pytest

from nawrotzki_contracts import Cycle, FiniteOrder, is_upward_closed, upward_closed_sets
from nawrotzki_contracts import order as order_module
from nawrotzki_contracts.optimised import reach
from support import chain


def random_order(seed, size):
    rng = Random(seed)
    new = rng.sample(range(size), size)
    pairs = [(new[n], new[m]) for n, m in combinations(range(size), 2) if rng.random() < 0.3]
    return FiniteOrder(size, pairs), pairs


def closure(size, pairs):
    related = {*pairs, *((n, n) for n in range(size))}
    for k, n, m in product(range(size), repeat=3):
        if (n, k) in related and (k, m) in related:
            related.add((n, m))
    return related


@pytest.mark.parametrize("sweep", [1, 2, 3, 8192])
def test_the_order_is_the_closure_of_its_pairs(monkeypatch, sweep):
    monkeypatch.setattr(order_module, "SWEEP", sweep)
    for seed in range(40):
        order, pairs = random_order(seed, 8)
        related, every = closure(8, pairs), list(product(range(8), repeat=2))
        assert {pair for pair in every if order.leq(*pair)} == related
        assert {pair for pair in every if order.less(*pair)} == {
            (n, m) for n, m in related if n != m
        }
        assert order.unrelated(every) == [pair for pair in every if pair not in related]
        some = Random(seed).sample(every, 6)
        assert order.unrelated(some) == sorted(set(some) - related)
        assert sorted(order.ascending) == list(range(8))


def test_each_upward_closed_set_comes_once():
    subsets = [frozenset(R) for size in range(7) for R in combinations(range(6), size)]
    for seed in range(20):
        order, pairs = random_order(seed, 6)
        closed = [R for R in subsets if all(m in R for n, m in pairs if n in R)]
        assert sorted(order.upsets, key=subsets.index) == closed
        assert [R for R in subsets if is_upward_closed(order, R)] == closed


def test_a_long_chain_has_few_sets():
    assert sum(1 for _ in upward_closed_sets(chain(300))) == 301


def test_repeated_and_reflexive_pairs_are_dropped():
    large = int("300")  # equal to the literal 300, but another object
    order = FiniteOrder(301, [(0, 1), (0, 1), (300, large), (1, 2)])
    assert order.generators == [(0, 1), (1, 2)]
    assert not order.less(300, large)
    assert order.unrelated([(300, large)]) == []


@pytest.mark.parametrize("pair", [(-1, 0), (0, -1), (2, 0), (0, 2), (3, 3), (2, 2), (0, 3), (3, 0)])
def test_a_pair_outside_the_points_is_refused(pair):
    with pytest.raises(IndexError) as caught:
        FiniteOrder(2, [pair])
    assert caught.value.args == pair


def test_a_cycle_is_named_in_ascending_order():
    pairs = [(4, 0), (0, 1), (1, 2), (2, 0), (2, 3)]
    with pytest.raises(Cycle) as caught:
        FiniteOrder(5, pairs)
    points = caught.value.points
    assert len(points) == 4
    assert points[0] == points[-1]
    assert set(pairwise(points)) <= set(pairs)


def test_an_order_is_an_immutable_value():
    assert chain(3) == chain(3) != chain(2)
    assert hash(chain(3)) == hash(chain(3))
    assert repr(chain(2)) == "FiniteOrder(size=2, successors=((1,), ()))"
    with pytest.raises(FrozenInstanceError):
        chain(2).size = 3


@pytest.mark.parametrize(
    ("pairs", "steps", "failures"),
    [
        ([(0, 2), (3, 3), (1, 2)], [(0, 0, 1), (2, 1, 2), (0, 1, 2)], []),
        ([(0, 2)], [(0, 0, 1)], [(0, 2)]),  # stops short
        ([(0, 1)], [(0, 0, 1), (0, 1, 2)], [(0, 1)]),  # ends elsewhere
        ([(0, 3)], [(0, 0, 1), (0, 2, 3)], [(0, 3)]),  # jumps
        ([(1, 2)], [(0, 0, 2)], [(1, 2)]),  # starts elsewhere
        ([(1, 0)], [(0, 0, 1)], [(1, 0)]),  # goes down
        ([(0, 1), (2, 1)], [(0, 0, 1)], [(2, 1)]),  # has no steps of its own
        ([(int("300"), int("301"))], [(0, 300, 301)], []),
    ],
)
def test_a_walk_must_lead_from_one_point_to_the_other(pairs, steps, failures):
    assert reach.without_walk(pairs, iter(steps)) == failures


def test_a_false_line_shows_less_but_nothing_false():
    every = list(product(range(8), repeat=2))
    for seed in range(40):
        order, pairs = random_order(seed, 8)
        left = reach.without_path(order.successors, Random(seed).sample(range(8), 8), every, 3)
        assert set(every) - set(left) <= closure(8, pairs)
    assert reach.without_path([[1], [], []], [0, 1, 1], [(2, 0), (0, 1)], 1) == [(2, 0), (0, 1)]


def test_no_coordinate_may_fall():
    axes, every = [[0, 1, 0, 1], [5, 5, 7, 7]], list(product(range(4), repeat=2))
    square = FiniteOrder(4, [(0, 1), (0, 2), (1, 3), (2, 3)])
    assert sorted(set(reach.without_rise(every, axes))) == square.unrelated(every)


def test_a_hub_must_lie_between_the_two_points():
    every = list(product(range(8), repeat=2))
    for seed in range(40):
        order, pairs = random_order(seed, 8)
        hubs, related = Random(seed).sample(range(8), 3), closure(8, pairs)
        joined = {(n, m) for n, m in every for hub in hubs if {(n, hub), (hub, m)} <= related}
        pairs.sort(key=lambda pair, order=order: order.ascending.index(pair[0]))
        lower, upper = [n for n, _ in pairs], [m for _, m in pairs]
        assert reach.without_hub(every, hubs, 8, lower, upper) == sorted(set(every) - joined)
        # In another order the pairs show less, but nothing false.
        unconfirmed = reach.without_hub(every, hubs, 8, lower[::-1], upper[::-1])
        assert set(every) - set(unconfirmed) <= joined


def test_a_hub_joins_the_points_below_it_to_those_above_it():
    assert reach.without_hub([(0, 4), (4, 0)], [2], 5, [0, 1, 2, 3], [1, 2, 3, 4]) == [(4, 0)]
