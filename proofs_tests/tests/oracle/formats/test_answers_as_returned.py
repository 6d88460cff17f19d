"""Answers in the containers that solvers return are read rightly, or refused by name."""

from fractions import Fraction as F

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import nawrotzki as nz
from standins import BareColumn, Coordinates, Frame, Labelled, Tensor, Tracked, Unreadable

pytestmark = pytest.mark.filterwarnings("error")

CHAIN = nz.Order.from_pairs([(0, 1), (1, 2)])
NAMED = nz.Order.from_pairs([("a", "b"), ("b", "c")])
SQUARE = nz.Order.coordinatewise(list(np.ndindex(2, 2)))
MU, NU = [0.7, 0.3, 0], [0, 0.1, 0.9]
TRIPLES = [[0, 2, 0.7], [1, 1, 0.1], [1, 2, 0.2]]
DENSE = np.array([[0, 0, 0.7], [0, 0.1, 0.2], [0, 0, 0]])
TABLE = pd.DataFrame(TRIPLES, columns=["from", "to", "mass"])
FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]


def kind(value):
    return type(value).__name__


@pytest.mark.parametrize(
    "answer",
    [
        np.array(TRIPLES),
        np.array([*TRIPLES, [2, 2, 0]], np.float32),
        np.array(TRIPLES).tolist(),
        list(Tensor(TRIPLES)),
        Tracked(DENSE),
        TABLE,
        TABLE[["mass", "to", "from"]].assign(cost=1),
        TABLE.set_index(["from", "to"]),
        TABLE.set_index(["from", "to"])["mass"].astype("float32"),
        TABLE.to_records(index=False),
        pd.DataFrame(TRIPLES),
        pd.DataFrame(DENSE),
        Frame(target=[2, 1, 2], source=[0, 1, 1], flow=[0.7, 0.1, 0.2]),
        Frame(x=DENSE[:, 0], y=DENSE[:, 1], z=DENSE[:, 2]),
        {0: {2: 0.7}, 1: {1: 0.1, 2: 0.2}, 2: {}},
        {"0": {"2": 0.7}, "1": {"1": 0.1, "2": 0.2}},
        Labelled(DENSE.T, ["to", "from"]),
        Labelled(DENSE[::-1], "xy", x=[2, 1, 0]),
        scipy.sparse.find(DENSE),
        scipy.sparse.coo_array(([0.7, 0.1, 0.1, 0.1], ([0, 1, 1, 1], [2, 1, 2, 2])), shape=(3, 3)),
        *(scipy.sparse.coo_array(DENSE).asformat(name) for name in FORMATS),
    ],
    ids=kind,
)
def test_couplings(answer):
    assert nz.check(CHAIN, MU, NU, answer, canonical=True)
    assert not nz.check(CHAIN, NU, MU, answer)


def test_couplings_on_other_labels():
    assert nz.check(NAMED, MU, NU, {"a": {"c": 0.7}, "b": {"b": 0.1, "c": 0.2}})
    assert nz.check(NAMED, MU, NU, scipy.sparse.dok_array(DENSE))
    mu, nu = np.array([[0, 1], [0, 0]]), np.array([[0, 0], [0, 1]])
    for order in (SQUARE, nz.Order.coordinatewise(SQUARE.points[::-1])):
        assert nz.check(order, mu, nu, np.multiply.outer(mu, nu))
        assert nz.check(order, mu, nu, [[[0, 1], [1, 1], 1]])


def test_a_sparse_matrix_stays_sparse():
    size = 100_000
    order, ends = nz.Order.from_pairs([(0, size - 1)], range(size)), ([0], [size - 1])
    for answer in (
        scipy.sparse.csr_array(([1], ends), shape=(size, size)),
        Coordinates((size, size), ends, [1]),
    ):
        assert nz.check(order, {0: 1}, {size - 1: 1}, answer)


