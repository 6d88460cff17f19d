# TEMPORARY ALIAS
from nawrotzki.conformance.cases.random_instances import MASSES, ORDERS, built

__all__ = ["MASSES", "ORDERS", "built"]
