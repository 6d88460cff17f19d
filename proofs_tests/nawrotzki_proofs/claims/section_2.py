"""Sections 1 and 2: Theorem 1 to Remark 14. The steps inside Proposition 10 are in `steps`."""

from collections.abc import Sequence
from itertools import pairwise

from nawrotzki_contracts import (
    FiniteOrder,
    Mass,
    Matrix,
    Measure,
    Pair,
    Point,
    Points,
    diagonal_on,
    distance,
    dominated,
    has_column_sums,
    has_row_sums,
    has_tight_set,
    is_upward_closed,
    magnitude,
    monotone,
    moves_upwards,
    no_deficit,
    no_excess,
    nonnegative,
    unit_mass,
)
from nawrotzki_proofs.claims.common import (
    INFINITE,
    assume_1_and_2,
    assume_10_and_11,
    assume_12,
    assume_covering,
    paper_claim,
)
from nawrotzki_proofs.language.claiming import Claim, assume, conclude, twin
from nawrotzki_reference import (
    R_nm,
    S,
    alpha,
    diagonal,
    iterate,
    nawrotzki,
    phi,
    pi_1,
    residual,
    strict_pairs,
)
from nawrotzki_reference.step import shifted

theorem_1 = Claim(
    "theorem-1",
    "Strassen's theorem for Borel probability measures on a Hausdorff space with a closed order.",
    None,
    "All of it: the paper quotes it without proof, and its topology and measure theory have no "
    "finite content beyond Theorem 2. As printed it lacks a hypothesis: see docs/errata.md.",
)


@paper_claim("theorem-2", leaves_out=INFINITE, crosshair=(3, 5))
def theorem_2(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass
) -> None:
    """Under (1) and (2), the algorithm along a sequence that covers ≺ reaches (3) to (6)."""
    assume_covering(order, pairs)
    assume_1_and_2(order, mu, nu, unit)
    Lambda = nawrotzki(order, mu, nu, pairs, unit)
    conclude("(3) Λ ≥ 0", nonnegative(Lambda))
    conclude("(3) Λ sums to 1", unit_mass(Lambda, unit))
    conclude("(4) mass moves only upwards", moves_upwards(order, Lambda))
    conclude("(5) the row sums are μ", has_row_sums(Lambda, mu))
    conclude("(6) the column sums are ν", has_column_sums(Lambda, nu))
    twin("the column sums are μ", lambda: has_column_sums(Lambda, mu))
    twin(
        "one step less is enough",
        lambda: has_column_sums(iterate(order, nu, diagonal(mu), pairs[:-1])[-1], nu),
    )


@paper_claim("proposition-5", leaves_out=INFINITE, crosshair=(3, 4), z3=(4, 6))
def proposition_5(order: FiniteOrder, mu: Measure, nu: Measure, unit: Mass) -> None:
    """Under (1) and (2), if one of (7) to (9) holds at each n ≺ m, then μ = ν."""
    assume_1_and_2(order, mu, nu, unit)
    blocked = (
        any([no_excess(mu, nu, n), no_deficit(mu, nu, m), has_tight_set(mu, nu, R_nm(order, n, m))])
        for n, m in strict_pairs(order)
    )
    assume("one of (7) to (9) at each pair", all(blocked))
    conclude("μ = ν", all(mu[n] == nu[n] for n in order.points))
    twin("μ is a point mass", lambda: any(mass == unit for mass in mu))
    twin(
        "a point below another has no mass", lambda: all(mu[n] == 0 for n, _ in strict_pairs(order))
    )


@paper_claim(
    "lemma-6",
    finite_part=True,
    leaves_out="More than two sets, which follows by induction and a limit.",
)
def lemma_6(
    order: FiniteOrder, mu: Measure, nu: Measure, R1: Points, R2: Points, unit: Mass
) -> None:
    """Under (1) and (2), ν − μ is subadditive on upward closed sets, whose union is one too."""
    assume("R1 is upward closed", is_upward_closed(order, R1))
    assume("R2 is upward closed", is_upward_closed(order, R2))
    assume_1_and_2(order, mu, nu, unit)
    first = nu.of(R1) - mu.of(R1)
    second = nu.of(R2) - mu.of(R2)
    union = nu.of(R1 | R2) - mu.of(R1 | R2)
    conclude("the union is upward closed", is_upward_closed(order, R1 | R2))
    conclude("ν − μ is subadditive", union <= first + second)
    twin("ν − μ is additive", lambda: union == first + second)
    twin("the larger of the two is a bound", lambda: union <= max(first, second))


