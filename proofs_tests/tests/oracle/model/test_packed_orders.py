"""An order that is held as arrays is the same order, with the same errors."""

import pickle
from itertools import product
from random import Random

import numpy as np
import pytest

import nawrotzki as nz
from nawrotzki.model import packed, relations
from nawrotzki.model.order import core_of
from nawrotzki.model.problem import Problem


def described(build):
    try:
        order = pickle.loads(pickle.dumps(build()))
    except nz.InvalidInput as error:
        return str(error)
    core = core_of(order)
    rank = {n: position for position, n in enumerate(core.ascending)}
    assert len(rank) == core.size
    assert all(rank[n] < rank[m] for n, m in core.generators)
    every = list(product(core.points, repeat=2))
    return repr(order.points), repr(order.pairs), core.unrelated(every)


def both_ways(monkeypatch, build, plain=None):
    expected = described(plain or build)
    assert described(build) == expected
    with monkeypatch.context() as patch:
        patch.setattr(relations, "_PACKED", 0)
        assert described(build) == expected
    return expected


@pytest.mark.parametrize("narrow", [0, 3, 40])
def test_repeats_reflexive_pairs_and_cycles(monkeypatch, narrow):
    monkeypatch.setattr(packed, "_NARROW", narrow)
    cycles = 0
    for seed in range(60):
        rng = Random(seed)
        new = rng.sample(range(12), 12) if seed % 3 else sorted(range(12), reverse=seed % 2)
        pairs = [[new[n] for n in sorted(rng.choices(range(12), k=2))] for _ in range(seed // 2)]
        pairs += [rng.sample(range(12), 2) for _ in range(seed % 4)]
        found = both_ways(monkeypatch, lambda pairs=pairs: nz.Order.from_pairs(pairs, range(12)))
        cycles += "cycle" in found
    assert 10 < cycles < 40


@pytest.mark.parametrize(
    "points",
    [
        None,
        range(3),
        range(2),
        range(1, 4),
        range(2, -1, -1),
        [2, 0, 1],
        [0, 2, 3],
        [0, 1, 1, 2],
        [0.0, 1.0, 2.0],
        [-(2**63), 0, 1, 2, 2**63 - 1],
        [-1, 0, 2, 10**9],
        [0, 1, 2, 2**64 - 1],
        [],
        np.array([1, 2, 0, 255], np.uint8),
    ],
    ids=repr,
)
def test_an_array_of_pairs_reads_as_its_list(monkeypatch, points):
    for pairs in [
        np.array([[1, 0], [1, 2]], np.int8),
        np.array([[1, 0], [1, 2]], ">u8").T,
        np.array([[0, 1], [-1, 2]]),
        np.array([[0, 1], [2**32, 2]]),
        np.array([[0, 1], [2**64 - 1, 2]], np.uint64),
        np.array([[-(2**63), 2**63 - 1]]),
        np.array([[0, 1, 2]]),
        np.array([0, 1]),
        np.empty((0, 2), int),
    ]:
        both_ways(
            monkeypatch,
            lambda pairs=pairs: nz.Order.from_pairs(pairs, points),
            lambda pairs=pairs: nz.Order.from_pairs(pairs.tolist(), points),
        )


@pytest.mark.parametrize("shape", [(), (5,), (3, 4), (2, 1, 3), (2, 3, 2, 2)])
@pytest.mark.parametrize("missing", [0, 1])
def test_coordinates(monkeypatch, shape, missing):
    cells = list(product(*(range(0, 7 * side, 7) for side in shape)))
    cells = Random(0).sample(cells, len(cells) - missing)
    _, _, unrelated = both_ways(monkeypatch, lambda: nz.Order.coordinatewise(cells))
    every = product(enumerate(cells), repeat=2)
    assert unrelated == [(n, m) for (n, a), (m, b) in every if any(map(int.__gt__, a, b))]


def test_the_order_does_not_follow_later_changes_to_its_array(monkeypatch):
    monkeypatch.setattr(relations, "_PACKED", 0)
    pairs = np.array([[0, 1]], np.int32)
    order = nz.Order.from_pairs(pairs)
    pairs[0] = 1, 0
    assert order.pairs == [(0, 1)]
    assert not nz.decide(order, [0, 1], [1, 0])


@pytest.mark.parametrize("kind", [np.uint8, np.int64, np.uint64])
def test_many_small_counts_read_as_their_lists(kind):
    order = nz.Order.from_pairs([], range(100))
    mu, nu = np.random.default_rng(0).integers(20, size=(2, 100)).astype(kind)
    problem = Problem.read(order, mu, nu, normalize=True)
    assert problem == Problem.read(order, mu.tolist(), nu.tolist(), normalize=True)
    assert set(map(type, problem.mu + problem.nu)) == {int}
    assert order.points is order.points == tuple(range(100))


@pytest.mark.parametrize("pair", [(0, 2), (-1, 0)])
def test_a_pair_outside_the_points(pair):
    with pytest.raises(IndexError):
        packed.PackedOrder(2, [pair])


@pytest.mark.parametrize(
    ("mu", "said"), [([2, -1], "negative"), ([0, 0], "sums to 0"), ([1], "length")]
)
def test_arrays_of_counts_get_the_usual_errors(mu, said):
    with pytest.raises(nz.InvalidInput, match=said):
        nz.decide(nz.Order.from_pairs([(0, 1)]), np.array(mu), np.array([0, 1]), normalize=True)
