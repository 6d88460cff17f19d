"""Find a maximum flow on a forest in one pass from the leaves, whichever way each arc points.

A leaf has one arc, to its *parent*. If the leaf is below its parent it passes its excess up, and if
it is above its parent it draws its deficit from there. Then it drops out, which may make the parent
a leaf. A balance that the arc points the wrong way for is left over.
"""

import numpy as np

from nawrotzki.model.packed import Array
from nawrotzki.reading.pairs import distinct_integers

_FEW_LEAVES = 40  # Fewer leaves than this are quicker one by one than in NumPy.


def route_forest(lower: Array, upper: Array, balance: Array) -> tuple[Array, list[int]] | None:
    """Return the flow on each arc and the smallest set of largest gap, or None for no forest."""
    forest = _Forest(lower, upper, balance)
    removed = []
    leaves = np.flatnonzero(forest.degree == 1)
    while len(leaves) >= _FEW_LEAVES:
        gone, leaves = forest.remove_together(leaves)
        removed.append(gone)
    removed.append(forest.remove_one_by_one(leaves))
    if forest.degree.any():  # The arcs that are left contain a cycle.
        return None
    children = np.concatenate(removed)
    arcs = forest.arc[children]
    is_below = lower[arcs] == children
    flow = np.zeros(len(lower), balance.dtype)
    flow[arcs] = np.abs(_passed_on(forest.balance[children], is_below))
    return flow, _set_of_largest_gap(children, forest.parents(children), is_below, forest.balance)


class _Forest:
    """What is left of a forest while its leaves are removed."""

    def __init__(self, lower: Array, upper: Array, balance: Array) -> None:
        self._lower, self._upper = lower, upper
        self.balance = balance.copy()  # with everything that a point's children have passed on
        ends = np.append(lower, upper)
        self.degree = np.bincount(ends, minlength=len(balance))
        # This is the sum of the places of a point's arcs. For a leaf, it is the place of its arc.
        self.arc = np.zeros(len(balance), np.int64)
        np.add.at(self.arc, ends, np.tile(np.arange(len(lower)), 2))

    def parents(self, leaves: Array) -> Array:
        """Return the point at the other end of each leaf's arc."""
        arcs = self.arc[leaves]
        return np.asarray(self._lower[arcs] + self._upper[arcs] - leaves)

    def remove_together(self, leaves: Array) -> tuple[Array, Array]:
        """Remove the leaves at once. Return those that went, and the points that became leaves."""
        parents = self.parents(leaves)
        # If the last two points of a tree are each other's parent, the smaller one stays.
        goes = (self.degree[parents] > 1) | (parents < leaves)
        leaves, parents = leaves[goes], parents[goes]
        is_below = self._lower[self.arc[leaves]] == leaves
        np.add.at(self.balance, parents, _passed_on(self.balance[leaves], is_below))
        np.subtract.at(self.arc, parents, self.arc[leaves])
        np.subtract.at(self.degree, parents, 1)
        self.degree[leaves] = 0
        return leaves, distinct_integers(parents[self.degree[parents] == 1])

    def remove_one_by_one(self, leaves: Array) -> Array:
        """Remove each leaf, then its parent if that became a leaf, and so on. Return what went."""
        # Python reads single items from a memory view faster than from an array.
        lower, upper = self._lower.data, self._upper.data
        degree, arc_of = self.degree.data, self.arc.data
        balance = self.balance if self.balance.dtype == object else self.balance.data
        gone = []
        for point in leaves.tolist():
            while degree[point] == 1:
                arc, mass = arc_of[point], balance[point]
                is_below = lower[arc] == point
                parent = upper[arc] if is_below else lower[arc]
                if is_below == (mass > 0):
                    balance[parent] += mass
                arc_of[parent] -= arc
                degree[parent] -= 1
                degree[point] = 0
                gone.append(point)
                point = parent
        return np.array(gone, np.int64)


def _passed_on(balance: Array, is_below: Array) -> Array:
    """Return what each leaf hands to its parent: an excess from below, or a deficit from above."""
    return np.where(is_below == (balance > 0), balance, 0)


def _set_of_largest_gap(
    children: Array, parents: Array, is_below: Array, balance: Array
) -> list[int]:
    """Return the smallest upward closed set of largest gap.

    A point that passed its balance on is in the set if its parent is. Any other point is in the set
    if it is left with an excess.
    """
    has_excess = balance > 0
    points = np.arange(len(balance))
    deciding_point = points.copy()
    passed_on = is_below == has_excess[children]
    deciding_point[children[passed_on]] = parents[passed_on]
    if not has_excess[deciding_point == points].any():
        return []
    while True:  # Each round doubles the distance that a point looks ahead.
        further = deciding_point[deciding_point]
        if (further == deciding_point).all():
            return list(np.flatnonzero(has_excess[deciding_point]).tolist())
        deciding_point = further
