"""`nz.checked` checks every call, however it is made."""

import asyncio
import inspect
import sys
from functools import partial

import pytest
from icontract import ViolationError

import nawrotzki as nz

CHAIN, LOW, HIGH = nz.Order.from_pairs([(0, 1)]), [1, 0], [0, 1]
RIGHT, WRONG = {(0, 1): 1}, {(0, 0): 1}


def nested(answer):
    inner = nz.checked(lambda order, mu, nu: answer())

    @nz.checked
    def outer(order, mu, nu):
        inner(order, mu, nu)
        return RIGHT

    return outer(CHAIN, LOW, HIGH)


def recursive(answer):
    @nz.checked
    def solve(order, mu, nu, depth):
        if depth == 0:
            return answer()
        solve(order, mu, nu, depth - 1)
        return RIGHT

    return solve(CHAIN, LOW, HIGH, 2)


def coroutine(answer):
    @nz.checked
    async def solve(order, mu, nu):
        await asyncio.sleep(0)
        return answer()

    assert inspect.iscoroutinefunction(solve)
    return asyncio.run(solve(CHAIN, LOW, HIGH))


def awaitable_object(answer):
    class Solver:
        async def __call__(self, order, mu, nu):
            return answer()

    return asyncio.run(nz.checked(Solver())(CHAIN, LOW, HIGH))


def in_threads(answer):
    inner = nz.checked(lambda order, mu, nu: answer())

    @nz.checked
    async def outer(*instance):
        await asyncio.gather(*(asyncio.to_thread(inner, *instance) for _ in range(4)))
        return RIGHT

    return asyncio.run(outer(CHAIN, LOW, HIGH))


def generator(answer):
    @nz.checked
    def solve(order, mu, nu):
        yield from ((*pair, mass) for pair, mass in answer().items())

    return {(n, m): mass for n, m, mass in solve(CHAIN, LOW, HIGH)}


def async_generator(answer):
    @nz.checked
    async def solve(order, mu, nu):
        for pair, mass in answer().items():
            yield *pair, mass

    async def collect():
        return {(n, m): mass async for n, m, mass in solve(CHAIN, LOW, HIGH)}

    return asyncio.run(collect())


def method(wrap, function):
    return type("Solver", (), {"solve": nz.checked(wrap(function))})().solve(CHAIN, LOW, HIGH)


WAYS = {
    **{way.__name__: way for way in (nested, recursive, coroutine, awaitable_object, in_threads)},
    "generator": generator,
    "async generator": async_generator,
    "names": lambda a: nz.checked(lambda order, nu, mu: a())(CHAIN, mu=LOW, nu=HIGH),
    "order last": lambda a: nz.checked(lambda p, q, on: a())(LOW, HIGH, CHAIN),
    "order between": lambda a: nz.checked(lambda p, on, q, k=1: a())(LOW, CHAIN, HIGH),
    "options after": lambda a: nz.checked(lambda p, q, on, j=0, k=0: a())(LOW, HIGH, CHAIN),
    "another mu": lambda a: nz.checked(lambda on, p, q, mu=0.5: a())(CHAIN, LOW, HIGH),
    "one name": lambda a: nz.checked(lambda on, nu, start: a())(CHAIN, HIGH, LOW),
    "keyword-only": lambda a: nz.checked(lambda *, nu, mu, on: a())(on=CHAIN, mu=LOW, nu=HIGH),
    "kwargs": lambda a: nz.checked(lambda order, **sides: a())(CHAIN, nu=HIGH, mu=iter(LOW)),
    "method": lambda a: method(lambda f: f, lambda this, poset, p, q: a()),
    "static method": lambda a: method(staticmethod, lambda poset, p, q: a()),
    "class method": lambda a: method(classmethod, lambda cls, poset, p, q: a()),
    "partial": lambda a: nz.checked(partial(lambda tag, poset, p, q: a(), 0, CHAIN))(LOW, HIGH),
    "named partial": lambda a: nz.checked(partial(lambda o, mu, nu: a(), mu=LOW))(CHAIN, nu=HIGH),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_calling_is_checked(way):
    assert WAYS[way](lambda: RIGHT) == RIGHT
    with pytest.raises(ViolationError, match=r"\(6\)"):
        WAYS[way](lambda: WRONG)
    with pytest.raises(ViolationError, match=r"\(2\)"):
        WAYS[way](lambda: nz.couple(CHAIN, HIGH, LOW))  # a refusal of another instance


def test_a_right_refusal_passes_through_a_coroutine():
    @nz.checked
    async def solve(order, mu, nu):
        return nz.couple(order, mu, nu)

    with pytest.raises(nz.NotDominated):
        asyncio.run(solve(CHAIN, HIGH, LOW))


def test_masses_that_cannot_be_told_are_not_guessed():
    with pytest.raises(nz.InvalidInput, match="not plain which two are mu and nu"):
        nz.checked(lambda p, q, r, order: RIGHT)(LOW, HIGH, HIGH, CHAIN)


def test_a_function_of_too_few_arguments_is_refused():
    with pytest.raises(nz.InvalidInput, match="must take an order"):
        nz.checked(lambda mu, nu: RIGHT)
    with pytest.raises(nz.InvalidInput, match="called with an order"):
        nz.checked(lambda *sides: RIGHT)(LOW, HIGH)


def test_a_function_with_no_signature_and_what_is_no_function_are_refused():
    with pytest.raises(nz.InvalidInput, match="does not tell its parameters"):
        nz.checked(max)
    with pytest.raises(nz.InvalidInput, match="Only a function"):
        nz.checked(1e-9)


def test_wrong_steps_beside_a_right_coupling_are_reported():
    def solver(steps):
        answer = {"dominated": True, "coupling": [[0, 1, 1]], "steps": steps}
        return nz.checked(lambda order, mu, nu: answer)

    assert solver([[0, 1, 1]])(CHAIN, LOW, HIGH)
    with pytest.raises(ViolationError, match="the steps that come with the answer"):
        solver([[0, 1, "1/2"]])(CHAIN, LOW, HIGH)


ANNOTATED_ONLY_FOR_TYPES = """
import nawrotzki as nz

@nz.checked
def solve(order: Poset, mu: Masses, nu: Masses) -> Answer:
    return nz.decide(order, mu, nu)

@nz.checked(given=lambda order, mu, nu: (order, mu, nu))
def with_given(order: Poset, mu: Masses, nu: Masses) -> Answer:
    return nz.decide(order, mu, nu)
"""


@pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are lazy from Python 3.14 on")
def test_an_annotation_may_name_what_is_imported_only_for_types():
    names = {}
    exec(ANNOTATED_ONLY_FOR_TYPES, names)
    assert names["solve"](CHAIN, LOW, HIGH)
    assert names["with_given"](CHAIN, LOW, HIGH)
    assert nz.conform(names["solve"], stages=["search"], examples=3, max_points=4)
