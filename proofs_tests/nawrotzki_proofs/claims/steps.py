"""The steps inside the proof of Proposition 10. Λ′ is Φ(Λ) at the pair (n, m)."""

from functools import partial

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Point,
    has_tight_set,
    no_deficit,
    no_excess,
)
from nawrotzki_proofs.claims.common import INFINITE, paper_claim
from nawrotzki_proofs.language.claiming import assume, conclude, twin
from nawrotzki_reference import R_nm, alpha, phi, slack, terms

step_claim = partial(paper_claim, leaves_out=INFINITE)


def assume_a_move(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point
) -> tuple[Mass, Matrix]:
    """Assume that the step at (n, m) moves some mass. Return α and Λ′."""
    moved = alpha(order, nu, Lambda, n, m)
    assume("α > 0", moved > 0)
    return moved, phi(order, nu, Lambda, n, m)


@step_claim("equation-13")
def equation_13(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """The columns of a set in 𝓡(n, m) gain exactly α."""
    moved, after = assume_a_move(order, nu, Lambda, n, m)
    gains = [after.column_sums.of(R) - Lambda.column_sums.of(R) for R in R_nm(order, n, m)]
    conclude("(13)", all(gain == moved for gain in gains))
    twin("they gain 2α", lambda: all(gain == 2 * moved for gain in gains))
    twin(
        "each set that holds m gains α",
        lambda: all(
            after.column_sums.of(R) - Lambda.column_sums.of(R) == moved
            for R in order.upsets
            if m in R
        ),
    )


@step_claim("proposition-10-other-sets")
def other_sets(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """The columns of an upward closed set outside 𝓡(n, m) gain nothing."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    gains = {R: after.column_sums.of(R) - Lambda.column_sums.of(R) for R in order.upsets}
    family = R_nm(order, n, m)
    conclude("no gain", all(gain <= 0 for R, gain in gains.items() if R not in family))
    twin("no set gains", lambda: all(gain <= 0 for gain in gains.values()))


@step_claim("proposition-10-case-excess")
def case_excess(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """If α is the excess at n, then column n of Λ′ sums to ν_n."""
    moved, after = assume_a_move(order, nu, Lambda, n, m)
    assume("α is the excess", moved == Lambda.column_sums[n] - nu[n])
    conclude("column n is right", after.column_sums[n] == nu[n])
    twin("column m is right", lambda: after.column_sums[m] == nu[m])


@step_claim("proposition-10-case-deficit", repaired="The deficit is read from column m.")
def case_deficit(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """If α is the deficit at m, then column m of Λ′ sums to ν_m."""
    moved, after = assume_a_move(order, nu, Lambda, n, m)
    assume("α is the deficit", moved == nu[m] - Lambda.column_sums[m])
    conclude("column m is right", after.column_sums[m] == nu[m])
    twin("column n is right", lambda: after.column_sums[n] == nu[n])


@step_claim("proposition-10-case-infimum", repaired="α is subtracted once, outside the sum.")
def case_infimum(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """If α is the infimum, then the infimum of Λ′ is 0."""
    moved, after = assume_a_move(order, nu, Lambda, n, m)
    _, _, infimum = terms(order, nu, Lambda, n, m)
    assume("α is the infimum", moved == infimum)
    conclude("(9) holds for Λ′", has_tight_set(after.column_sums, nu, R_nm(order, n, m)))
    twin(
        "column n or column m is right", lambda: any(after.column_sums[l] == nu[l] for l in (n, m))
    )
    twin("column n is right", lambda: after.column_sums[n] == nu[n])


@step_claim("proposition-10-no-new-excess")
def no_new_excess(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """A column that has no excess before the step has none after it: (7) stays true."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    old, new = Lambda.column_sums, after.column_sums
    had_excess_or_has_none = [any([old[l] > nu[l], no_excess(new, nu, l)]) for l in order.points]
    conclude("(7) stays", all(had_excess_or_has_none))
    twin("no column grows", lambda: all(new[l] <= old[l] for l in order.points))
    twin(
        "a column with < keeps <",
        lambda: all(any([old[l] >= nu[l], new[l] < nu[l]]) for l in order.points),
    )


@step_claim("proposition-10-no-new-deficit")
def no_new_deficit(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """A column that has no deficit before the step has none after it: (8) stays true."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    old, new = Lambda.column_sums, after.column_sums
    had_deficit_or_has_none = [any([old[l] < nu[l], no_deficit(new, nu, l)]) for l in order.points]
    conclude("(8) stays", all(had_deficit_or_has_none))
    twin("no column shrinks", lambda: all(new[l] >= old[l] for l in order.points))
    twin(
        "a column with > keeps >",
        lambda: all(any([old[l] <= nu[l], new[l] > nu[l]]) for l in order.points),
    )


@step_claim("proposition-10-no-new-slack")
def no_new_slack(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """No upward closed set gains slack, so no infimum rises from 0."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    slacks = [(slack(nu, Lambda, R), slack(nu, after, R)) for R in order.upsets]
    conclude("no slack grows", all(new <= old for old, new in slacks))
    twin("no slack changes", lambda: all(new == old for old, new in slacks))
    twin("a positive slack stays so", lambda: all(any([old <= 0, new > 0]) for old, new in slacks))
