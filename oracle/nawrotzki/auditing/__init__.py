"""Run the audit of `nawrotzki_proofs` on several cores, and report it.

`selection` chooses the claims, with `discovery` and `routines` for a user's checked functions.
`running` hands their searches to `workers`. `reports`, `conditions` and `page` show the verdicts.
"""

SEARCHES = ("hypothesis", "crosshair", "z3")
METHODS = (*SEARCHES, "coq")
METHOD_TITLES = {"hypothesis": "Hypothesis", "crosshair": "CrossHair", "z3": "Z3", "coq": "Coq"}
