"""One instance, written into every container with its labels shuffled, gets one answer."""

import ast
import io
import json
from collections import namedtuple
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
from standins import BareColumn, Frame, Labelled, Tensor
from support import ROOT

pytestmark = pytest.mark.filterwarnings("error")

Edge = namedtuple("Edge", "to from_")
Move = namedtuple("Move", "mass target source")
KINDS = {
    "numbers": [10, 11, 12, 13, 14],
    "words": ["one", "two", "three", "four", "five"],
    "tuples": list(product([10, 20, 30], [10, 20]))[:5],
}


def index(labels):
    return pd.Index(labels, tupleize_cols=False)


def through_csv(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)


def by_label(labels, cells):
    series = pd.Series(cells, index(labels))
    yield dict(zip(labels, cells, strict=True))
    yield dict(zip(map(str, labels), cells, strict=True))
    yield series
    yield series.to_frame("p")
    yield through_csv(series.to_frame("p"))
    yield Labelled(cells, "k", k=labels)
    yield xr.DataArray(cells, dims="row", coords={"state": ("row", series.index.to_numpy())})
    if isinstance(labels[0], tuple):
        yield pd.Series(cells, pd.MultiIndex.from_tuples(labels))
    if isinstance(labels[0], str):
        yield namedtuple("Masses", labels)(*cells)


def masses(labels, counts):
    yield from by_label(labels, counts)
    yield {x: Fraction(np.int64(n), np.int64(1)) for x, n in zip(labels, counts, strict=True)}
    yield {x: sympy.Integer(n) for x, n in zip(labels, counts, strict=True)}
    table = pd.DataFrame({"count": counts, "state": labels})
    yield from (table, table.to_records(index=False), list(table.itertuples(index=False)))
    if isinstance(labels[0], tuple):
        long = pd.DataFrame(labels, columns=["x", "y"]).assign(n=counts)
        wide = long.pivot(index="x", columns="y", values="n").fillna(0)
        yield from (long, wide, through_csv(wide), xr.DataArray(wide))


def positional(cells):
    yield from (cells, iter(cells), np.array(cells), np.array(cells)[:, None], Tensor(cells))
    yield from (BareColumn(cells), Frame(p=cells), sympy.Array(cells))


def relations(pairs):
    table = pd.DataFrame(pairs, columns=["from", "to"])
    yield from (pairs, set(pairs), iter(pairs), np.array(pairs), nx.DiGraph(pairs).edges)
    yield from (table, table[["to", "from"]], table[["to", "from"]].to_records(index=False))
    yield from ([Edge(b, a) for a, b in pairs], [row[::-1] for _, row in table.iterrows()])
    yield pd.MultiIndex.from_frame(table[["to", "from"]])


def couplings(points, labels, coupling):
    triples = [(a, b, x) for (a, b), x in coupling.items()]
    table = pd.DataFrame(triples, columns=["from", "to", "mass"])
    square = [[coupling[a, b] for b in labels[::-1]] for a in labels]
    square = pd.DataFrame(square, index(labels), index(labels[::-1]))
    yield from (dict(coupling), {str(key): x for key, x in coupling.items()}, triples)
    yield from (table, table[["mass", "to", "from"]], [Move(*row[::-1]) for row in triples])
    yield from (square, through_csv(square), square.to_dict("index"), dict(square.iterrows()))
    yield Labelled(square.to_numpy().T, ["to", "from"], to=labels[::-1], **{"from": labels})
    dense = [[coupling[a, b] for b in points] for a in points]
    yield from (dense, np.array(dense), sympy.Matrix(dense))
    yield scipy.sparse.csr_array(np.array(dense, float))


@st.composite
def instances(draw):
    points = KINDS[draw(st.sampled_from(list(KINDS)))]
    ranked = draw(st.permutations(points))
    below = [(a, b) for i, a in enumerate(ranked) for b in ranked[i + 1 :]]
    pairs = draw(st.lists(st.sampled_from(below), min_size=3, unique=True))
    moves = draw(st.lists(st.sampled_from(pairs), min_size=8, max_size=8))
    mu, nu = ({x: [move[end] for move in moves].count(x) for x in points} for end in (0, 1))
    return points, draw(st.permutations(points)), pairs, mu, nu


