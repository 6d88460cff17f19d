"""Masses in any container are read rightly, or refused with the cause."""

from fractions import Fraction as F
from itertools import product

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import nawrotzki as nz
from standins import BareColumn, Exact, Frame, Labelled, Multiprecision, Tensor, Tracked, Unreadable

pytestmark = pytest.mark.filterwarnings("error")

CHAIN = nz.Order.from_pairs([(0, 1), (1, 2)])
MU = [0.7, 0.2, 0.1]
COUNTS = np.arange(1, 7).reshape(2, 3)


def read(order, masses):
    coupling = nz.couple(order, masses, masses, normalize=True)
    return {point: coupling[point, point] for point in order.points}


def kind(value):
    return type(value).__name__


@pytest.mark.parametrize(
    "masses",
    [
        np.array(MU)[:, None],
        np.array(MU, np.float32)[None, :, None],
        [[x] for x in MU],
        [MU],
        np.ma.array(MU),
        Tensor(np.float32(MU)),
        list(Tensor(np.float32(MU))),
        dict(enumerate(Tensor(MU))),
        Tracked(MU),
        BareColumn([7 * 10**30, 2 * 10**30, 10**30]),
        Labelled(MU, "k"),
        Labelled([[0.1], [0.2], [0.7]], "kz", k=[2, 1, 0]),
        Frame(p=MU),
        Frame(count=[1, 7, 2], point=[2, 0, 1]),
        pd.DataFrame({"p": MU[::-1]}, index=[2, 1, 0]),
        pd.DataFrame([MU]),
        scipy.sparse.csr_array([MU]),
        scipy.sparse.dok_array(np.array([MU]).T),
        [Exact("7/10"), Exact("1/5"), Exact("1/10")],
        list(map(Multiprecision, MU)),
    ],
    ids=kind,
)
def test_vectors(masses):
    assert read(CHAIN, masses) == {0: F(7, 10), 1: F(1, 5), 2: F(1, 10)}


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "masses",
    [
        COUNTS,
        np.asfortranarray(COUNTS),
        COUNTS.tolist(),
        Tensor(COUNTS),
        pd.DataFrame(COUNTS).iloc[::-1],
        Labelled(COUNTS[:, ::-1], "ab", b=[2, 1, 0]),
        scipy.sparse.csc_matrix(COUNTS),
    ],
    ids=kind,
)
def test_a_histogram_goes_by_coordinates_however_the_points_are_listed(masses, step):
    order = nz.Order.coordinatewise(list(np.ndindex(2, 3))[::step])
    assert read(order, masses) == {cell: F(int(x), 21) for cell, x in np.ndenumerate(COUNTS)}


def test_a_histogram_on_levels_in_three_dimensions():
    axes, counts = [["low", "high"], [0.5, 1.5, 2.5], [10, 20]], np.arange(12).reshape(2, 3, 2)
    order = nz.Order.coordinatewise(list(product(*axes)), [axes[0], None, None])
    assert list(read(order, counts).values()) == [F(n, 66) for n in range(12)]


def test_a_cell_that_is_no_point_must_be_empty():
    order = nz.Order.coordinatewise([(0, 0), (0, 1), (1, 0)])
    assert read(order, [[1, 3], [0, 0]]) == {(0, 0): F(1, 4), (0, 1): F(3, 4), (1, 0): 0}
    with pytest.raises(nz.InvalidInput, match=r"\(1, 1\), which is not a point"):
        read(order, [[1, 3], [0, 1]])


def test_a_grid_with_two_readings_is_named():
    with pytest.raises(nz.InvalidInput, match="could run either way"):
        read(nz.Order.coordinatewise(list(product([20, 10], range(3)))), COUNTS)
    with pytest.raises(nz.InvalidInput, match=r"grid of the shape \(3, 2\)"):
        read(nz.Order.coordinatewise(list(np.ndindex(3, 2))), COUNTS)
    x, y = np.meshgrid([0, 1], [0, 1])
    with pytest.warns(UserWarning, match="meshgrid"):
        masses = read(nz.Order.coordinatewise(np.c_[x.ravel(), y.ravel()]), [[0, 1], [0, 0]])
    assert masses[0, 1] == 1


@pytest.mark.parametrize(
    ("masses", "words"),
    [
        (np.ma.array(MU, mask=[0, 1, 0]), "masked entries"),
        (Unreadable(), "RuntimeError: it is on another device"),
        (dict, "must be a list"),
        ({(10**5000, F(1, 10**5000)): 1}, "not a point"),
        (Labelled(MU, "k", k=[0]), "one label for each"),
        (np.array(1.0), "must be a list"),
        (np.ones((3, 3)), r"shape \(3, 3\)"),
        (np.ones((1, 4)), "has length 4"),
        ([[1], [0, 0]], "differ in length"),
        (np.array(MU, complex), "not a rational number"),
        (np.array([1, 0, 0], "m8[s]"), "not a rational number"),
        (Tensor([True, False, False]), "Boolean"),
        (BareColumn([1, None, 0]), "is None"),
        (Frame(x=[0, 1, 2], y=[2, 0, 1]), "not plain which"),
        (Labelled(MU, "k", k=[1, 2, 3]), "3, which is not a point"),
        (scipy.sparse.coo_array((10**6, 10**6)), "limit"),
    ],
    ids=kind,
)
def test_what_cannot_be_read(masses, words):
    with pytest.raises(nz.InvalidInput, match=words):
        read(CHAIN, masses)


@pytest.mark.parametrize(
    "mu",
    [
        np.array([0.4999999999999, 0.5000000000001]),
        list(np.array([0.4999999999999, 0.5000000000001])),
        np.array([0.4999999, 0.5000001], np.float32),
        [Multiprecision(0.4999), Multiprecision(0.5001)],
    ],
    ids=kind,
)
def test_printing_changes_no_value(mu):
    order = nz.Order.from_pairs([(0, 1)])
    gap = nz.decide(order, mu, [0.5, 0.5]).gap
    with np.printoptions(legacy="1.13", precision=2):
        assert nz.decide(order, mu, [0.5, 0.5]).gap == gap > 0


def test_a_countable_problem_takes_other_libraries_exact_numbers_but_no_floats():
    def problem(number):
        return nz.Countable(int.__le__, lambda n: number(n == 0), lambda n: number(n == 1))

    assert problem(Exact).within("1/10")[0, 1] == 1
    with pytest.raises(nz.InvalidInput, match="float"):
        problem(lambda x: Tensor(float(x))).within("1/10")
