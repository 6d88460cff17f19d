import pickle
from decimal import Decimal
from fractions import Fraction as F
from itertools import product
from operator import le, lt

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nawrotzki as nz

ORDER = nz.Order.from_pairs([("a", "b")], points=["a", "b"])
MU, NU = [F(7, 10), F(3, 10)], [F(1, 10), F(9, 10)]
RIGHT = {("a", "a"): F(1, 10), ("a", "b"): F(3, 5), ("b", "b"): F(3, 10)}


def test_the_public_names():
    names = """Approximation BoundCheck Countable Coupling InvalidInput Lifting LimitExceeded
    NotDominated Order Report Step Verdict Violation check check_run check_step checked checked_step
    conform couple decide lift strategies trace"""
    assert nz.__all__ == names.split()
    assert all(getattr(nz, name) for name in nz.__all__)
    assert issubclass(nz.InvalidInput, ValueError)


@pytest.mark.parametrize(
    "mu",
    [
        [0.7, 0.3],
        ("7/10", " 30 % "),
        {"b": Decimal("0.3"), "a": Decimal("7e-1")},
        np.array([0.7, 0.3]),
        np.array([0.7, 0.3], np.float32),
        pd.Series([0.3, 0.7], index=["b", "a"]),
        pd.Series([0.3, 0.7], index=["b", "a"], dtype="float32"),
        iter(MU),
    ],
    ids=lambda mu: type(mu).__name__,
)
def test_kinds_of_masses(mu):
    assert dict(nz.couple(ORDER, mu, NU)) == RIGHT


def test_numpy_counts_do_not_overflow():
    mu, nu = np.array([7, 3], np.int64) * 10**18, np.array([25, 225], np.uint8)
    assert dict(nz.couple(ORDER, mu, nu, normalize=True)) == RIGHT


@pytest.mark.parametrize(
    ("mu", "words"),
    [
        ([True, False], "Boolean"),
        (np.array([True, False]), "Boolean"),
        ([float("nan"), 1], "NaN"),
        ([Decimal("Infinity"), 1], "infinity"),
        ([F(3, 2), F(-1, 2)], 'point "b" is -1/2'),
        ([500, 51], "mu sums to 551, not 1"),
        ([1 / 3, 2 / 3], "rounding error"),
        ({"c": 1}, '"c", which is not a point'),
        (pd.Series([0.7, 0.3]), "names 0, which is not a point"),
        (pd.Series([0.7, 0.3], index=["a", "a"]), "twice"),
        ([1], "has length 1"),
        ({0.7, 0.3}, "flat list"),
        ("10", "must be a list"),
    ],
)
def test_bad_masses(mu, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.couple(ORDER, mu, NU)


def test_a_gap_that_floats_made_is_explained():
    with pytest.raises(nz.NotDominated, match="rounding error"):
        nz.couple(ORDER, [0.7, 0.1 + 0.2], [0.7, 0.3], normalize=True)


def test_the_ways_to_build_an_order_agree():
    points = [point for point in product(range(3), repeat=2) if point != (1, 1)]

    def below(a, b):
        return all(map(le, a, b))

    pairs = [(a, b) for a, b in product(points, points) if below(a, b)]
    for order in (
        nz.Order.coordinatewise(points),
        nz.Order.coordinatewise(product(range(3), repeat=2)),
        nz.Order.from_predicate(below, points),
        nz.Order.from_networkx(nx.DiGraph(pairs)),
    ):
        assert [pair for pair in product(points, points) if order.leq(*pair)] == pairs


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: nz.Order.from_pairs(["ab"]), "pair of two points"),
        (lambda: nz.Order.from_pairs([(1, 2), (2, 3), (3, 1)]), r"cycle: (\d) < \d < \d < \1"),
        (lambda: nz.Order.from_pairs([], ["é", "e\u0301"]), "listed twice"),
        (lambda: nz.Order.from_predicate(lt, [1, 2]), "not reflexive"),
        (lambda: nz.Order.from_predicate(lambda a, b: True, [1, 2]), "not antisymmetric"),
        (
            lambda: nz.Order.from_predicate(lambda a, b: b - a in (0, 1), [1, 2, 3]),
            "not transitive",
        ),
        (lambda: nz.Order.coordinatewise([(1,), (1, 2)]), "differ in length"),
        (lambda: nz.Order.coordinatewise([(1.0,), (float("nan"),)]), "NaN"),
        (lambda: nz.Order.from_networkx(nx.Graph([(1, 2)])), "directed"),
    ],
)
def test_bad_orders(build, words):
    with pytest.raises(nz.InvalidInput, match=words):
        build()


