"""The instances of the second and third stage: every small order, and a seeded search."""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, product
from random import Random

from hypothesis import given, seed
from hypothesis import strategies as st

from nawrotzki.conformance.cases.families import MASSES, SHAPES, built
from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.strategies import instances
from nawrotzki.model.layout import covers
from nawrotzki_contracts import FiniteOrder
from nawrotzki_proofs.methods.testing import quiet
from nawrotzki_proofs.orders import labelled

SMALL_POINTS = 4

_UNITS = (60, 10**4, 10**6, 2**31 + 11, 2**32 + 15, 2**53 + 5, 2**64 + 13, 10**30, 2**200 + 235)


def small_instances(most: int = SMALL_POINTS) -> Iterator[Instance]:
    """Each order of up to four points under each numbering, smallest first.

    Up to three points, with each μ and ν in halves. On four, with eight patterns for each order.
    """
    rng = Random(0)
    for size in range(1, min(most, SMALL_POINTS) + 1):
        draws = combinations_with_replacement(range(size), 2)
        halves = [[two.count(n) for n in range(size)] for two in draws]
        for order in labelled(size):
            pairs = covers(order)
            for mu, nu in product(halves, halves) if size <= 3 else _patterns(order, rng):
                yield Instance.of(pairs, mu, nu)


def _patterns(order: FiniteOrder, rng: Random) -> Iterator[tuple[list[int], list[int]]]:
    """Mass along the covers, with and without a count out of place, and along random pairs."""
    edges = covers(order) or [(0, 0)]
    upward = [(n, m) for n in order.points for m in sorted(order.above[n])]
    anywhere = list(product(order.points, order.points))
    for moves in (
        edges,
        edges[::2],
        [edges[0], edges[-1]],
        [*edges, rng.choice(anywhere)],
        *(rng.choices(pool, k=count) for pool in (upward, anywhere) for count in (2, 5)),
    ):
        starts, ends = zip(*moves, strict=True)
        yield [starts.count(n) for n in order.points], [ends.count(n) for n in order.points]


def search(try_one: Callable[[Instance], bool], examples: int, start: int) -> None:
    """Offer generated instances until `try_one` gives False. The caller does the shrinking."""
    tiny = instances(max_points=7).map(lambda x: Instance.of(x[0].pairs, x[1], x[2]))
    large = st.builds(
        built,
        shape=st.sampled_from(list(SHAPES)),
        size=st.sampled_from([5, 6, 7, 9, 12, 17, 33, 65, 130, 260, 400]),
        masses=st.sampled_from(MASSES),
        unit=st.sampled_from(_UNITS),
        seed=st.integers(0, 2**32),
        numbering=st.sampled_from(["ascending", "shuffled", "descending"]),
        cluttered=st.booleans(),
    )

    @seed(start)
    @quiet(examples)
    @given(large | tiny)
    def offer(instance: Instance) -> None:
        try:
            passed = try_one(instance)
        except (Exception, SystemExit) as error:  # Hypothesis would replay it, and may drop it.
            raise _Enough(error) from None
        if not passed:
            raise _Enough

    try:
        offer()
    except _Enough as enough:
        if enough.args:
            raise enough.args[0] from None


class _Enough(BaseException):
    """Hypothesis passes a BaseException on at once, with no replay."""
