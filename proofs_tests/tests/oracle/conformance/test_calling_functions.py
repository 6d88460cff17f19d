"""`nz.conform` calls a function by its parameters' names, and for any operation."""

import functools
from fractions import Fraction as F
from unittest import mock

import pytest

import nawrotzki as nz
import steppers
from nawrotzki.formats.instance import read_instance

BRIEFLY = {"stages": ["vectors"], "max_points": 4}


def failure(function, **options):
    with pytest.raises(AssertionError) as caught:
        nz.conform(function, **BRIEFLY | options)
    return caught.value.args[0].smallest


def annotated(source, target, poset: nz.Order):
    return nz.decide(poset, source, target)


def annotated_in_text(source, target, poset: "nz.Order"):
    return nz.decide(poset, source, target)


async def coroutine(order, mu, nu):
    return nz.decide(order, mu, nu)


@mock.patch("os.getcwd")
def with_a_mock(order, mu, nu, getcwd):
    return nz.decide(order, mu, nu)


@functools.wraps(annotated)
def with_its_own_parameters(order, mu, nu):
    return annotated(mu, nu, order)


class Team:
    @nz.checked(answer=lambda self: self.verdict)
    def solve(self, nu, mu, order):
        self.verdict = nz.decide(order, mu, nu)


SIGNATURES = {
    "order last": lambda mu, nu, order: nz.decide(order, mu, nu),
    "nu first": lambda poset, nu, mu: nz.decide(poset, mu, nu),
    "one name": lambda poset, nu, start: nz.decide(poset, start, nu),
    "only the order named": lambda p, q, order: nz.decide(order, p, q),
    "keyword-only": lambda order, *, nu, mu: nz.decide(order, mu, nu),
    "positional-only": lambda nu, mu, order, /: nz.decide(order, mu, nu),
    "an option between": lambda order, eps=0, mu=None, nu=None: nz.decide(order, mu, nu),
    "another mu": lambda order, p, q, mu=0.5: nz.decide(order, p, q),
    "star arguments": lambda *problem: nz.decide(*problem),
    "star keywords": lambda order, **sides: nz.decide(order, **sides),
    "partial": functools.partial(lambda tag, mu, nu, order: nz.decide(order, mu, nu), "tag"),
    "checked": nz.checked(lambda mu, nu, order: nz.decide(order, mu, nu)),
    "answer": nz.checked(lambda *problem: [nz.decide(*problem)], answer=lambda result: result[0]),
    "answer from self": Team().solve,
    "annotated": annotated,
    "annotated in text": annotated_in_text,
    "coroutine": coroutine,
    "with a mock": with_a_mock,
    "wrapper with its own parameters": with_its_own_parameters,
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_parameters_are_filled_wherever_they_stand(name):
    assert nz.conform(SIGNATURES[name], **BRIEFLY | {"max_points": 2})


def test_swapped_masses_do_not_conform():
    assert failure(lambda mu, nu, order: nz.decide(order, nu, mu)).kind == "wrong"


def test_the_keys_of_a_shape_go_to_their_parameters_too():
    def solve(coordinates, nu, mu, order):
        assert len(coordinates) == len(order)
        return nz.decide(order, mu, nu)

    assert nz.conform(solve, shape="grid", **BRIEFLY)
    with pytest.raises(
        nz.InvalidInput, match=r'no value for its parameter "coordinates".*shape="grid"'
    ):
        nz.conform(solve)


class Solver:
    @nz.checked_step(given=lambda self, a, b: (self.order, self.nu, self.table, a, b))
    def advance(self, a, b):
        raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "op", "words"),
    [
        (lambda order, mu, nu, more: 0, None, 'no value for its parameter "more"'),
        (lambda mu, nu: 0, None, "must take an order, mu and nu"),
        (steppers.step, None, 'as in op="step"'),
        (lambda order, mu, nu: 0, "entry", "must take an order, mu, nu, n, m and within"),
        (nz.decide, "steps", 'op must be one of .* Did you mean "step"'),
        (nz.checked(nz.decide), "step", "under the contract of a coupling"),
        (Solver().advance, None, r"def advance_wrapper\(order, nu, matrix, n, m\):"),
    ],
)
def test_a_function_that_cannot_be_called_is_refused_by_name(function, op, words):
    with pytest.raises(nz.InvalidInput, match=words):
        nz.conform(function, op=op)


def countable(order, mu, nu):
    return nz.Countable(order.leq, mu.__getitem__, nu.__getitem__, budget=len(order))


def run(order, mu, nu):
    return [(*step.pair, step.alpha) for step in nz.trace(order, mu, nu)]


def approximant(order, mu, nu, k):
    return countable(order, mu, nu).approximant(k)


def entry(order, mu, nu, n, m, within):
    return countable(order, mu, nu).entry(n, m, within)


def matrix_within(order, mu, nu, within):
    matrix = countable(order, mu, nu).within(within)
    return dict(matrix), matrix.bound


def validate_only_the_totals(instance):
    return len(instance["mu"]) == len(instance["nu"])


def run_with_a_wrong_excess(order, mu, nu):
    return [{"pair": [n, m], "alpha": mass, "excess": 2} for n, m, mass in run(order, mu, nu)]


RIGHT = [
    ("couple", nz.couple),
    ("decide", nz.decide),
    ("decide", lambda order, mu, nu: bool(nz.decide(order, mu, nu))),
    ("step", steppers.in_place),
    ("step", lambda pair, matrix, nu, order: steppers.step(order, nu, matrix, *pair)),
    ("run", run),
    ("approximant", approximant),
    ("approximant", lambda *problem: dict(approximant(*problem))),
    ("entry", entry),
    ("within", matrix_within),
    ("validate", read_instance),
]
WRONG = [
    ("couple", lambda order, mu, nu: bool(nz.decide(order, mu, nu)), "malformed"),
    ("decide", lambda order, mu, nu: True, "wrong"),
    ("decide", lambda order, mu, nu: nz.decide(order, mu, nu).upset or {}, "wrong"),
    ("step", functools.partial(steppers.step, fault="half"), "wrong"),
    ("step", lambda *_: F(1, 2), "malformed"),
    ("run", lambda *problem: run(*problem)[:-1], "wrong"),
    ("run", run_with_a_wrong_excess, "wrong"),
    ("approximant", lambda order, mu, nu, k: {(0, 0): 1}, "wrong"),
    ("approximant", lambda *problem: (dict(approximant(*problem)), 0), "wrong"),
    ("entry", lambda *problem: (entry(*problem)[1] + F(1, 10**30),) * 2, "wrong"),
    ("entry", lambda *problem: entry(*problem)[0], "malformed"),
    ("within", lambda order, mu, nu, within: ({}, within), "wrong"),
    ("within", lambda *problem: matrix_within(*problem)[0], "malformed"),
    ("validate", validate_only_the_totals, "wrong"),
    ("validate", lambda instance: instance["missing"], "crash"),
]


@pytest.mark.parametrize(("op", "function"), RIGHT)
def test_a_right_function_conforms_for_each_operation(op, function):
    assert nz.conform(function, op=op, **BRIEFLY).passed[op] > 0


@pytest.mark.parametrize(("op", "function", "kind"), WRONG)
def test_a_wrong_function_does_not(op, function, kind):
    assert failure(function, op=op).kind == kind


def test_a_function_may_decline_some_cases():
    def step(order, nu, matrix, n, m):
        if len(order) > 2:
            return {"unsupported": "too large"}
        return steppers.step(order, nu, matrix, n, m)

    assert "too large" in str(nz.conform(step, op="step", **BRIEFLY))
