"""Measures and matrices are immutable values with the right sums."""

import pickle
from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest

from nawrotzki_contracts import Matrix, distance, magnitude
from nawrotzki_contracts.sums import net_outflow
from support import dense, measure


def test_sums_and_support():
    matrix = dense([1, 2, 0], [0, -4, 8], [0, 0, 0])
    assert matrix.row_sums == (3, 4, 0)
    assert matrix.column_sums == (1, -2, 8)
    assert matrix.support == {(0, 0), (0, 1), (1, 1), (1, 2)}
    assert dense([Fraction(0)]).support == frozenset()
    assert measure(1, 2, 4).of({0, 2}) == 5


def test_equality_is_by_value():
    half = Matrix(300, {(0, 1): Fraction(1, 2)})
    same = Matrix(int("300"), {(0, 1): Fraction(2, 4), (1, 1): 0})
    assert half == same
    assert hash(half) == hash(same)
    assert half[1, 0] == 0
    for other in (Matrix(299, half.entries), Matrix(300, {}), dict(half.entries)):
        assert half != other
        assert other != half
    assert pickle.loads(pickle.dumps(half)) == half


def test_a_matrix_is_immutable():
    entries = {(0, 0): 1}
    matrix = Matrix(1, entries)
    entries[0, 0] = 2
    assert matrix[0, 0] == 1
    with pytest.raises(TypeError):
        matrix.entries[0, 0] = 2
    with pytest.raises(FrozenInstanceError):
        matrix.size = 2


@pytest.mark.parametrize("pair", [(-1, 0), (0, -1), (2, 0), (0, 2), (3, 0), (0, 3)])
def test_an_entry_outside_the_matrix_is_refused(pair):
    with pytest.raises(IndexError):
        Matrix(2, {pair: 1})


def test_distance_continues_with_zeros():
    assert distance(measure(5, 1), measure(2, 7, 11)) == 20
    assert distance(measure(2, 7, 11), measure(5, 1)) == 20
    assert distance(Matrix(2, {(0, 1): 3}), dense([5, 1], [0, -7])) == 14
    assert magnitude(Fraction(-1, 2)) == Fraction(1, 2)


def test_the_net_outflow_needs_one_mass_for_each_pair():
    assert net_outflow(3, [(2, 0), (0, 1)], [5, 3]) == [-2, -3, 5]
    with pytest.raises(ValueError, match="shorter"):
        net_outflow(3, [(2, 0), (0, 1)], [5])
