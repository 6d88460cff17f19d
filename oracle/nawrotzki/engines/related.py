"""Decide which pairs of a large order are related, in about linear time.

Condition (4) needs this for every entry of a coupling, and the checker's own sweep is quadratic.
So an untrusted search proposes evidence: walks from one point of a pair to the other, and hubs that
lie between the two. Only the proved functions of `contracts` strike a pair off as related, and they
use only generating pairs of the order itself. The sweep then judges every pair that is left.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from nawrotzki.engines.flow.evidence import Hubs, proposals
from nawrotzki.engines.flow.walks import Walks
from nawrotzki.model.packed import PackedOrder, grouped, pair_array
from nawrotzki_contracts import FiniteOrder, Pair
from nawrotzki_contracts.optimised.reach import without_hub, without_walk


class GuidedOrder(FiniteOrder):
    """Answers the checker's questions about a large order, without building its tuples."""

    order: PackedOrder

    def __init__(self, order: PackedOrder) -> None:
        vars(self).update(size=order.size, order=order)  # The base class is frozen.

    @cached_property
    def successors(self) -> "_Successors":  # type: ignore[override]
        return _Successors(self.order)

    def unrelated(self, pairs: Iterable[Pair]) -> list[Pair]:
        remaining = [(n, m) for n, m in pairs if n != m]
        for evidence in proposals(self.order, lambda: pair_array(remaining)):
            remaining[:] = _not_shown_related(self.order, remaining, evidence)
        return self.order.unrelated(remaining) if remaining else []


class _Successors:
    """For each point, the upper points of the generating pairs that start there."""

    def __init__(self, order: PackedOrder) -> None:
        first, arcs = grouped(order.lower, order.size)
        self._first, self._uppers = first.data, order.upper[arcs].data

    def __getitem__(self, n: int) -> Iterable[int]:
        return self._uppers[self._first[n] : self._first[n + 1]]


def _not_shown_related(order: PackedOrder, pairs: list[Pair], evidence: Walks | Hubs) -> list[Pair]:
    """Return the pairs that the evidence fails to show related.

    The evidence names generating pairs by their places in the order's list, so it invents none.
    """
    lower, upper = order.lower[evidence.arcs].data, order.upper[evidence.arcs].data
    if isinstance(evidence, Hubs):
        return without_hub(pairs, evidence.points, order.size, lower, upper)
    pair_of_step = np.arange(len(pairs), dtype=np.int32).repeat(evidence.lengths)
    return without_walk(pairs, zip(pair_of_step.data, lower, upper, strict=True))
