"""Implementations with one deliberate fault each, for `conform` to catch."""

from fractions import Fraction as F
from itertools import pairwise
from math import lcm

import nawrotzki as nz
from nawrotzki_contracts import FiniteOrder


def above(order):
    return FiniteOrder(len(order), order.pairs).above


def gaps_above_single_points(order, mu, nu):
    unit = lcm(*(x.denominator for x in mu + nu))
    excess = [int((a - b) * unit) for a, b in zip(mu, nu, strict=True)]
    return [(R, sum(map(excess.__getitem__, R))) for R in above(order)]


def on(pairs, order):
    return nz.Order.from_pairs(pairs, order.points)


def greedy(order, mu, nu):
    """Fill deficits with no look ahead."""
    left, upper = [a - b for a, b in zip(mu, nu, strict=True)], above(order)
    short = {m for m in order.points if left[m] < 0}
    plan = {(n, n): min(mu[n], nu[n]) for n in order.points}
    for n in order.points:
        if left[n] <= 0:
            continue
        for m in sorted(upper[n] & short):
            if left[n] and left[m] and (moved := min(left[n], -left[m])) > 0:
                plan[n, m], left[n], left[m] = moved, left[n] - moved, left[m] + moved
    return plan


def right(order, mu, nu):
    return nz.decide(order, mu, nu)


def greedy_without_the_infimum(order, mu, nu):
    verdict = nz.decide(order, mu, nu)
    return greedy(order, mu, nu) if verdict else verdict


def principal_sets_only(order, mu, nu):
    for R, gap in gaps_above_single_points(order, mu, nu):
        if gap > 0:
            return R
    return nz.decide(order, mu, nu).coupling or greedy(order, mu, nu)


def no_transitive_closure(order, mu, nu):
    coupling = nz.couple(order, mu, nu)
    return {(n, m): x for (n, m), x in coupling.items() if n == m or (n, m) in order.pairs}


def closure_of_one_round(order, mu, nu):
    uppers = FiniteOrder(len(order), order.pairs).successors
    coupling = nz.couple(order, mu, nu)
    near = [{n, *uppers[n], *(x for m in uppers[n] for x in uppers[m])} for n in order.points]
    return {(n, m): x for (n, m), x in coupling.items() if m in near[n]}


def numbering_as_linear_extension(order, mu, nu):
    return nz.couple(on([(n, m) for n, m in order.pairs if n < m], order), mu, nu)


def total_order_assumed(order, mu, nu):
    ascending = FiniteOrder(len(order), order.pairs).ascending
    return nz.couple(on(pairwise(ascending), order), mu, nu)


def reversed_order(order, mu, nu):
    return nz.couple(on([(m, n) for n, m in order.pairs], order), mu, nu)


def transposed(order, mu, nu):
    return {(m, n): x for (n, m), x in nz.couple(order, mu, nu).items()}


def diagonal_left_out(order, mu, nu):
    return {(n, m): x for (n, m), x in nz.couple(order, mu, nu).items() if n != m}


def last_point_left_out(order, mu, nu):
    return nz.couple(on([p for p in order.pairs if len(order) - 1 not in p], order), mu, nu)


def tight_set_refused(order, mu, nu):
    tight = [
        R for R, gap in gaps_above_single_points(order, mu, nu) if len(R) < len(order) and not gap
    ]
    return tight[0] if tight else nz.couple(order, mu, nu)


def false_witness(order, mu, nu):
    verdict = nz.decide(order, mu, nu)
    return verdict.coupling or {n for n in order.points if mu[n] > nu[n]}


def wrong_gap(order, mu, nu):
    verdict = nz.decide(order, mu, nu)
    if verdict:
        return verdict
    gap = sum(max(0, a - b) for a, b in zip(mu, nu, strict=True))
    return {"dominated": False, "upset": list(verdict.upset), "gap": gap}


def never_refuses(order, mu, nu):
    return nz.decide(order, mu, nu).coupling or {(n, n): mu[n] for n in order.points}


def divides_by_a_zero_mass(order, mu, nu):
    return nz.couple(order, [x * x / x for x in mu], nu)


def floats(order, mu, nu):
    return {pair: float(x) for pair, x in nz.couple(order, mu, nu).items()}


def hidden_tolerance(order, mu, nu):
    verdict = nz.decide(order, mu, nu)
    return verdict if verdict or verdict.gap > F(1, 10**20) else greedy(order, mu, nu)


def overflow_at_64_bits(order, mu, nu):
    coupling = nz.couple(order, mu, nu)
    return {p: F(x.numerator % 2**64, x.denominator % 2**64 or 1) for p, x in coupling.items()}


def one_byte_indices(order, mu, nu):
    return nz.couple(on([(n, m) for n, m in order.pairs if max(n, m) < 256], order), mu, nu)


def wrong_only_on_large_inputs(order, mu, nu):
    return (
        greedy_without_the_infimum(order, mu, nu) if len(order) > 100 else nz.couple(order, mu, nu)
    )


LOGICAL = [
    greedy_without_the_infimum,
    principal_sets_only,
    no_transitive_closure,
    closure_of_one_round,
    numbering_as_linear_extension,
    total_order_assumed,
    reversed_order,
    transposed,
    diagonal_left_out,
    last_point_left_out,
    tight_set_refused,
    false_witness,
    wrong_gap,
    never_refuses,
    divides_by_a_zero_mass,
]
NUMERIC = [floats, hidden_tolerance, overflow_at_64_bits]
LARGE = [one_byte_indices, wrong_only_on_large_inputs]
