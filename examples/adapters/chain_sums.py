"""A verdict on the line, from cumulative sums. Test it with `--shape chain`."""

from fractions import Fraction
from itertools import accumulate

from protocol import Instance, serve_verdicts


def dominated(instance: Instance, mu: list[Fraction], nu: list[Fraction]) -> bool:
    return all(a >= b for a, b in zip(accumulate(mu), accumulate(nu), strict=True))


serve_verdicts("chain-sums", dominated)
