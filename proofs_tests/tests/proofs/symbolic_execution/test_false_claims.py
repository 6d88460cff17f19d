"""False claims that try to hide their fault from a solver. None of them may be proved."""

import builtins
import random
from fractions import Fraction
from functools import cache, partial, wraps
from itertools import count

import pytest
from icontract import ViolationError

import nawrotzki_reference as paper
from audited import finding, small
from nawrotzki_contracts import Measure, conditions, dominated, is_distribution, masses
from nawrotzki_proofs import assume, claim, conclude
from nawrotzki_reference import step

IN_A_TUPLE = (dominated,)
IN_A_LIST = [dominated]
EARLIER_RUNS = []
TICKS = count()
REVERSED = partial(lambda order, mu, nu: dominated(order, nu, mu))


def has_rare_ratio(mu, unit):
    """No generator draws such a mass, so only a solver can find a claim that fails on it."""
    return 1013 * mu[0] == 1009 * unit


@wraps(dominated)
def reverse(order, mu, nu):
    return dominated(order, nu, mu)


@cache
def cached():
    return True


def wrapped(order, mu, nu):
    conclude("symmetric", dominated(order, mu, nu) == reverse(order, mu, nu))


def through_a_partial(order, mu, nu):
    conclude("symmetric", dominated(order, mu, nu) == REVERSED(order, mu, nu))


def a_list_of_pairs(order, mu, pairs, unit):
    conclude("no", not (pairs == paper.strict_pairs(order) and has_rare_ratio(mu, unit)))


def a_repeated_pair(mu, pairs, unit):
    conclude("no", len(set(pairs)) == len(pairs) or not has_rare_ratio(mu, unit))


def a_function_in_a_tuple(mu, unit):
    conclude("no", not (IN_A_TUPLE[0] == dominated and has_rare_ratio(mu, unit)))


def is_dominated(function=dominated):
    return function == dominated


def a_function_as_a_default(mu, unit):
    conclude("no", not (is_dominated() and has_rare_ratio(mu, unit)))


def stored_zeros(order, Lambda):
    assume("an entry is 0", Lambda[0, 0] == 0)
    conclude("all stored", len(Lambda.entries) == order.size**2)


@pytest.mark.parametrize(
    "body",
    [
        wrapped,
        through_a_partial,
        a_list_of_pairs,
        a_repeated_pair,
        a_function_in_a_tuple,
        a_function_as_a_default,
        stored_zeros,
    ],
)
def test_both_solvers_refute_a_claim_that_they_can_follow(body):
    found = finding(small(body), examples=1)
    assert [result.status for result in found.results[1:]] == ["refuted"] * 2


def identity(mu, unit):
    conclude("no", has_rare_ratio(mu, unit) is not True)


def matched(mu, unit):
    match has_rare_ratio(mu, unit):
        case True:
            conclude("no", False)
    conclude("yes", True)


def typed(mu, unit):
    conclude("no", not (isinstance(mu[0], int | Fraction) and has_rare_ratio(mu, unit)))


def as_text(mu, unit):
    conclude("no", str(has_rare_ratio(mu, unit)) != "True")


def formatted(mu, unit):
    conclude("no", f"{has_rare_ratio(mu, unit)}" != "True")


def caught(mu, unit):
    try:
        hit = mu[0] / unit == Fraction(1009, 1013)
    except Exception:
        hit = False
    conclude("no", not hit)


def divided(mu, unit):
    conclude("no", mu[0] / unit != Fraction(1009, 1013))


def hashed(mu, unit):
    conclude("no", 1013 * mu[0] not in {1009 * unit})


def its_denominator(mu):
    conclude("no", mu[0].denominator != 1013)


def a_function_in_a_list(mu, unit):
    conclude("no", not (IN_A_LIST[0] == dominated and has_rare_ratio(mu, unit)))


def a_library(mu, unit):
    conclude("no", not (cached() and has_rare_ratio(mu, unit)))


def never_refuses(order, mu, nu, unit):
    assume("distributions", is_distribution(mu, unit) and is_distribution(nu, unit))
    try:
        paper.nawrotzki(order, mu, nu, paper.strict_pairs(order), unit)
    except ViolationError:
        conclude("no refusal", False)
    conclude("yes", True)


@pytest.mark.parametrize(
    ("body", "words", "line"),
    [
        (identity, "`is`", 1),
        (matched, "`match`", 1),
        (typed, "`isinstance`", 1),
        (as_text, "`str`", 1),
        (formatted, "an f-string outside a name", 1),
        (caught, "`try` and `except`", 1),
        (hashed, "a mass in a set or as a key", 1),
        (its_denominator, "`.denominator`", 1),
        (a_function_in_a_list, "`IN_A_LIST`", 1),
        (a_library, "`cached`", 1),
        (never_refuses, "`try` and `except`", 2),
    ],
)
def test_what_cannot_be_followed_is_named_with_its_line(body, words, line):
    found = finding(small(body))
    assert not found.as_expected
    for result in found.results[1:]:
        assert result.status == "inconclusive"
        place = f"test_false_claims.py, line {body.__code__.co_firstlineno + line}"
        assert f"{words} ({place})" in result.scope


def test_z3_follows_a_division():
    (result,) = finding(small(divided), methods=["z3"]).results
    assert result.status == "refuted"


def a_precondition(order, mu, unit):
    nu = Measure([-unit if has_rare_ratio(mu, unit) else unit] * order.size)
    paper.phi(order, nu, paper.diagonal(Measure([unit, *[0] * (order.size - 1)])), 0, 0, unit)
    conclude("it returns", True)


def test_a_contract_that_would_raise_spoils_the_proof():
    tested, *solved = finding(small(a_precondition)).results
    assert tested.status == "tested"
    assert [result.status for result in solved] == ["inconclusive"] * 2
    assert all("ViolationError" in result.scope for result in solved)


def lucky():
    conclude("mostly", random.random() < 0.999999)


def remembering():
    EARLIER_RUNS.append(0)
    conclude("at first", len(EARLIER_RUNS) < 10**6)


def ticking():
    conclude("at first", next(TICKS) < 10**6)


@pytest.mark.parametrize("body", [lucky, remembering, ticking])
def test_a_random_or_stateful_claim_is_not_even_tested(body):
    found = finding(claim("unsteady", crosshair=(0, 0), z3=(0, 0))(body))
    assert found.status == "inconclusive"
    assert "random or has a state" in found.deciding.scope


@pytest.mark.parametrize(
    ("owner", "name", "patch"),
    [
        (step, "slack", lambda *_: 0),
        (conditions, "all", any),
        (masses, "_by_place", lambda _: {}),
        (Measure, "values", lambda self: list(self)),
        (builtins, "pow", lambda x, y, z=None: x**y),
    ],
)
def test_a_patch_of_the_core_spoils_the_proof(monkeypatch, owner, name, patch):
    def true(mu):
        conclude("true", mu[0] == mu[0])

    monkeypatch.setattr(owner, name, patch, raising=False)
    found = finding(small(true))
    assert found.status == "inconclusive"
    assert "a patch of" in found.deciding.scope