def test_a_refusal():
    with pytest.raises(nz.NotDominated) as caught:
        nz.couple(ORDER, NU, MU)
    witness = pickle.loads(pickle.dumps(caught.value))
    assert (witness.upset, witness.gap) == ({"b"}, F(3, 5))
    verdict = nz.decide(ORDER, NU, MU)
    assert (bool(verdict), verdict.coupling, verdict.upset) == (False, None, {"b"})
    assert all(nz.check(ORDER, NU, MU, answer) for answer in (witness, verdict, {"b"}))
    assert not nz.check(ORDER, MU, NU, {"b"})


@pytest.mark.parametrize(
    "answer",
    [
        RIGHT,
        [(*pair, mass) for pair, mass in RIGHT.items()],
        [[0.1, 0.6], [0, 0.3]],
        np.array([[0.1, 0.6], [0, 0.3]]),
        pd.DataFrame([[0.3, 0], [0.6, 0.1]], index=["b", "a"], columns=["b", "a"]),
    ],
    ids=lambda answer: type(answer).__name__,
)
def test_kinds_of_answers(answer):
    assert nz.check(ORDER, MU, NU, answer, canonical=True)
    assert not nz.check(ORDER, NU, MU, answer)


def test_a_report_lists_each_broken_condition():
    report = nz.check(ORDER, MU, NU, {("b", "a"): F(-1, 2)})
    found = [(x.condition, x.place, x.actual, x.expected) for x in report.violations]
    assert [row[0] for row in found] == [
        "nonnegative",
        "total",
        "support",
        "row",
        "row",
        "column",
        "column",
    ]
    assert found[3] == ("row", ("a",), 0, F(7, 10))


def test_a_trace():
    order = nz.Order.from_pairs([(0, 2), (1, 2), (1, 3)], range(4))
    first = nz.trace(order, [1, 1, 0, 0], [0, 0, 1, 1], normalize=True)[0]
    assert (first.pair, first.alpha, first.binding) == ((1, 2), 0, ("infimum",))
    assert (first.excess, first.deficit, first.minimiser) == (F(1, 2), F(1, 2), (0, 2))
    assert first.S_before == first.S_after == {(0, 2), (1, 3)}


@pytest.mark.parametrize("engine", ["flow", "literal"])
def test_a_sequence_that_ends_too_early(engine):
    with pytest.raises(nz.InvalidInput, match="ends too early: 3/5"):
        nz.couple(ORDER, MU, NU, along=[("b", "a")], engine=engine)


def test_labels_stay_text_in_a_notebook():
    order = nz.Order.from_pairs([("<b>", "$x$")])
    for shown in (
        nz.couple(order, MU, NU),
        nz.decide(order, MU, NU),
        nz.decide(nz.Order.from_pairs([("$x$", "<b>")]), NU, MU),
        nz.trace(order, MU, NU),
        nz.check(order, MU, NU, {}),
    ):
        html = shown._repr_html_()
        assert "&lt;b&gt;" in html
        assert "<b>" not in html
        assert "mathjax_ignore" in html


def test_a_list_of_masses_follows_integer_labels_as_in_a_file():
    assert not nz.decide(nz.Order.from_pairs([(1, 0)]), [1, 0], [0, 1])
    assert nz.Order.from_pairs(np.array([(10, 30), (20, 30)])).points == (10, 20, 30)
    assert nz.Order.from_pairs([("b", "a"), (0, "a")]).points == ("b", "a", 0)


def test_the_order_of_a_set_decides_nothing():
    pairs = {(letter, "top") for letter in "abcdefgh"}
    assert nz.Order.from_pairs(pairs).points == ("a", "top", *"bcdefgh")
    for build in (
        lambda: nz.Order.from_pairs([], {"a", "b"}),
        lambda: nz.Order.from_predicate(le, frozenset("ab")),
        lambda: nz.Order.coordinatewise({(0, 1), (1, 0)}),
    ):
        with pytest.raises(nz.InvalidInput, match="not a set"):
            build()


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_numpy_matrix_is_a_dense_answer():
    assert nz.check(ORDER, MU, NU, np.matrix([[0.1, 0.6], [0, 0.3]]))


def test_three_triples_with_a_wrong_point_are_not_taken_for_a_dense_matrix():
    order, triples = (
        nz.Order.from_pairs([(0, 1), (1, 2)]),
        [[0, 2, 0.5], [1, 1, 0.25], [1, 3, 0.25]],
    )
    with pytest.raises(nz.InvalidInput, match="3, which is not a point"):
        nz.check(order, [0.5, 0.5, 0], [0, 0.25, 0.75], triples)
