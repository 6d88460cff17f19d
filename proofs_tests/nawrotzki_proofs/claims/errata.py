"""False statements, each as it is printed or as a reader might take it. See docs/errata.md."""

from functools import partial

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Point,
    distance,
    dominated,
    has_tight_set,
    is_distribution,
    magnitude,
    no_deficit,
    no_excess,
    nonnegative,
)
from nawrotzki_proofs.claims.common import (
    assume_1_and_2,
    assume_10_and_11,
    assume_12,
    canonical_run,
    in_naturals,
    paper_claim,
)
from nawrotzki_proofs.claims.steps import assume_a_move
from nawrotzki_proofs.language.claiming import assume, conclude
from nawrotzki_reference import R_nm, alpha, approximant, cut, restriction, slack, terms

erratum = partial(paper_claim, false=True, crosshair=(2, 3), z3=(3, 3))


def assume_distributions(nu: Measure, Lambda: Matrix, unit: Mass) -> None:
    """Assume that ν and Λ are distributions, so that a counterexample is a fair one."""
    assume("ν is a distribution", is_distribution(nu, unit))
    assume("(10)", is_distribution(Lambda, unit))


@erratum("definition-7-as-printed")
def definition_7(order: FiniteOrder, n: Point, m: Point) -> None:
    """For n ≼ m there is a set in 𝓡(n, m) to take the infimum over."""
    assume("n ≼ m", order.leq(n, m))
    conclude("𝓡(n, m) is not empty", len(R_nm(order, n, m)) > 0)


@erratum("remark-8-sequel-as-printed", crosshair=(2, 4), z3=(4, 4))
def remark_8_sequel(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """α = 0 means that one of (7) to (9) holds, with or without dominance."""
    assume("n ≺ m", order.less(n, m))
    assume_distributions(nu, Lambda, unit)
    assume("α = 0", alpha(order, nu, Lambda, n, m) == 0)
    columns = Lambda.column_sums
    tight = has_tight_set(columns, nu, R_nm(order, n, m))
    conclude("(7), (8) or (9)", any([no_excess(columns, nu, n), no_deficit(columns, nu, m), tight]))


@erratum("proposition-10-as-printed")
def proposition_10(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """A step keeps (10), for any summable ν."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    assume_12(order, nu, Lambda)
    assume_10_and_11(order, nu, Lambda, unit)
    conclude("(10) Φ(Λ) ≥ 0", nonnegative(after))


def assume_a_valid_step(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> tuple[Mass, Matrix]:
    """Assume all of the repaired hypotheses, so that only the slip can fail. Return α and Λ′."""
    moved, after = assume_a_move(order, nu, Lambda, n, m)
    assume("ν is a distribution", is_distribution(nu, unit))
    assume_12(order, nu, Lambda)
    assume_10_and_11(order, nu, Lambda, unit)
    return moved, after


@erratum("proposition-10-sum-as-printed")
def sum_after_13(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """In the display after (13), with ν_n for ν_l, the two sums add up to ν(R)."""
    assume_a_valid_step(order, nu, Lambda, n, m, unit)
    columns = Lambda.column_sums
    totals = {R: columns.of(R) + sum(nu[n] - columns[l] for l in R) for R in R_nm(order, n, m)}
    conclude("the sums add up to ν(R)", all(total == nu.of(R) for R, total in totals.items()))


@erratum("proposition-10-case-deficit-as-printed")
def case_deficit(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """If α is ν_m minus column n, then column m of Λ′ sums to ν_m."""
    moved, after = assume_a_valid_step(order, nu, Lambda, n, m, unit)
    assume("α is ν_m minus column n", moved == nu[m] - Lambda.column_sums[n])
    conclude("column m is right", after.column_sums[m] == nu[m])


@erratum("proposition-10-case-infimum-as-printed")
def case_infimum(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """If α is the infimum, then taking α off once for each point of R leaves an infimum of 0."""
    moved, _ = assume_a_valid_step(order, nu, Lambda, n, m, unit)
    _, _, infimum = terms(order, nu, Lambda, n, m)
    assume("α is the infimum", moved == infimum)
    least = min(slack(nu, Lambda, R) - len(R) * moved for R in R_nm(order, n, m))
    conclude("the infimum is 0", least == 0)


@erratum("corollary-12-partition-as-printed")
def partition(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """The diagonal is the part A of Lemma 11, on which the entries do not fall."""
    _, after = assume_a_valid_step(order, nu, Lambda, n, m, unit)
    conclude("the diagonal does not fall", all(after[l, l] >= Lambda[l, l] for l in order.points))


@erratum("corollary-12-proof-as-printed")
def lemma_11_applies(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """Under (10) and (11) alone the iterates are nonnegative, as Lemma 11 requires."""
    _, after = assume_a_move(order, nu, Lambda, n, m)
    assume_10_and_11(order, nu, Lambda, unit)
    conclude("Λ^(1) ≥ 0", nonnegative(after))


@erratum("lemma-13-as-printed")
def lemma_13(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """Weak inequalities at n and m, with a positive infimum, put (n, m) in S."""
    assume("n ≺ m", order.less(n, m))
    assume_distributions(nu, Lambda, unit)
    excess, deficit, infimum = terms(order, nu, Lambda, n, m)
    assume("the three inequalities", all([excess >= 0, deficit >= 0, infimum > 0]))
    conclude("α > 0", alpha(order, nu, Lambda, n, m) > 0)


@erratum("theorem-15-norm-as-printed", numbered=True)
def norm(order: FiniteOrder, mu: Measure, nu: Measure, N: Point, unit: Mass) -> None:
    """‖ν − ν‖ is twice the mass of ν beyond N."""
    assume_1_and_2(order, mu, nu, unit)
    conclude("the two are equal", distance(nu, nu) == 2 * sum(nu[N + 1 :]))


@erratum("theorem-15-cuts-dominated", numbered=True)
def cuts_dominated(order: FiniteOrder, mu: Measure, nu: Measure, N: Point, unit: Mass) -> None:
    """ν_N dominates μ_N. The paper does not say so, but Section 2 would need it."""
    assume_1_and_2(order, mu, nu, unit)
    mu_N, nu_N = cut(mu.__getitem__, N, unit), cut(nu.__getitem__, N, unit)
    conclude("(2) for the cut", dominated(restriction(order.leq, range(N + 1)), mu_N, nu_N))


@erratum("theorem-15-on-the-diagonal", numbered=True)
def on_the_diagonal(order: FiniteOrder, mu: Measure, nu: Measure, k: int, unit: Mass) -> None:
    """The k₀ of Theorem 15.3 serves the entry (0, 0) too, with ε = 1/k. The paper does not say
    so."""
    assume_1_and_2(order, mu, nu, unit)
    Delta = approximant(in_naturals(order, mu, nu, unit), k, order.size)
    limit = canonical_run(order, mu, nu)[-1]
    conclude("within ε", k * magnitude(Delta[0, 0] - limit[0, 0]) <= unit)
