from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    dominated,
    has_row_sums,
    moves_upwards,
    nonnegative,
)
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_reference import nawrotzki, strict_pairs


def transport(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> Matrix:
    """Add a least point that takes the missing mass, couple, and leave that point out again."""
    bottom = order.size
    lifted = FiniteOrder(bottom + 1, strict_pairs(order) + [(bottom, n) for n in order.points])
    full_mu, full_nu = Measure([*mu, unit - sum(mu)]), Measure([*nu, unit - sum(nu)])
    coupling = nawrotzki(lifted, full_mu, full_nu, strict_pairs(lifted), unit)
    return Matrix(order.size, {(n, m): coupling[n, m] for n in order.points for m in order.points})


@claim("jones-splitting-lemma", numbered=False, contracts=False, crosshair=(2, 3), z3=(3, 4))
def jones_splitting_lemma(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """If a sub-probability ν dominates μ, then all of μ can move upwards to below ν."""
    assume("no mass is negative", nonnegative(mu) and nonnegative(nu))
    assume("the totals are at most 1", sum(mu) <= unit and sum(nu) <= unit)
    assume("dominance", dominated(order, mu, nu))
    moved = transport(order, mu, nu, unit)
    conclude("no entry is negative", nonnegative(moved))
    conclude("mass moves only upwards", moves_upwards(order, moved))
    conclude("all of μ moves", has_row_sums(moved, mu))
    conclude("no point gets more than ν", all(moved.column_sums[m] <= nu[m] for m in order.points))
