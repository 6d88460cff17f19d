"""`audit FILE.py` on functions under `nz.checked` and `nz.checked_step`."""

from dataclasses import replace
from pathlib import Path

import pytest

import steppers
from audited import finding
from nawrotzki.auditing import reports, selection
from support import fits

STEPS = Path(steppers.__file__).read_text() + "import nawrotzki as nz\n"
EXACT = STEPS + "exact = nz.checked_step(in_place)\n"
FAULTY = """
@nz.checked_step
def faulty(order, nu, matrix, n, m):
    return {}
"""
IN_FLOATS = """
floats = nz.checked_step(in_floats, tolerance=1e-9)

@nz.checked_step(tolerance=1e-9)
def in_numpy(order, nu, matrix, n, m):
    array = np.array([[matrix[a, b] for b in order.points] for a in order.points], float)
    in_place(order, np.array(nu, float), array, n, m)
    matrix.update(np.ndenumerate(array))
"""
COUPLINGS = """
import time
import nawrotzki as nz

CALLS = []

@nz.checked
def right(order, mu, nu):
    CALLS.append(time.time())
    return nz.couple(order, mu, nu)

@nz.checked
async def never_refuses(order, mu, nu):
    return nz.decide(order, mu, nu).coupling or {}

class Team:
    @nz.checked
    def stays(self, order, mu, nu):
        return {(n, n): mu[n] for n in order.points}

@nz.checked
def needs_more(order, mu, nu, more):
    return nz.couple(order, mu, nu)
"""
ON_TWO_POINTS = """
import nawrotzki as nz

@nz.checked(canonical=True)
def small(order, mu, nu):
    if len(order) == 1 or mu == nu:
        return {(n, n): mu[n] for n in order.points}
    n, m = (0, 1) if mu[0] > nu[0] else (1, 0)
    if not order.leq(n, m):
        return {n}
    return {(n, n): nu[n], (n, m): mu[n] - nu[n], (m, m): mu[m]}
"""


@pytest.fixture
def only_claim(file):
    def made(text, points):
        (claim,) = selection.claims_in_file(str(file(text, "mine.py")))
        return replace(claim, z3=(points, points))

    return made


@pytest.mark.slow
@pytest.mark.parametrize("fault", steppers.FAULTS)
def test_a_faulty_step_is_refuted_on_at_most_five_points(only_claim, fault):
    claim = only_claim(STEPS + FAULTY.format(f"step(order, nu, matrix, n, m, {fault!r})"), 0)
    found = finding(claim).counterexample
    assert found.case.order.size <= 5
    assert found.broken.startswith("the step breaks")


def test_a_crash_is_a_counterexample(only_claim):
    found = finding(only_claim(STEPS + FAULTY.format("nu[9]"), 0)).counterexample
    assert found.broken.startswith("it raised IndexError")


def test_z3_proves_a_right_step(only_claim):
    assert finding(only_claim(EXACT, 2), methods=["z3"]).status == "proved"


def test_z3_finds_a_rare_fault(only_claim):
    rare = "matrix if 1013 * nu[m] == 7 else step(order, nu, matrix, n, m)"
    found = finding(only_claim(STEPS + FAULTY.format(rare), 2))
    assert [result.status for result in found.results] == ["tested", "refuted"]
    assert "7/1013" in reports.in_words(found.counterexample)


@pytest.mark.parametrize(("refusal", "status"), [("{n}", "proved"), ("{m}", "refuted")])
def test_z3_follows_couplings_and_refusals(only_claim, refusal, status):
    claim = only_claim(ON_TWO_POINTS.replace("{n}", refusal), 2)
    assert finding(claim, methods=["z3"]).status == status


def test_a_wrapper_around_the_contracts_is_not_proved_from_what_it_wraps(file):
    wrapped = EXACT + "import functools\nouter = functools.wraps(exact)(lambda *x: exact(*x))"
    reaches = {x.id: x.z3[0] for x in selection.claims_in_file(str(file(wrapped, "mine.py")))}
    assert reaches == {"exact": 4, "outer": 0}


@pytest.mark.slow
def test_right_steps_pass(cli, file):
    ran = cli("audit", file(EXACT + IN_FLOATS, "mine.py"), "--json")
    assert ran.code == 0
    assert [x["status"] for x in ran.json["claims"]] == ["proved", "tested", "tested"]
    assert ran.json["claims"][0]["scope"].startswith("all orders of up to 4 points")


@pytest.mark.slow
def test_the_command_on_couplings(cli, file):
    ran = cli("audit", file(COUPLINGS, "mine.py"), "--json", "--jobs", 1)
    assert ran.code == 1
    assert fits("audit", ran.json)
    assert {x["id"]: x["status"] for x in ran.json["claims"]} == {
        "right": "tested",
        "never_refuses": "refuted",
        "Team.stays": "refuted",
        "needs_more": "inconclusive",
    }


def test_z3_fills_parameters_by_name(only_claim):
    turned = ON_TWO_POINTS.replace("def small(order, mu, nu)", "def small(nu, order, *, mu)")
    assert finding(only_claim(turned, 2), methods=["z3"]).status == "proved"
