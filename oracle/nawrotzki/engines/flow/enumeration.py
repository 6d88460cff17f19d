"""Walk the paper's enumeration, and skip the pairs at which α is certainly 0.

The enumeration lists together the pairs whose larger number is k. Of those, a pair matters only if
it joins a giver to a taker above it, and both lie in the same part of the residual graph.
"""

import numpy as np
from numpy.typing import NDArray

from nawrotzki.engines.flow.residual import Residual
from nawrotzki.support.progress import with_progress_bar
from nawrotzki_contracts import FiniteOrder

_BATCH = 2048  # Comparisons are held for so many values of k at once, which keeps memory linear.
_WORD_BITS = 64


def run_enumeration(order: FiniteOrder, residual: Residual) -> None:
    """Take every step of the enumeration that may still move mass."""
    balance, signed_part = residual.balance, residual.signed_part
    for k in with_progress_bar(order.points, "coupling points"):
        if k % _BATCH == 0:
            comparable = _comparable(order, residual, range(k, min(k + _BATCH, order.size)))
        if balance[k] == 0:
            continue
        gives = balance[k] > 0
        word, bit = divmod(k % _BATCH, _WORD_BITS)
        partners = np.flatnonzero(signed_part[:k] == -signed_part[k])
        partners = partners[comparable[word][partners] & np.uint64(1 << bit) != 0]
        # For an even k the enumeration goes along row k upwards, and along column k downwards.
        # For an odd k it is the other way round.
        downwards = gives == (k % 2 == 1)
        if downwards:
            partners = partners[::-1]
        while partners.size and balance[k] != 0:
            partner, partners = int(partners[0]), partners[1:]
            parts_before = residual.parts
            if gives:
                residual.step(k, partner)
            else:
                residual.step(partner, k)
            if residual.parts != parts_before:
                partners = partners[signed_part[partners] == -signed_part[k]]


def _comparable(order: FiniteOrder, residual: Residual, batch: range) -> NDArray[np.uint64]:
    """Compare each point up to the end of the batch with each point of the batch.

    Bit j of result[w][n] speaks of the point batch[64w + j]. If n is a giver, the bit says whether
    that point is above n. Otherwise it says whether that point is below n.
    """
    above = [0] * order.size  # for each point, one bit for each point of the batch above it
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
    words = (len(batch) + _WORD_BITS - 1) // _WORD_BITS
    rows = (above[n] if residual.balance[n] > 0 else below[n] for n in range(batch.stop))
    packed = b"".join(row.to_bytes(8 * words, "little") for row in rows)
    return np.frombuffer(packed, "<u8").reshape(batch.stop, words).T.copy()
