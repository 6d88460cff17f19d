"""SciPy's one-sided `ks_2samp`, which takes samples. Test it with `--shape chain --max-bits 12`."""

from fractions import Fraction

import numpy as np
from scipy.stats import ks_2samp

from protocol import Instance, counts, serve_verdicts


def dominated(instance: Instance, mu: list[Fraction], nu: list[Fraction]) -> bool | str:
    sides = counts(mu, nu)
    if sum(sides[0]) >= 2**20:
        return "over a million observations"
    first, second = (np.repeat(instance["points"], side) for side in sides)
    return bool(ks_2samp(first, second, alternative="less", method="asymp").statistic <= 0)


serve_verdicts("ks-2samp", dominated)
