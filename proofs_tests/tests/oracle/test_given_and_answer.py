"""The decorators on code as it stands: `given=`, `answer=`, and a Boolean as the answer."""

import asyncio
from fractions import Fraction as F
from functools import partial

import networkx as nx
import numpy as np
import ot
import pytest
from icontract import ViolationError

import nawrotzki as nz
import steppers

CHAIN, LOW, HIGH = nz.Order.from_pairs([(0, 1)]), [1, 0], [0, 1]
RIGHT, WRONG = {(0, 1): 1}, {(0, 0): 1}
FORK = nz.Order.from_pairs([(0, 3), (0, 4), (1, 3), (1, 2)], range(5))
MU = [F(count, 5) for count in (2, 3, 0, 0, 0)]
NU = [F(count, 5) for count in (0, 0, 1, 3, 1)]


def the_solvers_step(self, source, target):
    return self.order, self.nu, self.table, source, target


class Solver:
    def __init__(self, fault):
        self.order, self.nu, self.table, self.fault = FORK, NU, steppers.start(MU), fault

    @nz.checked_step(given=the_solvers_step)
    def in_place(self, source, target):
        steppers.in_place(self.order, self.nu, self.table, source, target, self.fault)

    @nz.checked_step(given=the_solvers_step)
    def replacing(self, source, target):
        self.table = steppers.step(self.order, self.nu, self.table, source, target, self.fault)

    @nz.checked_step(given=the_solvers_step)
    def returning(self, source, target):
        return steppers.step(self.order, self.nu, self.table, source, target, self.fault)

    @nz.checked_step(given=the_solvers_step, answer=lambda self: self.table)
    def telling_the_amount(self, source, target):
        steppers.in_place(self.order, self.nu, self.table, source, target, self.fault)
        return self.table[source, target]


@pytest.mark.parametrize("method", ["in_place", "replacing", "returning", "telling_the_amount"])
def test_a_step_that_keeps_its_matrix_in_an_attribute(method):
    getattr(Solver(None), method)(0, target=3)
    with pytest.raises(ViolationError, match="the step breaks dominance"):
        getattr(Solver("no-infimum"), method)(0, target=3)


def test_a_solver_that_returns_its_plan_with_a_log():
    @nz.checked(answer=lambda result: result[0])
    def solve(order, mu, nu, plan):
        return plan, "the log"

    assert solve(CHAIN, LOW, HIGH, RIGHT) == (RIGHT, "the log")
    with pytest.raises(ViolationError, match=r"\(6\)"):
        solve(CHAIN, LOW, HIGH, WRONG)
    with pytest.raises(ViolationError, match="pick it out with answer="):
        nz.checked(solve.__wrapped__)(CHAIN, LOW, HIGH, RIGHT)


def test_a_graph_with_masses_on_its_nodes():
    def problem(graph):
        mu, nu = (nx.get_node_attributes(graph, side) for side in ("supply", "demand"))
        return nz.Order.from_networkx(graph), mu, nu

    @nz.checked(given=problem, normalize=True)
    def solve(graph, destination):
        return {("a", destination): 1}

    graph = nx.DiGraph([("a", "b"), ("b", "c")])
    graph.nodes["a"]["supply"] = graph.nodes["c"]["demand"] = 7
    assert solve(graph, "c")
    with pytest.raises(ViolationError, match=r"\(6\)"):
        solve(graph, "b")


def pair_of_masses(sides):
    return CHAIN, *sides


def with_star_arguments(answer):
    solve = nz.checked(lambda *sides: answer, given=pair_of_masses)
    return solve(LOW, HIGH)


def with_a_default(answer):
    return nz.checked(lambda sides=(LOW, HIGH): answer, given=pair_of_masses)()


def as_a_partial(answer):
    solve = partial(lambda sides, result: result, (LOW, HIGH))
    return nz.checked(solve, given=pair_of_masses)(answer)


def as_a_class_method(answer):
    class Sides:
        sides = LOW, HIGH

        @nz.checked(given=lambda cls: pair_of_masses(cls.sides))
        @classmethod
        def solve(cls):
            return answer

    return Sides.solve()


def as_a_coroutine(answer):
    @nz.checked(given=pair_of_masses, answer=lambda result: result["plan"])
    async def solve(sides):
        return {"plan": answer}

    return asyncio.run(solve((LOW, HIGH)))["plan"]


def with_an_iterator(answer):
    @nz.checked(given=lambda source, /, order=CHAIN: (order, source, HIGH))
    def solve(source):
        assert list(source) == LOW
        return answer

    return solve(iter(LOW))


@pytest.mark.parametrize(
    "call",
    [
        with_star_arguments,
        with_a_default,
        as_a_partial,
        as_a_class_method,
        as_a_coroutine,
        with_an_iterator,
    ],
)
def test_given_sees_every_kind_of_parameter(call):
    assert call(RIGHT) == RIGHT
    with pytest.raises(ViolationError, match=r"\(6\)"):
        call(WRONG)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"given": lambda poset: 0}, 'given= of "solve" takes "poset".*: order, mu, nu'),
        ({"given": lambda result: 0}, 'takes "result"'),
        ({"given": lambda *everything: 0}, r'takes "\*everything"'),
        ({"given": (CHAIN, LOW, HIGH)}, "must be a function"),
        ({"answer": lambda plan: 0}, 'answer= of "solve" takes "plan".*nu, result'),
    ],
)
def test_a_name_that_the_function_lacks_is_refused_when_it_is_decorated(options, words):
    def solve(order, mu, nu):
        return RIGHT

    with pytest.raises(nz.InvalidInput, match=words):
        nz.checked(**options)(solve)


