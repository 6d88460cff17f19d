"""Decide (4) on a large order in about linear time, where the sweep alone is quadratic.

An untrusted search proposes walks and hubs. Only the plain functions of `contracts` strike a pair
off, from generating pairs of the order itself, and the sweep judges every pair that is left.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from nawrotzki.engines.flow.compiled import is_loaded
from nawrotzki.engines.flow.walks import Walker
from nawrotzki.model.packed import Array, PackedOrder, grouped, pair_array
from nawrotzki_contracts import FiniteOrder, Matrix, Pair
from nawrotzki_contracts.order import SWEEP, without_hub, without_walk

# Arcs that a sweep may follow after its first pass: in the time to set the searches up, and to load
# their machine code.
_SETTING_UP, _LOADING = 100_000, 2_000_000
_NEAR = 400  # arcs that the first search may follow for each pair
_STEPS = 32  # that its walks, or those along a grid's axes, may have on average
_HUBS = 1024


class Guided(FiniteOrder):
    """What the checker asks of a large order, with the same results, and without its tuples."""

    order: PackedOrder

    def __init__(self, order: PackedOrder) -> None:
        vars(self).update(size=order.size, order=order)

    @cached_property
    def successors(self) -> "_Rows":  # type: ignore[override]
        return _Rows(self.order)

    def unrelated(self, pairs: Iterable[Pair]) -> list[Pair]:
        order, rest = self.order, [pair for pair in pairs if pair[0] != pair[1]]
        if order.coordinates is None and _sweep_is_slow(order, ends := pair_array(rest)):
            walker, extent = Walker(order), order.size + len(order.lower)
            if climbs := walker.climbs(ends, _STEPS * len(rest)):
                ends = pair_array(rest := _unwalked(order, rest, *climbs))
            rest = _unwalked(order, rest, *walker.walks(ends, _NEAR, _STEPS * len(rest)))
            if 200 * len(rest) > extent:
                rest = _unjoined(order, rest)
            if rest:
                effort = _NEAR + 2000 * extent // len(rest)
                rest = _unwalked(order, rest, *walker.walks(pair_array(rest), effort, 8 * extent))
        return order.unrelated(rest) if rest else []


class InTurn(Matrix):
    """A matrix whose support comes in the order of its entries.

    A set of a million pairs is read in no order, and so misses the processor's cache at each.
    """

    def __init__(self, matrix: Matrix) -> None:
        vars(self).update(size=matrix.size, entries=matrix.entries)

    @property
    def support(self) -> list[Pair]:  # type: ignore[override]
        return [pair for pair, mass in self.entries.items() if mass != 0]


class _Rows:
    def __init__(self, order: PackedOrder) -> None:
        first, arcs = grouped(order.lower, order.size)
        self._first, self._uppers = first.data, order.upper[arcs].data

    def __getitem__(self, n: int) -> Iterable[int]:
        return self._uppers[self._first[n] : self._first[n + 1]]


def _unwalked(order: PackedOrder, pairs: list[Pair], lengths: Array, arcs: Array) -> list[Pair]:
    steps = zip(order.lower[arcs].data, order.upper[arcs].data, strict=True)
    return without_walk(pairs, lengths.tolist(), steps)


def _unjoined(order: PackedOrder, pairs: list[Pair]) -> list[Pair]:
    hubs = np.random.default_rng(0).integers(order.size, size=_HUBS).tolist()
    arcs = grouped(order.heights[order.lower], order.size)[1]
    return without_hub(pairs, hubs, order.size, order.lower[arcs].data, order.upper[arcs].data)


def _sweep_is_slow(order: PackedOrder, pairs: Array) -> bool:
    """Each batch of sources is swept from its first point to its last target."""
    last = np.zeros(order.size, np.int32)
    np.maximum.at(last, *order.rank[pairs.T])
    sources = np.flatnonzero(last)
    if len(sources) <= SWEEP:
        return False
    batches = np.arange(0, len(sources), SWEEP)
    visits = (np.maximum.reduceat(last[sources], batches) - sources[batches]).clip(0).sum()
    allowed = _SETTING_UP if is_loaded() else _LOADING
    return bool((visits / order.size - 1) * (order.size + len(order.lower)) > allowed)
