"""The protocol loop that the Python adapters share. It needs only the standard library."""

import json
import sys
from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import Any

Instance = dict[str, Any]
Masses = list[Fraction]
Pairs = list[list[int]]
Reply = dict[str, Any]


def serve(name: str, couple: Callable[[Pairs, Masses, Masses], Reply]) -> None:
    """For a routine that gives a coupling or a witness."""
    _loop(name, "couple", lambda instance, mu, nu: couple(instance["order"], mu, nu))


def serve_verdicts(name: str, dominated: Callable[[Instance, Masses, Masses], bool | str]) -> None:
    """For a routine that gives yes or no. A string is the reason why it declines the case."""

    def decide(instance: Instance, mu: Masses, nu: Masses) -> Reply:
        said = dominated(instance, mu, nu)
        return {"unsupported": said} if isinstance(said, str) else {"dominated": bool(said)}

    _loop(name, "decide", decide)


def _loop(name: str, op: str, answer: Callable[[Instance, Masses, Masses], Reply]) -> None:
    sys.set_int_max_str_digits(0)
    for line in sys.stdin:
        request = json.loads(line)
        reply: Reply = {"name": name, "ops": [op]}
        if request["op"] == op:
            instance = request["instance"]
            mu, nu = ([Fraction(mass) for mass in instance[side]] for side in ("mu", "nu"))
            try:
                reply = answer(instance, mu, nu)
            except Exception as error:
                reply = {"error": repr(error)}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


def counts(mu: Masses, nu: Masses) -> tuple[list[int], list[int]]:
    """The masses as integers over their common denominator."""
    unit = lcm(*(mass.denominator for mass in mu + nu))
    return [int(mass * unit) for mass in mu], [int(mass * unit) for mass in nu]


def closure(pairs: Pairs, size: int) -> list[set[int]]:
    """For each point, the points at or above it."""
    uppers: list[list[int]] = [[] for _ in range(size)]
    for lower, upper in pairs:
        uppers[lower].append(upper)
    above = [{n} for n in range(size)]
    for n, seen in enumerate(above):
        waiting = [n]
        while waiting:
            fresh = set(uppers[waiting.pop()]) - seen
            seen |= fresh
            waiting += fresh
    return above
