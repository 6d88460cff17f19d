"""What the audit asks of a user's own step or coupling routine.

Each statement has two bodies. In plain Python, `fault` calls the routine under its contracts and
says what broke, if anything. On Z3's terms, where the unit is 1, `call` gives the bare result.
"""

from collections.abc import Callable
from fractions import Fraction

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Points,
    distance,
    is_coupling,
    is_distribution,
    is_upward_closed,
)
from nawrotzki_proofs.claims.common import assume_10_and_11, run
from nawrotzki_proofs.language.cases import scaled
from nawrotzki_proofs.language.claiming import Body, assume, conclude
from nawrotzki_reference import phi

STEP = "From each matrix with (10) and (11), and each distribution ν, the function's step is Φ."
COUPLING = "For any two distributions, the function gives a coupling, or a witness against (2)."

_RIGHT = "the result is right"


def step(fault: Callable[..., str]) -> Body:
    def body(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: int, m: int, unit: Mass) -> None:
        _assume_a_state(order, nu, Lambda, unit)
        found = fault(order, *_in_fractions(unit, nu, Lambda), n, m)
        conclude(found or _RIGHT, not found)

    return body


def step_on_terms(call: Callable[..., Matrix]) -> Body:
    def body(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: int, m: int, unit: Mass) -> None:
        _assume_a_state(order, nu, Lambda, unit)
        after, right = call(order, nu, Lambda, n, m), phi(order, nu, Lambda, n, m)
        conclude(
            _RIGHT, all(after[a, b] == right[a, b] for a in order.points for b in order.points)
        )

    return body


def coupling(fault: Callable[..., str]) -> Body:
    def body(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
        _assume_1(mu, nu, unit)
        found = fault(order, *_in_fractions(unit, mu, nu))
        conclude(found or _RIGHT, not found)

    return body


def coupling_on_terms(call: Callable[..., Matrix | Points], canonical: bool) -> Body:
    def body(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
        _assume_1(mu, nu, unit)
        answer = call(order, mu, nu)
        if isinstance(answer, Matrix):
            the_papers = not canonical or distance(answer, run(order, mu, nu)[-1]) == 0
            conclude(_RIGHT, all([is_coupling(order, mu, nu, answer, unit), the_papers]))
        else:
            conclude(_RIGHT, is_upward_closed(order, answer) and mu.of(answer) > nu.of(answer))

    return body


def _assume_1(mu: Measure, nu: Measure, unit: Mass) -> None:
    assume("(1)", all([is_distribution(mu, unit), is_distribution(nu, unit)]))


def _assume_a_state(order: FiniteOrder, nu: Measure, Lambda: Matrix, unit: Mass) -> None:
    assume("ν is a distribution", is_distribution(nu, unit))
    assume_10_and_11(order, nu, Lambda, unit)


def _in_fractions(unit: Mass, first: Measure, second: Measure | Matrix) -> list[object]:
    return list(scaled({"first": first, "second": second}, 1 / Fraction(unit)).values())
