from fractions import Fraction as F

import nawrotzki as nz


def test_repr_of_any_size():
    order, small = nz.Order.from_pairs([(0, 1)]), F(1, 10**5000)
    shown = f"Fraction(1, 1{'0' * 5000})"
    assert f"alpha={shown}" in repr(nz.trace(order, [1, 0], [1 - small, small]))
    assert shown in repr(nz.check(order, [1, 0], [1 - small, small], {(0, 0): 1}).violations)