def test_a_parameter_named_result_is_not_mistaken_for_the_result():
    with pytest.raises(nz.InvalidInput, match="could mean the parameter"):
        nz.checked(lambda order, mu, nu, result: None, answer=lambda result: result)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"given": lambda mu: mu.masses}, "given= .* raised AttributeError"),
        ({"answer": lambda result: result["plan"]}, "answer= .* raised KeyError"),
        ({"given": lambda mu, nu: (mu, nu)}, r"must return \(order, mu, nu\)"),
        ({"given": lambda order, mu, nu: (mu, nu, order)}, "must return an Order first"),
    ],
)
def test_a_fault_of_given_or_answer_is_not_a_broken_contract(options, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.checked(lambda order, mu, nu: RIGHT, **options)(CHAIN, LOW, HIGH)


def test_a_raised_refusal_does_not_go_through_answer():
    solve = nz.checked(lambda *problem: (nz.couple(*problem), []), answer=lambda result: result[0])
    with pytest.raises(nz.NotDominated):
        solve(CHAIN, HIGH, LOW)


def says(verdict, **options):
    return nz.checked(lambda order, mu, nu: verdict, **options)


@pytest.mark.parametrize("boolean", [bool, np.bool_])
def test_a_boolean_is_compared_with_the_true_verdict(boolean):
    order = nz.Order.from_pairs([("low", "high")])
    assert says(boolean(True))(order, LOW, HIGH)
    assert not says(boolean(False))(order, HIGH, LOW)
    with pytest.raises(ViolationError, match=r'upward closed set \{"high"\}'):
        says(boolean(True))(order, HIGH, LOW)
    with pytest.raises(ViolationError, match='a coupling: 1 from "low" to "high"'):
        says(boolean(False))(order, LOW, HIGH)


def test_a_tolerance_forgives_a_boolean_near_a_tie_unless_floats_are_exact():
    tie, nearly = [F(2, 3), F(1, 3)], [F(2, 3) - F(1, 10**12), F(1, 3) + F(1, 10**12)]
    for verdict, mu in ((True, nearly), (False, tie)):
        assert says(verdict, tolerance=1e-9)(CHAIN, mu, tie) is verdict
        with pytest.raises(ViolationError):
            says(verdict)(CHAIN, mu, tie)
    with pytest.raises(ViolationError, match="no tolerance excuses"):
        says(False, tolerance=1e-9)(CHAIN, [0.5, 0.5], [0.5, 0.5])
    with pytest.raises(ViolationError):
        says(True, tolerance=1e-9)(CHAIN, HIGH, tie)


def test_a_bare_yes_is_not_the_canonical_coupling():
    assert not says(False, canonical=True)(CHAIN, HIGH, LOW)
    with pytest.raises(ViolationError, match="needs a coupling"):
        says(True, canonical=True)(CHAIN, LOW, HIGH)


def test_the_emd_of_pot_with_its_log():
    emd = nz.checked(
        ot.emd, given=lambda a, b: (FORK, a, b), answer=lambda result: result[0], tolerance=1e-9
    )
    mu, nu = np.array(MU, float), np.array(NU, float)
    forbidden = np.array([[not FORK.leq(n, m) for m in FORK.points] for n in FORK.points], float)
    _, log = emd(mu, nu, forbidden, log=True)
    assert log["cost"] == 0
    with pytest.raises(ViolationError, match=r"\(4\) mass moves only upwards"):
        emd(mu, nu, 1 - forbidden, log=True)


def flow_network(order, mu, nu):
    network = nx.DiGraph()
    for n in order.points:
        network.add_edge("source", ("from", n), capacity=mu[n])
        network.add_edge(("to", n), "sink", capacity=nu[n])
        network.add_edges_from((("from", n), ("to", m)) for m in order.points if order.leq(n, m))
    return network


def problem_of_network(flowG):
    mu = {n: edge["capacity"] for (_, n), edge in flowG.succ["source"].items()}
    nu = {m: edge["capacity"] for (_, m), edge in flowG.pred["sink"].items()}
    return FORK, mu, nu


def coupling_or_no(result):
    value, flow = result
    if value < 1:
        return False
    return {(n, m): mass for n in FORK.points for (_, m), mass in flow["from", n].items()}


def test_the_maximum_flow_of_networkx():
    maximum_flow = nz.checked(nx.maximum_flow, given=problem_of_network, answer=coupling_or_no)
    network = flow_network(FORK, MU, NU)
    assert maximum_flow(network, "source", "sink")[0] == 1
    assert maximum_flow(flow_network(FORK, NU, MU), "source", "sink")[0] < 1
    network.remove_edge(("from", 0), ("to", 4))
    with pytest.raises(ViolationError, match="this is a coupling"):
        maximum_flow(network, "source", "sink")
