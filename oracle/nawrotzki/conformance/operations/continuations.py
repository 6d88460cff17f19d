"""The ways in which a prefix can go on, and their limits.

A request for an interval or a bound shows only a prefix. The reply must be true whatever comes
after it, so we try it on several finite problems with that prefix, whose limits we know exactly.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import Shape
from nawrotzki.engines import certified
from nawrotzki.engines.checking import scaled_matrix
from nawrotzki.reading.given import GivenMatrix
from nawrotzki_contracts import FiniteOrder, Matrix, Measure, Pair, distance

_SINGLE_POINTS_TRIED = 3  # on each side. The number of continuations grows with its square.


@dataclass(frozen=True)
class Continuation:
    """A finite, dominated problem that starts with a given prefix, and its limit in counts."""

    instance: Instance
    limit: Matrix

    def entry(self, pair: Pair) -> Fraction:
        """Return one entry of the limit."""
        return Fraction(self.limit[pair], self.instance.unit)

    def distance_to(self, given: GivenMatrix) -> Fraction:
        """Return the ℓ¹ distance from a matrix to the limit."""
        unit = self.instance.unit
        counts = distance(scaled_matrix(given.matrix, unit), scaled_matrix(self.limit, given.unit))
        return Fraction(counts, unit * given.unit)


@lru_cache(maxsize=16)  # Several requests show the same prefix.
def continuations_of(instance: Instance, points: int, shape: Shape) -> tuple[Continuation, ...]:
    """Return dominated problems that have the first `points` points of a dominated instance.

    The instance itself comes first. With a shape it is the only one, because an implementation may
    then rely on the hidden points having that shape too.
    """
    candidates = [instance]
    if shape == "any" and instance.tail(points):
        candidates += _extreme_endings(instance, points)
    by_visible_entries: dict[frozenset[object], Continuation] = {}
    for candidate in candidates:
        order = FiniteOrder(candidate.size, candidate.pairs)
        limit = certified.paper_coupling(order, Measure(candidate.mu), Measure(candidate.nu))
        if isinstance(limit, Matrix):  # Otherwise it is a witness against dominance.
            visible = [(pair, limit[pair]) for pair in limit.support if max(pair) < points]
            by_visible_entries.setdefault(frozenset(visible), Continuation(candidate, limit))
    return tuple(by_visible_entries.values())


def _extreme_endings(instance: Instance, points: int) -> Iterator[Instance]:
    """Put the tail of μ on one hidden giver, and the tail of ν on one hidden taker.

    If those two are related to every point, the result is the framed cut, where the limit is least
    constrained. If one is related to a single point only, its whole mass is forced through that
    point. This moves the limit's other entries by as much as the tail allows.
    """
    mu, nu = instance.mu[:points], instance.nu[:points]
    mu_tail, nu_tail = instance.unit - sum(mu), instance.unit - sum(nu)
    visible_pairs = instance.pairs_among(range(points))
    by_excess = sorted(range(points), key=lambda n: nu[n] - mu[n])
    givers = [n for n in by_excess if mu[n] > nu[n]]
    takers = [n for n in reversed(by_excess) if mu[n] < nu[n]]

    hidden_giver = points
    hidden_taker = points + 1 if mu_tail else points
    hidden = [masses for masses in ((mu_tail, 0), (0, nu_tail)) if any(masses)]
    hidden_mu, hidden_nu = zip(*hidden, strict=True)
    above_giver = _some_sets(takers) if mu_tail else [[]]
    below_taker = _some_sets(givers) if nu_tail else [[]]
    links = [[(hidden_giver, hidden_taker)], []] if mu_tail and nu_tail else [[]]
    for uppers, lowers, link in product(above_giver, below_taker, links):
        pairs = [*visible_pairs, *link]
        pairs += [(hidden_giver, m) for m in uppers]
        pairs += [(n, hidden_taker) for n in lowers]
        yield Instance(tuple(pairs), (*mu, *hidden_mu), (*nu, *hidden_nu))


def _some_sets(points: list[int]) -> list[list[int]]:
    """List the set of all the points, and a few of them alone."""
    if len(points) <= 1:
        return [points]
    return [points, *([point] for point in points[:_SINGLE_POINTS_TRIED])]
