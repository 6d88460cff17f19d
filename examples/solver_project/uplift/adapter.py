"""Answer the requests of `nawrotzki conform`, one line of JSON at a time."""

import json
import sys
from fractions import Fraction
from typing import Any

import nawrotzki as nz

from .wrappers import couple


def reply_to(request: dict[str, Any]) -> dict[str, object]:
    if request["op"] == "hello":
        return {"name": "uplift", "ops": ["couple"]}
    instance = request["instance"]
    order = nz.Order.from_pairs(instance["order"], instance["points"])
    mu = [Fraction(mass) for mass in instance["mu"]]
    nu = [Fraction(mass) for mass in instance["nu"]]
    answer = couple(order, mu, nu)
    if isinstance(answer, set):
        return {"dominated": False, "upset": list(answer)}
    coupling = [[source, target, str(mass)] for (source, target), mass in answer.items()]
    return {"dominated": True, "coupling": coupling}


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps({"id": request["id"]} | reply_to(request)), flush=True)
