"""Everyday ties, evidence in a reply to `decide`, and the other meanings of dominance."""

import sys
from itertools import accumulate, product
from math import fsum

import numpy as np
import pytest

import nawrotzki as nz
from capped import flow
from nawrotzki.conformance import reports
from nawrotzki.conformance.cases.shapes import SHAPES, chain, has_shape
from nawrotzki.conformance.cases.small import everyday_ties
from nawrotzki.conformance.operations import judge, trials
from nawrotzki.conformance.operations.verdicts import is_everyday_tie
from nawrotzki.conformance.options import Options
from nawrotzki.formats.junit import junit
from nawrotzki.protocol.implementation import Breakdown
from support import EXAMPLES

ADDING = {
    "upwards": lambda xs: [0.0, *accumulate(xs)][-1],
    "downwards": lambda xs: [0.0, *accumulate(xs[::-1])][-1],
    "extra precision": fsum,
    "single precision": lambda xs: np.float32([0, *xs]).cumsum()[-1],
}


def outcome(function, **options):
    try:
        return nz.conform(function, **options)
    except AssertionError as error:
        return error.args[0]


def in_floats(add, total):
    """Compares float sums over every upward closed set, the whole order only with `total`."""

    def dominated(order, mu, nu):
        sets = [[]]
        for n in order.points:
            sets += [[*R, n] for R in sets]
        closed = (R for R in sets if all(m in R for n, m in order.pairs if n in R))
        return all(
            add([float(mu[n]) for n in R]) <= add([float(nu[n]) for n in R])
            for R in closed
            if total or len(R) < len(mu)
        )

    return dominated


@pytest.mark.parametrize("shape", SHAPES)
def test_the_everyday_ties_catch_each_way_of_adding_floats(shape):
    ties = everyday_ties(shape)
    assert {3, 7, 10, 100, 1000} <= {x.unit for x in ties}
    assert all(has_shape(x, shape) for x in ties)
    assert all(nz.decide(x.problem.order, x.mu, x.nu, normalize=True) for x in ties)
    excused = {x: is_everyday_tie(x.problem) for x in ties if x.unit in (7, 10, 100)}
    for add, total in product(ADDING.values(), [False, True]):
        refused = {
            tied
            for x, tied in excused.items()
            if not in_floats(add, total)(
                x.problem.order, *([c / x.unit for c in side] for side in (x.mu, x.nu))
            )
        }
        assert refused == {True, not total}


def test_a_pass_says_in_each_report_that_exact_ties_were_refused():
    options = {"shape": "chain", "tolerance": 1e-9, "stages": ["small"], "max_points": 4}
    report = nz.conform(in_floats(fsum, total=False), **options)
    tiny_gaps = 2  # Floats cannot see the gaps of 1e-18 and 1e-30, which is forgiven too.
    assert reports.document(report)["refused_ties"] == report.forgiven - tiny_gaps > 0
    for text in (reports.headline(report), junit("", reports.test_cases(report)).decode()):
        assert "refuses exact ties" in text
    assert "ties" not in str(nz.conform(flow, **options))
    assert not outcome(in_floats(fsum, total=True), **options)


@pytest.mark.parametrize("options", [{"max_bits": 2}, {"max_points": 2}, {"stages": ["vectors"]}])
def test_a_pass_says_that_the_flags_left_everyday_ties_out(options):
    report = nz.conform(flow, **{"shape": "chain", "stages": ["small"], "max_points": 4} | options)
    assert "decimals and other everyday masses were not tried" in str(report)


def test_declining_the_everyday_ties_leaves_them_untried():
    def binary(order, mu, nu):
        return flow(order, mu, nu) if all(64 * x % 1 == 0 for x in mu) else {"unsupported": "no"}

    assert "not tried" in str(nz.conform(binary, shape="chain", stages=["small"], max_points=4))


YES, NO, LONG_NO = (
    chain([1, 0], [0, 1]),
    chain([0, 1, 3], [2, 0, 2]),
    chain([0] * 11 + [1], [1] + [0] * 11),
)


@pytest.mark.parametrize(
    ("instance", "evidence", "fault"),
    [
        (YES, {"coupling": [[0, 1, 1]]}, ""),
        (YES, {"coupling": [], "upset": [], "gap": "0"}, ""),
        (YES, {"coupling": [[1, 0, 1]]}, "(4)"),
        (YES, {"coupling": [[0, 1, 1]], "steps": [[0, 1, 1]]}, ""),
        (YES, {"coupling": [[0, 1, 1]], "steps": [[0, 1, "1/2"]]}, "step 1"),
        (YES, {"coupling": "yes"}, "malformed"),
        (YES, {"upset": [1]}, "malformed"),
        (YES, {"gap": "1/2"}, "malformed"),
        (NO, {"coupling": [], "upset": [], "gap": 0}, ""),
        (NO, {"upset": [2], "gap": "1/4"}, ""),
        (NO, {"upset": [2], "gap": "1/2"}, "stated gap"),
        (NO, {"upset": [1]}, "not upward closed"),
        (NO, {"coupling": [[0, 0, 1]]}, "malformed"),
        (NO, {"gap": "1/4"}, ""),
        (NO, {"gap": "1/2"}, ""),
        (NO, {"gap": "1/3"}, "stated gap"),
        (NO, {"gap": "-1/2"}, "stated gap"),
        (NO, {"gap": "wide"}, "malformed"),
        (LONG_NO, {"gap": 1}, ""),
        (LONG_NO, {"gap": 2}, "stated gap"),
    ],
)
def test_evidence_in_a_reply_to_decide_is_judged(instance, evidence, fault):
    (trial,) = trials("decide", instance)
    try:
        said = " ".join(judge(trial, {"dominated": instance is YES} | evidence, Options()).faults)
    except Breakdown as error:
        said = error.kind
    assert fault in said
    assert bool(said) == bool(fault)


def orthants(*signs):
    def dominated(order, mu, nu, coordinates):
        places, excess = np.array(coordinates), np.array(mu) - np.array(nu)
        return all(
            sign * excess[(sign * (places - corner) >= 0).all(axis=1)].sum() <= 0
            for corner in product(*map(set, places.T))
            for sign in signs
        )

    return dominated


@pytest.mark.parametrize("shape", ["any", "chain", "grid"])
def test_strict_dominance_is_recognised(shape):
    def strict(order, mu, nu):
        return mu != nu and flow(order, mu, nu)

    (hint,) = outcome(strict, shape=shape, stages=["vectors"], max_points=9).hints
    assert "strict dominance" in hint


@pytest.mark.parametrize(
    ("signs", "words"), [([1], "the upper"), ([-1], "the lower"), ([1, -1], "the upper and lower")]
)
def test_comparing_orthants_is_recognised(signs, words):
    options = {"stages": ["vectors"], "max_points": 9}
    (hint,) = outcome(orthants(*signs), shape="grid", **options).hints
    assert f"{words} orthants pass" in hint
    with pytest.raises(nz.InvalidInput, match='shape="grid"'):
        nz.conform(orthants(*signs), **options)


@pytest.mark.parametrize("said", [True, False])
def test_a_constant_verdict_has_no_other_meaning(said):
    assert not outcome(lambda *_: said, shape="grid", stages=["vectors"], max_points=9).hints


def test_a_routine_on_samples_conforms(cli):
    flags = ["--shape", "chain", "--max-bits", 12, "--stages", "vectors,search", "--examples", 30]
    ran = cli("conform", *flags, "--", sys.executable, EXAMPLES / "adapters/chain_samples.py")
    assert ran.code == 0
