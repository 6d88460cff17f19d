"""POT's `emd`, with cost 1 for each move that is not upwards. It works in 64-bit floats."""

from fractions import Fraction

import numpy as np
import ot

from protocol import Pairs, Reply, closure, serve


def couple(pairs: Pairs, mu: list[Fraction], nu: list[Fraction]) -> Reply:
    size = len(mu)
    above = closure(pairs, size)
    cost = np.ones((size, size))
    for n in range(size):
        cost[n, list(above[n])] = 0
    # At its default of 100,000 iterations, `emd` stops early on a few thousand points.
    sides = np.array(mu, float), np.array(nu, float)
    plan, log = ot.emd(*sides, cost, numItermax=10**9, log=True)
    if log["cost"] < 1e-12:
        moved = np.argwhere(plan * (1 - cost)).tolist()
        return {"dominated": True, "coupling": [[n, m, plan[n, m]] for n, m in moved]}
    # The points of highest dual potential are those whose mass is stuck.
    givers = [n for n in range(size) if mu[n]]
    highest = max(log["u"][givers])
    upset = {m for n in givers if log["u"][n] > highest - 0.5 for m in above[n]}
    return {"dominated": False, "upset": sorted(upset)}


if __name__ == "__main__":
    serve("pot", couple)
