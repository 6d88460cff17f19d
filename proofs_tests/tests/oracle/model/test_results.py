"""How results look when they are printed."""

from fractions import Fraction as F

import nawrotzki as nz


def test_repr_of_any_size():
    order, small = nz.Order.from_pairs([(0, 1)]), F(1, 10**5000)
    shown = f"Fraction(1, 1{'0' * 5000})"
    assert f"alpha={shown}" in repr(nz.trace(order, [1, 0], [1 - small, small]))
    assert shown in repr(nz.check(order, [1, 0], [1 - small, small], {(0, 0): 1}).violations)


def test_an_approximation_gives_its_bound_first_and_its_assumptions_last(cli):
    point = nz.Countable(int.__le__, lambda n: int(n == 0), lambda n: int(n == 1))
    for text in (cli("approximate", "geometric", "-k", 2).out, str(point.approximant(2))):
        bound, entries, assumptions = text.split("\n\n")
        assert ("at most" in bound, entries[:4], assumptions[:12]) == (True, "from", "This assumes")
