"""Hypothesis strategies for the inputs of a claim.

`problems` draws an order with two distributions on it. `styles` builds a whole case around such a
problem, in one of several styles that keep or break the usual hypotheses on purpose.
"""

from nawrotzki_proofs.generators.problems import (
    counts,
    couplings,
    dominated_counts,
    matrices,
    orders,
    sequences,
)
from nawrotzki_proofs.generators.styles import Style, cases

__all__ = [
    "Style",
    "cases",
    "counts",
    "couplings",
    "dominated_counts",
    "matrices",
    "orders",
    "sequences",
]
