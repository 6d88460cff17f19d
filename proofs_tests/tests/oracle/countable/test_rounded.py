"""Countable problems whose masses come with a relative error."""

import math
import pickle
import re
from decimal import Decimal, localcontext
from fractions import Fraction as F
from operator import le

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import nawrotzki as nz
import nawrotzki_reference as paper
from nawrotzki.countable import builtin
from nawrotzki_proofs import generators
from nawrotzki_proofs.symbolic_execution.rebinding import BARE

with localcontext(prec=200):
    E1, E2 = F(Decimal(-1).exp()), F(Decimal(-2).exp())
ENTRIES = {(0, 0): E2, (1, 2): 2 * E2 - E1 / 2, (0, 2): 0, (2, 2): E1 / 2, (0, 1): 0, (2, 1): 0}


def by_formula(mean):
    """It overflows from n = 171 on."""
    return lambda n: math.exp(-mean) * mean**n / math.factorial(n)


def in_decimal(mean):
    def mass(n):
        with localcontext(prec=50):
            return Decimal(-mean).exp() * mean**n / math.factorial(n)

    return mass


def in_mpmath(mean):
    mp = pytest.importorskip("mpmath").mp.clone()
    mp.dps = 40
    return lambda n: mp.exp(-mean) * mean**n / mp.factorial(n)


def cast_to(kind):
    return lambda mean: lambda n: kind(by_formula(mean)(n))


# A Poisson law by its mean, its relative error, and an error that can be had with it.
POISSON_BY_TYPE = {
    "scipy": (lambda mean: stats.poisson(mean).pmf, 1e-12, F(1, 10**9)),
    "formula": (by_formula, "1e-14", F(1, 10**11)),
    "Decimal": (in_decimal, Decimal("1e-48"), F(1, 10**45)),
    "mpmath": (in_mpmath, F(1, 10**38), F(1, 10**35)),
    "longdouble": (cast_to(np.longdouble), 1e-14, F(1, 10**11)),
    "float32": (cast_to(np.float32), 1e-7, F(1, 10**4)),
    "float16": (cast_to(np.float16), 2**-10, F(1, 20)),
}
in_each_type = pytest.mark.parametrize(
    ("law", "r", "eps"), POISSON_BY_TYPE.values(), ids=POISSON_BY_TYPE
)


def finest(ask, wanted):
    with pytest.raises(nz.InvalidInput, match="finer than the masses allow") as caught:
        ask(wanted)
    return F(re.search(r"can be had is (\S+)\. ", str(caught.value))[1])


@in_each_type
def test_poisson_1_below_poisson_2(law, r, eps):
    problem = nz.Countable(le, law(1), law(2), relative_error=r)
    matrix = problem.within(eps)
    assert matrix.bound <= eps
    for pair, entry in ENTRIES.items():
        low, high = interval = problem.entry(*pair, within=eps)
        assert low <= entry <= high <= low + eps
        assert abs(matrix[pair] - entry) <= matrix.bound
        assert "relative error of at most" in interval.assumes
    assert matrix.assumes == interval.assumes
    assert all("relative error" in text for text in (str(matrix), matrix._repr_html_()))


@in_each_type
def test_the_other_way_round_is_refuted_for_the_true_masses(law, r, eps):
    problem = nz.Countable(le, law(2), law(1), relative_error=r)
    for ask in (problem.within, lambda x: problem.entry(0, 0, x), lambda x: problem.entry(0, 1, x)):
        for wanted in (eps, "1e-300"):
            with pytest.raises(nz.NotDominated, match="relative error of at most") as caught:
                ask(wanted)
            witness = caught.value
            below = range(min(witness.upset))
            true_gap = sum((E1 - E2 * 2**n) / math.factorial(n) for n in below)
            assert 0 < witness.gap <= true_gap


