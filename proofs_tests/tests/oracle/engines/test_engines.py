"""The flow engine gives the literal engine's answer, and is exact where common solvers are not."""

import json
from fractions import Fraction as F
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nawrotzki as nz
import nawrotzki_reference as paper
from nawrotzki.conformance.cases.random_instances import MASSES, ORDERS, built
from nawrotzki.engines import certified, solving
from nawrotzki.engines.flow import couplings as flow
from nawrotzki.engines.flow import enumeration
from nawrotzki.errors import InternalError
from nawrotzki_contracts import Matrix, Measure, dominated
from nawrotzki_proofs import generators
from nawrotzki_proofs.orders import labelled
from nawrotzki_proofs.symbolic_execution.rebinding import BARE
from support import EXAMPLES


def literal(order, mu, nu, pairs=None):
    """The reference's own code. Its contracts are on in the tests that go through `couple`."""
    if not dominated(order, mu, nu):
        return paper.violating_set(order, mu, nu)
    pairs = paper.strict_pairs(order) if pairs is None else pairs
    return BARE(paper.nawrotzki)(order, mu, nu, pairs)


def patterns(order, rng):
    upward = [(n, m) for n in order.points for m in sorted(order.above[n])]
    anywhere = [(n, m) for n in order.points for m in order.points]
    for moves, most in (
        (upward, 1),
        (upward, 9),
        (rng.choices(upward, k=3), 1),
        (rng.choices(upward, k=4), 2**70),
        (rng.choices(anywhere, k=4), 3),
    ):
        matrix = Matrix(order.size, {pair: rng.randint(1, most) for pair in moves})
        yield matrix.row_sums, matrix.column_sums


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_the_engines_agree_on_every_labelled_order(size):
    rng = Random(size)
    for order in labelled(size):
        for mu, nu in patterns(order, rng):
            assert certified.paper_coupling(order, mu, nu) == literal(order, mu, nu)


def outcome(*arguments, **options):
    try:
        return dict(nz.couple(*arguments, **options))
    except nz.NotDominated as witness:
        return witness.upset, witness.gap


@settings(max_examples=150)
@given(nz.strategies.instances(max_points=12), st.data())
def test_the_engines_agree_on_generated_orders(instance, data):
    along = data.draw(st.none() | generators.sequences(instance[0]._core))
    assert outcome(*instance, along=along) == outcome(*instance, along=along, engine="literal")


@pytest.mark.parametrize("shape", ORDERS)
@pytest.mark.parametrize("direct", [False, True])
def test_both_forms_of_the_residual_flow_agree_with_the_reference(monkeypatch, shape, direct):
    monkeypatch.setattr(flow, "_FAR_LEVELS", 0 if direct else 1000)
    monkeypatch.setattr(enumeration, "_BATCH", 64)
    for seed, masses in enumerate(MASSES * 2):
        small = built(shape, 11, masses, 2**130, seed, "shuffled", cluttered=True).problem
        data = small.core, small.mu, small.nu
        assert flow.paper_coupling(*data) == literal(*data)
        large = built(shape, 150, masses, 2**130, seed, "shuffled").problem
        data = large.core, large.mu, large.nu
        assert certified.paper_coupling(*data) == flow.paper_coupling(
            *data, paper.strict_pairs(data[0])
        )


@given(st.data())
def test_steps_agree_without_dominance(data):
    order = data.draw(generators.orders())
    mu, nu = data.draw(generators.dominated_counts(order))
    mu, pairs = Measure(data.draw(st.permutations(mu))), data.draw(generators.sequences(order))
    matrices = BARE(paper.iterate)(order, nu, paper.diagonal(mu), pairs)
    assert certified.after_steps(order, mu, nu, pairs) == matrices[-1]
    for pair, (before, after) in zip(pairs, pairwise(matrices), strict=True):
        assert certified.phi(order, nu, before, *pair) == after
        found = certified.terms(order, nu, before.column_sums, *pair)
        assert found.alpha == after[pair] - before[pair]
        if order.less(*pair):
            assert found[1:4] == paper.terms(order, nu, before, *pair)
            assert paper.slack(nu, before, found.minimiser) == found.infimum


