"""Exact ties on the masses that people type: decimals, thirds, and counts over a small total.

Floats add most such masses without a visible error, so the cases are chosen by their errors.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from math import fsum
from random import Random

from nawrotzki.conformance.cases.instances import Instance
from nawrotzki.conformance.cases.shapes import bipartite, chain, recast

LARGEST_TOTAL = 1000  # percentages with one decimal
_TOTALS = (3, 6, 7, 9, 10, 12, 20, 30, 49, 100, LARGEST_TOTAL)
_DRAWS = 3000

Counts = list[int]


@cache
def everyday_ties(shape: str) -> tuple[Instance, ...]:
    """All are dominated, the same on each run, and those on fewer points come first."""
    found = dict.fromkeys(_shaped(mu, nu, shape) for mu, nu in _telling())
    return tuple(sorted((x for x in found if not x.exact_in_floats), key=lambda x: x.size))


def _shaped(mu: Counts, nu: Counts, shape: str) -> Instance:
    if shape != "bipartite":
        return recast(chain(mu, nu), shape)
    # A point with no mass would be a tie of its own, and excuse any refusal.
    left, right = ([n for n, x in enumerate(side) if x] for side in (mu, nu))
    relation = [(i, j) for i, n in enumerate(left) for j, m in enumerate(right) if n <= m]
    return bipartite(relation, [mu[n] for n in left], [nu[m] for m in right])


def _telling() -> Iterator[tuple[Counts, Counts]]:
    """For each total, one chain for each way in which float sums break its ties."""
    rng = Random(0)
    for total in _TOTALS:
        seen: set[tuple[int, ...]] = set()
        for _ in range(min(30 * total, _DRAWS)):
            size = rng.choice([3, 4])
            mu, nu, cut = _tied(total, min(size, total), rng)
            a, b = ([x / total for x in side] for side in (mu, nu))
            # The totals tie too. Where nothing else does, no tolerance excuses a refusal.
            parts = [slice(None)] if cut == len(mu) else [slice(cut), slice(cut, None)]
            signs = [sign for part in parts for sign in _signs(a[part], b[part])]
            if not (errors := {(size, len(parts), *x) for x in enumerate(signs)}) <= seen:
                seen |= errors
                yield mu, nu


def _tied(total: int, size: int, rng: Random) -> tuple[Counts, Counts, int]:
    """Cumulative counts of ν that meet those of μ at one cut, and are below them elsewhere."""
    upper = [0, *sorted(rng.sample(range(1, total), size - 1)), total]
    cut, lower = rng.randint(1, size), [0]
    for n in range(1, size + 1):
        lower.append(upper[n] if n in (cut, size) else rng.randrange(lower[-1], upper[n]))
    mu, nu = ([b - a for a, b in pairwise(side)] for side in (upper, lower))
    return mu, nu, cut


def _signs(a: Sequence[float], b: Sequence[float]) -> Iterator[int]:
    """Which side is larger: added upwards, downwards, in extra precision, or by differences."""
    for difference in (
        _added(a) - _added(b),
        _added(a[::-1]) - _added(b[::-1]),
        fsum(a) - fsum(b),
        _added([x - y for x, y in zip(a, b, strict=True)]),
    ):
        yield (difference > 0) - (difference < 0)


def _added(values: Sequence[float]) -> float:
    """One by one: since Python 3.12, `sum` makes up for its rounding."""
    return [*accumulate(values)][-1]
