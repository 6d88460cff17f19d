from nawrotzki_contracts import FiniteOrder, Mass, Measure, dominated
from nawrotzki_proofs import assume, claim, conclude


def mixture(order: FiniteOrder, p: Mass, first: Measure, second: Measure, unit: Mass) -> Measure:
    return Measure(p * first[n] + (unit - p) * second[n] for n in order.points)


@claim("mixtures-keep-dominance", numbered=False, crosshair=(0, 0), z3=(3, 4))
def mixtures_keep_dominance(
    order: FiniteOrder,
    mu_a: Measure,
    nu_a: Measure,
    mu_b: Measure,
    nu_b: Measure,
    p: Mass,
    unit: Mass,
) -> None:
    """Two dominated pairs, mixed with the same weights, give a dominated pair."""
    assume("p is a probability", 0 <= p <= unit)
    assume("the first pair is dominated", dominated(order, mu_a, nu_a))
    assume("the second pair is dominated", dominated(order, mu_b, nu_b))
    mu, nu = mixture(order, p, mu_a, mu_b, unit), mixture(order, p, nu_a, nu_b, unit)
    conclude("the mixtures are dominated", dominated(order, mu, nu))
