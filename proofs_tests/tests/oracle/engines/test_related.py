"""The quick ways to decide (4) agree with the sweep, whatever the untrusted search proposes."""

import sys
from itertools import product
from random import Random

import numpy as np
import pytest

import nawrotzki as nz
from nawrotzki.engines import related
from nawrotzki.engines.flow import compiled, evidence, walks
from nawrotzki.model import relations
from nawrotzki.model.order import core_of
from nawrotzki.model.packed import PackedOrder
from nawrotzki_contracts import FiniteOrder

EVERY = list(product(range(40), repeat=2))


@pytest.fixture(autouse=True)
def as_if_large(monkeypatch):
    monkeypatch.setattr(relations, "_PACKED", 0)
    monkeypatch.setattr(evidence, "SWEEP", 1)
    monkeypatch.setattr(evidence, "_COST_OF_SETTING_UP", -(10**9))
    monkeypatch.setattr(evidence, "_COST_OF_LOADING_NUMBA", -(10**9))
    monkeypatch.setattr(evidence, "_HUBS", 4)


def orders():
    for seed in range(12):
        rng = Random(seed)
        new = rng.sample(range(40), 40)
        pairs = [(new[n], new[m]) for n, m in EVERY if n < m < n + 9 and rng.random() < seed / 20]
        yield PackedOrder(40, pairs), FiniteOrder(40, pairs)


@pytest.mark.parametrize("how", [compiled.compiled, lambda loop: loop])
def test_the_search_finds_a_walk_for_each_related_pair(monkeypatch, how):
    monkeypatch.setattr(walks, "compiled", how)
    monkeypatch.setattr(PackedOrder, "unrelated", lambda _, pairs: pairs)
    monkeypatch.setattr(walks.Walker, "along_axes", lambda *_: None)
    monkeypatch.setattr(related, "without_hub", lambda pairs, *_: pairs)
    for order, plain in orders():
        assert related.GuidedOrder(order).unrelated(EVERY) == plain.unrelated(EVERY)


@pytest.mark.parametrize("how", [compiled.compiled, lambda loop: loop])
@pytest.mark.parametrize("shape", [(2, 2, 2, 2, 2), (3, 4, 2), (64,), (2, 70)])
def test_a_grid_needs_no_search(monkeypatch, how, shape):
    monkeypatch.setattr(walks, "compiled", how)
    cells = list(product(*map(range, shape)))
    Random(0).shuffle(cells)
    order = core_of(nz.Order.coordinatewise(cells))
    every = list(product(order.points, repeat=2))
    climbs = walks.Walker(order).along_axes(np.array(every), 10**6)
    assert related._not_shown_related(order, every, climbs) == order.unrelated(every)


@pytest.mark.parametrize("room", [0, 7, 10**4])
def test_a_climb_that_ends_short_leaves_its_pair(monkeypatch, room):
    monkeypatch.setattr(walks, "compiled", lambda loop: loop)  # Python checks each index.
    monkeypatch.setattr(walks, "_MOST_AXES", 100)
    tried = 0
    for order, plain in orders():
        if climbs := walks.Walker(order).along_axes(np.array(EVERY), room):
            tried += 1
            left = related._not_shown_related(order, EVERY, climbs)
            assert set(left) >= set(plain.unrelated(EVERY))
    assert tried > 3


@pytest.mark.parametrize(("effort", "room"), [(5, 10**4), (10**4, 7), (10**4, 0)])
def test_a_search_that_gives_up_leaves_its_pairs_to_the_sweep(monkeypatch, effort, room):
    search = walks.Walker.search
    monkeypatch.setattr(walks.Walker, "search", lambda x, pairs, *_: search(x, pairs, effort, room))
    for order, plain in orders():
        assert related.GuidedOrder(order).unrelated(EVERY) == plain.unrelated(EVERY)


def test_false_walks_and_a_false_order_of_the_arcs_prove_nothing(monkeypatch):
    rng = np.random.default_rng(0)
    for order, plain in list(orders())[1:]:

        def lie(_, pairs, *__, arcs=order.lower.size):
            return walks.Walks(np.full(len(pairs), 30), rng.integers(-arcs, arcs, 30 * len(pairs)))

        monkeypatch.setattr(walks.Walker, "search", lie)
        monkeypatch.setattr(walks.Walker, "along_axes", lie)
        vars(order)["heights"] = rng.integers(40, size=40)
        assert related.GuidedOrder(order).unrelated(EVERY) == plain.unrelated(EVERY)


def test_without_numba(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(walks, "compiled", compiled.compiled.__wrapped__)
    for order, plain in orders():
        assert related.GuidedOrder(order).unrelated(EVERY) == plain.unrelated(EVERY)


def test_without_a_folder_for_machine_code():
    assert compiled.compiled.__wrapped__(eval("lambda x: x + 1"))(1) == 2


@pytest.mark.parametrize("given_as", ["pairs", "grid", "scattered"])
def test_one_entry_that_moves_sideways_is_named(given_as):
    cells = list(product(range(5), repeat=2))[: 24 if given_as == "scattered" else 25]
    order = nz.Order.coordinatewise(cells)
    if given_as == "pairs":
        order = nz.Order.from_pairs(order.pairs, cells)
    moves = [((0, 0), (4, 3)), ((1, 0), (1, 4)), ((2, 1), (4, 0))]
    mu, nu = (dict.fromkeys(side, "1/3") for side in zip(*moves, strict=True))
    report = nz.check(order, mu, nu, dict.fromkeys(moves, "1/3"))
    assert [(x.condition, x.place) for x in report.violations] == [("support", moves[2])]
    mu, nu = (dict.fromkeys(side, "1/2") for side in zip(*moves[:2], strict=True))
    assert nz.check(order, mu, nu, dict(zip(moves, ["1/2", "1/2", 0], strict=True)))
    report = nz.check(order, mu, nu, dict(zip(moves, ["1/2", "1/2", -1], strict=True)))
    assert ("support", moves[2]) in [(x.condition, x.place) for x in report.violations]
