"""A relative error that the values cannot keep is refused, for its true cause."""

from decimal import Decimal
from fractions import Fraction as F
from operator import le

import mpmath
import numpy as np
import pytest
import sympy
from scipy import stats

import nawrotzki as nz
from standins import Tensor


def thirds(n):
    return F(2**n, 3 ** (n + 1))


def problem_of(mass, relative_error, **options):
    return nz.Countable(le, mass, mass, relative_error=relative_error, **options)


class BrainFloat:
    """A tensor of a type that NumPy lacks, which hands its value over as a wider float."""

    dtype, shape = "bfloat16", ()

    def __init__(self, value):
        self._value = float(value)

    def tolist(self):
        return self._value


@pytest.mark.parametrize(
    ("convert", "name", "too_fine", "enough"),
    [
        (np.float16, "float16", 1e-4, 2**-11),
        (np.float32, "float32", 5e-8, np.finfo(np.float32).eps / 2),
        (lambda x: Tensor(np.float32(x)), "float32", 1e-12, 1e-7),
        (BrainFloat, "bfloat16", 1e-3, 2**-8),
        (float, "float", 1e-16, 2**-53),
        (np.float64, "float64", 1e-16, 2**-53),
        (lambda x: Decimal(x.numerator) / x.denominator, "Decimal of 28 digits", 1e-28, 1e-27),
        (lambda x: mpmath.mpf(x.numerator) / x.denominator, "mpf of 53 bits", 1e-30, 1e-15),
        (lambda x: sympy.Rational(x).evalf(5), "Float of 20 bits", 1e-12, 1e-5),
    ],
)
def test_a_promise_finer_than_the_type_is_refused(convert, name, too_fine, enough):
    def mass(n):
        return convert(thirds(n))

    with pytest.raises(nz.InvalidInput, match=rf"mu\(0\) is of the type {name},.*relative_error=0"):
        problem_of(mass, too_fine).entry(0, 0, 0.1)
    low, high = problem_of(mass, enough).entry(0, 0, 0.1)
    assert low <= F(1, 3) <= high


def test_one_coarse_value_among_exact_ones_is_refused_unless_it_is_0():
    exact = problem_of(thirds, 1e-30).entry(0, 0, 1e-3)
    assert (
        problem_of(lambda n: thirds(n) if n < 40 else 0.0, 1e-30).entry(0, 0, 1e-3)[0] == exact[0]
    )
    with pytest.raises(nz.InvalidInput, match=r"mu\(5\) is of the type float,"):
        problem_of(lambda n: float(thirds(n)) if n == 5 else thirds(n), 1e-30).entry(0, 0, 1e-3)


def test_values_that_are_meant_exactly_may_have_any_type():
    low, _ = problem_of(lambda n: np.float32(0.5 ** (n + 1)), 0).entry(3, 3, 1e-9)
    assert low == F(1, 16)


def test_a_value_that_was_computed_under_a_higher_precision_keeps_it():
    def mass(n):
        with mpmath.workdps(50):
            return mpmath.mpf(2) ** n / 3 ** (n + 1)

    low, high = problem_of(mass, 1e-45).entry(0, 0, 1e-9)
    assert low <= F(1, 3) <= high


@pytest.mark.parametrize(
    "ask",
    [
        lambda problem: problem.entry(0, 3, 1e-9),
        lambda problem: problem.entry(0, 0, 1e-9),
        lambda problem: problem.entry(0, 3, 1e-15),
        lambda problem: problem.within(1e-9),
        lambda problem: problem.within(9e-7),
    ],
)
def test_values_that_are_too_low_get_no_advice_of_a_larger_budget(ask):
    def too_low(n):
        return (1 - 1e-6) * float(thirds(n))

    problem = nz.Countable(le, lambda n: 0.5 ** (n + 1), too_low, relative_error=1e-12, budget=90)
    with pytest.raises(nz.InvalidInput, match=r"values of nu sum to less.*too low") as caught:
        ask(problem)
    assert "lack about 0.0000010" in str(caught.value)
    assert "budget" not in str(caught.value)


@pytest.mark.parametrize("mean", [200, 1150, 9000])
def test_mass_that_is_still_to_come_is_not_called_missing(mean):
    masses = stats.poisson(mean).pmf(np.arange(2000))
    with pytest.raises(nz.LimitExceeded, match="raise it with --budget"):
        problem_of(masses.__getitem__, 1e-9, budget=50).within(1e-3)


def test_the_largest_budget_is_not_said_to_be_raisable():
    with pytest.raises(nz.LimitExceeded, match=r"the largest allowed\. Ask for less\.$"):
        problem_of(thirds, None, budget=10_000).entry(0, 20_000, 1)
