"""The reference's values on worked examples, and the algorithm under all of its contracts."""

from fractions import Fraction as F
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki_reference as paper
from nawrotzki_contracts import FiniteOrder, Matrix, Measure, check_coupling, dominated
from nawrotzki_proofs import generators
from nawrotzki_reference.step import shifted
from support import chain, dense, measure

ZIGZAG = FiniteOrder(4, [(0, 2), (0, 3), (1, 3)])


def test_the_enumeration():
    walk = "00 01 11 10 20 21 22 12 02 03 13 23 33 32 31 30 40"
    assert [f"{n}{m}" for n, m in islice(paper.enumeration(), 17)] == walk.split()
    assert paper.strict_pairs(chain(4)) == [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
    assert paper.strict_pairs(FiniteOrder(4, [(3, 0)])) == [(3, 0)]


def test_the_canonical_coupling_of_a_square():
    order, half = FiniteOrder(4, [(0, 2), (0, 3), (1, 2), (1, 3)]), F(1, 2)
    mu, nu = measure(half, half, 0, 0), measure(0, 0, half, half)
    result = paper.nawrotzki(order, mu, nu, paper.strict_pairs(order))
    assert result == Matrix(4, {(1, 2): half, (0, 3): half})


def test_the_family_and_the_terms():
    assert set(paper.R_nm(ZIGZAG, 0, 3)) == set(map(frozenset, [{3}, {1, 3}, {2, 3}, {1, 2, 3}]))
    nu, start = measure(1, 2, 6, 9), paper.diagonal(measure(8, 7, 1, 2))
    assert paper.terms(ZIGZAG, nu, start, 0, 3) == (7, 7, 2)
    assert paper.terms(ZIGZAG, nu, start, 0, 2) == (7, 5, 5)
    assert [paper.alpha(ZIGZAG, nu, start, 0, m) for m in range(4)] == [0, 0, 5, 2]
    active = paper.S(ZIGZAG, nu, start)
    assert active == {(0, 2), (0, 3), (1, 3)}
    assert (paper.pi_1(active), paper.pi_2(active)) == ({0, 1}, {2, 3})


def test_a_step_adds_to_an_entry_that_has_mass():
    result = paper.phi(chain(2), measure(2, 9), dense([7, 3], [0, 1]), 0, 1, 11)
    assert result == dense([2, 8], [0, 1])


def test_a_step_is_usable_without_dominance():
    nu, start = measure(0, 0, F(3, 4), F(1, 4)), paper.diagonal(measure(F(1, 2), F(1, 2), 0, 0))
    assert not dominated(ZIGZAG, start.column_sums, nu)
    assert paper.terms(ZIGZAG, nu, start, 0, 3)[2] == F(-1, 4)
    assert paper.phi(ZIGZAG, nu, start, 0, 3) == start
    assert paper.iterate(ZIGZAG, nu, start, [(0, 2)])[-1][0, 2] == F(1, 2)


def test_the_contracts_hold_beyond_the_integers_that_python_shares():
    start = paper.diagonal(measure(1))
    assert paper.iterate(chain(1), measure(1), start, [(0, 0)] * 300) == [start] * 301
    moved = shifted(measure(*[1] * 300), int("298"), int("299"), 1)
    assert moved == measure(*[1] * 298, 0, 2)
    assert paper.restriction(lambda n, m: n == m, range(300)).size == 300


def test_the_violating_set_is_the_smallest_of_largest_gap():
    order = FiniteOrder(4, [])
    assert paper.violating_set(order, measure(9, 1, 3, 4), measure(7, 1, 2, 7)) == {0, 2}
    assert paper.violating_set(chain(3), measure(0, 1, 5), measure(4, 1, 1)) == {2}


@pytest.mark.parametrize("kind", [int, F])
@settings(max_examples=150)
@given(data=st.data())
def test_the_algorithm_under_its_contracts(kind, data):
    order = data.draw(generators.orders())
    mu, nu = data.draw(generators.dominated_counts(order))
    pairs, unit = data.draw(generators.sequences(order)), sum(mu)
    if kind is F:
        mu, nu, unit = Measure(F(x, unit) for x in mu), Measure(F(x, unit) for x in nu), 1
    result = paper.nawrotzki(order, mu, nu, pairs, unit)
    assert check_coupling(order, mu, nu, result, unit) == []


@given(data=st.data())
def test_the_steps_keep_their_contracts_without_dominance(data):
    order = data.draw(generators.orders())
    nu, mu = data.draw(generators.dominated_counts(order))
    mu = Measure(data.draw(st.permutations(mu)))
    pairs = data.draw(generators.sequences(order))
    last = paper.iterate(order, nu, paper.diagonal(mu), pairs, sum(mu))[-1]
    assert paper.S(order, nu, last) == frozenset()


def test_a_run_of_no_steps_asks_nothing_of_its_start():
    start = dense([-1, 0], [0, 0])
    assert paper.iterate(chain(2), measure(0, 1), start, []) == [start]