@settings(max_examples=12)
@given(instances())
def test_every_container_gives_the_same_answer_at_every_entry_point(instance):
    points, labels, pairs, mu, nu = instance
    order = nz.Order.from_pairs(pairs, points)
    coupling = nz.couple(order, mu, nu, normalize=True)
    witness = nz.decide(order, nu, mu, normalize=True).upset
    related = [pair for pair in product(points, repeat=2) if order.leq(*pair)]
    stuck = nz.lift(related, nu, mu, normalize=True).witness
    solver = nz.checked(normalize=True)(lambda order, mu, nu: coupling)

    for given_mu in masses(labels, [mu[x] for x in labels]):
        assert nz.couple(order, given_mu, nu, normalize=True) == coupling
        assert nz.decide(order, nu, given_mu, normalize=True).upset == witness
        assert nz.check(order, given_mu, nu, coupling, normalize=True)
        assert solver(order, given_mu, nu) is coupling
        assert nz.lift(related, given_mu, nu, normalize=True)
        assert nz.lift(related, nu, given_mu, normalize=True).witness == stuck
    for given_mu in positional([mu[x] for x in points]):
        assert nz.couple(order, given_mu, nu, normalize=True) == coupling
    for relation in relations(pairs):
        assert set(nz.Order.from_pairs(relation, points).pairs) == set(order.pairs)
    for relation in relations(related):
        assert nz.lift(relation, nu, mu, normalize=True).witness == stuck
    for answer in couplings(points, labels, coupling):
        assert nz.check(order, mu, nu, answer, normalize=True, canonical=True)
        assert not nz.check(order, nu, mu, answer, normalize=True)
    listed = [x for x in labels if x in witness]
    for answer in (
        *(listed, pd.Series(listed), np.array(listed)),
        *by_label(labels, [x in witness for x in labels]),
        *positional([x in witness for x in points]),
    ):
        assert nz.check(order, nu, mu, answer, normalize=True)


PAIR = nz.Order.from_pairs([("low", "high")])
CHAIN = nz.Order.from_pairs([(0, 1), (1, 2)])
WORDS = nz.Order.from_pairs([("a", "b"), ("b", "c")])
CELLS = list(np.ndindex(2, 2))
NINE = nz.Order.coordinatewise(list(np.ndindex(3, 3)))
GRID = nz.Order.coordinatewise(CELLS)


@pytest.mark.parametrize("missing", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, sympy.nan])
def test_a_missing_value_is_no_point(missing):
    for build in (
        lambda: nz.Order.from_pairs([("a", missing)]),
        lambda: nz.Order.from_pairs([("a", missing)], ["a"]),
        lambda: nz.Order.from_predicate(lambda a, b: a is b, ["a", missing]),
        lambda: nz.Order.coordinatewise([(0.5, 1), (missing, 1)]),
        lambda: nz.Order.from_pairs([], Frame(x=["a", missing], y=["a", "b"])),
        lambda: nz.check(CHAIN, [1, 0, 0], [1, 0, 0], [False, missing, True]),
        lambda: nz.lift([("a", missing)], {"a": 1}, {"b": 1}),
        lambda: nz.lift([("a", "b")], {missing: 1}, {"b": 1}),
        lambda: nz.decide(PAIR, {missing: 1}, {"low": 1}),
    ):
        with pytest.raises(nz.InvalidInput, match="missing value"):
            build()


def test_none_may_stand_inside_a_point():
    assert nz.Order.from_pairs([((None, 1), (0, 1))]).points == ((None, 1), (0, 1))


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ({(0, 0): [(0, 1)], (0, 1): [(1, 1)]}, "not a mapping"),
        ({(0, 0): (0, 1)}, "not a mapping"),
        ({(0, 1): False}, "not a mapping"),
        (nx.DiGraph([((0, 0), (0, 1))]), "not a graph"),
        (nx.DiGraph([((0, 0), (0, 1))]).nodes, "not a graph"),
        (np.eye(2, dtype=bool), "adjacency"),
        ([[True, False], [False, True]], "adjacency"),
        (pd.DataFrame(np.ones((3, 2), bool)), "adjacency"),
    ],
)
def test_what_iterates_in_twos_is_no_list_of_pairs(pairs, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.Order.from_pairs(pairs)
    with pytest.raises(nz.InvalidInput, match=words):
        nz.lift(pairs, [1, 0], [0, 1])


def test_truth_values_may_be_points():
    assert nz.Order.from_pairs([(False, True)]).leq(False, True)
    assert nz.lift([(True, True), (False, False)], {True: 1}, {True: 1})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: nz.Order.from_pairs({("a", "b"): 2.5}).leq("a", "b"), "keys are read as"),
        (lambda: nz.Order.from_pairs({"a": ["b", "c"]}.items()), "list of successors"),
        (
            lambda: nz.Order.from_predicate(lambda a, b: np.all(b >= a), pd.DataFrame(CELLS)),
            "lexicographic",
        ),
        (
            lambda: nz.check(
                CHAIN, [0, 0, 1], [0, 0, 1], pd.DataFrame(np.diag([0, 0, 1]), columns=list("xyz"))
            ),
            "titles",
        ),
        (lambda: nz.lift(np.eye(2, dtype=int), [1, 0], [0, 1]), "adjacency"),
        (lambda: not nz.lift([("0", "1")], {0: 1}, {"1": 1}), "Text and numbers"),
        (lambda: not nz.lift([("a", "b")], pd.Series([1]), {"b": 1}), "labels of mu are {0}"),
        (lambda: nz.decide(PAIR, namedtuple("M", "x y")(1, 0), [0, 1]), "by position"),
        (lambda: nz.check(WORDS, [0, 0, 1], [0, 0, 1], pd.DataFrame(np.diag([0, 0, 1]))), "titles"),
        (lambda: nz.Order.from_predicate(lambda a, b: {a} == {b}, np.array(CELLS)), "as tuples"),
        (
            lambda: not nz.check(NINE, {(0, 0): 1}, {(0, 0): 1}, np.nonzero([[0, 0], [1, 1]])),
            "nonzero",
        ),
        (
            lambda: nz.decide(CHAIN, Frame(k=[5, 3, 0], mass=[0, 1, 2]), [0, 0, 8], normalize=True),
            '"mass"',
        ),
    ],
)
def test_a_second_reading_is_named(call, words):
    with pytest.warns(UserWarning, match=words):
        assert call()


