"""The checker accepts only what is right, and the reference's witness is the one it promises."""

from functools import partial

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    check_coupling,
    check_flow,
    check_refusal,
    dominated,
    is_coupling,
    is_upward_closed,
)
from nawrotzki_proofs.claims.common import statement, subsets
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import violating_set

# The checker lists its findings, so that each set of them is a path.
certificate = partial(statement, crosshair=(2, 3), leaves_out="Larger orders, and a tolerance.")


@certificate("checker-flow", leaves_out="Larger orders.")
def flow(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix) -> None:
    """A flow along the generating pairs that the checker accepts shows that ν dominates μ."""
    pairs = order.generators
    assume("the flow is accepted", not check_flow(pairs, mu, nu, [rival[p] for p in pairs]))
    conclude("(2) ν dominates μ", dominated(order, mu, nu))
    conclude("μ and ν have one total", sum(mu) == sum(nu))
    proper = [R for R in order.upsets if 0 < len(R) < order.size]
    twin("(2) is strict", lambda: all(mu.of(R) < nu.of(R) for R in proper))
    twin("μ dominates ν too", lambda: dominated(order, nu, mu))
    twin("μ(R) ≤ ν(R) on any set", lambda: all(mu.of(R) <= nu.of(R) for R in subsets(order)))


@certificate("checker-coupling", crosshair=(1, 2), z3=(1, 2))
def coupling(order: FiniteOrder, mu: Measure, nu: Measure, rival: Matrix, unit: Mass) -> None:
    """The checker accepts a matrix exactly when it has (3) to (6), and then ν dominates μ."""
    accepted = not check_coupling(order, mu, nu, rival, unit)
    conclude("(3) to (6)", is_coupling(order, mu, nu, rival, unit) == accepted)
    conclude("(2) ν dominates μ", not accepted or dominated(order, mu, nu))
    twin("dominance is enough to be accepted", lambda: accepted or not dominated(order, mu, nu))


@certificate("checker-refusal", z3=(2, 3))
def refusal(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The checker accepts a set exactly when it is upward closed and has more μ than ν."""
    assume("μ and ν have one total", sum(mu) == sum(nu))
    accepted = {R: not check_refusal(order, mu, nu, R) for R in subsets(order)}
    closed = {R: is_upward_closed(order, R) for R in accepted}
    right = (all([closed[R], mu.of(R) > nu.of(R)]) == accepted[R] for R in accepted)
    conclude("it accepts the witnesses and no other set", all(right))
    conclude(
        "there is none exactly if (2)", dominated(order, mu, nu) == (not any(accepted.values()))
    )
    proper = [R for R in accepted if closed[R] and 0 < len(R) < order.size]
    twin("a tie is a witness", lambda: all((mu.of(R) >= nu.of(R)) == accepted[R] for R in proper))


@certificate("violating-set", z3=(2, 3), leaves_out="Larger orders.")
def witness(order: FiniteOrder, mu: Measure, nu: Measure) -> None:
    """The witness against (2) is the least of the upward closed sets with the largest gap."""
    # The two have changed places, because most generated cases have ν above μ.
    assume("μ does not dominate ν", not dominated(order, nu, mu))
    found = violating_set(order, nu, mu)
    gaps = {R: nu.of(R) - mu.of(R) for R in order.upsets}
    gap = nu.of(found) - mu.of(found)
    conclude("it is upward closed, with a gap", all([found in gaps, gap > 0]))
    conclude("no gap is larger", all(other <= gap for other in gaps.values()))
    conclude("it is the least such set", all(gaps[R] < gap for R in gaps if not found <= R))
    twin("no other gap is as large", lambda: all(gaps[R] < gap for R in gaps if found != R))
