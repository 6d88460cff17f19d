"""A step as a team would write it, with a choice of faults, and the runs that it makes."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np

FAULTS = ["no-infimum", "above-m", "half", "no-excess", "not-lowered", "transposed"]


def amount(order, nu, matrix, n, m, fault=None):
    points = range(len(order))
    if n == m or not order.leq(n, m):
        return 0
    slack = [nu[l] - sum(matrix[k, l] for k in points) for l in points]
    above = [{b for b in points if order.leq(a, b)} for a in points]
    extra = [] if fault == "above-m" else [l for l in points if n not in above[l]]
    unions = (
        above[m].union(*(above[l] for l in some))
        for k in range(len(extra) + 1)
        for some in combinations(extra, k)
    )
    terms = {
        "no-excess": -slack[n],
        "": slack[m],
        "no-infimum": min(sum(slack[l] for l in R) for R in unions),
    }
    alpha = max(0, min(x for name, x in terms.items() if name != fault))
    return alpha * Fraction(1, 2) if fault == "half" else alpha


def in_place(order, nu, matrix, n, m, fault=None):
    alpha = amount(order, nu, matrix, n, m, fault)
    matrix[n, n] -= 0 if fault == "not-lowered" else alpha
    matrix[(m, n) if fault == "transposed" else (n, m)] += alpha


def step(order, nu, matrix, n, m, fault=None):
    in_place(order, nu, after := matrix.copy(), n, m, fault)
    return after


def in_floats(order, nu, matrix, n, m):
    array = np.array([[float(matrix[a, b]) for b in order.points] for a in order.points])
    return step(order, list(map(float, nu)), array, n, m)


def start(mu):
    return {(n, m): mu[n] if n == m else 0 for n, m in product(range(len(mu)), repeat=2)}


def log(order, mu, nu, pairs, fault=None):
    matrix, steps = start(mu), []
    for n, m in pairs:
        alpha = amount(order, nu, matrix, n, m, fault)
        steps.append((m, n, alpha) if fault == "transposed" else (n, m, alpha))
        in_place(order, nu, matrix, n, m, fault)
    return steps
