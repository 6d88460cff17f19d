"""`nz.lift`, and the keys that state an instance's shape."""

import pickle
from fractions import Fraction as F
from itertools import combinations, product
from random import Random

import pandas as pd
import pytest

import nawrotzki as nz
from nawrotzki.engines.flow import maxflow
from nawrotzki.errors import InternalError
from support import fits


def test_it_agrees_with_halls_condition_on_every_relation_of_three_by_three():
    rng, every = Random(0), list(product(range(3), repeat=2))
    for kept in product([0, 1], repeat=9):
        relation = [pair for pair, keep in zip(every, kept, strict=True) if keep]
        mu, nu = ({n: F(x.count(n), 4) for n in range(3)} for x in _two_draws(rng))

        def gap(S, relation=relation, mu=mu, nu=nu):
            return sum(mu[a] for a in S) - sum(nu[b] for b in {b for a, b in relation if a in S})

        worst = max(gap(S) for size in range(4) for S in combinations(range(3), size))
        result = nz.lift(relation, mu, nu)
        assert bool(result) == (worst == 0)
        if result:
            assert set(result.coupling) <= set(relation)
            assert all(sum(result.coupling[n, m] for m in range(3)) == mu[n] for n in range(3))
            assert all(sum(result.coupling[n, m] for n in range(3)) == nu[m] for m in range(3))
        else:
            assert result.gap == gap(result.witness) == worst
            assert result.neighbours == {b for a, b in relation if a in result.witness}


def _two_draws(rng):
    return rng.choices(range(3), k=4), rng.choices(range(3), k=4)


def test_no_closure_is_taken_and_a_cycle_is_welcome():
    assert not nz.lift([("a", "b"), ("b", "c")], {"a": 1}, {"c": 1})
    assert not nz.lift([], {"a": 1}, {"a": 1})
    swap = nz.lift(
        {("a", "b"), ("b", "a")}, pd.Series({"a": 1, "b": 3}), {"a": 6, "b": 2}, normalize=True
    )
    assert swap.coupling == {("a", "b"): F(1, 4), ("b", "a"): F(3, 4)}
    assert (swap.coupling["a", "a"], ("a", "a") in swap.coupling) == (0, False)
    assert pickle.loads(pickle.dumps(swap)) == swap
    with pytest.raises(nz.InvalidInput, match=r"cycle.*nz\.lift") as caught:
        nz.Order.from_pairs([("a", "b"), ("b", "a")])
    assert "Remove" not in str(caught.value)


@pytest.mark.parametrize(
    ("relation", "mu", "words"),
    [
        ({"a": ["b"]}, {"a": 1}, "not a mapping"),
        (["ab"], {"a": 1}, r"relation\[0\] must be a pair"),
        ([(["a"], "b")], {"a": 1}, r"relation\[0\] must be a pair"),
        ([("a", "b")], [1], "mapping by label"),
        ([("a", "b")], {"a": 2, "c": -1}, 'mu at the point "c" is -1'),
        ([("a", "b")], {"a": 2}, "mu sums to 2"),
        ([], {}, "mu sums to 0"),
    ],
)
def test_bad_input_is_named(relation, mu, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.lift(relation, mu, {"b": 1})


SQUARE = {"order": [[0, 1], [0, 2]], "mu": [1, 0, 0], "nu": [0, 0.5, 0.5]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"coordinates": [[0, 0], [0, 1], [1, 0]], "left": 1}, ""),
        ({"coordinates": None, "left": 0}, ""),
        ({"coordinates": [[0], [1], [2]]}, '1 is below 2 by "coordinates", but not'),
        ({"coordinates": [[0, 1], [0, 2], [1, 0]]}, '0 is below 2 by "order", but not'),
        ({"coordinates": [[0, 0], [0, 1], [0, 1]]}, "listed twice"),
        ({"coordinates": [[0, 0], [0, 1]]}, "for each point"),
        ({"left": 2}, "from 0 to 1 does not lead"),
        ({"left": 3}, "must be a count"),
        ({"left": 1, "nu": [1, 0, 0]}, "nu on the rest"),
    ],
)
def test_a_stated_shape_must_agree_with_the_order(cli, file, keys, words):
    ran = cli("couple", file(SQUARE | keys))
    assert ran.code == (2 if words else 0)
    assert words in ran.err
    assert fits("instance", SQUARE | keys)


def test_a_wrong_answer_of_the_engine_does_not_get_out(monkeypatch):
    monkeypatch.setattr(maxflow, "route", lambda *_: ([], frozenset({0})))
    with pytest.raises(InternalError):
        nz.lift([(0, 0)], [1], [1])
