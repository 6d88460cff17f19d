# TEMPORARY ALIAS
from nawrotzki.conformance.cases.vectors import vectors_of

__all__ = ["vectors_of"]
