"""A maximum flow on a forest, in one pass from the leaves, whichever way each pair points.

A leaf passes its excess up to its neighbour, or draws its deficit from below, and drops out. What
it cannot pass on is left over.
"""

from typing import Any

import numpy as np

from nawrotzki.model.packed import Array, distinct

_FEW = 40  # Fewer leaves than this are quicker one by one than in NumPy.


def route_forest(tails: Array, heads: Array, balance: Array) -> tuple[Array, list[int]] | None:
    """The flow on each pair, and the smallest set of largest gap. None if there is a cycle."""
    size, ends = len(balance), np.append(tails, heads)
    degree = np.bincount(ends, minlength=size)
    # The sum of the places of a point's pairs. For a leaf, that is the place of its one pair.
    link = np.zeros(size, np.int64)
    np.add.at(link, ends, np.tile(np.arange(len(tails)), 2))
    left, rounds, leaves = balance.copy(), [], np.flatnonzero(degree == 1)
    while len(leaves) >= _FEW:
        parents = tails[link[leaves]] + heads[link[leaves]] - leaves
        going = (degree[parents] > 1) | (parents < leaves)  # Of two last points, one stays.
        leaves, parents = leaves[going], parents[going]
        np.add.at(left, parents, _passed(left[leaves], tails[link[leaves]] == leaves))
        np.subtract.at(link, parents, link[leaves])
        np.subtract.at(degree, parents, 1)
        degree[leaves] = 0
        rounds.append(leaves)
        leaves = distinct(parents[degree[parents] == 1])
    last = np.array(_one_by_one(leaves.tolist(), tails, heads, degree, link, left), np.int64)
    if degree.any():
        return None
    gone = np.concatenate([*rounds, last])
    below, flow = tails[link[gone]] == gone, np.zeros(len(tails), balance.dtype)
    flow[link[gone]] = np.abs(_passed(left[gone], below))
    return flow, _reached(gone, tails[link[gone]] + heads[link[gone]] - gone, below, left > 0)


def _passed(left: Array, below: Array) -> Array:
    return np.where(below == (left > 0), left, 0)


def _one_by_one(leaves: list[int], *arrays: Array) -> list[int]:
    """Follow each leaf inwards for as long as it leaves a new one. Gives the points that went."""
    tails, heads, degree, link, left = (_quick(x) for x in arrays)
    gone = []
    for n in leaves:
        while degree[n] == 1:
            arc, mass = link[n], left[n]
            below = (lower := tails[arc]) == n
            parent = heads[arc] if below else lower
            if below == (mass > 0):
                left[parent] += mass
            link[parent] -= arc
            degree[parent] -= 1
            degree[n] = 0
            gone.append(n)
            n = parent
    return gone


def _quick(array: Array) -> Any:
    return array if array.dtype == object else array.data


def _reached(gone: Array, parents: Array, below: Array, inside: Array) -> list[int]:
    """A point that passed its balance on goes with its parent. Any other is in if it gives."""
    follows = np.arange(len(inside))
    passing = below == inside[gone]
    follows[gone[passing]] = parents[passing]
    if not inside[follows == np.arange(len(inside))].any():
        return []
    while ((further := follows[follows]) != follows).any():
        follows = further
    return list(np.flatnonzero(inside[follows]).tolist())
