"""A fault in the flow engine is our fault, and never a wrong matrix or a wrong blame."""

import inspect
import json
from fractions import Fraction as F
from itertools import islice
from random import Random

import pytest

import nawrotzki as nz
import nawrotzki_reference as paper
from nawrotzki.conformance.cases.random_instances import ORDERS, built
from nawrotzki.conformance.cases.shapes import chain
from nawrotzki.engines import certified, improving, solving
from nawrotzki.engines.flow import couplings, enumeration, maxflow, residual
from nawrotzki.errors import InternalError
from nawrotzki_contracts import FiniteOrder, Measure
from support import PROGRAM, THREE, fits

# None of them shows on an order of up to 20 points.
FAULTS = {
    "direction": (enumeration, "if downwards:", "if downwards or k > 20:"),
    "late partner": (
        enumeration,
        "while partners.size and",
        "partners = np.roll(partners, 1 if k > 20 else 0)\n        while partners.size and",
    ),
    "swapped points": (
        enumeration,
        "if balance[k] == 0:",
        "k = k ^ 2 if 23 < k < order.size // 4 * 4 else k\n        if balance[k] == 0:",
    ),
    "idle step": (residual, "most = min(", "most = 0 if m % 30 == 0 else min("),
}
TWO_LEVELS = """
import nawrotzki as nz
from fractions import Fraction
P = nz.Countable(
    lambda n, m: n == m or n < 30 <= m < 60,
    lambda n: Fraction(n < 30, 30),
    lambda n: Fraction(30 <= n < 60, 30),
)
"""


def halves(size):
    """The lower half of a chain gives to the upper half, which it can do in many ways."""
    return chain([1] * size + [0] * size, [0] * size + [1] * size)


def plant(monkeypatch, module, right, wrong):
    source, names = inspect.getsource(module), {}
    assert source.count(right) == 1
    exec(source.replace(right, wrong), names)
    name = "Residual" if module is residual else "run_enumeration"
    monkeypatch.setattr(couplings, name, names[name])


@pytest.fixture(params=FAULTS)
def faulty(request, monkeypatch):
    return lambda: plant(monkeypatch, *FAULTS[request.param])


def test_a_planted_fault_gives_exit_code_3(cli, file, faulty):
    document = halves(500).message()
    instance, problem = file(document), file(TWO_LEVELS, "problem.py")
    answer = file(cli("couple", instance, "--json").out)
    commands = [
        ["couple", instance],
        ["check", instance, answer, "--canonical"],
        ["approximate", f"{problem}:P", "--entry", 0, 30, "--within", "1/100"],
        ["approximate", f"{problem}:P", "--within", "1/100"],
    ]
    assert cli(*commands[2]).code == 0
    faulty()
    for ran in (cli(*words) for words in commands):
        assert (ran.code, ran.out) == (3, "")
        assert "rejects this program's own canonical coupling" in ran.err
    ran = cli("serve", stdin=json.dumps({"op": "couple", "instance": document}).encode())
    assert (ran.code, ran.json["fault"]) == (3, True)


def test_an_uncertified_matrix_blames_no_right_answer(monkeypatch, faulty):
    instance = halves(40)
    problem = instance.problem.order, instance.mu, instance.nu
    right = nz.couple(*problem, normalize=True)
    monkeypatch.setattr(solving, "CERTIFIED_POINTS", 0)
    faulty()
    for tolerance in (0, 1e-9):
        with pytest.raises(InternalError):
            nz.check(*problem, right, canonical=True, normalize=True, tolerance=tolerance)
    with pytest.raises(InternalError):
        nz.couple(*problem, normalize=True, certify=True)


def test_a_sequence_that_the_engine_reorders_is_a_fault(monkeypatch):
    monkeypatch.setattr(
        couplings, "_pairs_that_may_move", lambda order, balance, pairs: sorted(pairs)
    )
    along = [(0, 3), (0, 2), (1, 2), (1, 3)]
    with pytest.raises(InternalError, match="step"):
        nz.couple(
            nz.Order.from_pairs(along, range(4)), {0: 0.5, 1: 0.5}, {2: 0.5, 3: 0.5}, along=along
        )


def with_another_set(flow, upset):
    return flow, frozenset({3})


def with_no_flow(flow, upset):
    return maxflow.Flow(flow.arcs[:0], flow.amounts[:0]), upset


