"""Choose the walks and the hubs that may show pairs of a large order to be related."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.flow.compiled import is_loaded
from nawrotzki.engines.flow.walks import Walker
from nawrotzki.model.packed import Array, PackedOrder, grouped
from nawrotzki_contracts.order import SWEEP

# Arcs that a sweep may follow after its first pass: in the time to set the searches up, and to load
# their machine code.
_SETTING_UP, _LOADING = 100_000, 2_000_000
_NEAR = 400  # arcs that the first search may follow for each pair
_STEPS = 32  # that its walks, or those along a grid's axes, may have on average
_HUBS = 1024


class Walks(NamedTuple):
    """The i-th pair's walk has lengths[i] steps. Each is a place among the generating pairs."""

    lengths: Array
    arcs: Array


class Hubs(NamedTuple):
    """Points that may lie between, and the places of the generating pairs, lowest first."""

    points: list[int]
    arcs: Array


def proposals(order: PackedOrder, left: Callable[[], Array]) -> Iterator[Walks | Hubs]:
    """Each is for the pairs that are `left` by those before it. The sweep takes the rest."""
    if order.coordinates is not None or not _sweep_is_slow(order, pairs := left()):
        return
    walker, extent = Walker(order), order.size + len(order.lower)
    if climbs := walker.climbs(pairs, _STEPS * len(pairs)):
        yield Walks(*climbs)
        pairs = left()
    yield Walks(*walker.walks(pairs, _NEAR, _STEPS * len(pairs)))
    if 200 * len(pairs := left()) > extent:
        hubs = np.random.default_rng(0).integers(order.size, size=_HUBS).tolist()
        yield Hubs(hubs, grouped(order.heights[order.lower], order.size)[1])
        pairs = left()
    if len(pairs):
        yield Walks(*walker.walks(pairs, _NEAR + 2000 * extent // len(pairs), 8 * extent))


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
