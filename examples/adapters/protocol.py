"""The protocol loop that the Python adapters share. It needs only the standard library."""

import json
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

Pairs = list[list[int]]
Reply = dict[str, Any]


def serve(name: str, couple: Callable[[Pairs, list[Fraction], list[Fraction]], Reply]) -> None:
    for line in sys.stdin:
        request = json.loads(line)
        reply: Reply = {"name": name, "ops": ["couple"]}
        if request["op"] == "couple":
            instance = request["instance"]
            mu, nu = ([Fraction(mass) for mass in instance[side]] for side in ("mu", "nu"))
            try:
                reply = couple(instance["order"], mu, nu)
            except Exception as error:
                reply = {"error": repr(error)}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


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
