"""Functions that `crosshair check` confirms. `docs/contracts.md` gives the commands.

CrossHair chooses the arguments of each function here, and tries to make its postcondition fail.
The masses are integers that count parts of `unit`: with the unit 10, the mass 3 stands for 3/10.

Each function calls the reference through `BARE`, without its contracts, and checks the conditions
itself. That is needed because CrossHair drops every path on which a called function breaks its own
contract. It would never report such a failure.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from itertools import product

from icontract import ensure

import nawrotzki_reference as paper
from nawrotzki_contracts import (
    FiniteOrder,
    Matrix,
    Measure,
    Pair,
    diagonal_on,
    dominated,
    has_tight_set,
    is_coupling,
    is_distribution,
    no_deficit,
    no_excess,
    nonnegative,
)
from nawrotzki_proofs import orders
from nawrotzki_proofs.claims import CLAIMS
from nawrotzki_proofs.language import cases, forms
from nawrotzki_proofs.methods.evaluation import ClaimVariant, ConcreteRun
from nawrotzki_proofs.symbolic_execution import core
from nawrotzki_proofs.symbolic_execution.contracted import holds
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from nawrotzki_proofs.symbolic_execution.screening import screened

Two = tuple[int, int]
Three = tuple[int, int, int]
Four = tuple[int, int, int, int]  # a matrix on two points, row by row
Nine = tuple[int, int, int, int, int, int, int, int, int]  # a matrix on three points, row by row


class OrderOfThree(IntEnum):
    """The five orders on three points, up to renumbering."""

    UNRELATED = 0
    ONE_PAIR = 1
    FORK = 2
    JOIN = 3
    CHAIN = 4


def _prepared(order: FiniteOrder) -> FiniteOrder:
    """Fill the order's caches now. CrossHair needs each run to take the same steps as the last."""
    _ = order.above, order.upsets
    return order


TWO_POINTS = _prepared(FiniteOrder(2, [(0, 1)]))
ORDERS = {
    OrderOfThree.UNRELATED: _prepared(FiniteOrder(3, [])),
    OrderOfThree.ONE_PAIR: _prepared(FiniteOrder(3, [(0, 1)])),
    OrderOfThree.FORK: _prepared(FiniteOrder(3, [(0, 1), (0, 2)])),
    OrderOfThree.JOIN: _prepared(FiniteOrder(3, [(0, 2), (1, 2)])),
    OrderOfThree.CHAIN: _prepared(FiniteOrder(3, [(0, 1), (1, 2)])),
}

# The copies without contracts are made now, for the same reason.
R_nm, S, alpha, phi, nawrotzki = BARE(
    (paper.R_nm, paper.S, paper.alpha, paper.phi, paper.nawrotzki)
)
for _condition in core.preconditions(paper.phi) + core.postconditions(paper.phi):
    BARE(_condition.condition)


def square_matrix(size: int, entries: Sequence[int]) -> Matrix:
    """Make a matrix from its entries, row by row."""
    places = product(range(size), range(size))
    return Matrix(size, dict(zip(places, entries, strict=True)))


def concrete_pair(order: FiniteOrder, n: int, m: int) -> Pair | None:
    """Return (n, m) as plain integers, or None if they are not points of the order.

    Each pair becomes a path of its own, which is much quicker than indexing with symbolic points.
    """
    for pair in product(order.points, order.points):
        if pair[0] == n and pair[1] == m:
            return pair
    return None


@ensure(lambda result: result == [], "phi breaks none of its postconditions")
def phi_keeps_its_contract(unit: int, nu: Two, Lambda: Four, n: int, m: int) -> list[str | None]:
    """List the `@ensure` conditions of `phi` that one step on the order 0 ≺ 1 breaks.

    The conditions are read from the decorators of `phi`. They include the five invariants.
    """
    order, target, before = TWO_POINTS, Measure(nu), square_matrix(2, Lambda)
    pair = concrete_pair(order, n, m)
    if pair is None:
        return []
    n, m = pair
    known = {"order": order, "nu": target, "Lambda": before, "n": n, "m": m, "unit": unit}
    if not all(holds(BARE, condition, known) for condition in core.preconditions(paper.phi)):
        return []
    known["result"] = phi(order, target, before, n, m, unit)
    return [
        condition.description
        for condition in core.postconditions(paper.phi)
        if not holds(BARE, condition, known)
    ]


