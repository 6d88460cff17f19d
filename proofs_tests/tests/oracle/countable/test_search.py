"""The search for a cut adds rounded masses. It must agree with exact sums, and seldom need them."""

from fractions import Fraction as F
from operator import le

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nawrotzki as nz
from nawrotzki.countable.laws import Law
from nawrotzki.countable.prefix import Prefix
from nawrotzki.countable.search import first_cut

RATIOS = st.fractions(F(1, 100), F(99, 100), max_denominator=100)


def geometric(p):
    return lambda n: p * (1 - p) ** n


@given(RATIOS, RATIOS, st.integers(0, 40), st.sampled_from([-1, 0, 1]))
def test_the_least_cut_on_either_side_of_a_tie(p, q, N, side):
    tau = (1 - p) ** (N + 1) + (1 - q) ** (N + 1) + F(side, 10**200)
    prefix = Prefix(le, geometric(p), geometric(q), None)
    assert first_cut(prefix, tau, range(50)) == (N + 1 if side < 0 else N)


@pytest.mark.parametrize("budget", [50, 400])
def test_a_hopeless_request_adds_no_long_fractions_and_sizes_only_short_ones(monkeypatch, budget):
    asked, summed = [], []
    tail = Law.tail
    slow = geometric(F(1, 10**9))

    def recorded_tail(law, N):
        summed.append(N)
        return tail(law, N)

    def recorded_mass(n):
        asked.append(n)
        return slow(n)

    monkeypatch.setattr(Law, "tail", recorded_tail)
    problem = nz.Countable(le, recorded_mass, slow, budget=budget)
    with pytest.raises(nz.LimitExceeded, match=r"needs more than \d+ points.*have 2.00000"):
        problem.within("1e-6")
    assert asked == list(range(max(budget, 335)))  # 10^(9·335) has more than 10,000 bits
    assert max(summed) < 64


def test_a_total_above_1_is_found_far_from_any_cut():
    problem = nz.Countable(le, lambda n: F(1, 100), geometric(F(1, 10**4)))
    with pytest.raises(nz.InvalidInput, match=r"mu\(0\) to mu\(100\) sum to 101/100"):
        problem.within("1e-6")


def test_a_function_that_fails_beyond_the_budget_only_leaves_a_refusal_unsized():
    table = [F(1, 100)] * 20
    with pytest.raises(nz.LimitExceeded, match=r"more than 10 points.*have 1.80001"):
        nz.Countable(le, table.__getitem__, table.__getitem__, budget=10).within("1e-6")