@pytest.mark.parametrize("wrong", [with_another_set, with_no_flow])
def test_false_evidence_for_a_step_is_a_fault(monkeypatch, wrong):
    order = FiniteOrder(6, [(0, 3), (1, 3), (1, 2), (4, 2)])
    mu, nu = Measure([3, 3, 0, 0, 0, 0]), Measure([0, 0, 1, 4, 1, 0])
    assert certified.terms(order, nu, mu, 0, 3) == (2, 3, 4, 2, {1, 2, 3})
    assert certified.after_steps(order, mu, nu, [(0, 3)])[0, 3] == 2
    honest = maxflow.route
    monkeypatch.setattr(maxflow, "route", lambda *data: wrong(*honest(*data)))
    for run in (
        lambda: certified.terms(order, nu, mu, 0, 3),
        lambda: certified.after_steps(order, mu, nu, [(0, 3)]),
        lambda: certified.phi(order, nu, paper.diagonal(mu), 0, 3),
    ):
        with pytest.raises(InternalError):
            run()


def test_alpha_rests_on_the_proved_checker_too(monkeypatch):
    order, mu, nu = FiniteOrder(2, [(0, 1)]), Measure([1, 0]), Measure([0, 1])
    assert certified.alpha(order, nu, mu, 0, 1) == 1
    not_upward_closed = certified.HeaviestSet(frozenset({0}), [], [], [])
    monkeypatch.setattr(certified, "heaviest", lambda *_: not_upward_closed)
    with pytest.raises(InternalError, match="own step"):
        certified.alpha(order, nu, mu, 0, 1)


@pytest.mark.parametrize("bits", [3, 62, 70, 200])
def test_the_heaviest_set_for_weights_of_any_sum(bits):
    rng = Random(bits)
    for _ in range(60):
        order = FiniteOrder(7, [sorted(rng.sample(range(7), 2)) for _ in range(9)])
        weights = [rng.randint(-(2**bits), 2**bits) for _ in order.points]
        found = certified.heaviest(order, weights).points
        assert Measure(weights).of(found) == max(map(Measure(weights).of, order.upsets))


def test_the_rank_is_the_place_in_the_enumeration():
    assert list(map(improving.rank, islice(paper.enumeration(), 100))) == list(range(100))


@pytest.mark.parametrize("shape", ORDERS)
def test_a_large_answer_is_called_not_canonical_on_its_own_evidence(monkeypatch, shape):
    monkeypatch.setattr(solving, "CERTIFIED_POINTS", 0)
    for seed in range(5):
        instance = built(shape, 30, seed=seed, numbering="shuffled")
        problem = instance.problem.order, instance.mu, instance.nu
        ours, other = nz.couple(*problem, normalize=True), nz.decide(*problem, normalize=True)
        report = nz.check(*problem, other, canonical=True, normalize=True)
        assert bool(report) == bool(report.caveat) == (other.coupling == ours)
        for found in report.violations:
            assert found.actual == other.coupling[found.place] < ours[found.place]


def test_the_cycle_and_a_low_diagonal_are_named(monkeypatch):
    monkeypatch.setattr(solving, "CERTIFIED_POINTS", 0)
    order, half = nz.Order.from_pairs([(0, 2), (0, 3), (1, 2), (1, 3)], range(4)), F(1, 2)
    answer = {(0, 2): half, (1, 3): half}
    report = nz.check(order, [half, half, 0, 0], [0, 0, half, half], answer, canonical=True)
    assert "add 1/2 at {(1, 2), (0, 3)}, and take it from {(1, 3), (0, 2)}" in str(report)
    order, answer = nz.Order.from_pairs([(0, 1), (1, 2)]), {(0, 1): half, (1, 2): half}
    (found,) = nz.check(order, [half, half, 0], [0, half, half], answer, canonical=True).violations
    assert (found.place, found.actual, found.expected) == ((1, 1), 0, half)


def test_each_output_says_when_there_is_no_certificate(cli, file, monkeypatch):
    instance, request = file(THREE), json.dumps({"op": "couple", "instance": THREE}).encode()

    def outputs():
        answer = cli("couple", instance, "--json")
        assert fits("answer", answer.json)
        conform = ["conform", "--canonical", "--replay", "move-up", "--", *PROGRAM, "serve"]
        return [
            answer.out,
            cli("couple", instance).out,
            cli("check", instance, file(answer.out), "--canonical", "--json").out,
            cli("serve", stdin=request).out,
            cli(*conform).out,
        ]

    assert not any("certif" in text for text in outputs())
    monkeypatch.setattr(solving, "CERTIFIED_POINTS", 1)
    assert all("certif" in text for text in outputs())
    answer = file(cli("couple", instance, "--json").out)
    assert "canonical one was not" in cli("check", instance, answer, "--canonical").out
    assert "Valid: the canonical" in cli("check", instance, answer, "--certify").out
    assert not any("certif" in cli("couple", instance, flag).out for flag in ("--any", "--certify"))
    assert cli("couple", instance, "--any", "--certify").code == 2
