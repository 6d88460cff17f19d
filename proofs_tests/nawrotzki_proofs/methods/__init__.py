"""The searches for a counterexample to a claim: by Hypothesis, by CrossHair and by Z3.

`evaluation` runs a claim on one case, and `evidence` holds what a search found. Every search uses
those two modules.
"""
