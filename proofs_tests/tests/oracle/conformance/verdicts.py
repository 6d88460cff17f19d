"""A server of verdicts that starts quickly, with the quirk named on its command line."""

import json
import sys
import time
from fractions import Fraction
from itertools import accumulate

MODE = sys.argv[1]
VALID = {"version": 1, "points": [0, 1], "order": [[0, 1]], "mu": ["1", "0"], "nu": ["0", "1"]}


def on_the_chain(instance):
    sums = (accumulate(map(Fraction, instance[side])) for side in ("mu", "nu"))
    return all(a >= b for a, b in zip(*sums, strict=True))


def with_no_stray_mass(instance):
    """Right on the stars of the tight families, and on little else."""
    paired = {n for pair in instance["order"] for n in pair}
    return all(n in paired or instance["mu"][n] == instance["nu"][n] for n in instance["points"])


for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        ops = {"no-evidence": ["couple"], "only-validates": ["decide", "validate"]}
        reply = {"name": MODE, "ops": ops.get(MODE, ["decide"])}
        if MODE == "own-keys":
            reply["language"] = "Python"
    elif MODE == "declines" or (MODE, request["op"]) == ("only-validates", "decide"):
        reply = {"unsupported": "not today\x1b[31m"}
    elif MODE == "only-validates":
        reply = {"valid": True} if request["instance"] == VALID else {"error": "invalid"}
    elif MODE.endswith("-at-size"):
        large = len(request["instance"]["points"]) > 100
        reply = {"dominated": with_no_stray_mass(request["instance"])}
        if large and MODE == "slow-at-size":
            time.sleep(300)
        if large:
            reply["zeros"] = [0] * 10**5
    else:
        if MODE == "logs":
            print("solving...")
        reply = {"dominated": on_the_chain(request["instance"])}
        if MODE == "own-keys":
            reply |= {"seconds": 0.5, "steps": 3, "valid": False, "description": "by sums"}
        if MODE == "number":
            reply["dominated"] += 0
        if MODE == "small-only" and len(request["instance"]["points"]) > 4:
            reply = {"unsupported": "over four points"}
    is_indented = MODE == "indents" and request["op"] != "hello"
    print(json.dumps({"id": request["id"], **reply}, indent=2 if is_indented else None), flush=True)
