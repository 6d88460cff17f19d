"""The lists of all orders."""

from nawrotzki_proofs import orders


def test_the_numbers_of_orders():
    assert [len(orders.up_to_isomorphism(n)) for n in range(1, 7)] == [1, 2, 5, 16, 63, 318]
    assert [len(orders.labelled(n)) for n in range(1, 6)] == [1, 3, 19, 219, 4231]
    assert len({order.above for order in orders.labelled(4)}) == 219
