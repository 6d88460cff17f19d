"""A mass in a user's claim is exact, and a rounded float refutes nothing."""

import math
from fractions import Fraction

import pytest

from audited import finding, small
from nawrotzki_contracts import Mass
from nawrotzki_proofs import conclude
from nawrotzki_reference import alpha

TENTH = 0.1


def verdict_of(body):
    return finding(small(body), methods=["hypothesis"])


def tenths(x: Mass):
    conclude("they add up", x / 10 + 2 * x / 10 == 3 * x / 10)


def a_fraction(x: Mass):
    conclude("no int", isinstance(x, Fraction) and isinstance(abs(-x) + 1, Fraction))


def halves(x: Mass):
    conclude("they add up", 0.5 * x + x * 0.5 == x)


def zeros_that_are_not_stored(order, nu, Lambda, n, m):
    parts = [Lambda[n, m], nu.of([]), alpha(order, nu, Lambda, n, m), nu[n]]
    conclude("thirds add up", sum(part / 3 for part in parts) == sum(parts) / 3)


@pytest.mark.parametrize("body", [tenths, a_fraction, halves, zeros_that_are_not_stored])
def test_a_true_claim_that_divides_masses_passes(body):
    assert verdict_of(body).status == "tested"


def a_constant(x: Mass):
    conclude("a tenth", x * 0.1 == x / 10)


def a_global(x: Mass):
    conclude("a tenth", Fraction(1, 10) == TENTH)


def tenth(number):
    return number / 10


def integers_in_a_helper(j: int):
    conclude("they add up", tenth(j) + tenth(2 * j) == tenth(3 * j))


def a_root(x: Mass):
    conclude("it squares back", math.sqrt(abs(x)) ** 2 == abs(x))


class Opaque:
    def survives(self, x):
        return float(x) == x


def out_of_sight(x: Mass):
    conclude("it survives", Opaque().survives(x))


@pytest.mark.parametrize("body", [a_constant, a_global, integers_in_a_helper, a_root, out_of_sight])
def test_a_failure_that_involves_a_rounded_float_is_inconclusive(body):
    found = verdict_of(body)
    assert found.status == "inconclusive"
    assert "rounding may be the cause" in found.deciding.scope


def test_the_message_names_the_line():
    line = tenth.__code__.co_firstlineno + 1
    assert f"test_rounding.py, line {line}" in verdict_of(integers_in_a_helper).deciding.scope


def a_half_is_more(x: Mass):
    conclude("more", x / 2 >= x)


def a_float_that_comes_later(x: Mass):
    conclude("not negative", x >= 0)
    conclude("true", TENTH > 0)


def an_unrounded_float(j: int):
    conclude("small", j / 2 < min(1.5, math.inf))


@pytest.mark.parametrize("body", [a_half_is_more, a_float_that_comes_later, an_unrounded_float])
def test_an_exact_failure_still_refutes(body):
    assert verdict_of(body).status == "refuted"
