"""A fault in the flow engine is our fault, and never a wrong matrix or a wrong blame."""

import inspect
import json
from fractions import Fraction as F
from itertools import islice

import pytest

import nawrotzki as nz
import nawrotzki_reference as paper
from nawrotzki.conformance.cases.families import ORDERS, built
from nawrotzki.conformance.cases.shapes import chain
from nawrotzki.engines import certified, improving, solving
from nawrotzki.engines.flow import couplings, enumeration, residual
from nawrotzki.errors import InternalError
from nawrotzki_contracts import FiniteOrder, Measure
from support import PROGRAM, THREE, fits

# None of them shows on an order of up to 20 points.
FAULTS = {
    "direction": (enumeration, "if gives == bool(k % 2):", "if gives == bool(k % 2) or k > 20:"),
    "late partner": (
        enumeration,
        "while partners.size and",
        "partners = np.roll(partners, int(k > 20))\n        while partners.size and",
    ),
    "swapped shells": (
        enumeration,
        "if not balance[k]:",
        "word, bit = divmod(k := k ^ 2 * (23 < k < order.size & ~3), 64)\n"
        "        if not balance[k]:",
    ),
    "idle step": (residual, "rest = wanted = min(", "rest = wanted = (m % 30 > 0) * min("),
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
    document = halves(500).document()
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
    monkeypatch.setattr(couplings, "_promising", lambda order, balance, pairs: sorted(pairs))
    along = [(0, 3), (0, 2), (1, 2), (1, 3)]
    with pytest.raises(InternalError, match="step"):
        nz.couple(
            nz.Order.from_pairs(along, range(4)), {0: 0.5, 1: 0.5}, {2: 0.5, 3: 0.5}, along=along
        )


@pytest.mark.parametrize(
    "wrong", [lambda R, *flow: (frozenset({3}), *flow), lambda R, *_: (R, [], [])]
)
def test_false_evidence_for_a_step_is_a_fault(monkeypatch, wrong):
    order = FiniteOrder(6, [(0, 3), (1, 3), (1, 2), (4, 2)])
    mu, nu = Measure([3, 3, 0, 0, 0, 0]), Measure([0, 0, 1, 4, 1, 0])
    assert certified.terms(order, nu, mu, 0, 3) == (2, 3, 4, 2, {1, 2, 3})
    assert certified.after_steps(order, mu, nu, [(0, 3)])[0, 3] == 2
    honest = couplings.least_slack
    monkeypatch.setattr(couplings, "least_slack", lambda *data: wrong(*honest(*data)))
    for run in (
        lambda: certified.terms(order, nu, mu, 0, 3),
        lambda: certified.after_steps(order, mu, nu, [(0, 3)]),
        lambda: certified.phi(order, nu, paper.diagonal(mu), 0, 3),
    ):
        with pytest.raises(InternalError):
            run()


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
