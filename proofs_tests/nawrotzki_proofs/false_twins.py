"""False variants of the functions in `harnesses`. `crosshair check` must refute each of them.

They have the same hypotheses as the true ones, or fewer. So their counterexamples also show that
CrossHair does not confirm the true ones merely because it cannot meet the hypotheses.
"""

from icontract import ensure

from nawrotzki_contracts import Measure, has_column_sums, nonnegative
from nawrotzki_proofs.harnesses import (
    ORDERS,
    Nine,
    OrderOfThree,
    Three,
    alpha,
    concrete_pair,
    meets_1_and_2,
    meets_10_to_12,
    nawrotzki,
    no_pair_can_move,
    phi,
    square_matrix,
)
from nawrotzki_reference import strict_pairs


@ensure(lambda result: result, "false: the coupling's column sums are μ")
def theorem_2(shape: OrderOfThree, unit: int, mu: Three, nu: Three) -> bool:
    """Under (1) and (2), the algorithm leaves the column sums as they were."""
    order, source, target = ORDERS[shape], Measure(mu), Measure(nu)
    if not meets_1_and_2(order, source, target, unit):
        return True
    coupling = nawrotzki(order, source, target, strict_pairs(order), unit)
    return has_column_sums(coupling, source)


@ensure(lambda result: result, "false: μ is a point mass")
def proposition_5(shape: OrderOfThree, unit: int, mu: Three, nu: Three) -> bool:
    """Under (1) and (2), if no pair can move any mass, then one point has all of μ."""
    order, source, target = ORDERS[shape], Measure(mu), Measure(nu)
    if not (meets_1_and_2(order, source, target, unit) and no_pair_can_move(order, source, target)):
        return True
    return unit in mu


@ensure(lambda result: result, "false: Proposition 10 as printed, without ν ≥ 0")
def proposition_10(
    shape: OrderOfThree, unit: int, nu: Three, Lambda: Nine, n: int = 0, m: int = 1
) -> bool:
    """A step that moves mass makes no entry negative, even if ν has a negative mass."""
    order, target, before = ORDERS[shape], Measure(nu), square_matrix(3, Lambda)
    pair = concrete_pair(order, n, m)
    if pair is None or alpha(order, target, before, *pair) == 0:
        return True
    if not meets_10_to_12(order, target, before, unit):
        return True
    return nonnegative(phi(order, target, before, *pair, unit))
