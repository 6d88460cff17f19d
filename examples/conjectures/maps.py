from nawrotzki_contracts import FiniteOrder, Mass, Measure, dominated, is_distribution
from nawrotzki_proofs import Map, assume, claim, conclude
from nawrotzki_reference import strict_pairs


def image(order: FiniteOrder, mu: Measure, f: Map) -> Measure:
    """Move the mass of each point n to f[n]."""
    return Measure(sum(mu[n] for n in order.points if f[n] == m) for m in order.points)


@claim("monotone-maps-keep-dominance", numbered=False)
def monotone_maps_keep_dominance(
    order: FiniteOrder, mu: Measure, nu: Measure, f: Map, unit: Mass
) -> None:
    """If ν dominates μ, then the same holds for their images under a monotone map."""
    assume("f is monotone", all(order.leq(f[n], f[m]) for n, m in strict_pairs(order)))
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    conclude("dominance of the images", dominated(order, image(order, mu, f), image(order, nu, f)))


@claim("all-maps-keep-dominance", false=True)
def all_maps_keep_dominance(
    order: FiniteOrder, mu: Measure, nu: Measure, f: Map, unit: Mass
) -> None:
    """If ν dominates μ, then the same holds for their images under any map."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    conclude("dominance of the images", dominated(order, image(order, mu, f), image(order, nu, f)))
