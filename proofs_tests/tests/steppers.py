"""A step as a team would write it, with a choice of faults, and the runs that it makes."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np

FAULTS = ["no-infimum", "above-m", "half", "no-excess", "not-lowered", "transposed"]


def amount(order, nu, matrix, n, m, fault=None):
    """Return α. With the fault "above-m", the infimum looks only at the set above m."""
    points = range(len(order))
    if n == m or not order.leq(n, m):
        return 0
    slack = [nu[l] - sum(matrix[k, l] for k in points) for l in points]
    above = [{upper for upper in points if order.leq(lower, upper)} for lower in points]
    may_join = [] if fault == "above-m" else [l for l in points if n not in above[l]]
    sets = (
        above[m].union(*(above[l] for l in joined))
        for count in range(len(may_join) + 1)
        for joined in combinations(may_join, count)
    )
    terms = [slack[m]]
    if fault != "no-excess":
        terms.append(-slack[n])
    if fault != "no-infimum":
        terms.append(min(sum(slack[l] for l in R) for R in sets))
    alpha = max(0, min(terms))
    return alpha * Fraction(1, 2) if fault == "half" else alpha


def in_place(order, nu, matrix, n, m, fault=None):
    alpha = amount(order, nu, matrix, n, m, fault)
    if fault != "not-lowered":
        matrix[n, n] -= alpha
    if fault == "transposed":
        matrix[m, n] += alpha
    else:
        matrix[n, m] += alpha


def step(order, nu, matrix, n, m, fault=None):
    after = matrix.copy()
    in_place(order, nu, after, n, m, fault)
    return after


def in_floats(order, nu, matrix, n, m):
    array = np.array([[float(matrix[a, b]) for b in order.points] for a in order.points])
    return step(order, list(map(float, nu)), array, n, m)


def start(mu):
    """Return a dict with every pair, and with μ on the diagonal."""
    return {(n, m): mu[n] if n == m else 0 for n, m in product(range(len(mu)), repeat=2)}


def log(order, mu, nu, pairs, fault=None):
    """Take a step at each pair, and return each as (from, to, mass)."""
    matrix, steps = start(mu), []
    for n, m in pairs:
        alpha = amount(order, nu, matrix, n, m, fault)
        steps.append((m, n, alpha) if fault == "transposed" else (n, m, alpha))
        in_place(order, nu, matrix, n, m, fault)
    return steps
