"""Hypothesis strategies for your own property tests. The points are 0, 1, 2, ..."""

from nawrotzki.conformance.cases.strategies import distributions, instances, orders

__all__ = ["distributions", "instances", "orders"]