def meets_1_and_2(order: FiniteOrder, mu: Measure, nu: Measure, unit: int) -> bool:
    """Tell whether μ and ν are distributions, and ν dominates μ."""
    return (
        unit > 0
        and is_distribution(mu, unit)
        and is_distribution(nu, unit)
        and dominated(order, mu, nu)
    )


@ensure(lambda result: result, "Theorem 2")
def theorem_2(shape: OrderOfThree, unit: int, mu: Three, nu: Three) -> bool:
    """Under (1) and (2), the algorithm reaches a coupling of μ and ν."""
    order, source, target = ORDERS[shape], Measure(mu), Measure(nu)
    if not meets_1_and_2(order, source, target, unit):
        return True
    coupling = nawrotzki(order, source, target, paper.strict_pairs(order), unit)
    return is_coupling(order, source, target, coupling, unit)


def no_pair_can_move(order: FiniteOrder, mu: Measure, nu: Measure) -> bool:
    """Tell whether one of (7), (8) and (9) holds at each pair n ≺ m."""
    return all(
        no_excess(mu, nu, n) or no_deficit(mu, nu, m) or has_tight_set(mu, nu, R_nm(order, n, m))
        for n, m in paper.strict_pairs(order)
    )


@ensure(lambda result: result, "Proposition 5")
def proposition_5(shape: OrderOfThree, unit: int, mu: Three, nu: Three) -> bool:
    """Under (1) and (2), if no pair can move any mass, then μ = ν."""
    order, source, target = ORDERS[shape], Measure(mu), Measure(nu)
    if not (meets_1_and_2(order, source, target, unit) and no_pair_can_move(order, source, target)):
        return True
    return mu == nu


def meets_10_to_12(order: FiniteOrder, nu: Measure, Lambda: Matrix, unit: int) -> bool:
    """Tell whether Λ is a distribution with the diagonal property, and ν dominates its columns."""
    return (
        unit > 0
        and is_distribution(Lambda, unit)
        and dominated(order, Lambda.column_sums, nu)
        and diagonal_on(Lambda, paper.pi_1(S(order, nu, Lambda)))
    )


@ensure(lambda result: result, "Proposition 10, with ν ≥ 0")
def proposition_10(
    shape: OrderOfThree, unit: int, nu: Three, Lambda: Nine, n: int = 0, m: int = 1
) -> bool:
    """A step that moves mass keeps (10) to (12), and S loses its pair and gains none."""
    order, target, before = ORDERS[shape], Measure(nu), square_matrix(3, Lambda)
    pair = concrete_pair(order, n, m)
    if pair is None or alpha(order, target, before, *pair) == 0:
        return True
    if not (nonnegative(target) and meets_10_to_12(order, target, before, unit)):
        return True
    after = phi(order, target, before, *pair, unit)
    s_shrinks = S(order, target, after) <= S(order, target, before) - {pair}
    return meets_10_to_12(order, target, after, unit) and s_shrinks


def harness(id: str, twin: bool = False) -> Callable[[int, int, Sequence[int]], bool]:
    """Make a function with which CrossHair can search any built-in claim, on three points.

    The function tells whether the claim holds on one input, or with `twin` whether its false twins
    do. It takes a position in the list of the claim's orders and points, then the unit, and then
    the masses in the order of the claim's parameters.
    """
    claim = CLAIMS[id]
    if claim.body is None:
        raise ValueError(f"The claim {id} has no body to search.")
    body = BARE(claim.body)
    screened(claim)  # This fills a cache, which must not happen during one of CrossHair's runs.
    shapes = [
        shape
        for order in orders.up_to_isomorphism(3)
        for form in forms.usual(claim.parameters, order)
        for shape in cases.shapes(claim.parameters, form)
    ]
    for shape in shapes:
        _prepared(shape.order)

    def claim_holds(number: int, unit: int, masses: Sequence[int]) -> bool:
        run = ConcreteRun(ClaimVariant(claim, twin=twin))
        supply = iter([unit, *masses])
        for position, shape in enumerate(shapes):
            if number == position and unit > 0:
                run.execute(body, cases.filled(claim.parameters, shape, lambda _: next(supply)))
        return run.broken is None

    return claim_holds
