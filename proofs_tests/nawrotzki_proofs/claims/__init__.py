"""The built-in claims: the statements of the paper, of docs/bounds.md and of the core.

`CLAIMS` has them by id, in the order in which a reader of the paper meets them. To add a claim,
write it in the module for its subject, and name its id in docs/audit.md or docs/errata.md.
"""

from nawrotzki_proofs.claims import (
    certificates,
    consequences,
    contracts,
    definitions,
    errata,
    section_2,
    section_3,
    steps,
)
from nawrotzki_proofs.language.claiming import claims_in

_MODULES = section_2, steps, section_3, consequences, contracts, definitions, certificates, errata
CLAIMS = {claim.id: claim for module in _MODULES for claim in claims_in(vars(module))}
