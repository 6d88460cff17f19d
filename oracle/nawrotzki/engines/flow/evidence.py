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
_FAR = 20  # steps on average, from which on the hubs come first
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
    if order.coordinates is not None or _spare(order, pairs := left()) <= 0:
        return
    extent = order.size + len(order.lower)
    # Far apart, a pair has many hubs between its points, and a walk costs much to confirm.
    if far := _fewest_steps(order, pairs) > _FAR * len(pairs):
        yield _hubs(order)
        if _spare(order, pairs := left()) <= _fewest_steps(order, pairs):
            return
    walker, room = Walker(order), max(_STEPS * len(pairs), 8 * extent * far)
    if climbs := walker.climbs(pairs, room):
        yield Walks(*climbs)
        pairs = left()
    if len(pairs):
        yield Walks(*walker.walks(pairs, _NEAR, room))
        pairs = left()
    if 200 * len(pairs) > extent and not far:
        yield _hubs(order)
        pairs = left()
    if len(pairs):
        yield Walks(*walker.walks(pairs, _NEAR + 2000 * extent // len(pairs), 8 * extent))


def _hubs(order: PackedOrder) -> Hubs:
    points = np.random.default_rng(0).integers(order.size, size=_HUBS).tolist()
    return Hubs(points, grouped(order.heights[order.lower], order.size)[1])


def _fewest_steps(order: PackedOrder, pairs: Array) -> int:
    """That walks for all the pairs have together. No step rises more than the steepest arc."""
    steepest = (order.heights[order.upper] - order.heights[order.lower]).max(initial=1)
    return int(np.diff(order.heights[pairs]).clip(0).sum() // steepest)


def _spare(order: PackedOrder, pairs: Array) -> float:
    """The arcs of the sweep that searching could save, beyond what it takes to start that.

    Each batch of sources is swept from its first point to its last target.
    """
    last = np.zeros(order.size, np.int32)
    np.maximum.at(last, *order.rank[pairs.T])
    sources = np.flatnonzero(last)
    if len(sources) <= SWEEP:
        return 0
    batches = np.arange(0, len(sources), SWEEP)
    visits = (np.maximum.reduceat(last[sources], batches) - sources[batches]).clip(0).sum()
    starting = _SETTING_UP if is_loaded() else _LOADING
    return float((visits / order.size - 1) * (order.size + len(order.lower)) - starting)