@pytest.mark.parametrize(
    "witness",
    [
        [2],
        (1, 2),
        np.array([2]),
        BareColumn([2]),
        [False, False, True],
        Tensor([False, False, True]),
        np.array([[0.0, 0.0, 1.0]])[0],
        pd.Series([True, False, False], [2, 1, 0]),
        pd.Series([1, 0, 0], [2, 1, 0]),
        {2: True, 0: False},
        nz.NotDominated("", np.array([False, False, True]), F(9, 10), F(0)),
    ],
    ids=kind,
)
def test_witnesses(witness):
    assert nz.check(CHAIN, NU, MU, witness)
    assert "gap" in [x.condition for x in nz.check(CHAIN, MU, NU, witness).violations]


@pytest.mark.parametrize(
    "witness",
    [
        [(1, 1)],
        np.array([[1, 1]]),
        np.arange(4).reshape(2, 2) > 2,
        pd.DataFrame([[0, 0], [0, 1]]) > 0,
    ],
    ids=kind,
)
def test_witnesses_on_a_grid(witness):
    assert nz.check(SQUARE, {(1, 1): 1}, {(0, 1): 1}, witness)


@pytest.mark.parametrize(
    ("order", "answer", "words"),
    [
        (nz.Order.from_pairs([(0, 1)]), [0, 1], "a list of points or a mask"),
        (SQUARE, np.array([[0, 0], [0, 1]]), "a list of points or a mask"),
        (CHAIN, pd.Series({2: 1}), "a list of points or a mask"),
        (CHAIN, {np.True_}, "holds True"),
        (CHAIN, [True, False], "The mask has length 2"),
        (CHAIN, DENSE.ravel(), r"in the shape \(3, 3\)"),
        (CHAIN, DENSE[None], "needs 3 rows"),
        (CHAIN, np.array([[0.5, 2, 1]]), "0.5, which is not a point"),
        (CHAIN, TABLE.to_dict("records"), r"must be a list, \[from, to, mass\]"),
        (CHAIN, scipy.sparse.csr_array((2, 3)), r"has the shape \(2, 3\)"),
        (CHAIN, Coordinates((3, 3), [[0], [2]], [1], fill_value=1), "where it lists nothing"),
        (CHAIN, Coordinates((3, 3), [[0], [-1]], [1]), "outside its shape"),
        (CHAIN, Unreadable(), "another device"),
        (CHAIN, None, "must be a list, not None"),
        (NAMED, [2], "2, which is not a point"),
        (NAMED, Frame(c=[1, 0, 0], b=[0, 0, 0], a=[0, 0, 0]), "in another order"),
    ],
    ids=kind,
)
def test_what_cannot_be_read(order, answer, words):
    stay = {order.points[0]: 1}
    with pytest.raises(nz.InvalidInput, match=words):
        nz.check(order, stay, stay, answer)


def test_an_identity_matrix_is_not_taken_for_triples():
    with pytest.warns(UserWarning, match="read as a dense matrix"):
        assert not nz.check(CHAIN, [1, 0, 0], [1, 0, 0], np.eye(3))


def test_answers_with_two_readings_give_a_warning():
    with pytest.warns(UserWarning, match="Swap them"):
        assert not nz.check(CHAIN, MU, NU, TABLE.set_index(["to", "from"])["mass"])
    met = nz.Order.from_networkx(nx.DiGraph([(1, 2), (0, 1)]))
    mu, nu = dict(enumerate(MU)), dict(enumerate(NU))
    for answer in (DENSE, DENSE.tolist(), scipy.sparse.csr_array(DENSE)):
        with pytest.warns(UserWarning, match="not ascending"):
            assert not nz.check(met, mu, nu, answer)
    with pytest.warns(UserWarning, match="read as points"):
        assert nz.check(met, mu, nu, scipy.sparse.dok_array(DENSE))


def test_a_lifting_reads_the_same_containers():
    left = Labelled(np.float32([0.7, 0.3]), "k", k=[1, 0])
    assert nz.lift([(0, 0), (1, 1)], left, np.array([[0.3], [0.7]]))
