"""A verdict in the plane, from the staircase of largest gap. Test it with `--shape grid`."""

from fractions import Fraction
from itertools import accumulate

from protocol import Instance, counts, serve_verdicts


def dominated(instance: Instance, mu: list[Fraction], nu: list[Fraction]) -> bool | str:
    if len(instance["coordinates"][0]) != 2:
        return "more than two coordinates"
    best = [0] * (2 + max(y for _, y in instance["coordinates"]))  # by the staircase's last height
    for (_, y), a, b in sorted(zip(instance["coordinates"], *counts(mu, nu), strict=True)):
        best = [*accumulate([x + (a - b) * (y >= h) for h, x in enumerate(best)][::-1], max)][::-1]
    return max(best) <= 0


serve_verdicts("grid-staircases", dominated)
