"""The statements of the paper and of docs/bounds.md, in the order in which a reader meets them."""

from nawrotzki_proofs.claims import consequences, errata, section_2, section_3, steps
from nawrotzki_proofs.language import claims_in

CLAIMS = {
    claim.id: claim
    for module in (section_2, steps, section_3, consequences, errata)
    for claim in claims_in(vars(module))
}
