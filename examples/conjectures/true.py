from nawrotzki_contracts import FiniteOrder, Mass, Measure, distance, dominated, is_distribution
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_reference import nawrotzki, strict_pairs


@claim("moves-the-least")
def moves_the_least(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """The mass that moves is half the ℓ¹ distance of μ and ν."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    Lambda = nawrotzki(order, mu, nu, strict_pairs(order), unit)
    conclude("half", 2 * sum(Lambda[pair] for pair in strict_pairs(order)) == distance(mu, nu))
