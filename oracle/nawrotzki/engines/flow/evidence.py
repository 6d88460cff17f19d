"""Choose the evidence that may show pairs of a large order to be related.

A *walk* leads from a pair's lower point to its upper point, arc by arc. A *hub* is a point that
lies between the two points of many pairs. The checker's *sweep* needs no evidence, but it may pass
over the whole order many times. So evidence is sought only if that is likely to save time.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from nawrotzki.engines.flow.compiled import is_loaded
from nawrotzki.engines.flow.walks import Walker, Walks
from nawrotzki.model.packed import Array, PackedOrder, grouped
from nawrotzki_contracts.order import SWEEP

# Costs are counted in arcs that the sweep follows in the same time. An order's *extent* is its
# number of points and arcs together.
_COST_OF_SETTING_UP = 100_000
_COST_OF_LOADING_NUMBA = 2_000_000

_FIRST_EFFORT = 400  # The first search may follow so many arcs for each pair.
_SECOND_EFFORT = 2000  # The second may follow so many times the extent, for all pairs together.
_STEPS_PER_PAIR = 32  # The first walks may be so long on average.
_STEPS_PER_EXTENT = 8  # Long walks may have so many times the extent in steps, all together.
_FAR_STEPS = 20  # Pairs are far apart if their walks need more steps than this, on average.
_HUBS = 1024
_PAIRS_PER_EXTENT_FOR_HUBS = 1 / 200  # Hubs take a pass over the order, so they need many pairs.


class Hubs(NamedTuple):
    """Points that may lie between the points of a pair, and all the arcs, the lowest first."""

    points: list[int]
    arcs: Array


def proposals(order: PackedOrder, remaining: Callable[[], Array]) -> Iterator[Walks | Hubs]:
    """Yield evidence, the cheapest first. `remaining()` gives the pairs that are not yet shown."""
    if order.coordinates is not None:  # Comparing the coordinates is quicker than any evidence.
        return
    pairs = remaining()
    if _possible_saving(order, pairs) <= 0:
        return
    extent = order.size + len(order.lower)
    room_for_long_walks = _STEPS_PER_EXTENT * extent

    # A pair that is far apart has many hubs between its points, and its walk is slow to confirm.
    are_far_apart = _fewest_steps(order, pairs) > _FAR_STEPS * len(pairs)
    if are_far_apart:
        yield _random_hubs(order)
        pairs = remaining()
        if _possible_saving(order, pairs) <= _fewest_steps(order, pairs):
            return

    walker = Walker(order)
    room = _STEPS_PER_PAIR * len(pairs)
    if are_far_apart:
        room = max(room, room_for_long_walks)
    if walks := walker.along_axes(pairs, room):
        yield walks
        pairs = remaining()
    if len(pairs):
        yield walker.search(pairs, _FIRST_EFFORT, room)
        pairs = remaining()
    if not are_far_apart and len(pairs) > _PAIRS_PER_EXTENT_FOR_HUBS * extent:
        yield _random_hubs(order)
        pairs = remaining()
    if len(pairs):
        effort = _FIRST_EFFORT + _SECOND_EFFORT * extent // len(pairs)
        yield walker.search(pairs, effort, room_for_long_walks)


def _random_hubs(order: PackedOrder) -> Hubs:
    points = np.random.default_rng(0).integers(order.size, size=_HUBS).tolist()
    _, lowest_first = grouped(order.heights[order.lower], order.size)
    return Hubs(points, lowest_first)


def _fewest_steps(order: PackedOrder, pairs: Array) -> int:
    """Return a lower bound on the steps of all the walks. No step outclimbs the steepest arc."""
    steepest = (order.heights[order.upper] - order.heights[order.lower]).max(initial=1)
    levels_to_rise = np.diff(order.heights[pairs]).clip(0).sum()
    return int(levels_to_rise // steepest)


def _possible_saving(order: PackedOrder, pairs: Array) -> float:
    """Estimate what the sweep would cost after its first pass, minus the cost of starting a search.

    The sweep takes the lower points in batches. It visits everything from a batch's first point
    to the highest upper point that the batch asks about.
    """
    lower_ranks, upper_ranks = order.rank[pairs.T]
    highest_target = np.zeros(order.size, np.int32)
    np.maximum.at(highest_target, lower_ranks, upper_ranks)
    sources = np.flatnonzero(highest_target)
    if len(sources) <= SWEEP:
        return 0
    batch_starts = np.arange(0, len(sources), SWEEP)
    batch_ends = np.maximum.reduceat(highest_target[sources], batch_starts)
    passes = (batch_ends - sources[batch_starts]).clip(0).sum() / order.size
    cost_of_starting = _COST_OF_SETTING_UP if is_loaded() else _COST_OF_LOADING_NUMBA
    return float((passes - 1) * (order.size + len(order.lower)) - cost_of_starting)
