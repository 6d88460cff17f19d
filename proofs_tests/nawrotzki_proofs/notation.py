"""Names that the audit and the trace of a run share."""

TERMS = ("excess", "deficit", "infimum")  # of α, in the order in which `terms` gives them