@paper_claim("remark-8", leaves_out=INFINITE)
def remark_8(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """Φ adds at most two places to the support, keeps the rows, and moves α between columns."""
    after = phi(order, nu, Lambda, n, m)
    moved = alpha(order, nu, Lambda, n, m)
    others = [pair for pair in after.entries if pair not in ((n, n), (n, m))]
    conclude("8.1 support", all(any([after[pair] == 0, Lambda[pair] != 0]) for pair in others))
    conclude("8.2 rows", has_row_sums(after, Lambda.row_sums))
    conclude("8.3 columns", has_column_sums(after, shifted(Lambda.column_sums, n, m, moved)))
    twin("the columns stay", lambda: has_column_sums(after, Lambda.column_sums))
    twin("only (n, n) may join the support", lambda: any([after[n, m] == 0, Lambda[n, m] != 0]))
    twin("only (n, m) may join the support", lambda: any([after[n, n] == 0, Lambda[n, n] != 0]))


@paper_claim("remark-8-sequel", leaves_out=INFINITE, repaired="It assumes n ≺ m and (12).")
def remark_8_sequel(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> None:
    """For n ≺ m and under (12), α = 0 exactly when one of (7) to (9) holds."""
    assume("n ≺ m", order.less(n, m))
    assume_12(order, nu, Lambda)
    columns = Lambda.column_sums
    moves_nothing = alpha(order, nu, Lambda, n, m) == 0
    has_7 = no_excess(columns, nu, n)
    has_8 = no_deficit(columns, nu, m)
    has_9 = has_tight_set(columns, nu, R_nm(order, n, m))
    conclude("α = 0 exactly when (7), (8) or (9)", moves_nothing == any([has_7, has_8, has_9]))
    twin("α = 0 exactly when (7)", lambda: moves_nothing == has_7)
    twin("α = 0 exactly when (7) or (8)", lambda: moves_nothing == any([has_7, has_8]))


@paper_claim("proposition-10", repaired="It assumes ν ≥ 0.", crosshair=(3, 4), z3=(4, 6))
def proposition_10(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """With ν ≥ 0 added: a step with α > 0 keeps (10) to (12), and S shrinks by the step's pair."""
    assume("α > 0", alpha(order, nu, Lambda, n, m) > 0)
    assume("ν ≥ 0", nonnegative(nu))
    assume_12(order, nu, Lambda)
    before = assume_10_and_11(order, nu, Lambda, unit)
    after = phi(order, nu, Lambda, n, m)
    active = S(order, nu, after)
    conclude("(10) Φ(Λ) ≥ 0", nonnegative(after))
    conclude("(10) Φ(Λ) sums to 1", unit_mass(after, unit))
    conclude("(11) after the step", diagonal_on(after, pi_1(active)))
    conclude("(12) after the step", dominated(order, after.column_sums, nu))
    conclude("S shrinks and loses (n, m)", active <= before - {(n, m)})
    twin("S loses only (n, m)", lambda: active == before - {(n, m)})
    twin("S is empty after the step", lambda: not active)
    twin("(11) holds for every column", lambda: diagonal_on(after, order.points))


@paper_claim("proposition-10-without-dominance", leaves_out=INFINITE)
def proposition_10_without_dominance(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass
) -> None:
    """Without (12), a step still keeps (10) and (11) and shrinks S. This is why Δ^(k) ≥ 0."""
    assume("α > 0", alpha(order, nu, Lambda, n, m) > 0)
    assume("ν ≥ 0", nonnegative(nu))
    before = assume_10_and_11(order, nu, Lambda, unit)
    after = phi(order, nu, Lambda, n, m)
    active = S(order, nu, after)
    conclude("(10) after the step", all([nonnegative(after), unit_mass(after, unit)]))
    conclude("(11) after the step", diagonal_on(after, pi_1(active)))
    conclude("S shrinks and loses (n, m)", active <= before - {(n, m)})
    twin("(12) after the step", lambda: dominated(order, after.column_sums, nu))
    twin("the entry (n, n) stays positive", lambda: after[n, n] > 0)


def is_monotone(first: Mass, second: Mass, third: Mass) -> bool:
    rises = all([first <= second, second <= third])
    falls = all([first >= second, second >= third])
    return any([rises, falls])


@paper_claim(
    "lemma-11", finite_part=True, leaves_out="The limit itself, which needs the completeness of ℓ¹."
)
def lemma_11(Lambda: Matrix, Lambda2: Matrix, Lambda3: Matrix) -> None:
    """Along a monotone sequence of nonnegative matrices, each entry's changes add up and are
    bounded by its first and last value. So bounded norms make the sequence Cauchy in ℓ¹."""
    places = sorted({*Lambda.entries, *Lambda2.entries, *Lambda3.entries})
    histories = [(Lambda[p], Lambda2[p], Lambda3[p]) for p in places]
    assume("no entry is negative", all(x >= 0 for history in histories for x in history))
    assume("each entry is monotone", all(is_monotone(*history) for history in histories))
    # For each entry: its first value, its last value, and the total length of its changes.
    paths = [(a, c, magnitude(a - b) + magnitude(b - c)) for a, b, c in histories]
    conclude("add up", all(length == magnitude(first - last) for first, last, length in paths))
    conclude("bounded", all(length <= first + last for first, last, length in paths))
    twin("no entry falls", lambda: all(first <= last for first, last, _ in paths))
    twin("the last value alone is a bound", lambda: all(x <= last for _, last, x in paths))


@paper_claim(
    "corollary-12",
    finite_part=True,
    leaves_out="The limit itself, which needs the completeness of ℓ¹.",
)
def corollary_12(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, pairs: Sequence[Pair], unit: Mass
) -> None:
    """Under (10) and (11), the lengths of all steps sum to at most the columns' first error."""
    assume_10_and_11(order, nu, Lambda, unit)
    steps = list(pairwise(iterate(order, nu, Lambda, pairs)))
    length = sum(distance(before, after) for before, after in steps)
    conclude("the entries are monotone", all(monotone(before, after) for before, after in steps))
    conclude("the path has bounded length", length <= residual(nu, Lambda))
    twin("the path is shorter than the bound", lambda: length < residual(nu, Lambda))
    twin("99/100 of the bound is one", lambda: 100 * length <= 99 * residual(nu, Lambda))


@paper_claim(
    "lemma-13",
    finite_part=True,
    leaves_out="The passage to a limit, which picks a Λ2 this near to Λ.",
)
def lemma_13(
    order: FiniteOrder, nu: Measure, Lambda: Matrix, Lambda2: Matrix, n: Point, m: Point
) -> None:
    """A pair of S(Λ) is in S of each matrix within α/2 of Λ."""
    moved = alpha(order, nu, Lambda, n, m)
    assume("α > 0", moved > 0)
    assume("Λ2 is within α/2 of Λ", 2 * distance(Lambda, Lambda2) <= moved)
    nearby = alpha(order, nu, Lambda2, n, m)
    conclude("α > 0 at Λ2", nearby > 0)
    twin("α is no smaller at Λ2", lambda: nearby >= moved)
    twin("α at Λ2 is more than α/2", lambda: 2 * nearby > moved)


@paper_claim("remark-14", leaves_out=INFINITE)
def remark_14(
    order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass
) -> None:
    """An entry off the diagonal changes only when its pair first comes up, however often it
    comes up again."""
    assume_1_and_2(order, mu, nu, unit)
    twice = [*pairs, *pairs]
    matrices = iterate(order, nu, diagonal(mu), twice)
    unchanged = []
    for k, (before, after) in enumerate(pairwise(matrices)):
        for n, m in after.entries:
            comes_up_first_now = (n, m) == twice[k] and (n, m) not in twice[:k]
            if n != m and not comes_up_first_now:
                unchanged.append(before[n, m] == after[n, m])
    conclude("each entry changes at most once", all(unchanged))
    twin("no entry changes", lambda: distance(matrices[0], matrices[-1]) == 0)
    twin(
        "a diagonal entry too changes at most once",
        lambda: all(
            any([x[n, n] == mu[n], x[n, n] == matrices[-1][n, n]])
            for x in matrices
            for n in order.points
        ),
    )
