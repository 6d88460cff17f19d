from fractions import Fraction

from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, is_coupling
from nawrotzki_proofs import assume, claim, conclude


def glued(order: FiniteOrder, first: Matrix, nu: Measure, second: Matrix) -> Matrix:
    """Follow `first` to a point m, and go on from there as `second` does."""
    middle = [m for m in order.points if nu[m] != 0]
    one = Fraction(1)  # It tells mypy that the quotient is no float.
    entries = {
        (n, l): sum(one * first[n, m] * second[m, l] / nu[m] for m in middle)
        for n in order.points
        for l in order.points
    }
    return Matrix(order.size, entries)


@claim("couplings-glue", numbered=False, crosshair=(0, 0), z3=(2, 3))
def couplings_glue(
    order: FiniteOrder,
    mu: Measure,
    nu: Measure,
    rho: Measure,
    first: Matrix,
    second: Matrix,
    unit: Mass,
) -> None:
    """A coupling of μ and ν and a coupling of ν and ρ glue to a coupling of μ and ρ."""
    assume("the first couples μ and ν", is_coupling(order, mu, nu, first, unit))
    assume("the second couples ν and ρ", is_coupling(order, nu, rho, second, unit))
    both = glued(order, first, nu, second)
    conclude("together they couple μ and ρ", is_coupling(order, mu, rho, both, unit))
