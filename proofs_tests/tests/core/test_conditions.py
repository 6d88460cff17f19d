"""Each predicate, on both sides of its boundary."""

from fractions import Fraction as F

import pytest

import nawrotzki_contracts as c
from support import chain, dense, measure

TWO = chain(2)
UP, DOWN = measure(0, F(1)), measure(F(1), 0)
MOVE = dense([0, F(1)], [0, 0])
AROUND = [(F(-1, 9), -1), (F(0), 0), (F(1, 9), 1)]


@pytest.mark.parametrize(("x", "sign"), AROUND)
def test_conditions_on_one_number(x, sign):
    assert c.nonnegative(measure(1, x)) == c.nonnegative(dense([x])) == (sign >= 0)
    assert c.unit_mass(measure(1, x)) == c.unit_mass(measure(2, x), 2) == (sign == 0)
    assert c.no_excess(measure(9, x), measure(0, F(0)), 1) == (sign <= 0)
    assert c.no_deficit(measure(-9, x), measure(0, F(0)), 1) == (sign >= 0)
    assert c.has_row_sums(MOVE, measure(1 + x, 0)) == (sign == 0)
    assert c.has_column_sums(MOVE, measure(0, 1 + x)) == (sign == 0)
    assert c.moves_upwards(TWO, dense([1, 1], [x, 1])) == (sign == 0)
    assert c.diagonal_on(dense([1, x], [5, F(1)]), [1]) == (sign == 0)
    assert c.dominated(TWO, measure(3 - x, 2 + x), measure(3, F(2))) == (sign <= 0)
    assert c.has_tight_set(measure(2, 3), measure(7, 3 + x), [{1}, {0, 1}]) == (sign == 0)
    assert c.supported_in(measure(1, x), frozenset({0})) == (sign == 0)
    assert c.supported_in(dense([1, x], [0, 0]), frozenset({0})) == (sign == 0)
    zero = dense([0, 0], [0, 0])
    assert c.monotone(zero, dense([0, 0], [0, x])) == (sign <= 0)
    assert c.monotone(zero, dense([0, x], [0, 0])) == (sign >= 0)
    assert c.monotone(zero, dense([0, 0], [x, 0])) == (sign >= 0)


def test_a_set_with_a_multiple_of_its_mass_is_not_tight():
    assert not c.has_tight_set(measure(0, 3), measure(0, 6), [{1}])


def test_the_diagonal_is_found_by_value():
    pair = (300, int("300"))
    assert c.monotone(c.Matrix(301, {pair: 1}), c.Matrix(301, {pair: 0}))


def test_a_distribution_needs_both_halves():
    assert c.is_distribution(UP)
    assert c.is_distribution(measure(1, 1), 2)
    assert not c.is_distribution(measure(1, 1))
    assert not c.is_distribution(measure(2, -1))


def test_a_coupling_needs_all_four_conditions():
    half = measure(F(1, 2), F(1, 2))
    assert c.is_coupling(TWO, DOWN, UP, MOVE)
    assert not c.is_coupling(TWO, DOWN, UP, MOVE, 2)
    assert not c.is_coupling(TWO, UP, DOWN, dense([0, 0], [1, 0]))
    assert not c.is_coupling(TWO, half, UP, MOVE)
    assert not c.is_coupling(TWO, DOWN, half, MOVE)


@pytest.mark.parametrize("condition", [c.has_row_sums, c.has_column_sums])
def test_a_measure_of_another_length_is_an_error(condition):
    with pytest.raises(ValueError, match="zip"):
        condition(dense([1]), measure(1, 0))
