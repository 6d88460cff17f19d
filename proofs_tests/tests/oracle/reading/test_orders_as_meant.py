"""The order is the one that the user meant, or a warning names the cure."""

from enum import Enum

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nawrotzki as nz
from standins import BareColumn, Frame, Labelled, Tensor

pytestmark = pytest.mark.filterwarnings("error")

PAY = ["low", "mid", "high"]
MET = ["high", "low", "mid"]
FRAME = pd.DataFrame({"pay": pd.Categorical(MET, PAY, ordered=True), "years": [1, 1, 1]})
CELLS = list(np.ndindex(2, 2))
NAMED = pd.MultiIndex.from_tuples(CELLS, names=["a", "b"])


@pytest.mark.parametrize(
    ("points", "levels"),
    [
        (FRAME, None),
        (FRAME, [None, [1]]),
        (pd.MultiIndex.from_frame(FRAME), None),
        (Frame(pay=BareColumn(MET, PAY), years=[1, 1, 1]), None),
        ([(x, 1) for x in MET], [PAY, None]),
        ([(x, 1) for x in MET], [["none", *PAY], None]),
        (Frame(pay=BareColumn(MET, MET), years=[1, 1, 1]), [PAY, None]),
    ],
)
def test_levels_and_ordered_categories(points, levels):
    order = nz.Order.coordinatewise(points, levels=levels)
    assert order.points == (("high", 1), ("low", 1), ("mid", 1))
    assert set(order.pairs) == {(("low", 1), ("mid", 1)), (("mid", 1), ("high", 1))}


def test_values_with_no_order_need_levels():
    pay = Enum("pay", PAY)
    points = [(pay.high,), (pay.low,)]
    with pytest.raises(nz.InvalidInput, match="with levels="):
        nz.Order.coordinatewise(points)
    assert nz.Order.coordinatewise(points, levels=[pay]).leq(*points[::-1])


def test_counts_grouped_by_ordered_categories():
    before, after = (
        pd.DataFrame({"pay": pd.Categorical(pay, PAY, ordered=True), "years": [1, 2, 1]})
        for pay in (["low", "low", "mid"], ["mid", "high", "high"])
    )
    for keys in (["pay", "years"], "pay"):
        mu, nu = (side.groupby(keys, observed=False).size() for side in (before, after))
        order = nz.Order.coordinatewise(mu.index)
        assert nz.decide(order, mu, nu, normalize=True)
        assert not nz.decide(order, nu, mu, normalize=True)


@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ([["low", "mid", "hihg"], None], 'value "high", which is not among.*mean "hihg"'),
        ([PAY], "levels has length 1, but the points have length 2"),
        ([[*PAY, "low"], None], "listed twice"),
        ([set(PAY), None], "from lowest to highest"),
        (PAY, 'must be a list, not "low"'),
        ({"pay": PAY}, "for each coordinate"),
    ],
)
def test_bad_levels(levels, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.Order.coordinatewise([(x, 1) for x in MET], levels)


@pytest.mark.parametrize(
    "points",
    [
        [("2",), ("10",)],
        np.array([["2"], ["10"]]),
        pd.DataFrame({"x": pd.Categorical(["2", "10"])}),
    ],
)
def test_text_is_compared_alphabetically_with_a_warning(points):
    with pytest.warns(UserWarning, match='"10" < "2".*levels=') as heard:
        order = nz.Order.coordinatewise(points)
    assert order.pairs == [(("10",), ("2",))]
    assert heard[0].filename == __file__


@pytest.mark.parametrize("node", [int, float, str, lambda n: (n, 0)])
def test_a_list_on_a_graph_whose_nodes_were_met_out_of_order(node):
    order = nz.Order.from_networkx(nx.relabel_nodes(nx.DiGraph([(1, 2), (0, 1)]), node))
    with pytest.warns(UserWarning, match="not ascending. Give a mapping") as heard:
        assert not nz.decide(order, [1, 0, 0], np.array([0, 0, 1]))
    assert [x.filename for x in heard] == [__file__] * 2
    assert nz.decide(order, {node(0): 1}, {node(2): 1})


def test_no_warning_where_the_points_ascend_or_were_chosen():
    for order in (
        nz.Order.from_networkx(nx.DiGraph([(0, 1), (1, 2)])),
        nz.Order.from_networkx(nx.DiGraph([("low", "mid"), ("mid", "high")])),
        nz.Order.from_pairs([(2, 1), (1, 0)], points=[2, 1, 0]),
    ):
        assert nz.decide(order, [1, 0, 0], [0, 0, 1])


@pytest.mark.parametrize("points", [CELLS, NAMED])
def test_index_levels_in_another_order_are_read_by_position_with_a_warning(points):
    mu = pd.Series([0, 1, 0, 0], NAMED)
    with pytest.warns(UserWarning, match="reorder_levels"):
        assert not nz.decide(nz.Order.coordinatewise(points), mu, mu.swaplevel())


@pytest.mark.parametrize(
    ("mu", "nu"),
    [
        (Labelled([[0, 1], [0, 0]], "ab"), Labelled([[0, 0], [1, 0]], "ba")),
        (Labelled([[0, 1], [0, 0]], "ab"), Labelled([[1, 0], [0, 0]], "ba", b=[1, 0])),
        (pd.Series([0, 1, 0, 0], NAMED), pd.Series([0, 1, 0, 0], NAMED).unstack().T),
        (Frame(a=[0], b=[1], mass=["1"]), Frame(b=[1], a=[0], mass=["1"])),
    ],
)
def test_axes_in_another_order_are_matched_by_name_or_refused(mu, nu):
    assert dict(nz.couple(nz.Order.coordinatewise(NAMED), mu, nu)) == {((0, 1), (0, 1)): 1}
    with pytest.raises(nz.InvalidInput, match="The axes of mu are"):
        nz.decide(nz.Order.coordinatewise(CELLS), mu, nu)


@pytest.mark.parametrize(
    "pairs",
    [
        Tensor([(0, 1), (1, 2)]),
        [tuple(Tensor(pair)) for pair in [(0, 1), (1, 2)]],
        Frame(source=[0, 1], target=[1, 2]),
        pd.DataFrame({"to": [1, 2], "from": [0, 1]}),
    ],
)
def test_pairs_in_any_container(pairs):
    order = nz.Order.from_pairs(pairs)
    assert (order.points, order.pairs) == ((0, 1, 2), [(0, 1), (1, 2)])
