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
    """Answer `couple` requests with a routine that gives a coupling or a witness."""
    _loop(name, "couple", lambda instance, mu, nu: couple(instance["order"], mu, nu))


def serve_verdicts(name: str, dominated: Callable[[Instance, Masses, Masses], bool | str]) -> None:
    """Answer `decide` requests with a routine that gives a Boolean, or a reason to decline."""

    def decide(instance: Instance, mu: Masses, nu: Masses) -> Reply:
        said = dominated(instance, mu, nu)
        return {"unsupported": said} if isinstance(said, str) else {"dominated": bool(said)}

    _loop(name, "decide", decide)


def _loop(name: str, op: str, answer: Callable[[Instance, Masses, Masses], Reply]) -> None:
    sys.set_int_max_str_digits(0)  # By default, Python refuses integers of over 4,300 digits.
    for line in sys.stdin:
        request = json.loads(line)
        reply: Reply = {"name": name, "ops": [op]}
        if request["op"] == op:
            instance = request["instance"]
            mu = [Fraction(mass) for mass in instance["mu"]]
            nu = [Fraction(mass) for mass in instance["nu"]]
            try:
                reply = answer(instance, mu, nu)
            except Exception as error:
                reply = {"error": repr(error)}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


def counts(mu: Masses, nu: Masses) -> tuple[list[int], list[int]]:
    """Return the masses as integers over their common denominator."""
    unit = lcm(*(mass.denominator for mass in mu + nu))
    return [int(mass * unit) for mass in mu], [int(mass * unit) for mass in nu]


def closure(pairs: Pairs, size: int) -> list[set[int]]:
    """Return, for each point, the set of the points at or above it."""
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
