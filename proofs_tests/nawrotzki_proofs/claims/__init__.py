"""The statements of the paper and of docs/bounds.md, in the order in which a reader meets them."""

from collections.abc import Mapping

from nawrotzki_proofs.claims import consequences, errata, section_2, section_3, steps
from nawrotzki_proofs.language import Claim


def claims_in(names: Mapping[str, object]) -> list[Claim]:
    return [value for value in names.values() if isinstance(value, Claim)]


CLAIMS = {
    claim.id: claim
    for module in (section_2, steps, section_3, consequences, errata)
    for claim in claims_in(vars(module))
}
