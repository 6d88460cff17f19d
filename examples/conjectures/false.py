from nawrotzki_contracts import FiniteOrder, Mass, Measure, dominated, is_distribution
from nawrotzki_proofs import assume, claim, conclude


@claim("principal-sets-suffice")
def principal_sets_suffice(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Dominance needs testing only on the sets above a single point."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("the sets above one point", all(mu.of(R) <= nu.of(R) for R in order.above))
    conclude("dominance", dominated(order, mu, nu))
