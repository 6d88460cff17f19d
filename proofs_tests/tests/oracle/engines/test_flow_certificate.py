"""`decide` says yes on a checked flow, and builds and checks its coupling when that is read."""

import copy
import dataclasses
import pickle
from fractions import Fraction as F
from itertools import pairwise
from random import Random

import numpy as np
import pytest

import nawrotzki as nz
from nawrotzki.conformance.cases.random_instances import ORDERS, built
from nawrotzki.engines import certified
from nawrotzki.engines.flow import couplings, decomposition, forests, maxflow
from nawrotzki.errors import InternalError
from nawrotzki.model import relations
from nawrotzki.model.order import core_of
from nawrotzki.model.problem import Problem
from nawrotzki_contracts import Measure


@pytest.fixture(params=[0, 10**9], ids=["arrays", "tuples"])
def chain(request, monkeypatch):
    monkeypatch.setattr(relations, "_PACKED", request.param)
    return nz.Order.from_pairs(pairwise(range(3)))


@pytest.mark.parametrize(
    ("arcs", "amounts", "clause"),
    [
        ([0, 1], [-1, -1], "nonnegative"),
        ([], [], "balance"),
        ([0, 1], [1, 1], "balance"),
        # In 64 bits these add up to −1 on each pair, which would balance.
        ([0, 0, 0, 1, 1, 1], [2**63 - 1, 2**63 - 1, 1] * 2, "balance"),
    ],
)
def test_a_false_flow_gives_no_yes(monkeypatch, chain, arcs, amounts, clause):
    flow = maxflow.Flow(np.array(arcs, np.int64), np.array(amounts, np.int64))
    monkeypatch.setattr(maxflow, "route", lambda *_: (flow, frozenset()))
    with pytest.raises(InternalError, match=clause):
        nz.decide(chain, [0, 0, 1], [1, 0, 0])


def test_a_flow_in_floats_gives_no_yes(monkeypatch, chain):
    flow = maxflow.Flow(np.array([0, 1]), np.array([1.0, 1.0]))
    monkeypatch.setattr(maxflow, "route", lambda *_: (flow, frozenset()))
    with pytest.raises(TypeError):
        nz.decide(chain, [1, 0, 0], [0, 0, 1])


@pytest.mark.parametrize("wrong", [{0}, {0, 2}, {2}])
def test_a_false_witness_gives_no_refusal(monkeypatch, chain, wrong):
    monkeypatch.setattr(maxflow, "route", lambda *_: (None, frozenset(wrong)))
    with pytest.raises(InternalError):
        nz.decide(chain, [1, 0, 0], [0, 1, 0])


def test_the_solver_s_copy_of_the_masses_is_not_trusted(monkeypatch, chain):
    problem = Problem.read(chain, [0, 0, 1], [1, 0, 0])
    wrapped = dataclasses.replace(problem, balance=np.array([1, 0, -1]))
    monkeypatch.setattr(Problem, "read", lambda *_: wrapped)
    with pytest.raises(InternalError, match="balance"):
        nz.decide(chain, [0, 0, 1], [1, 0, 0])


def test_the_coupling_is_built_once_and_only_when_read(monkeypatch, chain):
    calls, build = [], couplings.from_flow

    def count_and_build(*arguments):
        calls.append(1)
        return build(*arguments)

    monkeypatch.setattr(couplings, "from_flow", count_and_build)
    mu, nu = np.array([1, 0, 0]), np.array([0, 0, 1])
    verdict = nz.decide(chain, mu, nu, normalize=True)
    mu[:], nu[:] = nu.copy(), mu.copy()
    said = bool(verdict), verdict.dominated, verdict.witness, verdict.upset, verdict.gap
    assert (said, calls) == ((True, True, None, None, None), [])
    assert dict(verdict.coupling) == {(0, 2): 1}
    assert verdict.coupling is verdict.coupling
    assert (bool(verdict), calls) == (True, [1])


