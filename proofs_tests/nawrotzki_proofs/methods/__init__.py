"""The searches: Hypothesis, CrossHair, and Z3 on terms or from axioms."""
