from nawrotzki_contracts import FiniteOrder, Mass, Measure, dominated, is_distribution
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_reference import strict_pairs


def expectation(order: FiniteOrder, f: Measure, mu: Measure) -> Mass:
    return sum(f[n] * mu[n] for n in order.points)


# A `Measure` is one number of any sign for each point, so it serves as a function too.
@claim("expectations-are-ordered", numbered=False, crosshair=(0, 0), z3=(3, 4))
def expectations_are_ordered(
    order: FiniteOrder, mu: Measure, nu: Measure, f: Measure, unit: Mass
) -> None:
    """If ν dominates μ, then a monotone function has at least as large a mean under ν."""
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    assume("dominance", dominated(order, mu, nu))
    assume("f is monotone", all(f[n] <= f[m] for n, m in strict_pairs(order)))
    conclude("ordered means", expectation(order, f, mu) <= expectation(order, f, nu))
