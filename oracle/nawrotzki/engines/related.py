"""Decide (4) on a large order in about linear time, where the sweep alone is quadratic.

An untrusted search proposes walks and hubs. Only the proved functions of `contracts` strike a pair
off, from generating pairs of the order itself, and the sweep judges every pair that is left.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from nawrotzki.engines.flow.evidence import Hubs, Walks, proposals
from nawrotzki.model.packed import PackedOrder, grouped, pair_array
from nawrotzki_contracts import FiniteOrder, Pair
from nawrotzki_contracts.reach import without_hub, without_walk


class Guided(FiniteOrder):
    """What the checker asks of a large order, with the same results, and without its tuples."""

    order: PackedOrder

    def __init__(self, order: PackedOrder) -> None:
        vars(self).update(size=order.size, order=order)

    @cached_property
    def successors(self) -> "_Rows":  # type: ignore[override]
        return _Rows(self.order)

    def unrelated(self, pairs: Iterable[Pair]) -> list[Pair]:
        rest = [pair for pair in pairs if pair[0] != pair[1]]
        for evidence in proposals(self.order, lambda: pair_array(rest)):
            rest[:] = _unshown(self.order, rest, evidence)
        return self.order.unrelated(rest) if rest else []


class _Rows:
    def __init__(self, order: PackedOrder) -> None:
        first, arcs = grouped(order.lower, order.size)
        self._first, self._uppers = first.data, order.upper[arcs].data

    def __getitem__(self, n: int) -> Iterable[int]:
        return self._uppers[self._first[n] : self._first[n + 1]]


def _unshown(order: PackedOrder, pairs: list[Pair], evidence: Walks | Hubs) -> list[Pair]:
    """The evidence names its generating pairs by place, so they are the order's."""
    lower, upper = order.lower[evidence.arcs].data, order.upper[evidence.arcs].data
    if isinstance(evidence, Hubs):
        return without_hub(pairs, evidence.points, order.size, lower, upper)
    walkers = np.arange(len(pairs), dtype=np.int32).repeat(evidence.lengths)
    return without_walk(pairs, zip(walkers.data, lower, upper, strict=True))
