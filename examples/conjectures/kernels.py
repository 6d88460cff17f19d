from nawrotzki_contracts import FiniteOrder, Mass, Measure, Point, dominated, is_distribution
from nawrotzki_proofs import Kernel, assume, claim, conclude
from nawrotzki_reference import strict_pairs


def row(order: FiniteOrder, K: Kernel, n: Point) -> Measure:
    return Measure(K[n, m] for m in order.points)


def image(order: FiniteOrder, mu: Measure, K: Kernel) -> Measure:
    """Spread the mass of each point n as the row n of K says."""
    return Measure(sum(mu[n] * K[n, m] for n in order.points) for m in order.points)


@claim("monotone-kernels-keep-dominance")
def monotone_kernels_keep_dominance(
    order: FiniteOrder, mu: Measure, nu: Measure, K: Kernel, unit: Mass
) -> None:
    """If ν dominates μ, then the same holds for their images under a monotone kernel."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    assume(
        "K is monotone",
        all(dominated(order, row(order, K, n), row(order, K, m)) for n, m in strict_pairs(order)),
    )
    conclude("dominance of the images", dominated(order, image(order, mu, K), image(order, nu, K)))


@claim("all-kernels-keep-dominance", false=True)
def all_kernels_keep_dominance(
    order: FiniteOrder, mu: Measure, nu: Measure, K: Kernel, unit: Mass
) -> None:
    """If ν dominates μ, then the same holds for their images under any kernel."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    conclude("dominance of the images", dominated(order, image(order, mu, K), image(order, nu, K)))
