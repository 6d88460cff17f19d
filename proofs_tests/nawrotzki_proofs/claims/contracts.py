"""The reference's own contracts, as one claim.

The claim has no body, because its conditions are the `@require` and `@ensure` decorators of the
reference. `nawrotzki_proofs.contract_search` searches those, and Coq proves them.
"""

from nawrotzki_proofs.language.claiming import Claim

contracts = Claim(
    id="contracts",
    statement="Where its preconditions hold, each function of the reference meets each "
    "postcondition and raises nothing.",
    body=None,
    leaves_out="Arguments that differ in size, and any outside the scope of each function.",
)