@pytest.mark.parametrize("mean", [1, 3, 20])
def test_two_computations_of_one_law_are_not_refuted(mean):
    laws = stats.poisson(mean).pmf, by_formula(mean)
    for mu, nu in (laws, laws[::-1]):
        assert nz.Countable(le, mu, nu, relative_error=1e-12).within(1e-11).bound <= F(1, 10**11)


@in_each_type
def test_the_finest_that_a_refusal_names_can_be_had_and_no_more(law, r, eps):
    problem = nz.Countable(le, law(1), law(2), relative_error=r)
    for ask in (problem.within, lambda x: problem.entry(1, 2, x), lambda x: problem.entry(0, 0, x)):
        best = finest(ask, "1e-300")
        ask(best)
        assert F(r) < best == finest(ask, best * F(99, 100)) < eps
    assert problem.entry(2, 1, "1e-300") == problem.entry(2, 3, "1e-300") == (0, 0)


def test_heavy_tails_are_refused_for_the_cause_that_no_budget_removes():
    def mass(n):
        return 1 / ((n + 1) * (n + 2))

    problem = nz.Countable(le, mass, mass, relative_error=1e-15, budget=100)
    with pytest.raises(nz.InvalidInput, match=r"masses allow.* about 4.0e-15 at best"):
        problem.entry(0, 1, 1e-16)
    with pytest.raises(nz.LimitExceeded, match="--budget"):
        problem.entry(0, 1, 1e-9)


def test_a_gap_in_the_support_is_not_its_end():
    problem = nz.Countable(
        le, lambda n: float(n == 0), lambda n: 0.5 if n in (0, 150) else 0.0, relative_error=1e-9
    )
    low, high = problem.entry(0, 150, 1e-8)
    assert low <= F(1, 2) <= high
    assert problem.within(1e-7).cut >= 150


@st.composite
def rounded_problems(draw):
    """A finite problem with each value anywhere within the promise, and its exact coupling."""
    order = draw(generators.orders(8))
    mu, nu = draw(generators.dominated_counts(order, fading=draw(st.booleans())))
    unit, limit = sum(mu), BARE(paper.nawrotzki)(order, mu, nu, paper.strict_pairs(order))
    r = draw(st.sampled_from([F(1, 10**12), F(1, 1000), F(1, 50), F(1, 5)]))
    shifts = st.sampled_from([-1, 1, 0, F(1, 3), F(-1, 2)])
    values = [{n: F(x, unit) * (1 + r * draw(shifts)) for n, x in enumerate(xs)} for xs in (mu, nu)]
    problem = nz.Countable(
        lambda n, m: order.leq(n, m) if max(n, m) < order.size else n == m,
        lambda n: values[0].get(n, 0),
        lambda n: values[1].get(n, 0),
        relative_error=r,
        budget=45,
    )
    return problem, order, r, lambda pair: F(limit[pair], unit)


@settings(max_examples=120)
@given(rounded_problems(), st.sampled_from([F(1, 10**20), F(1, 100), F(1, 3)]), st.data())
def test_the_exact_coupling_is_in_every_interval_and_within_every_bound(case, eps, data):
    problem, order, r, limit = case

    def answer(ask):
        try:
            return ask(eps), eps
        except nz.InvalidInput:
            best = finest(ask, eps)
            assert eps < best < 100 * r
            return ask(best), best

    matrix, wanted = answer(problem.within)
    error = 1 + sum(abs(x - limit(pair)) - limit(pair) for pair, x in matrix.items())
    assert error <= matrix.bound <= wanted
    n = data.draw(st.sampled_from(order.points))
    for m in sorted({0, *order.above[n]}):
        (low, high), wanted = answer(lambda x, m=m: problem.entry(n, m, x))
        assert low <= limit((n, m)) <= high <= low + wanted


def test_a_value_that_underflows_counts_as_0():
    tiny = F(6, 10) / 2**24  # As a float16 it is 2^−24, which is far above it.
    masses = {0: np.float16(1 - tiny), 1: np.float16(tiny), 2: Decimal("1e-99999")}

    def mass(n):
        return masses.get(n, 0)

    problem = nz.Countable(le, mass, mass, relative_error=2**-11)
    low, high = problem.entry(1, 1, 0.01)
    assert low <= tiny <= high


