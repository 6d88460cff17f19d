"""The statements of the paper and of docs/bounds.md, in the order in which a reader meets them."""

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
