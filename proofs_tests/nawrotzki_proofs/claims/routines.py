"""What the audit asks of a user's own step or coupling function.

Each of the two statements has two bodies. In plain Python, `fault` calls the function under its
contracts, and returns what went wrong or "". On Z3's terms, where the unit is 1, `call` returns
the function's bare result, and the body itself says what that must be.
"""

from collections.abc import Callable
from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Point,
    Points,
    distance,
    is_coupling,
    is_distribution,
    is_upward_closed,
)
from nawrotzki_proofs.claims.common import assume_10_and_11, canonical_run
from nawrotzki_proofs.language.claiming import Body, assume, conclude
from nawrotzki_proofs.language.values import Value, map_masses
from nawrotzki_reference import phi

STEP = "From each matrix with (10) and (11), and each distribution ν, the function's step is Φ."
COUPLING = "For any two distributions, the function gives a coupling, or a witness against (2)."

_RIGHT = "the result is right"


def step(fault: Callable[..., str]) -> Body:
    """Make the body that tests a step function in plain Python."""

    def body(
        order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
    ) -> None:
        _assume_a_state_of_a_run(order, nu, Lambda, unit)
        _conclude_no_fault(fault(order, _divided(nu, unit), _divided(Lambda, unit), n, m))

    return body


def step_on_terms(call: Callable[..., Matrix]) -> Body:
    """Make the body by which Z3 compares a step function with Φ."""

    def body(
        order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
    ) -> None:
        _assume_a_state_of_a_run(order, nu, Lambda, unit)
        theirs = call(order, nu, Lambda, n, m)
        ours = phi(order, nu, Lambda, n, m)
        conclude(
            _RIGHT, all(theirs[a, b] == ours[a, b] for a in order.points for b in order.points)
        )

    return body


def coupling(fault: Callable[..., str]) -> Body:
    """Make the body that tests a coupling function in plain Python."""

    def body(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
        _assume_distributions(mu, nu, unit)
        _conclude_no_fault(fault(order, _divided(mu, unit), _divided(nu, unit)))

    return body


def coupling_on_terms(call: Callable[..., Matrix | Points], canonical: bool) -> Body:
    """Make the body by which Z3 checks the coupling or the witness that a function returns."""

    def body(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
        _assume_distributions(mu, nu, unit)
        answer = call(order, mu, nu)
        if isinstance(answer, Matrix):
            conditions = [is_coupling(order, mu, nu, answer, unit)]
            if canonical:
                conditions.append(distance(answer, canonical_run(order, mu, nu)[-1]) == 0)
            conclude(_RIGHT, all(conditions))
        else:
            conclude(_RIGHT, is_upward_closed(order, answer) and mu.of(answer) > nu.of(answer))

    return body


def _assume_distributions(mu: Measure, nu: Measure, unit: Mass) -> None:
    assume("(1)", all([is_distribution(mu, unit), is_distribution(nu, unit)]))


def _assume_a_state_of_a_run(order: FiniteOrder, nu: Measure, Lambda: Matrix, unit: Mass) -> None:
    assume("ν is a distribution", is_distribution(nu, unit))
    assume_10_and_11(order, nu, Lambda, unit)


def _conclude_no_fault(fault: str) -> None:
    """A report shows the name of the conclusion that fails, so the fault serves as that name."""
    if fault:
        conclude(fault, False)
    else:
        conclude(_RIGHT, True)


def _divided(masses: Measure | Matrix, unit: Mass) -> Value:
    return map_masses(lambda mass: Fraction(mass) / unit, masses)
