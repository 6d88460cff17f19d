"""The Hypothesis strategies that `nawrotzki.strategies` offers."""

from fractions import Fraction

from hypothesis import strategies as st

from nawrotzki.errors import InvalidInput
from nawrotzki.model.layout import covers
from nawrotzki.model.order import Order, core_of
from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs import generators

_MOST_POINTS = 40  # Each pair of points is a draw, and Hypothesis limits the draws of one example.


def orders(*, min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Order]:
    """Any partial order, under any numbering."""
    if not 1 <= min_points <= max_points <= _MOST_POINTS:
        raise InvalidInput(
            f"The sizes must obey 1 <= min_points <= max_points <= {_MOST_POINTS}, "
            f"not {min_points} and {max_points}."
        )
    return generators.orders(max_points, min_points).map(_public)


def distributions(order: Order) -> st.SearchStrategy[list[Fraction]]:
    """Any distribution on the order, as a list in the order of its points."""
    counts = st.lists(st.integers(0, 9), min_size=len(order), max_size=len(order))
    return counts.map(lambda drawn: _normalised(drawn if any(drawn) else [1, *drawn[1:]]))


@st.composite
def instances(
    draw: st.DrawFn, *, dominated: bool | None = None, min_points: int = 1, max_points: int = 8
) -> tuple[Order, list[Fraction], list[Fraction]]:
    """(order, mu, nu). They are dominated, not dominated, or either, by construction."""
    if dominated is None:
        dominated = max_points < 2 or draw(st.sampled_from([True, True, False]))
    order = draw(orders(min_points=max(min_points, 1 if dominated else 2), max_points=max_points))
    mu, nu = ([*map(int, side)] for side in draw(generators.dominated_counts(core_of(order))))
    if not dominated:
        # Put just more of μ into an upward closed set than its slack, and as much of ν outside.
        inside = draw(st.sampled_from([R for R in core_of(order).above if len(R) < len(order)]))
        if draw(st.booleans()):
            wider = inside | draw(st.sampled_from(core_of(order).above))
            inside = wider if len(wider) < len(order) else inside
        extra = sum(nu[n] - mu[n] for n in inside) + 1
        mu[draw(st.sampled_from(sorted(inside)))] += extra
        nu[draw(st.sampled_from([n for n in order.points if n not in inside]))] += extra
    return order, _normalised(mu), _normalised(nu)


def _public(order: FiniteOrder) -> Order:
    return Order.from_pairs(covers(order), order.points)


def _normalised(counts: list[int]) -> list[Fraction]:
    return [Fraction(count, sum(counts)) for count in counts]
