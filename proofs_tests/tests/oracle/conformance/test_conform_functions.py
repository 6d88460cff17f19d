"""`nz.conform`, `nz.checked` and `nz.strategies`."""

from fractions import Fraction as F

import pytest
from hypothesis import given
from icontract import ViolationError

import faulty
import nawrotzki as nz
from nawrotzki.conformance import runner

ORDINARY = ["vectors", "small", "search"]


def failure(function, **options):
    with pytest.raises(AssertionError) as caught:
        nz.conform(function, **options)
    return caught.value.args[0]


def name(function):
    return function.__name__


@pytest.mark.parametrize("seeds", [range(1), pytest.param(range(1, 10), marks=pytest.mark.slow)])
@pytest.mark.parametrize("function", faulty.LOGICAL + faulty.NUMERIC + faulty.LARGE, ids=name)
def test_each_fault_is_caught_on_each_seed(monkeypatch, function, seeds):
    if function in faulty.LARGE:  # These cannot become small, and trying takes long.
        monkeypatch.setattr(runner, "_SHRINK_SECONDS", 0)
    for seed in seeds:
        report = failure(function, seed=seed, stages=ORDINARY)
        assert function in faulty.LARGE or report.smallest.instance.size <= 6


@pytest.mark.parametrize("function", faulty.LOGICAL + faulty.NUMERIC + faulty.LARGE, ids=name)
def test_the_search_alone_catches_each_fault(monkeypatch, function):
    if function in faulty.LARGE:
        monkeypatch.setattr(runner, "_SHRINK_SECONDS", 0)
    report = failure(function, stages=["search"], seed=len(function.__name__))
    assert function in faulty.LARGE or report.smallest.instance.size <= 6


@pytest.mark.parametrize("function", faulty.LOGICAL, ids=name)
def test_the_small_orders_alone_catch_each_logical_fault(function):
    assert failure(function, stages=["small"]).smallest.instance.size <= 4


def test_a_fault_that_needs_size_shrinks_to_its_threshold():
    def capped(order, mu, nu):
        return nz.couple(order, mu, nu) if len(order) <= 20 else {}

    smallest = failure(capped).smallest.instance
    assert (smallest.size, smallest.pairs, smallest.unit) == (21, (), 1)


def test_any_valid_answer_passes_unless_the_canonical_one_is_demanded():
    report = nz.conform(nz.decide, examples=30, max_points=100)
    assert report.passed["couple"] > 2500
    strict = failure(nz.decide, canonical=True)
    assert "the canonical coupling has" in str(strict)
    assert strict.smallest.instance.size == 4


def test_a_tolerance_admits_floats_but_no_logical_fault():
    report = nz.conform(faulty.floats, tolerance=1e-12, stages=["vectors"])
    assert "- Errors within the tolerance 1/1000000000000 passed." in str(report)
    assert "- Only these stages ran: vectors." in str(report)
    assert str(report).endswith("\nfloats conforms, with 3 limits listed above.")
    assert failure(faulty.greedy_without_the_infimum, tolerance=1e-12).smallest.kind == "wrong"


def test_a_stated_range_leaves_larger_numbers_out():
    assert nz.conform(
        faulty.overflow_at_64_bits, max_bits=64, stages=["vectors", "search"], examples=60
    )


def test_a_run_that_tests_nothing_does_not_pass():
    assert "nothing was tested" in str(failure(nz.couple, stages=["search"], examples=0))


@pytest.mark.parametrize(
    ("option", "value"),
    [("stages", "vectors"), ("examples", -1), ("examples", 2.5), ("max_bits", 0), ("seed", None)],
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(nz.InvalidInput, match=f"^{option} must be"):
        nz.conform(nz.couple, **{option: value})


def test_the_search_is_seeded():
    def seen(seed):
        calls = []

        def recording(order, mu, nu):
            calls.append(mu)
            return nz.decide(order, mu, nu)

        nz.conform(recording, stages=["search"], examples=20, seed=seed)
        return calls

    assert seen(1) == seen(1) != seen(2)


ORDER, HALF = nz.Order.from_pairs([(0, 1)]), F(1, 2)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (None, "a coupling or a refusal"),
        ({(0, 0): -1, (0, 1): 2}, r"\(3\) no entry is negative"),
        ({(0, 1): HALF}, r"\(3\) the entries sum to 1"),
        ({(1, 0): 1}, r"\(4\) mass moves only upwards"),
        ({(1, 1): 1}, r"\(5\) the row sums"),
        ({(0, 0): 1}, r"\(6\) the column sums are ν\n.*column 0 sums to 1"),
        ({0}, "witness is upward closed"),
        ({1}, "more μ than ν"),
    ],
)
def test_checked_trips_on_a_wrong_result(result, words):
    with pytest.raises(ViolationError, match=words):
        nz.checked(lambda poset, p, q: result)(ORDER, [1, 0], q=[0, 1])


def test_checked_judges_refusals_and_preconditions():
    couple = nz.checked(nz.couple)
    assert dict(couple(ORDER, iter([3, 0]), [0, 5], normalize=True)) == {(0, 1): 1}
    with pytest.raises(nz.NotDominated):
        couple(ORDER, [0, 1], [1, 0])
    with pytest.raises(ViolationError, match=r"\(1\).*\n.*sums to 3"):
        couple(ORDER, [3, 0], [0, 1])
    with pytest.raises(ViolationError, match="more μ than ν"):
        nz.checked(lambda order, mu, nu: nz.couple(order, nu, mu))(ORDER, [1, 0], [0, 1])
    with pytest.raises(ViolationError, match="stated gap"):
        nz.checked(lambda o, a, b: {"dominated": False, "upset": [1], "gap": 2})(
            ORDER, [0, 1], [1, 0]
        )


def test_checked_judges_the_masses_as_they_were_given():
    @nz.checked
    def overwrites(order, mu, nu):
        nu[:] = mu
        return {(0, 0): 1}

    with pytest.raises(ViolationError, match=r"\(6\)"):
        overwrites(ORDER, [1, 0], [0, 1])


def test_checked_with_options():
    spread = nz.checked(canonical=True)(lambda order, mu, nu: {(0, 1): HALF, (1, 2): HALF})
    with pytest.raises(ViolationError, match="the paper's"):
        spread(nz.Order.from_pairs([(0, 1), (1, 2)]), [HALF, HALF, 0], [0, HALF, HALF])
    assert nz.checked(tolerance=1e-9)(faulty.floats)(ORDER, [1, 0], ["1/3", "2/3"])


@given(nz.strategies.instances(dominated=True), nz.strategies.instances(dominated=False))
def test_the_strategies_keep_their_promise(yes, no):
    assert nz.decide(*yes)
    assert not nz.decide(*no)


@given(nz.strategies.orders(min_points=3, max_points=5).flatmap(nz.strategies.distributions))
def test_generated_distributions(mu):
    assert 3 <= len(mu) <= 5
    assert sum(mu) == 1 >= max(mu) >= min(mu) >= 0
