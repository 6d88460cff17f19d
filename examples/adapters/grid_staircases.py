"""A verdict in the plane, from the staircase of largest gap. Test it with `--shape grid`."""

from fractions import Fraction
from itertools import accumulate

from protocol import Instance, counts, serve_verdicts


def dominated(instance: Instance, mu: list[Fraction], nu: list[Fraction]) -> bool | str:
    """An upward closed set is a staircase: in each column, the cells from some height on."""
    if len(instance["coordinates"][0]) != 2:
        return "more than two coordinates"
    rows = 1 + max(y for _, y in instance["coordinates"])
    # best[h] is the largest gap, on the cells so far, of a staircase that is now at height h.
    best = [0] * (rows + 1)
    for (_, y), mu_count, nu_count in sorted(
        zip(instance["coordinates"], *counts(mu, nu), strict=True)
    ):
        for height in range(y + 1):  # These staircases hold the cell.
            best[height] += mu_count - nu_count
        # A staircase may step down before the next cell.
        best = list(accumulate(reversed(best), max))[::-1]
    return max(best) <= 0


serve_verdicts("grid-staircases", dominated)
