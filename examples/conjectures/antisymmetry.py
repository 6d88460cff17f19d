from nawrotzki_contracts import FiniteOrder, Mass, Measure, dominated, is_distribution
from nawrotzki_proofs import assume, claim, conclude


@claim("dominance-is-antisymmetric")
def dominance_is_antisymmetric(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Two distributions that dominate each other are equal."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("ν dominates μ", dominated(order, mu, nu))
    assume("μ dominates ν", dominated(order, nu, mu))
    conclude("μ = ν", mu == nu)