def test_a_relative_error_of_0_takes_a_float_as_it_is_stored():
    def halves(n):
        return 0.5 ** (n + 1)

    low, high = nz.Countable(le, halves, halves, relative_error=0).entry(39, 39, "1e-30")
    assert low == F(1, 2**40) and high - low <= F(1, 10**30)


@pytest.mark.parametrize(
    ("mass", "words"),
    [
        (lambda n: 1.000001 * by_formula(1)(n), r"promise of relative_error is false.*mu\(0\) to"),
        (lambda n: 1.5, "promise of relative_error is false"),
        (lambda n: -1e-30, r"mu\(0\) .*cannot be negative"),
        (lambda n: math.nan, r"mu\(0\) .*NaN"),
        (lambda n: Decimal("Infinity"), r"mu\(0\) .*infinity"),
        (lambda n: Decimal("1e999999"), r"mu\(0\).*exponent"),
        (lambda n: True, r"mu\(0\) .*Boolean"),
        (lambda n: by_formula(1)(min(n, 99)) / 2, "sum to less than 1"),
    ],
)
def test_bad_values(mass, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.Countable(le, mass, by_formula(2), relative_error=1e-12, budget=50).within(1e-9)


@pytest.mark.parametrize("r", [-1e-12, 1, 12, math.nan, True, "fine"])
def test_a_bad_relative_error(r):
    with pytest.raises(nz.InvalidInput, match="relative_error is"):
        nz.Countable(le, by_formula(1), by_formula(2), relative_error=r)


def test_a_float_needs_the_promise_and_an_approximant_needs_exact_masses():
    with pytest.raises(nz.InvalidInput, match=r"mu\(0\) is the float.*relative_error="):
        nz.Countable(le, stats.poisson(1).pmf, stats.poisson(2).pmf).within(0.1)
    with pytest.raises(nz.InvalidInput, match="needs exact masses"):
        builtin.poisson().approximant(1)


def test_an_interval_is_still_a_pair():
    interval = builtin.geometric().entry(0, 0, 1)
    assert repr(interval) == "(Fraction(1, 3), Fraction(1, 3))"
    assert "relative" not in interval.assumes
    assert pickle.loads(pickle.dumps(interval)) == interval == (F(1, 3), F(1, 3))


@pytest.mark.parametrize("eps", ["1e-30", "1e-100"])
def test_the_built_in_poisson(cli, eps):
    matrix = cli("approximate", "poisson", "--within", eps, "--json").json
    entry = next(F(x) for *pair, x in matrix["matrix"] if pair == [1, 2])
    assert abs(entry - ENTRIES[1, 2]) <= F(matrix["bound"]) <= F(eps)
    assert "relative error of at most 1e-120" in matrix["assumes"]
    text = cli("approximate", "poisson", "--within", eps, "--entry", 1, 2).out
    low, high = map(F, re.search(r"\[(\S+), (\S+)\]", text).groups())
    assert low <= ENTRIES[1, 2] <= high <= low + 2 * F(eps)


def test_the_command_says_what_a_refutation_and_a_plot_assume(cli, file, tmp_path):
    path = file(
        "import nawrotzki as nz\nat = lambda k: lambda n: float(n == k)\n"
        "down = nz.Countable(int.__le__, at(1), at(0), relative_error=1e-9)\n",
        "mine.py",
    )
    ran = cli("approximate", f"{path}:down", "--within", "0.1", "--json")
    assert (ran.code, ran.json["upset"]) == (1, [1])
    assert "relative error of at most 1e-9" in ran.json["assumes"]
    assert cli("approximate", "poisson", "--within", "0.1", "--plot", "x.svg").code == 0
    assert "relative error of at most 1e-120" in (tmp_path / "x.svg").read_text()
