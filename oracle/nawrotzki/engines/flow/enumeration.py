"""Walk the paper's enumeration, skipping the pairs at which α is certainly 0.

The pairs whose larger number is k come together. Only those matter that join an excess to a
deficit above it, in the same part of the residual graph.
"""

import numpy as np
from numpy.typing import NDArray

from nawrotzki.engines.flow.residual import Residual
from nawrotzki.support.progress import watched
from nawrotzki_contracts import FiniteOrder

_BATCH = 2048  # values of k whose comparisons are held at once: constant, so memory is linear


def run_enumeration(order: FiniteOrder, residual: Residual) -> None:
    balance, signed_part = residual.balance, residual.signed_part
    for k in watched(order.points, "coupling points"):
        word, bit = divmod(k % _BATCH, 64)
        if word == bit == 0:
            comparable = _comparable(order, residual, range(k, min(k + _BATCH, order.size)))
        if not balance[k]:
            continue
        gives = balance[k] > 0
        partners = np.flatnonzero(signed_part[:k] == -signed_part[k])
        partners = partners[comparable[word][partners] & np.uint64(1 << bit) != 0]
        # Row k is walked upwards when k is even, and column k when k is odd.
        if gives == bool(k % 2):
            partners = partners[::-1]
        while partners.size and balance[k]:
            parts, other, partners = residual.parts, int(partners[0]), partners[1:]
            residual.step(*((k, other) if gives else (other, k)))
            if residual.parts != parts:
                partners = partners[signed_part[partners] == -signed_part[k]]


def _comparable(order: FiniteOrder, residual: Residual, batch: range) -> NDArray[np.uint64]:
    """Bit j of word w at a point: is batch[64w + j] above this excess, or below this deficit?"""
    above = [0] * order.size
    for bit, k in enumerate(batch):
        above[k] = 1 << bit
    below = list(above)
    for n in order.ascending:
        if bits := below[n]:
            for m in order.successors[n]:
                below[m] |= bits
    for n in reversed(order.ascending):
        for m in order.successors[n]:
            if bits := above[m]:
                above[n] |= bits
    width = -(-len(batch) // 64)
    rows = b"".join(
        (above[n] if residual.balance[n] > 0 else below[n]).to_bytes(8 * width, "little")
        for n in range(batch.stop)
    )
    return np.frombuffer(rows, "<u8").reshape(batch.stop, width).T.copy()