@pytest.mark.parametrize("points", [np.array(CELLS), list(np.array(CELLS)), xr.DataArray(CELLS)])
def test_a_predicate_gets_rows_as_they_were_given(points):
    order = nz.Order.from_predicate(lambda a, b: (a <= b).all(), points)
    assert set(order.pairs) == set(GRID.pairs)
    with pytest.raises(nz.InvalidInput, match="must return True or False"):
        nz.Order.from_predicate(lambda a, b: a <= b, points)


def test_numbers_and_truth_values_of_other_libraries_count_as_pythons():
    order = nz.Order.from_pairs([(sympy.Rational(1, 2), sympy.Integer(1))])
    assert nz.decide(order, {Fraction(1, 2): 1}, {np.int8(1): Fraction(np.uint8(1), np.uint8(1))})
    points = [(sympy.Rational(1, 2), sympy.true), (Fraction(1, 3), sympy.false)]
    assert nz.Order.coordinatewise(points, [[Fraction(1, 3), Fraction(1, 2)], None]).leq(
        *points[::-1]
    )
    assert nz.check(CHAIN, [0, 0, 1], [1, 0, 0], {"dominated": np.False_, "upset": [2]})
    assert nz.check(CHAIN, [0, 0, 1], [1, 0, 0], [sympy.false, sympy.false, sympy.true])
    with pytest.raises(nz.InvalidInput, match="Boolean"):
        nz.decide(PAIR, [sympy.true, 0], [0, 1])
    point = nz.Countable(lambda n, m: sympy.Integer(n) <= m, *[lambda n: int(n == 1)] * 2)
    assert point.approximant(2)[1, 1] == 1

    def says(order, mu, nu):
        return sympy.S(bool(nz.decide(order, mu, nu)))

    assert nz.conform(says, stages=["vectors"], max_points=3)


def test_a_coordinate_labels_a_lifting_although_one_label_has_no_partner():
    assert nz.lift([(0, 0)], xr.DataArray([0, 1], dims="r", coords={"s": ("r", [1, 0])}), [1])


def test_labels_that_match_no_point_are_named():
    upside_down = pd.DataFrame(np.eye(3)[::-1] / 3, list("CBA"), list("CBA"))
    for order, mu, answer, words in (
        (WORDS, [1, 0, 0], upside_down, 'label of coupling names "C", which is not a point'),
        (CHAIN, [1, 0, 0], [("0", 0, 1)], "Did you mean 0. Text and numbers"),
        (GRID, {"(0, 7)": 1}, None, "It is text"),
        (GRID, {(0, 0): 1}, [(1, 1), (7, 7)], r"^upset names \(7, 7\)"),
        (CHAIN, [1, 0, 0], {7: True}, "^The mask names 7"),
        (CHAIN, [1, 0, 0], np.nonzero([0, 1, 1]), "nonzero gives. Give the witness"),
        (CHAIN, [1, 0, 0], {2: 1}, "read as a coupling. A witness is"),
    ):
        with pytest.raises(nz.InvalidInput, match=words):
            nz.check(order, mu, mu, answer)


def test_a_key_in_a_file_may_be_pythons_text_of_a_tuple(cli, file):
    instance = {"order": [[[0, 0], [0, 1]]], "mu": {"(0, 0)": 1}, "nu": {json.dumps([0, 1]): 1}}
    assert cli("couple", file(instance)).code == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda: nz.Order.from_pairs([(n, (n + 1) % 5000) for n in range(5000)]),
        lambda: nz.decide(PAIR, [10**9000, 1], [0, 1]),
        lambda: nz.decide(PAIR, ["-" + "1" * 9000, 1], [0, 1]),
    ],
)
def test_a_message_is_short(call):
    with pytest.raises(nz.InvalidInput) as caught:
        call()
    assert len(str(caught.value)) <= 1600


def test_only_one_part_probes_objects():
    package = ROOT / "oracle/nawrotzki"
    paths = [
        path for part in ("model", "formats", "countable") for path in (package / part).glob("*.py")
    ]
    for path in (*paths, package / "engines/lifting.py", package / "api.py"):
        names = {x.id for x in ast.walk(ast.parse(path.read_text())) if isinstance(x, ast.Name)}
        assert "hasattr" not in names, path
