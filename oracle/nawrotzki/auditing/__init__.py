"""Run the audit of `nawrotzki_proofs` on several cores, and report it."""

SEARCHES = ("hypothesis", "crosshair", "z3")
METHODS = (*SEARCHES, "coq")