@given(st.data())
def test_a_dominated_run_may_repeat_pairs_and_stop_early(data):
    order = data.draw(generators.orders())
    mu, nu = data.draw(generators.dominated_counts(order))
    point = st.sampled_from(order.points)
    pairs = data.draw(st.lists(st.tuples(point, point), max_size=12))
    matrices = BARE(paper.iterate)(order, nu, paper.diagonal(mu), pairs)
    moved = [b[pair] - a[pair] for pair, (a, b) in zip(pairs, pairwise(matrices), strict=True)]
    assert list(certified.alphas(order, mu, nu, pairs)) == moved
    assert certified.paper_coupling(order, mu, nu, pairs) == matrices[-1]


def chain(size):
    return nz.Order.from_pairs(pairwise(range(size)), range(size))


@pytest.mark.parametrize(
    ("mu", "nu", "gap"),
    [
        ([1 - F(1, 10**17), F(1, 10**17)], [1, 0], F(1, 10**17)),
        ([F(1, 2) - F(1, 10**8), F(1, 2) + F(1, 10**8)], [F(1, 2), F(1, 2)], F(1, 10**8)),
        ([0.1, 0.2, 0.7], [0.1, 0.1, 0.8], None),
        *(([2**bits + 5, 1], [1, 2**bits + 5], None) for bits in (32, 60, 61, 62, 63, 64, 200)),
        ([2**200, 2**200 + 1], [2**200 + 1, 2**200], F(1, 2**201 + 1)),
    ],
)
def test_inputs_that_fool_common_solvers(mu, nu, gap):
    order = chain(len(mu))
    verdict = nz.decide(order, mu, nu, normalize=True)
    assert (bool(verdict), verdict.gap) == (gap is None, gap)
    assert nz.check(order, mu, nu, verdict, normalize=True)
    assert outcome(order, mu, nu, normalize=True) == outcome(
        order, mu, nu, normalize=True, engine="literal"
    )


def test_no_mass_at_all_is_bad_input():
    with pytest.raises(nz.InvalidInput, match="sums to 0"):
        nz.decide(chain(2), [0, 0], [0, 0], normalize=True)


def test_the_grid_that_passes_both_joint_cdf_tests():
    order = nz.Order.coordinatewise([(a, b) for a in range(2) for b in range(3)])
    mu, nu = (
        dict.fromkeys(side, "1/3") for side in ([(0, 0), (0, 2), (1, 1)], [(0, 1), (1, 0), (1, 2)])
    )
    assert outcome(order, mu, nu) == ({(0, 2), (1, 1), (1, 2)}, F(1, 3))


@pytest.mark.parametrize(
    ("name", "gap"),
    [
        ("rand-health-visits", None),
        ("anes-education-party", None),
        ("anes-education-income", "778/216543"),
    ],
)
def test_the_surveys(cli, file, name, gap):
    path = EXAMPLES / f"{name}.json"
    assert "public domain" in json.loads(path.read_text())["description"]
    for flags in ([], ["--any"]):
        ran = cli("couple", path, "--json", *flags)
        assert (ran.code, ran.json.get("gap")) == (int(gap is not None), gap)
        assert cli("check", path, file(ran.out)).code == 0


def test_a_chain_far_longer_than_the_recursion_limit():
    size = 30_000
    assert dict(nz.couple(chain(size), {0: 1}, {size - 1: 1})) == {(0, size - 1): 1}


@pytest.mark.parametrize("wrong", [Matrix(2, {(0, 0): 1}), frozenset({1})])
@pytest.mark.parametrize("engine", ["from_flow", "paper_coupling"])
def test_a_wrong_answer_of_the_engine_never_reaches_a_user(monkeypatch, engine, wrong):
    monkeypatch.setattr(flow, engine, lambda *_: wrong)
    monkeypatch.setattr(solving, "CERTIFIED_POINTS", 0)
    problem = chain(2), [1, 0], [0, 1]
    with pytest.raises(InternalError):
        dict(nz.decide(*problem).coupling if engine == "from_flow" else nz.couple(*problem))