@pytest.mark.parametrize(
    "same",
    [
        lambda verdict: pickle.loads(pickle.dumps(verdict)),
        copy.copy,
        copy.deepcopy,
        dataclasses.replace,
        lambda verdict: nz.Verdict(**dataclasses.asdict(verdict)),
        lambda verdict: verdict,
    ],
)
def test_a_verdict_is_a_plain_record_before_its_coupling_is_read(chain, same):
    verdict = same(nz.decide(chain, [1, 0, 0], [0, 0, 1]))
    assert verdict == nz.Verdict(nz.couple(chain, [1, 0, 0], [0, 0, 1]), None)
    assert not hasattr(verdict, "couplings")
    with pytest.raises(dataclasses.FrozenInstanceError):
        verdict.coupling = None


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, np.int64, np.uint64, ">i8"])
@pytest.mark.parametrize("forest", [0, 500])
def test_arrays_of_counts_at_the_end_of_their_range(monkeypatch, chain, kind, forest):
    monkeypatch.setattr(maxflow, "_ARCS_OF_A_LARGE_FOREST", forest)
    top = int(np.iinfo(kind).max)
    for mu, nu in [
        ([top, 0, 0], [0, 0, top]),
        ([top - 1, 0, 0], [0, top - 2, 1]),
        ([top - 2, 0, 0], [0, 0, top - 2]),
        ([top, top, 0], [0, top, top]),
        ([top, top, 2], [top, top, 1]),
        ([top, top - 1, 1], [top, top, 0]),
        ([top // 2, 0, 1], [1, 0, 2]),
        ([0, 0, top], [top, 0, 0]),
    ]:
        tails = [F(sum(mu[n:]), sum(mu)) - F(sum(nu[n:]), sum(nu)) for n in range(3)]
        verdict = nz.decide(chain, np.array(mu, kind), np.array(nu, kind), normalize=True)
        assert (bool(verdict), verdict.gap) == (not max(tails), max(tails) or None)
        assert nz.check(chain, mu, nu, verdict, normalize=True)


@pytest.mark.parametrize("bits", [3, 57, 58, 59, 200])
@pytest.mark.parametrize("steps", [[1], [-1], [1, -1]])
def test_forests_need_no_solver(monkeypatch, bits, steps):
    rng = Random(bits)
    for _ in range(20):
        monkeypatch.setattr(forests, "_FEW_LEAVES", rng.choice([1, 5, 99]))
        links = [(rng.randrange(n), n) for n in range(1, 30) if rng.random() < 0.9]
        pairs = [link[:: rng.choice(steps)] for link in links]
        order = nz.Order.from_pairs(pairs, range(30))
        mu = [rng.randint(1, 2**bits) for _ in range(30)]
        nu = list(mu)
        for n, m in rng.choices(pairs, k=30):
            nu[m], nu[n] = nu[m] + nu[n], 0
        mixed = rng.sample(mu, 30)
        problems = [(order, a, b) for a, b in ((mu, nu), (nu, mu), (mixed, nu), (mu, mixed))]
        with monkeypatch.context() as patch:
            patch.setattr(maxflow, "_ARCS_OF_A_LARGE_FOREST", 0)
            patch.delattr(maxflow, "SimpleMaxFlow")
            verdicts = [nz.decide(*problem, normalize=True) for problem in problems]
            assert verdicts[0].coupling
            columns, wanted, pair = Measure(mixed), Measure(nu), rng.choice(pairs)
            terms = certified.terms(core_of(order), wanted, columns, *pair)
        assert [x.upset for x in verdicts] == [
            nz.decide(*x, normalize=True).upset for x in problems
        ]
        assert terms == certified.terms(core_of(order), wanted, columns, *pair)


def test_few_pairs_with_a_cycle_are_no_forest(monkeypatch):
    monkeypatch.setattr(maxflow, "_ARCS_OF_A_LARGE_FOREST", 0)
    order = nz.Order.from_pairs([(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)], range(7))
    assert nz.decide(order, {0: 1}, {4: 1})
    assert nz.decide(order, {1: 1}, {2: 1}).upset == {1, 3, 4}


@pytest.mark.parametrize("shape", ORDERS)
@pytest.mark.parametrize("steps", [0, 1000])
def test_parcels_are_followed_together_or_else_dealt_out(monkeypatch, shape, steps):
    monkeypatch.setattr(decomposition, "_PARCELS_PER_ROUND", 1)
    monkeypatch.setattr(decomposition, "_MOST_HOPS", steps)
    if steps and shape != "antichain":
        monkeypatch.delattr(decomposition, "_decompose_with_piles")
    for seed, unit in enumerate([40, 10**6, 2**50]):
        instance = built(shape, 120, "tight", unit, seed, "shuffled", cluttered=True)
        problem = instance.problem.order, instance.mu, instance.nu
        assert nz.check(*problem, nz.decide(*problem, normalize=True), normalize=True)
