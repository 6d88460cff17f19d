"""Never run: `make lint` has mypy check that a test of a verdict narrows it."""

from fractions import Fraction
from typing import assert_type

import nawrotzki as nz


def narrows(order: nz.Order) -> nz.Verdict:
    verdict = nz.decide(order, [1, 0], [0, 1])
    if verdict:
        assert_type(verdict.coupling, nz.Coupling)
    else:
        assert_type(verdict.witness, nz.NotDominated)
    if not verdict.dominated:
        assert_type(verdict.gap, Fraction)
    if verdict.witness is None:
        assert_type(verdict.coupling, nz.Coupling)
    return verdict
