"""Names that the audit shares with the trace of a run."""

# The three terms of α, in the order in which `nawrotzki_reference.terms` returns them.
TERMS = ("excess", "deficit", "infimum")
